"""Expressions as steps over registers. A step is the same for every candidate, so many take it at once."""

from typing import NamedTuple

from sbd.rulelang.expression import OPERATORS, Expression

WORD_BITS = 64
_TURNS = "=<>|&*+-"
"""The order in which the kernel tries the operators."""


class Step(NamedTuple):
    operator: int
    result: int
    left: int
    right: int


class Program:
    def __init__(self) -> None:
        self.registers: dict[Expression, int] = {}
        self.usual: list[int] = []
        """For each register, its constant, or else a guess at its commonest value."""
        self.steps: list[Step] = []

    def reserve(self, names: list[str]) -> int:
        """The first of the registers that now stand for the names."""
        first = len(self.usual)
        self.registers.update((name, register) for register, name in enumerate(names, first))
        self.usual += [0] * len(names)
        return first

    def reserve_bits(self, names: list[str]) -> int:
        """The same for patterns, which the kernel keeps as the bits of one word."""
        if len(self.usual) % WORD_BITS + len(names) > WORD_BITS:
            self.align(WORD_BITS)
        return self.reserve(names)

    def align(self, size: int) -> None:
        self.usual += [0] * (-len(self.usual) % size)

    def expect(self, name: str, value: int, bits: int) -> None:
        """A wrong guess only costs time. The first `bits` registers hold patterns, which are 0 or 1."""
        register = self.registers[name]
        if self.registers.get(self.usual[register]) != register:  # not a constant
            self.usual[register] = int(value != 0) if register < bits else value

    def schedule(self) -> list[Step]:
        """The steps in long runs of one operator, and last the step that stops the kernel."""
        ordered: list[Step] = []
        waiting = {step.result: step for step in self.steps}
        while waiting:
            for symbol in _TURNS:
                for step in list(waiting.values()):
                    ready = step.left not in waiting and step.right not in waiting
                    if ready and step.operator == list(OPERATORS).index(symbol):
                        ordered.append(waiting.pop(step.result))
        return [*ordered, Step(len(OPERATORS), 0, 0, 0)]

    def emit(self, expression: Expression) -> int:
        """The register that holds the expression's value."""
        if expression not in self.registers and not isinstance(expression, str):
            if isinstance(expression, tuple):
                symbol, left, right = expression
                operands = self.emit(left), self.emit(right)
                self.steps.append(Step(list(OPERATORS).index(symbol), len(self.usual), *operands))
            self.registers[expression] = len(self.usual)
            self.usual.append(expression if isinstance(expression, int) else 0)
        return self.registers[expression]
