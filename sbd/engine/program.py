"""Expressions as steps over registers, which all start from their initial values at each candidate."""

from typing import NamedTuple

from sbd.rulelang.expression import OPERATORS, Expression


class Step(NamedTuple):
    operator: int
    result: int
    left: int
    right: int
    leap: int = 0
    """How many steps to pass over if the result is 0. Their registers stay 0."""


class Program:
    def __init__(self) -> None:
        self.registers: dict[Expression, int] = {}
        self.initial: list[int] = []
        self.steps: list[Step] = []

    def reserve(self, names: list[str], count: int) -> None:
        self.registers.update((name, register) for register, name in enumerate(names, len(self.initial)))
        self.initial += [0] * count

    def emit(self, expression: Expression) -> int:
        """The register that holds the expression's value."""
        if isinstance(expression, int) and expression not in self.registers:
            self.registers[expression] = len(self.initial)
            self.initial.append(expression)
        if not isinstance(expression, tuple):
            return self.registers[expression]
        exits: list[int] = []
        register = self._compute(*expression, exits)
        for number in exits:
            self.steps[number] = self.steps[number]._replace(leap=len(self.steps) - 1 - number)
        return register

    def _compute(self, symbol: str, left: Expression, right: Expression, exits: list[int]) -> int:
        """A product or a conjunction is left at its first 0: `exits` gains the steps that may leave it."""
        if symbol in "&*" and isinstance(left, tuple):
            first = self._compute(*left, exits)
            exits.append(len(self.steps) - 1)
        else:
            first = self.emit(left)
            if symbol in "&*" and isinstance(left, str) and isinstance(right, tuple):
                self._add("&", first, first)
                exits.append(len(self.steps) - 1)
        return self._add(symbol, first, self.emit(right))

    def _add(self, symbol: str, left: int, right: int) -> int:
        self.steps.append(Step(list(OPERATORS).index(symbol), len(self.initial), left, right))
        self.initial.append(0)
        return len(self.initial) - 1
