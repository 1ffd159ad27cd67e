"""The plain view of a text, so that sentence rules see the same text however it was saved.

Line ends become `\\n`, invisible characters are left out, and accents are composed or left out.
"""

import re
import unicodedata
from bisect import bisect_left, bisect_right

ALIASES = str.maketrans(
    dict.fromkeys("\v\f\r\x1c\x1d\x1e\x85\u2028\u2029", "\n")
    | dict.fromkeys(
        ["\x1f", "\xa0", "\u1680", "\u202f", "\u205f", "\u3000", *map(chr, range(0x2000, 0x200B))], " "
    )
)
"""Characters that stand for another. The kernel reads these in place."""

_ACCENTS = r"\u0300-\u036f"
_INVISIBLE = r"\xad\u200b\u2060\ufeff\ufffe"
IRREGULAR = rf"[\r\f{_ACCENTS}{_INVISIBLE}]"
"""Characters that may be left out. A text with any of them is copied."""

# A word broken at a soft hyphen, or at the U+FFFE that PDFium writes for one.
_SOFT_BREAK = r"(?<=\w[\xad\ufffe])(?:\r\n?|\n)(?=\w)"
# `re` skips quickly to a pattern's first set, so each choice looks back at the character that it found.
_LEFT_OUT = re.compile(
    rf"{IRREGULAR}(?:(?<=\r)(?=\n)|{_SOFT_BREAK}|(?<=\f)(?P<feeds>\f*)"
    rf"|(?<=[{_ACCENTS}])(?P<accents>[{_ACCENTS}]*)|(?<=[{_INVISIBLE}])[{_INVISIBLE}]*)"
)
_UNCOUNTED = re.compile(rf"[\s{_ACCENTS}{_INVISIBLE}]+")


class PlainText:
    """`text` has no irregular character, and offsets map between it and the raw text."""

    def __init__(self, raw: str) -> None:
        # For each gap, its offset in the plain text and how much has been left out up to its end.
        self.gaps, self.shifts = [-1], [0]
        pieces, position = [], 0
        for found in _LEFT_OUT.finditer(raw):
            start, end = found.span()
            if found.lastgroup == "feeds" and not {"\r", "\n"} & {raw[start - 1 : start], raw[end : end + 1]}:
                continue
            piece = raw[position:start]
            if found.lastgroup == "accents" and piece[-1:].isalpha():
                piece = piece[:-1] + composed(piece[-1], found[0])
            pieces.append(piece)
            self.gaps.append(start - self.shifts[-1])
            self.shifts.append(self.shifts[-1] + end - start)
            position = end
        self.text = "".join([*pieces, raw[position:]]).replace("\r", "\n").replace("\f", "\n")

    def raw_offset(self, offset: int) -> int:
        """What was left out goes with the word before it, or else with what follows."""
        side = bisect_left if self.text[offset - 1 : offset].isspace() else bisect_right
        return offset + self.shifts[side(self.gaps, offset) - 1]

    def plain_offset(self, raw_offset: int) -> int:
        """The inverse of raw_offset."""
        return bisect_left(range(len(self.text)), raw_offset, key=self.raw_offset) if raw_offset else 0


def back_over(text: str, end: int, count: int) -> int:
    """An offset at least `count` plain characters before `end`, not counting white space, or else 0."""
    start = end
    while start and len(_UNCOUNTED.sub("", text[start:end])) < count:
        start = max(0, start - max(count + count // 2, end - start))
    return start


def composed(letter: str, accents: str) -> str:
    """The letter with those of the accents that Unicode can build into it."""
    # No letter has more than three accents built in, and normalising a long run takes quadratic time.
    whole = unicodedata.normalize("NFC", letter + accents[:3])
    return whole[0] if whole[0].isalpha() else letter
