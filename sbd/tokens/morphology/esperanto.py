"""Esperanto spellings, lemmas and stop words. The grammar is regular, so only closed classes are listed."""

import re
from functools import cache, lru_cache
from unicodedata import normalize

from sbd.files.shipped import RULES
from sbd.languages import Language
from sbd.results import Analyser, Analysis, Reading

_CACHED_WORDS = 50_000
_CACHED_LENGTH = 40

_WORD = re.compile(r"'?[^\W\d_]+(?:[-'][^\W\d_]+)*'?")
_X_SYSTEM = re.compile("[cghjs]x|(?<=[aeo])ux")
_ACCENTED = {"cx": "ĉ", "gx": "ĝ", "hx": "ĥ", "jx": "ĵ", "sx": "ŝ", "ux": "ŭ"}
_ESPERANTO_LETTERS = re.compile("[a-pr-vzĉĝĥĵŝŭ' -]+")
# A stress mark on the last syllable stands for the dropped -o, as an apostrophe does.
_STRESSED_LAST = re.compile("(.*)([áéíóú])([^aeiouáéíóú'-]+)'?")
_ABBREVIATED = re.compile("(.+?o)(j?n?)")

_PERSONAL = ("mi", "ci", "vi", "li", "ŝi", "ĝi", "si", "ni", "ili", "oni")
POSSESSIVES = frozenset(pronoun + "a" for pronoun in _PERSONAL)
_CORRELATIVES = frozenset(
    start + ending
    for start in ("ki", "ti", "i", "ĉi", "neni")
    for ending in ("o", "u", "a", "e", "es", "el", "al", "am", "om")
)
_NUMERALS_IN_UNU = ("dekunu", "centunu", "milunu")
_DECLINED = re.compile("(.+[oa])(?:jn?|n)|(.+e)n|((?:.*i|un)u)(?:jn?|n)")
_DECLINED_FIGURE = re.compile(r"(\d[\w-]*[oa])(?:jn?|n)")  # 15-an, 3-jaraj
# A final -au is -aŭ typed without its accent.
_CONJUGATED = re.compile("(.+)(?:[aiou]s|(?<!a)u)")
_VOWEL = re.compile("[aeiou]")


@cache
def _listed(name: str) -> frozenset[str]:
    lines = (RULES / "eo" / name).read_text(encoding="utf-8").splitlines()
    return frozenset(line for line in lines if line and not line.startswith("#"))


@cache
def stop_words() -> frozenset[str]:
    """Their lemmas, and the personal pronouns with -n."""
    accusatives = {pronoun + "n" for pronoun in _PERSONAL}
    return _listed("stop.txt") | {*_PERSONAL} | accusatives | POSSESSIVES | _CORRELATIVES


@cache
def _invariable() -> frozenset[str]:
    return _listed("stop.txt") | _listed("invariable.txt") | _CORRELATIVES


def analyser(language: Language, default: Analyser) -> Analyser:
    expansions: dict[str, str] = language.settings["words"]["expansions"]

    def analyse(text: str) -> Analysis:
        norm = default(text).norm
        if not (_WORD.fullmatch(norm) or norm in expansions):
            lemma = figure[1] if (figure := _DECLINED_FIGURE.fullmatch(norm)) else norm
            return Analysis(norm, lemma, stop=False, readings=(Reading(lemma, None),))
        norm = _spell_out(_from_x_system(norm), expansions)
        is_acronym = text.isupper() and len(text) <= 3 and norm.endswith("u")
        lemma = norm if is_acronym else _lemma(norm)
        stop = lemma.removeprefix("ĉi-").removesuffix("-ĉi") in stop_words()
        return Analysis(norm, lemma, stop=stop, readings=(Reading(lemma, None),))

    remembered = lru_cache(_CACHED_WORDS)(analyse)
    return lambda text: remembered(text) if len(text) <= _CACHED_LENGTH else analyse(text)


def _from_x_system(word: str) -> str:
    """A word that still has a foreign letter afterwards, or ends in -eaux, was not in the x-system."""
    accented = _X_SYSTEM.sub(lambda pair: _ACCENTED[pair[0]], word)
    return word if word.endswith("eaux") or re.search("[qwxy]", accented) else accented


def _spell_out(word: str, expansions: dict[str, str]) -> str:
    if word in expansions:
        return expansions[word]
    if (short := _ABBREVIATED.fullmatch(word)) and short[1] in expansions:
        return expansions[short[1]] + short[2]
    if stressed := _STRESSED_LAST.fullmatch(word):
        return stressed[1] + normalize("NFD", stressed[2])[0] + stressed[3] + "o"
    if word.startswith("'st"):
        return "e" + word[1:]
    return word[:-1] + "o" if word.endswith("'") else word


def _lemma(word: str) -> str:
    """Of a hyphenated word only the last part inflects, not counting a ĉi."""
    if word.endswith("-ĉi"):
        return _uninflected(word.removesuffix("-ĉi")) + "-ĉi"
    head, _, last = word.rpartition("-")
    return head if head and last in ("j", "n", "jn") else _uninflected(word)  # UEA-n


def _uninflected(word: str) -> str:
    last = word.rpartition("-")[2]
    if last in _invariable() or last.endswith(_NUMERALS_IN_UNU):
        return word
    if last.endswith("n") and last[:-1] in _PERSONAL:
        return word[:-1]
    if len(_VOWEL.findall(word)) < 2 or not _ESPERANTO_LETTERS.fullmatch(word):
        return word
    if declined := _DECLINED.fullmatch(word):
        return declined[1] or declined[2] or declined[3]
    if conjugated := _CONJUGATED.fullmatch(word):
        return conjugated[1] + "i"
    return word
