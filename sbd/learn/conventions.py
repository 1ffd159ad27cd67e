"""Finding a user's conventions: kinds of mark at which the annotations overrule the model throughout.

A convention starts from a kind of mark or a user's own rule. A beam search adds a condition to it only to
avoid contradicting the annotations, or to spare most of the old decisions at stake.
"""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sbd.learn.conditions import Condition, Correction, Rows, all_hold
from sbd.rulelang.ruleset import QUANTITIES, RuleSet

_MOST_CONDITIONS = 3
_BEAM = 4
_SAMPLE = 20_000
"""The search estimates shares of the old decisions from about this many rows."""
_FEWEST_CORRECTIONS = 3
_LEAST_SHARE_CORRECTED = 1 / 3
_INDEPENDENT_EXAMPLES = 6
"""One person's examples are alike, so what more of them have in common is no more telling."""
_LEAST_SHARE_OF_EXAMPLES = 0.01
"""That a convention must correct. In a large corpus, a few mistakes have something in common by chance."""
_SLIGHT_SHARE = 1e-4
"""Of the old decisions."""
_FAR_REACHING_SHARE = 1e-3
_SWEEPING_SHARE = 0.05
_UNKNOWN_SHARE = 0.01
"""Assumed for a model that keeps no training rows."""

# Evidence is counted in nats.
_CORRECTION = 4.0
_CONTRADICTION = 12.0
_CONDITION = 6.0
_DOUBT = 2.0

_LAYOUT = {"LINE", "SINCE", *QUANTITIES} - {"opened", "closes", "closed", "earlier_items"}


@dataclass(frozen=True)
class Convention(Correction):
    corrections: int
    counterexamples: int
    overturned: float
    """The share of the model's old decisions."""

    @property
    def is_far_reaching(self) -> bool:
        return self.overturned > _FAR_REACHING_SHARE

    @property
    def corrections_needed(self) -> int:
        """To leave no doubt: 5 if it overturns up to 2% of the decisions, and 10 more for each tenfold."""
        return 5 + int(10 * math.log10(max(1.0, self.overturned / 0.02)))

    @property
    def is_doubtful(self) -> bool:
        """Whether it is far-reaching, and the examples contradict it or are too few."""
        return self.is_far_reaching and (
            self.counterexamples > 0 or self.corrections < self.corrections_needed
        )

    @property
    def formula(self) -> str:
        return f"{'a' if self.push > 0 else 'no'} boundary at {self}"

    def why_withheld(self) -> str:
        doubt = (
            f"{self.counterexamples} of your examples contradict it"
            if self.counterexamples
            else f"it has {self.corrections} examples of the {self.corrections_needed} that leave no doubt"
        )
        return (
            f'the convention "{self.formula}" was not applied: it is far-reaching, and {doubt}; '
            "add examples, or give sbd train --far-reaching"
        )


def kinds_of_mark(rules: RuleSet) -> list[str]:
    return [name for name in rules.features if _inputs(rules, name) == {"M"}]


def _inputs(rules: RuleSet, name: str) -> set[str]:
    """The contexts and quantities that a rule depends on."""
    return {rule.arguments[0] for rule in rules.needed([name]) if rule.arguments}


def find(
    rules: RuleSet,
    starts: Collection[str],
    taught: Rows,
    labels: NDArray[np.bool_],
    old: Rows,
) -> Iterator[Convention]:
    """The conventions whose first condition is one of `starts`. Each explains mistakes that no other does."""
    # The layout of a short file is an accident, and no part of what its author means.
    usable = [name for name in rules.features if name in starts or not _inputs(rules, name) & _LAYOUT]
    for sign in (1, -1):
        wanted = labels == (sign > 0)
        unexplained = wanted & (sign * taught.margins <= 0)
        while True:
            wrong, right = taught.values[unexplained], taught.values[~wanted & (sign * taught.margins <= 0)]
            if len(wrong) < _fewest_corrections(taught):
                break
            options = _options(rules.features, usable, wrong)
            if not (conditions := _search(options, starts, wrong, right, old, sign)):
                break
            conditions = _narrowed(conditions, options, wrong, taught.values)
            if convention := _convention(conditions, sign, taught, wanted, old):
                yield convention
                taught, old = taught.corrected(convention), old.corrected(convention)
            unexplained &= ~all_hold(conditions, taught.values)


def _fewest_corrections(taught: Rows) -> float:
    return max(_FEWEST_CORRECTIONS, _LEAST_SHARE_OF_EXAMPLES * len(taught.values))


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
    first_options = [option for option in options if option.rule in starts and option.is_positive]
    values: dict[tuple[Condition, ...], float] = {(): 0.0}
    beam: list[tuple[Condition, ...]] = [()]
    at_stake = sign * old.margins <= 0
    shares = old.weights / max(1.0, old.weights.sum())
    for length in range(1, _MOST_CONDITIONS + 1):
        longer: dict[tuple[Condition, ...], float] = {}
        for chosen in beam:
            own_wrong, own_right = (rows[all_hold(chosen, rows)] for rows in (wrong, right))
            reached = np.flatnonzero(at_stake & all_hold(chosen, old.values))
            step = 1 + len(reached) // _SAMPLE
            own_old, own_shares = old.values.T.take(reached[::step], axis=1).T, step * shares[reached[::step]]
            for option in options if chosen else first_options:
                if (corrected := int(option.holds(own_wrong).sum())) >= _FEWEST_CORRECTIONS:
                    narrowness = -math.log(own_shares @ option.holds(own_old) + _SLIGHT_SHARE)
                    gain = _CORRECTION * corrected + min(corrected, _INDEPENDENT_EXAMPLES) * narrowness
                    cost = _CONTRADICTION * int(option.holds(own_right).sum()) + _CONDITION * length
                    longer[*chosen, option] = gain - cost
        beam = sorted(longer, key=longer.__getitem__, reverse=True)[:_BEAM]
        values |= longer
    return max(values, key=values.__getitem__)


def _narrowed(
    conditions: tuple[Condition, ...],
    options: Sequence[Condition],
    wrong: NDArray[np.int8],
    values: NDArray[np.int8],
) -> tuple[Condition, ...]:
    """If the model is mostly right under the conditions, one more that all its mistakes there share."""
    corrected, covered = (rows[all_hold(conditions, rows)] for rows in (wrong, values))
    if len(corrected) >= _LEAST_SHARE_CORRECTED * len(covered):
        return conditions
    shared = (option for option in options if option.holds(corrected).all())
    return (*conditions, min(shared, key=lambda option: int(option.holds(covered).sum())))


def _convention(
    conditions: tuple[Condition, ...], sign: int, taught: Rows, wanted: NDArray[np.bool_], old: Rows
) -> Convention | None:
    """The more old decisions a convention overturns, the more its corrections must surprise the model."""
    covered = all_hold(conditions, taught.values)
    deficits = -sign * taught.margins[covered & wanted & (sign * taught.margins <= 0)]
    if len(deficits) < max(_fewest_corrections(taught), _LEAST_SHARE_CORRECTED * covered.sum()):
        return None
    push = 1.5 * float(deficits.max()) + 2  # unseen cases may lie further off than these
    overturned = old.share(old.overturned(Correction(conditions, sign * push)))
    surprise = np.minimum((_CORRECTION + deficits) / 2, _CORRECTION).sum()
    doubt = _DOUBT * (len(conditions) + math.log1p(overturned / _SLIGHT_SHARE))
    counterexamples = int(np.sum(covered & ~wanted))
    if surprise <= doubt + _CONTRADICTION * counterexamples:
        return None
    reach = overturned if len(old.values) else _UNKNOWN_SHARE
    if reach > _SWEEPING_SHARE:  # further conditions may part the examples by accident
        counterexamples = int(np.sum(conditions[0].holds(taught.values) & ~wanted))
    return Convention(conditions, sign * push, len(deficits), counterexamples, reach)
