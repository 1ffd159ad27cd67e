"""The subset construction.

A state reports a match one character late, so that a pattern can look at the character after it. A search
automaton reports a bit for each pattern that matched. A lexer reports the one match that `regex` would have
chosen so far: the pattern's number from 1, and above 32 bits how many characters to give back.
"""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from operator import itemgetter

from sbd.rulelang.alphabet import Alphabet
from sbd.rulelang.nfa import Action, Nfa, TooLargeError

DEAD = 0
LONGEST_TRAILER = 32

_Thread = tuple[int, int]
"""A step of the NFA, and how far past its token's end it has read (-1 before that end)."""


@dataclass(frozen=True)
class Dfa:
    moves: list[list[int]]
    """The next state, by state and class."""
    reports: list[int]
    starts: list[int]
    """The first state, by the class of the character before."""


def determinize(nfa: Nfa, alphabet: Alphabet, most_states: int) -> Dfa:
    return _minimal(_Builder(nfa, alphabet, most_states).build())


def _minimal(dfa: Dfa) -> Dfa:
    """Moore's algorithm: states are told apart by their reports, then by where their moves lead."""
    distinct_columns = dict.fromkeys(zip(*dfa.moves, strict=True))
    rows = zip(*distinct_columns, strict=True)
    signatures = [itemgetter(state, *row) for state, row in enumerate(rows)]
    groups = _numbered(dfa.reports)
    while max(finer := _numbered(signature(groups) for signature in signatures)) > max(groups):
        groups = finer
    kept = {group: state for state, group in enumerate(groups)}.values()
    return Dfa(
        [[groups[target] for target in dfa.moves[state]] for state in kept],
        [dfa.reports[state] for state in kept],
        [groups[state] for state in dfa.starts],
    )


def _numbered(items: Iterable[Hashable]) -> list[int]:
    """Equal items get the same number. Numbers rise in order of appearance, so DEAD stays 0."""
    numbers: dict[Hashable, int] = {}
    return [numbers.setdefault(item, len(numbers)) for item in items]


def _members(classes: int) -> Iterator[int]:
    while classes:
        lowest = classes & -classes
        yield lowest.bit_length() - 1
        classes ^= lowest


def _partition(classes: int, masks: Iterable[int]) -> list[int]:
    """The classes in groups that none of the masks tells apart."""
    groups = [classes]
    for mask in masks:
        if 0 != mask & classes != classes:
            groups = [part for group in groups for part in (group & mask, group & ~mask) if part]
    return groups


class _Builder:
    """Sets of classes are bit masks here, and one class is a mask of one bit."""

    def __init__(self, nfa: Nfa, alphabet: Alphabet, most_states: int) -> None:
        self.nfa = nfa
        self.size = alphabet.size
        self.all_classes = (1 << alphabet.size) - 1
        self.most_states = most_states
        self.set_masks = alphabet.masks
        self.masks = [alphabet.masks[step.chars] ^ (self.all_classes * step.negated) for step in nfa.steps]
        self.numbers: dict[tuple[tuple[_Thread, ...], int, frozenset[int]], int] = {
            ((), 0, frozenset()): DEAD
        }
        self.states: list[tuple[tuple[_Thread, ...], int, int]] = [((), 0, 0)]
        self.behind = cache(self._behind)
        self.looks = cache(self._looks)
        self.members = cache(lambda classes: list(_members(classes)))

    def build(self) -> Dfa:
        starts = [DEAD] * self.size
        self._point(starts, self.all_classes, tuple((entry, -1) for entry in self.nfa.entries), 0)
        moves = []
        for threads, _, previous in self.states:  # the list grows while it is walked
            moves.append(self._row(threads, previous))
        return Dfa(moves, [report for _, report, _ in self.states], starts)

    def _row(self, threads: tuple[_Thread, ...], previous: int) -> list[int]:
        row, remaining = [DEAD] * self.size, self.all_classes
        while remaining:
            readers, report, alike = self._close(threads, previous, remaining & -remaining)
            for group in _partition(remaining & alike, {self.masks[index] for index, _ in readers}):
                moved = dict.fromkeys(
                    (self.nfa.steps[index].targets[0], past + (past >= 0))
                    for index, past in readers
                    if self.masks[index] & group
                )
                self._point(row, group, tuple(sorted(moved) if self.nfa.search else moved), report)
            remaining &= ~alike
        return row

    def _point(self, row: list[int], classes: int, threads: tuple[_Thread, ...], report: int) -> None:
        """Points the classes at the state of these threads, or at several if the threads look behind."""
        looks = self.looks(threads)
        for group in _partition(classes, looks):
            key = (threads, report, frozenset(mask for mask in looks if mask & group))
            number = self.numbers.setdefault(key, len(self.states))
            if number == len(self.states):
                if number >= self.most_states or any(past > LONGEST_TRAILER for _, past in threads):
                    raise TooLargeError
                self.states.append((threads, report, group & -group))
            for member in self.members(group):
                row[member] = number

    def _looks(self, threads: tuple[_Thread, ...]) -> frozenset[int]:
        return frozenset().union(*(self.behind(index) for index, _ in threads))

    def _behind(self, index: int) -> frozenset[int]:
        looks = (step for step in self.nfa.reachable(index) if step.action is Action.LOOK_BEHIND)
        return frozenset(self.set_masks[step.chars] for step in looks)

    def _close(
        self, threads: tuple[_Thread, ...], previous: int, coming: int
    ) -> tuple[list[_Thread], int, int]:
        """Between two characters: the threads ready to read, the report, and the classes like `coming`."""
        steps = self.nfa.steps
        readers: list[_Thread] = []
        report, alike = 0, self.all_classes
        pending, seen = list(reversed(threads)), set()
        while pending:
            if (thread := pending.pop()) in seen:
                continue
            seen.add(thread)
            index, past = thread
            step, mask = steps[index], self.masks[index]
            passes = True
            match step.action:
                case Action.READ:
                    readers.append(thread)
                    continue
                case Action.ACCEPT if not self.nfa.search:
                    return readers, step.rule + 1 | max(past, 0) << 32, alike  # later choices have lost
                case Action.ACCEPT:
                    report |= 1 << step.rule
                case Action.LOOK_BEHIND:
                    passes = bool(mask & previous)
                case Action.LOOK_AHEAD:
                    passes = bool(mask & coming)
                    alike &= mask if passes else ~mask
                case Action.END_TOKEN:
                    past = max(past, 0)
            if passes:
                pending += [(target, past) for target in reversed(step.targets)]
        # A pattern that has been found need not be followed further, so the scan can stop sooner.
        found = set(_members(report))
        return [reader for reader in readers if steps[reader[0]].rule not in found], report, alike
