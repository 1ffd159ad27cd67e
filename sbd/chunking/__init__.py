"""Packing whole sentences into chunks of a given size, for retrieval."""

from sbd.chunking.chunk import Chunk
from sbd.chunking.lengths import Length, measure
from sbd.chunking.packing import check, iterate

__all__ = ["Chunk", "Length", "check", "iterate", "measure"]
