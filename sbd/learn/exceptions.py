"""Narrow corrections for the examples that neither a word nor a convention puts right.

They are found by sequential covering, as in FOIL. Each starts from one wrong example, and takes on conditions
that the example meets until it leaves the model's other decisions alone.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from sbd.engine.forest import MOST_LEAVES
from sbd.learn.conditions import Condition, Correction, Rows

_MOST_EXCEPTIONS = 48
"""Of each sign. Each is a tree, and so costs time in splitting."""
_MOST_ATTEMPTS = 200
_SLACK = 1.5
"""How far past the threshold an exception pushes its example, in log-odds."""
_FADING = 3.0
"""Unseen text gets less certain scores, so a row beyond the push still counts, by exp(-distance / this)."""
_SAMPLE = 1500


def find(
    features: Sequence[str],
    columns: Sequence[int],
    taught: Rows,
    labels: NDArray[np.bool_],
    old: Rows,
    least_gain: int,
) -> Iterator[Correction]:
    """Exceptions on the given columns that put right `least_gain` more examples than they break.

    None overturns more weight of `old` decisions than its examples have.
    """
    for sign in (1, -1):
        wanted = labels == (sign > 0)
        tried, found = np.zeros(len(labels), np.bool_), 0
        for _ in range(_MOST_ATTEMPTS):
            wrong = wanted & (sign * taught.margins <= 0)
            if found == _MOST_EXCEPTIONS or not len(seeds := np.flatnonzero(wrong & ~tried)):
                break
            seed = seeds[len(seeds) // 2]
            tried[seed] = True
            push = _SLACK - sign * taught.margins[seed]
            within_reach = taught.values[wrong & (sign * taught.margins > -push)]
            threatened = [_threatened(old, sign, push, True), _threatened(taught, sign, push, ~wanted)]
            conditions = _grow(features, columns, taught.values[seed], within_reach, threatened)
            exception = Correction(conditions, sign * float(push))
            changed = taught.overturned(exception)
            fixed, broken = changed & wanted, changed & ~wanted
            cost = old.weights[old.overturned(exception)].sum() + taught.weights[broken].sum()
            tried |= fixed
            if (
                conditions
                and fixed.sum() - broken.sum() >= least_gain
                and cost <= taught.weights[fixed].sum()
            ):
                yield exception
                taught, old, found = taught.corrected(exception), old.corrected(exception), found + 1


class _Threatened:
    """The rows that a growing exception still covers and should not, each with the weight at stake."""

    def __init__(self, values: NDArray[np.int8], numbers: NDArray[np.int64], weights: NDArray[np.float64]):
        self._values, self._numbers, self.weights = values, numbers, weights

    def kept_by(self, seed: NDArray[np.int8]) -> NDArray[np.float64]:
        """The weight that each of the seed's conditions would keep, from a sample if rows are many."""
        step = 1 + len(self._numbers) // _SAMPLE
        return step * (self.weights[::step] @ _as_seed(self._values[self._numbers[::step]], seed))

    def narrow(self, condition: Condition) -> None:
        holds = (self._values[self._numbers, condition.column] > condition.limit) == condition.above
        self._numbers, self.weights = self._numbers[holds], self.weights[holds]


def _threatened(rows: Rows, sign: int, push: float, chosen: NDArray[np.bool_] | bool) -> _Threatened:
    numbers = np.flatnonzero(chosen & (sign * rows.margins <= 0))
    shortfall = np.maximum(0, -sign * rows.margins[numbers] - push)
    return _Threatened(rows.values, numbers, rows.weights[numbers] * np.exp(-shortfall / _FADING))


def _as_seed(values: NDArray[np.int8], seed: NDArray[np.int8]) -> NDArray[np.bool_]:
    """For each column whether the value is at most the seed's, then for each whether it is at least that."""
    return np.hstack([values <= seed, values >= seed])


def _grow(
    features: Sequence[str],
    columns: Sequence[int],
    seed: NDArray[np.int8],
    wrong: NDArray[np.int8],
    threatened: Sequence[_Threatened],
) -> tuple[Condition, ...]:
    """Adds the condition with the best information gain, for as long as one gains."""
    usable = np.tile(np.isin(np.arange(len(features)), columns), 2)
    conditions: list[Condition] = []
    while len(conditions) < MOST_LEAVES - 1:
        right = sum(each.weights.sum() for each in threatened)
        if right < 0.1:
            break
        wrong_kept = _as_seed(wrong, seed).sum(axis=0)
        right_kept = sum(each.kept_by(seed) for each in threatened)
        purity = np.log(wrong_kept / (wrong_kept + right_kept)) - np.log(len(wrong) / (len(wrong) + right))
        gains = usable * wrong_kept * purity
        if gains.max() < 1e-3:
            break
        above, column = divmod(int(gains.argmax()), len(features))
        usable[gains.argmax()] = False
        conditions.append(Condition(features[column], column, int(seed[column]) - above, bool(above)))
        wrong = wrong[conditions[-1].holds(wrong)]
        for each in threatened:
            each.narrow(conditions[-1])
    return tuple(conditions)
