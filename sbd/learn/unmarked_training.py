"""Training gap models from scratch, with cross-validation to choose their thresholds."""

import random
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sbd.boundaries.training_rows import TrainingRows
from sbd.corpora.views import PUNCTUATED
from sbd.engine.booster import Predictor
from sbd.engine.forest import Forest
from sbd.learn import trees, unmarked_lists
from sbd.learn.examples import Examples, FeatureExtractor
from sbd.learn.unmarked_examples import MADE_WEIGHT, Passage, joined, training_examples, without_stops
from sbd.rulelang.ruleset import RuleSet

FOLDS = 5
THRESHOLDS = np.arange(0.5, 0.96, 0.01).round(2)
_MARKED = re.compile(rf"{PUNCTUATED.pattern}|[:;]$")
_KEPT_ROWS = 3000
_PARAMETERS = {"learning_rate": 0.15, "feature_fraction": 0.4, "min_sum_hessian_in_leaf": 0.3}


@dataclass(frozen=True)
class Corpus:
    name: str
    passages: Sequence[Passage]
    weight: float = 1.0
    sets_threshold: bool = True
    made_weight: float = MADE_WEIGHT


class HeldBack(NamedTuple):
    """Counts on text that neither the trees nor the lists saw. Each array has one for each of THRESHOLDS."""

    sentences: int
    unmarked: int
    """The boundaries that have no mark as the text stands."""
    found: NDArray[np.int64]
    false_cuts: NDArray[np.int64]
    dropped: int
    """The boundaries whose stop was dropped in a copy of the text."""
    dropped_found: NDArray[np.int64]


class Trained(NamedTuple):
    forest: Forest
    rows: TrainingRows
    """A sample, for teaching to start from."""
    rules: dict[str, RuleSet]
    held_back: dict[str, HeldBack]


class _Check(NamedTuple):
    passages: list[Passage]
    real: Examples
    made: Examples


def train_gaps(rules: RuleSet, languages: Mapping[str, Sequence[Corpus]], seed: int = 0) -> Trained:
    """One set of trees for all the languages, and each one's rules with its own word lists."""
    chance = random.Random(seed)
    folds: list[list[Examples]] = [[] for _ in range(FOLDS)]
    checks: dict[str, list[_Check]] = {lang: [] for lang in languages}
    filled = {}
    for lang, corpora in languages.items():
        counts = [unmarked_lists.count(_sentences(corpora, fold)) for fold in range(FOLDS)]
        filled[lang] = unmarked_lists.with_lists(rules, unmarked_lists.total(counts))
        for fold in range(FOLDS):
            # With lists that had seen their own examples, the trees would never meet an unknown word.
            others = unmarked_lists.total(counts[:fold] + counts[fold + 1 :])
            extractor = FeatureExtractor(unmarked_lists.with_lists(rules, others))
            folds[fold] += [
                training_examples(extractor, _fold(c, fold), c.weight, chance, c.made_weight) for c in corpora
            ]
            held = [passage for c in corpora if c.sets_threshold for passage in _fold(c, fold)]
            checks[lang].append(_check(extractor, held, chance))

    def fit(parts: list[list[Examples]]) -> tuple[Forest, TrainingRows]:
        rows = Examples.joined([examples for part in parts for examples in part]).training_rows(
            rules.features
        )
        return trees.fit(rows, seed, overrides=_PARAMETERS), rows

    predictors = [Predictor(fit(folds[:n] + folds[n + 1 :])[0], rules.features) for n in range(FOLDS)]
    forest, rows = fit(folds)
    held_back = {lang: _held_back(own, predictors) for lang, own in checks.items()}
    return Trained(forest, _sample(rows, chance), filled, held_back)


def _fold(corpus: Corpus, number: int) -> Sequence[Passage]:
    """Neighbouring passages are often parts of one text, so they stay together."""
    size = len(corpus.passages)
    return corpus.passages[size * number // FOLDS : size * (number + 1) // FOLDS]


def _sentences(corpora: Sequence[Corpus], fold: int) -> Iterator[str]:
    return (sentence for corpus in corpora for passage in _fold(corpus, fold) for sentence in passage)


def _check(extractor: FeatureExtractor, passages: list[Passage], chance: random.Random) -> _Check:
    punctuated = (list(filter(PUNCTUATED.search, passage)) for passage in passages)
    made = extractor.examples((0, joined(without_stops(each, 0.5, chance)), 1.0) for each in punctuated)
    real = extractor.examples((0, joined(passage), 1.0) for passage in passages)
    return _Check(passages, real, made[made.labels])


def _held_back(checks: list[_Check], predictors: list[Predictor]) -> HeldBack:
    def cuts(parts: list[Examples]) -> NDArray[np.int64]:
        scores = [part.scores(predict(part.rows)) for part, predict in zip(parts, predictors, strict=True)]
        counts: NDArray[np.int64] = (np.concatenate(scores) > THRESHOLDS[:, None]).sum(axis=1)
        return counts

    passages = [passage for check in checks for passage in check.passages]
    return HeldBack(
        sentences=sum(map(len, passages)),
        unmarked=sum(not _MARKED.search(sentence) for passage in passages for sentence in passage[:-1]),
        found=cuts([check.real[check.real.labels] for check in checks]),
        false_cuts=cuts([check.real[~check.real.labels] for check in checks]),
        dropped=sum(len(check.made) for check in checks),
        dropped_found=cuts([check.made for check in checks]),
    )


def _sample(rows: TrainingRows, chance: random.Random) -> TrainingRows:
    kept = sorted(chance.sample(range(len(rows.rows)), min(_KEPT_ROWS, len(rows.rows))))
    return TrainingRows(rows.features, rows.rows[kept], rows.boundaries[kept], rows.others[kept])
