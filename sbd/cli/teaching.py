"""What `train`, `annotate`, `diff`, `explain` and `rules` share."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import click

from sbd import languages
from sbd.boundaries.model import Model, load_model
from sbd.cli import options
from sbd.corpora.document import Document
from sbd.errors import InputError, OptionError
from sbd.files.reading import name_of
from sbd.formats.texts import ReadOptions, read_texts

if TYPE_CHECKING:
    from rich.table import Table

    from sbd.learn.train import Progress
    from sbd.rulelang.ruleset import RuleSet

_JOINERS = "\u200c\u200d"

language_option = click.option(
    "--lang", metavar="L", help="A code from `sbd languages`, or the code of a new language."
)
dev_option = click.option(
    "--dev",
    type=options.INPUT,
    multiple=True,
    metavar="FILE",
    help="Annotations to measure on. May be repeated.",
)


def read_annotations(paths: Sequence[Path], encoding: str | None) -> list[Document]:
    """The documents that say where sentences end. A file with none is a mistake."""
    from sbd.corpora.readers import read_documents

    documents = []
    for path in paths:
        if not (own := [each for each in read_documents([path], encoding) if each.sentences or each.labels]):
            raise InputError(f"{name_of(path)}: holds no sentences and no labelled candidates")
        documents += own
    return documents


def read_raw(paths: Sequence[Path], reading: ReadOptions) -> list[str]:
    """What a reader sees of each text, without code. Line ends are made alike, however a file was saved."""
    texts = []
    for text in read_texts(paths, **reading):
        if page := text.parse():
            content = "\n\n".join(page.text[b.start : b.end] for b in page.blocks if b.kind != "code")
        else:
            content = text.read()
        texts.append(re.sub(r"\r\n?", "\n", content))
    return texts


def base_model(lang: str | None, model: str | None) -> Model:
    """The named model, or else the language's own."""
    lang = lang and languages.canonical(lang)
    if model is None:
        if lang not in languages.codes():
            raise OptionError(
                f"no model ships for the language {lang!r:.40}: choose from `sbd languages`, "
                "give --model, or make one with sbd train"
            )
        return load_model(lang)
    loaded = load_model(model)
    if lang not in (None, languages.AUTO, loaded.lang):
        raise OptionError(f"the model is for the language {loaded.lang}, not {lang!r:.40}")
    return loaded


def added_rules(file: Path, base: Model, encoding: str | None) -> "RuleSet":
    """The model's rules with those of a user's file."""
    from sbd.learn.inheritance import read_rules_over

    rules, warnings = read_rules_over(file, base.rules, encoding)
    for warning in warnings:
        if warning.place.file == str(file):
            click.echo(warning, err=True)
    return rules


def table(*headers: str, left: int = 1) -> "Table":
    """The first `left` columns hold text, and the others numbers."""
    from rich.table import Table

    made = Table(box=None, pad_edge=False)
    for number, header in enumerate(headers):
        made.add_column(header, justify="left" if number < left else "right", overflow="fold")
    return made


def importance(model: Model, top: int | None) -> "Table":
    """The rules by their share of the loss that the trees saved."""
    gains = model.forest.gains
    total = sum(gains.values()) or 1
    ranking = table("rule", "class", "importance", left=2)
    ranking.add_column("description")
    for name in list(gains)[:top]:
        rule = model.rules.statements[name]
        kind = f"{rule.kind}({', '.join(rule.arguments)})"
        ranking.add_row(name, kind, f"{gains[name] / total:.2%}", visible(rule.description))
    return ranking


def visible(text: str) -> str:
    """The text on one line, with nothing that a terminal would obey."""
    line = text.replace("\r\n", "\n").replace("\r", "\n").replace("\n", "↵")
    return "".join(c if c.isprintable() or c in _JOINERS else " " if c.isspace() else "·" for c in line)


def show_table(rows: "Table") -> None:
    """Rows are wrapped for a terminal, but never for a file or a pipe."""
    console = options.stdout()
    if console.is_terminal:
        console.print(rows)
    else:
        for line in console.render_lines(rows, console.options.update(width=1000), pad=False):
            click.echo("".join(segment.text for segment in line).rstrip())


@contextmanager
def steps() -> Iterator["Progress"]:
    """A bar on a terminal, and a line a step elsewhere."""
    with options.progress() as bars:
        task = bars.add_task("")

        def progress(step: str, done: int, total: int) -> None:
            if bars.disable and step != bars.tasks[0].description:
                click.echo(f"{step}…", err=True)
            bars.update(task, description=step, completed=done, total=total)

        yield progress
