"""What each statement means, seen through a model, and how mistakes are reported."""

import pytest

from sbd import RuleError, Splitter
from sbd.boundaries.model import Model, make_engine
from sbd.engine.forest import Forest, leaf
from sbd.rulelang.reader import inspect_rules, read_rules, restore_rules

DOT = "DOT := Candidate() <- \\.\n"


@pytest.fixture
def write(tmp_path):
    def written(text, name="test.rules", encoding="utf-8"):
        (tmp_path / name).write_text(text, encoding=encoding)
        return tmp_path / name

    return written


@pytest.mark.parametrize(
    ("rules", "text", "values"),
    [
        (r"X := RegEx(L) <- \bт\z", "т. кот. x", [1, 0]),
        (r"X := RegEx(R) <- \A\s*[ек]\.", "т. е. x", [1, 0]),
        ("DOT += !\nX := RegEx(M) <- !", "a. b! c", [0, 1]),
        ("v := Macro() <- a|e\nX := RegEx(L) <- b$(v)\\z", "be. e. x", [1, 0]),
        ("X := RegEx(L) <- a\nW := Window(L) <- 3", "abc. abcd. x", [1, 0]),
        ("X := Words(L) <- [dr, et al]", "DR. et al. al. adr. x", [1, 1, 0, 0]),
        ("X := Words(R) <- [the]", "a. (The. Then", [1, 0]),
        ("X := Measure(since) <- 3, 5", "a. bcd. efghi. x", [0, 1, 2]),
        ("X := RegEx(LINE) <- \\A#", "# a. b\nc. d", [1, 0]),
        ("P := Pairs() <- [(] [)]\nX := Measure(closes) <- 1", "(a. b) c. d", [1, 0]),
        ("A := RegEx(L) <- a\\z\nX := Rule() <- 2 * A - !A + (3 > 2 & 0 | A = 1)", "a. b. c", [3, -1]),
        ("X := Rule() <- 100 * 100", "a. b", [127]),
        ("X := RegEx(L) <- a  # a comment\n    |b\nW := Window(L) <- 1", "a. b. c. d", [1, 1, 0]),
    ],
)
def test_rule_values(write, rules, text, values):
    found = bytearray()
    make_engine(read_rules(write(f"{DOT}{rules}\nC := Classifier() <- X")), Forest(), every_rule=True).scan(
        text, 0, found
    )
    assert memoryview(found).cast("b").tolist() == values


def test_the_first_override_that_applies_beats_the_trees(write):
    rules = (
        DOT + "A := RegEx(L) <- a\\z\nAB := RegEx(L) <- [ab]\\z\nNO := Forbid() <- A\nYES := Force() <- AB"
    )
    model = Model.build("xx", read_rules(write(rules)), Forest((leaf(-5),)), 0.5)
    assert Splitter(model=model).spans("a. b. c. d") == [(0, 5), (6, 10)]


def test_includes_and_lists_come_from_beside_the_file_in_any_encoding(write):
    write("# титулы\r\nпрофессор\r\nакадемик\t2\r\n", "titles.txt", "utf-16")
    write('X := Words(L) <- "titles.txt"\n', "base.rules", "utf-8-sig")
    rules = read_rules(
        write('include "base.rules"\ninclude "common/marks.rules"\nX += [доц]\nF := Forbid() <- X')
    )
    assert rules.entries["X"] == {"профессор": 1, "академик": 2, "доц": 1} and rules.of_kind("Candidate")
    assert restore_rules(rules.files()).entries == rules.entries


@pytest.mark.parametrize(
    ("line", "report"),
    [
        ("X = RegEx(L) <- a", "2:3: error: expected ':='"),
        ("X := RegEx(L) a", "2:15: error: expected '<-'"),
        ("X := Regex(L) <- a", "2:6: error: unknown class Regex; did you mean RegEx?"),
        ("X := RegEx(Q) <- a", "2:6: error: RegEx takes one of L, R"),
        ("X := RegEx(L) <- a(b", "2:19: error: bad pattern: '(' is never closed"),
        (r"X := RegEx(L) <- (a)\1", "2:21: error: bad pattern: back-references are not regular"),
        ("X := RegEx(L) <- a(?R)", "2:19: error: bad pattern: recursion is not regular"),
        (r"X := RegEx(L) <- \p{Nope}", "2:18: error: bad pattern: bad set"),
        ("m := Macro() <- a\nX := RegEx(L) <- [b$(m)]", "3:20: error: bad pattern: a macro is a group"),
        (
            "word := Macro() <- a\nX := RegEx(L) <- $(wrd)",
            "3:20: error: unknown macro wrd; did you mean word?",
        ),
        ("X := Rule() <- 1 &", "2:19: error: expected a name, a number or '(', found the end"),
        ("X := Rule() <- 1\n   | DOT", "3:6: error: DOT is a Candidate, not a rule"),
        ("DOT := Rule() <- 1", "2:1: error: duplicate name DOT"),
        ("X := Rule() <- Y\nY := Rule() <- X", "error: cycle: "),
        ("X := Candidate() <- a*", "2:21: error: bad pattern: a Candidate must match at least one"),
        ("X := Window(L) <- 999", "2:19: error: a window is 1 to 200"),
        ('X := Words(L) <- "gone.txt"', "2:18: error: "),
        ('include "gone.rules"', "2:1: error: "),
        ("format 2", "2:1: error: rule format 2 is newer"),
    ],
)
def test_a_mistake_has_its_place(write, line, report):
    with pytest.raises(RuleError) as caught:
        read_rules(write(DOT + line))
    assert "test.rules:" in str(caught.value) and report in str(caught.value)


def test_an_unused_rule_is_a_warning(write):
    _, (problem,) = inspect_rules(write(DOT + "X := RegEx(L) <- a"))
    assert str(problem).endswith("test.rules:2:1: warning: X is never used")


def test_a_description_is_the_double_comment_on_the_line_above_and_is_stored(tmp_path):
    path = tmp_path / "own.rules"
    path.write_text(
        "## a full stop\nDOT := Candidate() <- \\.\n"
        "## A heading\n\nA := RegEx(R) <- a\n"
        "# a comment\nB := RegEx(R) <- b\n"
        "## a # follows  \nC := RegEx(R) <- c\n    |#\n"
        "MODEL := Classifier() <- A B C\n"
    )
    rules = read_rules(path)
    wanted = {"DOT": "a full stop", "A": "", "B": "", "C": "a # follows", "MODEL": ""}
    for each in (rules, restore_rules(rules.files())):
        assert {name: statement.description for name, statement in each.statements.items()} == wanted


def test_a_name_that_the_shipped_rules_have_too_keeps_both_meanings(write):
    own = (
        "dash := Macro() <- ~\ndash += =\nMARK_DOT := RegEx(R) <- \\A $(dash)\nKEEP := Forbid() <- MARK_DOT\n"
    )
    whole = inspect_rules(write(own + 'include "common/sentences.rules"\n'))
    added = inspect_rules(write(own), read_rules(write('include "common/sentences.rules"\n', "base.rules")))
    for rules, problems in (whole, added):
        assert [p.place.line for p in problems if "is taken" in p.message] == [1, 3]
        assert {problem.severity for problem in problems} == {"warning"}
        assert rules.pattern(rules.expression("KEEP")) == "\\A (?:~|=)"
        assert "~" not in rules.pattern("NEXT_DASH")
        assert rules.statements["MARK_DOT"].arguments == ("M",)

    with pytest.raises(RuleError, match="duplicate name dash"):
        read_rules(write('include "common/sentences.rules"\ndash := Macro() <- ~\n'))
