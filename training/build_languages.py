"""Rebuild what ships for Chinese, Burmese, Tibetan and Esperanto: python training/build_languages.py CORPORA

CORPORA holds train/ with the files named below, in span JSONL. The cards in models/ say where they come from.
The Esperanto model takes the trees of the English one, so run build_models.py first.
"""

import random
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate
from pathlib import Path

import click

from sbd.boundaries.model import Model, load_model
from sbd.corpora.document import Document
from sbd.corpora.readers import read_documents
from sbd.engine.forest import Forest
from sbd.files.shipped import MODELS, RULES
from sbd.learn.lexicons.building import build_lexicon
from sbd.learn.lexicons.sources import read_sources
from sbd.learn.train import Source, train
from sbd.rulelang.reader import read_rules
from sbd.rulelang.ruleset import RuleSet
from sbd.tokens.lexicon import save_lexicon
from sbd.tokens.morphology.esperanto import stop_words

CASES = Path(__file__).parents[1] / "cases" / "train" / "zh.txt"
CASE_WEIGHT = 4.0
COPY_WEIGHT = 0.5
COLUMNS = (20, 24, 28, 32, 36, 40, 50, 60, 72, 80)
STOP_WORD_GRADES = {"dotted": 1, "lower": 3, "initial": 4}
# The Burmese corpus is non-commercial, so nothing is built from it.
LEXICONS = {"zh": ("zh-wiki", "jieba"), "bo": ("bo-classical", None)}


def rules_of(lang: str) -> RuleSet:
    return read_rules(RULES / lang / f"{lang}.rules")


def wrapped(documents: list[Document]) -> Iterator[Document]:
    """Copies with a line break every so many characters: training's own wrapping breaks only at spaces."""
    chance = random.Random(0)
    for document in documents:
        if "\n" not in (text := document.text):
            width = chance.choice(COLUMNS)
            lines = [text[start : start + width] for start in range(0, len(text), width)]
            spans = [(a + a // width, b + (b - 1) // width) for a, b in document.sentences or ()]
            yield Document(document.id, "\n".join(lines), spans)


def unpunctuated(documents: list[Document]) -> Iterator[Document]:
    """Copies with a sentence a line and no full stop, as in chats and lists."""
    for document in documents:
        lines = [document.text[start:end].rstrip("。") for start, end in document.sentences or ()]
        ends = accumulate(len(line) + 1 for line in lines)
        spans = [(end - 1 - len(line), end - 1) for line, end in zip(lines, ends, strict=True)]
        yield Document(document.id, "\n".join(lines), spans)


def chinese(corpora: Path) -> Model:
    wiki = list(read_documents([corpora / "train" / "zh-wiki.jsonl.gz"]))
    sources = [
        Source("zh-wiki", wiki),
        Source("zh-wiki, wrapped", list(wrapped(wiki)), COPY_WEIGHT),
        Source("zh-wiki, unpunctuated", list(unpunctuated(wiki)), COPY_WEIGHT),
        Source("cases/zh.txt", list(read_documents([CASES])), CASE_WEIGHT),
    ]
    return train("zh", rules_of("zh"), sources).model


def esperanto() -> Model:
    """The English trees and counted word lists, told that Esperanto's stop words are common and no names."""
    english, rules = load_model("en"), rules_of("eo")
    entries = dict(rules.entries)
    for rule in rules.of_kind("Words"):
        known = {**english.rules.entries.get(rule.name, {}), **rules.entries[rule.name]}
        entries[rule.name] = {word: grade for word, grade in known.items() if word not in stop_words()}
        if grade := STOP_WORD_GRADES.get(rule.arguments[-1]):
            entries[rule.name] |= dict.fromkeys(sorted(stop_words()), grade)
    return english.with_rules(replace(rules, entries=entries), "eo")


def rules_alone(lang: str) -> Model:
    return Model.build(lang, rules_of(lang), Forest(), threshold=0.5)


@click.command(help=__doc__)
@click.argument("corpora", type=click.Path(exists=True, file_okay=False, path_type=Path))
def main(corpora: Path) -> None:
    for model in chinese(corpora), rules_alone("my"), rules_alone("bo"), esperanto():
        model.save(MODELS / f"{model.lang}.sbd")
        click.echo(f"{model.id}: {len(model.forest.trees)} trees")
    for lang, (corpus, base) in LEXICONS.items():
        lexicon = build_lexicon(read_sources([corpora / "train" / f"{corpus}.jsonl.gz"]), lang)
        save_lexicon(replace(lexicon, base=base), MODELS / f"{lang}.lex")
        click.echo(f"{lang}.lex: {len(lexicon.entries):,} entries")


if __name__ == "__main__":
    main()
