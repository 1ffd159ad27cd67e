"""Compiling rules and trees into the flat tables that the kernel runs.

Rule values live in an array of registers: the patterns, the left and the right word lists, the measures, and
last the constants and the results of expressions. The kernel packs the first four kinds into a key of 64-bit
words, with a bit for a pattern and a byte for each of the others.
"""

from array import array
from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence

from sbd.engine import automata, linking
from sbd.engine.automata import Automaton, OversizedError, Source
from sbd.engine.forest import Forest
from sbd.engine.limits import LONGEST_LINE
from sbd.engine.masks import forest_table
from sbd.engine.program import WORD_BITS, Program
from sbd.engine.tables import Table, Tables, fingerprint, holder_of, sources_of, with_sources
from sbd.engine.words import word_table
from sbd.errors import RuleError
from sbd.rulelang.ruleset import CONTEXTS, EXPRESSION_KINDS, QUANTITIES, STYLES, RuleSet
from sbd.rulelang.syntax import Problem, Statement
from sbd.rulelang.wordlists import Entries


def compile_tables(
    rules: RuleSet,
    forest: Forest,
    usual: Mapping[str, int] | None = None,
    *,
    every_rule: bool = False,
    styles: Iterable[str] = STYLES,
    known: Sequence[Tables] = (),
    exact: bool = False,
) -> Tables:
    """Compiles the rules that the trees and overrides need.

    Args:
        usual: each rule's commonest value, 0 if not given. Scoring skips a rule that has this value.
        every_rule: also compile the classifier's rules that no tree uses, as training needs them.
        styles: the token styles to compile lexers for.
        known: the tables of other models. Those that were compiled from the same sources are reused.
        exact: reuse a search automaton only if it has just the patterns that are needed.
    """
    try:
        tables = _sentence_tables(rules, forest, usual or {}, every_rule, known, exact)
        for style in styles:
            tables |= _token_tables(rules, style, known)
    except OversizedError as error:
        raise RuleError(str(Problem(rules.statements[error.name].place, str(error)))) from None
    return tables


def usual_values(tables: Tables, rules: RuleSet) -> dict[str, int]:
    """The `usual` that these tables were compiled with."""
    registers, usual = tables["rules"]["columns"], tables["rules"]["usual"]
    return {name: usual[register] for name, register in zip(rules.columns, registers, strict=True)}


def _sources(rules: RuleSet, statements: Iterable[Statement]) -> tuple[Source, ...]:
    return tuple(Source(s.name, rules.pattern(s.name), *s.arguments[:1]) for s in statements)


def _token_tables(rules: RuleSet, style: str, known: Sequence[Tables]) -> dict[str, Table]:
    tokens = _sources(rules, rules.tokens(style))
    names = f"{style}-alphabet", f"{style}-lexer"
    holder = holder_of(names[1], automata.lexer_fingerprint(tokens), known)
    lexer = Automaton(holder[names[0]], holder[names[1]]) if holder else automata.token_lexer(tokens)
    kinds = " ".join(token.arguments[0] for token in rules.tokens(style))
    return {names[0]: lexer.alphabet, names[1]: lexer.table, style: {"kinds": array("B", kinds.encode())}}


def _mark_lexer(rules: RuleSet, known: Sequence[Tables]) -> Automaton:
    marks = _sources(rules, rules.of_kind("Candidate"))
    holder = holder_of("marks", automata.lexer_fingerprint(marks, rules.pairs), known)
    return (
        Automaton(holder["alphabet"], holder["marks"]) if holder else automata.mark_lexer(marks, rules.pairs)
    )


def _word_table(lists: list[Entries], side: str, known: Sequence[Tables]) -> Table:
    name, wanted = f"words-{side}", fingerprint(*map(dict, lists))
    holder = holder_of(name, wanted, known)
    return holder[name] if holder else with_sources(word_table(lists, side), [wanted])


def _sentence_tables(
    rules: RuleSet,
    forest: Forest,
    usual: Mapping[str, int],
    every_rule: bool,
    known: Sequence[Tables],
    exact: bool,
) -> dict[str, Table]:
    reported = [
        name for name in rules.columns if every_rule or name in forest.gains or name in rules.overrides
    ]
    needed = rules.needed(reported)
    names = {rule.name for rule in needed}
    patterns = _sources(rules, (rule for rule in rules.of_kind("RegEx") if rule.name in names))
    reusable = linking.known_searches(known)
    searches = [
        (number, automaton)
        for number, context in enumerate(CONTEXTS)
        for automaton in linking.cover([p for p in patterns if p.context == context], reusable, exact=exact)
    ]
    alphabet, (marks, *linked) = linking.link(_mark_lexer(rules, known), [search for _, search in searches])
    tables = {"alphabet": alphabet, "marks": marks}
    tables |= {f"search-{number}": table for number, table in enumerate(linked)}

    program = Program()
    places = [program.reserve_bits(len(table["sources"])) for table in linked]
    registers = {
        source: register
        for place, table in zip(places, linked, strict=True)
        for register, source in enumerate(sources_of(table), place)
    }
    for pattern in patterns:
        program.bind(pattern.name, registers[pattern.fingerprint])
    program.align(WORD_BITS)
    bits = len(program.usual)
    for side in "LR":
        lists = [s.name for s in rules.of_kind("Words") if s.name in names and s.arguments[0] == side]
        tables[f"words-{side}"] = _word_table([rules.entries[name] for name in lists], side, known)
        program.reserve({name: max(map(abs, rules.entries[name].values()), default=0) for name in lists})
    measures = [rule for rule in needed if rule.kind == "Measure"]
    program.reserve({rule.name: len(rules.cutoffs(rule.name)) for rule in measures})
    for rule in needed:
        if rule.kind in EXPRESSION_KINDS:
            program.define(rule.name, rules.expression(rule.name))
    for name in forest.gains:
        program.set_usual(name, usual.get(name, 0), bits)

    amounts = range(-LONGEST_LINE, LONGEST_LINE + 1)
    cutoffs = [rules.cutoffs(rule.name) for rule in measures]
    tables["rules"] = {
        "windows": array("I", rules.windows),
        "contexts": array("I", [context for context, _ in searches]),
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
