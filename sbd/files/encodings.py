"""The encoding that some bytes show or declare, and whether they are text at all."""

import codecs
import re

from sbd.errors import OptionError, needing
from sbd.files import armscii

codecs.register(armscii.find_codec)

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_CONTROLS = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_DECLARATION = re.compile(
    rb"""<!--.*?(?:-->|\Z)  # matched so that a tag inside a comment is passed over
    | (?: <meta\s[^<>]{0,200}?charset | \A<\?xml[^<>]{0,80}?encoding ) \s*+=[\s"']*+ ([\w.:-]{1,40})""",
    re.IGNORECASE | re.DOTALL | re.VERBOSE,
)
_SUPERSETS = {"gbk": "gb18030", "big5": "big5hkscs", "shift_jis": "cp932", "euc_kr": "cp949"}
_PAGE_HEAD_BYTES = 1 << 16


def check(encoding: str) -> None:
    if not _is_known(encoding):
        raise OptionError(
            f"unknown encoding {encoding!r:.40}: try utf-8, utf-16, cp1251, cp1252 or shift_jis"
        )


def _is_known(encoding: str) -> bool:
    try:
        "a".encode(encoding)
    except (LookupError, ValueError):
        return False
    return True


def marked(head: bytes) -> str | None:
    """The encoding that a byte-order mark names."""
    return next((encoding for mark, encoding in _MARKS.items() if head.startswith(mark)), None)


def page_charset(head: bytes) -> str | None:
    """The encoding that an HTML page declares in a `<meta>` tag or an XML declaration."""
    labels = filter(None, _DECLARATION.findall(head[:_PAGE_HEAD_BYTES]))
    return next(filter(None, map(_web_encoding, labels)), None)


def _web_encoding(label: bytes) -> str | None:
    """Reads a label as browsers do: `iso-8859-1` means Windows-1252, and `gb2312` means GB18030."""
    with needing("a declared encoding"):
        import webencodings

    found = webencodings.lookup(label.decode())
    name: str = found.codec_info.name if found and _is_known(found.codec_info.name) else label.decode()
    if not _is_known(name):
        return None
    if name.lower().startswith("utf"):  # the label was readable as ASCII, so the file is not in UTF-16
        return "utf-8"
    return _SUPERSETS.get(name, name)


def looks_binary(head: bytes) -> bool:
    """True also of UTF-16 and UTF-32 without a byte-order mark."""
    return b"\0" in head or control_count(head) > 2 + len(head) / 20


def control_count(sample: bytes) -> int:
    return len(_CONTROLS.findall(sample))


def is_utf8(sample: bytes) -> bool:
    """Valid UTF-8 that is more than ASCII. The sample may end in the middle of a character."""
    try:
        return not codecs.getincrementaldecoder("utf-8")().decode(sample).isascii()
    except UnicodeDecodeError:
        return False


def looks_utf8(sample: bytes) -> bool:
    """True also of damaged UTF-8, which must be reported rather than read as some code page."""
    text = codecs.getincrementaldecoder("utf-8")("replace").decode(sample)
    bad = text.count("\ufffd") - sample.count("\ufffd".encode())
    good = len(text) - len(text.encode("ascii", "ignore")) - bad
    return good > bad
