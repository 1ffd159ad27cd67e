"""Raised numbers: a footnote's mark is dropped, and an exponent stays raised."""

import re
from dataclasses import replace

from sbd.formats.readers.pdf.lines import Line, Word

RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_RAISED_NUMBER = re.compile(r"[⁰¹²³⁴-⁹]+(?:[,–-][⁰¹²³⁴-⁹]+)*")
_MARK = re.compile(r"[\d*∗†‡§¶,–-]+")
_PUNCTUATION = tuple('.,;:!?”»’"。')
_NOTE_BULLET = "•"


def settle_superscripts(lines: list[Line]) -> list[Line]:
    """A footnote's mark follows punctuation, or has a note on the page that starts with it."""
    lines = [_attach_raised_words(line) for line in lines]
    marked = [index for index, line in enumerate(lines) if _RAISED_NUMBER.search(line.text)]
    if marked:
        body_size = max(lines, key=lambda line: len(line.text) * line.size**4).size
        notes = {_note_number(line, body_size) for line in lines}
        for index in marked:
            lines[index] = _drop_marks(lines[index], notes)
    return lines


def _attach_raised_words(line: Line) -> Line:
    words: list[Word] = []
    for word in line.words:
        is_raised = word.font.size < 0.9 * line.size and word.baseline < line.baseline - 0.15 * line.size
        if not (is_raised and _MARK.fullmatch(word.text)):
            words.append(word)
        elif words and not word.follows_space:
            words[-1] = replace(
                words[-1], text=words[-1].text + word.text.translate(RAISED), right=word.right
            )
        else:
            words.append(replace(word, text=word.text.translate(RAISED)))
    return line if words == line.words else replace(line, words=words)


def _note_number(line: Line, body_size: float) -> str:
    if number := _RAISED_NUMBER.match(line.text):
        return number[0]
    return line.words[0].text.rstrip(".").translate(RAISED) if line.size < 0.95 * body_size else ""


def _drop_marks(line: Line, notes: set[str]) -> Line:
    """A note's own number becomes a bullet, so that the note starts a paragraph."""
    words: list[Word] = []
    for word in line.words:
        text = word.text
        for number in reversed(list(_RAISED_NUMBER.finditer(text))):
            before = text[: number.start()] or (words[-1].text if words else "")
            if not before or number[0] in notes or before.endswith(_PUNCTUATION):
                text = text[: number.start()] + _NOTE_BULLET * (not before) + text[number.end() :]
        if text:
            words.append(replace(word, text=text))
        else:
            words[-1].right = word.right
    return replace(line, words=words)
