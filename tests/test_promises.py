"""What every result promises, for any string."""

from itertools import accumulate, pairwise

import pytest
import regex
from hypothesis import given, settings
from hypothesis import strategies as st
from texts import long_texts, texts

import sbd
from sbd.languages import codes

LANGUAGES = ["auto", *codes()]
FUSED_AFFIXES = ("འ", "ར", "ས")


def check_edges(text, spans):
    edges = {0, *accumulate(map(len, regex.findall(r"\X", text)))}
    for edge in {edge for span in spans for edge in span} - edges:
        assert text[edge - 1].isspace() or text[edge].isspace() or text[edge] in FUSED_AFFIXES


def check_sentences(text, sentences):
    spans = [(sentence.start, sentence.end) for sentence in sentences]
    assert all(s.text == text[s.start : s.end] == s.text.strip() != "" for s in sentences)
    assert all(0 <= sentence.score <= 1 for sentence in sentences)
    for (_, end), (start, _) in pairwise([(0, 0), *spans, (len(text), 0)]):
        assert end <= start and not text[end:start].strip()
    check_edges(text, spans)


@pytest.mark.parametrize("style", ["treebank", "search"])
@pytest.mark.parametrize("lang", LANGUAGES)
@settings(max_examples=150)
@given(text=texts)
def test_spans_are_exact_ordered_and_whole(lang, style, text):
    sentences = sbd.split(text, lang, style)
    check_sentences(text, sentences)
    assert [(sentence.start, sentence.end) for sentence in sentences] == sbd.spans(text, lang)
    for sentence in sentences:
        spans = [(token.start, token.end) for token in sentence.tokens]
        edges = [sentence.start, *(edge for span in spans for edge in span), sentence.end]
        assert edges == sorted(edges)
        assert all(token.text == text[token.start : token.end] != "" for token in sentence.tokens)
        assert all(isinstance(token.norm, str) and token.kind for token in sentence.tokens)
        check_edges(text, spans)


@given(text=texts, most=st.integers(1, 30))
def test_a_length_limit_keeps_the_promises(text, most):
    sentences = sbd.Splitter("ru", max_length=most).split(text)
    check_sentences(text, sentences)
    assert all(len(s.text) <= most or len(regex.findall(r"\X", s.text)) == 1 for s in sentences)


@pytest.mark.parametrize("options", [{}, {"lang": "ru", "tokens": None, "max_length": 50}])
@settings(max_examples=40)
@given(parts=st.lists(long_texts, max_size=5), size=st.sampled_from([1, 7, 100, 2500, 5000]))
def test_a_stream_does_not_depend_on_its_chunks(options, parts, size):
    text, splitter = "".join(parts), sbd.Splitter(**options)
    chunks = (text[start : start + size] for start in range(0, len(text), size))
    assert list(splitter.stream(chunks)) == splitter.split(text)


@pytest.mark.parametrize("lang", LANGUAGES)
@pytest.mark.parametrize("text", ["", " ", "\r\n\t\xa0\u3000\x1f"])
def test_blank_text_has_no_sentences(lang, text):
    assert sbd.spans(text, lang) == sbd.split(text, lang) == list(sbd.Splitter(lang).stream([text])) == []
