"""What every output format has to provide."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import ClassVar, TextIO

from sbd.results import Sentence

_SPACE = re.compile(r"\s+")


class Writer(ABC):
    """Several processes may each write a share of the texts, so `write` keeps nothing between texts."""

    default_tokens: ClassVar[str] = "treebank"
    needs_tokens: ClassVar[bool] = False
    files: ClassVar[tuple[str, ...]] = ()
    """The files of a format that fills a folder. Any other format has a single output."""

    def __init__(self, outputs: Sequence[TextIO], several_texts: bool) -> None:
        self.outputs = outputs
        self.output = outputs[0]
        self.several_texts = several_texts

    def begin(self) -> None:  # noqa: B027
        """Writes what precedes the first text."""

    @abstractmethod
    def write(self, text_id: str | int, sentences: Iterable[Sentence]) -> None:
        """Writes one text, holding no more than a few of its sentences at a time."""

    def end(self) -> None:  # noqa: B027
        """Writes what follows the last text."""

    def finish_folder(self, folder: Path) -> None:  # noqa: B027
        """Runs once `files` are in place."""


def one_line(text: str) -> str:
    """The text with a space for each run of white space that holds a line break."""
    if len(text.splitlines()) < 2:
        return text
    return _SPACE.sub(lambda run: run[0] if run[0].splitlines() == [run[0]] else " ", text)


def single_spaced(text: str) -> str:
    return " ".join(text.split())
