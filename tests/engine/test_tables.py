"""What is compiled, its limits, and tables that cannot be trusted."""

import copy
import random
from contextlib import suppress

import pytest

from sbd import ModelError, RuleError
from sbd.engine import automata
from sbd.engine.compiler import compile_tables
from sbd.engine.forest import Forest, Fork, leaf
from sbd.engine.native import NativeEngine
from sbd.engine.reference import ReferenceEngine
from sbd.rulelang.reader import restore_rules
from sbd.rulelang.ruleset import ENTRY_FILE

pytest.importorskip("sbd.engine.kernel")

RULES = r"""
DOT    := Candidate() <- \.
UPPER  := RegEx(R) <- \A \p{Lu}
DIGIT  := RegEx(L) <- \d\z
TITLE  := Words(L) <- [dr]
LONG   := Measure(since) <- 4
BOTH   := Rule() <- UPPER & !TITLE & LONG
MODEL  := Classifier() <- BOTH DIGIT
WORD   := Token(word) <- \w+
"""
FOREST = Forest((Fork(0, "BOTH", 0, 1, leaf(-2), leaf(2)),))
TEXT = 'Ask Dr. Lee at 5. Он (ушёл. "Да") 😀.\nNo. End.'


def rules_of(text):
    return restore_rules({ENTRY_FILE: text})


def test_a_rule_that_no_tree_uses_is_not_compiled():
    def contexts(**options):
        return len(compile_tables(rules_of(RULES), FOREST, **options)["rules"]["contexts"])

    assert (contexts(), contexts(every_rule=True)) == (1, 2)


def test_rules_too_many_for_one_automaton_are_shared_out():
    extra = [rf"N{n} := RegEx(L) <- \b{n}\z" for n in range(2 * automata.RULES_PER_AUTOMATON)]
    rules = rules_of("\n".join([RULES, *extra, "MODEL += N*"]))
    tables = compile_tables(rules, FOREST, every_rule=True)
    assert len(tables["rules"]["contexts"]) > 3
    native, reference = bytearray(), bytearray()
    NativeEngine(tables).scan("0. 64. 127. x", values=native)
    ReferenceEngine(rules, FOREST, every_rule=True).scan("0. 64. 127. x", values=reference)
    assert native == reference and sum(native) == 6


def test_a_rule_past_the_limit_is_named():
    rules = rules_of(RULES + "HUGE := RegEx(R) <- a.{15}b\nSTOP := Force() <- HUGE")
    with pytest.raises(RuleError, match="HUGE makes an automaton of more than"):
        compile_tables(rules, FOREST)


@pytest.mark.parametrize(
    ("table", "part"),
    [
        ("marks", "moves"),
        ("alphabet", "classes"),
        ("rules", "program"),
        ("rules", "places"),
        ("search-0", "columns"),
        ("forest", "rows"),
        ("words-L", "slots"),
    ],
)
def test_an_index_out_of_range_is_refused(table, part):
    tables = copy.deepcopy(compile_tables(rules_of(RULES), FOREST))
    tables[table][part][0] = 60_000
    with pytest.raises(ModelError, match="tables are damaged"):
        NativeEngine(tables)


def test_any_damage_is_refused_or_stays_within_the_text():
    sound, chance, refused = compile_tables(rules_of(RULES), FOREST), random.Random(0), 0
    for _ in range(400):
        tables = copy.deepcopy(sound)
        numbers = chance.choice(
            [numbers for table in tables.values() for numbers in table.values() if numbers]
        )
        place = chance.randrange(len(numbers))
        if chance.random() < 0.3:
            del numbers[place:]
        else:
            numbers[place] = chance.choice([0, 1, 2, chance.getrandbits(8 * numbers.itemsize - 1)])
        refused += 1
        with suppress(ModelError):
            engine = NativeEngine(tables)
            pieces = engine.pieces(TEXT, 0.5)
            lexemes, _ = engine.lexer("search").lex(TEXT, 0, len(TEXT))
            assert all(0 <= start <= end <= len(TEXT) for start, end, _ in [*pieces, *lexemes])
            refused -= 1
    assert 0 < refused < 400
