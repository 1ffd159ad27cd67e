import re

from sbd.benchmark.words import word_figures
from sbd.corpora.document import Document


def document(marked, **layers):
    spans = [(m.start() - i, m.end() - i) for i, m in enumerate(re.finditer(r"[^|]+", marked))]
    text = marked.replace("|", "")
    return Document("a", text, tokens=[(a + text[a].isspace(), b) for a, b in spans], **layers)


def test_tags_are_scored_on_the_given_segmentation():
    labelled = document("ཁྱིམ་|ནས་|ཀྵྞྚ|།", tags=["NOUN", "SCONJ", "X", "PUNCT"])
    figures = word_figures([labelled], "bo", None)
    assert figures.pop("tokens a second, warmed up") > 0
    assert figures == {"first tag right, %": 50, "some reading right, %": 75, "untagged, %": 25}


def test_the_two_conventions_are_counted_apart():
    labelled = document("Miaj| amataj| hundoj| kuras|.", lemmas=["mi", "ami", "hundo", "kuro", "."])
    assert list(word_figures([labelled], "eo", None).values()) == [1, 1, 50]


def test_there_are_no_figures_without_labels():
    assert word_figures([document("ཁྱིམ་|ནས་")], "bo", None) == {}
    assert word_figures([document("Кот", lemmas=["кот"])], "ru", None) == {}
