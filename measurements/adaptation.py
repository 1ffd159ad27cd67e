"""Refresh the table in docs/training.md of what adaptation learns and forgets.

Each file in lessons/ is taught to its language's model, as is a whole corpus from CORPORA/train. The model
is then tried on the lesson's unseen sentences and on CORPORA/eval. The lessons are our own, model-labelled.
"""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import click

from sbd.boundaries.model import Model, load_model
from sbd.corpora.document import Document
from sbd.corpora.readers import read_documents
from sbd.corpora.scorer import tally
from sbd.corpora.views import VIEWS, view
from sbd.learn.adapt import Adapter

LESSONS = Path(__file__).parents[1] / "examples" / "lessons"
PAGE = Path(__file__).parent.parent / "docs" / "training.md"
WHOLE_CORPUS = {"ru": "ru-news", "en": "en-web"}


def lessons(corpora: Path, lang: str) -> Iterator[tuple[str, list[Document], list[Document]]]:
    for unseen in sorted(LESSONS.glob(f"{lang}-*.unseen.txt")):
        name = unseen.name.removesuffix(".unseen.txt")
        yield name, list(read_documents([LESSONS / f"{name}.txt"])), list(read_documents([unseen]))
    corpus = WHOLE_CORPUS[lang]
    yield f"all of {corpus}", list(read_documents([corpora / "train" / f"{corpus}.jsonl.gz"])), []


def change(base: Model, model: Model, documents: Sequence[Document]) -> str:
    return f"{tally(base, documents).errors} → {tally(model, documents).errors}" if documents else ""


def table(corpora: Path) -> Iterator[str]:
    yield f"| lesson | sentences | its errors | unseen errors | {' | '.join(VIEWS)} |\n{'|---' * 7}|\n"
    for lang in WHOLE_CORPUS:
        base = load_model(lang)
        adapter = Adapter(base)
        evaluation = list(read_documents(sorted(corpora.glob(f"eval/{lang}-*"))))
        views = [[view(document, name) for document in evaluation] for name in VIEWS]
        before = [tally(base, documents).errors for documents in views]
        for name, taught, unseen in lessons(corpora, lang):
            model = adapter.model(adapter.teach(taught, adapter.extract(taught)), [])
            size = sum(len(document.sentences or ()) for document in taught)
            rises = (f"{tally(model, each).errors - old:+}" for each, old in zip(views, before, strict=True))
            cells = [name, f"{size:,}", change(base, model, taught), change(base, model, unseen), *rises]
            yield f"| {' | '.join(cells)} |\n"


@click.command(help=__doc__)
@click.argument("corpora", type=click.Path(exists=True, file_okay=False, path_type=Path))
def main(corpora: Path) -> None:
    rows = "".join(table(corpora))
    click.echo(rows, nl=False)
    page = re.sub(r"(?m)^\| lesson .*\n(\|.*\n)*", rows, PAGE.read_text(encoding="utf-8"))
    PAGE.write_text(page, encoding="utf-8")


if __name__ == "__main__":
    main()
