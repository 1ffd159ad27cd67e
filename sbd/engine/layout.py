"""What the reference engine knows of a plain text beyond the windows: its lines and its open pairs."""

from bisect import bisect_left, bisect_right
from itertools import pairwise
from typing import NamedTuple

import regex

from sbd.engine.characters import LOWER
from sbd.engine.limits import LONGEST_LINE, NEARBY_LINES, PAIR_REACH
from sbd.rulelang.pattern import DIALECT

_LOWER = regex.compile(LOWER)


class _Line(NamedTuple):
    length: int
    indent: int
    first_word: str


class Lines:
    def __init__(self, text: str) -> None:
        self._text = text
        self._starts = [0, *(found.end() for found in regex.finditer("\n", text)), len(text) + 1]

    def start(self, cut: int) -> int:
        """Where the line that holds the character before the cut begins."""
        return self._starts[self._number(cut)]

    def context(self, cut: int) -> str:
        number = self._number(cut)
        return self._clipped(number) if cut - self._starts[number] <= LONGEST_LINE else ""

    def wrapping(self, cut: int) -> dict[str, int]:
        """The measures of a cut that ends a line with text on the next."""
        here, last_line = self._number(cut), len(self._starts) - 2
        end = self._starts[here + 1] - 1
        if here == last_line or end - cut >= LONGEST_LINE or self._text[cut:end].strip():
            return {}
        # An overlong line hides what lies beyond it.
        first, last = here, here + 1
        while first > max(0, here - NEARBY_LINES) and not self._overlong(first):
            first -= 1
        while last < min(last_line, here + NEARBY_LINES) and not self._overlong(last):
            last += 1
        lines = {number: self._line(number) for number in range(first, last + 1)}
        if not lines[here + 1].length:
            return {}
        width = max(line.length for line in lines.values())
        rooms = {n: width - lines[n].length - 1 - len(lines[m].first_word) for n, m in pairwise(lines)}
        return {
            "previous_line": lines[here - 1].length if first < here else 0,
            "next_line": lines[here + 1].length,
            "width": width,
            "room": rooms[here],
            "wrapped_lines": sum(
                n != here and room < 0 and bool(_LOWER.match(lines[n + 1].first_word))
                for n, room in rooms.items()
            ),
            "blank_lines": sum(not line.length for line in lines.values()),
            "indent": lines[here + 1].indent - lines[here].indent,
        }

    def _number(self, cut: int) -> int:
        return bisect_right(self._starts, cut - 1) - 1

    def _overlong(self, number: int) -> bool:
        return self._starts[number + 1] - 1 - self._starts[number] >= LONGEST_LINE

    def _clipped(self, number: int) -> str:
        start = self._starts[number]
        return self._text[start : min(self._starts[number + 1] - 1, start + LONGEST_LINE)]

    def _line(self, number: int) -> _Line:
        if self._overlong(number):
            return _Line(LONGEST_LINE, 0, "")
        line = self._clipped(number).rstrip()
        return _Line(len(line), len(line) - len(line.lstrip()), "".join(line.split(maxsplit=1)[:1]))


class Pairs:
    def __init__(self, text: str, opening: str, closing: str) -> None:
        opener = rf"(?!{closing}){opening}|(?<=\A|\s|{opening}){opening}"
        marks = regex.finditer(f"{DIALECT}(?P<opens>{opener})|{closing}", text)
        self._marks = [(found.start(), bool(found["opens"])) for found in marks]

    def around(self, position: int) -> tuple[int | None, int | None]:
        """The mark that is still open at a position, and the one that closes it."""
        first, here, last = (bisect_left(self._marks, (position + d,)) for d in (-PAIR_REACH, 0, PAIR_REACH))
        opener = _unmatched(self._marks[first:here][::-1], opens=True)
        return (None, None) if opener is None else (opener, _unmatched(self._marks[here:last], opens=False))


def _unmatched(marks: list[tuple[int, bool]], opens: bool) -> int | None:
    depth = 0
    for position, mark_opens in marks:
        depth += 1 if mark_opens != opens else -1
        if depth < 0:
            return position
    return None
