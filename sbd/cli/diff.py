"""`sbd diff`: the boundaries on which two models differ."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple, Unpack

import click

from sbd.cli import options
from sbd.cli.teaching import visible
from sbd.formats.shapes import dumps
from sbd.formats.texts import ReadOptions, Text, read_texts
from sbd.splitter import Splitter


class _Change(NamedTuple):
    id: str | int
    line: int
    offset: int
    """Of the sentence's end in the source."""
    change: str
    left: str
    right: str


@click.command("diff")
@click.argument("old")
@click.argument("new")
@options.files
@options.unmarked
@click.option(
    "--context",
    type=click.IntRange(1, 1000),
    default=40,
    show_default=True,
    metavar="N",
    help="How many characters to show on each side.",
)
@click.option("--json", "as_json", is_flag=True, help="Print a JSON object a boundary.")
@click.option("--exit-code", is_flag=True, help="Exit with 1 if the models differ on the files.")
@options.reading
def command(
    old: str,
    new: str,
    files: tuple[Path, ...],
    unmarked: bool,
    context: int,
    as_json: bool,
    exit_code: bool,
    **reading: Unpack[ReadOptions],
) -> None:
    """Show each boundary on which two models differ.

    OLD and NEW are shipped models' names or model files. Files are read as by sbd split.
    A boundary that only NEW finds is marked +, and one that only OLD finds -.
    """
    splitters = [Splitter(model=model, tokens=None, unmarked=unmarked) for model in (old, new)]
    added = removed = shared = 0
    for text in read_texts(files, **reading):
        document = text.parse() or text.read()
        source = document if isinstance(document, str) else document.source
        before, after = ({end for _, end in each.spans(document)[:-1]} for each in splitters)
        added, removed, shared = (
            added + len(after - before),
            removed + len(before - after),
            shared + len(before & after),
        )
        for change in _changes(text, source, before, after, context):
            click.echo(dumps(change._asdict()) if as_json else _described(change))
    click.echo(f"Boundaries: {added:,} added, {removed:,} removed, {shared:,} the same.", err=True)
    if exit_code and (added or removed):
        raise SystemExit(1)


def _changes(text: Text, source: str, before: set[int], after: set[int], context: int) -> Iterator[_Change]:
    line, counted = 1, 0
    for end in sorted(before ^ after):
        passed = source[counted:end]
        line, counted = line + passed.count("\n") + passed.count("\r") - passed.count("\r\n"), end
        left, right = source[max(0, end - context) : end], source[end : end + context]
        yield _Change(text.id, line, end, "added" if end in after else "removed", left, right)


def _described(change: _Change) -> str:
    sign, colour = ("+", "green") if change.change == "added" else ("-", "red")
    mark = click.style("¦", fg=colour, bold=True)
    place = f"{visible(str(change.id))}:{change.line}:"
    return f"{click.style(sign, fg=colour)} {place} {visible(change.left)}{mark}{visible(change.right)}"
