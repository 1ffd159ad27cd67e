"""The text of a paragraph: its lines joined, and the words that were broken between them mended."""

from collections import Counter
from itertools import pairwise

import regex

from sbd.formats.readers.base import PageStart, Paragraph
from sbd.formats.readers.pdf.lines import BULLET, Line

_HYPHENS = ("-", "\u2010", "\xad")
_WORD = regex.compile(r"[\p{L}\p{M}]+(?:[-\u2010][\p{L}\p{M}]+)*")
_BROKEN_WORD = regex.compile(r"(?r)([\p{L}\p{M}]+)[-\u2010\xad]")
_FIRST_PART = regex.compile(r"[\p{L}\p{M}]+")
_ADDRESS = regex.compile(r"(\(|<)?(?:[a-z]+:/|https?:|www\.)\S*")
_INSIDE_ADDRESS = regex.compile(r"[^\s/]*[/_=?#&]|[\w-]+\.[a-z]{2}|(?:com|org|net|edu|gov|html?|pdf|php)\b")
_UNSPACED = regex.compile(r"(?![\p{Hangul}])[\p{East_Asian_Width=W}\p{East_Asian_Width=F}\p{Tibetan}]")
_LEADER = regex.compile(r"(?: ?\.){5,}+")
"""The row of dots in a table of contents."""
# After these a hyphen stands for a word's second half, as in "pre- and post-war".
_CONJUNCTIONS = {"and", "or", "und", "oder", "bzw", "sowie", "och", "eller", "og", "и", "или"}
_SHORTEST_PART = 4


class Speller:
    """Whether a hyphen at a line's end belongs to the word is judged by the document's other words."""

    def __init__(self, paragraphs: list[list[Line]]) -> None:
        self._words: set[str] = set()
        breaks: list[tuple[str, str]] = []
        for lines in paragraphs:
            was_broken = False
            for line in lines:
                words, is_broken = _WORD.findall(line.text.lower()), line.text.endswith(_HYPHENS)
                self._words.update(words[was_broken : len(words) - is_broken])
                was_broken = is_broken
            breaks += filter(None, (_halves(above.text, below.text) for above, below in pairwise(lines)))
        votes = Counter(self._is_one_word(*halves) for halves in breaks)
        # A word processor or a browser breaks lines only at the hyphens that the words have anyway.
        self._hyphenates = votes[True] >= votes[False]

    def spell(self, lines: list[Line], kind: str, level: int) -> Paragraph:
        parts, pages, length = [], [], 0
        texts = [line.text if kind == "code" else _LEADER.sub(" ", line.text) for line in lines]
        if kind == "item":
            texts[0] = BULLET.sub("", texts[0], count=1).lstrip()
        last_word = ""
        for index, (line, text) in enumerate(zip(lines, texts, strict=True)):
            if index == 0 or line.page != lines[index - 1].page:
                pages.append(PageStart(length, line.page))
            if index + 1 < len(lines):
                last_word = (last_word + text).rpartition(" ")[2][-500:]
                if kind == "code":
                    text += "\n"
                elif not _breaks_a_name(line, lines[index + 1]):
                    text = self._join(text, last_word, texts[index + 1])
                last_word = "" if text.endswith(" ") else last_word
            parts.append(text.replace("\xad", ""))
            length += len(parts[-1])
        return Paragraph("".join(parts), kind, level, pages=pages)

    def _join(self, text: str, last_word: str, following: str) -> str:
        """The line with the ending that joins it to the next."""
        if address := _ADDRESS.match(last_word):
            return text if _address_goes_on(address, following) else f"{text} "
        if halves := _halves(text, following):
            if following.split()[0].rstrip(".") in _CONJUNCTIONS and not self._is_one_word(*halves):
                return f"{text} "
            return text if self._keeps_hyphen(*halves) else text[:-1]
        touches = len(last_word) > 1 and last_word.endswith((*_HYPHENS, "—", "–", "/"))
        return text if touches or _UNSPACED.match(text[-1:]) or _UNSPACED.match(following) else f"{text} "

    def _is_one_word(self, first: str, second: str) -> bool | None:
        """None if the document has neither spelling elsewhere."""
        if f"{first}{second}".lower() in self._words:
            return True
        return False if f"{first}-{second}".lower() in self._words else None

    def _keeps_hyphen(self, first: str, second: str) -> bool:
        if (known := self._is_one_word(first, second)) is not None:
            return not known
        if first[-1].isupper() != second[0].isupper() and (len(first) > 1 or second[0].isupper()):
            return True
        are_words = all(
            len(half) >= _SHORTEST_PART and half.lower() in self._words for half in (first, second)
        )
        return are_words or len(first) == 1 or not self._hyphenates


def _halves(text: str, following: str) -> tuple[str, str] | None:
    first, second = _BROKEN_WORD.match(text), _FIRST_PART.match(following)
    return (first[1], second[0]) if first and second else None


def _breaks_a_name(above: Line, below: Line) -> bool:
    """A file's name or an address in the font of code may be broken after a dot or a slash."""
    end, start = above.words[-1], below.words[0]
    in_code = end.font.is_monospaced and start.font.is_monospaced
    is_prose = not (above.is_monospaced and below.is_monospaced)
    return in_code and is_prose and end.text.endswith((".", "/", "@")) and start.text[0].isalnum()


def _address_goes_on(address: regex.Match[str], following: str) -> bool:
    last_word, first_word = address[0], following.partition(" ")[0]
    if last_word.endswith(":"):
        return following.startswith("/")
    if address[1]:
        return not regex.search(r"[)>]", last_word) and (first_word == following or not first_word.isalpha())
    return last_word.endswith(("-", "_", "=", "//")) or bool(_INSIDE_ADDRESS.match(first_word))
