"""A user's additions to the word lists of a model."""

import os
from collections.abc import Iterable, Mapping
from functools import lru_cache
from pathlib import Path

from sbd.boundaries.model import Model
from sbd.errors import InputError
from sbd.rulelang import wordlists

WordSource = str | os.PathLike[str] | Iterable[str]
Additions = tuple[tuple[str, tuple[tuple[str, int], ...]], ...]


def read_additions(words: Mapping[str, WordSource]) -> Additions:
    return tuple((name, tuple(_entries(name, source).items())) for name, source in words.items())


@lru_cache(maxsize=16)
def extended(model: Model, additions: Additions) -> Model:
    """The model with the additions to those lists that it has."""
    own = {name: dict(entries) for name, entries in additions if name in model.rules.entries}
    return model.with_entries(own) if own else model


def _entries(name: str, source: WordSource) -> dict[str, int]:
    if isinstance(source, str | os.PathLike):
        from sbd.files.decoding import read_text

        entries, problems = wordlists.parse(read_text(Path(source)), str(source))
    else:
        entries, problems = wordlists.parse("\n".join(source), name)
    if problems:
        raise InputError(str(problems[0]))
    return entries
