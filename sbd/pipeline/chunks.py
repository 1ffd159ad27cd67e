"""Feeding a document's sentences to the packer of chunks."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import groupby

from sbd import chunking
from sbd.chunking import Chunk, Length
from sbd.engine.base import Piece
from sbd.markup import Page
from sbd.pipeline.passages import PASSAGE_SIZE, Passage, Pipeline
from sbd.pipeline.stages import Stages
from sbd.results import Sentence


class Chunker:
    """The chunks of one document. It remembers each stretch's language, as their sentences are made later."""

    def __init__(self, pipeline: Pipeline, document: str | Page) -> None:
        self._pipeline, self._document = pipeline, document
        self._starts: list[int] = []
        self._stages: list[Stages] = []

    def chunks(
        self, size: int, overlap: int, length: Length, passage_size: int = PASSAGE_SIZE
    ) -> Iterator[tuple[Chunk, list[Piece]]]:
        """One at a time, each with its sentences as pieces of the visible text."""
        pieces = self._pieces(passage_size)
        return chunking.iterate(self._document, pieces, self._sentences, size, overlap, length)

    def passages(self, pieces: list[Piece]) -> Iterator[Passage]:
        """A chunk's pieces, by language."""
        document = self._document
        text, page = (document, None) if isinstance(document, str) else (document.text, document)
        for number, own in groupby(pieces, key=lambda piece: bisect_right(self._starts, piece[0])):
            yield Passage(self._stages[number - 1], text, 0, list(own), page)

    def _sentences(self, pieces: list[Piece]) -> list[Sentence]:
        return [sentence for passage in self.passages(pieces) for sentence in passage.sentences()]

    def _pieces(self, passage_size: int) -> Iterator[Piece]:
        for passage in self._pipeline.passages(self._document, passage_size):
            if passage.pieces and self._stages[-1:] != [passage.stages]:
                self._starts.append(passage.pieces[0][0])
                self._stages.append(passage.stages)
            yield from passage.pieces
