"""Rebuild the Russian and English models: python training/build_models.py CORPORA [ru] [en]

CORPORA holds train/ and raw/ with the files named below, in span JSONL. The cards in models/ say where they
come from.
"""

import re
from pathlib import Path

import click

from sbd.boundaries.model import Model
from sbd.corpora.document import Document
from sbd.corpora.readers import read_documents
from sbd.files.shipped import MODELS, RULES
from sbd.formats.texts import read_texts
from sbd.learn.train import Source, train
from sbd.rulelang.reader import read_rules

CASES = Path(__file__).parents[1] / "cases" / "train"
# The English corpus is small, so heavier cases would cost it accuracy in cross-validation.
CASE_WEIGHTS = {"ru": 2.0, "en": 1.2}
CASE_REMIXES = 8
CORPUS_WEIGHTS = {
    "ru": {
        "ru-news": 2.0,
        "ru-wiki": 2.0,
        "ru-social": 1.0,
        "ru-opencorpora": 1.0,
        "ru-opencorpora-respaced": 0.5,
        "en-web": 0.2,
    },
    "en": {"en-web": 1.0},
}
CASE_LANGUAGES = {"ru": ("ru", "en"), "en": ("en",)}
COUNTED_ONLY = {"ru": ["ru-wikinews"], "en": []}
HEADING_NUMBER = re.compile(r"(?:Статья|Глава|ГЛАВА|Раздел|Часть|§) ?[\dIVX][\dIVX .-]*\.")


def without_heading_numbers(document: Document) -> Document:
    """OpenCorpora makes "Статья 5." a sentence, but to an indexer the number is part of its heading."""
    spans = document.sentences or []
    following = [start for start, _ in spans[1:]] + [len(document.text)]
    text, sentences = "", []
    for (start, end), next_start in zip(spans, following, strict=True):
        if not HEADING_NUMBER.fullmatch(document.text, start, end):
            sentences.append((len(text), len(text) + end - start))
            text += document.text[start:next_start]
    return Document(document.id, text, sentences)


def sources(corpora: Path, lang: str) -> list[Source]:
    public = [
        Source(
            name,
            [*map(without_heading_numbers, read_documents([corpora / "train" / f"{name}.jsonl.gz"]))],
            weight,
        )
        for name, weight in CORPUS_WEIGHTS[lang].items()
    ]
    own = [
        Source(f"cases/{path.name}", list(read_documents([path])), CASE_WEIGHTS[lang], CASE_REMIXES)
        for code in CASE_LANGUAGES[lang]
        for path in sorted(CASES.glob(f"{code}*.txt"))
    ]
    return public + own


def raw_texts(corpora: Path, lang: str) -> list[str]:
    paths = [corpora / "raw" / f"{name}.jsonl.gz" for name in COUNTED_ONLY[lang]]
    return [text.read() for text in read_texts(paths, text_field="text")] if paths else []


def build(corpora: Path, lang: str) -> Model:
    rules = read_rules(RULES / lang / f"{lang}.rules")
    outcome = train(lang, rules, sources(corpora, lang), raw=raw_texts(corpora, lang))
    model, tally = outcome.model, outcome.tallies["held back"]
    click.echo(
        f"{model.id}: {len(model.forest.trees)} trees, threshold {model.threshold}, "
        f"held-back F1 {tally.f1:.4f}, candidate recall {outcome.reachable} of {outcome.boundaries}"
    )
    return model


@click.command(help=__doc__)
@click.argument("corpora", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("languages", nargs=-1, type=click.Choice(list(CORPUS_WEIGHTS)))
def main(corpora: Path, languages: tuple[str, ...]) -> None:
    for lang in languages or CORPUS_WEIGHTS:
        model = build(corpora, lang)
        model.save(MODELS / f"{lang}.sbd")
        informal = RULES / lang / "informal.rules"
        if informal.exists():
            model.with_rules(read_rules(informal, model.rules)).save(MODELS / f"{lang}-informal.sbd")


if __name__ == "__main__":
    main()
