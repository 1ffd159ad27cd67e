"""The paragraphs of a Word file, which is a ZIP archive of XML (ECMA-376)."""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from itertools import count, groupby
from typing import NamedTuple
from xml.etree.ElementTree import Element, ParseError, fromstring

from sbd.errors import InputError
from sbd.formats.readers.base import Paragraph

MAX_XML_BYTES = 128 << 20

_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
# Properties, tracked deletions, ruby readings, and the copy of a text box that is kept for old programs.
_UNSEEN = {"pPr", "rPr", "del", "moveFrom", "rt", "Fallback"}
_HEADING_STYLE = re.compile(r"heading ([1-9])|title")
_LIST_STYLE = re.compile(r"list (bullet|number)( \d)?")
_CODE_STYLES = {"html preformatted", "preformatted text", "source code", "code"}
_BODY_OUTLINE_LEVEL = 9
_DEEPEST_STYLE = 20
_OTHER_DOCUMENTS = {
    "xl/workbook.xml": "an Excel workbook, which sbd does not read; save the sheet as CSV",
    "ppt/presentation.xml": "a PowerPoint file, which sbd does not read; save it as PDF",
    "META-INF/container.xml": "an EPUB book, which sbd does not read; unpack it and give its HTML files",
    "content.xml": "an OpenDocument file, which sbd does not read; save it as .docx, PDF or CSV",
}


class _Style(NamedTuple):
    name: str
    based_on: str | None
    properties: Element | None


def read_word(data: bytes, name: str) -> list[Paragraph]:
    """The body in reading order, then the footnotes and endnotes. Page headers and comments are left out."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            package = _Package(archive, name)
            main = package.main_document()
            walker = _Walker(package.related(main, "styles"))
            parts = [
                package.parse(main),
                package.related(main, "footnotes"),
                package.related(main, "endnotes"),
            ]
            return list(_join_code([paragraph for part in parts for paragraph in walker.paragraphs(part)]))
    except (
        zipfile.BadZipFile,
        zlib.error,
        ParseError,
        LookupError,
        EOFError,
        RuntimeError,
        ValueError,
    ) as error:
        raise InputError(f"{name}: this Word or ZIP file is damaged or cut short; save it again") from error


class _Package:
    def __init__(self, archive: zipfile.ZipFile, name: str) -> None:
        self._archive, self._name = archive, name
        self._parts = set(archive.namelist())

    def main_document(self) -> str:
        for part, advice in _OTHER_DOCUMENTS.items():
            if part in self._parts:
                raise InputError(f"{self._name}: this is {advice}")
        if not (main := self._target("", "officeDocument")):
            raise InputError(
                f"{self._name}: this is a ZIP archive, and sbd unpacks only gzip; unpack it first"
            )
        return main

    def related(self, source: str, relation: str) -> Element:
        part = self._target(source, relation)
        return self.parse(part) if part in self._parts else Element("empty")

    def parse(self, part: str) -> Element:
        """Names lose their namespaces, which differ between the Transitional and Strict forms."""
        if self._archive.getinfo(part).file_size > MAX_XML_BYTES:
            limit = f"{MAX_XML_BYTES >> 20} MiB"
            raise InputError(f"{self._name}: the document has over {limit} of XML; save it as plain text")
        root = fromstring(self._archive.read(part))
        for element in root.iter():
            element.tag = element.tag.rpartition("}")[2]
            if element.attrib:
                element.attrib = {key.rpartition("}")[2]: value for key, value in element.items()}
        return root

    def _target(self, source: str, relation: str) -> str:
        folder, file = posixpath.split(source)
        index = posixpath.join(folder, "_rels", f"{file}.rels")
        for entry in self.parse(index) if index in self._parts else ():
            if entry.get("Type", "").endswith(f"/{relation}"):
                return posixpath.normpath(posixpath.join("/", folder, entry.get("Target", ""))).lstrip("/")
        return ""


class _Walker:
    def __init__(self, styles: Element) -> None:
        self._styles = {
            style.get("styleId"): _Style(
                (_value(style, "name") or "").lower(), _value(style, "basedOn"), style.find("pPr")
            )
            for style in styles.iter("style")
        }
        self._row_numbers = count(1)

    def paragraphs(self, parent: Element, row: int = 0) -> Iterator[Paragraph]:
        for element in parent:
            if element.tag == "p":
                text_boxes: list[Element] = []
                text = "".join(_characters(element, text_boxes))
                kind, level = self._kind(element.find("pPr"), in_table=row > 0)
                if text.strip():
                    yield Paragraph(text.rstrip() if kind == "code" else text.strip(), kind, level, row)
                for box in text_boxes:
                    yield from self.paragraphs(box, row)
            elif element.tag not in _UNSEEN:
                starts_row = element.tag == "tr" and not row
                yield from self.paragraphs(element, next(self._row_numbers) if starts_row else row)

    def _kind(self, own: Element | None, in_table: bool) -> tuple[str, int]:
        """A paragraph's own properties override its style's, and a style's override its base's."""
        styles = [_Style("", _value(own, "pStyle"), own)]
        while (base := styles[-1].based_on) and base in self._styles and len(styles) < _DEEPEST_STYLE:
            styles.append(self._styles[base])
        if level := _heading_level(styles):
            return "heading", min(level, 6)
        if any(style.name in _CODE_STYLES for style in styles):
            return "code", 0
        list_id = next(filter(None, (_value(style.properties, "numPr/numId") for style in styles)), None)
        if list_id != "0" and (list_id or any(_LIST_STYLE.fullmatch(style.name) for style in styles)):
            return "item", 0
        return "cell" if in_table else "text", 0


def _heading_level(styles: list[_Style]) -> int:
    for style in styles:
        if (outline := _value(style.properties, "outlineLvl") or "").isdecimal():
            return 0 if int(outline) >= _BODY_OUTLINE_LEVEL else int(outline) + 1
        if heading := _HEADING_STYLE.fullmatch(style.name):
            return int(heading[1] or 1)
    return 0


def _characters(parent: Element, text_boxes: list[Element]) -> Iterator[str]:
    """The visible text. Text boxes are set aside, because one may be anchored in the middle of a sentence."""
    for element in parent:
        if element.tag == "t":
            yield element.text or ""
        elif element.tag in _CHARACTERS:
            yield _CHARACTERS[element.tag]
        elif element.tag == "txbxContent":
            text_boxes.append(element)
        elif element.tag not in _UNSEEN and not _is_hidden(element):
            yield from _characters(element, text_boxes)


def _is_hidden(run: Element) -> bool:
    vanish = run.find("rPr/vanish")
    return vanish is not None and vanish.get("val") not in ("0", "false", "off")


def _value(parent: Element | None, path: str) -> str | None:
    child = None if parent is None else parent.find(path)
    return None if child is None else child.get("val")


def _join_code(paragraphs: list[Paragraph]) -> Iterator[Paragraph]:
    """Word keeps each line of a listing as a paragraph."""
    for (kind, row), run in groupby(paragraphs, key=lambda paragraph: (paragraph.kind, paragraph.row)):
        if kind == "code":
            yield Paragraph("\n".join(line.text for line in run), kind, row=row)
        else:
            yield from run
