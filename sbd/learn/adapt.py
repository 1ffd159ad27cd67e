"""Teaching a trained model from annotations, without its training data and without forgetting it.

The old trees stay. Words go into lists, and each convention or exception becomes one more tree. The model's
training rows show how many of its old decisions each of those trees would overturn.
"""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sbd.boundaries.model import Model
from sbd.boundaries.taught import PREFIX, with_taught_rules
from sbd.boundaries.training_rows import TrainingRows
from sbd.corpora.document import Document
from sbd.corpora.scorer import Tally
from sbd.engine.forest import Forest, Fork, leaf
from sbd.errors import RuleError
from sbd.learn import abbreviations, conventions, endings, exceptions, overrides
from sbd.learn.abbreviations import PROBES, FullStop, LearnedWords
from sbd.learn.conditions import Correction, Rows, log_odds
from sbd.learn.conventions import Convention
from sbd.learn.examples import UNDECIDED, Examples
from sbd.learn.extraction import extract_examples
from sbd.learn.train import Progress, Source, quietly
from sbd.learn.vocabulary import Word, count_undotted
from sbd.rulelang.ruleset import RuleSet

_FOLDS = 3
_DOCUMENTS_TO_FOLD = 10
_WORD_PUSH = 12.0
"""Log-odds enough to overturn trees that are sure."""
_EXAMPLE_WEIGHT = 10.0
"""Against 1 for a candidate in the training rows."""
_TOTAL_WEIGHT = 8000.0
"""Many examples share this much, down to 1 each: a corpus has its slips, and needs no help to be heard."""
_FEW_MISTAKES = 40
"""Up to this many, each gets an exception. Beyond it, an exception must put several right."""
_LEAST_GAIN = 4


@dataclass(frozen=True)
class Taught:
    words: LearnedWords
    endings: list[tuple[str, bool]]
    """Literal text before a mark, each with whether a sentence ends there."""
    conventions: list[Convention]
    withheld: list[Convention]
    """Far-reaching conventions that the examples leave in doubt."""
    exceptions: list[Correction]
    overturned: float | None
    """The share of old decisions that conventions and exceptions change, if the model has training rows."""
    rules: RuleSet
    forest: Forest
    examples: Examples
    """Under the new word lists, including any that were left out of the teaching."""
    found: NDArray[np.bool_]
    """Which of them are now taken for boundaries."""


class Adapter:
    """Adapts one model any number of times, each time from the start.

    Args:
        rules: the base's rules with the user's additions.
        lang: the language of the result, if it is not the base's.
        far_reaching: apply far-reaching conventions even if the examples leave them in doubt.
        excluded: words that must not become abbreviations.
    """

    def __init__(
        self,
        base: Model,
        rules: RuleSet | None = None,
        *,
        lang: str | None = None,
        far_reaching: bool = False,
        excluded: Collection[Word] = (),
    ) -> None:
        self.base, self._lang = base, lang or base.lang
        self._far_reaching, self._excluded = far_reaching, excluded
        rules, forest = rules or base.rules, base.forest
        self._added = [n for n in rules.features if n not in base.rules.features and not n.startswith(PREFIX)]
        if not forest.trees and (any(base.rules.overrides.values()) or not rules.features):
            rules, forest = overrides.as_tree(rules, base.rules)
        self._rules, self._forest = _with_word_trees(rules, forest)
        self._features = features = self._rules.features
        if missing := [name for name in forest.gains if name not in features]:
            raise RuleError(
                f"the model's trees need rules that the classifier does not name: {', '.join(missing):.200}; "
                "a file with a Candidate replaces all rules, so extend with += or give --from-scratch"
            )
        self._bar = math.log(base.threshold / (1 - base.threshold))
        kept = base.training_rows or TrainingRows(
            (), np.zeros((0, 0), np.int8), *np.zeros((2, 0), np.float32)
        )
        self._kept = TrainingRows(features, kept.rows_for(features), kept.boundaries, kept.others)
        self._old = self._rows(self._kept.rows, (kept.boundaries + kept.others).astype(np.float64))

    def extract(self, documents: Sequence[Document]) -> Examples:
        """The labelled candidates before any teaching, with the values of PROBES after the others."""
        return extract_examples(self._rules.with_features(PROBES), documents, self.base)

    def teach(
        self, documents: Sequence[Document], seen: Examples, chosen: NDArray[np.bool_] | None = None
    ) -> Taught:
        """Learns from the chosen examples among those seen in the documents, or from all."""
        usable = (seen.verdicts == UNDECIDED) & (True if chosen is None else chosen)
        words = self._learn_words(documents, self._unexplained(seen[usable]))
        examples = extract_examples(words.rules, documents, self.base)
        own = examples[usable]
        taught, old = self._rows(own.rows, _weights(own)), self._old

        starts = [*self._added, *conventions.kinds_of_mark(self._rules)]
        proposed = list(conventions.find(self._rules, starts, taught, own.labels, old))
        applied = [each for each in proposed if self._far_reaching or not self._is_doubtful(each)]
        taught, old = taught.corrected(*applied), old.corrected(*applied)

        # Without training rows nothing would show what an exception overturns, so endings must do.
        marks = [mark for mark in _marks(documents, own, taught) if mark.is_unspaced or not len(old.values)]
        rules, learned_endings = endings.learn(words.rules, marks)
        if rules.entries != words.rules.entries:
            examples = extract_examples(rules, documents, self.base)
            taught = self._rows(examples.rows[usable], taught.weights).corrected(*applied)
        narrow = self._exceptions(taught, own.labels, old) if len(old.values) else []
        old = old.corrected(*narrow)

        forest = Forest((*self._forest.trees, *(each.tree() for each in (*applied, *narrow))))
        found = examples.scores(log_odds(forest, self._features, examples.rows)) > self.base.threshold
        withheld = [each for each in proposed if each not in applied]
        overturned = old.share((old.margins > 0) != (self._old.margins > 0)) if len(old.values) else None
        return Taught(
            words, learned_endings, applied, withheld, narrow, overturned, rules, forest, examples, found
        )

    def cross_validate(
        self, documents: Sequence[Document], seen: Examples, seed: int, progress: Progress = quietly
    ) -> Tally:
        """Each decision by a model that was not taught its document or, if those are few, its sentence."""
        groups = seen.documents
        if len(documents) < _DOCUMENTS_TO_FOLD:
            groups = groups + np.cumsum(seen.labels) - seen.labels
        _, groups = np.unique(groups, return_inverse=True)
        folds = np.random.RandomState(seed).permutation(groups.max() + 1)[groups] % _FOLDS
        found = np.zeros(len(seen), np.bool_)
        for fold in np.unique(folds).tolist():
            progress("Cross-validating", fold, _FOLDS)
            found[folds == fold] = self.teach(documents, seen, folds != fold).found[folds == fold]
        return Tally.of(found, seen.labels)

    def model(self, taught: Taught, sources: Sequence[Source], **record: object) -> Model:
        """Its training rows gain the examples, so that a later adaptation keeps this one."""
        base, kept = self.base, self._kept
        own = taught.examples[taught.examples.verdicts == UNDECIDED]
        weights = _weights(own)
        new = TrainingRows.of(self._features, own.rows, weights * own.labels, weights * ~own.labels)
        rows = TrainingRows(
            self._features,
            np.hstack([kept.rows.T, new.rows.T]).T,  # stored by column
            np.append(kept.boundaries, new.boundaries),
            np.append(kept.others, new.others),
        )
        record |= {"sources": [source.record() for source in sources], "base": {"id": base.id, **base.record}}
        # A few examples alone would not show what a later convention overturns.
        stored = rows if len(kept.rows) else None
        return Model.build(self._lang, taught.rules, taught.forest, base.threshold, stored, record, base=base)

    def _rows(self, values: NDArray[np.int8], weights: NDArray[np.float64]) -> Rows:
        columns = np.asfortranarray(values[:, : len(self._features)])
        return Rows(columns, log_odds(self._forest, self._features, columns) - self._bar, weights)

    def _is_doubtful(self, convention: Convention) -> bool:
        """A rule that the user added for the purpose leaves no doubt."""
        return convention.is_doubtful and convention.conditions[0].rule not in self._added

    def _unexplained(self, seen: Examples) -> Examples:
        """Where a user's own rule accounts for the corrections, the words before them are not to blame."""
        explained = np.zeros(len(seen), np.bool_)
        if self._added:
            taught = self._rows(seen.rows, seen.weights)
            for convention in conventions.find(self._rules, self._added, taught, seen.labels, self._old):
                explained |= convention.covers(taught.values)
        return seen[~explained]

    def _learn_words(self, documents: Sequence[Document], seen: Examples) -> LearnedWords:
        mistaken = (self._rows(seen.rows, seen.weights).margins > 0) != seen.labels
        columns = (seen.documents, seen.starts, seen.rows[:, len(self._features) :], seen.labels, mistaken)
        facts = zip(*(column.tolist() for column in columns), strict=True)
        stops = (FullStop.at(documents[number].text, *rest) for number, *rest in facts)
        undotted = count_undotted(documents[number].text for number in np.unique(seen.documents).tolist())
        return abbreviations.learn(self._rules, filter(None, stops), undotted, self._excluded)

    def _exceptions(self, taught: Rows, labels: NDArray[np.bool_], old: Rows) -> list[Correction]:
        least_gain = 1 if np.sum((taught.margins > 0) != labels) <= _FEW_MISTAKES else _LEAST_GAIN
        # The training rows read 0 for a taught word, so they cannot show what a condition on one overturns.
        columns = [number for number, name in enumerate(self._features) if not name.startswith(PREFIX)]
        return list(exceptions.find(self._features, columns, taught, labels, old, least_gain))


def _with_word_trees(rules: RuleSet, forest: Forest) -> tuple[RuleSet, Forest]:
    """The rules and trees that put taught words to use. While their lists are empty, they change nothing."""
    rules, pushes = with_taught_rules(rules), {"TAUGHT_GOES_ON": -_WORD_PUSH, "TAUGHT_ENDS": _WORD_PUSH}
    pushes |= {endings.RULES[True]: _WORD_PUSH, endings.RULES[False]: -_WORD_PUSH}
    if rules.entries["TAUGHT_COUNTED"]:  # only then, as it makes the long lists of next words compile again
        pushes["TAUGHT_ORDINAL"] = -_WORD_PUSH
    missing = {name: push for name, push in pushes.items() if name not in forest.gains}
    stumps = (Fork(0, name, 0, 0, leaf(0), leaf(push)) for name, push in missing.items())
    return rules.with_features(pushes), Forest((*forest.trees, *stumps))


def _weights(examples: Examples) -> NDArray[np.float64]:
    return examples.weights * min(_EXAMPLE_WEIGHT, max(1.0, _TOTAL_WEIGHT / max(1, len(examples))))


def _marks(documents: Sequence[Document], own: Examples, taught: Rows) -> Iterator[endings.Mark]:
    columns = (own.documents, own.starts, own.labels, (taught.margins > 0) != own.labels)
    for number, start, ends, mistaken in zip(*(column.tolist() for column in columns), strict=True):
        yield endings.Mark(documents[number].text[max(0, start - endings.REACH) : start], ends, mistaken)
