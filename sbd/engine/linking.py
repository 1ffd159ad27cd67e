"""Choosing compiled automata to reuse, and putting a model's automata over one alphabet."""

from array import array
from bisect import bisect_right
from collections.abc import Iterable, Sequence

from sbd.engine import automata
from sbd.engine.automata import Automaton, Source
from sbd.engine.tables import Table, Tables, sources_of
from sbd.rulelang.alphabet import EDGE

_BY_CLASS = ("columns", "starts")
_TRAITS = ("traits", "joins_next", "joins_previous")


def is_search(name: str) -> bool:
    """Whether a table is the automaton of some RegEx rules."""
    return name.removeprefix("search-").isdigit()


def known_searches(known: Iterable[Tables]) -> list[tuple[list[int], Automaton]]:
    """The search automata of compiled models, each with the fingerprints of its patterns."""
    return [
        (sources_of(tables[name]), Automaton(tables["alphabet"], tables[name]))
        for tables in known
        for name in sorted(tables)
        if is_search(name)
    ]


def cover(
    rules: Sequence[Source], known: list[tuple[list[int], Automaton]], *, exact: bool
) -> list[Automaton]:
    """Automata that together find the patterns of one context.

    This is a greedy set cover. A known automaton is reused if at least half of its patterns are wanted, and
    the patterns that remain are compiled. With `exact` it must have just the wanted patterns, which gives the
    fewest automata and so the fastest scan.
    """
    missing = {rule.fingerprint: rule for rule in rules}
    chosen = []
    while missing:
        useful = [
            (found, -len(sources), automaton)
            for sources, automaton in known
            if (found := len(missing.keys() & sources))
            and (sources == list(missing) if exact else 2 * found >= len(sources))
        ]
        if not useful:
            break
        *_, best = max(useful, key=lambda choice: choice[:2])
        chosen.append(best)
        for source in sources_of(best.table):
            missing.pop(source, None)
    return [*chosen, *automata.searches(tuple(missing.values()))]


def link(lexer: Automaton, searches: Sequence[Automaton]) -> tuple[Table, list[Table]]:
    """The coarsest alphabet that serves all the automata, and their tables over it, the lexer's first.

    Only the parts that are indexed by class change, so models can share the moves, which are the bulk.
    """
    parts = [lexer, *searches]
    alphabets = {id(part.alphabet): part.alphabet for part in parts}
    ranges = [(alphabet["starts"], alphabet["classes"]) for alphabet in alphabets.values()]
    place = {key: number for number, key in enumerate(alphabets)}
    # Each array that is indexed by class, with the number of the alphabet that the class is of.
    arrays = [(lexer.alphabet[name], 0) for name in _TRAITS]
    arrays += [(part.table[name], place[id(part.alphabet)]) for part in parts for name in _BY_CLASS]

    def behaviour(own_classes: Sequence[int]) -> tuple[int, ...]:
        return tuple(values[own_classes[alphabet]] for values, alphabet in arrays)

    points = sorted({point for starts, _ in ranges for point in starts})
    by_alphabet = [[classes[bisect_right(starts, p) - 1] for p in points] for starts, classes in ranges]
    by_point = list(zip(*by_alphabet, strict=True))
    numbers: dict[tuple[int, ...], int] = {}
    class_of = {own: numbers.setdefault(behaviour(own), len(numbers) + 1) for own in dict.fromkeys(by_point)}
    new_starts, new_classes = array("I"), array("H")
    for point, own in zip(points, by_point, strict=True):
        if not new_classes or new_classes[-1] != class_of[own]:
            new_starts.append(point)
            new_classes.append(class_of[own])

    relinked = (array("H", values) for values in zip(behaviour([EDGE] * len(ranges)), *numbers, strict=True))
    alphabet = {"starts": new_starts, "classes": new_classes} | {name: next(relinked) for name in _TRAITS}
    return alphabet, [{**part.table, **{name: next(relinked) for name in _BY_CLASS}} for part in parts]
