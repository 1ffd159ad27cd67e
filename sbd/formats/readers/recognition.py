"""Telling from a text file's name and first characters what it holds."""

import json
import re
from collections.abc import Iterator
from typing import Literal

from sbd.files.reading import HEAD_SIZE
from sbd.files.records import JSONL_SUFFIXES, Record
from sbd.formats.readers import records, tables
from sbd.formats.readers.base import Options

Layout = Literal["text", "jsonl", "json", "csv"]

MARKUP_BY_SUFFIX = {
    **dict.fromkeys((".html", ".htm", ".xhtml", ".shtml"), "html"),
    **dict.fromkeys((".md", ".markdown", ".mdown", ".mkd"), "markdown"),
}
_PROSE_SUFFIXES = (".txt", ".text", ".rst", *MARKUP_BY_SUFFIX)
_HTML_START = re.compile(
    r"\s*+(?:(?:<\?xml[^>]*+>|(?><!--.*?-->))\s*+)*+<(?:!doctype\s+html|html|head|body)(?:\s[^<>]*+)?>",
    re.IGNORECASE | re.DOTALL,
)
_STRING = r'"(?:[^"\\\n]|\\.)*+'
_JSON_START = re.compile(rf'\s*+(?:(?:\[\s*+)?\{{\s*+{_STRING}"\s*+:|\[\s*+{_STRING}"\s*+,)')
_JSON_TOKENS = re.compile(rf'(?:[\s\ufeff\[\]{{}},:\d.eE+-]++|{_STRING}"|true|false|null|NaN)*+')
_CUT_OFF_TOKEN = re.compile(rf"{_STRING}\\?|[A-Za-z]{{0,4}}")
_LONGEST_HEAD = 1 << 20


def read_head(chunks: Iterator[str]) -> str:
    """Enough text to recognise. What may be JSONL is read up to its second line."""
    head = ""
    for chunk in chunks:
        head += chunk
        start = head.lstrip()
        in_first_record = start[:1] in "{" and not re.search(r"[\r\n]\s*\S", start)
        if len(head) >= (_LONGEST_HEAD if in_first_record else HEAD_SIZE // 4):
            break
    return head


def recognise(head: str, suffix: str, options: Options) -> Layout:
    if options.input_format in ("text", "csv"):
        return "text" if options.input_format == "text" else "csv"
    if options.input_format == "json" or suffix in (".json", *JSONL_SUFFIXES):
        return _json_layout(head)
    names_a_field = options.text_field or options.id_field
    first = _first_record(head)
    if first is not None and (names_a_field or records.has_text(first, options)):
        return "jsonl"
    if suffix in (".csv", ".tsv", ".tab"):
        return "csv"
    if suffix not in _PROSE_SUFFIXES and _is_json(head):
        return _json_layout(head)
    if not names_a_field or markup_of(head, suffix):
        return "text"
    if tables.has_column(head, options.text_field or "text"):
        return "csv"
    # A folder may mix records with plain files. Anything else was meant to have the field.
    return "text" if suffix in _PROSE_SUFFIXES and not _JSON_START.match(head) else _json_layout(head)


def markup_of(head: str, suffix: str) -> str | None:
    return MARKUP_BY_SUFFIX.get(suffix) or ("html" if _HTML_START.match(head) else None)


def _first_record(head: str) -> Record | None:
    try:
        record = json.loads(_first_lines(head)[0])
    except (ValueError, RecursionError):
        return None
    return record if isinstance(record, dict) else None


def _is_json(head: str) -> bool:
    """Prose that starts with a brace or a bracket soon has a word outside quotes."""
    tokens = _JSON_START.match(head) and _JSON_TOKENS.match(head)
    if not tokens:
        return False
    rest = head[tokens.end() :]
    return not rest or (len(head) >= HEAD_SIZE // 4 and bool(_CUT_OFF_TOKEN.fullmatch(rest)))


def _json_layout(head: str) -> Layout:
    first, second = _first_lines(head)
    record_goes_on = first.startswith("{") and second[:1] not in "{" and _first_record(head) is None
    return "json" if first.startswith("[") or record_goes_on or first.rstrip().endswith("[") else "jsonl"


def _first_lines(head: str) -> list[str]:
    return [*re.split(r"[\r\n]\s*", head.lstrip(), maxsplit=2), ""][:2]
