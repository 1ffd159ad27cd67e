import html
import json
import pickle
from itertools import pairwise
from pathlib import Path
from random import Random

import dressing
import pytest

import sbd

CASES = [json.loads(line) for line in Path(__file__).with_name("cases.jsonl").read_text("utf-8").splitlines()]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["kind"])
def test_cases(case):
    sentences = sbd.split(case["text"], case["lang"], markup=case["markup"])
    assert [" ".join(sentence.plain.split()) for sentence in sentences] == case["want"]


@pytest.mark.parametrize("markup", ["html", "markdown"])
@pytest.mark.parametrize("seed", range(40))
def test_dressing_a_text_changes_no_sentence_and_no_token(markup, seed):
    random = Random(seed)
    texts = dressing.blocks(random)
    source = dressing.dressed(random, texts, markup)
    splitter = sbd.Splitter("en", markup=markup)
    bare, sentences = [each for text in texts for each in sbd.split(text, "en")], splitter.split(source)

    assert [each.plain for each in sentences] == [each.plain for each in bare]
    assert "".join("".join(each.plain for each in sentences).split()) == "".join("".join(texts).split())
    assert all(before.end <= after.start for before, after in pairwise(sentences))
    for sentence, plain in zip(sentences, bare, strict=True):
        assert source[sentence.start : sentence.end] == sentence.text
        assert (sentence.tokens[0].start, sentence.tokens[-1].end) == (sentence.start, sentence.end)
        assert [(each.norm, each.kind) for each in sentence.tokens] == [
            (t.norm, t.kind) for t in plain.tokens
        ]
        for token, word in zip(sentence.tokens, plain.tokens, strict=True):
            assert source[token.start : token.end] == token.text
            assert html.unescape(token.text) == word.text or any(mark in token.text for mark in "<\\")

    assert splitter.spans(source) == [(each.start, each.end) for each in sentences]
    assert list(splitter.stream(source[at : at + 7] for at in range(0, len(source), 7))) == sentences


def test_a_word_with_a_tag_inside_is_one_token():
    (sentence,) = pickle.loads(pickle.dumps(sbd.split("<p>Caf&eacute; te<i>a</i>m</p>", "en", markup="html")))
    assert [(each.text, each.norm) for each in sentence.tokens] == [
        ("Caf&eacute;", sbd.split("Café", "en")[0].tokens[0].norm),
        ("te<i>a</i>m", "team"),
    ]


def test_kinds_and_the_white_space_of_code():
    source = "# A\n\nB\n\n- C\n\n|D|\n|-|\n\n```\nif e. F:\n\n    g\n```"
    assert [(each.kind, each.plain) for each in sbd.split(source, "en", markup="markdown")] == [
        ("heading", "A"),
        ("text", "B"),
        ("item", "C"),
        ("cell", "D"),
        ("code", "if e. F:\n\n    g"),
    ]


def test_inline_code_is_not_cut_but_may_end_a_sentence():
    source = "Type <code>It is <b>late.</b> We left.</code> Then wait. <kbd>Stop.</kbd> <kbd>Go on.</kbd>"
    assert [each.plain for each in sbd.split(source, "en", markup="html")] == [
        "Type It is late. We left.",
        "Then wait.",
        "Stop.",
        "Go on.",
    ]


def test_the_language_is_that_of_the_visible_text():
    source = f"<script>{'this is the code of the page; ' * 900}</script><p>Он жил здесь давно, а потом уехал."
    assert sbd.Splitter(markup="html").identify(source)[0] == "ru"


def test_an_explanation_points_into_the_source():
    source = "<p><b>It was late</b>&#33; We left.</p>"
    (explanation,) = sbd.Splitter("en", markup="html").explain(source)
    assert source[explanation.start : explanation.end] == explanation.mark == "&#33;"


def test_an_unknown_markup_is_refused():
    with pytest.raises(sbd.OptionError, match="html, markdown"):
        sbd.Splitter(markup="rst")


def test_a_token_over_a_line_break_has_the_text_of_the_source():
    (sentence,) = sbd.split(
        "<p>In New\nYork now.", "en", "search", markup="html", words={"phrases": ["New York"]}
    )
    assert ("New\nYork", "new york") in [(token.text, token.norm) for token in sentence.tokens]
