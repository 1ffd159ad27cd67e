"""A lexicon made ready for use: the readings of a form, and the words that start with a unit.

A unit is a character or a syllable, and its key is its plain spelling. A cost is a negative log probability.
"""

from collections import Counter
from dataclasses import dataclass
from functools import lru_cache
from math import exp, inf, log
from sys import intern
from typing import NamedTuple

from sbd.results import Reading
from sbd.tokens.lexicon import Lexicon
from sbd.tokens.lexicon.borrowed import BASES
from sbd.tokens.lexicon.contents import EDGE
from sbd.tokens.lexicon.script import FUSED, script
from sbd.tokens.morphology.spelling import Spelling
from sbd.tokens.morphology.transitions import Steps, Transitions

LONGEST_WORD = 32
"""In units. A longer entry of a lexicon is never matched."""
_CACHED_KEYS = 1 << 15

Keys = tuple[str, ...]
Readings = dict[Reading, int]
"""With their frequencies, the commonest first."""


class Word(NamedTuple):
    """`steps` lead to the next word. `affix` is the end of the last unit, if that is a token of its own."""

    cost: float
    tag: str | None
    steps: Steps
    affix: str = ""


@dataclass(slots=True)
class Unit:
    """`alone` is the unit as a word, known or not. `first`, `inner` and `last` are it in an unknown word.

    It may also be read as one of the keys in `hosts` with `affix` fused to it.
    """

    key: str
    alone: Word
    first: float
    inner: float
    last: Word
    is_numeral: bool
    hosts: Keys = ()
    affix: Word | None = None


def fused_cost(stem: Word, affix: Word) -> float:
    return stem.cost + stem.steps[affix.tag] + affix.cost


class Vocabulary:
    """A word's cost is computed only when its first unit is met, so that loading is quick."""

    borrowed_weight = 0.3
    """A borrowed dictionary follows other conventions, so it counts for less than the lexicon's own words."""

    def __init__(self, lexicon: Lexicon) -> None:
        self.script = script(lexicon.lang)
        self.has_readings = any(entry.lemma or entry.tag for entry in lexicon.entries)
        self._transitions = Transitions(
            lexicon.pairs, lambda first: self.script.is_run(first.removeprefix(FUSED))
        )
        self.steps = self._transitions.after_tag
        self.opening, self.untagged = Word(0.0, None, self.steps(EDGE)), self._word(inf, None)
        self._base = BASES[lexicon.base]() if lexicon.base else None
        self.borrowed = self._base.counts if self._base else None
        self._total = max(1, lexicon.entries.total())

        self._listed: dict[str, Readings] = {}
        for (form, lemma, tag), count in lexicon.commonest_first():
            self._listed.setdefault(form, {})[Reading(lemma, tag and intern(tag))] = count
        self._spell = lru_cache(_CACHED_KEYS)(self._base.key) if self._base else str
        forms = filter(self.script.is_run, self._listed)
        spellings = {form: tuple(map(self._spell, self.script.keys(form))) for form in forms}
        self._spelling = Spelling(list(spellings.values()), self.script.settings.get("long_word_cost", 0.0))
        self.keys = self._spelling.keys
        tags = Counter(next(iter(self._listed[form])).tag for form in spellings)
        self.unknown_tag = max(tags, key=tags.__getitem__, default=None)
        """The tag that an unknown word has in transitions: the one that most words have."""

        self._forms: dict[str, dict[Keys, str]] = {}
        for form, keys in spellings.items():
            if len(keys) <= LONGEST_WORD:
                self._forms.setdefault(keys[0], {})[keys[1:]] = form

    def readings(self, form: str) -> Readings:
        return self._listed.get(form, {})

    def unit(self, text: str) -> Unit:
        key = self._spell(self.script.key(text))
        costs = self._spelling.costs(key)
        last = self._word(costs.last, self.unknown_tag)
        alone = self._known_unit(key) or Word(costs.alone, last.tag, last.steps)
        return Unit(key, alone, costs.first, costs.inner, last, key in self.script.numeral_keys)

    def longer_words(self, initial: str) -> dict[Keys, Word]:
        """Return the lexicon's words of several units that start with a key, by the keys after it."""
        forms = self._forms.get(initial, {})
        return {
            keys: self._listed_word(form, initial + "".join(keys)) for keys, form in forms.items() if keys
        }

    def _known_unit(self, key: str) -> Word | None:
        if form := self._forms.get(key, {}).get(()):
            return self._listed_word(form, key)
        share = self.borrowed.share(key) if self.borrowed and len(key) == 1 else 0.0
        return self._word(-log(self.borrowed_weight * share), None) if share else None

    def _word(self, cost: float, tag: str | None) -> Word:
        return Word(cost, tag, self.steps(tag))

    def _listed_word(self, form: str, spelling: str = "") -> Word:
        """With its spelling, the borrowed dictionary adds to its probability."""
        readings = self.readings(form)
        tag = next(iter(readings)).tag
        cost = log(self._total / sum(readings.values()))
        if spelling and self.borrowed:
            cost = -log(exp(-cost) + self.borrowed_weight * self.borrowed.share(spelling))
        return Word(cost, tag, self._transitions.after_word(form, tag))
