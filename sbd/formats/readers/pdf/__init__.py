"""The paragraphs of a PDF.

A PDF has only characters at positions. They are gathered into lines, the lines lose the running headers and
footers, are put in column order and joined into paragraphs, and those are joined across columns and pages.
"""

import logging

import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c
import regex

from sbd.errors import InputError
from sbd.formats.readers.base import Paragraph
from sbd.formats.readers.pdf.characters import read_lines
from sbd.formats.readers.pdf.columns import in_reading_order
from sbd.formats.readers.pdf.flow import join_across_breaks
from sbd.formats.readers.pdf.lines import Line
from sbd.formats.readers.pdf.margins import without_margins
from sbd.formats.readers.pdf.paragraphs import Typesetting, find_paragraphs
from sbd.formats.readers.pdf.spelling import Speller

_ENCRYPTED = (pdfium_c.FPDF_ERR_PASSWORD, pdfium_c.FPDF_ERR_SECURITY)
_NO_CHARACTER = regex.compile(r"[\p{Cc}\p{Co}\p{Cn}\ufffd]")
_OCR = "run OCR on it first, for example with ocrmypdf"


def read_pdf(data: bytes, name: str) -> list[Paragraph]:
    pages, scanned = _read_pages(data, name)
    pages = [in_reading_order(page) for page in without_margins(pages)]
    lines = [line for page in pages for line in page]
    if not lines:
        raise InputError(f"{name}: this PDF has no text layer, so it is probably a scan; {_OCR}")
    text = "".join(line.text for line in lines)
    if 3 * len(_NO_CHARACTER.findall(text)) > len(text):
        raise InputError(f"{name}: the fonts of this PDF do not say which letters they draw; {_OCR}")
    if scanned:
        numbers = ", ".join(map(str, scanned[:10])) + ", ..." * (len(scanned) > 10)
        logging.getLogger("sbd").warning(
            "%s: page %s: images but no text; if it is a scan, %s", name, numbers, _OCR
        )
    typesetting = Typesetting(pages)
    paragraphs = join_across_breaks(
        [each for page in pages for each in find_paragraphs(page, typesetting)], typesetting
    )
    speller = Speller(paragraphs)
    return [speller.spell(lines, *typesetting.kind_of(lines)) for lines in paragraphs]


def _read_pages(data: bytes, name: str) -> tuple[list[list[Line]], list[int]]:
    """The lines of each page, and the numbers of the pages that have images and no text."""
    pages, scanned = [], []
    try:
        with pdfium.PdfDocument(data) as document:
            for number, page in enumerate(document, 1):
                pages.append(read_lines(page, number))
                if not pages[-1] and any(page.get_objects([pdfium_c.FPDF_PAGEOBJ_IMAGE])):
                    scanned.append(number)
                page.close()
    except pdfium.PdfiumError as error:
        if getattr(error, "err_code", None) in _ENCRYPTED:
            advice = "save a copy without the password, for example with qpdf --decrypt"
            raise InputError(f"{name}: this PDF is encrypted; {advice}") from error
        raise InputError(f"{name}: this PDF is damaged or cut short; get or export it again") from error
    return pages, scanned
