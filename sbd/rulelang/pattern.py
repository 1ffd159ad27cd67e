"""Parsing the regular subset of `regex` syntax. What a set of characters holds is left to `regex` itself."""

import re
from dataclasses import dataclass, replace
from typing import TypeAlias

import regex

from sbd.rulelang.syntax import FormulaError

DIALECT = "(?V1)(?-f)"
"""Set operations, but no full case folding: one character of a pattern matches one of the text."""
MAX_REPEAT = 1000


@dataclass(frozen=True)
class Chars:
    """One character of the set that `source` matches. `literal` is set when the source names just one."""

    source: str
    literal: str | None = None
    ignore_case: bool = False


@dataclass(frozen=True)
class Chain:
    parts: tuple["Node", ...]


@dataclass(frozen=True)
class Choice:
    options: tuple["Node", ...]


@dataclass(frozen=True)
class Repeat:
    body: "Node"
    least: int
    most: int | None
    lazy: bool


@dataclass(frozen=True)
class Look:
    """A test of the neighbouring character. The edge of the text is in no set."""

    chars: Chars
    behind: bool
    negated: bool


@dataclass(frozen=True)
class Trailer:
    """A longer look-ahead that closes a pattern: it is matched, then given back."""

    body: "Node"
    offset: int


Node: TypeAlias = Chars | Chain | Choice | Repeat | Look | Trailer

ANYTHING = Chars(r"[\s\S]")
START = Look(ANYTHING, behind=True, negated=True)
_END = Look(ANYTHING, behind=False, negated=True)


def _word_edge(wanted: bool) -> Node:
    word = Chars(r"\w")
    sides = ((Look(word, True, not after), Look(word, False, after == wanted)) for after in (True, False))
    return Choice(tuple(map(Chain, sides)))


_ANCHORS = {
    "^": START,
    r"\A": START,
    r"\z": _END,
    r"\Z": _END,
    r"\b": _word_edge(True),
    r"\B": _word_edge(False),
}
_ANCHOR = re.compile("|".join(map(re.escape, _ANCHORS)))
_GROUP = re.compile(r"\((?:\?(?P<how>:|-?i:|<?[=!]|P?<\w+>)|(?![?*]))")
_REPEAT = re.compile(r"(?:(?P<sign>[*+?])|\{(?=,?\d)(?P<least>\d*)(?P<comma>,?)(?P<most>\d*)\})(?P<lazy>\?)?")
_SET_ESCAPE = re.compile(
    r"\.|\\(?:[dDsSwWafnrtv]|[pP]\w|[pPN]\{[^}]*\}|x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8})"
)
_SET_PART = re.compile(r"\\.|\[:\^?\w+:\]|(?P<open>\[\^?\]?)|(?P<close>\])|.", re.DOTALL)
_REFUSALS = [
    (re.compile(r"\\[1-9gk]|\(\?P="), "back-references are not regular"),
    (re.compile(r"\(\?(?:[R&+-]?\d|R|&|P>)"), "recursion is not regular"),
    (re.compile(r"\("), "this kind of group is not supported"),
    (re.compile(r"\\[0-9A-Za-z]|\\\Z"), "this escape is not supported"),
    (re.compile(r"[*+?]"), "nothing to repeat"),
    (re.compile(r"\{"), r"write a repeat as {2,5} after what it repeats, and a brace as \{"),
    (re.compile(r"\$"), r"write the end as \z, a dollar sign as \$ and a macro as $(name)"),
]


def parse(source: str) -> Node:
    parser = _Parser(source)
    node = parser.choice(ignore_case=bool(parser.take(r"\(\?i\)")))
    if parser.position < len(source):
        raise FormulaError(parser.position, "')' closes nothing")
    _check_trailers(node, last=True)
    return node


def can_be_empty(node: Node) -> bool:
    match node:
        case Chars():
            return False
        case Chain(parts):
            return all(map(can_be_empty, parts))
        case Choice(options):
            return any(map(can_be_empty, options))
        case Repeat(body, least):
            return least == 0 or can_be_empty(body)
    return True


class _Parser:
    def __init__(self, source: str) -> None:
        self.source = source
        self.position = 0

    def take(self, pattern: str | re.Pattern[str]) -> re.Match[str] | None:
        found = re.compile(pattern).match(self.source, self.position)
        if found:
            self.position = found.end()
        return found

    def choice(self, ignore_case: bool) -> Node:
        options = [self.chain(ignore_case)]
        while self.take(r"\|"):
            options.append(self.chain(ignore_case))
        return options[0] if len(options) == 1 else Choice(tuple(options))

    def chain(self, ignore_case: bool) -> Node:
        parts = []
        while self.position < len(self.source) and self.source[self.position] not in "|)":
            parts.append(self.repeated(self.atom(ignore_case)))
        return parts[0] if len(parts) == 1 else Chain(tuple(parts))

    def repeated(self, body: Node) -> Node:
        if not (found := self.take(_REPEAT)):
            return body
        if found["sign"]:
            least, most = {"*": (0, None), "+": (1, None), "?": (0, 1)}[found["sign"]]
        else:
            least = int(found["least"] or 0)
            most = int(found["most"]) if found["most"] else None if found["comma"] else least
        if not least <= (least if most is None else most) <= MAX_REPEAT:
            raise FormulaError(found.start(), f"a repeat's bounds must rise and stay within {MAX_REPEAT}")
        if most != 1 and can_be_empty(body):
            raise FormulaError(found.start(), "this repeats something that can be empty")
        return Repeat(body, least, most, bool(found["lazy"]))

    def atom(self, ignore_case: bool) -> Node:
        start = self.position
        if found := self.take(_GROUP):
            return self.group(found["how"] or ":", start, ignore_case)
        if found := self.take(_ANCHOR):
            return _ANCHORS[found[0]]
        if self.source[start] == "[" or self.take(_SET_ESCAPE):
            return self.char_set(start, ignore_case)
        for refused, reason in _REFUSALS:
            if refused.match(self.source, start):
                raise FormulaError(start, reason)
        self.position += 2 if self.source[start] == "\\" else 1
        literal = self.source[self.position - 1]
        return Chars(re.escape(literal), literal, ignore_case)

    def char_set(self, start: int, ignore_case: bool) -> Chars:
        depth = 0
        while self.position == start or depth:
            if not (part := self.take(_SET_PART)):
                raise FormulaError(start, "'[' is never closed (inside a set, write a bracket as \\[)")
            depth += bool(part["open"]) - bool(part["close"])
        source = self.source[start : self.position]
        try:
            regex.compile(DIALECT + source)
        except (regex.error, ValueError, OverflowError) as error:
            raise FormulaError(start, f"bad set {source}: {getattr(error, 'msg', error)}") from None
        return Chars(source, None, ignore_case)

    def group(self, how: str, start: int, ignore_case: bool) -> Node:
        body = self.choice({"i:": True, "-i:": False}.get(how, ignore_case))
        if not self.take(r"\)"):
            raise FormulaError(start, "'(' is never closed")
        if how[-1] not in "=!":
            return body
        if look := _as_look(body, behind=how[0] == "<", negated=how[-1] == "!"):
            return look
        if how != "=":
            raise FormulaError(start, "a look-behind or negative look-ahead may test only one character")
        return Trailer(body, start)


def _as_look(body: Node, behind: bool, negated: bool) -> Node | None:
    match body:
        case Chars():
            return Look(body, behind, negated)
        case Look():
            return replace(body, negated=body.negated != negated)
        case Choice(options):
            looks = tuple(filter(None, (_as_look(option, behind, negated) for option in options)))
            if len(looks) == len(options):
                return Chain(looks) if negated else Choice(looks)
    return None


def _check_trailers(node: Node, last: bool) -> None:
    match node:
        case Trailer(body, offset):
            if not last:
                raise FormulaError(offset, "a look-ahead of several characters must end the pattern")
            _check_trailers(body, last)
        case Chain(parts):
            for index, part in enumerate(parts, 1):
                _check_trailers(part, last and index == len(parts))
        case Choice(options):
            for option in options:
                _check_trailers(option, last)
        case Repeat(body, _, most):
            _check_trailers(body, last and most == 1)
