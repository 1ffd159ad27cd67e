"""Teaching a trained model from a few annotations, without its training data and without forgetting it.

The old trees stay. Abbreviations go into word lists, each convention becomes a tree, and what is still wrong
is left to a few more trees, which the model's memory holds to its old decisions.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from sbd.boundaries.memory import Memory
from sbd.boundaries.model import Model
from sbd.corpora import scorer
from sbd.corpora.document import Document
from sbd.corpora.scorer import Tally
from sbd.engine.booster import Predictor
from sbd.engine.forest import Forest
from sbd.errors import InputError, OptionError, RuleError
from sbd.learn import abbreviations, conventions, trees
from sbd.learn.abbreviations import PROBES, Dot, Lesson
from sbd.learn.conventions import Convention, Rows
from sbd.learn.examples import UNDECIDED, Examples
from sbd.learn.inheritance import TAUGHT
from sbd.learn.observing import observe
from sbd.learn.train import Outcome, Progress, Source, candidate_recall, quietly, scarcity
from sbd.rulelang.ruleset import RuleSet

BEFORE, CROSS_VALIDATED, ON_DEV, FITTED = (
    "before",
    "after, cross-validated",
    "after",
    "after, on what it was taught",
)
FOLDS = 4
_EXAMPLE_WEIGHT = 10.0
"""Against 1 for a candidate in the memory."""
_TOTAL_WEIGHT = 8000.0
"""Many examples share this much, down to 1 each: a corpus has its slips, and needs no help to be heard."""
_CORRECTING_TREES = 24
_CORRECTING = {"bagging_freq": 0, "feature_fraction": 0.7, "learning_rate": 0.2, "lambda_l2": 1.0}
_DOCUMENTS_TO_FOLD = 10
_NOTABLE_SHARE = 0.001


@dataclass(frozen=True)
class Adapted(Outcome):
    last_words: list[str] = field(default_factory=list)
    conventions: list[Convention] = field(default_factory=list)


@dataclass(frozen=True)
class Taught:
    lesson: Lesson
    conventions: list[Convention]
    forest: Forest
    examples: Examples
    """Under the new word lists, including any that were left out of the teaching."""
    found: NDArray[np.bool_]
    """Which of them are now taken for boundaries."""


def adapt(
    base: Model,
    sources: Sequence[Source],
    *,
    rules: RuleSet | None = None,
    dev: Sequence[Document] = (),
    seed: int = 0,
    progress: Progress = quietly,
) -> Adapted:
    """`rules` are the base's with the user's additions. Without `dev`, the gain is cross-validated."""
    documents = [document for source in sources for document in source.documents]
    progress("Reading the model", 0, 1)
    adapter = Adapter(base, rules, seed)
    seen = adapter.observe(documents)
    if not len(seen):
        raise InputError("nothing to learn from: the annotations have no candidate with text on both sides")
    progress("Learning", 0, 1)
    taught = adapter.teach(documents, seen)
    model = adapter.model(taught, sources)

    fitted = scorer.tally(model, documents)
    if dev:
        tallies = {BEFORE: scorer.tally(base, dev), ON_DEV: scorer.tally(model, dev)}
    else:
        hit, extra, _ = Tally.of(_cross_validated(adapter, documents, seen, seed, progress), seen.labels)
        unseen = Tally(hit, extra, fitted.hit + fitted.missed - hit)
        tallies = {BEFORE: scorer.tally(base, documents), CROSS_VALIDATED: unseen, FITTED: fitted}
    warnings = (
        scarcity(adapter.observe(dev), "the dev documents") if dev else scarcity(seen, "the annotations")
    )
    warnings += [
        f"the convention {each} overturns {each.overturned:.1%} of the decisions on the base model's data; "
        "if it does not always hold, add examples where it does not"
        for each in taught.conventions
        if each.overturned > _NOTABLE_SHARE
    ]
    lesson, recall = taught.lesson, candidate_recall(model, documents)
    return Adapted(
        model, *recall, tallies, warnings, lesson.abbreviations, lesson.last_words, taught.conventions
    )


class Adapter:
    """Adapts one model any number of times, each time from the start."""

    def __init__(self, base: Model, rules: RuleSet | None = None, seed: int = 0) -> None:
        if not (rules or base.rules).features:
            raise OptionError(
                f"{base.id} decides by overrides alone, so it has no trees to teach: "
                "add rules with sbd rules build, or train --from-scratch with a Classifier"
            )
        self._base, self._seed = base, seed
        self._rules, self._forest = abbreviations.with_taught_rules(rules or base.rules, base.forest)
        self._features = features = self._rules.features
        if missing := [name for name in base.forest.gains if name not in features]:
            raise RuleError(
                f"the model's trees need rules that the classifier does not name: {', '.join(missing):.200}; "
                "a file with a Candidate replaces all rules, so extend with += or give --from-scratch"
            )
        self._added = [n for n in features if n not in base.rules.features and not n.startswith(TAUGHT)]
        self._predict = Predictor(self._forest, features)
        self._bar = math.log(base.threshold / (1 - base.threshold))
        memory = base.memory or Memory((), np.zeros((0, 0), np.int8), *np.zeros((2, 0), np.float32))
        self._memory = Memory(features, memory.rows_for(features), memory.boundaries, memory.others)
        self._old = self._rows(self._memory.rows, (memory.boundaries + memory.others).astype(np.float64))

    def observe(self, documents: Sequence[Document]) -> Examples:
        """The labelled candidates before any teaching, with the values of PROBES after the others."""
        return observe(self._rules.with_features(PROBES), documents)

    def teach(
        self, documents: Sequence[Document], seen: Examples, chosen: NDArray[np.bool_] | None = None
    ) -> Taught:
        """Learns from the chosen examples among those seen in the documents, or from all."""
        usable = (seen.verdicts == UNDECIDED) & (True if chosen is None else chosen)
        lesson = abbreviations.learn(self._rules, self._dots(documents, self._unexplained(seen[usable])))
        examples = observe(lesson.rules, documents)
        own = examples[usable & (examples.verdicts == UNDECIDED)]

        taught, old = self._rows(own.rows, _weights(own)), self._old
        starts = [*self._added, *conventions.kinds_of_mark(self._rules)]
        found = list(conventions.find(self._rules, starts, taught, own.labels, old))
        for convention in found:
            taught, old = (rows.moved(convention.pushes(rows.values)) for rows in (taught, old))
        corrections = self._corrections(taught, own.labels, old)

        forest = Forest((*self._forest.trees, *(each.tree() for each in found), *corrections.trees))
        scores = examples.scores(Predictor(forest, self._features)(examples.rows))
        return Taught(lesson, found, forest, examples, scores > self._base.threshold)

    def model(self, taught: Taught, sources: Sequence[Source]) -> Model:
        """Its memory gains the examples, so that a later adaptation keeps this one."""
        base, old = self._base, self._memory
        own = taught.examples[taught.examples.verdicts == UNDECIDED]
        memory = Memory.of(
            self._features,
            np.vstack([old.rows, own.rows]),
            np.concatenate([old.boundaries, _weights(own) * own.labels]),
            np.concatenate([old.others, _weights(own) * ~own.labels]),
        )
        record = {
            "sources": [source.record() for source in sources],
            "seed": self._seed,
            "base": {"id": base.id, **base.record},
        }
        return Model.build(base.lang, taught.lesson.rules, taught.forest, base.threshold, memory, record)

    def _rows(self, values: NDArray[np.int8], weights: NDArray[np.float64]) -> Rows:
        return Rows(values, self._predict(values) - self._bar, weights)

    def _unexplained(self, seen: Examples) -> Examples:
        """Where a user's own rule accounts for the corrections, the words before them are not to blame."""
        taught = self._rows(seen.rows[:, : len(self._features)], seen.weights)
        explained = np.zeros(len(seen), np.bool_)
        for convention in conventions.find(self._rules, self._added, taught, seen.labels, self._old):
            explained |= convention.pushes(taught.values) != 0
        return seen[~explained]

    def _dots(self, documents: Sequence[Document], seen: Examples) -> Iterator[Dot]:
        values, probes = np.hsplit(seen.rows, [len(self._features)])
        mistaken = (self._predict(values) > self._bar) != seen.labels
        columns = (seen.documents, seen.starts, probes, seen.labels, mistaken)
        for number, *facts in zip(*(column.tolist() for column in columns), strict=True):
            if dot := Dot.at(documents[number].text, *facts):
                yield dot

    def _corrections(self, taught: Rows, labels: NDArray[np.bool_], old: Rows) -> Forest:
        """The old rows are labelled with their present scores, so that any change to them is a loss."""
        if np.array_equal(taught.margins > 0, labels):
            return Forest()
        values, weights = np.vstack([old.values, taught.values]), np.append(old.weights, taught.weights)
        targets = np.concatenate([1 / (1 + np.exp(-old.margins - self._bar)), labels])
        boundaries, others = (weights * [targets, 1 - targets]).astype(np.float32)
        return trees.fit(
            Memory(self._features, values, boundaries, others),
            self._seed,
            trees=_CORRECTING_TREES,
            starting_from=np.append(old.margins, taught.margins) + self._bar,
            overrides=_CORRECTING,
        )


def _weights(examples: Examples) -> NDArray[np.float64]:
    return examples.weights * min(_EXAMPLE_WEIGHT, max(1.0, _TOTAL_WEIGHT / max(1, len(examples))))


def _cross_validated(
    adapter: Adapter, documents: Sequence[Document], seen: Examples, seed: int, progress: Progress
) -> NDArray[np.bool_]:
    """Each decision by a model that was not taught its document or, if those are few, its sentence."""
    groups = seen.documents
    if len(documents) < _DOCUMENTS_TO_FOLD:
        groups = groups + np.cumsum(seen.labels) - seen.labels
    _, groups = np.unique(groups, return_inverse=True)
    folds = np.random.RandomState(seed).permutation(groups.max() + 1)[groups] % FOLDS
    found = np.zeros(len(seen), np.bool_)
    for fold in np.unique(folds).tolist():
        progress("Cross-validating", fold, FOLDS)
        found[folds == fold] = adapter.teach(documents, seen, folds != fold).found[folds == fold]
    return found
