"""Reading markup that arrives in pieces, such as a language model's reply.

After each piece the end of the source is parsed again, with a letter added that stands for the text to come.
If that letter falls in a new block, the block before it has ended. Text that has been given out is replaced
by a few characters that put the parser in the same state, so the cost of a piece does not grow.
"""

from collections.abc import Iterator
from typing import NamedTuple, Protocol

from sbd.errors import needing
from sbd.markup.offsets import SourceMap
from sbd.markup.page import Page, move
from sbd.results import Sentence, Token

_LONGEST_HISTORY = 160
_SHORT_WINDOW = 2048


class Settled(NamedTuple):
    """Visible text that will not change. Its kind still may: `===` makes the line above a heading."""

    text: str
    ends_block: bool
    kind: str


class Syntax(Protocol):
    """What the reader needs to know of a markup language. A window is the end of the source so far."""

    def parse(self, window: str, at_start: bool, final: bool) -> tuple[Page, int]:
        """The page, and the offset in the window up to which its text is certain."""

    def ends_code(self, window: str, end: int) -> bool:
        """Whether the source after a code block's last character closes the block."""

    def restart(self, window: str, done: int, at_start: bool) -> tuple[str, int]:
        """A short stand-in for the beginning of the window, and how many characters it stands for."""


class LiveReader:
    """Takes source and gives visible text. Visible offsets count all the text that it has given."""

    def __init__(self, name: str) -> None:
        with needing("markup"):
            from sbd.markup.live_html import LiveHtml
            from sbd.markup.live_markdown import LiveMarkdown
        self._syntax: Syntax = LiveHtml() if name == "html" else LiveMarkdown()
        self._offsets = SourceMap()
        self.span, self.has_code = self._offsets.span, self._offsets.has_code
        self.outside_code = self._offsets.outside_code
        self._size = 0
        self._kinds: list[tuple[int, str]] = []
        """The visible end and the kind of each block that is not forgotten."""
        self._source: list[str] = []
        self._source_start = self._source_end = 0
        self._unparsed: list[str] = []
        self._parsed_end = 0
        self._window, self._done, self._at_start, self._in_block = "", 0, True, False

    def feed(self, piece: str) -> list[Settled]:
        self._source.append(piece)
        self._unparsed.append(piece)
        self._source_end += len(piece)
        # A long comment or link keeps the window long. Parsing it less often keeps the time linear.
        if self._source_end - self._parsed_end <= max(0, len(self._window) - _SHORT_WINDOW) // 8:
            return []
        settled = list(self._read(final=False))
        if self._done > _LONGEST_HISTORY:
            context, replaced = self._syntax.restart(self._window, self._done, self._at_start)
            self._window, self._at_start = context + self._window[replaced:], self._at_start and not replaced
            self._done += len(context) - replaced
        return settled

    def flush(self) -> list[Settled]:
        """All that remains. What is fed after it is a new document, and the offsets go on."""
        settled = list(self._read(final=True))
        self._window, self._done, self._at_start = "", 0, True
        return settled

    def sentence(self, sentence: Sentence) -> Sentence:
        """Move a sentence of the visible text and its tokens to the source, in place."""
        kind = next(kind for end, kind in self._kinds if sentence.start < end)
        return move(sentence, kind, self._offsets, self._kept_source(), self._source_start)

    def tokens(self, tokens: list[Token]) -> list[Token]:
        return self._offsets.tokens(tokens, self._kept_source(), self._source_start)

    def forget(self, offset: int) -> None:
        """Nothing before this visible offset will be asked for again."""
        self._offsets.forget(offset)
        self._kinds = [(end, kind) for end, kind in self._kinds if end >= offset]
        if self._offsets.starts:
            start = self._offsets.source_starts[0]
            self._source, self._source_start = [self._kept_source()[start - self._source_start :]], start

    def _kept_source(self) -> str:
        self._source = ["".join(self._source)]
        return self._source[0]

    def _read(self, final: bool) -> Iterator[Settled]:
        self._window += "".join(self._unparsed)
        self._unparsed, self._parsed_end = [], self._source_end
        page, certain = self._syntax.parse(self._window, self._at_start, final)
        given, limit = page.offsets.visible_offset(self._done), page.offsets.visible_offset(certain)
        for number in range(max(0, page.blocks.index_at(given - 1)), len(page.blocks)):
            start, end, kind, _, _ = page.blocks[number]
            first = given if self._in_block else max(start, given)
            text = page.text[first : min(end, limit)].rstrip()
            if not self._in_block:
                first, text = first + len(text) - len(text.lstrip()), text.lstrip()
            if text:
                self._record(page, first, first + len(text))
            if not self._in_block:
                continue
            self._kinds[-1] = self._size, kind
            ended = final or (end <= limit and self._has_ended(page, number, limit))
            if text or ended:
                yield Settled(text, ended, kind)
            if not ended:
                return
            self._in_block = False

    def _has_ended(self, page: Page, number: int, limit: int) -> bool:
        if number + 1 == len(page.blocks):
            return False
        # Code in a list seems to end after each line, until the next line's indent arrives.
        return (
            page.blocks[number].kind != "code"
            or page.blocks[number + 1].start < limit
            or self._syntax.ends_code(self._window, self._done)
        )

    def _record(self, page: Page, start: int, end: int) -> None:
        self._offsets.extend(
            page.offsets, start, end, self._size - start, self._source_end - len(self._window)
        )
        self._size += end - start
        self._done = page.span(end - 1, end)[1]
        if not self._in_block:
            self._kinds.append((self._size, "text"))
            self._in_block = True
