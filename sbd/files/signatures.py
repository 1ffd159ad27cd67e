"""Formats that are not text, known by their first bytes, with what to do about each."""

import re

from sbd.errors import InputError

PDF = b"%PDF-"
ZIP = b"PK\x03\x04"
OLD_OFFICE = b"\xd0\xcf\x11\xe0"

_TO_TEXT = "save it as plain text"
_ADVICE = {
    PDF: f"a PDF, which is read only as raw text to split; {_TO_TEXT}",
    ZIP: f"a ZIP archive or an office document; unpack it, or {_TO_TEXT} or CSV",
    OLD_OFFICE: "an old Office file (.doc, .xls or .ppt), which sbd does not read; save it as .docx or CSV",
    rb"\{\\rtf": "an RTF document, which sbd does not read; save it as .docx or plain text",
    rb"%!PS-Adobe": "PostScript, which sbd does not read; convert it to PDF",
    rb"AT&TFORM": "a DjVu book, which sbd does not read; export its text",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a.{4}[\x00\x70-\xff]|II\*\x00|MM\x00\*|RIFF.{4}WEBP": (
        "an image; if it shows text, run OCR on it first"
    ),
    rb"BZh\d1AY&SY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a|.{257}ustar(\x00|  \x00)": (
        "an archive, and sbd unpacks only gzip; unpack it first"
    ),
    rb"PAR1\x15|SQLite format 3\x00": "a Parquet or SQLite file; export its rows as JSONL or CSV",
}


def refuse_other_format(head: bytes, name: str) -> None:
    for signature, advice in _ADVICE.items():
        if re.match(signature, head, re.DOTALL):
            raise InputError(f"{name}: this is {advice}")
