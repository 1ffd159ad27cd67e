"""From HTML and Markdown to the text that a reader sees, and from offsets in that text back to the source."""

from sbd.errors import OptionError, needing
from sbd.markup.elements import MAX_DEPTH
from sbd.markup.live import LiveReader, Settled
from sbd.markup.page import Block, Page
from sbd.markup.renderer import Renderer

__all__ = ["MAX_DEPTH", "NAMES", "Block", "LiveReader", "Page", "Settled", "check", "read"]

NAMES = ("html", "markdown")


def check(name: str) -> None:
    if name not in NAMES:
        raise OptionError(f"unknown markup {name!r:.40}: choose from {', '.join(NAMES)} or None")


def read(source: str, name: str) -> Page:
    """Parse a document. Raises `InputError` if its elements are nested more than `MAX_DEPTH` deep."""
    check(name)
    with needing("markup"):
        if name == "html":
            from sbd.markup.html import render
        else:
            from sbd.markup.markdown import render
    renderer = Renderer()
    render(source, renderer)
    return renderer.page(source)
