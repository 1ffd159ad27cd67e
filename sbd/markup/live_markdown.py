"""What is certain in Markdown that is still being written."""

import re
from collections.abc import Iterator

from pyromark import Options

from sbd.markup.commonmark import GITHUB, Event, events, front_matter_end, name_of
from sbd.markup.markdown import BLOCK_TAGS, render_events
from sbd.markup.page import Page
from sbd.markup.renderer import Renderer

LONGEST_WAIT = 1000
"""An opening `*`, backtick or `[` that is not closed within this many characters is taken for text."""

_OPTIONS = GITHUB | Options.ENABLE_OLD_FOOTNOTES
"""With this option `[^1]` is a footnote mark even though its note has not been written yet."""

_LONGEST_UNFINISHED = 64
_UNFINISHED = re.compile(r"(?:[*_~`\\!<\]\r]|&#?[0-9A-Za-z]*|(?<=[ \t])#+[ \t]*)+\Z")
_UNDECIDED_LINE = re.compile(r"[\s>#*+\-=_`~|:\d.)]*(?:\[(?:[ xX]\]?\s*)?|\[[^\]^][^\]]*\]:.*)?")
_OPENER = re.compile(
    r"""(?<!\\)(?:
        (?<![^\W_])[*_]+(?=\S) | \*+(?=[^\s\d*]) | ~~(?=\S) | ~(?=[^\s\d]) | ` | <(?=[A-Za-z/!?]|\S+\Z)
        | (?P<link>!?\[(?=[^\]]*\]\(\S*\Z)) | !?\[(?![^\[\]]*\][^(])
        | (?P<pipe>\|(?=.*\n?.*\Z))
    )""",
    re.VERBOSE,
)
_CLOSING_FENCE = re.compile(r"[\s>]*(?:```|~~~).*\n")
_CONTAINER_MARK = re.compile(r"[ \t]*(?:>|[-+*]|\d+[.)]|\[\^[^\]]*\]:)(?: {1,4}(?! )|[ \t])?")
_NOT_QUOTE_MARK = re.compile(r"[^>\t]")
_CONTAINERS = ("BlockQuote", "Item", "FootnoteDefinition")
_BLOCKS = {*BLOCK_TAGS, "Heading", "HtmlBlock"}


class LiveMarkdown:
    def parse(self, window: str, at_start: bool, final: bool) -> tuple[Page, int]:
        if final:
            return _parse(window, at_start)[0], len(window)
        if at_start and _may_be_front_matter(window):
            return _parse("", at_start)[0], 0
        unfinished = _UNFINISHED.search(window, max(0, len(window) - _LONGEST_UNFINISHED))
        certain = unfinished.start() if unfinished else len(window)
        page, block, start = _parse(window[:certain] + "x", at_start)
        line = _line_start(window, len(window))
        if len(window) - line < LONGEST_WAIT and _UNDECIDED_LINE.fullmatch(window, line):
            certain = min(certain, line)
        if block not in ("CodeBlock", "HtmlBlock"):
            certain = min(certain, _first_opener(page, start, block == "TableCell"))
        return page, certain

    def ends_code(self, window: str, end: int) -> bool:
        return bool(_CLOSING_FENCE.match(window, end))

    def restart(self, window: str, done: int, at_start: bool) -> tuple[str, int]:
        """The stand-in has the opening marks of each open block, and a letter in place of the text."""
        blocks, first_text, cut, cells = _state_at(window, done, at_start)
        tag, value, start = blocks[-1]
        line = _line_start(window, first_text)
        opening = window[line:first_text]
        if tag == "TableCell":
            (_, _, table), (row, _, row_start) = blocks[-3:-1]
            if row == "TableHead":
                return "", 0
            line = _line_start(window, table)
            header = window[line : _line_end(window, _line_end(window, line))]
            opening = header + window[_line_start(window, row_start) : row_start] + "|" + " |" * (cells - 1)
        elif tag == "HtmlBlock":
            opening += "<pre>" if window.startswith("<pre", first_text) else "<div>"
        elif tag == "CodeBlock" and value[tag] != "Indented":
            line = _line_start(window, start)
            opening = window[line : _line_end(window, line)] + opening
        # Whether a mark after the cut opens or closes emphasis depends on the character before it.
        before = window[cut - 1]
        last = "" if before.isalnum() else " " if before.isspace() else "."
        return _container_lines(window, blocks, line) + opening + "x" + last, cut


def _events(source: str, at_start: bool) -> Iterator[Event]:
    return events(source, front_matter_end(source) if at_start else 0, _OPTIONS)


def _parse(source: str, at_start: bool) -> tuple[Page, str, int]:
    """The page, and the name and start of the last Markdown block that has begun."""
    renderer, last = Renderer(), ("", 0)

    def watched() -> Iterator[Event]:
        nonlocal last
        for event in _events(source, at_start):
            name, value, start, _ = event
            # A short table row is filled up with empty cells.
            if name == "Start" and name_of(value) in _BLOCKS and start < len(source):
                last = name_of(value), start
            yield event

    render_events(source, watched(), renderer)
    return renderer.page(source), *last


def _may_be_front_matter(window: str) -> bool:
    if not window.startswith(("---", "+++", "\ufeff---", "\ufeff+++")):
        return False
    complete = window[: _line_start(window, len(window))]
    return complete.count("\n") < 2 or front_matter_end(complete + "---\n+++\n") > len(complete)


def _first_opener(page: Page, start: int, in_table: bool) -> int:
    """The first mark from an offset on that shows as text now, but may yet turn out to be markup."""
    source, offsets = page.source, page.offsets
    for found in _OPENER.finditer(source, start, len(source) - 1):
        end = offsets.visible_offset(found.end())
        shows = offsets.visible_offset(found.start()) < end and not page.has_code(end - 1, end)
        in_reach = found["link"] or len(source) - found.start() <= LONGEST_WAIT
        if shows and in_reach and not (found["pipe"] and in_table):
            return found.start()
    return len(source)


_OpenBlock = tuple[str, dict[str, object], int]


def _state_at(window: str, done: int, at_start: bool) -> tuple[list[_OpenBlock], int, int, int]:
    """The parser's state at the last character given out.

    It is the open blocks, the start of the innermost one's text, the last offset that is outside all inline
    markup, and the number of cells so far in the table row.
    """
    blocks: list[_OpenBlock] = []
    state = blocks, 0, 0, 0
    first_text, inline_depth, cells = None, 0, 0
    for name, value, start, end in _events(window, at_start):
        tag = name_of(value) if name in ("Start", "End") else ""
        if name != "End" and start >= done:
            break
        if tag in _BLOCKS:
            blocks = [*blocks, (tag, value, start)] if name == "Start" else blocks[:-1]
            cells = 0 if tag == "TableRow" else cells + (name == "Start")
            first_text = None
        elif not inline_depth and blocks and window[start : max(end, start + 1)].strip():
            first_text = start if first_text is None else first_text
            state = blocks, first_text, min(end, done) if name in ("Text", "Html") else start, cells
        if tag and tag not in _BLOCKS:
            inline_depth += 1 if name == "Start" else -1
    return state


def _container_lines(window: str, blocks: list[_OpenBlock], before: int) -> str:
    """A short paragraph for each line before an offset on which an open quotation or list item began."""
    marks: dict[int, str] = {}
    for tag, _, start in blocks:
        if tag in _CONTAINERS and start < before and (mark := _CONTAINER_MARK.match(window, start)):
            line = _line_start(window, start)
            marks[line] = window[line : mark.end()] + ("" if mark[0][-1].isspace() else " ")
    return "".join(f"{mark}x\n{_NOT_QUOTE_MARK.sub(' ', mark)}\n" for mark in marks.values())


def _line_start(window: str, offset: int) -> int:
    return window.rfind("\n", 0, offset) + 1


def _line_end(window: str, offset: int) -> int:
    return window.find("\n", offset) + 1 or len(window)
