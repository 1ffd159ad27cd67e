"""The languages, one folder of `rules/` each, and the ways that people spell their codes."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from sbd.errors import OptionError
from sbd.files.shipped import RULES

AUTO = "auto"
UNDETERMINED = "und"
"""ISO 639's code for a language that has no folder. The pooled model splits it."""

# Macrolanguages, withdrawn codes, and the three-letter codes of ISO 639-2 and 639-3.
_OTHER_CODES = {
    "ar": "ara arb", "be": "bel", "bg": "bul", "bo": "bod tib", "cs": "ces cze", "da": "dan", "de": "deu ger",
    "el": "ell gre", "en": "eng", "eo": "epo", "es": "spa", "et": "est ekk", "fa": "fas per pes", "fi": "fin",
    "fr": "fra fre", "he": "heb iw", "hi": "hin", "hr": "hrv", "hu": "hun", "hy": "hye arm", "id": "ind in",
    "it": "ita", "ja": "jpn", "kk": "kaz", "ko": "kor", "lt": "lit", "lv": "lav lvs", "my": "mya bur",
    "nb": "no nob nor", "nl": "nld dut", "pl": "pol", "pt": "por", "ro": "ron rum mo", "ru": "rus",
    "sk": "slk slo", "sl": "slv", "sr": "srp", "sv": "swe", "tr": "tur", "uk": "ukr", "vi": "vie",
    "zh": "zho chi cmn",
}  # fmt: skip
_ALIASES = {alias: code for code, aliases in _OTHER_CODES.items() for alias in aliases.split()}
_SUBTAG_SEPARATOR = re.compile(r"[-_.@]")


@dataclass(frozen=True)
class Language:
    """A `language.toml`. `settings` is the whole file, for the stages that read more of it."""

    code: str
    settings: Mapping[str, Any]


@cache
def codes() -> tuple[str, ...]:
    return tuple(sorted(path.parent.name for path in RULES.glob("*/language.toml")))


@cache
def language(code: str) -> Language:
    """A shipped language, or a bare one for a model that was trained for some other."""
    if code not in codes():
        return Language(code, {})
    return Language(code, tomllib.loads((RULES / code / "language.toml").read_text(encoding="utf-8")))


def canonical(spelling: str) -> str:
    """The code for `DE`, `pt-BR`, `en_US.UTF-8`, `no` or `deu`. An unknown one is returned as it is."""
    primary = _SUBTAG_SEPARATOR.split(spelling.strip().lower(), 1)[0]
    code = _ALIASES.get(primary, primary)
    return code if code == AUTO or code in codes() else spelling


def check(code: str) -> None:
    if code not in codes():
        raise OptionError(f"unknown language {code!r:.40}: choose from {', '.join((AUTO, *codes()))}")


def choices(lang: str) -> tuple[str, ...]:
    """The codes in a `lang` option such as `de` or `de,fr,en`, and none for `auto`. They are not checked."""
    if not isinstance(lang, str):
        raise OptionError(f"lang must be a code such as de, or auto, not {lang!r:.40}")
    named = tuple(dict.fromkeys(canonical(spelling.strip()) for spelling in lang.split(",")))
    return () if named == (AUTO,) else named
