"""The shipped language identifier, over all languages or over a user's choice of them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, lru_cache
from typing import Protocol

from sbd.engine import ENGINE
from sbd.engine.identifier import ReferenceIdentifier, Switch
from sbd.engine.profiles import EXCLUDED, SAMPLE_REACH, Profiles, Script
from sbd.files.shipped import MODELS

__all__ = ["PROFILES_FILE", "SAMPLE_REACH", "Identifier", "detect", "identifier"]

PROFILES_FILE = MODELS / "identifier.bin"
_WITHOUT_LETTERS = "en"


class Identifier(Protocol):
    """`ReferenceIdentifier` describes these calls."""

    def detect(self, text: str, /) -> str: ...
    def switches(self, text: str, main: str, current: str, opens_text: bool, /) -> list[Switch]: ...
    def paragraph(self, text: str, main: str, current: str, /) -> str: ...
    def sole_language(self, text: str, /) -> str | None: ...
    def sole_languages(self, texts: Sequence[str], /) -> list[str | None]: ...


def detect(text: str) -> str:
    """The code of a text's main language, or `und` for one that sbd lacks."""
    return identifier().detect(text)


@lru_cache(maxsize=64)
def identifier(among: tuple[str, ...] = ()) -> Identifier:
    """With `among`, only those languages are chosen, and the first serves where none of them fits."""
    tables, fallback = shipped_profiles(), _WITHOUT_LETTERS
    if among:
        scripts = [_limited(script, among) for script in tables.scripts]
        word_sets = [usual if set(usual) & set(among) else [] for usual in tables.word_sets]
        tables, fallback = replace(tables, scripts=scripts, word_sets=word_sets), among[0]
    if ENGINE == "native":
        from sbd.engine import kernel

        return kernel.Identifier(tables, fallback)
    return ReferenceIdentifier(tables, fallback)


@cache
def shipped_profiles() -> Profiles:
    return Profiles.from_bytes(PROFILES_FILE.read_bytes())


def _limited(script: Script, among: tuple[str, ...]) -> Script:
    """Of the chosen languages in this script, the first listed serves short texts."""
    chosen = [language for language in among if language in script.languages]
    handicaps = [
        EXCLUDED if language not in chosen else 0 if language == chosen[0] else max(handicap, 1)
        for language, handicap in zip(script.languages, script.handicaps, strict=True)
    ]
    return script._replace(weight=script.weight if chosen else 0, handicaps=handicaps)
