"""Compiling rules and trees into the flat tables that the kernel runs.

Rule values live in an array of registers: the patterns, the left and the right word lists, the measures, and
last the constants and the results of expressions. Each of the first four fills whole words of the kernel's
key, a pattern with a bit and the others with a byte.
"""

from array import array
from bisect import bisect_right
from collections.abc import Iterable, Mapping

from sbd.engine import automata
from sbd.engine.automata import OversizedError, Source
from sbd.engine.forest import Forest
from sbd.engine.limits import LONGEST_LINE
from sbd.engine.masks import forest_table
from sbd.engine.native import Tables
from sbd.engine.program import WORD_BITS, Program
from sbd.engine.words import word_table
from sbd.errors import RuleError
from sbd.rulelang.ruleset import EXPRESSION_KINDS, QUANTITIES, STYLES, RuleSet
from sbd.rulelang.syntax import Problem, Statement


def compile_tables(
    rules: RuleSet, forest: Forest, usual: Mapping[str, int] | None = None, *, every_rule: bool = False
) -> Tables:
    """Only what the trees and overrides need is compiled, unless training wants `every_rule`.

    The trees take no time over a rule that has its `usual` value, which is 0 unless given.
    """
    try:
        tables = _sentence_tables(rules, forest, usual or {}, every_rule)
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


def _sentence_tables(rules: RuleSet, forest: Forest, usual: Mapping[str, int], every_rule: bool) -> Tables:
    reported = [
        name for name in rules.columns if every_rule or name in forest.gains or name in rules.overrides
    ]
    needed = rules.needed(reported)
    patterns = _sources(rules, (rule for rule in rules.of_kind("RegEx") if rule in needed))
    marks = _sources(rules, rules.of_kind("Candidate"))
    alphabet, lexer, searches = automata.sentence_tables(marks, patterns, rules.pairs)
    tables = {"alphabet": alphabet, "marks": lexer}

    program = Program()
    tables |= {f"search-{number}": search.table for number, search in enumerate(searches)}
    places = [program.reserve_bits(search.names) for search in searches]
    program.align(WORD_BITS)
    bits = len(program.usual)
    for side in "LR":
        lists = [rule.name for rule in needed if rule.kind == "Words" and rule.arguments[0] == side]
        tables[f"words-{side}"] = word_table([rules.entries[name] for name in lists], side)
        program.reserve({name: max(map(abs, rules.entries[name].values()), default=0) for name in lists})
    measures = [rule for rule in needed if rule.kind == "Measure"]
    program.reserve({rule.name: len(rules.cutoffs(rule.name)) for rule in measures})
    for rule in needed:
        if rule.kind in EXPRESSION_KINDS:
            program.define(rule.name, rules.expression(rule.name))
    for name in forest.gains:
        program.expect(name, usual.get(name, 0), bits)

    amounts = range(-LONGEST_LINE, LONGEST_LINE + 1)
    cutoffs = [rules.cutoffs(rule.name) for rule in measures]
    tables["rules"] = {
        "windows": array("I", rules.windows),
        "contexts": array("I", [search.context for search in searches]),
        "places": array("I", places),
        "quantities": array("I", [QUANTITIES.index(rule.arguments[0]) for rule in measures]),
        "grades": array("b", [bisect_right(steps, amount) for steps in cutoffs for amount in amounts]),
        "columns": array("I", [program.emit(name if name in reported else 0) for name in rules.columns]),
        "overrides": array(
            "I", [x for name, forces in rules.overrides.items() for x in (program.emit(name), forces)]
        ),
        "program": array("I", [number for step in program.schedule() for number in step]),
        "usual": array("b", program.usual),
    }
    tables["forest"] = forest_table(forest, program, bits)
    return tables
