"""Fitting one set of trees on several languages, each seen through its own word lists."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random

import click
import numpy as np

from sbd.boundaries.model import Model
from sbd.boundaries.shipped import save_shipped
from sbd.boundaries.training_rows import TrainingRows
from sbd.corpora.document import Document
from sbd.corpora.readers import read_documents
from sbd.files.shipped import RULES
from sbd.learn import statistics, trees
from sbd.learn.augmentation import WEIGHTS, ContextSampler, weighted_copies
from sbd.learn.examples import Examples, FeatureExtractor
from sbd.learn.train import Source
from sbd.rulelang.reader import read_rules
from sbd.rulelang.ruleset import RuleSet

CASES = Path(__file__).parents[1] / "cases" / "train"
FOLDS = 4
THRESHOLD = 0.5
CASE_WEIGHT = 1.2
CASE_AUGMENTATIONS = 5
AUGMENTED_CHARACTERS = 60_000
"""About this much of each corpus is also seen in other layouts. More costs time and teaches nothing new."""
STORED_ROWS = 60_000
STORED_WHOLE = ("de",)
"""These get automata of their own, which are faster and larger than the shared ones."""

Copies = Callable[[Document, Random], Iterable[tuple[Document, float]]]
"""Makes weighted copies of a document."""


@dataclass(frozen=True)
class Member:
    """A language in the pool."""

    lang: str
    rules: RuleSet
    sources: Sequence[Source]
    layouts: Copies = weighted_copies
    variants: Copies = lambda document, chance: ()
    """Copies with other words, which are made of every document of a corpus."""

    def counted_rules(self) -> RuleSet:
        """The rules with word counts from all the sources."""
        texts = (document.text for source in self.sources for document in source.documents)
        return with_counts(self.rules, statistics.count(texts))


def with_counts(rules: RuleSet, counts: statistics.Counts) -> RuleSet:
    """In a small corpus a word that always has a dot is more often a name than an unlisted abbreviation."""
    counted = statistics.with_statistics(rules, counts)
    known = {word: grade for word, grade in counted.entries["LEFT_KNOWN"].items() if grade == 1}
    return replace(counted, entries={**counted.entries, "LEFT_KNOWN": known})


def rules_of(lang: str) -> RuleSet:
    return read_rules(RULES / lang / f"{lang}.rules")


def corpus(path: Path, weight: float = 1.0, every: int = 1) -> Source:
    return Source(path.name.partition(".")[0], list(read_documents([path]))[::every], weight)


def cases(lang: str, weight: float = CASE_WEIGHT, augmentations: int = CASE_AUGMENTATIONS) -> Source:
    return Source(f"cases/{lang}.txt", list(read_documents([CASES / f"{lang}.txt"])), weight, augmentations)


def examples(member: Member, features: Sequence[str], *, counted: bool = True) -> list[Examples]:
    """The member's examples in folds. A fold's rule values use word counts from the other folds alone."""
    chance = Random(member.lang)
    folds = [
        [replace(source, documents=source.documents[fold::FOLDS]) for source in member.sources]
        for fold in range(FOLDS)
    ]
    counts = [
        statistics.count(document.text for source in fold for document in source.documents if counted)
        for fold in folds
    ]
    total = sum(counts, Counter())
    found = []
    for fold, own in zip(folds, counts, strict=True):
        rules = with_counts(member.rules, total - own)
        each = FeatureExtractor(rules).examples(_augmented(fold, member, chance))
        found.append(replace(each, rows=each.rows[:, [rules.features.index(name) for name in features]]))
    return found


def _augmented(
    fold: Sequence[Source], member: Member, chance: Random
) -> Iterator[tuple[int, Document, float]]:
    sampler = ContextSampler((document for source in fold for document in source.documents), chance)
    for source in fold:
        budget = AUGMENTED_CHARACTERS // FOLDS
        for number, document in enumerate(source.documents):
            copies = [*member.layouts(document, chance)] if budget > 0 else [(document, WEIGHTS["written"])]
            copies += [
                (sampler.in_context(document), WEIGHTS["in context"]) for _ in range(source.augmentations)
            ]
            copies += () if source.augmentations else member.variants(document, chance)
            budget -= len(document.text)
            yield from ((number, copy, source.weight * weight) for copy, weight in copies)


def fit(
    lang: str, rules: RuleSet, members: Sequence[Member], parts: Sequence[Examples], features: tuple[str, ...]
) -> Model:
    rows = Examples.joined(parts).training_rows(features)
    record = {"sources": [source.record() for member in members for source in member.sources], "seed": 0}
    return Model.build(lang, rules, trees.fit(rows, seed=0), THRESHOLD, thinned(rows), record)


def thinned(rows: TrainingRows) -> TrainingRows:
    """Priority sampling: heavy rows stay, and a sample of the light ones takes the weight of the rest."""
    weights = rows.boundaries + rows.others
    if len(weights) <= STORED_ROWS:
        return rows
    priorities = weights / (1 - np.random.RandomState(0).random_sample(len(weights)))
    floor = np.sort(priorities)[-STORED_ROWS - 1]
    kept = priorities > floor
    scale = np.maximum(1, floor / weights[kept]).astype(np.float32)
    return TrainingRows(
        rows.features, rows.rows[kept], rows.boundaries[kept] * scale, rows.others[kept] * scale
    )


def ship(pooled: Model, languages: dict[str, RuleSet]) -> None:
    """Saves the pooled model whole, and each other language as what it adds to that."""
    save_shipped(pooled)
    for lang, rules in languages.items():
        save_shipped(pooled.with_rules(rules, lang), share=lang not in STORED_WHOLE and pooled.lang)
    click.echo(f"{pooled.id}: {len(pooled.forest.trees)} trees, shared with {' '.join(languages)}")
