"""Rebuild the Russian, English and Esperanto models: python training/prose.py CORPORA [MODEL...]

CORPORA holds the files named below, in span JSONL. The cards in models/ say where they come from.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import click
from pooling import THRESHOLD, thinned

from sbd.boundaries.model import Model
from sbd.boundaries.shipped import save_shipped
from sbd.boundaries.training_rows import TrainingRows
from sbd.corpora.document import Document
from sbd.corpora.readers import read_documents
from sbd.engine.forest import Forest
from sbd.files.shipped import RULES
from sbd.formats.texts import read_texts
from sbd.learn import trees
from sbd.learn.examples import Examples
from sbd.learn.train import Source, candidate_recall, prepare, quietly
from sbd.rulelang.reader import read_rules
from sbd.rulelang.ruleset import RuleSet
from sbd.tokens.morphology.esperanto import stop_words

CASES = Path(__file__).parents[1] / "cases" / "train"
CASE_AUGMENTATIONS = 8
HEADING_NUMBER = re.compile(r"(?:Статья|Глава|ГЛАВА|Раздел|Часть|§) ?[\dIVX][\dIVX .-]*\.")
STOP_WORD_GRADES = {"dotted": 1, "lower": 3, "initial": 4}


@dataclass(frozen=True)
class Recipe:
    lang: str
    rules: str
    corpora: dict[str, float]
    """The weight of each."""
    cases: dict[str, float]
    raw: tuple[str, ...] = ()
    """Unlabelled corpora, which add only to the word counts."""
    least_leaf_weight: float = 0.1
    """LightGBM's min_sum_hessian_in_leaf. Noisy labels need more."""


RECIPES = {
    "ru": Recipe(
        "ru",
        "ru/ru.rules",
        {
            "train/ru-news": 2.0,
            "train/ru-wiki": 2.0,
            "train/ru-social": 1.0,
            "train/ru-opencorpora": 1.0,
            "train/ru-opencorpora-respaced": 0.5,
            "train/en-web": 0.2,
        },
        {"ru": 1.2, "en": 0.6},
        ("raw/ru-wikinews",),
        least_leaf_weight=2.0,
    ),
    "en": Recipe(
        "en",
        "en/en.rules",
        {"train/en-web": 2.0, "domains/train/en-articles": 0.15, "domains/train/en-legal": 0.08},
        {"en": 1.2},
        least_leaf_weight=2.0,
    ),
    "en-legal": Recipe(
        "en",
        "en/legal.rules",
        {"domains/train/en-legal": 1.0, "train/en-web": 0.1},
        {"en": 0.3},
    ),
}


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


def sources(corpora: Path, recipe: Recipe) -> list[Source]:
    public = []
    for name, weight in recipe.corpora.items():
        documents = list(read_documents([corpora / f"{name}.jsonl.gz"]))
        if name.startswith("train/ru-"):
            documents = [without_heading_numbers(document) for document in documents]
        public.append(Source(Path(name).name, documents, weight))
    own = [
        Source(f"cases/{name}.txt", list(read_documents([CASES / f"{name}.txt"])), weight, CASE_AUGMENTATIONS)
        for name, weight in recipe.cases.items()
    ]
    return public + own


def raw_texts(corpora: Path, recipe: Recipe) -> list[str]:
    paths = [corpora / f"{name}.jsonl.gz" for name in recipe.raw]
    return [text.read() for text in read_texts(paths, text_field="text")] if paths else []


def prepared(
    corpora: Path, recipe: Recipe, data: Sequence[Source], rules: RuleSet
) -> tuple[RuleSet, list[Examples]]:
    parts = [(document, source) for source in data for document in source.documents]
    return prepare(rules, parts, raw_texts(corpora, recipe), 0, quietly)


def fitted(rows: TrainingRows, recipe: Recipe) -> Forest:
    return trees.fit(rows, seed=0, overrides={"min_sum_hessian_in_leaf": recipe.least_leaf_weight})


def trained(corpora: Path, recipe: Recipe) -> Model:
    """Fitted once, since cross-validation keeps every tree and a threshold of about one half."""
    data = sources(corpora, recipe)
    rules, folds = prepared(corpora, recipe, data, read_rules(RULES / recipe.rules))
    rows = Examples.joined(folds).training_rows(rules.features)
    record = {"sources": [source.record() for source in data], "seed": 0}
    model = Model.build(recipe.lang, rules, fitted(rows, recipe), THRESHOLD, thinned(rows), record)
    boundaries, reachable = candidate_recall(model, [each for source in data for each in source.documents])
    click.echo(f"{recipe.rules}: {reachable} of {boundaries} boundaries are candidates")
    return model


def informal(russian: Model) -> Model:
    return russian.with_rules(read_rules(RULES / "ru" / "informal.rules", russian.rules))


def esperanto(english: Model) -> Model:
    """The English trees and counted word lists, told that Esperanto's stop words are common and no names."""
    rules = read_rules(RULES / "eo" / "eo.rules")
    entries = dict(rules.entries)
    for rule in rules.of_kind("Words"):
        known = {**english.rules.entries.get(rule.name, {}), **rules.entries[rule.name]}
        entries[rule.name] = {word: grade for word, grade in known.items() if word not in stop_words()}
        if grade := STOP_WORD_GRADES.get(rule.arguments[-1]):
            entries[rule.name] |= dict.fromkeys(sorted(stop_words()), grade)
    return english.with_rules(replace(rules, entries=entries), "eo")


def ship(model: Model, name: str) -> None:
    """`ru-informal` is made from `ru`, and `eo` from `en`."""
    save_shipped(model, name)
    if name == "ru":
        save_shipped(informal(model), "ru-informal", share="ru")
    if name == "en":
        save_shipped(esperanto(model), "eo", share="en")


def build(corpora: Path, names: Sequence[str] = tuple(RECIPES)) -> None:
    for name in names:
        ship(trained(corpora, RECIPES[name]), name)


@click.command(help=__doc__)
@click.argument("corpora", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("models", nargs=-1, type=click.Choice(list(RECIPES)))
def main(corpora: Path, models: tuple[str, ...]) -> None:
    build(corpora, models or tuple(RECIPES))


if __name__ == "__main__":
    main()
