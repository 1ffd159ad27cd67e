"""Programs written against version 0.1.0, and the files that it stored, keep working."""

import json
import pickle
import subprocess
import sys
from pathlib import Path

import pytest
from live_server import environment

import sbd

FILES = Path(__file__).parent / "released" / "0.1.0"
RUSSIAN = "Он жил на ул. Мира. Потом уехал!"
TAUGHT = ["Call the regl. Manager now.", "Use form No. AB-1 or form. CD-2 today.", "He knows."]

pytestmark = pytest.mark.filterwarnings("ignore:.*sbd upgrade")


def run(*arguments, text=""):
    command = [sys.executable, "-m", "sbd", *map(str, arguments)]
    done = subprocess.run(command, input=text, capture_output=True, encoding="utf-8", env=environment())
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()


def texts(spans):
    return [span.text for span in spans]


def unpickled(name):
    return pickle.loads((FILES / name).read_bytes())


def test_the_calls_and_their_results():
    assert sbd.spans(RUSSIAN) == sbd.spans(RUSSIAN, "ru") == [(0, 19), (20, 32)]
    first = sbd.split(RUSSIAN, "ru", "search")[0]
    assert first == sbd.Splitter("ru", None, "search").split(RUSSIAN)[0] and 0.5 < first.score <= 1
    token = first.tokens[0]
    assert (token.start, token.end, token.kind, token.norm, token.lemma) == (0, 2, "word", "он", None)
    assert sbd.Sentence(0, 2, "Да", 1.0, []) == sbd.split("Да", tokens=None)[0]
    errors = (sbd.OptionError, sbd.InputError, sbd.ModelError, sbd.RuleError)
    assert all(issubclass(error, sbd.Error) for error in errors)


def test_the_options_of_a_splitter():
    splitter = sbd.Splitter(lang="ru", model="ru-informal", tokens=None, max_length=200)
    assert texts(splitter.stream([RUSSIAN[:11], RUSSIAN[11:]])) == ["Он жил на ул. Мира.", "Потом уехал!"]
    explained = [(each.mark, each.boundary, bool(each.rules[0].rule)) for each in splitter.explain(RUSSIAN)]
    assert explained == [(".", False, True), (".", True, True)]
    assert splitter.identify(RUSSIAN)[0] == "ru"
    listed = sbd.Splitter("en", words={"LEFT_NEVER_FINAL": ["regl"]})
    assert texts(listed.split(f"{TAUGHT[0]} He knows.")) == [TAUGHT[0], "He knows."]


def test_the_languages():
    assert texts(sbd.split("他特别喜欢北京烤鸭。")[0].tokens) == ["他", "特别", "喜欢", "北京", "烤鸭", "。"]
    assert texts(sbd.split("မင်္ဂလာပါ။", "my")[0].tokens)[-1] == "။"
    assert sbd.split("རྒྱལ་པོས་ཆོས་གསུངས།")[0].tokens[0].tag == "NOUN"
    assert sbd.split("La hundoj vidis ŝafon.")[0].tokens[1].lemma == "hundo"


def test_a_model_and_a_lexicon():
    assert texts(sbd.Splitter(model=FILES / "taught.sbd").split(" ".join(TAUGHT))) == TAUGHT
    by_lexicon = sbd.Splitter("zh", lexicon=FILES / "words.lex", segmentation="maxmatch")
    assert texts(by_lexicon.split("他特别喜欢北京烤鸭")[0].tokens) == ["他", "特别", "喜欢", "北京烤鸭"]


def test_pickles():
    with_words = unpickled("splitter.pickle")
    assert texts(with_words.split("Купили диван-кровать.")[0].tokens) == ["Купили", "диван-кровать"]
    with_model_and_lexicon = unpickled("chinese-splitter.pickle")
    assert texts(with_model_and_lexicon.split("他特别喜欢北京烤鸭")[0].tokens)[-1] == "北京烤鸭"
    sentences, explanations = unpickled("results.pickle")
    assert [(s.text, s.plain, s.tokens[0].norm) for s in sentences][-1] == (
        "Потом уехал!",
        "Потом уехал!",
        "потом",
    )
    assert explanations[1].boundary and explanations[1].rules[0].description == ""


def test_the_commands():
    assert run("split", text=RUSSIAN) == ["Он жил на ул. Мира.", "Потом уехал!"]
    row = json.loads(run("split", "--format", "jsonl", "--tokens", "search", text=RUSSIAN)[1])
    assert (row["start"], row["end"], row["tokens"][0]["norm"]) == (20, 32, "потом")
    assert "hundo" in " ".join(run("count", "--lang", "eo", text="La hundoj vidis hundon."))


def test_labels_teach_a_model_further(tmp_path):
    run(
        "train", FILES / "labels.jsonl", "--model", FILES / "taught.sbd", "--out", out := tmp_path / "new.sbd"
    )
    wanted = [*TAUGHT, "Ask the brnch. Auditor."]
    assert run("split", "--model", out, text=" ".join(wanted)) == wanted


@pytest.mark.parametrize(
    ("file", "lang", "wanted"),
    [
        ("more.rules", "en", ["Use that form. CD-2 is it."]),
        ("whole.rules", "xx", ["Call the regl. Manager.", "He knows."]),
    ],
)
def test_rule_files(tmp_path, file, lang, wanted):
    run("rules", "build", FILES / file, "--lang", lang, "--out", out := tmp_path / "new.sbd")
    assert run("split", "--model", out, text=" ".join(wanted)) == wanted
