"""The measures of lines and lists, and the candidates before list markers, in both engines."""

from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sbd.engine.compiler import compile_tables
from sbd.engine.forest import Forest
from sbd.engine.layout import Lines, earlier_items
from sbd.engine.native import NativeEngine
from sbd.engine.reference import ReferenceEngine
from sbd.rulelang.reader import restore_rules
from sbd.rulelang.ruleset import ENTRY_FILE, QUANTITIES

CUTOFFS = ", ".join(map(str, [*range(-20, 60), *range(60, 401, 10)]))
RULES = "\n".join(
    [
        r"BEFORE_ITEM := Candidate() <- [ ](?=(?:\d\d?|[a-c])[.)] |•)",
        r"MARK := Candidate() <- [.)]|\n\s*",
        *(f"M_{name} := Measure({name}) <- {CUTOFFS}" for name in QUANTITIES),
        "MODEL := Classifier() <- M_*",
    ]
)
PIECES = [
    *(
        "word",
        "Word",
        "several short words",
        "x" * 390,
        " ",
        " ",
        "\t",
        "\xa0",
        ",",
        ".",
        ")",
        "•",
        "я",
        "😀",
    ),
    *(
        "\n",
        "\n",
        "\n\n",
        "\n" * 900,
        "\n> ",
        "\n>\n",
        ">",
        "0",
        "1",
        " 1. ",
        " 2. ",
        " 3. ",
        "9) ",
        "10) ",
        "a. ",
        "b. ",
    ),
]
WRAPPED = ["The first line of a paragraph", "goes on in the second, and it", "ends.", "A new one starts"]


@cache
def engines():
    rules = restore_rules({ENTRY_FILE: RULES})
    native = NativeEngine(compile_tables(rules, Forest(), every_rule=True))
    return native, ReferenceEngine(rules, Forest(), every_rule=True)


def measures(text, word):
    return Lines(text).wrapping(text.index(word) + len(word))


@settings(max_examples=600, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(PIECES), min_size=5, max_size=60).map("".join))
def test_the_kernel_measures_as_the_reference_does(text):
    values = bytearray(), bytearray()
    native, reference = (
        engine.scan(text, values=each) for engine, each in zip(engines(), values, strict=True)
    )
    assert (native, values[0]) == (reference, values[1])


@pytest.mark.parametrize("word", ["paragraph", "and it", "ends."])
def test_double_spacing_changes_only_the_count_of_breaks(word):
    single, double = (measures(joint.join(WRAPPED), word) for joint in ("\n", "\n\n"))
    assert double == {name: single[name] for name in double} | {"line_breaks": 2}


def test_an_empty_line_in_single_spaced_text_is_an_extra_break():
    text = "\n".join(WRAPPED).replace("ends.", "ends.\n")
    assert [measures(text, word)["extra_breaks"] for word in ("and it", "ends.")] == [0, 1]


def test_the_signs_of_quoted_mail_are_a_margin():
    text = "Ann wrote:\n> " + "\n> ".join(WRAPPED).replace("ends.", "ends.\n>")
    assert measures(text, "wrote:")["quote_change"] == 1
    assert measures(text, "paragraph")["text_room"] == -len(" goes")
    assert measures(text, "ends.")["line_breaks"] == 2


@pytest.mark.parametrize(
    ("before", "count"),
    [
        ("1. Wash 2", 1),
        ("Steps: a. Wash b. Rinse c", 2),
        ("• 9. Wash • 10", 1),
        ("1. Turn it to 5", 0),
        ("1) Wash 2", 0),
        ("on day 1. We left on day 2", 0),
        ("1. See section 4.2", 0),
    ],
)
def test_earlier_items_are_counted_while_their_markers_are_in_order(before, count):
    assert earlier_items(before + ". Dry", len(before), len(before) + 1) == count


def test_a_candidate_before_a_marker_does_not_make_the_kernel_stop_at_every_space():
    tables = compile_tables(restore_rules({ENTRY_FILE: RULES}), Forest())
    assert list(tables["marks"]["look_back"]) == [len(" 12")]
