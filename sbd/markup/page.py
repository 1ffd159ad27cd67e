"""A parsed document: its visible text, its blocks, and the way back to its source."""

from array import array
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from sbd.markup.offsets import SourceMap
from sbd.results import Explanation, Sentence, Token, single_spaced


class Block(NamedTuple):
    """A paragraph, heading, list item, table cell or code block, with offsets in the visible text."""

    start: int
    end: int
    kind: str = "text"
    level: int = 0
    """From 1 to 6 for a heading."""
    row: int = 0
    """A number that the blocks of one table row share; 0 outside a table."""


class Blocks:
    """A list of blocks in a fifth of the memory."""

    def __init__(self) -> None:
        self._starts, self._ends, self._rows = array("q"), array("q"), array("q")
        self._kinds: list[str] = []
        self._levels = bytearray()

    def add(self, start: int, end: int, kind: str, level: int, row: int) -> None:
        self._starts.append(start)
        self._ends.append(end)
        self._kinds.append(kind)
        self._levels.append(level)
        self._rows.append(row)

    def index_at(self, offset: int) -> int:
        """The number of the last block that starts at or before an offset."""
        return bisect_right(self._starts, offset) - 1

    def kind_at(self, offset: int) -> str:
        return self._kinds[self.index_at(offset)]

    def __len__(self) -> int:
        return len(self._starts)

    def __getitem__(self, at: int) -> Block:
        return Block(self._starts[at], self._ends[at], self._kinds[at], self._levels[at], self._rows[at])

    def __iter__(self) -> Iterator[Block]:
        return map(
            Block._make, zip(self._starts, self._ends, self._kinds, self._levels, self._rows, strict=True)
        )


class Page:
    """`text` is what a reader sees of `source`. No block is empty or has white space at either end."""

    def __init__(self, source: str, text: str, blocks: Blocks, offsets: SourceMap) -> None:
        self.source, self.text, self.blocks = source, text, blocks
        self.offsets = offsets
        self.span, self.has_code, self.outside_code = offsets.span, offsets.has_code, offsets.outside_code

    @classmethod
    def of(cls, text: str, blocks: Iterable[Block]) -> "Page":
        """A page for plain text whose blocks are known, such as the text of a Word file."""
        offsets, trimmed = SourceMap(), Blocks()
        offsets.add(0, len(text), 0, len(text))
        for start, end, kind, level, row in blocks:
            if rest := text[start:end].lstrip():
                trimmed.add(end - len(rest), end - len(rest) + len(rest.rstrip()), kind, level, row)
        return cls(text, text, trimmed, offsets)

    def plain(self, start: int, end: int) -> str:
        """A stretch of the visible text, with each block on a line of its own."""
        lines = []
        for number in range(self.blocks.index_at(start), self.blocks.index_at(end - 1) + 1):
            first, last, kind, _, _ = self.blocks[number]
            lines.append(_plain(self.text[max(start, first) : min(end, last)], kind))
        return "\n".join(lines)

    def sentence(self, sentence: Sentence) -> Sentence:
        """Move a sentence of the visible text and its tokens to the source, in place."""
        return move(sentence, self.blocks.kind_at(sentence.start), self.offsets, self.source)

    def tokens(self, tokens: list[Token]) -> list[Token]:
        """Move tokens of the visible text to the source, in place. Each keeps the visible word's analysis."""
        return self.offsets.tokens(tokens, self.source)

    def explanation(self, explanation: Explanation) -> Explanation:
        """The mark moves to the source. `left` and `right` stay what the model saw."""
        start, end = self.span(explanation.start, explanation.end)
        return replace(explanation, start=start, end=end, mark=self.source[start:end])


def move(sentence: Sentence, kind: str, offsets: SourceMap, source: str, shift: int = 0) -> Sentence:
    """Move a sentence to the source, which may lack its first `shift` characters."""
    sentence.kind = kind
    sentence.plain = _plain(sentence.text, kind)
    sentence.start, sentence.end = start, end = offsets.span(sentence.start, sentence.end)
    sentence.text = source[start - shift : end - shift]
    if sentence.tokens:
        offsets.tokens(sentence.tokens, source, shift)
    return sentence


def _plain(text: str, kind: str) -> str:
    return text if kind == "code" else single_spaced(text)
