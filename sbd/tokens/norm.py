"""The form of a token that goes into an index."""

import re
import tomllib
import unicodedata
from collections.abc import Mapping
from functools import cache, lru_cache
from typing import Any, Literal

from sbd import languages
from sbd.engine import ENGINE
from sbd.engine.limits import LONGEST_TOKEN
from sbd.files.shipped import RULES
from sbd.results import Analyser, Analysis

_CACHED_WORDS = 10_000
_LONGEST_CACHED = 40
_LONGEST_NORM = 2 * LONGEST_TOKEN
"""A grapheme cluster is never cut, so a token may be of any length. Its norm reads only this much of it."""
_LONGEST_COMPOSED = 512

# In a Cyrillic word, these Latin letters are typed for stressed vowels.
_LATIN_STRESS = str.maketrans("áéóý", "аеоу")
_CYRILLIC = re.compile("[а-я]")
_LINE_END_HYPHEN = re.compile(r"(?<=(\S))(?:[-‐\u00ad\ufffe][^\S\r\n]*[\r\n]\s*|\ufffe)(?=(\S))")
_JAMO = re.compile("[\u1100-\u11ff]")


class Normalizer:
    """The default analyser. `settings` is a language's `[norm]` table, which adds to common/norm.toml."""

    def __init__(self, settings: Mapping[str, Any]) -> None:
        common = _common_settings()
        self._form: Literal["NFC", "NFKC"] = "NFKC" if settings.get("compatibility") else "NFC"
        self._invisible = str.maketrans("", "", common["invisible"])
        self._spelling = dict.fromkeys(map(ord, "".join([*common["drop"], *settings.get("drop", ())])), "")
        for old, new in (common["replace"] | settings.get("replace", {})).items():
            self._spelling.update(zip(map(ord, old), new if len(old) > 1 else [new], strict=True))
        self._cached = lru_cache(_CACHED_WORDS)(self._analyse)

    def __call__(self, text: str) -> Analysis:
        return self._cached(text) if len(text) <= _LONGEST_CACHED else self._analyse(text)

    def norm(self, text: str) -> str:
        """Fold case and spelling, mend a word that is broken across lines, and close up spacing."""
        if len(text) > _LONGEST_NORM:
            text = " ".join(text.split())[:_LONGEST_NORM]
        folded = self._fold(_LINE_END_HYPHEN.sub(_mend, text))
        if _CYRILLIC.search(folded):
            folded = folded.translate(_LATIN_STRESS)
        parts = folded.split()
        spaced_out = all(len(part) == 1 for part in parts) or not any(map(str.isalpha, folded))
        return ("" if spaced_out else " ").join(parts) or text

    def letter(self, character: str) -> tuple[str, bool, bool] | None:
        """Return the one character that this one becomes, or None if that depends on its neighbours.

        With it come whether it is Cyrillic and whether it may be a Latin letter typed for a stressed vowel.
        Unless a token has both of those, the kernel makes its norm letter by letter.
        """
        folded = self._fold(character)
        if len(folded) != 1 or any(
            map(_needs_context, unicodedata.normalize(self._form, character) + folded)
        ):
            return None
        return folded, bool(_CYRILLIC.match(folded)), ord(folded) in _LATIN_STRESS

    def _analyse(self, text: str) -> Analysis:
        return Analysis(self.norm(text))

    def _fold(self, text: str) -> str:
        # Spelling comes both before case folding, for letters such as the Turkish I, and after it.
        composed = _compose(self._form, text.translate(self._invisible)).translate(self._spelling)
        return _compose("NFC", composed.casefold()).translate(self._spelling)


@cache
def analyser(lang: str) -> Analyser:
    """Return the analyser that gives a language's norms."""
    settings = languages.language(lang).settings.get("norm")
    return _fastest(Normalizer(settings)) if settings else _common_analyser()


def norm(text: str) -> str:
    """Return the norm that a text has in every language without a `[norm]` table."""
    return _common_analyser()(text).norm


@cache
def _common_analyser() -> Analyser:
    return _fastest(Normalizer({}))


@cache
def _common_settings() -> dict[str, Any]:
    return tomllib.loads((RULES / "common" / "norm.toml").read_text(encoding="utf-8"))


def _fastest(normalizer: Normalizer) -> Analyser:
    if ENGINE != "native":
        return normalizer
    from sbd.engine.kernel import NormTable

    return NormTable(normalizer)


def _mend(hyphen: re.Match[str]) -> str:
    """A hyphen at the end of a line is the word's own if a name or a number goes on after it."""
    before, after = hyphen.groups()
    return "-" if (before.islower() and after.isupper()) or before.isdigit() or after.isdigit() else ""


def _needs_context(character: str) -> bool:
    """White space is closed up, and a mark or a Hangul jamo may compose with what precedes it."""
    return character.isspace() or unicodedata.category(character)[0] == "M" or bool(_JAMO.match(character))


def _compose(form: Literal["NFC", "NFKC"], text: str) -> str:
    """Normalising a run of marks takes quadratic time, so a long text is done in parts."""
    if len(text) <= _LONGEST_COMPOSED:
        return unicodedata.normalize(form, text)
    parts = (text[at : at + _LONGEST_COMPOSED] for at in range(0, len(text), _LONGEST_COMPOSED))
    return "".join(unicodedata.normalize(form, part) for part in parts)
