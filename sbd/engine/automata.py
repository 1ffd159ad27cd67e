"""Compiling patterns into automata, each over an alphabet of its own."""

from array import array
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from sbd.engine import characters
from sbd.engine.plain import ALIASES, IRREGULAR
from sbd.engine.tables import Table, fingerprint, with_sources
from sbd.rulelang import pattern
from sbd.rulelang.alphabet import Alphabet
from sbd.rulelang.dfa import DEAD, LONGEST_TRAILER, Dfa, determinize
from sbd.rulelang.nfa import Nfa, TooLargeError
from sbd.rulelang.pattern import Chars
from sbd.rulelang.ruleset import BACKWARD_CONTEXTS

MOST_RULE_STATES = 16_000
MOST_LEXER_STATES = 30_000
RULES_PER_AUTOMATON = 64
LONGEST_LOOK_BACK = 5

# The bits of a class's traits, in the order of the kernel's Trait. Above them is one for starting a mark.
_TRAITS = (characters.SPACE, characters.WORD, characters.LOWER, characters.FLAG_HALF, IRREGULAR, r"\n")
_JOINS = [Chars(pair[side]) for side in (0, 1) for pair in characters.JOINS]
_COMMONEST = (Chars(characters.LOWER), Chars(characters.SPACE))
_ALIASES = {alias: ord(meant) for alias, meant in ALIASES.items() if chr(alias) not in "\r\f"}


class Source(NamedTuple):
    name: str
    pattern: str
    context: str = ""

    @property
    def fingerprint(self) -> int:
        return fingerprint(self.pattern, self.context)


class Automaton(NamedTuple):
    alphabet: Table
    table: Table


class OversizedError(Exception):
    def __init__(self, name: str, limit: int) -> None:
        super().__init__(
            f"{name} makes an automaton of more than {limit:,} states, or looks more than "
            f"{LONGEST_TRAILER} characters ahead: anchor it, or shorten its counted repeats"
        )
        self.name = name


def lexer_fingerprint(sources: Sequence[Source], pairs: Sequence[str] = ()) -> int:
    return fingerprint([source.pattern for source in sources], pairs)


@lru_cache(maxsize=16)
def token_lexer(tokens: tuple[Source, ...]) -> Automaton:
    traits = [Chars(source) for source in _TRAITS]
    alphabet = Alphabet([*traits, *_JOINS, *_sets(tokens)], {})
    table = with_sources(_table(_lexer(tokens, alphabet), alphabet), [lexer_fingerprint(tokens)])
    return Automaton(_with_traits(alphabet, [alphabet.masks[chars] for chars in traits]), table)


@lru_cache(maxsize=16)
def mark_lexer(marks: tuple[Source, ...], pairs: tuple[str, ...]) -> Automaton:
    traits = [Chars(source) for source in (*_TRAITS, *pairs)]
    alphabet = Alphabet([*traits, *_JOINS, *_sets(marks)], _ALIASES)
    lexer = _lexer(marks, alphabet)
    starters = {
        c for start in set(lexer.starts) for c, state in enumerate(lexer.moves[start]) if state != DEAD
    }
    starters, look_back = _late_starters(lexer, alphabet, starters)
    masks = [*(alphabet.masks[chars] for chars in traits), sum(1 << number for number in starters)]
    table = {**_table(lexer, alphabet), "look_back": array("H", [look_back])}
    return Automaton(_with_traits(alphabet, masks), with_sources(table, [lexer_fingerprint(marks, pairs)]))


@lru_cache(maxsize=64)
def searches(rules: tuple[Source, ...]) -> tuple[Automaton, ...]:
    """One automaton for the RegEx rules of a context if they fit, else those of each half."""
    if not rules:
        return ()
    if len(rules) <= RULES_PER_AUTOMATON:
        alphabet = Alphabet([*_COMMONEST, *_sets(rules)], _ALIASES)
        try:
            backward = rules[0].context in BACKWARD_CONTEXTS
            nfa = Nfa([_parse(rule.pattern) for rule in rules], search=True, backward=backward)
            table = _table(determinize(nfa, alphabet, MOST_RULE_STATES), alphabet)
            return (Automaton(_ranges(alphabet), with_sources(table, (rule.fingerprint for rule in rules))),)
        except TooLargeError:
            if len(rules) == 1:
                raise OversizedError(rules[0].name, MOST_RULE_STATES) from None
    half = len(rules) // 2
    return searches(rules[:half]) + searches(rules[half:])


def _late_starters(lexer: Dfa, alphabet: Alphabet, starters: set[int]) -> tuple[set[int], int]:
    """The classes at which the kernel looks for a mark, and how far before them a space may start one.

    Stopping at every space would be slow. If each mark that starts with a space needs a sign within a few
    letters or digits of it, as the space before `2.` does, the kernel stops at those signs and looks back.
    """
    space, newline, word = (
        alphabet.masks[Chars(each)] for each in (characters.SPACE, r"\n", characters.WORD)
    )
    spaces = {number for number in starters if (space & ~newline) >> number & 1}
    states = {lexer.moves[start][number] for start in set(lexer.starts) for number in spaces}
    signs: set[int] = set()
    for distance in range(LONGEST_LOOK_BACK + 1):
        moves = {
            (c, target) for state in states for c, target in enumerate(lexer.moves[state]) if target != DEAD
        }
        if not moves:
            return starters - spaces | signs, distance
        if any(lexer.reports[target] or space >> c & 1 for c, target in moves):
            break
        signs |= {c for c, _ in moves if not word >> c & 1}
        states = {target for c, target in moves if word >> c & 1}
    return starters, 0


_parse = lru_cache(maxsize=1024)(pattern.parse)


def _sets(sources: tuple[Source, ...]) -> Iterator[Chars]:
    yield pattern.ANYTHING
    for source in sources:
        try:
            yield from Nfa([_parse(source.pattern)], search=False).sets()
        except TooLargeError:
            raise OversizedError(source.name, MOST_LEXER_STATES) from None


def _lexer(sources: tuple[Source, ...], alphabet: Alphabet) -> Dfa:
    def attempt(count: int) -> Dfa | None:
        try:
            nfa = Nfa([_parse(source.pattern) for source in sources[:count]], search=False)
            return determinize(nfa, alphabet, MOST_LEXER_STATES)
        except TooLargeError:
            return None

    if dfa := attempt(len(sources)):
        return dfa
    fitting = bisect_left(range(1, len(sources)), True, key=lambda count: not attempt(count))
    raise OversizedError(sources[fitting].name, MOST_LEXER_STATES)


def _ranges(alphabet: Alphabet) -> Table:
    return {"starts": array("I", alphabet.starts), "classes": array("H", alphabet.classes)}


def _with_traits(alphabet: Alphabet, traits: list[int]) -> Table:
    def bits(masks: list[int]) -> "array[int]":
        return array(
            "H", [sum((m >> c & 1) << bit for bit, m in enumerate(masks)) for c in range(alphabet.size)]
        )

    joins = [alphabet.masks[chars] for chars in _JOINS]
    return {
        **_ranges(alphabet),
        "traits": bits(traits),
        "joins_next": bits(joins[: len(characters.JOINS)]),
        "joins_previous": bits(joins[len(characters.JOINS) :]),
    }


def _table(dfa: Dfa, alphabet: Alphabet) -> Table:
    """The moves by state, then by column. Classes that this automaton treats alike share a column.

    Most of a text is small letters and spaces, so their columns come first and share a cache line.
    """
    common = alphabet.masks[_COMMONEST[0]] | alphabet.masks[_COMMONEST[1]]
    by_class = list(zip(*dfa.moves, strict=True))
    in_order = [*(column for number, column in enumerate(by_class) if common >> number & 1), *by_class]
    distinct = {column: number for number, column in enumerate(dict.fromkeys(in_order))}
    return {
        "columns": array("H", [distinct[column] for column in by_class]),
        "moves": array("H", [state for row in zip(*distinct, strict=True) for state in row]),
        "reports": array("Q", dfa.reports),
        "starts": array("H", dfa.starts),
    }
