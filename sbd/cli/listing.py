"""Rows of results, as aligned columns or as CSV."""

from collections.abc import Collection, Iterable, Sequence
from pathlib import Path

import click

from sbd.files.reading import STDIN
from sbd.files.spreadsheet import BOM, csv_writer, guard
from sbd.formats.destination import open_text

_WIDEST_PADDING = 80

Cell = str | int | None

format_option = click.option(
    "--format", "format_name", type=click.Choice(["table", "csv"]), default="table", show_default=True
)
output_option = click.option(
    "-o",
    "--output",
    type=click.Path(dir_okay=False, allow_dash=True, path_type=Path),
    callback=lambda _context, _parameter, path: None if path == STDIN else path,
    help="The file to write.  [default: standard output]",
)
limit_option = click.option(
    "--limit", type=click.IntRange(1, 10**9), metavar="N", help="Only the first N rows."
)


def show(
    header: Sequence[str],
    rows: Iterable[Sequence[Cell]],
    format_name: str,
    output: Path | None,
    flush_right: Collection[str] = (),
) -> None:
    with open_text(output) as file:
        if format_name == "csv":
            file.write(BOM)
            csv_writer(file).writerow(header)
            csv_writer(file).writerows([guard(c) if isinstance(c, str) else c for c in row] for row in rows)
        else:
            for line in _aligned(header, rows, flush_right):
                file.write(line + "\n")


def _aligned(
    header: Sequence[str], rows: Iterable[Sequence[Cell]], flush_right: Collection[str]
) -> Iterable[str]:
    """Padded here, since a rich table takes seconds for a whole vocabulary and cuts cells to fit a screen."""
    from rich.cells import cell_len

    table = [[" ".join(str("" if cell is None else cell).split()) for cell in row] for row in (header, *rows)]
    widths = [min(max(map(cell_len, column)), _WIDEST_PADDING) for column in zip(*table, strict=True)]
    for row in table:
        gaps = (" " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True))
        cells = zip(header, row, gaps, strict=True)
        yield "  ".join(
            gap + cell if name in flush_right else cell + gap for name, cell, gap in cells
        ).rstrip()
