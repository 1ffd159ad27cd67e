"""Transition costs: which tag tends to follow a tag or a word."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from functools import cache
from math import exp, log

Steps = Mapping[str | None, float]
"""The transition costs from one word or tag, by the tag of the word that follows."""

_TRUST_IN_TAG = 10
"""A word's own followers outweigh those of its tag once it has been seen this often."""


class _Steps(dict[str | None, float]):
    """For each tag, the log of how much less likely it is here than overall. Computed on first use."""

    __slots__ = ("_prior", "_seen", "_shares", "_trust")

    def __init__(
        self, seen: Mapping[str, int], shares: Mapping[str, float], prior: Steps, trust: int
    ) -> None:
        self._seen, self._shares, self._prior, self._trust = seen, shares, prior, trust

    def __missing__(self, tag: str | None) -> float:
        cost = 0.0
        if tag is not None and (share := self._shares.get(tag)):
            expected = self._trust * share * exp(-self._prior[tag])
            cost = log(share * (sum(self._seen.values()) + self._trust) / (self._seen.get(tag, 0) + expected))
        self[tag] = cost
        return cost


class Transitions:
    def __init__(self, pairs: Mapping[tuple[str, str], int], is_word: Callable[[str], object]) -> None:
        self._followers: dict[str, dict[str, int]] = {}
        for (first, tag), count in pairs.items():
            self._followers.setdefault(first, {})[tag] = count
        anywhere: Counter[str] = Counter()
        for first, seen in self._followers.items():
            if not is_word(first):
                anywhere.update(seen)
        self._shares = {tag: count / anywhere.total() for tag, count in anywhere.items()}
        self.after_tag, self.after_word = cache(self._after_tag), cache(self._after_word)

    def _after_word(self, form: str, tag: str | None) -> Steps:
        seen, prior = self._followers.get(form), self.after_tag(tag)
        return _Steps(seen, self._shares, prior, _TRUST_IN_TAG) if seen else prior

    def _after_tag(self, tag: str | None) -> Steps:
        return _Steps(self._followers.get(tag or "", {}), self._shares, defaultdict(float), 1)
