"""Trees as bit masks, scored without branches as in QuickScorer.

Each tree has a bit for each leaf. A failed test clears the bits of the leaves that it rules out, and the
lowest bit left is the leaf. Leaves are ordered so that a rule's usual value fails no test, and so costs
nothing. Any other value has a row of masks, one for each tree.
"""

from array import array
from collections import defaultdict
from functools import cache

from sbd.engine.forest import MOST_LEAVES, UNIT, Forest, Leaf, Tree
from sbd.engine.program import Program
from sbd.engine.tables import Table
from sbd.rulelang.expression import HIGHEST, LOWEST

_ALL_LEAVES = (1 << MOST_LEAVES) - 1
_TREES_AT_ONCE = 192
_PLACES = [(0x09AF << leaf >> 12) % MOST_LEAVES for leaf in range(MOST_LEAVES)]
"""Where each leaf's value is kept. A de Bruijn sequence lets the kernel get there from the leaf's bit."""


def forest_table(forest: Forest, program: Program, bits: int) -> Table:
    """The first `bits` registers hold patterns, which are 0 or 1. Rows are referred to by their offset."""
    width = -len(forest.trees) // _TREES_AT_ONCE * -_TREES_AT_ONCE
    leaves = array("i", [0]) * (MOST_LEAVES * width)
    forks: dict[int, list[tuple[int, int, int]]] = defaultdict(list)

    def lay_out(number: int, node: Tree, first: int) -> int:
        if isinstance(node, Leaf):
            leaves[number * MOST_LEAVES + _PLACES[first]] = round(node.value / UNIT)
            return first + 1
        register = program.emit(node.rule)
        goes_low = program.usual[register] <= node.limit
        earlier, later = (node.low, node.high) if goes_low else (node.high, node.low)
        middle = lay_out(number, earlier, first)
        forks[register].append((number, node.limit, (1 << middle) - (1 << first)))
        return lay_out(number, later, middle)

    for number, tree in enumerate(forest.trees):
        lay_out(number, tree, 0)

    starts = {(_ALL_LEAVES,) * width: 0}
    limits = {register: {limit for _, limit, _ in own} for register, own in forks.items()}

    @cache
    def row(register: int, value: int) -> int:
        masks = [_ALL_LEAVES] * width
        for number, limit, earlier_leaves in forks[register]:
            if (value <= limit) != (program.usual[register] <= limit):
                masks[number] &= ~earlier_leaves
        return starts.setdefault(tuple(masks), len(starts) * width)

    inputs = sorted(register for register in forks if register >= bits)
    rows = [
        row(register, max(min(limits[register]), min(value, max(limits[register]) + 1)))
        for value in range(LOWEST, HIGHEST + 1)
        for register in inputs
    ]
    return {
        "inputs": array("I", inputs),
        "rows": array("I", rows),
        "rows_of_bits": array("I", [row(register, 1 - program.usual[register]) for register in range(bits)]),
        "masks": array("H", [mask for masks in starts for mask in masks]),
        "leaves": leaves,
    }
