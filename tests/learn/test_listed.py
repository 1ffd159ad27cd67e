"""Listed abbreviations, which hold for any model."""

import pytest
from own_models import build_model

from sbd import OptionError, Splitter
from sbd.boundaries.model import load_model
from sbd.boundaries.taught import with_abbreviations

WORDS = ("Art.", "regl", "am.", "ID", "z. B.", "s", "Gov't.")


@pytest.fixture(scope="module")
def every_dot(tmp_path_factory):
    return with_abbreviations(load_model(build_model(tmp_path_factory.mktemp("own") / "own.sbd", ".")), WORDS)


def cut(model, text):
    text = text.replace("¦", "")
    for _, end in reversed(Splitter(model=model, tokens=None).spans(text)[:-1]):
        text = f"{text[:end]}¦{text[end:]}"
    return text


@pytest.mark.parametrize(
    "text",
    [
        "See Art. The rest is art.¦ Or ART.¦ Yes",
        "The regl. Manager and the Regl. Office.¦ Yes",
        "At 9 am. He left at 9 AM.¦ Yes",
        "Your ID. Card and your id.¦ Yes",
        "Obst, z. B. Äpfel und Plan B.¦ Ja",
        "See s. Five of John's.¦ The Gov't. Office",
        "Ask the regl.¦\n\nNext paragraph",
        "This line is long enough to be wrapped at the regl.\nManager, and this one too, as it goes on.",
        "A short regl.¦\nThe next line is much longer than the one above.",
    ],
)
def test_a_listed_word_holds_in_its_own_case_and_inside_a_paragraph(every_dot, text):
    assert cut(every_dot, text) == text


@pytest.mark.parametrize("name", ["en", "ru", "zh", "bo", "my"])
def test_a_listed_word_holds_for_a_shipped_model(name):
    text = "Please call the office.¦ They know the answer."
    assert cut(load_model(name), text) == text
    assert "¦" not in cut(with_abbreviations(load_model(name), ("office",)), text)


@pytest.mark.parametrize("word", ["", ".", "etc..", "x" * 40])
def test_a_word_that_could_never_match_is_refused(word):
    with pytest.raises(OptionError, match="is no abbreviation"):
        with_abbreviations(load_model("en"), (word,))
