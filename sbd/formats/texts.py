"""Raw texts to split: a plain file is one text, and so is each record of a JSONL file."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TypedDict

from sbd.files.decoding import read_chunks, read_lines
from sbd.files.reading import STDIN, OnRead, StrPath, find_files, name_of, suffix_of
from sbd.files.records import JSONL_SUFFIXES, Place, parse_record, record_id, string_field

_MARKUP = {".html": "html", ".htm": "html", ".md": "markdown"}


class ReadOptions(TypedDict, total=False):
    """The options of `read_texts`, as a command receives them."""

    encoding: str | None
    input_format: str | None
    markup: str | None
    text_field: str | None
    id_field: str | None
    skip_unreadable: bool


@dataclass(frozen=True)
class Text:
    """`chunks` can be read once, and reads the file as it goes."""

    id: str | int
    chunks: Iterable[str]
    markup: str | None = None

    def read(self) -> str:
        return "".join(self.chunks)


def read_texts(
    paths: Iterable[StrPath],
    encoding: str | None = None,
    *,
    input_format: str | None = None,
    markup: str | None = None,
    text_field: str | None = None,
    id_field: str | None = None,
    skip_unreadable: bool = False,
    on_read: OnRead | None = None,
) -> Iterator[Text]:
    """The texts of files and folders; `-`, or no path at all, is standard input.

    A file is JSONL if its suffix says so or a field is named. The fields default to `text` and `id`.
    """
    for path in find_files(paths) or [STDIN]:
        if holds_records(path, text_field, id_field):
            yield from _records(path, read_lines(path, encoding, on_read), text_field or "text", id_field)
        else:
            kind = None if markup == "none" else markup or _MARKUP.get(suffix_of(path))
            yield Text(name_of(path), read_chunks(path, encoding, on_read), kind)


def holds_records(path: Path, text_field: str | None, id_field: str | None) -> bool:
    return bool(text_field or id_field) or suffix_of(path) in JSONL_SUFFIXES


def _records(path: Path, lines: Iterable[str], text_field: str, id_field: str | None) -> Iterator[Text]:
    name = name_of(path)
    for number, line in enumerate(lines, 1):
        if line.isspace():
            continue
        place = Place(name, number)
        record = parse_record(line, place)
        if id_field and id_field not in record:
            raise place.error(f"no field {id_field!r}; the record has {list(record)!r:.200}")
        is_null = record.get(text_field, "") is None
        text = "" if is_null else string_field(record, text_field, place)
        yield Text(record_id(record, id_field or "id", place), [text])
