"""What `train`, `annotate` and `rules` share."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from sbd import languages
from sbd.boundaries.model import Model, load_model
from sbd.cli import options
from sbd.corpora.document import Document
from sbd.errors import InputError, OptionError
from sbd.files.reading import name_of

if TYPE_CHECKING:
    from rich.table import Table

language_option = click.option(
    "--lang", metavar="L", help=f"The language: {', '.join(languages.codes())}, or the code of a new one."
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


def base_model(lang: str | None, model: str | None) -> Model:
    """The named model, or else the language's own."""
    if model is None:
        if lang not in languages.codes():
            raise OptionError(
                f"no model ships for the language {lang!r:.40}: choose from {', '.join(languages.codes())}, "
                "give --model, or make one with sbd train --from-scratch"
            )
        return load_model(lang)
    loaded = load_model(model)
    if lang not in (None, languages.AUTO, loaded.lang):
        raise OptionError(f"the model is for the language {loaded.lang}, not {lang!r:.40}")
    return loaded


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
    for name in list(gains)[:top]:
        rule = model.rules.statements[name]
        ranking.add_row(name, f"{rule.kind}({', '.join(rule.arguments)})", f"{gains[name] / total:.2%}")
    return ranking
