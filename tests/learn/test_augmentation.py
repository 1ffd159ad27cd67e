"""The copies of a document that training sees."""

import re
from random import Random

import pytest

from sbd.corpora.document import Document
from sbd.corpora.views import END, sentences_of, unmarked
from sbd.learn import augmentation_layouts as layouts
from sbd.learn import augmentation_marks as marks
from sbd.learn.augmentation import WEIGHTS, ContextSampler, weighted_copies

SENTENCES = [
    "Nothing extraordinary happened throughout the following afternoon.",
    "Several neighbours nevertheless remained outside.",
    "Somebody eventually telephoned the authorities.",
    "Everybody afterwards returned indoors.",
]
PARAGRAPH = " ".join(sentence + END for sentence in SENTENCES)
SEEDS = range(100)


def letters(document):
    """Of each sentence that has any, so a page number does not count."""
    return [kept for sentence in sentences_of(document) if (kept := re.sub(r"[\W\d]", "", sentence))]


def samples(make, *arguments):
    return [make(*arguments, Random(seed)) for seed in SEEDS]


@pytest.mark.parametrize("layout", [layouts.loose, layouts.fixed_width, layouts.typeset, layouts.typed])
def test_a_layout_keeps_the_sentences(layout):
    for text in samples(layout, [PARAGRAPH] * 5):
        assert letters(unmarked("", text)) == letters(unmarked("", PARAGRAPH)) * 5


@pytest.mark.parametrize(
    ("layout", "pattern"),
    [
        (layouts.typeset, r"[a-z]-\n[a-z]"),
        (layouts.typeset, r"[a-z]\n\n[a-z]"),
        (layouts.typeset, r"[a-z]\n+\d+\n+\f[a-z]"),
        (layouts.typed, r"[a-z]\n> [a-z]"),
    ],
)
def test_layouts_have_hyphens_double_spacing_pages_and_quote_signs(layout, pattern):
    assert any(re.search(pattern, text) for text in samples(layout, [PARAGRAPH] * 5))


def test_defined_terms_get_capitals_only_at_the_start_of_a_line():
    texts = samples(layouts.with_defined_terms, [PARAGRAPH])
    assert all(text.lower().split() == PARAGRAPH.lower().split() for text in texts)
    assert any(re.search(r"[a-z]\n+[A-Z]", text) for text in texts)
    assert not any(re.search(r"[a-z] [A-Z]", text) for text in texts)


def test_a_footnote_mark_stays_with_its_sentence():
    texts = samples(marks.with_footnotes, PARAGRAPH)
    assert all(piece.lstrip()[0].isupper() for text in texts for piece in text.split(END)[:-1])
    assert all(re.search(rf"\.{note}{END}", "".join(texts)) for note in (r"\d+", r"\[\d+\]", "[¹²³⁴-⁹]"))


def test_a_marker_starts_its_item_and_a_page_number_ends_its_line():
    for text in samples(marks.run_in_list, SENTENCES):
        assert all(re.match(r"[\da-c•⁃]", item) for item in sentences_of(unmarked("", text))[-3:])
    for text in samples(marks.table_of_contents, SENTENCES):
        assert sentences_of(unmarked("", text)) == re.findall(r".*(?:\d|iv)", text.replace(END, ""))


def test_the_document_itself_comes_first_and_no_copy_is_repeated():
    document = unmarked("", PARAGRAPH)
    copies = list(weighted_copies(document, Random(0)))
    assert copies[0] == (document, WEIGHTS["written"])
    assert len({copy.text for copy, _ in copies}) == len(copies) > 5


def test_a_document_with_single_labels_has_no_copies():
    document = Document("", "One. Two.", labels={4: True})
    assert [copy for copy, _ in weighted_copies(document, Random(0))] == [document]


def test_a_case_in_context_stands_among_sentences_of_its_script():
    case = unmarked("", f"He lives in the U.S.{END} So do I.{END}")
    sampler = ContextSampler([unmarked("", f"Nothing else happened.{END} Ничего больше не было.")], Random(0))
    found = [letters(sampler.in_context(case)) for _ in range(10)]
    assert all([each for each in one if each != "Nothingelsehappened"] == letters(case) for one in found)
    assert len({len(one) for one in found}) > 1
