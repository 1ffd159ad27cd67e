"""Rebuild the models of boundaries that have no mark: python training/unmarked.py CORPORA [ru] [en] [und]

Russian and English have their own rules and trees. The other languages with capitals share the trees of `und`
and add their word lists. CORPORA is laid out as docs/corpora.md says.
"""

from pathlib import Path
from typing import Any

import click
import numpy as np

import sbd
from sbd.boundaries.archive import POOLED, SUFFIX
from sbd.boundaries.model import Model
from sbd.boundaries.shipped import save_shipped
from sbd.boundaries.unmarked import FOLDER
from sbd.corpora.readers import read_documents
from sbd.corpora.views import sentences_of
from sbd.files.shipped import MODELS, RULES
from sbd.formats.texts import read_texts
from sbd.learn.unmarked_training import THRESHOLDS, Corpus, HeldBack, Trained, train_gaps
from sbd.rulelang.reader import read_rules

# For each file: its weight, whether the threshold is chosen on it, and perhaps the weight of dropped stops.
OWN_TREES = {
    "ru": {
        "train/ru-news": (2.0, True),
        "train/ru-wiki": (2.0, True),
        "train/ru-social": (1.0, False),  # much of it is verse, with a capital on every line
        "train/ru-opencorpora": (0.5, True),
        "train/ru-opencorpora-respaced": (0.5, True),
        "raw/ru-wikinews": (1.0, False),  # labelled by a model
    },
    "en": {
        "train/en-web": (1.0, True, 0.07),  # it has many real ones, so dropped stops weigh less
        "domains/train/en-articles": (0.15, False, 0.07),
        "domains/train/en-legal": (0.15, False, 0.07),
    },
}
SHARED_TREES = "be cs da de el es fi fr hr hy id it kk lt lv nb nl pl pt ro sk sl sr sv tr uk vi"
FALSE_CUT_COST = 2
MOST_FALSE_CUTS = 0.01
"""The option should do little harm to text that has all its stops. So a false cut costs as much as two missed
boundaries, and at most one sentence in a hundred may have one."""
LEAST_UNMARKED = 0.04
"""Most treebanks have no headings. They are scored as if at least this share of sentences had no stop."""
LEAST_GAIN = 0.1
"""A language ships if its errors fall by this share of its unmarked boundaries."""


def corpus(corpora: Path, name: str, *settings: Any) -> Corpus:
    path = corpora / f"{name}.jsonl.gz"
    if name.startswith("raw/"):  # the ordinary model cuts it, at its headlines too
        texts = (text.read() for text in read_texts([path], text_field="text"))
        passages = [[text[start:end] for start, end in sbd.spans(text, path.name[:2])] for text in texts]
    else:
        passages = [sentences_of(document) for document in read_documents([path])]
    return Corpus(name, passages, *settings)


def treebanks(corpora: Path, lang: str) -> list[Corpus]:
    paths = sorted(corpora.glob(f"languages/train/{lang}-*.jsonl.gz"))
    return [corpus(corpora, f"languages/train/{path.name.partition('.')[0]}") for path in paths]


def choose_threshold(lang: str, held: HeldBack) -> float | None:
    """None if the model would not lower the errors enough."""
    added = max(0.0, LEAST_UNMARKED * held.sentences - held.unmarked)
    found = held.found + added * held.dropped_found / held.dropped
    allowed = held.false_cuts <= MOST_FALSE_CUTS * held.sentences
    best = int(np.argmax(np.where(allowed, found - FALSE_CUT_COST * held.false_cuts, -np.inf)))
    gain = (found[best] - held.false_cuts[best]) / (held.unmarked + added)
    click.echo(
        f"{lang}: threshold {THRESHOLDS[best]}, {held.sentences} sentences, found {held.found[best]} of "
        f"{held.unmarked} unmarked and {held.dropped_found[best] / held.dropped:.0%} of dropped stops, "
        f"{held.false_cuts[best]} false cuts, gain {gain:.0%}"
    )
    return float(THRESHOLDS[best]) if allowed[best] and gain >= LEAST_GAIN else None


def save(lang: str, trained: Trained, sources: list[Corpus], share: bool | str = False) -> None:
    name = f"{FOLDER}/{lang}"
    if threshold := choose_threshold(lang, trained.held_back[lang]):
        record = {"sources": [{"name": source.name, "weight": source.weight} for source in sources]}
        model = Model.build(lang, trained.rules[lang], trained.forest, threshold, trained.rows, record)
        save_shipped(model, name, share=share)
    else:
        (MODELS / f"{name}{SUFFIX}").unlink(missing_ok=True)


def build_own(corpora: Path, lang: str) -> None:
    sources = [corpus(corpora, name, *settings) for name, settings in OWN_TREES[lang].items()]
    save(lang, train_gaps(read_rules(RULES / lang / "unmarked.rules"), {lang: sources}), sources)


def build_pooled(corpora: Path) -> None:
    rules = read_rules(RULES / "common" / "unmarked.rules")
    languages = {lang: treebanks(corpora, lang) for lang in SHARED_TREES.split()}
    # These add the headings that treebanks lack.
    headings = {"en": [corpus(corpora, "train/en-web", 0.3)], "ru": [corpus(corpora, "train/ru-news")]}
    trained = train_gaps(rules, languages | headings)
    donor = f"{FOLDER}/{POOLED}"
    save_shipped(Model.build(POOLED, rules, trained.forest, 0.7, trained.rows), donor)
    for lang, sources in languages.items():
        save(lang, trained, sources, donor)


def build(corpora: Path, parts: tuple[str, ...] = (*OWN_TREES, POOLED)) -> None:
    for part in parts:
        if part == POOLED:
            build_pooled(corpora)
        else:
            build_own(corpora, part)


@click.command(help=__doc__)
@click.argument("corpora", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("parts", nargs=-1, type=click.Choice([*OWN_TREES, POOLED]))
def main(corpora: Path, parts: tuple[str, ...]) -> None:
    build(corpora, parts or (*OWN_TREES, POOLED))


if __name__ == "__main__":
    main()
