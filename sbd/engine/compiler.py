"""Compiling rules and trees into the flat tables that the kernel runs.

Rule values live in an array of registers: 64 for each automaton, then the left and the right word lists, the
measures, and last the constants and the results of expressions.
"""

from array import array
from bisect import bisect_right
from collections.abc import Iterable

from sbd.engine import automata
from sbd.engine.automata import RULES_PER_AUTOMATON, OversizedError, Source, Table
from sbd.engine.forest import MOST_LEAVES, UNIT, Forest, Fork, Leaf, Tree
from sbd.engine.limits import LONGEST_LINE
from sbd.engine.native import Tables
from sbd.engine.words import word_table
from sbd.errors import RuleError
from sbd.rulelang.expression import HIGHEST, LOWEST, OPERATORS, Expression
from sbd.rulelang.ruleset import EXPRESSION_KINDS, QUANTITIES, STYLES, RuleSet
from sbd.rulelang.syntax import Problem, Statement

_ALL_LEAVES = (1 << MOST_LEAVES) - 1
_TREES_AT_ONCE = 64


def compile_tables(rules: RuleSet, forest: Forest, *, every_rule: bool = False) -> Tables:
    """Only what the trees and overrides need is compiled, unless training wants `every_rule`."""
    try:
        tables = _sentence_tables(rules, forest, every_rule)
        for style in STYLES:
            found = automata.token_tables(_sources(rules, rules.tokens(style)))
            tables[f"{style}-alphabet"], tables[f"{style}-lexer"] = found
            kinds = " ".join(token.arguments[0] for token in rules.tokens(style))
            tables[style] = {"kinds": array("B", kinds.encode())}
    except OversizedError as error:
        raise RuleError(str(Problem(rules.statements[error.name].place, str(error)))) from None
    return tables


def _sources(rules: RuleSet, statements: Iterable[Statement]) -> tuple[Source, ...]:
    return tuple(Source(s.name, rules.pattern(s.name), *s.arguments[:1]) for s in statements)


def _sentence_tables(rules: RuleSet, forest: Forest, every_rule: bool) -> Tables:
    reported = [
        name for name in rules.columns if every_rule or name in forest.gains or name in rules.overrides
    ]
    needed = rules.needed(reported)
    patterns = _sources(rules, (rule for rule in rules.of_kind("RegEx") if rule in needed))
    marks = _sources(rules, rules.of_kind("Candidate"))
    alphabet, lexer, searches = automata.sentence_tables(marks, patterns, rules.pairs)
    tables = {"alphabet": alphabet, "marks": lexer}

    program = _Program()
    for number, search in enumerate(searches):
        tables[f"search-{number}"] = search.table
        program.reserve(search.names, RULES_PER_AUTOMATON)
    for side in "LR":
        lists = [rule.name for rule in needed if rule.kind == "Words" and rule.arguments[0] == side]
        tables[f"words-{side}"] = word_table([rules.entries[name] for name in lists], side)
        tables[f"words-{side}"]["width"] = array("I", [len(lists)])
        program.reserve(lists, len(lists))
    measures = [rule for rule in needed if rule.kind == "Measure"]
    program.reserve([rule.name for rule in measures], len(measures))
    for rule in needed:
        if rule.kind in EXPRESSION_KINDS:
            program.registers[rule.name] = program.emit(rules.expression(rule.name))

    amounts = range(-LONGEST_LINE, LONGEST_LINE + 1)
    cutoffs = [rules.cutoffs(rule.name) for rule in measures]
    tables["rules"] = {
        "windows": array("I", rules.windows),
        "contexts": array("I", [search.context for search in searches]),
        "quantities": array("I", [QUANTITIES.index(rule.arguments[0]) for rule in measures]),
        "grades": array("b", [bisect_right(steps, amount) for steps in cutoffs for amount in amounts]),
        "columns": array("I", [program.emit(name if name in reported else 0) for name in rules.columns]),
        "overrides": array(
            "I", [x for name, forces in rules.overrides.items() for x in (program.emit(name), forces)]
        ),
        "program": array("I", program.code),
        "initial": array("b", program.initial),
    }
    tables["forest"] = _forest_table(forest) | {"inputs": array("I", map(program.emit, forest.gains))}
    return tables


class _Program:
    """Instructions of four numbers: the operator, and the registers of the result and both operands."""

    def __init__(self) -> None:
        self.registers: dict[Expression, int] = {}
        self.initial: list[int] = []
        self.code: list[int] = []

    def reserve(self, names: list[str], count: int) -> None:
        self.registers.update((name, register) for register, name in enumerate(names, len(self.initial)))
        self.initial += [0] * count

    def emit(self, expression: Expression) -> int:
        """The register that holds the expression's value. The same expression is computed once."""
        if expression not in self.registers:
            if isinstance(expression, tuple):
                symbol, left, right = expression
                operands = self.emit(left), self.emit(right)
                self.code += [list(OPERATORS).index(symbol), len(self.initial), *operands]
            self.registers[expression] = len(self.initial)
            self.initial.append(expression if isinstance(expression, int) else 0)
        return self.registers[expression]


def _forest_table(forest: Forest) -> Table:
    """The trees as bit masks, so that scoring takes no branches.

    A tree's leaves are ordered so that each fork sends the value 0 to its earlier half. Any other value of a
    rule has a row of masks, one a tree, that strikes out the earlier halves which it avoids. The first leaf
    left standing is the one reached, and rules that are 0 cost nothing.
    """
    padded = -len(forest.trees) // _TREES_AT_ONCE * -_TREES_AT_ONCE
    leaves = array("i", [0]) * (MOST_LEAVES * padded)
    forks: dict[str, list[tuple[int, int, int]]] = {rule: [] for rule in forest.gains}

    def lay_out(number: int, node: Tree, first: int) -> int:
        if isinstance(node, Leaf):
            leaves[number * MOST_LEAVES + first] = round(node.value / UNIT)
            return first + 1
        earlier, later = _halves(node)
        middle = lay_out(number, earlier, first)
        forks[node.rule].append((number, node.limit, (1 << middle) - (1 << first)))
        return lay_out(number, later, middle)

    for number, tree in enumerate(forest.trees):
        lay_out(number, tree, 0)

    rows = {(_ALL_LEAVES,) * padded: 0}
    row_numbers = array("I", [0]) * ((HIGHEST + 1 - LOWEST) * len(forks))
    for number_of_rule, own_forks in enumerate(forks.values()):
        limits = {limit for _, limit, _ in own_forks}
        for value in range(LOWEST, HIGHEST + 1):
            if value == LOWEST or value - 1 in limits:
                masks = [_ALL_LEAVES] * padded
                for number, limit, earlier_leaves in own_forks:
                    if (value <= limit) != (limit >= 0):
                        masks[number] &= ~earlier_leaves
                row = rows.setdefault(tuple(masks), len(rows))
            row_numbers[(value - LOWEST) * len(forks) + number_of_rule] = row
    return {
        "leaves": leaves,
        "rows": row_numbers,
        "masks": array("H", [mask for row in rows for mask in row]),
    }


def _halves(fork: Fork) -> tuple[Tree, Tree]:
    return (fork.low, fork.high) if fork.limit >= 0 else (fork.high, fork.low)
