"""What the reference engine knows of a plain text beyond the windows: its lines, lists and open pairs."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import islice, pairwise
from typing import NamedTuple

import regex

from sbd.engine.characters import LOWER, WORD
from sbd.engine.limits import LINES_REACH, LIST_REACH, LONGEST_LINE, NEARBY_LINES, PAIR_REACH
from sbd.rulelang.pattern import DIALECT

FULL_PERCENT = 85
RUN_ON_PERCENT = 60
MOST_ITEMS = 3

_LOWER = regex.compile(LOWER)
_WORD = regex.compile(WORD)
_MARGIN = regex.compile(r"[\s>]*")
_MARKER = regex.compile(
    rf"(?<!{WORD}|[.,])(?:(?P<number>[0-9][0-9]?)|(?P<letter>{LOWER}))(?P<sign>[.)])(?=[\s)])"
)


class _Line(NamedTuple):
    length: int
    indent: int
    first_word: str


class _TextLine(NamedTuple):
    """A line whose margin is its indent together with the `>` signs of quoted mail."""

    number: int
    length: int
    margin: int
    quotes: int
    first_word: str
    ends_in_word: bool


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
        """The measures of a cut that ends a line."""
        here = self._number(cut)
        end = self._starts[here + 1] - 1
        if end == len(self._text) or end - cut >= LONGEST_LINE or self._text[cut:end].strip():
            return {}
        return self._among_all_lines(here) | self._among_text_lines(here, cut)

    def _among_all_lines(self, here: int) -> dict[str, int]:
        """Measures for which an empty line is a line like any other."""
        # An overlong line hides what lies beyond it.
        first, last, last_line = here, here + 1, len(self._starts) - 2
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

    def _among_text_lines(self, here: int, cut: int) -> dict[str, int]:
        """Measures that pass over empty lines, so that double-spaced text looks like any wrapped text."""
        below = list(islice(self._text_lines(here, cut, 1), NEARBY_LINES))
        if not below:
            return {}
        above = [] if self._overlong(here) else list(islice(self._text_lines(here, cut, -1), NEARBY_LINES))
        line, following = self._text_line(here), below[0]
        lines = [*reversed(above), line, *below]
        width = max(each.length for each in lines)
        others = [(upper, lower) for upper, lower in pairwise(lines) if upper is not line]
        breaks = following.number - here
        fewest_breaks = min(lower.number - upper.number for upper, lower in pairwise(lines))
        line_above = above[0].length if above else 0
        return {
            "line_breaks": min(breaks, LONGEST_LINE),
            "extra_breaks": min(breaks - fewest_breaks, LONGEST_LINE),
            "line_above": line_above,
            "line_below": following.length,
            "text_width": width,
            "text_room": width - _with_next_word(line, following),
            "fill": min(
                100 * _with_next_word(line, following) // max(line_above, following.length), LONGEST_LINE
            ),
            "full_lines": sum(
                upper.ends_in_word and 100 * _with_next_word(upper, lower) >= FULL_PERCENT * width
                for upper, lower in others
            ),
            "run_on_lines": sum(
                bool(_LOWER.match(lower.first_word)) and 100 * upper.length >= RUN_ON_PERCENT * width
                for upper, lower in others
            ),
            "text_indent": following.margin - line.margin,
            "quote_change": following.quotes - line.quotes,
        }

    def _text_lines(self, here: int, cut: int, step: int) -> Iterator[_TextLine]:
        """The lines with text that are in reach, going up or down. An overlong one is the last."""
        for number in range(here + step, len(self._starts) - 1 if step > 0 else -1, step):
            nearer_edge = self._starts[number + (step < 0)]
            if abs(nearer_edge - cut) > LINES_REACH:
                return
            line = self._text_line(number)
            if line.length > line.margin:
                yield line
            if self._overlong(number):
                return

    def _text_line(self, number: int) -> _TextLine:
        if self._overlong(number):
            return _TextLine(number, LONGEST_LINE, 0, 0, "", False)
        line = self._clipped(number).rstrip()
        body = _MARGIN.sub("", line, count=1)
        margin = len(line) - len(body)
        first_word = "".join(body.split(maxsplit=1)[:1])
        ends_in_word = bool(_WORD.match(line[-1:]))
        return _TextLine(number, len(line), margin, line.count(">", 0, margin), first_word, ends_in_word)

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


def _with_next_word(line: _TextLine, following: _TextLine) -> int:
    """How long the line would be if the next line's first word stood on it."""
    return min(line.length + 1 + len(following.first_word), LONGEST_LINE + 1)


def earlier_items(text: str, start: int, end: int) -> int:
    """How many markers such as `1.` and `a)` lead up to the one that a mark ends, or that follows a gap.

    One earlier marker counts only if no word stands before it, so `day 1. … day 2.` is no list.
    """
    places = [end] if text[start].isspace() else [place for place in (start - 2, start - 1) if place >= 0]
    marker = next((found for place in places if (found := _MARKER.match(text, place))), None)
    if not marker or marker.end() <= start:
        return 0
    count, floor = 0, max(0, marker.start() - LIST_REACH)
    for place in reversed(range(floor, marker.start())):
        earlier = _MARKER.match(text, place)
        if earlier and earlier["sign"] == marker["sign"] and _rank(earlier) == _rank(marker) - 1:
            marker, count = earlier, count + 1
    before = text[floor : marker.start()].rstrip(" \t")
    return 0 if count == 1 and _WORD.match(before[-1:]) else min(count, MOST_ITEMS)


def _rank(marker: regex.Match[str]) -> int:
    """Numbers and letters rise by one, and never meet."""
    return int(marker["number"]) if marker["number"] else 100 + ord(marker["letter"])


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
