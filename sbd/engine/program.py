"""Expressions as a straight-line program over registers, which the kernel runs for 16 candidates at once."""

from collections.abc import Mapping
from typing import NamedTuple

from sbd.rulelang.expression import HIGHEST, OPERATORS, Expression

WORD_BITS = 64
_CODES = {symbol: code for code, symbol in enumerate(OPERATORS)}
_CLAMPED = len(_CODES)
"""Added to the code of a step whose result may not fit a byte. Such a step is slower."""
_STOP = 2 * _CLAMPED
_KERNEL_ORDER = [*(_CODES[symbol] for symbol in "=<>|&*+-"), *range(_CLAMPED, _STOP)]
"""The order in which the kernel tries the codes."""


class Step(NamedTuple):
    operator: int
    result: int
    left: int
    right: int


class Program:
    def __init__(self) -> None:
        self.usual: list[int] = []
        """For each register, its constant, or else a guess at its commonest value."""
        self._registers: dict[Expression, int] = {}
        self._bounds: dict[int, int] = {}
        """The largest absolute value that each register can hold."""
        self._steps: list[Step] = []

    def reserve(self, bounds: Mapping[str, int]) -> None:
        """Registers for word lists or measures, in whole words of the kernel's key."""
        for name, bound in bounds.items():
            self._add(name, bound)
        self.align(WORD_BITS // 8)

    def reserve_bits(self, count: int) -> int:
        """Registers for an automaton's patterns, which are bits of one word. Returns the first."""
        if len(self.usual) % WORD_BITS + count > WORD_BITS:
            self.align(WORD_BITS)
        self.usual += [0] * count
        return len(self.usual) - count

    def bind(self, name: str, register: int) -> None:
        """Names one of the registers of `reserve_bits`."""
        self._registers[name], self._bounds[register] = register, 1

    def align(self, size: int) -> None:
        self.usual += [0] * (-len(self.usual) % size)

    def define(self, name: str, expression: Expression) -> None:
        self._registers[name] = self.emit(expression)

    def emit(self, expression: Expression) -> int:
        """The register that holds the expression's value."""
        if isinstance(expression, str) or expression in self._registers:
            return self._registers[expression]
        if isinstance(expression, int):
            return self._add(expression, expression, usual=expression)
        symbol, left, right = expression[0], self.emit(expression[1]), self.emit(expression[2])
        a, b = self._bounds[left], self._bounds[right]
        bound = {"+": a + b, "-": a + b, "*": a * b}.get(symbol, 1)
        result = self._add(expression, min(bound, HIGHEST + 1))
        self._steps.append(Step(_CODES[symbol] + _CLAMPED * (bound > HIGHEST), result, left, right))
        return result

    def set_usual(self, name: str, value: int, bits: int) -> None:
        """A wrong guess only costs time. The first `bits` registers hold patterns, which are 0 or 1."""
        register = self._registers[name]
        is_constant = self._registers.get(self.usual[register]) == register
        if not is_constant:
            self.usual[register] = int(value != 0) if register < bits else value

    def schedule(self) -> list[Step]:
        """The steps in long runs of one operator, and last the step that stops the kernel."""
        ordered: list[Step] = []
        waiting = {step.result: step for step in self._steps}
        while waiting:
            for code in _KERNEL_ORDER:
                for step in list(waiting.values()):
                    if step.operator == code and step.left not in waiting and step.right not in waiting:
                        ordered.append(waiting.pop(step.result))
        return [*ordered, Step(_STOP, 0, 0, 0)]

    def _add(self, expression: Expression, bound: int, usual: int = 0) -> int:
        register = self._registers[expression] = len(self.usual)
        self._bounds[register] = bound
        self.usual.append(usual)
        return register
