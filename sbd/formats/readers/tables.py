"""Texts in CSV and TSV: one for each row."""

import csv
import io
import re
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from sbd.files.decoding import whole_lines
from sbd.files.records import Place
from sbd.formats.readers.base import Options, Text

_DELIMITERS = ",;\t|"
_ONE_COLUMN = "\x1f"
"""A delimiter that text does not have, so that commas in a table of one column stay text."""
_LINES_ABOVE_HEADER = 20
_EXCEL_HINT = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)
_LONGEST_CELL = 2**31 - 1


class _Header(NamedTuple):
    line: int
    delimiter: str
    columns: list[str]
    padded: bool
    """A space follows each delimiter, as in `id, text`."""


def has_column(head: str, column: str) -> bool:
    return _find_header(list(islice(_lines([head]), _LINES_ABOVE_HEADER)), column) is not None


def read_table(chunks: Iterable[str], name: str, options: Options) -> Iterator[Text]:
    lines = _lines(chunks)
    top = list(islice(lines, _LINES_ABOVE_HEADER))
    if not any(map(str.strip, top)):
        return
    wanted = options.text_field or "text"
    header = _find_header(top, wanted) or max(_headers(top[:5]), key=lambda each: len(each.columns))
    place = Place(name, header.line)
    text_column = _column(header, wanted, "--text-field", place)
    has_ids = options.id_field or _matches(header.columns, "id")
    id_column = _column(header, options.id_field or "id", "--id-field", place) if has_ids else None
    width = len(header.columns)
    for cells, place in _rows(chain(top[header.line :], lines), header, name, options):
        if any(map(str.strip, cells[width:])):
            problem = f"the row has more cells than the header's {width}"
            options.skip(
                place.error(f"{problem}: put quotes around a text with {header.delimiter!r}"), "this row"
            )
        elif any(map(str.strip, cells)):
            cells += [""] * (width - len(cells))
            own_id = "" if id_column is None else cells[id_column].strip()
            yield Text(own_id or str(place), [cells[text_column]], options.record_markup)


def _lines(chunks: Iterable[str]) -> Iterator[str]:
    """Line ends stay as they are, since offsets count those inside a cell."""
    csv.field_size_limit(_LONGEST_CELL)
    return chain.from_iterable(io.StringIO(run, newline="") for run in whole_lines(chunks))


def _headers(lines: list[str]) -> Iterator[_Header]:
    """Each way to read one of these lines as the header. A title may stand above the real one."""
    hint = _EXCEL_HINT.fullmatch(lines[0]) if lines else None
    for number, line in enumerate(lines, 1):
        delimiters = (
            hint[1] if hint else sorted(filter(line.count, _DELIMITERS), key=line.count, reverse=True)
        )
        for delimiter in delimiters or _ONE_COLUMN:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
            yield _Header(number, delimiter, [cell.strip() for cell in cells], f"{delimiter} " in line)


def _find_header(lines: list[str], column: str) -> _Header | None:
    return next((header for header in _headers(lines) if _matches(header.columns, column)), None)


def _matches(columns: list[str], wanted: str) -> list[int]:
    exact = [index for index, column in enumerate(columns) if column == wanted]
    return exact or [index for index, column in enumerate(columns) if column.casefold() == wanted.casefold()]


def _column(header: _Header, wanted: str, flag: str, place: Place) -> int:
    match _matches(header.columns, wanted):
        case [index]:
            return index
        case []:
            raise place.error(
                f"no column {wanted!r}; the table has {header.columns!r:.300}: "
                f"name one with {flag}, or give --input-format text to read the file as one text"
            )
    raise place.error(f"several columns are named {wanted!r}: rename one")


def _rows(
    lines: Iterator[str], header: _Header, name: str, options: Options
) -> Iterator[tuple[list[str], Place]]:
    """After a row with a stray quote, reading goes on from its second line."""
    taken: list[str] = []
    put_back: deque[str] = deque()

    def source() -> Iterator[str]:
        while line := put_back.popleft() if put_back else next(lines, ""):
            taken.append(line)
            yield line

    def new_reader() -> Iterator[list[str]]:
        return csv.reader(source(), delimiter=header.delimiter, skipinitialspace=header.padded, strict=True)

    # Most programs that write TSV quote nothing, so there a quote that CSV would refuse is just text.
    unquoted = header.delimiter in ("\t", _ONE_COLUMN)
    reader, number = new_reader(), header.line + 1
    while True:
        place = Place(name, number)
        try:
            if (cells := next(reader, None)) is None:
                return
        except csv.Error as error:
            put_back.extendleft(reversed(taken[1:]))
            del taken[1:]
            reader = new_reader()
            cells = taken[0].rstrip("\r\n").split(header.delimiter) if unquoted else []
            if not unquoted:
                advice = "a quote inside a quoted cell must be doubled"
                options.skip(place.error(f"not a row of CSV ({error}): {advice}"), "this row")
        number += len(taken)
        taken.clear()
        yield cells, place
