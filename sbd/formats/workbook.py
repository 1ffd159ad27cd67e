"""CSV tables as an Excel workbook.

CSV has no types, so Excel takes the token ID `1-2` for a date and `007` for 7. A workbook can say "text".
"""

import csv
import io
import logging
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory, gettempdir
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from sbd.files.atomic import Transaction, writing_to
from sbd.files.spreadsheet import DELIMITER, unguard

_MAX_ROWS = 1_048_576
_MAX_CELL = 32_767
_NUMBER_COLUMNS = ("Start", "End")
_WIDTHS = {"Text": 100, "Document": 30}
_TAKES_TEXT_FOR_XML = [int(part) for part in re.findall(r"\d+", xlsxwriter.__version__)] < [3, 3, 6]
"""Older versions may copy a string such as `<r>A & B</r>` into the sheet unescaped."""


def write_workbook(tables: Mapping[str, Path], path: Path, transaction: Transaction) -> None:
    """A sheet for each table, by its name. Tables that Excel cannot hold get a warning and no workbook."""
    if not all(map(_fits, tables.values())):
        logging.getLogger("sbd").warning(
            "%s is not written: Excel holds %d rows, and %d characters a cell", path, _MAX_ROWS, _MAX_CELL
        )
        transaction.remove(path)  # one from an earlier run would no longer match the tables
        return
    packed = io.BytesIO()  # XlsxWriter does not close its archive after a failed write
    with writing_to(f"the temporary folder {gettempdir()}"), TemporaryDirectory(prefix="sbd-") as scratch:
        workbook = xlsxwriter.Workbook(
            packed, {"constant_memory": True, "tmpdir": scratch, "use_zip64": True}
        )
        for name, table in tables.items():
            _add_sheet(workbook, name, table)
        try:
            workbook.close()
        except FileCreateError as error:
            raise error.args[0] from None  # the OSError
    transaction.open(path).write(packed.getbuffer())


def _rows(table: Path) -> Iterator[list[str]]:
    with table.open(encoding="utf-8-sig", newline="") as file:
        yield from csv.reader(file, delimiter=DELIMITER)


def _fits(table: Path) -> bool:
    try:
        return all(n < _MAX_ROWS and max(map(len, row)) <= _MAX_CELL for n, row in enumerate(_rows(table)))
    except csv.Error:  # a cell past the reader's own, larger limit
        return False


def _add_sheet(workbook: Any, name: str, table: Path) -> None:
    sheet = workbook.add_worksheet(name)
    rows = _rows(table)
    header = next(rows)
    for column, title in enumerate(header):
        sheet.set_column(column, column, _WIDTHS.get(title, 10))
    sheet.write_row(0, 0, header, workbook.add_format({"bold": True}))
    sheet.freeze_panes(1, 0)
    for number, row in enumerate(rows, 1):
        for column, (title, cell) in enumerate(zip(header, row, strict=True)):
            if title in _NUMBER_COLUMNS:
                sheet.write_number(number, column, int(cell))
            elif _TAKES_TEXT_FOR_XML and cell.startswith("<r>") and cell.endswith("</r>"):
                sheet.write_rich_string(number, column, cell[0], cell[1], cell[2:])  # parts are escaped
            else:
                sheet.write_string(number, column, unguard(cell))
