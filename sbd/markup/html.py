"""Reading HTML with turbohtml's tokenizer, which follows the HTML standard."""

import re
from collections.abc import Iterator

from turbohtml import Token, Tokenizer, TokenType

from sbd.markup.renderer import Renderer

_STEP = 1 << 16
_NOT_DISPLAYED = re.compile(r"(?:^|;)\s*display\s*:\s*none\b", re.IGNORECASE)
_EMPTY_TAG = "</>"


def render(source: str, renderer: Renderer) -> None:
    start = int(source.startswith("\ufeff"))
    render_fragment(source[start:], start, renderer)


def render_fragment(html: str, shift: int, renderer: Renderer) -> None:
    """Render HTML that stands at the offset `shift` of the source."""
    text_type, start_type, end_type = TokenType.TEXT, TokenType.START_TAG, TokenType.END_TAG
    has_empty_tags = _EMPTY_TAG in html
    for tokens in _tokenize(html):
        for token in tokens:
            kind = token.type
            if kind is text_type:
                start, data = token.col, token.data or ""
                if has_empty_tags and not _is_verbatim(html, start, data):
                    _text_around_empty_tags(html, start, len(data), shift, renderer)
                else:
                    renderer.text(html[start : start + len(data)], shift + start)
            elif kind is start_type:
                name = token.tag or ""
                # `<div/>` opens an element. Only in SVG and MathML does the slash close one.
                empty = token.self_closing and (name in ("svg", "math") or bool(renderer.elements.foreign))
                renderer.start_tag(name, _is_hidden(token), empty)
            elif kind is end_type:
                renderer.end_tag(token.tag or "")
            elif kind is TokenType.CHARACTER_REFERENCE:
                _reference(token.data or "", token.source or "", shift + token.col, renderer)


def _tokenize(html: str) -> Iterator[Iterator[Token]]:
    tokenizer = Tokenizer(resolve_references=False)
    for start in range(0, len(html), _STEP):
        yield tokenizer.feed(_on_one_line(html[start : start + _STEP]))
    yield tokenizer.close()


def _on_one_line(html: str) -> str:
    """A line break means to the tokenizer what a space does. With none left, a column is an offset."""
    return html.replace("\n", " ").replace("\r", " ")


def _is_hidden(tag: Token) -> bool:
    if (hidden := tag.attr("hidden")) is not None and hidden.lower() != "until-found":
        return True
    style = tag.attr("style")
    return bool(style and _NOT_DISPLAYED.search(style))


def _reference(text: str, spelling: str, start: int, renderer: Renderer) -> None:
    """A reference with no semicolon comes with the letters that follow it: `&copy2020` is `©2020`."""
    if text == spelling:
        renderer.text(text, start)
        return
    rest = "" if spelling.endswith(";") else text[1:]
    end = start + len(spelling) - len(rest)
    renderer.entity(text.removesuffix(rest), start, end)
    if rest:
        renderer.text(rest, end)


def _is_verbatim(html: str, start: int, text: str) -> bool:
    return _on_one_line(html[start : start + len(text)]) == text


def _text_around_empty_tags(html: str, start: int, size: int, shift: int, renderer: Renderer) -> None:
    """The tokenizer drops `</>` without a token, and joins the text on its two sides."""
    while size > 0:
        tag = html.find(_EMPTY_TAG, start, start + size + len(_EMPTY_TAG) - 1)
        end = start + size if tag < 0 else tag
        renderer.text(html[start:end], shift + start)
        start, size = end + len(_EMPTY_TAG), size - (end - start)
