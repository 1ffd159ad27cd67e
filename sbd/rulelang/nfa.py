"""Thompson's construction, with choices kept in the order in which `regex` would try them."""

from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from sbd.rulelang.pattern import ANYTHING, Chain, Chars, Choice, Look, Node, Repeat, Trailer

_MOST_STEPS = 200_000


class TooLargeError(Exception):
    """An automaton would pass its limit."""


class Action(Enum):
    READ = auto()
    BRANCH = auto()
    LOOK_BEHIND = auto()
    LOOK_AHEAD = auto()
    END_TOKEN = auto()
    ACCEPT = auto()


class Step(NamedTuple):
    action: Action
    rule: int
    targets: tuple[int, ...] = ()
    chars: Chars = ANYTHING
    negated: bool = False


NO_RULE = -1


class Nfa:
    """Several patterns at once. With `search`, those that are not anchored may start anywhere."""

    def __init__(self, patterns: list[Node], *, search: bool, backward: bool = False) -> None:
        self.search = search
        self.steps: list[Step] = []
        self._backward = backward
        self.entries = [
            self._build(node, rule, self._add(Step(Action.ACCEPT, rule)))
            for rule, node in enumerate(patterns)
        ]
        if floating := [entry for entry in self.entries if search and not self._anchored(entry)]:
            skip = len(self.steps)
            self._add(Step(Action.READ, NO_RULE, (skip + 1,)))
            self._add(Step(Action.BRANCH, NO_RULE, (*floating, skip)))
            self.entries.append(skip)

    def sets(self) -> list[Chars]:
        return [step.chars for step in self.steps]

    def reachable(self, index: int, *, through_anchors: bool = True) -> Iterator[Step]:
        """The steps that may be taken from one without reading a character."""
        pending, seen = [index], set()
        while pending:
            if (index := pending.pop()) in seen:
                continue
            seen.add(index)
            step = self.steps[index]
            if through_anchors or (step.action, step.chars, step.negated) != (
                Action.LOOK_BEHIND,
                ANYTHING,
                True,
            ):
                yield step
                pending += step.targets if step.action is not Action.READ else ()

    def _anchored(self, entry: int) -> bool:
        steps = self.reachable(entry, through_anchors=False)
        return not any(step.action in (Action.READ, Action.ACCEPT) for step in steps)

    def _add(self, step: Step) -> int:
        if len(self.steps) >= _MOST_STEPS:
            raise TooLargeError
        self.steps.append(step)
        return len(self.steps) - 1

    def _build(self, node: Node, rule: int, then: int) -> int:
        match node:
            case Chars():
                return self._add(Step(Action.READ, rule, (then,), node))
            case Look(chars, behind, negated):
                action = Action.LOOK_BEHIND if behind != self._backward else Action.LOOK_AHEAD
                return self._add(Step(action, rule, (then,), chars, negated))
            case Chain(parts):
                for part in parts if self._backward else reversed(parts):
                    then = self._build(part, rule, then)
                return then
            case Choice(options):
                return self._add(
                    Step(Action.BRANCH, rule, tuple(self._build(o, rule, then) for o in options))
                )
            case Trailer(body):
                entry = self._build(body, rule, then)
                return entry if self.search else self._add(Step(Action.END_TOKEN, rule, (entry,)))
            case Repeat():
                return self._repeat(node, rule, then)

    def _repeat(self, node: Repeat, rule: int, then: int) -> int:
        def again_or_leave(again: int) -> Step:
            return Step(Action.BRANCH, rule, (then, again) if node.lazy else (again, then))

        entry = then
        if node.most is None:
            entry = self._add(again_or_leave(then))
            self.steps[entry] = again_or_leave(self._build(node.body, rule, entry))
        else:
            for _ in range(node.most - node.least):
                entry = self._add(again_or_leave(self._build(node.body, rule, entry)))
        for _ in range(node.least):
            entry = self._build(node.body, rule, entry)
        return entry
