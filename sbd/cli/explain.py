"""`sbd explain`: why each candidate of a text is a boundary or not."""

import dataclasses
from typing import TYPE_CHECKING

import click

from sbd.cli import options
from sbd.files.decoding import read_text
from sbd.files.reading import STDIN
from sbd.formats.shapes import dumps
from sbd.results import Explanation
from sbd.splitter import Splitter

if TYPE_CHECKING:
    from rich.text import Text

_JOINERS = "\u200c\u200d"
_INDENT = " " * 17


@click.command("explain", context_settings={"ignore_unknown_options": True})  # a text may start with a dash
@click.argument("text", default="-")
@options.lang
@options.model
@click.option(
    "--top",
    type=click.IntRange(min=0),
    default=4,
    show_default=True,
    metavar="N",
    help="How many rules to show for each candidate.",
)
@click.option("--json", "as_json", is_flag=True, help="Print a JSON object a candidate.")
@options.encoding
def command(text: str, lang: str, model: str | None, top: int, as_json: bool, encoding: str | None) -> None:
    """Show each candidate's context, score and deciding rules.

    With no TEXT, standard input is read. A rule is shown as NAME=value, with how far it moved the log-odds
    of a boundary.
    """
    if text.startswith("--") and len(text.split()) == 1:
        raise click.NoSuchOption(text)
    splitter = Splitter(lang, model, tokens=None)
    explanations = splitter.explain(read_text(STDIN, encoding) if text == "-" else text)
    if not explanations:
        click.echo("No candidates: the text has no mark with text on both sides.", err=True)
    for explanation in explanations:
        shortened = dataclasses.replace(explanation, rules=explanation.rules[:top])
        if as_json:
            click.echo(dumps(dataclasses.asdict(shortened)))
        else:
            options.stdout().print(_described(shortened), soft_wrap=True)


def _described(explanation: Explanation) -> "Text":
    from rich.text import Text

    decision, colour = ("boundary", "green") if explanation.boundary else ("goes on", "red")
    text = Text.assemble(
        (f"{decision:8}  {explanation.score:.3f}  ", colour),
        visible(explanation.left),
        (f"⟦{visible(explanation.mark)}⟧", f"bold {colour}"),
        visible(explanation.right),
    )
    reasons = [f"{each.rule}={each.value} {each.weight:+.1f}" for each in explanation.rules]
    if explanation.override:
        reasons = [f"decided by the override {explanation.override}"]
    return text.append(f"\n{_INDENT}{'  '.join(reasons)}", "dim") if reasons else text


def visible(text: str) -> str:
    """The text on one line, with nothing that a terminal would obey."""
    line = text.replace("\r\n", "\n").replace("\r", "\n").replace("\n", "↵")
    return "".join(c if c.isprintable() or c in _JOINERS else " " if c.isspace() else "·" for c in line)
