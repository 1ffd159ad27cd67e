"""Reading Markdown. The parser's events become the HTML tags that they stand for."""

import re
from collections.abc import Iterator

from sbd.markup.commonmark import GITHUB, SURROGATE, Event, events, front_matter_end, name_of
from sbd.markup.html import render_fragment
from sbd.markup.renderer import Renderer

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
    raw = SURROGATE.sub("\ufffd", source[start:end])
    position = len(raw) - len(raw.lstrip("`"))
    renderer.start_tag("code")
    for part in [code] if code in raw else _PART_OF_CODE.findall(code):
        if part == " ":
            renderer.text(part, start + position)
        elif (found := raw.find(part, position)) >= 0:
            position = found + len(part)
            renderer.text(source[start + found : start + position], start + found)
    renderer.end_tag("code")
