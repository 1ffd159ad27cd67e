"""What every output format has to provide."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import ClassVar, TextIO

from sbd.files.atomic import Transaction
from sbd.formats.splitting import SplitText

_WORDS_AT_ONCE = 4096
_SPACE = re.compile(r"\s+")


class Writer(ABC):
    """Several processes may each write some of the texts, so `write` keeps nothing between texts."""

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
    def write(self, text: SplitText) -> None:
        """Writes one text, holding only a few of its sentences and one batch of tokens at a time."""

    def end(self) -> None:  # noqa: B027
        """Writes what follows the last text."""

    def finish_folder(self, folder: Path, transaction: Transaction) -> None:  # noqa: B027
        """Adds the files that are made from `files`, once those are written."""


def write_line(output: TextIO, words: Iterator[str]) -> bool:
    """Writes the words with spaces between them, and returns whether there were any."""
    space = ""
    while some := " ".join(islice(words, _WORDS_AT_ONCE)):
        output.write(space + one_line(some))
        space = " "
    if space:
        output.write("\n")
    return bool(space)


def one_line(text: str) -> str:
    """The text with a space for each run of white space that holds a line break."""
    if len(text.splitlines()) < 2:
        return text
    return _SPACE.sub(lambda run: run[0] if run[0].splitlines() == [run[0]] else " ", text)
