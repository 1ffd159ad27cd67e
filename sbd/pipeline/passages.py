"""From a text, a stream or a page to passages: runs of finished sentences in one language."""

from collections.abc import Iterable, Iterator
from itertools import groupby, repeat
from operator import itemgetter
from typing import NamedTuple

from sbd import languages, markup
from sbd.boundaries import stream
from sbd.boundaries.stream import Filter, SentenceBuffer
from sbd.engine.base import Piece
from sbd.engine.profiles import PARAGRAPH_REACH, SAMPLE_REACH
from sbd.languages.runs import label_chunks, runs
from sbd.markup import Block, Page
from sbd.pipeline.options import Options
from sbd.pipeline.stages import Stages
from sbd.results import Sentence

PASSAGE_SIZE = 1 << 14
"""About how many characters a passage of a long text covers, unless it is one longer sentence."""


class Passage(NamedTuple):
    """The pieces count from the start of `text`, which is at `offset` in the whole visible text."""

    stages: Stages
    text: str
    offset: int
    pieces: list[Piece]
    page: Page | None = None

    def sentences(self) -> list[Sentence]:
        """With their tokens, and with offsets in the source."""
        found = self.stages.tokenizer.sentences(self.text, self.pieces, self.offset)
        return list(map(self.page.sentence, found)) if self.page else found


class Pipeline:
    """Chooses languages and finds sentences. Thread-safe."""

    def __init__(self, options: Options) -> None:
        self.options = options
        self.identifier = None if options.model else languages.identifier(options.among)
        self._stages: dict[str, Stages] = {}

    def stages(self, lang: str) -> Stages:
        """A language's model is loaded here, when it is first needed."""
        if lang not in self._stages:
            self._stages[lang] = Stages(lang, self.options)
        return self._stages[lang]

    def read(self, source: str | Page) -> str | Page:
        """A text with markup becomes a page. The other methods take what this returns."""
        if isinstance(source, str):
            return markup.read(source, self.options.markup) if self.options.markup else source
        if not isinstance(source, Page):
            raise TypeError(f"text must be str, not {type(source).__name__}")
        return source

    def main_language(self, document: str | Page) -> str:
        if not self.identifier:
            return self._fixed_language()
        return self.identifier.detect(document if isinstance(document, str) else _prose_sample(document))

    def sole_stages(self, text: str) -> Stages | None:
        """The stages for a plain text that is all in one language: the usual case, and a quick one."""
        lang = self.identifier.sole_language(text) if self.identifier else self._fixed_language()
        return self.stages(lang) if lang else None

    def units(self, document: str | Page) -> Iterator[tuple[Stages, Block]]:
        """The stretches that are split as texts of their own: a page's blocks, or runs of one language."""
        if isinstance(document, Page):
            yield from zip(map(self.stages, self._block_languages(document)), document.blocks, strict=True)
        elif self.identifier:
            for lang, start, end in runs(self.identifier, document):
                yield self.stages(lang), Block(start, end)
        else:
            yield self.stages(self._fixed_language()), Block(0, len(document))

    def passages(self, document: str | Page, size: int = PASSAGE_SIZE) -> Iterator[Passage]:
        """Each takes little time and memory, and has the whole visible text at offset 0.

        One without sentences may come while the end of a long sentence is looked for.
        """
        page = document if isinstance(document, Page) else None
        text = document if isinstance(document, str) else document.text
        gathered: Passage | None = None
        for stages, block in self.units(document):
            for offset, pieces in self._pieces(stages, text, block, page, size):
                if gathered and (gathered.stages is not stages or not pieces or _is_full(gathered, size)):
                    yield gathered
                    gathered = None
                gathered = gathered or Passage(stages, text, 0, [], page)
                gathered.pieces.extend(
                    [(a + offset, b + offset, score) for a, b, score in pieces] if offset else pieces
                )
        if gathered:
            yield gathered

    def stream(self, chunks: Iterable[str]) -> Iterator[Passage]:
        """Markup is read whole first, since its last line can change its first."""
        parts = stream.slices(chunks)
        if self.options.markup:
            yield from self.passages(self.read("".join(parts)))
            return
        if self.identifier:
            labelled = label_chunks(self.identifier, parts)
        else:
            labelled = zip(repeat(self._fixed_language()), parts)
        offset = 0
        for lang, run in groupby(labelled, key=itemgetter(0)):
            stages, buffer = self.stages(lang), SentenceBuffer(self.options.max_length, offset)
            for batch in stream.batches(stages.model, map(itemgetter(1), run), buffer):
                yield Passage(stages, *batch)
            offset = buffer.end

    def _pieces(
        self, stages: Stages, text: str, block: Block, page: Page | None, size: int
    ) -> Iterator[tuple[int, list[Piece]]]:
        """The sentences of one block in parts, each after the offset that it counts from."""
        start, end = block.start, block.end
        keep: Filter | None = None
        if block.kind == "code":
            keep = _no_candidates
        elif page and page.has_code(start, end):
            keep = page.outside_code
        if end - start <= size:
            yield start, stages.pieces(text[start:end], keep, start)
            return
        chunks = (text[first : min(first + size, end)] for first in range(start, end, size))
        buffer = SentenceBuffer(self.options.max_length, start, keep)
        for batch in stream.batches(stages.model, chunks, buffer):
            yield batch.offset, batch.pieces

    def _block_languages(self, page: Page) -> Iterator[str]:
        lang = main = self.main_language(page)
        for start, end, kind, _, _ in page.blocks:
            if self.identifier and kind != "code" and len(page.blocks) > 1:
                lang = self.identifier.paragraph(
                    page.text[start : min(end, start + PARAGRAPH_REACH)], main, lang
                )
            yield lang

    def _fixed_language(self) -> str:
        assert self.options.model
        return self.options.model.lang


def _no_candidates(_candidates: object, _offset: int) -> list[Piece]:
    return []


def _is_full(passage: Passage, size: int) -> bool:
    return bool(passage.pieces) and 2 * (passage.pieces[-1][1] - passage.pieces[0][0]) >= size


def _prose_sample(page: Page) -> str:
    """The start of a page without its code, which would pass for English."""
    blocks, size = [], 0
    for start, end, kind, _, _ in page.blocks:
        if kind != "code":
            blocks.append(page.text[start : min(end, start + SAMPLE_REACH)])
            if (size := size + end - start + 2) >= SAMPLE_REACH:
                break
    return "\n\n".join(blocks)
