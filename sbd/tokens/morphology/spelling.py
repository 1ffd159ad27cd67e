"""The cost of an unknown word, from how often each unit starts, continues or ends a listed one."""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from math import inf, log
from typing import NamedTuple

_FEWEST_EXAMPLES = 500
_SMOOTHING = 0.3
_SURPRISE = 3.0
"""The cost of meeting an unknown word at all."""
_UNLISTED = 25.0


class Places(NamedTuple):
    """The cost of a unit as a whole unknown word, and at each place in a longer one."""

    alone: float
    first: float
    inner: float
    last: float


class Spelling:
    def __init__(self, examples: Sequence[Sequence[str]], long_word_cost: float) -> None:
        self._long_word_cost = long_word_cost
        longer = [keys for keys in examples if len(keys) > 1]
        self._counts = (
            Counter(keys[0] for keys in examples if len(keys) == 1),
            Counter(keys[0] for keys in longer),
            Counter(key for keys in longer for key in keys[1:-1]),
            Counter(keys[-1] for keys in longer),
        )
        self._knows_enough = len(longer) >= _FEWEST_EXAMPLES
        self.keys = frozenset(key for keys in examples for key in keys)
        unseen = _SMOOTHING * 2 * len(self.keys)
        # A word starts as one unit or as the first of several, and goes on with an inner or a last one.
        self._starts = len(examples) + 2 * unseen
        self._sequels = self._counts[2].total() + len(longer) + 2 * unseen
        self._costs = cache(self._costs_of_counts)  # most units are rare, and have the same counts

    def costs(self, key: str) -> Places:
        alone, first, inner, last = self._counts
        return self._costs(alone.get(key, 0), first.get(key, 0), inner.get(key, 0), last.get(key, 0))

    def _costs_of_counts(self, alone: int, first: int, inner: int, last: int) -> Places:
        if not self._knows_enough:
            return Places(_UNLISTED, inf, inf, inf)
        return Places(
            _SURPRISE + log(self._starts / (alone + _SMOOTHING)),
            _SURPRISE + log(self._starts / (first + _SMOOTHING)),
            log(self._sequels / (inner + _SMOOTHING)) + self._long_word_cost,
            log(self._sequels / (last + _SMOOTHING)),
        )
