"""CSV tables as an Excel workbook.

CSV has no types, so Excel takes the token ID `1-2` for a date and `007` for 7. A workbook can say "text".
"""

import csv
import logging
from collections.abc import Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import xlsxwriter

from sbd.files.atomic import atomic_write
from sbd.files.spreadsheet import DELIMITER, unguard

_MAX_ROWS = 1_048_576
_MAX_CELL = 32_767
_NUMBER_COLUMNS = ("Start", "End")
_WIDTHS = {"Text": 100, "Document": 30}


def write_workbook(tables: Sequence[Path], path: Path) -> None:
    """A sheet a table. Tables that Excel cannot hold get a warning and no workbook."""
    path.unlink(missing_ok=True)  # one from an earlier run would no longer match the tables
    if not all(map(_fits, tables)):
        logging.getLogger("sbd").warning(
            "%s is not written: Excel holds %d rows, and %d characters a cell", path, _MAX_ROWS, _MAX_CELL
        )
        return
    with atomic_write(path) as file, TemporaryDirectory(prefix="sbd-") as scratch:
        workbook = xlsxwriter.Workbook(file, {"constant_memory": True, "tmpdir": scratch, "use_zip64": True})
        for table in tables:
            _add_sheet(workbook, table)
        workbook.close()


def _rows(table: Path) -> Iterator[list[str]]:
    with table.open(encoding="utf-8-sig", newline="") as file:
        yield from csv.reader(file, delimiter=DELIMITER)


def _fits(table: Path) -> bool:
    try:
        return all(n < _MAX_ROWS and max(map(len, row)) <= _MAX_CELL for n, row in enumerate(_rows(table)))
    except csv.Error:  # a cell past the reader's own, larger limit
        return False


def _add_sheet(workbook: Any, table: Path) -> None:
    sheet = workbook.add_worksheet(table.stem)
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
            else:
                sheet.write_string(number, column, unguard(cell))
