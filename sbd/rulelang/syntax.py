"""Cutting a rule file into statements, each of which remembers where its text came from."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

FORMAT = 1
NAME = r"[^\W\d]\w*"
PATTERN_KINDS = frozenset({"Macro", "Candidate", "RegEx", "Token"})

_COMMENT = re.compile(r"^\s*#.*|(?:\s\s|\t)#(?:\s.*)?$")
_DESCRIPTION = re.compile(r"\s*##\s+(\S.*)")
_STARTS_STATEMENT = re.compile(rf'\s*(?:{NAME}\s*[:+]=|include\s+"|format\s+\d+$)')
_INCLUDE = re.compile(r'\s*include\s+"([^"]+)"$')
_FORMAT = re.compile(r"\s*format\s+(\d{1,9})$")
_EXTENSION = re.compile(rf"\s*({NAME})\s*\+=\s*")
_HEAD = [
    (re.compile(rf"({NAME})"), "a rule's name"),
    (re.compile(r":="), "':=' after the name"),
    (re.compile(rf"({NAME})"), "a class, such as RegEx or Rule"),
    (re.compile(r"\(([^()]*)\)"), "arguments in brackets after the class"),
    (re.compile(r"<-"), "'<-' before the formula"),
]


class Place(NamedTuple):
    file: str
    line: int
    column: int


class Problem(NamedTuple):
    place: Place
    message: str
    severity: str = "error"

    def __str__(self) -> str:
        return "{}:{}:{}: {}: {}".format(*self.place, self.severity, self.message)


class FormulaError(Exception):
    """A mistake at an offset in a formula. The checker turns it into a Problem."""

    def __init__(self, offset: int, message: str) -> None:
        super().__init__(message)
        self.offset = offset


class Include(NamedTuple):
    place: Place
    file: str


@dataclass(frozen=True)
class Statement:
    """`name := kind(arguments) <- formula`, or `name += formula` when `kind` is empty.

    A formula keeps its line breaks: white space in an expression, nothing in a pattern.
    """

    name: str
    kind: str
    arguments: tuple[str, ...]
    formula: str
    place: Place = field(compare=False)
    kind_place: Place = field(compare=False)
    pieces: tuple[tuple[int, Place], ...] = field(compare=False)
    """Where each line of the formula starts: in the formula, and in its file."""
    description: str = field(default="", compare=False)
    """The text of a `## comment` on the line above."""

    def locate(self, offset: int) -> Place:
        start, place = next(piece for piece in reversed(self.pieces) if piece[0] <= offset)
        return place._replace(column=place.column + offset - start)

    def continued(self, joint: str, text: str, pieces: tuple[tuple[int, Place], ...]) -> "Statement":
        head = self.formula + joint if self.formula else ""
        moved = tuple((len(head) + start, place) for start, place in pieces)
        return replace(self, formula=head + text, pieces=self.pieces + moved)


def parse(text: str, file: str) -> Iterator[Statement | Include | Problem]:
    """What the file says, in order. A bad line is reported, and reading goes on after it."""
    current: Statement | Include | Problem | None = None
    lines = re.split(r"\r\n?|\n", text)
    for number, (above, raw_line) in enumerate(pairwise(["", *lines]), 1):
        line = _COMMENT.sub("", raw_line).rstrip()
        if not line:
            continue
        place = Place(file, number, _skip_spaces(line, 0) + 1)
        if place.column > 1 and current and not _STARTS_STATEMENT.match(line):
            if isinstance(current, Statement):
                current = current.continued("\n", line.lstrip(), ((0, place),))
                continue
            if isinstance(current, Problem):
                continue
        if current:
            yield current
        current = _parse_line(line, place)
        if isinstance(current, Statement) and (described := _DESCRIPTION.match(above)):
            current = replace(current, description=described[1].rstrip())
    if current:
        yield current


def _parse_line(line: str, place: Place) -> Statement | Include | Problem | None:
    if found := _INCLUDE.match(line):
        return Include(place, found[1])
    if found := _FORMAT.match(line):
        newer = f"rule format {found[1]} is newer than this sbd reads ({FORMAT}): upgrade sbd"
        return Problem(place, newer) if int(found[1]) > FORMAT else None
    if found := _EXTENSION.match(line):
        pieces = ((0, place._replace(column=found.end() + 1)),)
        return Statement(found[1], "", (), line[found.end() :], place, place, pieces)

    parts, position = [], place.column - 1
    for pattern, expected in _HEAD:
        if not (found := pattern.match(line, position)):
            return Problem(place._replace(column=position + 1), f"expected {expected}")
        parts.append(found)
        position = _skip_spaces(line, found.end())
    name, _, kind, arguments, _ = parts
    return Statement(
        name[1],
        kind[1],
        tuple(arguments[1].replace(",", " ").split()),
        line[position:],
        place,
        place._replace(column=kind.start() + 1),
        ((0, place._replace(column=position + 1)),),
    )


def _skip_spaces(line: str, position: int) -> int:
    return len(line) - len(line[position:].lstrip())
