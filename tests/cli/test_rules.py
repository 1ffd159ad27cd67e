import re

import pytest
from toy_language import RULES, sbd, train_model

from sbd import Splitter
from sbd.boundaries.model import load_model
from sbd.engine.forest import Fork, nodes


@pytest.fixture(scope="module")
def toy(tmp_path_factory):
    return train_model(tmp_path_factory.mktemp("toy"))


@pytest.fixture
def write(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda name, text: (tmp_path / name).write_text(text, encoding="utf-8")


def count(model, text):
    return len(Splitter(model=model).spans(text))


def test_rules_are_ranked_and_a_tree_is_drawn(toy):
    forest = load_model(toy).forest
    output = sbd("rules", "--model", toy, "--tree", 2).stdout
    ranking = re.findall(r"^(\w+) +\w+\(.*\) +([\d.]+)%", output, re.MULTILINE)
    assert [name for name, _ in ranking] == list(forest.gains)
    assert sum(float(share) for _, share in ranking) == pytest.approx(100, abs=0.1)
    forks = [node.rule for node in nodes(forest.trees[1]) if isinstance(node, Fork)]
    assert sorted(re.findall(r"(\w+) > 0\?", output)) == sorted(forks) != []
    assert "Override BREAK forces" in output
    assert "no tree 999" in sbd("rules", "--model", toy, "--tree", 999, status=1).stderr


def test_a_shipped_model_is_the_default():
    assert sbd("rules", "--top", 3).stdout.startswith(load_model("ru").id)


def test_check_reports_every_mistake_with_its_place(write):
    write("bad.rules", RULES + "ODD := RegEx(L) <- (a\nBOTH := Rule() <- UPER & DOT\n")
    lines = sbd("rules", "check", "bad.rules", status=1).stderr.splitlines()
    assert lines[0].startswith("bad.rules:12:") and "bad pattern" in lines[0]
    assert lines[1] == "bad.rules:13:19: error: unknown rule UPER; did you mean UPPER?"


def test_check_passes_with_a_warning(write):
    write("idle.rules", RULES + "IDLE := RegEx(L) <- a\n")
    done = sbd("rules", "check", "idle.rules")
    assert done.stderr == "idle.rules:12:1: warning: IDLE is never used\n"
    assert "no errors" in done.stdout


def test_check_names_a_rule_past_the_automaton_limit(write):
    write("huge.rules", RULES + "HUGE := RegEx(R) <- a.{14}b\nMODEL += HUGE\n")
    assert re.search(r"huge.rules:12:1: .*HUGE", sbd("rules", "check", "huge.rules", status=1).stderr)


def test_an_addition_is_checked_and_built_on_its_base(toy, write):
    write("more.rules", "NEVER := Forbid() <- DOT & CODE\nCODE := RegEx(L) <- kod\\z\nNEW := RegEx(L) <- x\n")
    assert "unknown rule DOT" in sbd("rules", "check", "more.rules", status=1).stderr
    assert sbd("rules", "check", "more.rules", "--model", toy).stderr == ""
    assert (
        "no tree asks for NEW" in sbd("rules", "build", "more.rules", "--model", toy, "--out", "m.sbd").stderr
    )
    assert [count(model, "Mi kod. Ann lon. Pini") for model in (toy, "m.sbd")] == [3, 2]


def test_a_whole_rule_file_keeps_what_the_model_was_taught(toy, write):
    write("mine.txt", "Ona profe. Zed lon.\nPini.\n")
    sbd("train", "mine.txt", "--model", toy, "--out", "mine.sbd")
    write("whole.rules", RULES)
    sbd("rules", "build", "whole.rules", "--model", "mine.sbd", "--out", "new.sbd")
    assert count("new.sbd", "Mi profe. Ann lon. Pini") == 2


def test_without_trees_overrides_alone_decide(write):
    write("bar.rules", "BAR := Candidate() <- \\|\nALWAYS := Force() <- 1\n")
    sbd("rules", "build", "bar.rules", "--lang", "xx", "--out", "bar.sbd")
    assert count("bar.sbd", "One. Two| three") == 2
    assert "0 trees" in sbd("rules", "--model", "bar.sbd").stdout
    write("mute.rules", "BAR := Candidate() <- \\|\n")
    assert "never split" in sbd("rules", "build", "mute.rules", "--lang", "xx", "--out", "m", status=1).stderr
