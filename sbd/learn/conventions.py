"""Finding a user's conventions: kinds of mark at which the annotations overrule the model throughout.

Boosting would fit a few corrections with narrow leaves, since the model's memory opposes anything wider. So a
convention is searched for as a whole. It starts from a kind of mark or a user's own rule, and takes on a
condition only to avoid contradicting the annotations, or to spare most of the old decisions at stake.
"""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sbd.engine.forest import Fork, Tree, leaf
from sbd.rulelang.ruleset import QUANTITIES, RuleSet

_MOST_CONDITIONS = 3
_BEAM = 4
_FEWEST_CORRECTIONS = 3
_LEAST_SHARE_CORRECTED = 1 / 3
_INDEPENDENT_EXAMPLES = 6
"""One person's examples are alike, so what more of them have in common is no more telling."""
_MANY_EXAMPLES = 500
"""Among more, a few mistakes will have something in common by chance."""
_SLIGHT_SHARE = 1e-4
"""Of the old decisions."""

# Evidence is counted in nats.
_CORRECTION = 4.0
_CONTRADICTION = 12.0
_CONDITION = 6.0
_DOUBT = 2.0

_LAYOUT = {"LINE", "SINCE", *QUANTITIES} - {"opened", "closes", "closed"}


class Rows(NamedTuple):
    """Rule values with the model's margins: its log-odds less those of the threshold."""

    values: NDArray[np.int8]
    margins: NDArray[np.float64]
    weights: NDArray[np.float64]

    def moved(self, by: NDArray[np.float64]) -> "Rows":
        return self._replace(margins=self.margins + by)

    def share(self, chosen: NDArray[np.bool_]) -> float:
        return float(self.weights[chosen].sum() / max(1.0, self.weights.sum()))


class Condition(NamedTuple):
    rule: str
    column: int
    limit: int
    above: bool

    def holds(self, values: NDArray[np.int8]) -> NDArray[np.bool_]:
        holds: NDArray[np.bool_] = (values[:, self.column] > self.limit) == self.above
        return holds

    def starts_from(self, rules: Collection[str]) -> bool:
        """Whether it asks that one of these rules is not 0."""
        return self.rule in rules and self.above == (self.limit >= 0)

    def __str__(self) -> str:
        if not self.limit:
            return self.rule if self.above else f"!{self.rule}"
        return f"{self.rule} > {self.limit}" if self.above else f"{self.rule} < {self.limit + 1}"


@dataclass(frozen=True)
class Convention:
    conditions: tuple[Condition, ...]
    push: float
    """Added to the log-odds where the conditions hold."""
    corrections: int
    overturned: float
    """The share of the model's old decisions."""

    def __str__(self) -> str:
        return " & ".join(map(str, self.conditions))

    def pushes(self, values: NDArray[np.int8]) -> NDArray[np.float64]:
        return np.where(_all_hold(self.conditions, values), self.push, 0.0)

    def tree(self) -> Tree:
        """The kind of mark is asked last, so that explanations credit it with the push."""
        tree: Tree = leaf(self.push)
        for rule, _, limit, above in self.conditions:
            tree = Fork(0, rule, limit, 0, *((leaf(0), tree) if above else (tree, leaf(0))))
        return tree


def kinds_of_mark(rules: RuleSet) -> list[str]:
    return [name for name in rules.features if _sight(rules, name) == {"M"}]


def _sight(rules: RuleSet, name: str) -> set[str]:
    """The contexts and quantities that a rule depends on."""
    return {rule.arguments[0] for rule in rules.needed([name]) if rule.arguments}


def find(
    rules: RuleSet, starts: Collection[str], taught: Rows, labels: NDArray[np.bool_], old: Rows
) -> Iterator[Convention]:
    """The conventions whose first condition is one of `starts`."""
    # The layout of a short file is an accident, and no part of what its author means.
    usable = [name for name in rules.features if name in starts or not _sight(rules, name) & _LAYOUT]
    for sign in (1, -1):
        wanted = labels == (sign > 0)
        unexplained = wanted & (sign * taught.margins <= 0)
        while True:
            wrong, right = taught.values[unexplained], taught.values[~wanted & (sign * taught.margins <= 0)]
            options = _options(rules.features, usable, wrong)
            if not (conditions := _search(options, starts, wrong, right, old, sign)):
                break
            conditions = _sharpened(conditions, options, wrong, taught.values)
            if convention := _judged(conditions, sign, taught, wanted, old):
                yield convention
                taught, old = (rows.moved(convention.pushes(rows.values)) for rows in (taught, old))
            unexplained &= ~_all_hold(conditions, taught.values)


def _options(features: Sequence[str], usable: Collection[str], values: NDArray[np.int8]) -> list[Condition]:
    return [
        Condition(name, column, limit, above)
        for column, name in enumerate(features)
        if name in usable
        for value in np.unique(values[:, column]).tolist()
        for limit, above in ((value - 1, True), (value, False))
        if limit >= 0 or value < 0
    ]


def _search(
    options: Sequence[Condition],
    starts: Collection[str],
    wrong: NDArray[np.int8],
    right: NDArray[np.int8],
    old: Rows,
    sign: int,
) -> tuple[Condition, ...]:
    """A beam search for conditions that hold at many `wrong` decisions, and at few `right` or old ones."""

    values: dict[tuple[Condition, ...], float] = {(): 0.0}
    beam: list[tuple[Condition, ...]] = [()]
    at_stake = sign * old.margins <= 0
    shares = old.weights / max(1.0, old.weights.sum())
    for length in range(1, _MOST_CONDITIONS + 1):
        longer: dict[tuple[Condition, ...], float] = {}
        for chosen in beam:
            own_wrong, own_right = (rows[_all_hold(chosen, rows)] for rows in (wrong, right))
            reached = at_stake & _all_hold(chosen, old.values)
            own_old, own_shares = np.asfortranarray(old.values[reached]), shares[reached]
            for option in options if chosen else (each for each in options if each.starts_from(starts)):
                if (corrected := int(option.holds(own_wrong).sum())) >= _FEWEST_CORRECTIONS:
                    narrowness = -math.log(own_shares[option.holds(own_old)].sum() + _SLIGHT_SHARE)
                    gain = _CORRECTION * corrected + min(corrected, _INDEPENDENT_EXAMPLES) * narrowness
                    cost = _CONTRADICTION * int(option.holds(own_right).sum()) + _CONDITION * length
                    longer[*chosen, option] = gain - cost
        beam = sorted(longer, key=longer.__getitem__, reverse=True)[:_BEAM]
        values |= longer
    return max(values, key=values.__getitem__)


def _sharpened(
    conditions: tuple[Condition, ...],
    options: Sequence[Condition],
    wrong: NDArray[np.int8],
    values: NDArray[np.int8],
) -> tuple[Condition, ...]:
    """If the model is mostly right under the conditions, one more that all its mistakes there share."""
    corrected, covered = (rows[_all_hold(conditions, rows)] for rows in (wrong, values))
    if len(corrected) >= _LEAST_SHARE_CORRECTED * len(covered):
        return conditions
    shared = (option for option in options if option.holds(corrected).all())
    return (*conditions, min(shared, key=lambda option: int(option.holds(covered).sum())))


def _judged(
    conditions: tuple[Condition, ...], sign: int, taught: Rows, wanted: NDArray[np.bool_], old: Rows
) -> Convention | None:
    """The more old decisions a convention overturns, the more its corrections must surprise the model."""
    covered = _all_hold(conditions, taught.values)
    deficits = -sign * taught.margins[covered & wanted & (sign * taught.margins <= 0)]
    if len(deficits) < max(_FEWEST_CORRECTIONS, _LEAST_SHARE_CORRECTED * covered.sum()):
        return None
    push = 1.5 * float(deficits.max()) + 2  # unseen cases may lie further off than these
    margins = sign * old.margins
    overturned = old.share(_all_hold(conditions, old.values) & (margins <= 0) & (margins > -push))
    surprise = np.minimum((_CORRECTION + deficits) / 2, _CORRECTION).sum()
    chances = math.log1p(len(wanted) / _MANY_EXAMPLES)
    doubt = _DOUBT * (len(conditions) + chances + math.log1p(overturned / _SLIGHT_SHARE))
    if surprise <= doubt + _CONTRADICTION * np.sum(covered & ~wanted):
        return None
    return Convention(conditions, sign * push, len(deficits), overturned)


def _all_hold(conditions: Sequence[Condition], values: NDArray[np.int8]) -> NDArray[np.bool_]:
    holds = np.ones(len(values), np.bool_)
    for condition in conditions:
        holds &= condition.holds(values)
    return holds
