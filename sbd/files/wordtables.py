"""Words that people keep by hand: a table with a header, such as a corrected CSV, or a plain list."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from sbd.files.records import Place
from sbd.files.spreadsheet import unguard

_COLUMNS = {
    **dict.fromkeys(("form", "word", "token"), "form"),
    **dict.fromkeys(("frequency", "count"), "frequency"),
    **dict.fromkeys(("tag", "pos", "upos"), "tag"),
    "lemma": "lemma",
    "sentence": "sentence",
}
_DELIMITERS = ";,\t|"
_LINES_ABOVE_HEADER = 10
_FREQUENCY = re.compile(r"(\d{1,15}|\d{1,3}(?:[,\s']\d{3}){1,4})(?:[.,]00?)?")
# Spreadsheets save a large number in scientific notation.
_SCIENTIFIC = re.compile(r"[1-9](?:\.[0-9]{1,15})?[Ee]\+?(?:0?[0-9]|1[0-4])")


class Row(NamedTuple):
    """`in_text` is true for a token of a running text, and false for an entry of a word list."""

    form: str
    lemma: str | None = None
    tag: str | None = None
    frequency: int = 1
    in_text: bool = False


class _Header(NamedTuple):
    line: int
    delimiter: str
    columns: list[str]


def has_header(text: str) -> bool:
    return _find_header(text) is not None


def read_rows(text: str, name: str) -> Iterator[Row]:
    """The rows under a header that names a Form column, or else lines of `word [frequency] [TAG]`."""
    header = _find_header(text)
    return _table(text, name, header) if header else _word_list(text, name)


def frequency(cell: str, place: Place) -> int:
    if (number := _FREQUENCY.fullmatch(cell)) and (value := int(re.sub(r"\D", "", number[1]))):
        return value
    if _SCIENTIFIC.fullmatch(cell):
        return round(float(cell))
    raise place.error(f"a frequency is a whole number from 1, not {cell!r:.40}")


def _lines(text: str) -> Iterator[str]:
    return io.StringIO(text, newline=None)


def _find_header(text: str) -> _Header | None:
    for number, line in enumerate(islice(_lines(text), _LINES_ABOVE_HEADER), 1):
        delimiter = max(_DELIMITERS, key=line.count)
        columns = [
            _COLUMNS.get(cell.strip().strip('"').strip().lower(), "") for cell in line.split(delimiter)
        ]
        if "form" in columns:
            return _Header(number, delimiter, columns)
    return None


def _table(text: str, name: str, header: _Header) -> Iterator[Row]:
    if twice := [column for column in header.columns if column and header.columns.count(column) > 1]:
        raise Place(name, header.line).error(f"two columns give the {twice[0]}")
    lines = islice(_lines(text), header.line, None)
    reader = csv.reader(lines, delimiter=header.delimiter, skipinitialspace=True, strict=True)
    try:
        for cells in reader:
            place = Place(name, header.line + reader.line_num)
            if any(cell.strip() for cell in cells[len(header.columns) :]):
                raise place.error(f"the row has more cells than the header's {len(header.columns)}")
            values = {
                column: unguard(cell.strip()) for column, cell in zip(header.columns, cells, strict=False)
            }
            if form := values.get("form"):
                count = frequency(values["frequency"], place) if values.get("frequency") else 1
                in_text = "sentence" in header.columns
                yield Row(form, values.get("lemma") or None, values.get("tag") or None, count, in_text)
            elif values.get("lemma") or values.get("tag"):
                raise place.error("the row has no form: fill it in or delete the row")
    except csv.Error as error:
        raise Place(name, header.line + reader.line_num).error(f"not a row of CSV: {error}") from error


def _word_list(text: str, name: str) -> Iterator[Row]:
    for number, line in enumerate(_lines(text), 1):
        place = Place(name, number)
        match re.split(r"\s*[;,]\s*|\s+", line.strip().rstrip(";,")):
            case [""]:
                pass
            case [first, *_] if first.startswith("#"):
                pass
            case [form]:
                yield Row(form)
            case [form, tag] if _is_tag(tag):
                yield Row(form, tag=tag)
            case [form, count, *tags] if form and (count.isascii() or count.isdecimal()) and len(tags) <= 1:
                yield Row(form, tag=next(iter(tags), None), frequency=frequency(count, place))
            case _:
                raise place.error(
                    "expected `word`, `word frequency` or `word frequency TAG`; "
                    "for text with spaces between its words, give --segmented"
                )


def _is_tag(field: str) -> bool:
    return field.isascii() and field[:1].isalpha()
