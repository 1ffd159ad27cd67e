"""What is certain in HTML that is still being written."""

import re

from sbd.markup.html import render
from sbd.markup.page import Page
from sbd.markup.renderer import Renderer

_UNFINISHED = re.compile(r"(?:&#?\w{0,32}|</?\w{0,32}|\r)\Z", re.ASCII)


class LiveHtml:
    def parse(self, window: str, at_start: bool, final: bool) -> tuple[Page, int]:
        unfinished = None if final else _UNFINISHED.search(window)
        certain = unfinished.start() if unfinished else len(window)
        source = window if final else window[:certain] + "x"
        return _rendered(source).page(source), certain

    def ends_code(self, window: str, end: int) -> bool:
        return True

    def restart(self, window: str, done: int, at_start: bool) -> tuple[str, int]:
        return "".join(f"<{name}>" for name in _rendered(window[:done]).elements.names()) + "x", done


def _rendered(source: str) -> Renderer:
    renderer = Renderer()
    render(source, renderer)
    return renderer
