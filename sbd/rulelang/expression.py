"""The formulas of Rule, Force and Forbid statements."""

import operator
import re
from collections.abc import Callable, Iterator, Mapping
from typing import TypeAlias

from sbd.rulelang.syntax import NAME, FormulaError

Expression: TypeAlias = "int | str | tuple[str, Expression, Expression]"
"""A number, a rule's name, or an operator with its operands."""

LOWEST, HIGHEST = -128, 127
OPERATORS: dict[str, Callable[[int, int], int]] = {
    "|": lambda a, b: bool(a or b),
    "&": lambda a, b: bool(a and b),
    "<": operator.lt,
    ">": operator.gt,
    "=": operator.eq,
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
}
_LEVELS = ("|", "&", "<>=", "+-", "*")
_TOKEN = re.compile(rf"(?P<number>[0-9]+)|(?P<name>{NAME})|\S|\Z")


def parse(formula: str) -> Expression:
    tokens = list(_TOKEN.finditer(formula))[::-1]

    def fail(expected: str) -> FormulaError:
        found = repr(tokens[-1][0]) if tokens[-1][0] else "the end"
        return FormulaError(tokens[-1].start(), f"expected {expected}, found {found}")

    def take(symbols: str) -> str | None:
        return tokens.pop()[0] if tokens[-1][0] in set(symbols) else None

    def binary(level: int) -> Expression:
        if level == len(_LEVELS):
            return operand()
        result = binary(level + 1)
        while symbol := take(_LEVELS[level]):
            result = (symbol, result, binary(level + 1))
        return result

    def operand() -> Expression:
        if symbol := take("!-+"):
            return ("=" if symbol == "!" else symbol, 0, operand())
        if take("("):
            inner = binary(0)
            if not take(")"):
                raise fail("')'")
            return inner
        if tokens[-1]["name"]:
            return tokens.pop()[0]
        if not tokens[-1]["number"]:
            raise fail("a name, a number or '('")
        if float(tokens[-1][0]) > HIGHEST:
            raise fail(f"a number up to {HIGHEST}")
        return int(tokens.pop()[0])

    result = binary(0)
    if tokens[-1][0]:
        raise fail("an operator")
    return result


def names(expression: Expression) -> Iterator[str]:
    if isinstance(expression, str):
        yield expression
    elif isinstance(expression, tuple):
        yield from names(expression[1])
        yield from names(expression[2])


def evaluate(expression: Expression, values: Mapping[str, int]) -> int:
    if isinstance(expression, int):
        return expression
    if isinstance(expression, str):
        return values[expression]
    symbol, left, right = expression
    return max(LOWEST, min(HIGHEST, int(OPERATORS[symbol](evaluate(left, values), evaluate(right, values)))))
