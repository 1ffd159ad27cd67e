"""What the commands share: options, consoles and progress bars. Rich is imported only when used."""

import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

import click

from sbd import languages
from sbd.files import encodings
from sbd.files.reading import STDIN, OnRead

if TYPE_CHECKING:
    from rich.console import Console
    from rich.progress import Progress

FILE = click.Path(dir_okay=False, path_type=Path)
"""One file, to read or to write."""
INPUT = click.Path(allow_dash=True, path_type=Path)
"""A file, a folder, or `-` for standard input. The readers report one that is missing."""

_BYTES_WORTH_A_BAR = 1 << 20


def _check_encoding(_context: click.Context, _parameter: click.Parameter, name: str | None) -> str | None:
    if name is not None:
        encodings.check(name)
    return name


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
    help=f"The language: {', '.join(languages.codes())}, or auto to choose by script.",
)
model = click.option("--model", metavar="M", help="A shipped model's name or a model file.")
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
text_field = click.option(
    "--text-field", metavar="KEY", help="Read JSONL, with the text in this field.  [default for .jsonl: text]"
)
id_field = click.option(
    "--id-field", metavar="KEY", help="Read JSONL, with the id in this field.  [default for .jsonl: id]"
)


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
    """The `on_read` that moves a bar through these files, or None for a short or unwatched run."""
    sized = all(path != STDIN and path.is_file() for path in inputs)
    total = sum(path.stat().st_size for path in inputs) if sized else 0
    if total < _BYTES_WORTH_A_BAR or not sys.stderr.isatty():
        yield None
        return
    with progress() as bars:
        task = bars.add_task(description, total=total)
        yield lambda size: bars.advance(task, size)
