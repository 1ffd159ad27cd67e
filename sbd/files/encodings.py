"""Which encoding some bytes are in: what they declare, else UTF-8 if it fits, else a guess."""

import codecs
import re

from sbd.errors import OptionError

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_WIDE = ("utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")
_WESTERN = "windows-1252"
_CODE_PAGES = ("windows-1251", "koi8-r", "cp866", _WESTERN, "gb18030")
_MIRRORED = ("windows-1251", "koi8-r")
"""Each has its capitals where the other has its small letters, so chardet misreads a text in capitals."""
_ACCENT_IN_LATIN_WORD = re.compile(rb"[A-Za-z]{2}[\xc0-\xff]|[\xc0-\xff][a-z]{2}")
_NON_LATIN_WORD = re.compile(rb"[\x80-\xff]{2,}")
_CONTAINERS = (b"%PDF-", b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x89PNG", b"\xff\xd8\xff", b"{\\rtf")
_CONTROLS = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_XML_DECLARATION = re.compile(rb"<\?xml[^>]{0,80}encoding=[\"']((?i:windows|cp|koi|iso|gb)[\w-]{1,20})")


def check(encoding: str) -> None:
    if not _is_known(encoding):
        raise OptionError(f"unknown encoding {encoding!r:.40}: try utf-8, utf-16, cp1251, koi8-r or cp866")


def _is_known(encoding: str) -> bool:
    try:
        "a".encode(encoding)
    except (LookupError, ValueError):
        return False
    return True


def marked(head: bytes) -> str | None:
    """The encoding that a byte-order mark names."""
    return next((encoding for mark, encoding in _MARKS.items() if head.startswith(mark)), None)


def declared(head: bytes) -> str | None:
    """The code page that an XML declaration names."""
    match = _XML_DECLARATION.match(head)
    return match[1].decode() if match and _is_known(match[1].decode()) else None


def looks_binary(head: bytes) -> bool:
    """True also of UTF-16 and UTF-32, which `guess_wide` tells apart."""
    return head.startswith(_CONTAINERS) or b"\0" in head or len(_CONTROLS.findall(head)) > 2 + len(head) / 20


def looks_utf8(sample: bytes) -> bool:
    """True also of damaged UTF-8, which must be reported rather than read as some code page."""
    text = codecs.getincrementaldecoder("utf-8")("replace").decode(sample)
    bad = text.count("\ufffd") - sample.count("\ufffd".encode())
    good = len(text) - len(text.encode("ascii", "ignore")) - bad
    return good > bad


def guess_wide(head: bytes) -> str | None:
    """None also for UTF-8 with a stray NUL, whose bytes would pass for Chinese in UTF-16."""
    if len(_CONTROLS.findall(head)) < len(head) / 20 and (head.isascii() or looks_utf8(head)):
        return None
    return _guess(head, _WIDE)


def guess_code_page(sample: bytes) -> str | None:
    # The ASCII of markup, JSON keys and rule names would drown out the few words that tell.
    telling = b" ".join(word for word in sample.split() if not word.isascii())
    if len(_ACCENT_IN_LATIN_WORD.findall(telling)) > len(_NON_LATIN_WORD.findall(telling)):
        return _WESTERN
    guess = _guess(telling, _CODE_PAGES)
    if guess in _MIRRORED:
        return max(_MIRRORED, key=lambda encoding: _fit_in_lower_case(telling, encoding))
    return guess


def _fit_in_lower_case(sample: bytes, encoding: str) -> float:
    import chardet

    lowered = sample.decode(encoding, "ignore").lower().encode(encoding, "ignore")
    return chardet.detect(lowered, include_encodings=[encoding], no_match_encoding=encoding)["confidence"]


def _guess(sample: bytes, choices: tuple[str, ...]) -> str | None:
    import chardet

    found = chardet.detect(sample, include_encodings=choices, no_match_encoding=choices[0])["encoding"]
    names = {codecs.lookup(choice).name: choice for choice in choices}
    return names.get(codecs.lookup(found).name) if found else None
