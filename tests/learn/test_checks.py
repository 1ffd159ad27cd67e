"""Files that `sbd train` must not take for one sentence a line."""

import re
import textwrap

import pytest
from toy_language import sbd

from sbd.boundaries.model import load_model
from sbd.corpora.readers import read_documents
from sbd.files.shipped import RULES
from sbd.learn.checks import check_annotations

SENTENCES = [
    "We came home from the station very late.",
    "The house had been cold and dark all night.",
    "Nobody wanted to cook, so we ordered a large pizza.",
    "It arrived after an hour, and the driver asked us for the way back to the main road.",
    "Sales rose sharply in the weeks before the holidays.",
    "The shop on the corner stayed open until ten, which pleased all of the neighbours.",
    "They had asked for it many times over the years.",
    "In January everything went back to normal.",
]
GERMAN = [
    "Wir sind gestern sehr spät vom Bahnhof nach Hause gekommen.",
    "Das Haus war die ganze Nacht kalt und dunkel gewesen.",
    "Niemand wollte kochen, also haben wir eine große Pizza bestellt.",
]
RUSSIAN = ["Мы вернулись с вокзала очень поздно.", "В доме всю ночь было холодно и темно."] * 2
EXAMPLES = sorted(path for path in RULES.parent.glob("examples/lessons/*.txt") if "unseen" not in path.name)


@pytest.mark.parametrize(
    ("lines", "cause", "shown"),
    [
        ([" ".join(SENTENCES[:4]), " ".join(SENTENCES[4:])], "a paragraph a line", "very late.¦ The house"),
        ([" ".join(SENTENCES)], "a paragraph a line", "all night.¦ Nobody"),
        (textwrap.wrap(" ".join(SENTENCES), 64), "hard-wrapped", "We came home"),
        ([re.sub("([.,])", r" \1", each) for each in SENTENCES], "tokenised", "very late ."),
        (RUSSIAN, "language ru, but the model is for en", "Мы вернулись"),
        (GERMAN, "language de, but the model is for en", "Wir sind"),
    ],
)
def test_a_wrong_file_is_refused_with_its_cause_and_two_lines(tmp_path, lines, cause, shown):
    (path := tmp_path / "mine.txt").write_text("\n".join(lines), encoding="utf-8")
    message = sbd("train", path, "--lang", "en", "--out", tmp_path / "mine.sbd", status=1).stderr.splitlines()
    assert cause in message[0]
    assert [line.startswith("    ") for line in message] == [False, True, True, False]
    assert shown in message[1] + message[2]
    assert not (tmp_path / "mine.sbd").exists()


def test_force_goes_on(tmp_path):
    (path := tmp_path / "mine.txt").write_text(" ".join(SENTENCES[:5]) + "\n" + SENTENCES[5])
    sbd("train", path, "--lang", "en", "--out", tmp_path / "mine.sbd", status=1)
    sbd("train", path, "--lang", "en", "--out", tmp_path / "mine.sbd", "--force")
    assert load_model(tmp_path / "mine.sbd").lang == "en"


def test_raw_text_in_another_language_is_refused(tmp_path):
    (path := tmp_path / "raw.txt").write_text(" ".join(RUSSIAN), encoding="utf-8")
    assert (
        "language ru" in sbd("train", "--raw", path, "--lang", "en", "--out", tmp_path / "m", status=1).stderr
    )


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_the_shipped_examples_pass(path):
    lang = path.name[:2]
    assert check_annotations(lang, load_model(lang), list(read_documents([path]))) is None
