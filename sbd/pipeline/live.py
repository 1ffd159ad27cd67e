"""Sentences of a text that is still being written."""

from collections.abc import AsyncIterable, AsyncIterator, Iterator
from itertools import pairwise

from sbd import markup
from sbd.boundaries import live
from sbd.boundaries.stream import Batch, Filter, SentenceBuffer, slices
from sbd.engine.base import Candidate
from sbd.engine.identifier import paragraph_starts
from sbd.engine.profiles import PARAGRAPH_REACH
from sbd.pipeline.passages import Passage, Pipeline
from sbd.pipeline.stages import Stages
from sbd.results import Sentence

_LOOKAHEAD = 20


class Live:
    """Gives each sentence as soon as enough follows it, and never takes one back. Not thread-safe.

    Offsets count all that has been fed. `Splitter.live` makes one.
    """

    def __init__(self, pipeline: Pipeline) -> None:
        self._pipeline = pipeline
        name = pipeline.options.markup
        self._reader = markup.LiveReader(name) if name else None
        self._language = _RunningLanguage(pipeline)
        self._in_code = False
        self._buffer = self._new_buffer(0)

    def feed(self, piece: str) -> list[Sentence]:
        """Add a piece of any length, and return the sentences that it completed."""
        sentences: list[Sentence] = []
        for part in slices([piece]):
            sentences += self._read(self._reader.feed(part)) if self._reader else self._add(part)
        return sentences

    def flush(self) -> list[Sentence]:
        """Return the sentences that remain. What is fed later starts a new sentence."""
        return [*(self._read(self._reader.flush()) if self._reader else ()), *self._end_block()]

    async def sentences(self, pieces: AsyncIterable[str]) -> AsyncIterator[Sentence]:
        """Feed each piece as it comes, and flush at the end."""
        async for piece in pieces:
            for sentence in self.feed(piece):
                yield sentence
        for sentence in self.flush():
            yield sentence

    def _read(self, stretches: "list[markup.Settled]") -> Iterator[Sentence]:
        for text, ends_block, kind in stretches:
            self._in_code = kind == "code"
            yield from self._add(text)
            if ends_block:
                yield from self._end_block()

    def _add(self, text: str) -> Iterator[Sentence]:
        """A long piece goes in a paragraph at a time, so that each can have its own language."""
        edges = [0, *(start + _LOOKAHEAD for start in paragraph_starts(text)), len(text)]
        for part in filter(None, (text[start:end] for start, end in pairwise(edges))):
            stages = self._language.stages("" if self._in_code else part)
            batch = live.advance(self._buffer, stages.model, part, self._pipeline.options.max_length)
            yield from self._sentences(stages, batch)
            if batch.pieces:
                rest = batch.text[batch.pieces[-1][1] :]
                if "\n" in rest[: len(rest) - len(rest.lstrip())]:
                    self._language.start_paragraph(rest)

    def _end_block(self) -> list[Sentence]:
        if not self._buffer.unfinished:
            return []
        stages = self._language.stages("")
        batch = self._buffer.finish(stages.model)
        self._buffer = self._new_buffer(self._buffer.end)
        self._language.start_paragraph("")
        return self._sentences(stages, batch)

    def _sentences(self, stages: Stages, batch: Batch) -> list[Sentence]:
        if not batch.pieces:
            return []
        sentences = Passage(stages, *batch).sentences()
        if self._reader:
            sentences = list(map(self._reader.sentence, sentences))
            self._reader.forget(batch.offset + batch.pieces[-1][1])
        return sentences

    def _new_buffer(self, offset: int) -> SentenceBuffer:
        keep: Filter | None = self._outside_code if self._reader else None
        return SentenceBuffer(self._pipeline.options.max_length, offset, keep)

    def _outside_code(self, candidates: list[Candidate], offset: int) -> list[Candidate]:
        return self._reader.outside_code(candidates, offset) if self._reader and not self._in_code else []


class _RunningLanguage:
    """The language of the paragraph being written, told from its start and from the text's."""

    def __init__(self, pipeline: Pipeline) -> None:
        self._pipeline = pipeline
        self._opening = self._paragraph = ""
        self._main = self._current = self._previous = ""

    def stages(self, more_text: str) -> Stages:
        identifier = self._pipeline.identifier
        if not self._main or (identifier and len(self._opening) < PARAGRAPH_REACH):
            self._opening += more_text[:PARAGRAPH_REACH]
            self._main = self._current = self._pipeline.main_language(self._opening)
        if identifier and self._previous:
            self._paragraph += more_text[: PARAGRAPH_REACH - len(self._paragraph)]
            self._current = identifier.paragraph(self._paragraph, self._main, self._previous)
        return self._pipeline.stages(self._current)

    def start_paragraph(self, text: str) -> None:
        self._paragraph, self._previous = text[:PARAGRAPH_REACH], self._current
