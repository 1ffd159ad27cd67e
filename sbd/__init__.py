"""Sentence and token splitting for search indexers. The names here are the public interface."""

from sbd.chunking import Chunk
from sbd.errors import Error, InputError, MissingPackageError, ModelError, OptionError, RuleError
from sbd.pipeline.live import Live
from sbd.results import Contribution, Explanation, Sentence, Token
from sbd.splitter import Splitter, chunks, spans, split
from sbd.version import VERSION as __version__

__all__ = [
    "Chunk",
    "Contribution",
    "Error",
    "Explanation",
    "InputError",
    "Live",
    "MissingPackageError",
    "ModelError",
    "OptionError",
    "RuleError",
    "Sentence",
    "Splitter",
    "Token",
    "__version__",
    "chunks",
    "spans",
    "split",
]
