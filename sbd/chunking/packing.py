"""Choosing where each chunk starts and ends."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice

from sbd.boundaries.cutting import word_gap
from sbd.chunking.chunk import Chunk
from sbd.chunking.lengths import Length, Measure, measure
from sbd.chunking.rulers import CharacterRuler, MeasuringRuler
from sbd.chunking.structure import (
    AFTER_HEADING,
    INSIDE_UNIT,
    LINE,
    PARAGRAPH,
    SECTION,
    SENTENCE,
    Outline,
    PageStructure,
    TextStructure,
)
from sbd.engine.base import Piece
from sbd.errors import OptionError
from sbd.markup import Page
from sbd.results import Sentence

_LEAST_FULL = {SENTENCE: 1.0, LINE: 0.9, PARAGRAPH: 0.8, SECTION: 0.7}
"""How full a chunk must be to end at such a break when one more sentence would fit."""
_WINDOW = 1024
_LOOK_BACK = 3
"""How many sentences before a break say what kind of break it is."""
_UP_TO_LINE_END = re.compile(r".*\S(?=[^\S\n]*\n)", re.DOTALL)
_UP_TO_CLAUSE_END = re.compile(r".*(?:[,;:—–،؛](?=\s)|[，；：、](?=\w))", re.DOTALL)
_NOT_SPACE = re.compile(r"\S")


def check(size: int, overlap: int) -> None:
    if type(size) is type(overlap) is int and 0 <= overlap < size:
        return
    for name, value, least in ("size", size, 1), ("overlap", overlap, 0):
        if type(value) is not int or value < least:
            raise OptionError(f"{name} must be a whole number from {least}, not {value!r:.40}")
    raise OptionError(f"overlap must be less than size, but overlap is {overlap} and size is {size}")


def iterate(
    document: str | Page,
    pieces: Iterable[Piece],
    sentences: Callable[[list[Piece]], list[Sentence]],
    size: int,
    overlap: int,
    length: Length,
) -> Iterator[tuple[Chunk, list[Piece]]]:
    """Pack the sentences of a text, or of a page's visible text. Each chunk comes with its pieces.

    `sentences` makes the results for a chunk's pieces when they are first asked for.
    """
    check(size, overlap)
    packer = _Packer(document, iter(pieces), size, measure(length))
    return ((packer.chunk(own, sentences), own) for own in packer.groups(overlap))


class _Packer:
    """Holds a window of the sentences, and names them by their numbers in it.

    A chunk has the sentences from `first` up to, but not including, `stop`.
    """

    def __init__(self, document: str | Page, pieces: Iterator[Piece], size: int, count: Measure) -> None:
        self._unread, self._pieces = pieces, list(islice(pieces, _WINDOW))
        self._ruler: CharacterRuler
        structure: TextStructure | PageStructure
        if isinstance(document, str):
            self._text, self._page = document, None
            self._ruler = (
                CharacterRuler(size)
                if count is len
                else MeasuringRuler(size, count, lambda start, end: document[start:end])
            )
            structure = TextStructure(document, self._pieces)
        else:
            self._text, self._page = document.text, document
            self._ruler = MeasuringRuler(size, count, document.plain)
            structure = PageStructure(document, self._pieces, self._ruler.fits)
            self._outline = Outline(document)
        self._break_before, self._best_break = structure.break_before, structure.best_break

    def chunk(self, own: list[Piece], sentences: Callable[[list[Piece]], list[Sentence]]) -> Chunk:
        start, end, page = own[0][0], own[-1][1], self._page
        if page is None:
            return Chunk(start, end, self._text[start:end], None, partial(sentences, own), [])
        plain, headings = page.plain(start, end), self._outline.above(own)
        start, end = page.span(start, end)
        return Chunk(start, end, page.source[start:end], plain, partial(sentences, own), headings)

    def groups(self, overlap: int) -> Iterator[list[Piece]]:
        pieces, ruler = self._pieces, self._ruler
        first = new = 0  # The sentences before `new` are in an earlier chunk already.
        while new < len(pieces):
            if first > _WINDOW:
                del pieces[: first - _LOOK_BACK]
                first, new = _LOOK_BACK, new - first + _LOOK_BACK
            most = self._furthest_stop(first)
            stop = most if most == len(pieces) else self._best_stop(first, new, most)
            if stop is None and first < new:
                first = new
                continue
            if stop is None:
                # Nothing fits, or only headings do. A sentence that must be cut anyway starts under them.
                if (most == first or not ruler.fits(*pieces[most][:2])) and (part := self._cut(first, most)):
                    yield [*pieces[first:most], part]
                    first = new = most + (part is pieces[most])
                    continue
                stop = most
            yield pieces[first:stop]
            first = self._overlap_start(first, stop, overlap) if overlap and stop < len(pieces) else stop
            new = stop

    def _furthest_stop(self, first: int) -> int:
        """The first sentence that does not fit. The window then holds the one after that too."""
        pieces = self._pieces
        while (most := self._ruler.sentences_that_fit(pieces, first)) + 1 >= len(pieces):
            if not (more := list(islice(self._unread, len(pieces)))):
                break
            pieces += more
        return most

    def _best_stop(self, first: int, new: int, most: int) -> int | None:
        """The best break that loses little room. None if every break that fits comes after a heading."""
        pieces, ruler = self._pieces, self._ruler
        start, best, best_break = pieces[first][0], None, AFTER_HEADING
        for stop in range(most, new, -1):
            full = (pieces[stop - 1][1] - start) / ruler.reach
            if best_break >= SENTENCE and full < _LEAST_FULL[self._best_break]:
                break
            here = self._break_before(stop)
            if here > best_break and (best_break < SENTENCE or full >= _LEAST_FULL[here]):
                best, best_break = stop, here
                if here == self._best_break:
                    break
        # A shorter text can have more tokens than a longer one.
        return best if best == most or best is None or ruler.fits(start, pieces[best - 1][1]) else most

    def _overlap_start(self, first: int, stop: int, overlap: int) -> int:
        """The first sentence to repeat. Repeating never crowds out what is new, nor enters a new section."""
        pieces, ruler = self._pieces, self._ruler
        if self._break_before(stop) == SECTION:
            return stop
        stops = range(stop + 1, self._furthest_stop(stop) + 1)
        needed = next((n for n in stops if n == len(pieces) or self._break_before(n) >= SENTENCE), None)
        if needed is None:
            return stop

        def can_start(number: int) -> bool:
            start = pieces[number][0]
            return ruler.length(start, pieces[stop - 1][1]) <= overlap and ruler.fits(
                start, pieces[needed - 1][1]
            )

        start = first + 1 + bisect_left(range(first + 1, stop), True, key=can_start)
        while start < stop and self._break_before(start) == INSIDE_UNIT:
            start += 1
        return start

    def _cut(self, first: int, number: int) -> Piece | None:
        """Take off as much of a long sentence as fits after the others from `first`, and leave the rest."""
        pieces, ruler = self._pieces, self._ruler
        chunk_start, (start, end, score) = pieces[first][0], pieces[number]
        limit = ruler.characters_that_fit(chunk_start, end)
        while True:
            cut = self._place_to_cut(start, max(limit, start + 1))
            if ruler.fits(chunk_start, cut):
                break
            if cut > limit or limit <= start:
                # Not even one grapheme cluster fits. It is never cut, so it becomes a chunk by itself.
                if first < number:
                    return None
                break
            limit = cut - 1
        rest = _NOT_SPACE.search(self._text, cut, end)
        if rest is None:
            return pieces[number]
        pieces[number] = rest.start(), end, score
        return start, cut, 0.0

    def _place_to_cut(self, start: int, limit: int) -> int:
        """The end of a line of code or of a clause if one is near the limit, else a gap between words."""
        text, page = self._text, self._page
        is_code = page is not None and page.blocks.kind_at(start) == "code"
        near = start if is_code else limit - (limit - start) // 4
        found = (_UP_TO_LINE_END if is_code else _UP_TO_CLAUSE_END).match(text, near, limit + 1)
        cut = earlier = found.end() if found else word_gap(text, start, limit - start)
        while page and page.has_code(earlier, earlier):
            gap = text.rfind(" ", start, earlier)
            if gap < 0:
                return cut
            earlier = start + len(text[start:gap].rstrip())
        return earlier
