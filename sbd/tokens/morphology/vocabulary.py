"""A lexicon made ready for use: the readings of a form, and the words that start with a unit."""

from collections import Counter
from functools import lru_cache
from math import exp, inf, log
from sys import intern

from sbd.results import Reading
from sbd.tokens.lexicon import Lexicon
from sbd.tokens.lexicon.borrowed import BASES
from sbd.tokens.lexicon.contents import EDGE
from sbd.tokens.lexicon.script import FUSED, script
from sbd.tokens.morphology.dictionary import Unit, Word
from sbd.tokens.morphology.spelling import Spelling
from sbd.tokens.morphology.transitions import Transitions

_CACHED_BRANCHES = 16
_BORROWED_WEIGHT = 0.3
"""A borrowed dictionary follows other conventions, so it counts for less than the lexicon's own words."""

Readings = dict[Reading, int]
"""With their frequencies, the commonest first."""


class Vocabulary:
    """A borrowed dictionary is large, so its words are read only when their first unit is met."""

    def __init__(self, lexicon: Lexicon) -> None:
        self.script = script(lexicon.lang)
        self.has_readings = any(entry.lemma or entry.tag for entry in lexicon.entries)
        self.words = lru_cache(_CACHED_BRANCHES)(self._words)
        self._transitions = Transitions(
            lexicon.pairs, lambda first: self.script.is_run(first.removeprefix(FUSED))
        )
        self.steps = self._transitions.after_tag
        self.opening = self.steps(EDGE)
        self._base = BASES[lexicon.base]() if lexicon.base else None
        self._total = max(1, lexicon.entries.total())

        self._listed: dict[str, Readings] = {}
        for (form, lemma, tag), count in lexicon.commonest_first():
            self._listed.setdefault(form, {})[Reading(lemma, tag and intern(tag))] = count
        forms = filter(self.script.is_run, self._listed)
        spellings = {form: list(map(self._trie_key, self.script.keys(form))) for form in forms}
        self._spelling = Spelling(list(spellings.values()), self.script.settings.get("long_word_cost", 0.0))
        tags = Counter(next(iter(self._listed[form])).tag for form in spellings)
        self.unknown_tag = max(tags, key=tags.__getitem__, default=None)
        """The tag that an unknown word has in transitions: the one that most words have."""

        self._root = self._word(inf, None)
        for form, keys in spellings.items():
            self._root.add(keys, self._listed_word(form))

    def readings(self, form: str) -> Readings:
        return self._listed.get(form, {})

    def _trie_key(self, key: str) -> str:
        """Keys and tags are interned, which spares the segmenter a trip to memory for each comparison."""
        return intern(self._base.key(key) if self._base else key)

    def _word(self, cost: float, tag: str | None) -> Word:
        return Word(cost, tag and intern(tag), self.steps(tag))

    def _listed_word(self, form: str) -> Word:
        readings = self.readings(form)
        tag = next(iter(readings)).tag
        return Word(log(self._total / sum(readings.values())), tag, self._transitions.after_word(form, tag))

    def unit(self, text: str) -> Unit:
        """Describe a character or a syllable, without the longer words that start with it."""
        key = self._trie_key(self.script.key(text))
        costs = self._spelling.costs(key)
        listed, _ = self.words(key)
        alone = listed.alone() if listed.cost < inf else self._word(costs.alone, self.unknown_tag)
        unit = Unit(key, alone, costs.first, costs.inner, self._word(costs.last, self.unknown_tag))
        unit.is_numeral = key in self.script.numeral_keys
        return unit

    def _words(self, key: str) -> tuple[Word, dict[str, float]]:
        """Return the trie of the lexicon's words that start with a key, and the costs of borrowed ones.

        A word that both have is in the trie, and so is the key itself.
        """
        own = (self._root.longer or {}).get(key) or self._word(inf, None)
        if not self._base:
            return own, {}
        root, borrowed = self._word(inf, None), self._base.words(key)
        for keys, word in own.words([key]):
            share = exp(-word.cost) + _BORROWED_WEIGHT * borrowed.pop("".join(keys), 0.0)
            root.add(keys, Word(-log(share), word.tag, word.steps))
        costs = {form: -log(_BORROWED_WEIGHT * share) for form, share in borrowed.items()}
        if key in costs:
            root.add([key], self._word(costs.pop(key), None))
        return (root.longer or {}).get(key) or own, costs
