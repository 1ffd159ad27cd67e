"""The measurement of pdf.py on PDFs that three makers print from the paragraphs of one English HTML page.

    python measurements/pdf_makers.py /usr/share/R/doc/manual/R-lang.html

Needs `chromium` and `soffice` on the PATH, and the packages python-docx and reportlab.
"""

import html
import subprocess
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import click
import docx
from pdf import Paragraphs, report
from reportlab.lib.utils import simpleSplit
from reportlab.pdfgen.canvas import Canvas

MOST_PARAGRAPHS = 300
TWO_COLUMNS = "body {columns: 2; text-align: justify; font-size: 10pt} p {margin: 0; text-indent: 1em}"
ROWS = 55


def as_html(paragraphs: list[str], style: str = "") -> str:
    body = "".join(f"<p>{html.escape(text)}</p>" for text in paragraphs)
    return f"<!doctype html><meta charset=utf-8><title>A book</title><style>{style}</style>{body}"


def chromium(paragraphs: list[str], pdf: Path, style: str = "") -> None:
    page = pdf.with_suffix(".html")
    page.write_text(as_html(paragraphs, style), encoding="utf-8")
    flags = ["--headless", "--no-sandbox", "--disable-background-networking", f"--user-data-dir={pdf.parent}"]
    subprocess.run(["chromium", *flags, f"--print-to-pdf={pdf}", page], capture_output=True, check=True)


def libreoffice(paragraphs: list[str], pdf: Path) -> None:
    document, source = docx.Document(), pdf.with_suffix(".docx")
    document.sections[0].header.paragraphs[0].text = "A book"
    for text in paragraphs:
        document.add_paragraph(text)
    document.save(str(source))
    command = ["soffice", "--headless", "--convert-to", "pdf", source]
    subprocess.run(command, cwd=pdf.parent, capture_output=True, check=True)


def reportlab_row_by_row(paragraphs: list[str], pdf: Path) -> None:
    lines = [line for text in paragraphs for line in [*simpleSplit(text, "Helvetica", 10, 235), ""]]
    canvas = Canvas(str(pdf))
    for first in range(0, len(lines), 2 * ROWS):
        canvas.setFont("Helvetica", 10)
        canvas.drawString(290, 30, str(canvas.getPageNumber()))
        for number, line in sorted(
            enumerate(lines[first : first + 2 * ROWS]), key=lambda each: each[0] % ROWS
        ):
            canvas.drawString(50 + 255 * (number // ROWS), 770 - 13 * (number % ROWS), line)
        canvas.showPage()
    canvas.save()


MAKERS = {
    "chromium": chromium,
    "chromium-two-columns": partial(chromium, style=TWO_COLUMNS),
    "libreoffice": libreoffice,
    "reportlab-two-columns-row-by-row": reportlab_row_by_row,
}


@click.command(help=__doc__)
@click.argument("page", type=click.Path(exists=True, path_type=Path))
def main(page: Path) -> None:
    parser = Paragraphs()
    parser.feed(page.read_text(encoding="utf-8"))
    texts = (" ".join(text.split()) for text in parser.texts)
    paragraphs = [text for text in texts if text[:1].isupper() and text.endswith(".")][:MOST_PARAGRAPHS]
    with TemporaryDirectory() as scratch:
        book = Path(scratch, "book.html")
        book.write_text(as_html(paragraphs), encoding="utf-8")
        for name, make in MAKERS.items():
            make(paragraphs, pdf := Path(scratch, f"{name}.pdf"))
            report(pdf, [book], "en")


if __name__ == "__main__":
    main()
