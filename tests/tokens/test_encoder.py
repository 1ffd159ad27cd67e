"""The encoder's JSON is that of the shapes, whichever way it is written."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from texts import texts

import sbd
from sbd.formats import encoder, shapes
from sbd.formats.encoder import Encoder, ReferenceWriter
from sbd.pipeline.passages import Passage
from sbd.results import Sentence

UNITS = {
    "codepoint": len,
    "utf16": lambda text: len(text.encode("utf-16-le", "surrogatepass")) // 2,
    "utf8": lambda text: len(text.encode("utf-8", "surrogatepass")),
}


def expected(text, sentences, unit, **options):
    listed = [shapes.sentence_json(sentence, **options) for sentence in sentences]
    for shape in listed:
        for span in shape, *shape["tokens"]:
            span["start"], span["end"] = UNITS[unit](text[: span["start"]]), UNITS[unit](text[: span["end"]])
    return json.loads(shapes.dumps(listed))


def parsed(*pieces):
    return json.loads(b"[" + b"".join(pieces) + b"]")


@pytest.mark.parametrize("writer", [encoder._Writer, ReferenceWriter])
@pytest.mark.parametrize(
    ("lang", "style"),
    [("en", None), ("en", "treebank"), ("ru", "search"), ("bo", "treebank"), ("eo", "search")],
)
def test_every_way_gives_the_shape(lang, style, writer, monkeypatch):
    stages = sbd.Splitter(lang, tokens=style)._pipeline.stages(lang)
    monkeypatch.setattr(encoder, "_Writer", writer)
    monkeypatch.setattr(encoder, "LONG_SENTENCE", 30)

    @given(texts, st.sampled_from(list(UNITS)), st.booleans(), st.sampled_from([None, "en"]))
    def check(window, unit, with_text, main):
        # An escaped pair of surrogates reads back as one character, unless a piece's edge parts them.
        window = window.replace("\udfff", "\ud800")
        text, passage = "😀я " + window, Passage(stages, window, 3, stages.pieces(window))
        want = expected(text, passage.sentences(), unit, with_text=with_text, lang=main)
        own = Encoder(text, lang=main, unit=unit, with_text=with_text)
        assert parsed(own.encode(passage)) == want
        assert parsed(own.sentences(passage.sentences())) == want
        assert parsed(*own.pieces([Passage(stages, "", 0, []), passage])) == want

    check()


@given(st.floats(0, 1))
def test_a_score_is_written_as_the_shape_writes_it(score):
    sentence = Sentence(0, 3, '"\t\x01', score, [])
    assert Encoder().sentences([sentence]) == shapes.dumps(shapes.sentence_json(sentence))


@pytest.mark.parametrize("longest", [10, 1000])
def test_markup_adds_kind_and_plain(longest, monkeypatch):
    monkeypatch.setattr(encoder, "LONG_SENTENCE", longest)
    source = "<h1>Ёж &amp; <b>к</b>от дома</h1><p>Да.</p>"
    splitter = sbd.Splitter("ru", tokens="search", markup="html")
    passages = splitter._pipeline.passages(splitter._pipeline.read(source))
    got = parsed(*Encoder(source, unit="utf8", markup=True).pieces(passages))
    assert got == expected(source, splitter.split(source), "utf8", markup=True)
    assert (got[0]["kind"], got[0]["plain"], got[0]["tokens"][1]["norm"]) == (
        "heading",
        "Ёж & кот дома",
        "кот",
    )
