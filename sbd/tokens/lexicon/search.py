"""Finding entries in a lexicon, and tokens in their context."""

import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fnmatch import translate
from typing import Any, NamedTuple

from sbd.results import Token
from sbd.tokens.lexicon.contents import Entry, Lexicon

_TSHEGS = "་༌"

Found = tuple[Entry, int]

ORDERS: Mapping[str, Callable[[Found], Any]] = {
    "frequency": lambda found: -found[1],
    "form": lambda found: found[0].form,
    "lemma": lambda found: found[0].lemma or "",
    "tag": lambda found: found[0].tag or "",
}

_ATTRIBUTES: Mapping[str, Callable[[Token], Iterable[str | None]]] = {
    "form": lambda token: [token.text],
    "norm": lambda token: [token.norm],
    "lemma": lambda token: [token.lemma],
    "tag": lambda token: [token.tag],
    "kind": lambda token: [token.kind],
    "reading": lambda token: [value for reading in token.readings for value in reading],
}


class Line(NamedTuple):
    """A line of a concordance."""

    left: str
    token: Token
    right: str


def wildcard(pattern: str) -> Callable[[str | None], bool]:
    """A test for a whole value, with `*`, `?` and `[...]`. Case and a closing tsheg do not count."""
    matches = re.compile(translate(pattern.rstrip(_TSHEGS)), re.IGNORECASE).match
    return lambda value: matches((value or "").rstrip(_TSHEGS)) is not None


def search_entries(
    lexicon: Lexicon, patterns: Mapping[str, str], frequencies: range, order: str
) -> list[Found]:
    """The entries whose `form`, `lemma` and `tag` match the patterns given."""
    tests = {field: wildcard(pattern) for field, pattern in patterns.items()}
    found = [
        (entry, count)
        for entry, count in lexicon.commonest_first()
        if count in frequencies and all(test(getattr(entry, field)) for field, test in tests.items())
    ]
    return sorted(found, key=ORDERS[order])


def concordance(tokens: Iterable[Token], patterns: Mapping[str, str], width: int) -> Iterator[Line]:
    """Each token that matches all the patterns, with `width` tokens on either side."""
    tests = [(_ATTRIBUTES[name], wildcard(pattern)) for name, pattern in patterns.items()]
    for left, token, right in _windows(tokens, width):
        if all(any(map(test, values(token))) for values, test in tests):
            yield Line(_spaced(left), token, _spaced(right))


def _windows(tokens: Iterable[Token], width: int) -> Iterator[tuple[Sequence[Token], Token, Sequence[Token]]]:
    left: deque[Token] = deque(maxlen=width)
    right: deque[Token] = deque()
    coming = iter(tokens)
    while True:
        while len(right) <= width and (following := next(coming, None)):
            right.append(following)
        if not right:
            return
        token = right.popleft()
        yield left, token, right
        left.append(token)


def _spaced(tokens: Iterable[Token]) -> str:
    return " ".join(token.text for token in tokens)
