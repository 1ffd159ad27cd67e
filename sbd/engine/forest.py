"""Boosted trees over rule values, as plain data."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from sbd.rulelang.expression import HIGHEST, LOWEST

MOST_LEAVES = 16
"""The kernel keeps the leaves of a tree as the bits of a 16-bit word."""
UNIT = 2**-16
"""Leaves are multiples of this, so that their sum is exact in any order and the engines agree to the bit."""
_LARGEST_VALUE = 500
"""The kernel adds 48 leaves in 32 bits."""


@dataclass(frozen=True)
class Leaf:
    value: float
    """Log-odds."""


@dataclass(frozen=True)
class Fork:
    """Goes `low` if the rule's value is at most `limit`. `value` is the mean of its leaves."""

    value: float
    rule: str
    limit: int
    gain: float
    """How much this split lowered the training loss."""
    low: "Leaf | Fork"
    high: "Leaf | Fork"


Tree = Leaf | Fork


def leaf(value: float) -> Leaf:
    return Leaf(round(value / UNIT) * UNIT)


def nodes(tree: Tree) -> Iterator[Tree]:
    yield tree
    if isinstance(tree, Fork):
        yield from nodes(tree.low)
        yield from nodes(tree.high)


def probability(log_odds: float) -> float:
    return 1 / (1 + math.exp(min(-log_odds, 700)))


@dataclass(frozen=True)
class Forest:
    trees: tuple[Tree, ...] = ()

    @cached_property
    def gains(self) -> dict[str, float]:
        """The rules that the trees test, the most useful first."""
        total: dict[str, float] = {}
        for fork in (node for tree in self.trees for node in nodes(tree) if isinstance(node, Fork)):
            total[fork.rule] = total.get(fork.rule, 0) + fork.gain
        return dict(sorted(total.items(), key=lambda item: -item[1]))

    def contributions(self, values: Mapping[str, int]) -> dict[str, float]:
        """How far each rule moves the log-odds from the mean, on the paths that these values take."""
        moved: dict[str, float] = {}
        for node in self.trees:
            while isinstance(node, Fork):
                child = node.low if values[node.rule] <= node.limit else node.high
                moved[node.rule] = moved.get(node.rule, 0) + child.value - node.value
                node = child
        return moved

    def to_data(self) -> list[Any]:
        return [_to_data(tree) for tree in self.trees]

    @classmethod
    def from_data(cls, data: Any) -> "Forest":
        forest = cls(tuple(map(_from_data, data)))
        if any(sum(isinstance(node, Leaf) for node in nodes(tree)) > MOST_LEAVES for tree in forest.trees):
            raise ValueError(f"a tree has more than {MOST_LEAVES} leaves")
        return forest


def _to_data(tree: Tree) -> Any:
    if isinstance(tree, Leaf):
        return round(tree.value / UNIT)
    return [
        round(tree.value / UNIT),
        tree.rule,
        tree.limit,
        tree.gain,
        _to_data(tree.low),
        _to_data(tree.high),
    ]


def _from_data(data: Any) -> Tree:
    match data:
        case int(value) if abs(value * UNIT) <= _LARGEST_VALUE:
            return Leaf(value * UNIT)
        case [int(value), str(rule), int(limit), float(gain) | int(gain), low, high] if (
            LOWEST <= limit < HIGHEST
        ):
            return Fork(value * UNIT, rule, limit, gain, _from_data(low), _from_data(high))
    raise ValueError("a tree has a malformed node")
