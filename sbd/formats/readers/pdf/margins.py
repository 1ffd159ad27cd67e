"""Running headers, running footers and page numbers."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

from sbd.formats.readers.pdf.lines import Line

_MARGIN = 0.2
"""The share of the page's height, at each end, in which they are looked for."""
_MOST_ROWS = 3
_PAGE_NUMBER = re.compile(
    r"(?i)\W*(?:[^\W\d]{1,7}\.? ?)??(?:\d{1,4}|\b[ivx]{1,6})(?: ?(?:/|[^\W\d]{1,4}) ?\d{1,4})?\W*"
)
_NUMBER = re.compile(r"\d{1,5}")


class _Row(NamedTuple):
    """The lines at one height on a page."""

    lines: list[Line]
    is_set_off: bool
    """It is at the edge of the page, with a gap between it and the body."""

    @property
    def text(self) -> str:
        return " ".join(line.text for line in self.lines)

    def signs(self) -> set[str | int]:
        """What a running line shares with those of other pages: its words, or a number that counts pages."""
        parts = [part for line in self.lines for part in line.cut_before(line.after_wide_gaps())]
        if len(parts) == 1 and parts[0].has_final_mark:  # sentences that differ in a number are still text
            return {self.text}
        ends = [word.text for part in parts for word in (part.words[0], part.words[-1])]
        first_pages = [int(word) - self.lines[0].page for word in ends if _NUMBER.fullmatch(word)]
        return {*(_NUMBER.sub("0", part.text) for part in parts), *first_pages}


def without_margins(pages: list[list[Line]]) -> list[list[Line]]:
    """A header may change with each section, so the evidence is gathered for each height on the page."""
    sizes = [line.size for page in pages for line in page for _ in line.words]
    body_size = median_low(sizes) if sizes else 0
    heights: dict[int, list[_Row]] = defaultdict(list)
    for page in pages:
        for row in _rows(page, body_size):
            heights[round(row.lines[0].height_on_page * 400)].append(row)
    dropped: set[int] = set()
    for height, own in heights.items():
        rows = [*heights.get(height - 1, ()), *own, *heights.get(height + 1, ())]
        candidates = [row for row in rows if row.is_set_off]
        seen = Counter(sign for row in candidates for sign in row.signs())
        repeated = sum(any(seen[sign] > 1 for sign in row.signs()) for row in candidates)
        for row in own:
            if row.is_set_off and (2 * repeated >= len(rows) or _is_page_number(row)):
                dropped.update(map(id, row.lines))
    stamps = Counter(text for page in pages for text in {line.text for line in page if line.is_turned})
    return [
        [
            line
            for line in page
            if id(line) not in dropped and not (line.is_turned and stamps[line.text] > max(1, len(pages) / 2))
        ]
        for page in pages
    ]


def _is_page_number(row: _Row) -> bool:
    """With a word, as in "Page 3", it counts only at the foot: at the top it may be "Part 3"."""
    has_word = re.search(r"(?i)[^\W\divx]", row.text)
    return bool(_PAGE_NUMBER.fullmatch(row.text)) and (
        not has_word or (row.lines[0].height_on_page > 0.9 and not row.lines[-1].has_final_mark)
    )


def _rows(page: list[Line], body_size: float) -> Iterator[_Row]:
    rows: list[list[Line]] = []
    for line in sorted((line for line in page if not line.is_turned), key=lambda line: line.baseline):
        if rows and line.baseline - rows[-1][0].baseline < line.size / 2:
            rows[-1].append(line)
        else:
            rows.append([line])
    steps = [below[0].baseline - above[0].baseline for above, below in pairwise(rows)]
    usual = min(median_low(steps), 2 * body_size) if len(steps) > 2 else 1.2 * body_size
    wide = [index for index, step in enumerate(steps, 1) if step > 1.3 * usual]
    body_start = max((index for index in wide if index <= _MOST_ROWS), default=0)
    body_end = min((index for index in wide if index >= len(rows) - _MOST_ROWS), default=len(rows))
    for index, lines in enumerate(rows):
        height = lines[0].height_on_page
        at_edge = (index < body_start and height < _MARGIN) or (index >= body_end and height > 1 - _MARGIN)
        is_alone = len(rows) == 1 and min(height, 1 - height) < _MARGIN / 3
        words = [word.text for line in lines for word in line.words]
        has_page_number = len(words) > 2 and (words[0].isdecimal() or words[-1].isdecimal())
        is_large = min(line.size for line in lines) > 1.25 * body_size
        is_title = height < _MARGIN and is_large and not has_page_number
        yield _Row(lines, (at_edge or is_alone) and not is_title)
