"""From PDFium's characters to words and lines, in the order in which the page draws them."""

import ctypes
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium_c

from sbd.formats.readers.pdf.direction import is_right_to_left, reorder_row, reverse_word
from sbd.formats.readers.pdf.lines import Font, Line, Word
from sbd.formats.readers.pdf.superscripts import RAISED, settle_superscripts

_MONOSPACED = re.compile(
    rb"(?i)mono(?!type)|courier|consol|menlo|typewriter|nimbusmon|(cm|sf|ec|tx|t1x)[sil]?tt"
)
_BOLD = re.compile(rb"(?i)bold|black|heavy|demi|-medi|(cm|sf|ec)(ss)?bx|lin(libertine|biolinum)\w?B")
_PRESENTATION_FORM = re.compile("[\ufb00-\ufdff\ufe70-\ufefc]")
_SURROGATE = re.compile("[\ud800-\udfff]")
_HYPHEN_AT_LINE_END = "\x02"
_COMBINING = dict(
    zip(
        "`´ˆ˜¯˘˙¨˚˝ˇ¸",
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        strict=True,
    )
)
"""Old TeX fonts have no accented letters, and draw an accent and then the letter under it."""


class _Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    def turned(self, degrees: int) -> tuple[float, float, float, float]:
        """Its least and greatest x, then y, for a reader of text that runs at this angle."""
        corners = [_turn(x, y, degrees) for x in (self.left, self.right) for y in (self.bottom, self.top)]
        xs, ys = zip(*corners, strict=True)
        return min(xs), max(xs), min(ys), max(ys)


def read_lines(page: Any, number: int) -> list[Line]:
    text_page = page.get_textpage()
    words = [_word(text_page.raw, *run) for run in _runs(text_page.raw)]
    text_page.close()
    if not words:
        return []
    is_mirrored = 2 * sum(is_right_to_left(word.text) for _, word in words) > len(words)
    if is_mirrored:
        for _, word in words:
            word.left, word.right = -word.right, -word.left
    upright = Counter(angle for angle, _ in words).most_common(1)[0][0]
    _, _, top, foot = _Box(*page.get_bbox()).turned(upright)
    lines = [
        Line(
            reorder_row(row) if is_mirrored else row,
            number,
            (row[0].baseline - top) / max(foot - top, 1),
            is_turned=angle != upright,
        )
        for angle, run in groupby(words, key=itemgetter(0))
        for row in _rows([word for _, word in run])
    ]
    return settle_superscripts(sorted(lines, key=lambda line: line.is_turned))


def _runs(text_page: Any) -> Iterator[tuple[str, int, _Box, bool]]:
    """Touching characters of one height: their text, first index and box, and whether a space precedes."""
    box = pdfium_c.FS_RECTF()
    text, first, follows_space = "", 0, False
    left = bottom = right = top = 0.0
    for index in range(pdfium_c.FPDFText_CountChars(text_page)):
        code = pdfium_c.FPDFText_GetUnicode(text_page, index)
        character = chr(code) if 0 < code <= 0x10FFFF else "\ufffd"
        if character.isspace():
            if text:
                yield text, first, _Box(left, bottom, right, top), follows_space
            # PDFium also puts a line end around a superscript, so there the positions decide.
            text, follows_space = "", character not in "\r\n" or (follows_space and not text)
            continue
        pdfium_c.FPDFText_GetLooseCharBox(text_page, index, box)
        if "0" <= character <= "9" and _is_raised_glyph(text_page, index, box):
            character = character.translate(RAISED)
        slack = (top - bottom) / 4
        level = abs(box.bottom - bottom) < slack / 2 and abs(box.top - top) < slack
        beside = level and box.left < right + slack and box.right > left - slack
        in_turned_text = (
            abs(box.left - left) + abs(box.right - right) < 0.01
            and min(abs(box.bottom - top), abs(box.top - bottom)) < (right - left) / 4
        )
        if text and text[-1] in _COMBINING and character.isalpha() and box.left < right - slack:
            text = text[:-1] + unicodedata.normalize(
                "NFC", character.replace("ı", "i") + _COMBINING[text[-1]]
            )
            right = box.right
        elif text and (beside or in_turned_text):
            text += character
            left, right = min(left, box.left), max(right, box.right)
            if not beside:
                bottom, top = min(bottom, box.bottom), max(top, box.top)
        else:
            if text:
                yield text, first, _Box(left, bottom, right, top), follows_space
                follows_space = False
            text, first = character, index
            left, bottom, right, top = box.left, box.bottom, box.right, box.top
    if text:
        yield text, first, _Box(left, bottom, right, top), follows_space


def _is_raised_glyph(text_page: Any, index: int, box: Any) -> bool:
    """Some fonts have superscript glyphs that claim to be plain digits of the full size."""
    bottom, baseline, unused = ctypes.c_double(), ctypes.c_double(), ctypes.c_double()
    pdfium_c.FPDFText_GetCharBox(text_page, index, unused, unused, bottom, unused)
    pdfium_c.FPDFText_GetCharOrigin(text_page, index, unused, baseline)
    height = box.top - box.bottom
    return bool(height > box.right - box.left and bottom.value - baseline.value > height / 5)


def _word(text_page: Any, text: str, index: int, box: _Box, follows_space: bool) -> tuple[int, Word]:
    """The word, and the angle at which it runs."""
    matrix, x, y, name = (
        pdfium_c.FS_MATRIX(),
        ctypes.c_double(),
        ctypes.c_double(),
        ctypes.create_string_buffer(128),
    )
    pdfium_c.FPDFText_GetMatrix(text_page, index, matrix)
    pdfium_c.FPDFText_GetCharOrigin(text_page, index, x, y)
    pdfium_c.FPDFText_GetFontInfo(text_page, index, name, len(name), None)
    size = abs(pdfium_c.FPDFText_GetFontSize(text_page, index)) * math.hypot(matrix.c, matrix.d)
    angle = round(math.degrees(math.atan2(matrix.b, matrix.a)) / 15) * 15 % 360
    left, right = box.turned(angle)[:2] if angle else (box.left, box.right)
    if not angle and is_right_to_left(text) and x.value - left < 0.1 * size:
        text = reverse_word(text)  # its first character stands on the left
    font = _font(name.value, max(round(size, 1), 0.1))
    return angle, Word(_spelt(text), left, right, _turn(x.value, y.value, angle)[1], font, follows_space)


def _spelt(text: str) -> str:
    text = text.replace(_HYPHEN_AT_LINE_END, "-")
    if text.isascii():
        return text
    if _SURROGATE.search(text):  # PDFium counts in UTF-16
        text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return _PRESENTATION_FORM.sub(lambda ligature: unicodedata.normalize("NFKC", ligature[0]), text)


@lru_cache(maxsize=1024)
def _font(name: bytes, size: float) -> Font:
    """By its name, since few makers set the flags that should tell."""
    return Font(size, bool(_BOLD.search(name)), bool(_MONOSPACED.search(name)))


def _turn(x: float, y: float, degrees: int) -> tuple[float, float]:
    if not degrees:
        return x, -y
    cosine, sine = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return x * cosine + y * sine, x * sine - y * cosine


def _rows(words: list[Word]) -> Iterator[list[Word]]:
    row, largest = [words[0]], words[0]
    for word in words[1:]:
        size = max(word.font.size, largest.font.size)
        if abs(word.baseline - largest.baseline) > 0.6 * size:
            yield row
            row, largest = [], word
        else:
            word.follows_space |= max(word.left - row[-1].right, row[-1].left - word.right) > 0.2 * size
            largest = word if word.font.size >= largest.font.size else largest
        row.append(word)
    yield row
