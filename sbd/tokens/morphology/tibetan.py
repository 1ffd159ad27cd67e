"""Tibetan words that a lexicon need not list: those with a fused affix, verbal nouns and numerals."""

import re
from math import inf, log

from sbd.languages import Language
from sbd.results import Analyser, Reading
from sbd.tokens.lexicon import Lexicon
from sbd.tokens.lexicon.script import FUSED
from sbd.tokens.morphology.vocabulary import LONGEST_WORD, Keys, Readings, Unit, Vocabulary, Word, fused_cost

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
        self.keys |= frozenset(self._verbal_affixes)
        self._stems_by_initial: dict[str, list[str]] = {}
        for stem in self._stems:
            self._stems_by_initial.setdefault(stem.partition(TSHEG)[0], []).append(stem)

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

    def longer_words(self, initial: str) -> dict[Keys, Word]:
        """Add the verb stems and the verbal nouns that the lexicon does not list."""
        words = super().longer_words(initial)
        for stem in self._stems_by_initial.get(initial, ()):
            keys, cost = tuple(self.script.keys(stem)[1:]), self._stem_cost(stem)
            for ending, tag in self._verbal_affixes.items():
                if stem + TSHEG + ending not in self._listed:
                    rarity = _NOMINALISER_COST if ending in _NOMINALISERS else _VERBAL_AFFIX_COST
                    words[*keys, ending] = self._word(cost + rarity, tag)
            if keys and stem not in self._listed:
                words[keys] = self._word(cost + _BARE_STEM_COST, self._verb_tag)
        return {keys: word for keys, word in words.items() if len(keys) < LONGEST_WORD}

    def _known_unit(self, key: str) -> Word | None:
        if key in self._stems and key not in self._listed:
            return self._word(self._stem_cost(key) + _BARE_STEM_COST, self._verb_tag)
        return super()._known_unit(key)

    def _stem_cost(self, stem: str) -> float:
        return log(self._total / sum(self._stems[stem].values()))

    def unit(self, text: str) -> Unit:
        unit = super().unit(text)
        key = unit.key
        ending = next((each for each in self._affixes if key.endswith(each) and key != each), None)
        if ending is None:
            return unit
        affix = self._listed_word(FUSED + ending)._replace(affix=ending)
        rest = key.removesuffix(ending)
        hosts = [rest + _A_CHUNG] if _CLOSED_SYLLABLE.search(rest) else [rest, rest + _A_CHUNG]
        unit.hosts, unit.affix = tuple(hosts), affix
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
