"""Corrections to a model's trees: conditions on rule values, and a push to the log-odds where all hold."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sbd.engine.forest import Forest, Fork, Leaf, Tree, leaf


class Rows(NamedTuple):
    """Rule values with the model's margins: its log-odds less those of the threshold."""

    values: NDArray[np.int8]
    margins: NDArray[np.float64]
    weights: NDArray[np.float64]

    def corrected(self, *corrections: "Correction") -> "Rows":
        margins = self.margins.copy()
        for correction in corrections:
            margins[correction.covers(self.values)] += correction.push
        return self._replace(margins=margins)

    def share(self, chosen: NDArray[np.bool_]) -> float:
        return float(self.weights[chosen].sum() / max(1.0, self.weights.sum()))

    def overturned(self, correction: "Correction") -> NDArray[np.bool_]:
        changed: NDArray[np.bool_] = (self.margins > 0) != (self.corrected(correction).margins > 0)
        return changed


class Condition(NamedTuple):
    rule: str
    column: int
    limit: int
    above: bool

    def holds(self, values: NDArray[np.int8]) -> NDArray[np.bool_]:
        holds: NDArray[np.bool_] = (values[:, self.column] > self.limit) == self.above
        return holds

    @property
    def is_positive(self) -> bool:
        """Whether it asks that the rule is not 0."""
        return self.above == (self.limit >= 0)

    def __str__(self) -> str:
        if not self.limit:
            return self.rule if self.above else f"!{self.rule}"
        return f"{self.rule} > {self.limit}" if self.above else f"{self.rule} < {self.limit + 1}"


@dataclass(frozen=True)
class Correction:
    conditions: tuple[Condition, ...]
    push: float
    """Added to the log-odds where the conditions hold."""

    def __str__(self) -> str:
        return " & ".join(map(str, self.conditions))

    def covers(self, values: NDArray[np.int8]) -> NDArray[np.bool_]:
        return all_hold(self.conditions, values)

    def tree(self) -> Tree:
        """The first condition is asked last, so that explanations credit it with the push."""
        tree: Tree = leaf(self.push)
        for rule, _, limit, above in self.conditions:
            tree = Fork(0, rule, limit, 0, *((leaf(0), tree) if above else (tree, leaf(0))))
        return tree


def all_hold(conditions: Sequence[Condition], values: NDArray[np.int8]) -> NDArray[np.bool_]:
    holds = np.ones(len(values), np.bool_)
    for condition in conditions:
        holds &= condition.holds(values)
    return holds


def log_odds(forest: Forest, features: Sequence[str], values: NDArray[np.int8]) -> NDArray[np.float64]:
    """Scores all rows a tree at a time. That takes less time than importing LightGBM does."""
    columns = dict(zip(features, np.ascontiguousarray(values.T), strict=True))

    def reached(tree: Tree, leaves: list[float]) -> NDArray[np.int8] | np.int8:
        """The number of the leaf that each row reaches."""
        if isinstance(tree, Leaf):
            leaves.append(tree.value)
            return np.int8(len(leaves) - 1)
        low, high = reached(tree.low, leaves), reached(tree.high, leaves)
        numbers: NDArray[np.int8] = low + (high - low) * (columns[tree.rule] > tree.limit).view(np.int8)
        return numbers

    total = np.zeros(len(values))
    for tree in forest.trees:
        leaves: list[float] = []
        numbers = reached(tree, leaves)
        total += np.take(leaves, numbers)
    return total
