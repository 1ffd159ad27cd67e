"""The views in which a corpus is scored."""

import pytest

from sbd.corpora.views import ALL_VIEWS, END, marked, sentences_of, unmarked, view

LONG = "This one is long enough to be wrapped somewhere."
DOCUMENT = unmarked("sample", f"A heading{END}\n{LONG}{END} {LONG}{END}")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("written", f"A heading\n{LONG} {LONG}"),
        ("flat", f"{LONG} {LONG}"),
        ("joined", f"A heading {LONG} {LONG}"),
        ("wrapped", f"A heading\n\n{LONG} This one is long enough\nto be wrapped somewhere."),
        ("spaced", f"A heading\n\n{LONG} This one is long enough\n\nto be wrapped somewhere."),
    ],
)
def test_a_view_lays_out_the_same_sentences(name, text):
    laid_out = view(DOCUMENT, name)
    assert laid_out.text == text
    wanted = [LONG, LONG] if name == "flat" else ["A heading", LONG, LONG]
    assert [" ".join(sentence.split()) for sentence in sentences_of(laid_out)] == wanted


def test_chinese_sentences_are_joined_with_no_space_and_other_scripts_have_their_stops():
    document = unmarked("mixed", f"下雨了。{END}\nवह आया।{END}\n« Oui. »{END}\nno stop{END}")
    assert view(document, "flat").text == "下雨了。वह आया। « Oui. »"


def test_marking_a_document_loses_nothing():
    assert unmarked("sample", marked(DOCUMENT)) == DOCUMENT


def test_an_unknown_view_is_refused_with_the_known_ones():
    with pytest.raises(ValueError, match=", ".join(ALL_VIEWS)):
        view(DOCUMENT, "bare")
