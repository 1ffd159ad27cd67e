"""The kernel against the reference: the same rule values, scores, spans and tokens."""

import math
import random
from functools import cache

import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st
from texts import latin_texts, long_texts, texts

from sbd import RuleError
from sbd.boundaries.model import load_model, shipped_models
from sbd.engine.compiler import compile_tables
from sbd.engine.forest import Forest, Fork, leaf
from sbd.engine.native import NativeEngine
from sbd.engine.reference import ReferenceEngine
from sbd.rulelang.check import check
from sbd.rulelang.reader import restore_rules
from sbd.rulelang.ruleset import CONTEXTS, ENTRY_FILE, QUANTITIES, STYLES

pytest.importorskip("sbd.engine.kernel")


def results(engine, text):
    values = bytearray()
    candidates = engine.scan(text, values=values)
    pieces = engine.pieces(text, 0.5)
    lexemes = [engine.lexer(style).lex(text, 0, len(text))[0] for style in STYLES]
    resumed = engine.scan(text, candidates[len(candidates) // 2][1]) if candidates else []
    return candidates, list(values), engine.scan(text), resumed, engine.spans(text, 0.5), pieces, lexemes


@cache
def shipped_engines(name):
    model = load_model(name)
    native = model.engine
    if not isinstance(native, NativeEngine):
        native = NativeEngine(compile_tables(model.rules, model.forest))
    return native, ReferenceEngine(model.rules, model.forest)


@pytest.mark.parametrize("name", shipped_models())
def test_every_shipped_model_on_a_text_of_many_scripts(name):
    native, reference = shipped_engines(name)
    text = "Am 14. Mai kam Dr. Li.\r\n\n1) Он ушёл… «Да?» — Ναι; 好。」と ես։ هل؟ l'ami 😀 e.g. No. 5.\nend"
    assert results(native, text) == results(reference, text)


@pytest.mark.parametrize("name", ["ru", "en", "und", "zh"])
@settings(max_examples=60)
@given(text=texts | long_texts | latin_texts)
def test_shipped_models(name, text):
    native, reference = shipped_engines(name)
    assert results(native, text) == results(reference, text)


def test_pairs_nested_past_what_the_kernel_keeps():
    native, reference = shipped_engines("ru")
    text = "(a. " * 600 + "b.) " * 610 + "(Конец. Да)"
    assert results(native, text) == results(reference, text)


def test_every_latin_character_at_every_place_of_a_block():
    native, reference = shipped_engines("en")
    for point in range(256):
        text = f"{'a' * (point % 64)} Mr{chr(point)} Lee came. The {chr(point)}end. Of it. " + "word " * 14
        assert results(native, text) == results(reference, text)


def test_two_byte_characters_at_every_place_of_a_block():
    native, reference = shipped_engines("und")
    # Marks and irregular characters, then letters that share their high or their low byte.
    characters = "…。”։\u2029\u0301\ufeff" + "†あԱĮЮ\u0321\u2e2e\u800a"
    for place in range(64):
        text = "я" * place + "".join(f" Он{each} Да. " for each in characters) + "слово " * 11
        assert results(native, text) == results(reference, text)


def engines_for(lines, trees=(), **files):
    rules, forest = restore_rules({ENTRY_FILE: "\n".join(lines), **files}), Forest(tuple(trees))
    assert not check(rules)
    return NativeEngine(compile_tables(rules, forest, every_rule=True)), ReferenceEngine(
        rules, forest, every_rule=True
    )


@pytest.mark.parametrize("letter", "aя😀")
def test_more_of_everything_than_the_kernel_takes_at_once(letter):
    chance = random.Random(0)
    formulas = [
        *(rf"RegEx({side}) <- \b{n}\b" for n in range(40) for side in "LR"),
        *(f"Words({side}) <- [{n}, {n} {n + 1}]" for n in range(10) for side in "LR"),
        *(f"Measure({quantity}) <- 0, 2, 5, 9" for quantity in reversed(QUANTITIES)),
        *(f"Rule() <- N{n} * 3 - N{n + 40} + {n % 3}" for n in range(70)),
    ]
    lines = [r"DOT := Candidate() <- \.|\n", "PAIRS := Pairs() <- [(] [)]", "MODEL := Classifier() <- N*"]
    lines += [f"N{number} := {formula}" for number, formula in enumerate(formulas)]

    def grow(depth):
        if not depth:
            return leaf(chance.uniform(-1, 1))
        rule = f"N{chance.randrange(len(formulas))}"
        return Fork(0.0, rule, chance.choice([-1, 0, 0, 1]), 1.0, grow(depth - 1), grow(depth - 1))

    native, reference = engines_for(lines, [grow(4) for _ in range(200)])
    gaps = [" ", " ", ". ", ". ", "\n", " (", ") ", f" {letter} "]
    text = "".join(f"{chance.randrange(chance.choice([3, 40]))}{chance.choice(gaps)}" for _ in range(900))
    assert results(native, text) == results(reference, text)


@pytest.mark.parametrize("length", range(8, 13))
def test_the_longest_listed_phrase_counts_even_if_its_value_is_0(length):
    word = "Éa_1bcdefghij"[:length]
    lines = [r"DOT := Candidate() <- \.", "SIZE := Window(R) <- 28", "MODEL := Classifier() <- W*"]
    lines += [f'W{side} := Words({side}) <- "words"' for side in "LR"]
    for engine in engines_for(lines, words=f"{word}\t2\n{word} {word}\t0\n"):
        values = bytearray()
        engine.scan(f"so {word}. {word} {word}. {word} s{word}. {word}s, and so on", values=values)
        assert list(values) == [2, 0, 0, 2, 0, 0]


@pytest.mark.parametrize("odds", [-499, -40, -1, 0, 1, 40])
def test_a_boundary_must_score_above_the_threshold(odds):
    lines = [r"DOT := Candidate() <- \.", "A := RegEx(R) <- a", "MODEL := Classifier() <- A"]
    native, _ = engines_for(lines, [leaf(odds)])
    ((_, _, score),) = native.scan("x. y")
    assert native.spans("x. y", math.nextafter(score, 0)) == [(0, 2), (3, 4)]
    assert native.spans("x. y", score)[:1] != [(0, 2)]


ATOMS = [*"abЯ ", r"\.", r"\n", ".", r"\w", r"\s", r"\d", r"\p{Lu}", "[ab(]", "[^a.]", "(?i:я)", "$(list)"]
LOOKS = [r"\A", r"\z", r"\b", r"\B", "(?=a)", r"(?!\w)", r"(?<=\s)", "(?<!b)"]
REPEATS = ["", "", "*", "+", "?", "*?", "+?", "{2}", "{1,3}"]

solid = st.recursive(
    st.sampled_from(ATOMS),
    lambda inner: (
        st.builds("(?:{}|{})".format, inner, inner)
        | st.builds("{}(?:{}){}".format, inner, inner, st.sampled_from(REPEATS))
        | st.builds("(?:{}){}{}".format, inner, st.sampled_from(REPEATS), inner)
    ),
    max_leaves=4,
)
look = st.just("") | st.sampled_from(LOOKS)
patterns = st.builds("(?:{}{}{}{})".format, look, solid, look, st.just("") | solid.map("(?={})".format))
BASIC_RULES = ["A", "B", "C", "D", "W", "V", "M", "N"]
expressions = st.recursive(
    st.sampled_from([*BASIC_RULES, "0", "2", "100"]),
    lambda inner: (
        st.builds("({} {} {})".format, inner, st.sampled_from("|&<>=+-*"), inner)
        | st.builds("{}{}".format, st.sampled_from("!-"), inner)
    ),
    max_leaves=6,
)
leaves = st.floats(-3, 3).map(leaf)
trees = st.recursive(
    leaves,
    lambda inner: st.builds(
        Fork,
        st.just(0.0),
        st.sampled_from([*BASIC_RULES, "E"]),
        st.integers(-2, 2),
        st.just(1.0),
        inner,
        inner,
    ),
    max_leaves=16,
)
usual_values = st.dictionaries(st.sampled_from([*BASIC_RULES, "E"]), st.integers(-3, 3))
LATIN = [*'aabb1..  \n\n()"\xa0', "ab ", "b a"]
small_texts = st.one_of(
    st.lists(st.sampled_from(pieces), max_size=50).map("".join)
    for pieces in (LATIN, [*LATIN, *"Яя\r\u0301😀"])
)


@st.composite
def rule_sets(draw):
    lines = [
        "list := List() <- [a, ab, b a]",
        'PAIRS := Pairs() <- [("] [)"]',
        f"FIRST := Candidate() <- {draw(patterns)}",
        r"SECOND := Candidate() <- \.+|\n",
        *(f"{name} := RegEx({draw(st.sampled_from(CONTEXTS))}) <- {draw(patterns)}" for name in "ABCD"),
        'W := Words(L) <- "words.txt"',
        'V := Words(R) <- "words.txt"',
        *(f"{name} := Measure({draw(st.sampled_from(QUANTITIES))}) <- -1, 1, 2, 5" for name in "MN"),
        f"E := Rule() <- {draw(expressions)}",
        f"YES := Force() <- {draw(st.sampled_from(['A &', 'A | C |']))} {draw(expressions)}",
        f"NO := Forbid() <- B & {draw(expressions)}",
        *(f"SIZE_{side} := Window({side}) <- {draw(st.integers(1, 9))}" for side in "LR"),
        f"ONE := Token(one) <- {draw(patterns)}",
        f"TWO := Token(skip, search) <- {draw(patterns)}",
        f"MODEL := Classifier() <- E {' '.join(BASIC_RULES)}",
    ]
    rules = restore_rules({ENTRY_FILE: "\n".join(lines), "words.txt": "a\nb a\t2\nЯ\t-1\na.b\t3\nab\t0\n"})
    assert not check(rules)
    return rules


@settings(max_examples=150)
@given(
    rule_sets(),
    st.lists(trees, max_size=4),
    usual_values,
    st.booleans(),
    st.lists(small_texts, min_size=5, max_size=15),
)
def test_generated_rule_sets(rules, trees, usual, every_rule, samples):
    forest = Forest(tuple(trees))
    try:
        native = NativeEngine(compile_tables(rules, forest, usual, every_rule=every_rule))
    except RuleError:
        reject()  # it looks too far ahead
    reference = ReferenceEngine(rules, forest, every_rule=every_rule)
    for text in samples:
        assert results(native, text) == results(reference, text)


IRREGULAR_PIECES = [
    *"aeиА_. .\r\r\n\n\f\xad\xad\ufffe\u200b\ufeff\u0301\u0306\u0323\u0302😀",
    "Да. ",
    "\xad\r\n",
]


def test_texts_full_of_irregular_characters():
    lines = [r"MARK := Candidate() <- [.éй]|\n\s*", "A := RegEx(L) <- [aeи][aeи]", "B := RegEx(R) <- \\A\\w"]
    native, reference = engines_for(
        [*lines, "C := Measure(column) <- 2, 4, 6", "M := Classifier() <- A B C"], [leaf(1)]
    )
    chance = random.Random(0)
    for number in range(3000):
        pieces = [
            piece for piece in IRREGULAR_PIECES if max(piece) < "\u0100\U00010000\U0010ffff"[number % 3]
        ]
        text = "".join(chance.choices(pieces, k=chance.choice([2, 6, 20, 90])))
        assert results(native, text) == results(reference, text), ascii(text)


def test_many_texts_at_once_give_what_each_gives_alone():
    native, _ = shipped_engines("en")
    samples = [
        "",
        " ",
        "One. Two.",
        "Она ушла.\r\nОн остался. " * 9000,
        "Hi 😀 there. Mr. Lee left. " * 400,
    ] * 4
    assert native.spans_many(samples, 0.5) == [native.spans(text, 0.5) for text in samples]
    assert native.pieces_many(samples, 0.5) == [native.pieces(text, 0.5) for text in samples]
    assert native.spans_many([], 0.5) == []
    with pytest.raises(TypeError):
        native.spans_many(["One.", b"Two."], 0.5)
