"""CSV as Russian Excel opens it, with cells that stay text."""

import csv
import re
from typing import TYPE_CHECKING, TextIO

if TYPE_CHECKING:
    from _csv import Writer

BOM = "\ufeff"
"""Without it at the start of a file, Excel reads UTF-8 as the local code page."""
DELIMITER = ";"
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def csv_writer(output: TextIO) -> "Writer":
    return csv.writer(output, delimiter=DELIMITER)


def guard(text: str) -> str:
    """Puts an apostrophe before a text that a spreadsheet would run as a formula."""
    return "'" + text if _FORMULA.match(text) else text


def unguard(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
