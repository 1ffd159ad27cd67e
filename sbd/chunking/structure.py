"""What lies between two sentences, and so how good a place that is to end a chunk."""

from collections.abc import Callable

from sbd.engine.base import Piece
from sbd.markup import Page

_LONGEST_TITLE = 80

# The kinds of break, from the worst place to end a chunk to the best. They are not an Enum, for speed.
# INSIDE_UNIT is inside a table row or code block that would fit in a chunk.
AFTER_HEADING, INSIDE_UNIT, SENTENCE, LINE, PARAGRAPH, SECTION = range(6)


class TextStructure:
    """Plain text shows its structure by line breaks alone."""

    best_break = PARAGRAPH

    def __init__(self, text: str, pieces: list[Piece]) -> None:
        self._text, self._pieces = text, pieces

    def break_before(self, number: int) -> int:
        text, end = self._text, self._pieces[number - 1][1]
        if not (line_breaks := text.count("\n", end, self._pieces[number][0])):
            return SENTENCE
        if text[end - 1].isalnum() and self._is_title(number - 1):
            return AFTER_HEADING
        return PARAGRAPH if line_breaks > 1 else LINE

    def _is_title(self, number: int) -> bool:
        """Of several short lines in a row, only the first can be a title. The others are a list."""
        return self._is_short_line(number) and (
            self._line_breaks_before(number) > 1 or not self._is_short_line(number - 1)
        )

    def _line_breaks_before(self, number: int) -> int:
        if not number:
            return 2
        return self._text.count("\n", self._pieces[number - 1][1], self._pieces[number][0])

    def _is_short_line(self, number: int) -> bool:
        """Whether a sentence is short, starts a line and has no final mark."""
        start, end, _ = self._pieces[number]
        return (
            self._text[end - 1].isalnum()
            and end - start <= _LONGEST_TITLE
            and self._line_breaks_before(number) > 0
        )


class PageStructure:
    """A page has blocks. `fits` says whether a stretch of its visible text would fit in a chunk."""

    best_break = SECTION

    def __init__(self, page: Page, pieces: list[Piece], fits: Callable[[int, int], bool]) -> None:
        self._page, self._pieces, self._fits = page, pieces, fits
        self._last_unit = (0, 0, False)

    def break_before(self, number: int) -> int:
        blocks = self._page.blocks
        at = blocks.index_at(self._pieces[number - 1][0])
        before, after = blocks[at], blocks[blocks.index_at(self._pieces[number][0])]
        if before.kind == "heading":
            return AFTER_HEADING
        together = before.row == after.row if before.row else before == after and before.kind == "code"
        if together and self._unit_fits(at):
            return INSIDE_UNIT
        if before == after:
            return SENTENCE
        if after.kind == "heading":
            return SECTION
        # The end of a whole list or table is better than the end of an item or a row.
        return LINE if before.kind == after.kind and after.kind in ("item", "cell") else PARAGRAPH

    def _unit_fits(self, number: int) -> bool:
        """Whether the table row around a block fits, or the block itself if it is in no row."""
        first, end, fits = self._last_unit
        if not first <= number < end:
            blocks, first, end = self._page.blocks, number, number + 1
            if row := blocks[number].row:
                while first and blocks[first - 1].row == row:
                    first -= 1
                while end < len(blocks) and blocks[end].row == row:
                    end += 1
            fits = self._fits(blocks[first].start, blocks[end - 1].end)
            self._last_unit = first, end, fits
        return fits


class Outline:
    """Follows a page's headings from one chunk to the next."""

    def __init__(self, page: Page) -> None:
        self._page = page
        self._headings = (block for block in page.blocks if block.kind == "heading")
        self._next_heading = next(self._headings, None)
        self._open: list[tuple[int, str]] = []

    def above(self, pieces: list[Piece]) -> list[str]:
        """The headings above the first of these sentences that is not itself a heading. Ask in order."""
        body = (start for start, _, _ in pieces if self._page.blocks.kind_at(start) != "heading")
        offset = next(body, pieces[-1][0])
        while (heading := self._next_heading) and heading.start <= offset:
            self._open = [(level, title) for level, title in self._open if level < heading.level]
            self._open.append((heading.level, self._page.plain(heading.start, heading.end)))
            self._next_heading = next(self._headings, None)
        return [title for _, title in self._open]
