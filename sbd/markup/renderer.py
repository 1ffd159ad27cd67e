"""Turning tags and text into the visible text, as a browser lays it out."""

import re
from io import StringIO

from sbd.markup.elements import BLOCKS, IGNORED, SPACED, VOID, OpenElements
from sbd.markup.offsets import SourceMap
from sbd.markup.page import Blocks, Page

_PLAIN_INLINE = frozenset({"b", "code", "em", "i", "span", "strong"})
"""The commonest tags, which close nothing and change no layout."""
_WORDS = re.compile(r"[^ \0]+(?: [^ \0]+)*| +")
_CODE_LINES = re.compile(r"[^\r\0]+|\r(?!\n)")


class Renderer:
    """Takes a document's tags and text in source order.

    White space is held back until more text follows in the same block. That collapses it and trims the block.
    """

    def __init__(self) -> None:
        self.elements = OpenElements()
        self._text, self._size = StringIO(), 0
        self._blocks, self._offsets = Blocks(), SourceMap()
        self._block: tuple[int, str, int, int] | None = None
        self._space = ""
        self._code_space: list[str] = []
        self._rows = 0
        self._in_code = False

    def page(self, source: str) -> Page:
        self.elements.close_to(0)
        self.end_block()
        return Page(source, self._text.getvalue(), self._blocks, self._offsets)

    def start_tag(self, name: str, hidden: bool = False, empty: bool = False) -> None:
        elements = self.elements
        if not elements.code:
            self._in_code = False
        if name in _PLAIN_INLINE and not empty:
            elements.open(name, hidden)
            return
        if name in IGNORED:
            return
        if elements.close_before(name) and name in BLOCKS and not elements.hidden:
            self.end_block()
        if not (hidden or elements.hidden):
            if name in BLOCKS:
                self.end_block()
                if name == "tr":
                    self._rows += 1
            elif name == "br":
                self._line_break()
            elif name in SPACED:
                self.text(" ", 0)
        if not (empty or name in VOID):
            elements.open(name, hidden)

    def end_tag(self, name: str) -> None:
        elements = self.elements
        was_hidden = bool(elements.hidden)
        closed = elements.close(name)
        if name in BLOCKS:
            if (closed or name == "p") and not was_hidden:
                self.end_block()
        elif name == "br":
            self.start_tag(name)
        elif closed and name in SPACED and not was_hidden:
            self.text(" ", 0)

    def text(self, text: str, start: int) -> None:
        """Text that stands in the source as it is."""
        elements = self.elements
        if elements.hidden:
            return
        if elements.preformatted:
            if "\r" not in text and "\0" not in text:
                self._add_code(text, start, start + len(text))
                return
            for line in _CODE_LINES.finditer(text):
                self._add_code(line[0].replace("\r", "\n"), start + line.start(), start + line.end())
            return
        if not text.isprintable():
            text = text.replace("\n", " ").replace("\t", " ").replace("\r", " ").replace("\f", " ")
        inner = text.strip(" ")
        if not inner:
            self._hold(text[:1])
        elif "  " in inner or "\0" in inner:
            for words in _WORDS.finditer(text):
                self._add(words[0], start + words.start())
        else:
            self._add(text, start)

    def entity(self, text: str, start: int, end: int) -> None:
        """Characters that the source spells in another way."""
        if self.elements.hidden:
            return
        if self.elements.preformatted:
            self._add_code(text, start, end)
        elif not text.strip():
            self.text(text, start)
        else:
            self._write(text, start, end)

    def end_block(self) -> None:
        if self._block is None:
            return
        start, kind, level, row = self._block
        if kind == "code" and self.elements.preformatted:
            # Highlighters put each line of a listing in an element of its own.
            if not any("\n" in space for space in self._code_space[-1:]):
                self._code_space.append("\n")
            return
        self._blocks.add(start, self._size, kind, level, row)
        self._block, self._in_code = None, False

    def _line_break(self) -> None:
        if self.elements.preformatted:
            self._code_space.append("\n")
        elif self._space == "\n":
            self.end_block()
        else:
            self._space = "\n"

    def _add(self, text: str, start: int) -> None:
        words = text.lstrip()
        if indent := len(text) - len(words):
            self._hold(text[0])
        if words:
            trimmed = words.rstrip()
            self._write(trimmed, start + indent, start + indent + len(trimmed))
            if len(trimmed) < len(words):
                self._space = text[-1]

    def _hold(self, space: str) -> None:
        """Of a run of white space one character stays: a line break, else a space, else a no-break space."""
        if not self._space or (space == " " and self._space != "\n"):
            self._space = space

    def _add_code(self, text: str, start: int, end: int) -> None:
        rest = text.lstrip()
        indent, code = len(text) - len(rest), rest.rstrip()
        self._code_space.append(text[:indent])
        if code:
            self._space = "".join(self._code_space)
            self._write(code, start + indent, end - len(rest) + len(code))
            self._code_space = [rest[len(code) :]]

    def _write(self, text: str, source_start: int, source_end: int) -> None:
        elements, space = self.elements, self._space
        if self._block is None:
            space = "\n\n" if self._size else ""
            self._block = (self._size + len(space), *elements.kind(), self._rows if elements.rows else 0)
        start = self._size + len(space)
        self._size = end = start + len(text)
        self._space = ""
        self._text.write(space + text)
        self._offsets.add(start, end, source_start, source_end)
        if elements.code and not elements.preformatted:
            if self._in_code:
                self._offsets.code_ends[-1] = end
            else:
                self._offsets.code_starts.append(start)
                self._offsets.code_ends.append(end)
                self._in_code = True
