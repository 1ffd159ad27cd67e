"""Data augmentation that puts a language's abbreviations and numbers into its real sentences.

A small corpus has few dots that are hard to judge. It does show which words start a sentence and which stand
inside one, so the same abbreviation is put before both kinds, and the trees learn to tell them apart.
"""

from random import Random

import regex

from sbd.corpora.document import Document
from sbd.corpora.views import END, sentences_of, unmarked, view
from sbd.rulelang.ruleset import RuleSet

_PLAIN_END = regex.compile(r"\p{L}{3}\.$")
_BEFORE_CAPITAL = regex.compile(r"(?<=(\p{L}+),? )(?=\p{Lu}\p{L})")
_BEFORE_LOWER = regex.compile(r"(?<=\p{L} )(?=\p{Ll}{3})")
_CAPITAL = regex.compile(r"\p{Lu}")
_ROMAN = ("I", "II", "II", "III", "IV", "V", "VI", "XII", "XIV")

# How often a sentence gets each kind. This sets the odds of a boundary where the next word tells nothing.
_AT_THE_END = {
    "unit": 6,
    "enumeration": 3,
    "number": 7,
    "year": 2,
    "letter": 1,
    "ruler": 1,
    "suspect": 1,
    None: 79,
}
_BEFORE_A_CAPITAL = {"unit": 16, "enumeration": 1, "ordinal": 8, "title": 14, "initial": 14, None: 47}
_BEFORE_A_SMALL_LETTER = {"unit": 3, "enumeration": 1, "ordinal": 3, None: 93}


class Inserter:
    def __init__(self, rules: RuleSet, chance: Random) -> None:
        self._chance = chance
        self._has_ordinals = int(rules.statements["ORDINAL_STYLE"].formula) > 0
        self._articles = rules.entries["ordinal_lead"]
        self._titles = [*rules.entries["LEFT_NEVER_FINAL"], *rules.entries["LEFT_IF_CAPITAL"]]
        self._units = [word for word, grade in rules.entries["LEFT_MAYBE_FINAL"].items() if grade == 1]
        self._closers = list(rules.entries["LEFT_ENUMERATION"])
        self._lower_case = set(self._titles) - set(rules.entries["LEFT_IF_CAPITAL"])

    def copy(self, document: Document) -> Document:
        sentences = sentences_of(view(document, "flat"))
        return unmarked(document.id, " ".join(self._changed(sentence) + END for sentence in sentences))

    def _changed(self, sentence: str) -> str:
        if not (capitals := _CAPITAL.findall(sentence)):
            return sentence
        letter = self._chance.choice(capitals)
        for gaps, shares in ((_BEFORE_CAPITAL, _BEFORE_A_CAPITAL), (_BEFORE_LOWER, _BEFORE_A_SMALL_LETTER)):
            kind, places = self._kind(shares), list(gaps.finditer(sentence))
            if kind == "ordinal" and self._articles and gaps is _BEFORE_CAPITAL:
                places = [place for place in places if place[1].lower() in self._articles] or places[:1]
            if kind and places and (kind != "ordinal" or self._has_ordinals):
                at = self._chance.choice(places).start()
                sentence = f"{sentence[:at]}{self._words(kind, letter)}. {sentence[at:]}"
        if (kind := self._kind(_AT_THE_END)) and _PLAIN_END.search(sentence):
            sentence = f"{sentence[:-1]} {self._words(kind, letter)}."
        return sentence

    def _kind(self, shares: dict[str | None, int]) -> str | None:
        return self._chance.choices(list(shares), list(shares.values()))[0]

    def _words(self, kind: str, letter: str) -> str:
        choice = self._chance.choice
        number, year = self._chance.randint(1, choice((9, 30, 120))), self._chance.randint(1850, 2025)
        match kind:
            case "unit":
                return choice((f"{number} ", f"{year} ", "")) + choice(self._units)
            case "enumeration":
                return choice(self._closers)
            case "title":
                title = choice(self._titles)
                return (
                    choice((title, title.capitalize())) if title in self._lower_case else title.capitalize()
                )
            case "initial" | "letter":
                return letter
            case "ruler":
                return f"{letter}arl {choice(_ROMAN)}"
            case "suspect":
                return f"{letter}arl {letter}"
            case "year":
                return str(year)
        return str(number)
