"""`sbd explain`: why each candidate of a text is a boundary or not."""

import dataclasses
import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Unpack

import click

from sbd.cli import options
from sbd.cli.teaching import visible
from sbd.files.reading import STDIN, name_of
from sbd.formats.shapes import dumps
from sbd.formats.texts import ReadOptions, Text, read_texts
from sbd.results import Explanation
from sbd.splitter import Splitter

if TYPE_CHECKING:
    import rich.text

_INDENT = " " * 17


@click.command("explain", context_settings={"ignore_unknown_options": True})  # a text may start with a dash
@click.argument("inputs", nargs=-1, metavar="[TEXT | FILE...]")
@options.lang
@options.model
@options.unmarked
@options.abbreviations
@click.option(
    "--top",
    type=click.IntRange(min=0),
    default=4,
    show_default=True,
    metavar="N",
    help="How many rules to show for each candidate.",
)
@click.option("--json", "as_json", is_flag=True, help="Print a JSON object a candidate.")
@options.reading
def command(
    inputs: tuple[str, ...],
    lang: str,
    model: str | None,
    unmarked: bool,
    abbreviations: list[str],
    top: int,
    as_json: bool,
    **reading: Unpack[ReadOptions],
) -> None:
    """Show each candidate's context, score and deciding rules.

    Files and standard input are read as by sbd split. An argument that names no file is the text itself.
    A rule is shown as NAME=value, with how far it moved the log-odds of a boundary and what it means.
    """
    splitter = Splitter(lang, model, None, unmarked=unmarked, abbreviations=abbreviations)
    found = False
    for text in _texts(inputs, reading):
        named = text.id not in ("", name_of(STDIN))
        explanations = splitter.explain(text.parse() or text.read())
        found |= bool(explanations)
        if named and explanations and not as_json:
            click.echo(f"{visible(str(text.id))}:")
        for explanation in explanations:
            shortened = dataclasses.replace(explanation, rules=explanation.rules[:top])
            if as_json:
                click.echo(dumps(({"id": text.id} if named else {}) | dataclasses.asdict(shortened)))
            else:
                options.stdout().print(_described(shortened), soft_wrap=True)
    if not found:
        click.echo("No candidates: the text has no mark with text on both sides.", err=True)


def _texts(inputs: Sequence[str], reading: ReadOptions) -> Iterable[Text]:
    for each in inputs:
        if each.startswith("--") and len(each.split()) == 1:
            raise click.NoSuchOption(each)
    # Unlike Path.exists, this takes a text that is too long to be a file's name.
    if len(inputs) != 1 or inputs[0] == "-" or (inputs[0].strip("./") and os.path.exists(inputs[0])):  # noqa: PTH110
        return read_texts(map(Path, inputs), **reading)
    markup = reading.get("markup")
    return [Text("", inputs, None if markup == "none" else markup)]


def _described(explanation: Explanation) -> "rich.text.Text":
    import rich.text

    decision, colour = ("boundary", "green") if explanation.boundary else ("goes on", "red")
    text = rich.text.Text.assemble(
        (f"{decision:8}  {explanation.score:.3f}  ", colour),
        visible(explanation.left),
        (f"⟦{visible(explanation.mark)}⟧", f"bold {colour}"),
        visible(explanation.right),
    )
    for each in explanation.rules:
        reason = f"{each.weight:+5.1f} {f'{each.rule}={each.value}':21}"
        if explanation.override:
            reason = f"decided by the override {each.rule}{each.description and ':'}"
        text.append(f"\n{_INDENT}{reason} {visible(each.description)}".rstrip(), "dim")
    return text
