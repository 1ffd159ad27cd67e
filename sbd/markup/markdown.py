"""Reading Markdown with pulldown-cmark. Its events become the HTML tags that they stand for."""

import re
from collections.abc import Iterator
from typing import Any

import pyromark
from pyromark import Options

from sbd.markup.html import render_fragment
from sbd.markup.renderer import Renderer

GITHUB = (
    Options.ENABLE_TABLES
    | Options.ENABLE_STRIKETHROUGH
    | Options.ENABLE_TASKLISTS
    | Options.ENABLE_FOOTNOTES
    | Options.ENABLE_GFM
)

Event = tuple[str, Any, int, int]
"""The type of an event of pulldown-cmark, its value, and its start and end in the source."""

# The parser's own option also takes text between two rules in the middle of a document for front matter.
_FRONT_MATTER = re.compile(
    r"""\ufeff?(?:
        ---[ \t]*\r?\n (?=(?:[ \t]*(?:\#.*)?\r?\n)*+ (?:[^\s:][^\n:]*:\s|---))
            (?:.*\n)*? (?:---|\.\.\.)[ \t]*\r?$
        | \+\+\+[ \t]*\r?\n (?:.*\n)*? \+\+\+[ \t]*\r?$
    )?""",
    re.VERBOSE | re.MULTILINE,
)
_SURROGATE = re.compile("[\ud800-\udfff]")
_LONE_RETURN = re.compile(r"\r(?!\n)")
_PART_OF_CODE = re.compile(r"[^ |]+|.")
BLOCK_TAGS = {
    "Paragraph": "p",
    "BlockQuote": "blockquote",
    "CodeBlock": "pre",
    "List": "ul",
    "Item": "li",
    "FootnoteDefinition": "section",
    "Table": "table",
    "TableHead": "tr",
    "TableRow": "tr",
    "TableCell": "td",
}


def render(source: str, renderer: Renderer) -> None:
    render_events(source, events(source, front_matter_end(source), GITHUB), renderer)


def front_matter_end(source: str) -> int:
    """Where the text starts, after a byte order mark and front matter in YAML or TOML."""
    found = _FRONT_MATTER.match(source)
    return found.end() if found else 0


def events(source: str, start: int, options: Options) -> Iterator[Event]:
    """The events of `source[start:]`. `Start` and `End` have no use for an end, and repeat their start."""
    text = _LONE_RETURN.sub("\n", source[start:])
    offset = start.__add__
    if not text.isascii():
        text = _SURROGATE.sub("\ufffd", text)
        offset = _Offsets(text, start).of_byte
    for event, place in pyromark.events_with_range(text, options=options):
        name, value = (event, None) if isinstance(event, str) else event.popitem()  # type: ignore[attr-defined]
        if name == "End":
            yield name, value, start, start
        else:
            first = offset(place["start"])
            yield name, value, first, first if name == "Start" else offset(place["end"])


def name_of(tag: Any) -> str:
    """The name in the value of a `Start` or `End` event."""
    return tag if isinstance(tag, str) else next(iter(tag))


def render_events(source: str, events: Iterator[Event], renderer: Renderer) -> None:
    elements = renderer.elements
    depths: list[int] = []
    for name, value, start, end in events:
        if name == "Text":
            raw = source[start:end]
            if len(raw) == len(value):
                renderer.text(raw, start)
            else:
                renderer.entity(value, start, end)
        elif name == "SoftBreak":
            renderer.text("\n", start)
        elif name == "Start":
            tag = name_of(value)
            if tag == "Image":
                _skip_image(events)
            elif tag == "HtmlBlock":
                _html_block(source, events, renderer)
            elif tag == "Heading" or tag in BLOCK_TAGS:
                renderer.start_tag(BLOCK_TAGS.get(tag) or value[tag]["level"].lower())
                depths.append(len(elements) - 1)
        elif name == "End":
            if (tag := name_of(value)) == "Heading" or tag in BLOCK_TAGS:
                # This also ends a `<script>` that the text only mentions, which would hide all the rest.
                elements.close_to(depths.pop())
                renderer.end_block()
        elif name == "Code":
            _inline_code(source, value, start, end, renderer)
        elif name == "InlineHtml":
            render_fragment(value, start, renderer)
        elif name == "HardBreak":
            renderer.start_tag("br")
        elif name == "Rule":
            renderer.start_tag("hr")


def _skip_image(events: Iterator[Event]) -> None:
    """An image's description becomes an attribute, which no reader sees."""
    depth = 1
    while depth:
        name, *_ = next(events)
        depth += (name == "Start") - (name == "End")


def _html_block(source: str, events: Iterator[Event], renderer: Renderer) -> None:
    """The block comes line by line. The `>` marks of a quotation between the lines are not part of it."""
    parts: list[str] = []
    first = position = -1
    for name, _, start, end in events:
        if name == "End":
            break
        if name == "Html":
            if first < 0:
                first = position = start
            parts += source[position:start].replace(">", " "), source[start:end]
            position = end
    renderer.end_block()
    render_fragment("".join(parts), first, renderer)
    renderer.end_block()


def _inline_code(source: str, code: str, start: int, end: int, renderer: Renderer) -> None:
    """The source also has backticks, and may have `>` marks and backslashes that the code lacks."""
    raw = _SURROGATE.sub("\ufffd", source[start:end])
    position = len(raw) - len(raw.lstrip("`"))
    renderer.start_tag("code")
    for part in [code] if code in raw else _PART_OF_CODE.findall(code):
        if part == " ":
            renderer.text(part, start + position)
        elif (found := raw.find(part, position)) >= 0:
            position = found + len(part)
            renderer.text(source[start + found : start + position], start + found)
    renderer.end_tag("code")


class _Offsets:
    """From the parser's offsets in UTF-8 to characters. Each call counts only from the one before."""

    def __init__(self, text: str, shift: int) -> None:
        self._data, self._byte, self._offset = text.encode(), 0, shift

    def of_byte(self, byte: int, /) -> int:
        if byte > self._byte:
            self._offset += len(self._data[self._byte : byte].decode())
        elif byte < self._byte:
            self._offset -= len(self._data[byte : self._byte].decode())
        self._byte = byte
        return self._offset
