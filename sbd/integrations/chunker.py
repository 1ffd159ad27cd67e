"""What the splitters for retrieval frameworks share."""

from collections.abc import Mapping
from typing import Any

from sbd import chunking
from sbd.chunking import Chunk
from sbd.splitter import Splitter


class Chunker:
    """One choice of options for `Splitter.chunks`, checked before the first document arrives."""

    def __init__(self, size: int, overlap: int, length: chunking.Length, options: Mapping[str, Any]) -> None:
        chunking.check(size, overlap)
        self._size, self._overlap = size, overlap
        self._splitter = Splitter(**options)
        self.measure = chunking.measure(length)
        self.has_markup = options.get("markup") is not None

    def chunks(self, text: str, reserved: int = 0) -> list[Chunk]:
        """`reserved` is room in each chunk that the framework fills with something else."""
        return self._splitter.chunks(text, self._size - reserved, self._overlap, self.measure)

    def content(self, chunk: Chunk) -> str:
        """The text to embed, which is also the one that was measured."""
        return chunk.plain if self.has_markup else chunk.text
