"""How a language without spaces is written: the `[words]` table of its `language.toml`."""

import re
import unicodedata
from functools import cache

from sbd import languages
from sbd.errors import OptionError

FUSED = "-"
"""Starts the form of an affix that is fused to its syllable."""
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u2060\ufe00-\ufe0f\ufeff\U000e0100-\U000e01ef]")


class Script:
    """A unit is a character or a syllable, its key is its plain spelling, and a form is keys joined."""

    def __init__(self, lang: str) -> None:
        self.settings = languages.language(lang).settings["words"]
        self.is_run = re.compile(self.settings["letter"]).match
        self.letters_are_units = "unit" not in self.settings
        # By default a unit is a letter with any marks that follow it.
        unit = self.settings.get("unit", f".(?:(?!{self.settings['letter']}).)*")
        self.units = re.compile(unit, re.VERBOSE | re.DOTALL).findall
        numerals = self.settings.get("numerals", {})
        self.numeral_keys = frozenset(numerals.get("units", "").split())
        self.numeral = re.compile(numerals.get("pattern", "(?!)"), re.VERBOSE)
        self._separators: str = self.settings.get("separators", "")
        self._joiner = self._separators[:1]
        self._affixes = set(self.settings.get("affixes", ()))

    def key(self, unit: str) -> str:
        return unicodedata.normalize("NFC", _INVISIBLE.sub("", unit)).rstrip(self._separators)

    def keys(self, form: str) -> list[str]:
        return form.split(self._joiner) if self._joiner else self.units(form)

    def form(self, text: str, *, after_open: bool = False) -> str:
        """Return a token's form in the lexicon. With `after_open` it may be fused to the token before."""
        form = self._joiner.join(map(self.key, self.units(text))) if self.is_run(text) else text
        return FUSED + form if after_open and form in self._affixes else form

    def cited(self, form: str) -> str:
        """Return the citation form, as a dictionary would give it."""
        bare = form.removeprefix(FUSED)
        return bare + self._joiner if self.is_run(bare) else form

    def is_open(self, text: str) -> bool:
        """Whether the token stops short of the end of its syllable, so that an affix may follow."""
        return bool(self._affixes and self.is_run(text)) and text[-1] not in self._separators


def takes_lexicon(lang: str) -> bool:
    return lang != languages.UNDETERMINED and "letter" in languages.language(lang).settings.get("words", ())


def dictionary_languages() -> list[str]:
    """Those with a shipped lexicon come first, so that a list of Han words is taken for Chinese."""
    codes = filter(takes_lexicon, languages.codes())
    return sorted(codes, key=lambda code: "lexicon" not in languages.language(code).settings["words"])


@cache
def script(lang: str) -> Script:
    if "letter" not in languages.language(lang).settings.get("words", ()):
        raise OptionError(f"lexicons are for {', '.join(dictionary_languages())}, not for {lang!r:.40}")
    return Script(lang)
