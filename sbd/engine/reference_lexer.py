"""The lexer that defines the results, on the `regex` package."""

import regex

from sbd.engine.characters import FLAG_HALF, JOINS, SOLID
from sbd.engine.lexing import Lexeme
from sbd.engine.limits import LONGEST_TOKEN
from sbd.rulelang.pattern import DIALECT
from sbd.rulelang.ruleset import RuleSet

_SOLID = regex.compile(SOLID)
_JOINED = regex.compile("|".join(f"(?<={before}){after}" for before, after in JOINS))
_FLAG_HALVES = regex.compile(f"(?r){FLAG_HALF}*")


class ReferenceLexer:
    def __init__(self, rules: RuleSet, style: str) -> None:
        self._kinds = {statement.name: statement.arguments[0] for statement in rules.tokens(style)}
        options = "|".join(f"(?P<{name}>{rules.pattern(name)})" for name in self._kinds)
        self._pattern = regex.compile(DIALECT + (options or r"[^\s\S]"))

    def lex(self, sentence: str, start: int, limit: int) -> tuple[list[Lexeme], int]:
        lexemes, end = [], start
        while solid := _SOLID.search(sentence, end, max(end, limit)):
            start = solid.start()
            found = self._pattern.match(sentence, start, start + LONGEST_TOKEN)
            end = cluster_end(sentence, found.end() if found else start + 1, start)
            kind = self._kinds[str(found.lastgroup)] if found else "symbol"
            if kind != "skip":
                lexemes.append((start, end, kind))
        return lexemes, max(end, limit)


def cluster_end(text: str, end: int, floor: int) -> int:
    """Return the first offset from `end` on that is surely between grapheme clusters, as `floor` must be."""
    while _JOINED.match(text, end) or (
        _flag_halves(text, end, end + 1) and _flag_halves(text, floor, end) % 2
    ):
        end += 1
    return end


def _flag_halves(text: str, start: int, end: int) -> int:
    found = _FLAG_HALVES.match(text, start, end)
    return len(found[0]) if found else 0
