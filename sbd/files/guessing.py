"""Guessing, with chardet, the encoding of text that is not UTF-8 and declares nothing."""

import codecs
import re
from collections.abc import Collection

import regex

from sbd.errors import needing
from sbd.files import armscii, encodings

_WIDE = ("utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")
# chardet's confidence is multiplied by these priors, so that a close call goes to the commoner encoding.
_LATIN = {
    "windows-1252": 1.0,
    "windows-1250": 0.95,
    "windows-1254": 0.95,
    "windows-1257": 0.95,
    "iso8859-2": 0.949,
    "windows-1258": 0.85,
    "iso8859-3": 0.85,
    "cp850": 0.85,
    "mac-roman": 0.85,
    "cp852": 0.8,
}
_OTHER_SCRIPTS = {
    "windows-1251": 1.0,
    "koi8-r": 1.0,
    "cp866": 1.0,
    "gb18030": 1.0,
    "cp932": 1.0,
    "cp949": 1.0,
    "euc_jis_2004": 1.0,
    "big5hkscs": 1.0,
    "windows-1253": 0.9,
    "windows-1255": 0.9,
    "windows-1256": 0.9,
    "koi8-u": 0.999,
    "iso8859-7": 0.899,
    "kz1048": 0.9,
    "iso8859-5": 0.8,
    "iso8859-6": 0.8,
}
_PRIORS = _OTHER_SCRIPTS | _LATIN
_MIRRORED = ("windows-1251", "koi8-r", "koi8-u")
"""KOI8 has its capitals where Windows has its small letters, so chardet misreads a text in capitals."""
_ACCENT_IN_LATIN_WORD = re.compile(rb"[A-Za-z]{2}[\x80-\xff]|[\x80-\xff][a-z]{2}")
_NON_LATIN_WORD = re.compile(rb"(?<![A-Za-z\x80-\xff])[\x80-\xff]{2,}+(?![a-z])|[\x80-\xff]{4,}")
_SHIFT_JIS_KANA = re.compile(rb"(?:\x82[\x9f-\xf1]|\x83[\x40-\x96]){4}")
"""The second byte of katakana is often an ASCII letter, so that a short text passes for Latin."""
_MISREAD_LETTER = regex.compile(
    r"\p{Ll}(?!\p{ASCII})\p{Lu}|(?!\p{ASCII})\p{Ll}\p{Lu}|\p{L}[^\p{ASCII}\p{L}\p{M}\s’‘´–—…·\xad]\p{Ll}"
)
"""A capital or a symbol inside a word, which the wrong Latin code page makes of an accented letter."""
_ISO_2022 = {b"\x1b$B": "iso2022_jp_2", b"\x1b$@": "iso2022_jp_2", b"\x1b$)C": "iso2022_kr"}


def guess_wide(head: bytes) -> str | None:
    """UTF-16 or UTF-32. None for binary data, and for UTF-8 with a stray NUL."""
    if encodings.control_count(head) < len(head) / 20 and (head.isascii() or encodings.looks_utf8(head)):
        return None
    found = _confidences(head, _WIDE)
    return max(found, key=found.__getitem__, default=None)


def guess_escaped(sample: bytes) -> str | None:
    """Japanese and Korean mail keeps to ASCII bytes, and switches scripts with escape sequences."""
    return next((encoding for escape, encoding in _ISO_2022.items() if escape in sample), None)


def guess_code_page(sample: bytes) -> str | None:
    """None if no code page fits, or if the bytes are not text."""
    if _SHIFT_JIS_KANA.search(sample):
        return "cp932"
    lines = b"\n".join(line for line in sample.splitlines() if not line.isascii())
    foreign_words = len(_NON_LATIN_WORD.findall(lines))
    is_latin = foreign_words == 0 or len(_ACCENT_IN_LATIN_WORD.findall(lines)) > foreign_words
    return (is_latin and _guess_latin(lines)) or _guess_other_script(lines)


def _guess_latin(sample: bytes) -> str | None:
    return _likeliest(sample, _confidences(sample, _LATIN))


def _guess_other_script(sample: bytes) -> str | None:
    # The ASCII of markup, JSON keys and rule names would drown out the few words that tell.
    telling = b" ".join(word for word in sample.split() if not word.isascii())
    if armscii.fits(telling):
        return armscii.NAME
    found = _confidences(telling, _PRIORS)
    found |= {encoding: _fit_in_lower_case(telling, encoding) for encoding in _MIRRORED if encoding in found}
    return _likeliest(telling, found)


def _likeliest(sample: bytes, confidences: dict[str, float]) -> str | None:
    accents = max(1, sum(byte > 0x7F for byte in sample))

    def score(encoding: str) -> float:
        misread = _MISREAD_LETTER.findall(sample.decode(encoding, "replace")) if encoding in _LATIN else ()
        return confidences[encoding] * _PRIORS[encoding] * (1 - len(misread) / accents)

    return max(confidences, key=score, default=None)


def _fit_in_lower_case(sample: bytes, encoding: str) -> float:
    lowered = sample.decode(encoding, "ignore").lower().encode(encoding, "ignore")
    return _confidences(lowered, [encoding]).get(encoding, 0)


def _confidences(sample: bytes, choices: Collection[str]) -> dict[str, float]:
    with needing("guessing an encoding"):
        import chardet

    names = {codecs.lookup(choice).name: choice for choice in choices}
    results = chardet.detect_all(
        sample,
        ignore_threshold=True,
        compat_names=False,
        include_encodings=choices,
        no_match_encoding=next(iter(choices)),
    )
    found = {codecs.lookup(each["encoding"]).name: each["confidence"] for each in results if each["encoding"]}
    return {choice: found[name] for name, choice in names.items() if name in found}
