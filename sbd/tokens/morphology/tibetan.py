"""Tibetan words that a lexicon need not list: those with a fused affix, verbal nouns and numerals."""

import re
from math import inf, log

from sbd.languages import Language
from sbd.results import Analyser, Reading
from sbd.tokens.lexicon import Lexicon
from sbd.tokens.lexicon.script import FUSED
from sbd.tokens.morphology.dictionary import Unit, Word, fused_cost
from sbd.tokens.morphology.vocabulary import Readings, Vocabulary

TSHEG = "་"
_A_CHUNG = "འ"
"""A last letter that gives way to an affix: མཐའ and ར make མཐར."""
_CLOSED_SYLLABLE = re.compile("[^་][གངདནབམའརལས]$")
_NOMINALISERS = ("པ", "བ")
_NOMINALISER_COST = 0.7
_VERBAL_AFFIX_COST = 5.0
_BARE_STEM_COST = 1.0


class TibetanVocabulary(Vocabulary):
    def __init__(self, lexicon: Lexicon) -> None:
        super().__init__(lexicon)
        settings = self.script.settings
        self._affixes = settings["affixes"]
        self._verb_tag: str = settings["verbs"]["tag"]
        self._verbal_affixes: dict[str, str] = settings["verbs"]["affixes"]
        self.has_readings = True
        self._stems = self._verb_stems()
        self._add_verbal_nouns()

    def readings(self, form: str) -> Readings:
        return super().readings(form) or self._derived(form)

    def _derived(self, form: str) -> Readings:
        if form.startswith(FUSED) and (affix := self._affixes.get(form[1:])):
            return {Reading(affix["lemma"], affix["tag"]): 1}
        if numeral := self.script.numeral.fullmatch(form):
            return {
                Reading(None, self.script.settings["tags"]["ordinal" if numeral["ordinal"] else "number"]): 1
            }
        stem, _, ending = form.rpartition(TSHEG)
        if (tag := self._verbal_affixes.get(ending)) and stem in self._stems:
            return {Reading(lemma, tag): count for (lemma, _), count in self._stems[stem].items()}
        return self._stems.get(form) or self._listed.get(form + _A_CHUNG, {})

    def _verb_stems(self) -> dict[str, Readings]:
        """A stem is known if it is listed as a verb, alone or with a nominaliser."""
        stems: dict[str, Readings] = {}
        for form, readings in self._listed.items():
            stem, _, ending = form.rpartition(TSHEG)
            if not (stem and ending in self._verbal_affixes):
                stem = form
            elif ending not in _NOMINALISERS:
                continue
            for (lemma, tag), count in readings.items():
                if tag == self._verb_tag and self.script.is_run(stem):
                    known, reading = stems.setdefault(stem, {}), Reading(lemma or stem + TSHEG, tag)
                    known[reading] = known.get(reading, 0) + count
        return stems

    def _add_verbal_nouns(self) -> None:
        for stem, readings in self._stems.items():
            keys = list(map(self._trie_key, self.script.keys(stem)))
            cost = log(self._total / sum(readings.values()))
            for ending, tag in self._verbal_affixes.items():
                if stem + TSHEG + ending not in self._listed:
                    rarity = _NOMINALISER_COST if ending in _NOMINALISERS else _VERBAL_AFFIX_COST
                    self._root.add([*keys, self._trie_key(ending)], self._word(cost + rarity, tag))
            if stem not in self._listed:
                self._root.add(keys, self._word(cost + _BARE_STEM_COST, self._verb_tag))

    def unit(self, text: str) -> Unit:
        unit = super().unit(text)
        key = unit.key
        ending = next((each for each in self._affixes if key.endswith(each) and key != each), None)
        if ending is None:
            return unit
        affix = self._listed_word(FUSED + ending)
        affix.affix = ending
        rest = key.removesuffix(ending)
        hosts = [rest + _A_CHUNG] if _CLOSED_SYLLABLE.search(rest) else [rest, rest + _A_CHUNG]
        unit.hosts = [(self._trie_key(host), affix) for host in hosts]
        unit.is_numeral |= rest in self.script.numeral_keys

        stems = [self._listed_word(host) for host in hosts if host in self._listed]
        if not self._affixes[ending].get("needs_known_stem"):
            costs = self._spelling.costs(rest)
            stems.append(self._word(costs.alone, self.unknown_tag))
            unit.last = _fuse(self._word(costs.last, self.unknown_tag), affix)
            unit.first = unit.inner = inf
        choices = [_fuse(stem, affix) for stem in stems]
        if key in self._listed or not choices:
            choices.append(unit.alone)
        unit.alone = min(choices, key=lambda word: word.cost)
        return unit


def _fuse(stem: Word, affix: Word) -> Word:
    return Word(fused_cost(stem, affix), stem.tag, affix.steps, affix.affix)


def analyser(_language: Language, default: Analyser) -> Analyser:
    """The normal form drops the closing tsheg, so a word is indexed alike before a shad or an affix."""
    return lambda text: default(text.replace("༌", TSHEG).rstrip(TSHEG) or text)
