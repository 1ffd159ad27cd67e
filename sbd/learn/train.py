"""Training a model from a rule set and annotations alone."""

import hashlib
import random
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from sbd.boundaries.model import Model
from sbd.corpora.document import Document
from sbd.corpora.scorer import Tally, answers
from sbd.engine.base import cut_of
from sbd.engine.booster import Predictor
from sbd.engine.forest import Forest
from sbd.errors import InputError, RuleError
from sbd.learn import statistics, trees
from sbd.learn.augmentation import WEIGHTS, ContextSampler, weighted_copies
from sbd.learn.examples import UNDECIDED, Examples, FeatureExtractor, divided
from sbd.rulelang.ruleset import RuleSet

FOLDS = 5
_ENOUGH_OF_EACH = 10

Progress = Callable[[str, int, int], None]
"""Told the step at hand, how much of it is done, and of how much."""


@dataclass(frozen=True)
class Source:
    name: str
    documents: Sequence[Document]
    weight: float = 1.0
    augmentations: int = 0
    """How many times each document is also seen among sentences of the others."""

    def record(self) -> dict[str, Any]:
        digest = hashlib.sha256()
        for document in self.documents:
            digest.update(ascii((document.text, sorted(answers(document).items()))).encode())
        return {
            "name": self.name,
            "documents": len(self.documents),
            "weight": self.weight,
            "sha256": digest.hexdigest(),
        }


@dataclass(frozen=True)
class Outcome:
    model: Model
    boundaries: int
    """In the annotations."""
    reachable: int
    """Those of them that are candidates."""
    tallies: dict[str, Tally]
    """Decisions at candidates, by what they were measured on."""
    warnings: list[str] = field(default_factory=list)


def quietly(step: str, done: int, total: int) -> None:
    pass


def train(
    lang: str,
    rules: RuleSet,
    sources: Sequence[Source],
    *,
    dev: Sequence[Document] = (),
    raw: Sequence[str] = (),
    seed: int = 0,
    progress: Progress = quietly,
) -> Outcome:
    """`dev` sets the number of trees and the threshold. Without it, each fold is held back in turn."""
    if not rules.features or not rules.of_kind("Candidate"):
        raise RuleError("to be trained, a rule file needs a Candidate and a Classifier statement")
    parts = [(document, source) for source in sources for document in divided(source.documents)]
    _require_both_kinds(FeatureExtractor(rules).examples((0, document, 1.0) for document, _ in parts))
    rules, folds = prepare(rules, parts, raw, seed, progress)
    everything = Examples.joined(folds)
    checks = [FeatureExtractor(rules).examples((0, document, 1.0) for document in dev)] if dev else folds
    held_back = Examples.joined(checks)
    warnings = _scarcity(held_back)

    def fit(step: str, examples: Examples, count: int, check: Examples | None = None) -> Forest:
        done = iter(range(1, count + 1))
        return trees.fit(
            examples.training_rows(rules.features),
            seed,
            trees=count,
            held_back=check.training_rows(rules.features)
            if check and _undecided(check) and not warnings
            else None,
            on_tree=lambda: progress(step, next(done), count),
        )

    forests, log_odds = [], []
    for number, check in enumerate(checks):
        others = everything if dev else Examples.joined(folds[:number] + folds[number + 1 :] or folds)
        step = f"Fitting trees, {number + 1} of {len(checks)}"
        forests.append(fit(step, others if _undecided(others) else everything, trees.MOST_TREES, check))
        log_odds.append(Predictor(forests[-1], rules.features)(check.rows))
    scores = held_back.scores(np.concatenate(log_odds))
    threshold = 0.5 if warnings else trees.tune_threshold(scores, held_back.labels, held_back.weights)
    tally = Tally.of(scores > threshold, held_back.labels)
    size = sorted(len(each.trees) for each in forests)[len(forests) // 2]
    forest = forests[0] if dev else fit("Fitting on all documents", everything, size)

    record = {"sources": [source.record() for source in sources], "seed": seed, "held_back": tally._asdict()}
    model = Model.build(lang, rules, forest, threshold, everything.training_rows(rules.features), record)
    documents = [document for document, _ in parts]
    return Outcome(model, *candidate_recall(model, documents), {"held back": tally}, warnings)


def prepare(
    rules: RuleSet,
    parts: Sequence[tuple[Document, Source]],
    raw: Sequence[str],
    seed: int,
    progress: Progress,
) -> tuple[RuleSet, list[Examples]]:
    """The rules with their learned lists, and the examples in folds of whole documents.

    A fold's rule values use word statistics from the other folds alone. Otherwise the trees would never meet
    an unknown word, and would trust the lists too much.
    """
    if not parts:
        raise InputError("the annotations hold no documents")
    order = np.random.RandomState(seed).permutation(len(parts))
    groups = [sorted(group.tolist()) for group in np.array_split(order, min(FOLDS, len(parts)))]
    counts: list[statistics.Counts] = []
    for group in groups:
        progress("Counting words", len(counts), len(groups))
        counts.append(statistics.count(parts[number][0].text for number in group))
    total = sum(counts, Counter()) + statistics.count(raw)

    chance = random.Random(seed)
    folds: list[Examples] = []
    for group, own in zip(groups, counts, strict=True):
        progress("Evaluating rules", len(folds), len(groups))
        copies = _copies({number: parts[number] for number in group}, chance)
        folds.append(FeatureExtractor(statistics.with_statistics(rules, total - own)).examples(copies))
    return statistics.with_statistics(rules, total), folds


def _copies(
    parts: dict[int, tuple[Document, Source]], chance: random.Random
) -> Iterator[tuple[int, Document, float]]:
    sampler = ContextSampler((document for document, _ in parts.values()), chance)
    for number, (document, source) in parts.items():
        for copy, weight in weighted_copies(document, chance):
            yield number, copy, source.weight * weight
        for _ in range(source.augmentations):
            yield number, sampler.in_context(document), source.weight * WEIGHTS["in context"]


def candidate_recall(model: Model, documents: Sequence[Document]) -> tuple[int, int]:
    """How many boundaries the documents have, and how many of those are candidates."""
    boundaries = reachable = 0
    for document in documents:
        wanted = {end for end, is_boundary in answers(document).items() if is_boundary}
        boundaries += len(wanted)
        reachable += sum(cut_of(document.text, found) in wanted for found in model.engine.scan(document.text))
    return boundaries, reachable


def _scarcity(examples: Examples) -> list[str]:
    """A warning if there is too little, or too little of one kind, to judge a model by."""
    yes, no = (int(np.sum(_undecided(examples).labels == kind)) for kind in (True, False))
    if min(yes, no) >= _ENOUGH_OF_EACH:
        return []
    fault = "too small" if max(yes, no) < 2 * _ENOUGH_OF_EACH else "one-sided"
    return [f"the data is {fault} to judge by: {yes} boundaries and {no} other candidates were held back"]


def _undecided(examples: Examples) -> Examples:
    return examples[examples.verdicts == UNDECIDED]


def _require_both_kinds(examples: Examples) -> None:
    labels = _undecided(examples).labels
    if labels.all() or not labels.any():
        kind = "a boundary" if not labels.any() else "no boundary"
        raise InputError(
            f"too little to learn from: among the candidates, the annotations have none that is {kind}"
        )
