"""What each HTML element means for the text, and which elements are open at a point of the source.

HTML parsers give no offsets for the text in their trees, and they move some of it. So this module follows the
tags in source order, and closes what was left open as the HTML standard's tree construction does.
"""

from bisect import bisect_left
from collections import defaultdict

from sbd.errors import InputError

MAX_DEPTH = 4096
"""Browsers stop nesting at 512, but old pages leave thousands of `<font>` tags open."""


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


_HEADINGS = _names("h1 h2 h3 h4 h5 h6")
_CELLS = _names("td th")
_ITEMS = _names("li dd dt")
_PREFORMATTED = _names("pre listing xmp plaintext")
_ROW_GROUPS = _names("thead tbody tfoot")
_TABLE_PARTS = _CELLS | _ROW_GROUPS | _names("tr caption")
_CONTAINERS = _names(
    """address article aside blockquote center details dialog dir div dl fieldset figcaption figure footer
    form header hgroup hr legend main menu nav ol p search section summary table ul"""
)
_CLOSING_A_PARAGRAPH = _CONTAINERS | _HEADINGS | _ITEMS | _PREFORMATTED
_STRUCTURAL = _CLOSING_A_PARAGRAPH | _TABLE_PARTS
BLOCKS = _STRUCTURAL | _names("option optgroup textarea")
"""No sentence runs across their tags."""
SPACED = _names("button select svg text")
"""Boxes within a line: no word runs across their tags. `text` is a label in an SVG drawing."""
VOID = _names(
    "area base basefont bgsound br col embed frame hr image img input link meta param source track wbr"
)
IGNORED = _names("html head body frameset colgroup")
_RAW_TEXT = _names("iframe noembed noframes noscript script style title")
_HIDDEN = _RAW_TEXT | _names(
    "annotation annotation-xml audio canvas datalist desc metadata rp rt template video"
)
_FORMATTING = _names("a b big code em font i nobr s small strike strong tt u")
_OPAQUE = _RAW_TEXT | _names("template")
_SPECIAL = _STRUCTURAL | _OPAQUE | _names("button object select")

_ROLES = {
    "hidden": _HIDDEN,
    "code": _names("code kbd samp tt"),
    "preformatted": _PREFORMATTED,
    "kind": _HEADINGS | _ITEMS | _CELLS,
    "heading": _HEADINGS,
    "cell": _CELLS | _names("caption"),
    "row group": _ROW_GROUPS,
    "definition": _names("dd dt"),
    "ruby text": _names("rp rt"),
    "foreign": _names("svg math"),
    # A tag cannot close an element that lies outside one of these. The standard calls them scopes.
    "inline scope": _SPECIAL,
    "item scope": _SPECIAL - _names("address div p"),
    "list scope": _CELLS | _OPAQUE | _names("caption table object ol ul"),
    "block scope": _CELLS | _OPAQUE | _names("caption table object"),
    "table scope": _OPAQUE | _names("table"),
}
_ROLES_OF = {
    name: [f"<{role}>" for role, names in _ROLES.items() if name in names]
    for name in frozenset().union(*_ROLES.values())
}

_CLOSED_BY_START: dict[str, list[tuple[str, str]]] = defaultdict(list)
"""For a start tag: the name or role of each element that it closes, and the scope in which it does so."""
for _tags, _closed, _scope in [
    (_names("li"), "li", "<item scope>"),
    (_names("dd dt"), "<definition>", "<item scope>"),
    (_CLOSING_A_PARAGRAPH, "p", "<block scope>"),
    (_TABLE_PARTS, "<cell>", "<table scope>"),
    (_TABLE_PARTS - _CELLS, "tr", "<table scope>"),
    (_ROW_GROUPS, "<row group>", "<table scope>"),
    (_names("table"), "table", "<block scope>"),
    (_names("option optgroup"), "option", "<inline scope>"),
    (_names("optgroup"), "optgroup", "<inline scope>"),
    (_names("rb rp rt"), "<ruby text>", "ruby"),
    (_names("a"), "a", "<inline scope>"),
    (_names("button"), "button", "<block scope>"),
]:
    for _tag in _tags:
        _CLOSED_BY_START[_tag].append((_closed, _scope))

_SCOPE_OF_END = {
    **dict.fromkeys(_SPECIAL, "<block scope>"),
    **dict.fromkeys(_TABLE_PARTS | _names("table"), "<table scope>"),
    **dict.fromkeys(_OPAQUE, "<no scope>"),
    "li": "<list scope>",
}


class OpenElements:
    """The stack of open elements. Each name and role has a list of its depths, so nothing is searched."""

    def __init__(self) -> None:
        self._depths: dict[str, list[int]] = defaultdict(list)
        self._lists_of: dict[str, tuple[list[int], ...]] = {}
        self._stack: list[tuple[str, tuple[list[int], ...]]] = []
        self.hidden, self.code = self._depths["<hidden>"], self._depths["<code>"]
        self.preformatted, self.foreign = self._depths["<preformatted>"], self._depths["<foreign>"]
        self.rows = self._depths["tr"]

    def __len__(self) -> int:
        return len(self._stack)

    def names(self) -> list[str]:
        return [name for name, _ in self._stack if name]

    def kind(self) -> tuple[str, int]:
        """The kind of a block that starts here, and its level if it is a heading."""
        if self.preformatted:
            return "code", 0
        if not (depths := self._depths["<kind>"]):
            return "text", 0
        name, _ = self._stack[depths[-1]]
        return ("heading", int(name[1])) if name in _HEADINGS else ("item" if name in _ITEMS else "cell", 0)

    def close_before(self, name: str) -> bool:
        """Close what this start tag ends, as `<li>` ends the item before it. False if there is nothing."""
        closed = False
        for key, scope in _CLOSED_BY_START.get(name, ()):
            if self._depths[key]:
                closed |= self._close_within(key, scope)
        if name in _HEADINGS and self._stack and self._stack[-1][0] in _HEADINGS:
            return self.close(name)
        return closed

    def open(self, name: str, hidden: bool) -> None:
        depth = len(self._stack)
        if depth >= MAX_DEPTH:
            raise InputError(f"the markup is nested more than {MAX_DEPTH:,} elements deep")
        if (lists := self._lists_of.get(name)) is None:
            lists = self._lists_of[name] = tuple(
                self._depths[key] for key in [name, *_ROLES_OF.get(name, ())]
            )
        if hidden and name not in _HIDDEN:
            lists = (*lists, self.hidden)
        for depths in lists:
            depths.append(depth)
        self._stack.append((name, lists))

    def close(self, name: str) -> bool:
        """Follow an end tag. False if it closes nothing."""
        if self._stack and self._stack[-1][0] == name:
            self.close_to(len(self._stack) - 1)
            return True
        key = "<heading>" if name in _HEADINGS else name
        if self._close_within(key, _SCOPE_OF_END.get(name, "<inline scope>")):
            return True
        if name in _FORMATTING and self._is_within(name, "<block scope>"):
            # In `<b><p>one</b> two` the bold text ends and the paragraph goes on.
            depth = self._depths[name][-1]
            for depths in self._stack[depth][1]:
                del depths[bisect_left(depths, depth)]
            self._stack[depth] = ("", ())
        return False

    def close_to(self, depth: int) -> None:
        """Leave `depth` elements open."""
        stack = self._stack
        while len(stack) > depth or (stack and not stack[-1][0]):
            for depths in stack.pop()[1]:
                depths.pop()

    def _is_within(self, key: str, scope: str) -> bool:
        depths = self._depths.get(key)
        return bool(depths and not ((limits := self._depths[scope]) and limits[-1] > depths[-1]))

    def _close_within(self, key: str, scope: str) -> bool:
        if found := self._is_within(key, scope):
            self.close_to(self._depths[key][-1])
        return found
