import shutil
import sys

import pytest
from small_model import marked_cases, small_model

from sbd.benchmark import studies
from sbd.benchmark.corpus import Corpus
from sbd.benchmark.lineup import Lineup
from sbd.benchmark.peers import PEERS
from sbd.benchmark.run import compare
from sbd.corpora.document import Document
from sbd.corpora.readers.marked import read_marked

needs_opennlp = pytest.mark.skipif(not shutil.which("opennlp"), reason="needs the opennlp command")


def corpus(marked, name="mine"):
    return Corpus(name, "en", list(read_marked(marked, name)))


def run(names, *corpora, **options):
    return compare(corpora, names, Lineup(small_model(), **options))


def counts(section, view="written"):
    return {name: (s.accuracy.extra, s.accuracy.missed) for name, s in section.scores[view].items()}


def test_each_baseline_errs_in_its_own_way():
    cases = corpus("Ask Dr. Hale.¦ It was approx. ten.¦ Is it?¦ J. Doe knows.")
    (section,) = run(["sbd", "maxent", "tree", "heuristic", "naive"], cases).sections
    learned = (1, 1)  # the small model knows neither `?` nor initials
    assert counts(section) == {
        "sbd": learned,
        "maxent": learned,
        "tree": learned,
        "heuristic": (0, 0),
        "naive": (3, 0),
    }


def test_the_views_differ():
    (section,) = run(["naive"], corpus("Title¦\n" + "word " * 20 + "end.¦ Next.")).sections
    found = {view: scores["naive"].accuracy for view, scores in section.scores.items()}
    assert {view: (a.hit, a.extra) for view, a in found.items()} == {
        "written": (2, 0),
        "flat": (1, 0),
        "wrapped": (2, 1),
        "spaced": (2, 1),
        "joined": (1, 0),
    }


def test_the_corpora_of_a_language_are_summed():
    sections = run(["naive"], corpus("Dr. A.¦ B.", "one"), corpus("Dr. Dr. A¦ B.", "two")).sections
    assert {s.name: counts(s)["naive"] for s in sections} == {"one": (1, 0), "two": (2, 1), "all en": (3, 1)}


def test_tokens_are_scored_where_they_are_labelled():
    labelled = Corpus("words", "en", [Document("a", "don't go", tokens=[(0, 2), (2, 5), (6, 8)])])
    (section,) = run(["sbd", "naive"], labelled).sections
    assert (list(section.scores), counts(section, "tokens")) == (["tokens"], {"sbd": (3, 2)})


def test_every_peer_finds_a_plain_boundary():
    names = [name for name in PEERS if name not in ("spacy", "jieba")]
    (section,) = run(names, corpus("We left at noon.¦ They stayed at home.")).sections
    assert counts(section) == dict.fromkeys(names, (0, 0))


def test_a_missing_peer_is_named_and_the_rest_go_on(monkeypatch):
    monkeypatch.setitem(sys.modules, "razdel", None)
    monkeypatch.setenv("PATH", "")
    comparison = run(["razdel", "opennlp", "sbd"], corpus("We left.¦ No."))
    assert list(counts(comparison.sections[0])) == ["sbd"]
    assert [note.split(" (")[0] for note in comparison.notes] == [
        "Left out for en: razdel is not installed",
        "Left out for en: opennlp is not installed",
    ]


def test_a_peer_that_fails_on_one_corpus_is_left_out_of_the_sum():
    comparison = run(["blingfire", "naive"], corpus("We left.¦ No.", "a"), corpus("We \ud800.¦ No.", "b"))
    assert [list(counts(s)) for s in comparison.sections] == [["blingfire", "naive"], ["naive"], ["naive"]]
    assert any("blingfire failed" in note for note in comparison.notes)


@needs_opennlp
@pytest.mark.parametrize("training", [[], [corpus(marked_cases(40, seed=1))]], ids=["halves", "files"])
def test_opennlp_is_trained_for_the_run(training):
    (section,) = run(["opennlp"], corpus(marked_cases(41)), training=training).sections
    assert section.scores["written"]["opennlp"].accuracy.f1 > 95


def test_the_studies_agree_with_the_table():
    model, cases = small_model(), corpus("We left.¦ Is it?¦ J. Doe knows.¦ Then Professor. Lee came.")
    scores = run(["sbd"], cases).sections[0].scores
    flat = [
        (m.extra, m.score is None, m.left[-3:]) for m in studies.mistakes(model, [cases]) if m.view == "flat"
    ]
    assert flat == [(False, True, "it?"), (True, False, " J.")]
    curve = studies.curve(model, [cases])
    assert curve.recall[curve.chosen] == pytest.approx(scores["flat"]["sbd"].accuracy.recall)
    assert curve.precision[curve.chosen] == pytest.approx(scores["flat"]["sbd"].accuracy.precision)
    errors = {(trial.left, trial.right): trial.errors for trial in studies.windows(model, [cases])}
    assert errors[28, 16] == sum(
        scores[view]["sbd"].accuracy.errors for view in ("written", "flat", "wrapped")
    )
    assert errors[4, 16] > errors[28, 16]  # it cannot see `Professor`
