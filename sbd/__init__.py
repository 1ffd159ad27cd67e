"""Sentence and token splitting for search indexers. The names here are the public interface."""

from sbd.errors import Error, InputError, ModelError, OptionError, RuleError
from sbd.results import Contribution, Explanation, Sentence, Token
from sbd.splitter import Splitter, spans, split
from sbd.version import VERSION as __version__

__all__ = [
    "Contribution",
    "Error",
    "Explanation",
    "InputError",
    "ModelError",
    "OptionError",
    "RuleError",
    "Sentence",
    "Splitter",
    "Token",
    "__version__",
    "spans",
    "split",
]
