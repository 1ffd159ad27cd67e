"""Words and lines, in points, with x growing in the direction of reading and y growing down the page."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

import regex

BULLET = regex.compile(r"[•◦▪▫■□●○‣⁃∙·►▶➢✓✔♦◆❖\p{Co}]")
LABEL = regex.compile(rf"{BULLET.pattern}|[-–—*∗]|\(?(?:\d{{1,3}}|\p{{L}}|[ivx]{{2,4}})[.)]|\[\d{{1,3}}\]")
"""A word that may open a list item."""
_FINAL_MARK = regex.compile(r"[\p{Sentence_Terminal}…:][\p{Pe}\p{Pf}\p{Pi}\"'⁰¹²³⁴-⁹]*$")
# In units of the font's size.
_SAME_SIZE, _NARROWEST_CELL_GAP = 0.06, 1.8


class Font(NamedTuple):
    size: float
    is_bold: bool
    is_monospaced: bool


@dataclass(slots=True)
class Word:
    """Characters with no space between them. A raised or lowered part is a word of its own."""

    text: str
    left: float
    right: float
    baseline: float
    font: Font
    follows_space: bool


@dataclass(slots=True)
class Line:
    """Words on one baseline. Its font is the one that most of its characters have."""

    words: list[Word]
    page: int
    height_on_page: float
    """From 0 at the top of the page to 1 at its foot."""
    is_turned: bool = False
    """It runs in another direction than most of the page."""
    is_cell: bool = False
    """It was cut from a row of a table."""
    margin: float = 0
    """How far right the lines around it reach."""
    text: str = field(init=False)
    left: float = field(init=False)
    right: float = field(init=False)
    baseline: float = field(init=False)
    size: float = field(init=False)

    def __post_init__(self) -> None:
        self.text = "".join(" " * word.follows_space + word.text for word in self.words).lstrip()
        self.left = min(word.left for word in self.words)
        self.right = max(word.right for word in self.words)
        sizes: Counter[float] = Counter()
        # Code in a line of prose is often set a little smaller.
        for word in [
            word for word in self.words if not word.font.is_monospaced and len(word.text) > 1
        ] or self.words:
            sizes[word.font.size] += len(word.text)
        self.size = max(sizes, key=lambda size: (sizes[size], size))
        self.baseline = next(word.baseline for word in self.words if word.font.size == self.size)

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def is_bold(self) -> bool:
        return all(word.font.is_bold for word in self.words)

    @property
    def is_monospaced(self) -> bool:
        return all(word.font.is_monospaced for word in self.words)

    @property
    def has_final_mark(self) -> bool:
        return bool(_FINAL_MARK.search(self.text[-8:]))

    @property
    def starts_in_lower_case(self) -> bool:
        return self.text.lstrip("([«“„\"'")[:1].islower()

    def gaps(self) -> list[float]:
        """The room before each word but the first."""
        return [after.left - before.right for before, after in pairwise(self.words)]

    def after_wide_gaps(self) -> list[int]:
        """The words that start a new cell. A loosely justified line has wide gaps too, but all alike."""
        gaps = self.gaps()
        spaces = [gap for gap, word in zip(gaps, self.words[1:], strict=True) if word.follows_space]
        usual = median_low(spaces) if len(spaces) > 2 else 0
        least = max(_NARROWEST_CELL_GAP * self.size, min(2.5 * usual, 4 * self.size))
        return [index for index, gap in enumerate(gaps, 1) if gap > least]

    def is_above(self, other: "Line") -> bool:
        return (
            other.baseline > self.baseline + self.size / 2
            and other.left < self.right + 2 * self.size
            and self.left < other.right + 3 * self.size
        )

    def cut_before(self, indices: Sequence[int], is_cell: bool = False) -> list["Line"]:
        if not indices:
            return [self]
        return [
            Line(self.words[start:end], self.page, self.height_on_page, self.is_turned, is_cell)
            for start, end in pairwise([0, *indices, len(self.words)])
        ]


def same_size(one: float, other: float) -> bool:
    return abs(one - other) <= _SAME_SIZE * max(one, other)
