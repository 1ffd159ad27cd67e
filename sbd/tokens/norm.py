"""The form of a token that goes into an index."""

import re
from functools import lru_cache
from unicodedata import normalize

from sbd.results import Analysis

_CACHED_WORDS = 50_000
_LONGEST_CACHED = 40

_ONLY_CASE = re.compile("[!-~А-я«»—–…]+")
_SIMPLE_WORDS = re.compile("[ -~А-яёЁ«»—–…]+")
_INVISIBLE = str.maketrans("", "", "\u00ad\u200b\u200e\u200f\u2060\ufeff\ufe0e\ufe0f")
# Composition has already put an accent into é; one that still stands apart marks stress.
_PLAIN = str.maketrans("ёѐѝ’ʼ‐‑", "ееи''--", "\u0300\u0301")
_LATIN_STRESS = str.maketrans("áéóý", "аеоу")
_CYRILLIC = re.compile("[а-я]")
_BROKEN = re.compile(r"(?<=(\S))[-‐\u00ad][^\S\r\n]*[\r\n]\s*(?=(\S))")


def norm(text: str) -> str:
    """Case-folded, without stress marks or soft hyphens, `ё` as `е`, and with spacing closed up."""
    if _ONLY_CASE.fullmatch(text):
        return text.lower()
    folded = normalize("NFC", _BROKEN.sub(_mend, text).translate(_INVISIBLE).casefold()).translate(_PLAIN)
    if _CYRILLIC.search(folded):
        folded = folded.translate(_LATIN_STRESS)
    parts = folded.split()
    spaced_out = all(len(part) == 1 for part in parts) or not any(map(str.isalpha, folded))
    return ("" if spaced_out else " ").join(parts) or text


def norms(texts: list[str]) -> list[str]:
    """The norms of a sentence's tokens, most often in one pass."""
    joined = " ".join(texts)
    if _SIMPLE_WORDS.fullmatch(joined) and joined.count(" ") == len(texts) - 1:
        return joined.lower().replace("ё", "е").split(" ")
    return [norm(text) for text in texts]


def _mend(hyphen: re.Match[str]) -> str:
    """A hyphen at the end of a line is the word's own if a name or a number goes on after it."""
    before, after = hyphen.groups()
    return "-" if (before.islower() and after.isupper()) or before.isdigit() or after.isdigit() else ""


def analyse(text: str) -> Analysis:
    """The default analyser. It is the same in every language, so a word has one norm in a mixed index."""
    return _remembered(text) if len(text) <= _LONGEST_CACHED else Analysis(norm(text))


@lru_cache(_CACHED_WORDS)
def _remembered(text: str) -> Analysis:
    return Analysis(norm(text))
