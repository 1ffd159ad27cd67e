import json
import re

import pytest
from live_server import run_sbd
from toy_language import RULES, sbd, sentences, train_model, write_corpus

from sbd import Splitter
from sbd.boundaries.model import load_model


@pytest.fixture(scope="module")
def toy(tmp_path_factory):
    return train_model(tmp_path_factory.mktemp("toy"))


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def mine(tmp_path):
    path = tmp_path / "mine.txt"
    path.write_text("\n".join(sentences(80, titles=["profe"])), encoding="utf-8")
    return path


def split(model, text):
    return [sentence.text for sentence in Splitter(model=model).split(text)]


def errors(output, row):
    return sum(map(int, re.search(rf"^{row} +(\d+) +(\d+) ", output, re.MULTILINE).groups()))


def test_a_new_language_from_rules_and_annotations(toy):
    assert split(toy, "Kala sr. Mela pona. Toki; suna! Walo") == [
        "Kala sr. Mela pona.",
        "Toki; suna!",
        "Walo",
    ]
    rules, corpus = toy.with_suffix(".rules"), toy.with_suffix(".jsonl")
    done = sbd("train", corpus, "--lang", "toy", "--from-scratch", "--rules", rules, "--out", "again.sbd")
    assert load_model("again.sbd").data == toy.read_bytes()
    assert "300 of 300 are right" in done.stdout
    assert "held back in turn (270 boundaries in 30 documents)" in done.stdout
    for figure in ("precision", "recall", "F1", "Threshold: 0.", "Candidate recall: 1.0000", "SHORT"):
        assert figure in done.stdout
    assert "Fitting trees" in done.stderr
    assert re.search(r"too small: it has 270 boundaries.*flatter.*\n.*too uniform", done.stderr)


def test_adapting_reports_what_was_learned_and_repeats_to_the_byte(toy, mine, tmp_path):
    done = sbd("train", mine, "--model", toy, "--out", "mine.sbd")
    right = 80 - mine.read_text().count("profe.")
    assert done.stdout.startswith(
        f"Learned\n  abbreviations: profe.\n\nYour examples: 80 of 80 are now right ({right} before).\n"
    )
    assert f"sbd diff {toy} mine.sbd FILE" in done.stdout
    assert "F1" not in done.stdout  # so few examples could only flatter
    assert "Warning" not in done.stderr
    assert split("mine.sbd", "Ona profe. Zed sr. Ann lon. Pini") == ["Ona profe. Zed sr. Ann lon.", "Pini"]
    assert load_model("mine.sbd").record["base"]["id"] == load_model(toy).id

    mine.write_bytes(mine.read_text().replace("\n", "\r\n").encode("utf-16"))
    again = run_sbd(
        "train", mine, "--model", toy, "--out", tmp_path / "again.sbd", env={"PYTHONHASHSEED": "7"}
    )
    assert again.stdout.partition("sbd diff")[0] == done.stdout.partition("sbd diff")[0]
    assert load_model("again.sbd").data == load_model("mine.sbd").data


def test_cross_validation_does_not_credit_what_was_merely_memorised(toy, tmp_path):
    rare = ["Ona dokto. Ann lon.", "Ona inje. Ann lon."]
    (tmp_path / "many.txt").write_text("\n".join([*sentences(320, titles=["profe"]), *rare, "Pini."]))
    done = sbd("train", "many.txt", "--model", toy, "--out", "many.sbd")
    assert "323 of 323 are now right" in done.stdout
    assert "held back in turn (322 boundaries in 1 document)" in done.stdout
    assert errors(done.stdout, "before") > 50
    assert errors(done.stdout, "after") == 2
    assert "too small" in done.stderr
    assert "too uniform" in done.stderr


def test_dev_documents_are_measured_and_not_learned(toy, mine, tmp_path):
    (tmp_path / "dev.txt").write_text("Ona profe. Zed lon.\nOna dokto. Ann lon.\nPini.\n")
    done = sbd("train", mine, "--model", toy, "--dev", "dev.txt", "--out", "mine.sbd")
    assert [errors(done.stdout, row) for row in ("before", "after")] == [2, 1]


def test_shows_what_is_still_wrong_and_why_it_cannot_be_learned(toy, tmp_path):
    (tmp_path / "plain.txt").write_text("Toki pona.¦ " * 30 + "Suna |¦ mela.\n\nKala.", encoding="utf-8")
    done = sbd("train", "plain.txt", "--model", toy, "--out", "plain.sbd")
    assert re.search(r"Still wrong: 2\n  missed .*Suna \|¦ mela.*\n  extra .*mela\.¦↵↵Kala", done.stdout)
    assert re.search(r"no candidates.*: 1, such as .*Suna \|¦ mela.*\+= PATTERN for one of STOP", done.stderr)
    assert "an override contradicts cannot be learned: 1" in done.stderr


def test_added_rules_and_marks_are_learned(toy, tmp_path):
    (tmp_path / "more.rules").write_text(
        "STOP += \\|\nBAR := RegEx(M) <- \\|\nCODE := RegEx(R) <- \\A [A-Z]\\d\n"
    )
    text = (
        "Toki |¦ pona |¦ suna |¦ mela.¦ Lipu walo. A1 kala.¦ Nasin. B2 lon.¦ Tenpo. C3 pini.¦ Kiwen! D4 pona."
    )
    (tmp_path / "more.txt").write_text(text, encoding="utf-8")
    done = sbd("train", "more.txt", "--model", toy, "--rules", "more.rules", "--out", "more.sbd")
    assert "convention, from 4 examples: no boundary at CODE" in done.stdout
    assert "abbreviations" not in done.stdout
    assert split("more.sbd", "Ona | sina kepeken. Z9 ala. Mi") == ["Ona |", "sina kepeken. Z9 ala.", "Mi"]


def test_labelled_candidates_teach_as_sentences_do(toy, tmp_path):
    records = [{"left": "Ona profe", "mark": ".", "right": " Zed", "label": label} for label in (False, None)]
    (tmp_path / "labels.jsonl").write_text("".join(json.dumps(record) + "\n" for record in records))
    sbd("train", "labels.jsonl", "--model", toy, "--out", "mine.sbd")
    assert split("mine.sbd", "Mi profe. Ann lon. Pini") == ["Mi profe. Ann lon.", "Pini"]


def test_a_model_of_overrides_alone_can_be_taught(mine, tmp_path):
    (tmp_path / "bare.rules").write_text("STOP := Candidate() <- [.!]\nALWAYS := Force() <- 1\n")
    sbd("rules", "build", "bare.rules", "--lang", "xx", "--out", "bare.sbd")
    assert "80 of 80" in sbd("train", mine, "--model", "bare.sbd", "--out", "mine.sbd").stdout
    assert split("mine.sbd", "Mi profe. Ann lon! Pini") == ["Mi profe. Ann lon!", "Pini"]


def test_raw_text_alone_teaches_abbreviations_that_can_be_struck_out(toy, tmp_path):
    for name, title in (("a.txt", "profe"), ("b.html", "dokto")):
        lines = [*sentences(100, titles=["sr"]), *[f"Ona {title}. Zed lon pona."] * 15]
        (tmp_path / name).write_text(f"<p>{' '.join(lines)}</p>" if "html" in name else " ".join(lines))
    text = "Mi profe. Ann lon dokto. Pini"
    done = sbd("train", "--raw", "a.txt", "b.html", "--model", toy, "--out", "raw.sbd")
    assert re.search(r"\ndokto\. +15 +0 +0 +0 +15 +0 +15 +.*Ona dokto\. Zed.*\nprofe\. ", done.stdout)
    assert "changed in the raw text: 30." in done.stdout
    assert split("raw.sbd", text) == [text]

    sbd("train", "--raw", "a.txt", "b.html", "--model", toy, "--exclude", "dokto.", "--out", "fewer.sbd")
    sbd("train", "--model", "raw.sbd", "--exclude", "dokto.", "--out", "later.sbd")
    (tmp_path / "mine.txt").write_text("Ona dokto.\nZed lon.\n")
    sbd("train", "mine.txt", "--raw", "a.txt", "b.html", "--model", toy, "--out", "both.sbd")
    for model in ("fewer.sbd", "later.sbd", "both.sbd"):
        assert split(model, text) == ["Mi profe. Ann lon dokto.", "Pini"]


def test_a_list_of_abbreviations_is_stored_in_the_model(toy):
    sbd("train", "--abbreviations", "profe.", "--model", toy, "--out", "one.sbd")
    sbd("train", "--abbreviations", "dokto", "--model", "one.sbd", "--out", "two.sbd")
    assert split("two.sbd", "Mi profe. Ann dokto. Zed lon. Pini") == ["Mi profe. Ann dokto. Zed lon.", "Pini"]
    sbd("train", "--exclude", "profe", "--model", "two.sbd", "--out", "three.sbd")
    assert split("three.sbd", "Mi profe. Ann dokto. Zed") == ["Mi profe.", "Ann dokto. Zed"]


def curve(output):
    rows = re.findall(r"^ +\d+ +(\d+) +(\d+) +[\d.]+ +(\d+) +[\d.]+$", output, re.MULTILINE)
    return [tuple(map(int, row)) for row in rows]


def test_rounds_find_rare_abbreviations_sooner_than_random_labels(toy, tmp_path):
    corpus = write_corpus(tmp_path / "corpus.jsonl", 60, titles=["sr"] * 8 + ["profe", "dokto", "inje"])
    done = sbd("train", corpus, "--model", toy, "--rounds", 2, "--batch", 6, "--out", "loop.sbd")
    (_, start, same), _, (labels, chosen, random) = curve(done.stdout)
    assert (labels, chosen) == (12, 0)
    assert start == same >= random > 0
    assert split("loop.sbd", "Mi dokto. Ann lon. Pini") == ["Mi dokto. Ann lon.", "Pini"]


def test_rounds_from_scratch_until_the_candidates_run_out(toy, tmp_path):
    corpus, rules = write_corpus(tmp_path / "corpus.jsonl", 12), toy.with_suffix(".rules")
    scratch = ["--lang", "toy", "--from-scratch", "--rules", rules]
    done = sbd("train", corpus, *scratch, "--rounds", 9, "--batch", 60, "--out", "loop.sbd")
    rows = curve(done.stdout)
    assert rows[-1][1] < rows[0][1] / 4
    assert "ran out after 2 rounds" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("mine.txt", "give --lang"),
        ("--model TOY", "give files of annotations"),
        ("--raw mine.txt --lang xx --from-scratch", "needs files"),
        ("mine.txt --model TOY --rounds 1 --raw mine.txt", "cannot go with --rounds"),
        ("--raw empty.txt --model TOY", "empty.txt: holds no text"),
        ("mine.txt --lang auto --from-scratch", "a short code"),
        ("mine.txt --model TOY --lang ru", "is for the language toy"),
        ("mine.txt --model TOY --from-scratch", "cannot go with --model"),
        ("mine.txt --model TOY --batch 5", "goes with --rounds"),
        ("mine.txt --model TOY --out mine.txt", "also an input"),
        ("mine.txt --model TOY --out no/model.sbd", "no such folder"),
        ("mine.txt --model TOY --rules other.rules", "trees need rules"),
        ("missing.txt --model TOY", "missing.txt: no such file"),
        ("raw.jsonl --model TOY", "raw.jsonl: holds no sentences"),
        ("bad.jsonl --model TOY", "bad.jsonl:2:"),
        ("one.txt --model TOY", "nothing to learn from"),
        ("one.txt --model TOY --rounds 1", "too little"),
    ],
)
def test_a_mistake_gets_one_message_and_leaves_the_old_model(toy, mine, tmp_path, arguments, message):
    files = {
        "old.sbd": "old",
        "raw.jsonl": '{"text": "Toki. Pona."}\n',
        "bad.jsonl": '{"text": "Toki.", "sentences": [[0, 5]]}\n{"text": "A", "sentences": [[0, 5]]}\n',
        "empty.txt": "\n",
        "one.txt": "Toki pona.\n",
        "other.rules": RULES.replace("SHORT", "BRIEF"),
    }
    for name, content in files.items():
        (tmp_path / name).write_text(content)
    words = [toy if word == "TOY" else word for word in arguments.split()]
    usage = any(
        part in message for part in ("give --lang", "give files", "needs files", "go with", "goes with")
    )
    assert message in sbd("train", "--out", "old.sbd", *words, status=2 if usage else 1).stderr
    assert (tmp_path / "old.sbd").read_text() == "old"


def test_an_annotation_at_a_gap_is_learned_for_the_option_unmarked(tmp_path):
    (tmp_path / "gaps.txt").write_text(
        "It was signed by the¦ Supreme Court ruled later.¦ We left.", encoding="utf-8"
    )
    done = sbd("train", "gaps.txt", "--lang", "en", "--out", "gaps.sbd")
    assert "with --unmarked: 3 of 3 are now right" in done.stdout
    assert "no candidates" not in done.stderr
    text = "It was signed by the Supreme Court ruled later."
    assert [len(Splitter(model="gaps.sbd", unmarked=flag).spans(text)) for flag in (False, True)] == [1, 2]
    assert "boundary  " in sbd("explain", text, "--model", "gaps.sbd", "--unmarked").stdout
    assert "by the¦ Supreme" in sbd("diff", "en", "gaps.sbd", "--unmarked", stdin=text).stdout


def test_a_new_language_starts_from_the_pooled_model(tmp_path):
    (tmp_path / "toy.txt").write_text("\n".join(sentences(200, titles=["sr", "profe"])))
    assert "200 of 200" in sbd("train", "toy.txt", "--lang", "xx", "--out", "xx.sbd").stdout
    assert (load_model("xx.sbd").lang, load_model("xx.sbd").record["base"]["id"]) == (
        "xx",
        load_model("und").id,
    )
    unseen = ["Mi profe. Ann li pona.", "Sina seme?", "Mi lape, 2.5 tenpo."]
    assert split("xx.sbd", " ".join(unseen)) == unseen
