"""Reading order. Most makers draw one column after another, and only those that draw row by row need help."""

import re
from bisect import bisect
from collections import Counter
from itertools import pairwise
from statistics import median_low

from sbd.formats.readers.pdf.lines import LABEL, Line

# In units of the font's size.
_NARROWEST_GUTTER, _NARROWEST_COLUMN = 0.8, 9
_FEWEST_ROWS = 3
_SECTION_NUMBER = re.compile(r"[\dA-Z][\d.]*")


def in_reading_order(page: list[Line]) -> list[Line]:
    upright = _by_columns([line for line in page if not line.is_turned])
    return [cell for line in upright for cell in _cells(line)] + [line for line in page if line.is_turned]


def _by_columns(lines: list[Line]) -> list[Line]:
    """Takes the first column off, and then looks for more in the rest."""
    starts = Counter(round(line.words[index].left) for line in lines for index in _after_gaps(line))
    for gutter in sorted(x - 1 for x, count in starts.most_common(6) if count >= _FEWEST_ROWS):
        parts = [part for line in lines for part in _cut_at(line, gutter)]
        if _are_columns_drawn_by_rows(parts, gutter):
            return _left_then_right(parts, gutter)
    return lines


def _after_gaps(line: Line) -> list[int]:
    """The words that may start a column."""
    return [0, *(index for index, gap in enumerate(line.gaps(), 1) if gap > _NARROWEST_GUTTER * line.size)]


def _cut_at(line: Line, gutter: float) -> list[Line]:
    crossing = (
        index
        for index in _after_gaps(line)[1:]
        if line.words[index - 1].right < gutter <= line.words[index].left
    )
    return line.cut_before(list(crossing))


def _are_columns_drawn_by_rows(lines: list[Line], gutter: float) -> bool:
    """Unlike a table's cells, the lines of two columns have one width, and most of them fill it."""
    rows = [
        (one, other)
        for one, other in pairwise(lines)
        if one.right < gutter <= other.left < gutter + 3 * other.size
    ]
    if len(rows) < _FEWEST_ROWS:
        return False
    sides = [
        [one.width for one, _ in rows],
        [other.cut_before(other.after_wide_gaps())[0].width for _, other in rows],
    ]
    widths = [median_low(side) for side in sides]
    runs_on = sum(line.starts_in_lower_case or not line.text[0].isupper() for row in rows for line in row)
    return (
        min(widths) > max(_NARROWEST_COLUMN * rows[0][0].size, 0.7 * max(widths))
        and all(width > 0.7 * max(side) for width, side in zip(widths, sides, strict=True))
        and not any(line.is_monospaced for line in rows[len(rows) // 2])
        and 3 * runs_on >= len(rows)
    )


def _left_then_right(lines: list[Line], gutter: float) -> list[Line]:
    """A line across the gutter, such as a title, ends the columns above it."""
    across = sorted(
        (line for line in lines if line.left < gutter <= line.right), key=lambda line: line.baseline
    )
    heights = [line.baseline for line in across]
    bands: list[tuple[list[Line], list[Line]]] = [([], []) for _ in range(len(across) + 1)]
    for line in lines:
        if not line.left < gutter <= line.right:
            bands[bisect(heights, line.baseline)][line.left >= gutter].append(line)
    ordered = []
    for number, (left, right) in enumerate(bands):
        ordered += [*left, *_by_columns(right), *across[number : number + 1]]
    return ordered


def _cells(line: Line) -> list[Line]:
    if line.is_monospaced:
        return [line]
    first = line.words[0].text
    has_label = LABEL.fullmatch(first) or _SECTION_NUMBER.fullmatch(first)
    return line.cut_before(
        [index for index in line.after_wide_gaps() if index > 1 or not has_label], is_cell=True
    )
