"""What teaching learns and forgets: python measurements/adaptation.py CORPORA

Each file in examples/lessons is taught to its language's model, which is then tried on the file's unseen
sentences and on CORPORA/eval. The lessons are our own, model-labelled. Then a corpus of court decisions is
taught to the English model.
"""

from collections.abc import Iterator, Sequence
from pathlib import Path

import click

from sbd.boundaries.model import Model, load_model
from sbd.corpora.document import Document
from sbd.corpora.readers import read_documents
from sbd.corpora.scorer import tally
from sbd.corpora.views import view
from sbd.learn.adapt import Adapter

LESSONS = Path(__file__).parents[1] / "examples" / "lessons"
VIEWS = ("written", "flat", "wrapped")


def row(*cells: str) -> str:
    return f"| {' | '.join(cells)} |"


def views_of(paths: Sequence[Path]) -> list[list[Document]]:
    documents = list(read_documents(paths))
    return [[view(document, name) for document in documents] for name in VIEWS]


def taught(adapter: Adapter, documents: Sequence[Document]) -> Model:
    return adapter.model(adapter.teach(documents, adapter.extract(documents)), [])


def change(base: Model, model: Model, documents: Sequence[Document]) -> str:
    return f"{tally(base, documents).errors} → {tally(model, documents).errors}"


def lessons(corpora: Path) -> Iterator[str]:
    yield row("lesson", "sentences", "its errors", "unseen errors", *VIEWS)
    for lang in ("en", "ru"):
        base, views = load_model(lang), views_of(sorted(corpora.glob(f"eval/{lang}-*")))
        adapter, before = Adapter(base), [tally(base, documents).errors for documents in views]
        for path in sorted(LESSONS.glob(f"{lang}-*.unseen.txt")):
            name = path.name.removesuffix(".unseen.txt")
            own, unseen = (list(read_documents([each])) for each in (LESSONS / f"{name}.txt", path))
            model, size = taught(adapter, own), sum(len(document.sentences or ()) for document in own)
            rises = (f"{tally(model, each).errors - old:+}" for each, old in zip(views, before, strict=True))
            yield row(name, str(size), change(base, model, own), change(base, model, unseen), *rises)


def law(corpora: Path) -> Iterator[str]:
    base = load_model("en")
    model = taught(Adapter(base), list(read_documents([corpora / "domains/train/en-legal.jsonl.gz"])))
    yield row("errors on", *VIEWS)
    for name in ("domains/eval/en-legal", "eval/en-web", "domains/eval/en-articles"):
        yield row(name, *(change(base, model, each) for each in views_of([corpora / f"{name}.jsonl.gz"])))


@click.command(help=__doc__)
@click.argument("corpora", type=click.Path(exists=True, file_okay=False, path_type=Path))
def main(corpora: Path) -> None:
    for table in (lessons, law):
        click.echo("\n".join(table(corpora)) + "\n")


if __name__ == "__main__":
    main()
