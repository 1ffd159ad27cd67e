"""What the commands share: options, consoles and progress bars. Rich is imported only when used."""

import os
import re
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from sbd import languages
from sbd.files import encodings
from sbd.files.decoding import read_lines
from sbd.files.reading import STDIN, OnRead

if TYPE_CHECKING:
    from rich.console import Console
    from rich.progress import Progress

FILE = click.Path(dir_okay=False, path_type=Path)
"""One file, to read or to write."""
INPUT = click.Path(allow_dash=True, path_type=Path)
"""A file, a folder, or `-` for standard input. The readers report one that is missing."""

_BYTES_WORTH_A_BAR = 1 << 20
_LIST_FILE_NAME = re.compile(r"[^,]+\.(txt|lst|list|csv|tsv)|\.{0,2}/[^,]+", re.IGNORECASE)
_Command = TypeVar("_Command", bound=Callable[..., Any])


def _check_encoding(_context: click.Context, _parameter: click.Parameter, name: str | None) -> str | None:
    if name is not None:
        encodings.check(name)
    return name


def read_words(_context: click.Context, _parameter: click.Parameter, values: Sequence[str]) -> list[str]:
    """The callback of an option that takes words with commas between them, or a file of words."""
    words = []
    for value in values:
        # Unlike Path.is_file, this takes a list that is too long to be a file's name.
        is_file = os.path.isfile(value) or _LIST_FILE_NAME.fullmatch(value)  # noqa: PTH113
        for line in read_lines(value) if is_file else [value]:
            words += [word.strip() for word in re.split(r"[,;\t]", line.partition("#")[0]) if word.strip()]
    return words


def named_files(
    _context: click.Context, parameter: click.Parameter, values: Sequence[str]
) -> dict[str, Path]:
    """The callback of an option that is repeated as NAME=FILE."""
    named = {}
    for value in values:
        name, _, file = value.partition("=")
        if not (name and file):
            raise click.BadParameter(f"{value!r} is not of the form {parameter.metavar}")
        if name in named:
            raise click.BadParameter(f"{name!r} is given twice: join its files into one")
        named[name] = Path(file)
    return named


files = click.argument("files", nargs=-1, type=INPUT, metavar="[FILE]...")
lang = click.option(
    "--lang",
    default=languages.AUTO,
    show_default=True,
    metavar="L",
    help="A code from `sbd languages`, auto to identify it, or de,fr,en to choose among those.",
)
model = click.option("--model", metavar="M", help="A shipped model's name or a model file.")
unmarked = click.option(
    "--unmarked", is_flag=True, help="Also find boundaries that have no mark, as after a headline."
)
abbreviations = click.option(
    "--abbreviations",
    multiple=True,
    metavar="WORDS",
    callback=read_words,
    help="Words after whose dot a sentence goes on: Abt.,Hr. or a file with one a line. May be repeated.",
)
lexicon = click.option("--lexicon", type=FILE, help="A lexicon for a script that is written without spaces.")
words = click.option(
    "--words",
    multiple=True,
    metavar="LIST=FILE",
    callback=named_files,
    help="Add a file's entries to one of the model's word lists, such as keep or clitics. May be repeated.",
)
phrases = click.option("--phrases", type=FILE, help="Fixed expressions, each to be one search token.")
encoding = click.option(
    "--encoding",
    metavar="NAME",
    callback=_check_encoding,
    help="The encoding of the input files.  [default: recognised]",
)
input_format = click.option(
    "--input-format",
    type=click.Choice(["text", "json", "csv"]),
    help="Read each file as one text, as JSON or JSONL records, or as a table.  [default: recognised]",
)
markup = click.option(
    "--markup",
    type=click.Choice(["html", "markdown", "none"]),
    help="The markup of the texts, also of those in records.  [default: recognised for files]",
)
text_field = click.option(
    "--text-field",
    metavar="KEY",
    help="The column or JSON field with the text; _source.body is a nested one.  [default: text]",
)
id_field = click.option(
    "--id-field", metavar="KEY", help="The column or JSON field with the id.  [default: id]"
)
skip_unreadable = click.option(
    "--skip-unreadable", is_flag=True, help="Name the files and records that cannot be read, and go on."
)
max_length = click.option(
    "--max-length", type=click.IntRange(min=1), metavar="N", help="Cut sentences of more than N characters."
)
segmentation = click.option(
    "--segmentation",
    type=click.Choice(["probable", "maxmatch"]),
    default="probable",
    show_default=True,
    help="How the lexicon cuts words: the most probable path, or the longest word first.",
)
jobs = click.option(
    "-j",
    "--jobs",
    type=click.IntRange(min=1),
    default=1,
    metavar="N",
    help="Spread the files and records over N processes.",
)
extracted_text = click.option(
    "--extracted-text",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help="Write the text of each PDF and Word file, which the offsets refer to, into this folder.",
)


def splitting(command: _Command) -> _Command:
    """Adds the options of `Splitter`, other than tokens and markup."""
    for option in (segmentation, lexicon, phrases, words, max_length, abbreviations, unmarked, model, lang):
        command = option(command)
    return command


def reading(command: _Command) -> _Command:
    """Adds the options of `read_texts`, which the command takes as `**reading: Unpack[ReadOptions]`."""
    for option in (skip_unreadable, id_field, text_field, markup, input_format, encoding):
        command = option(command)
    return command


def word_lists(words: Mapping[str, Path], phrases: Path | None) -> dict[str, Path]:
    """The file that `--words` or `--phrases` adds to each list."""
    if phrases and "phrases" in words:
        raise click.UsageError("--phrases FILE is short for --words phrases=FILE: give one of them")
    return {**words, "phrases": phrases} if phrases else dict(words)


@cache
def stdout() -> "Console":
    """For results. Markup is off, so users' text stays text; style with `rich.text.Text`."""
    return _console(stderr=False)


@cache
def stderr() -> "Console":
    """For progress and messages, with markup off as in `stdout`."""
    return _console(stderr=True)


def _console(stderr: bool) -> "Console":
    from rich.console import Console

    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def progress() -> "Progress":
    """Bars on standard error, drawn only on a terminal. Use as `with progress() as bars`."""
    from rich import progress as bars

    return bars.Progress(
        bars.TextColumn("{task.description}", markup=False),
        bars.BarColumn(),
        bars.TaskProgressColumn(),
        bars.TimeElapsedColumn(),
        bars.TimeRemainingColumn(),
        console=stderr(),
        transient=True,
        redirect_stdout=False,
        disable=not stderr().is_terminal,
    )


@contextmanager
def reading_progress(description: str, inputs: Sequence[Path]) -> Iterator[OnRead | None]:
    """An `on_read` that moves a progress bar, or None if the files are small or there is no terminal."""
    sized = all(path != STDIN and path.is_file() for path in inputs)
    total = sum(path.stat().st_size for path in inputs) if sized else 0
    if total < _BYTES_WORTH_A_BAR or not sys.stderr.isatty():
        yield None
        return
    with progress() as bars:
        task = bars.add_task(description, total=total)
        yield lambda size: bars.advance(task, size)
