"""The kernel's lexer, norms and segmenter give what their Python references give."""

import copy
import pickle
from functools import cache, partial
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from texts import latin_texts, texts

import sbd
from sbd import languages
from sbd.boundaries.model import load_model
from sbd.engine import lexing
from sbd.engine.reference_lexer import ReferenceLexer
from sbd.results import Analysis
from sbd.tokens.hyphens import HYPHENS, Hyphens
from sbd.tokens.lexicon import load_lexicon
from sbd.tokens.lexicon.borrowed import BASES, JiebaDictionary
from sbd.tokens.morphology import dictionary
from sbd.tokens.morphology.tibetan import TibetanVocabulary
from sbd.tokens.morphology.vocabulary import Vocabulary
from sbd.tokens.norm import Normalizer

kernel = pytest.importorskip("sbd.engine.kernel")

TERMS = [
    "C++17",
    ".NET",
    "v2.0-rc.1",
    "fe80::1",
    "l'eau",
    "dell'",
    "z.B.",
    "14.",
    "пере\ufffeнос",
    "ですね",
    "a-b",
]
technical = st.lists(st.sampled_from([*TERMS, " ", "/", ".", "-"]), max_size=8).map("".join)


@pytest.mark.parametrize("style", ["treebank", "search"])
@pytest.mark.parametrize(
    "lang", [code for code in languages.codes() if code in "ru en zh bo my eo und fr ja"]
)
def test_tokens(lang, style):
    model, analyser = load_model(lang), Normalizer({})
    refine = Hyphens(["кто-то"], ["то"], analyser, analyser)
    native = kernel.TokenMaker(kernel.Lexer(model.tables, style), lang, analyser, refine, HYPHENS)
    reference = lexing.TokenMaker(ReferenceLexer(model.rules, style), lang, analyser, refine, HYPHENS)

    @settings(max_examples=60)
    @given(texts | latin_texts.map(lambda text: text[:200]) | technical, st.integers(0, 200))
    def check(text, pause):
        pause = min(pause, len(text))
        pieces = [(0, pause, 0.5), (pause, len(text), 1.0)]
        assert native.sentences(text, pieces, 3) == reference.sentences(text, pieces, 3)
        first, resume = native.tokens(text, 0, pause, 3)
        assert (first, resume) == reference.tokens(text, 0, pause, 3)
        assert first + native.tokens(text, resume, len(text), 3)[0] == native.tokens(text, 0, len(text), 3)[0]

    check()


def native_norm(text, table):
    return kernel.NativeToken(0, len(text), text, "word", table).norm


LETTERS = "aIİıßẞΣςάΐáóаЁё1’-\u0301\u0308\u0307\u0345ᄀ가ᅡᆨㅏｶﾞかﬁﻻ\u0654اأَשָׁ\u0cc6\u0cd5 \n\xad\ufffe😀𐐀\ud800"


@pytest.mark.parametrize("own", [{}, {"compatibility": True, "replace": {"I": "ı"}, "drop": ["\u200c"]}])
def test_norms(own):
    normalizer = Normalizer(own)
    table = kernel.NormTable(normalizer)

    @settings(max_examples=1500)
    @given(st.text(st.sampled_from(LETTERS) | st.characters(max_codepoint=0xFFFF), max_size=4))
    def check(text):
        assert native_norm(text, table) == normalizer.norm(text)

    check()
    assert native_norm("Я" * 200, table) == "я" * 200


@cache
def vocabulary(lang, native):
    with patch.dict(BASES, jieba=partial(JiebaDictionary, native)):
        return (TibetanVocabulary if lang == "bo" else Vocabulary)(load_lexicon(lang))


def test_borrowed_words():
    native, reference = vocabulary("zh", True).borrowed, vocabulary("zh", False).borrowed
    for initial in "一两中北资B龟":
        for word in [
            *reference.shares(initial),
            *(initial + rest for rest in ["", "座", "本主义", "京大学", "\0"]),
        ]:
            assert (native.share(word), word in native) == (reference.share(word), word in reference)


@pytest.mark.parametrize("method", dictionary.METHODS)
@pytest.mark.parametrize("lang", ["zh", "bo"])
def test_segmentation(lang, method):
    native = kernel.Dictionary(vocabulary(lang, True), method)
    reference = dictionary.Dictionary(vocabulary(lang, False), method)
    common = [entry.form for entry, _ in load_lexicon(lang).commonest_first()[:1500:3]]
    odd = (
        [*"圖書館布罗斯卡维三十𠀀\ufe00", "中华人民共和国"]
        if lang == "zh"
        else [*"་་་་རསཀ", "འི་", "བཅུ་", "མཐར་"]
    )
    tails = [""] if lang == "zh" else ["་", "་", "འི་", "ས་", "ར་"]
    word = st.tuples(st.sampled_from(common), st.sampled_from(tails)).map("".join)

    @given(st.lists(word | st.sampled_from(odd), max_size=20).map("".join))
    def check(run):
        run = run.lstrip("་")
        assert native.cuts(run) == reference.cuts(run)

    check()


def test_a_native_token_behaves_as_any_other():
    token = sbd.split("Say Hello.")[0].tokens[1]
    built = sbd.Token(4, 9, "Hello", "word", Analysis("hello"))
    assert isinstance(token, sbd.Token)
    assert token == built == token == pickle.loads(pickle.dumps(token)) == copy.copy(token)
    assert (hash(token), repr(token), token.lemma, token.readings) == (hash(built), repr(built), None, ())
    token.start, token.text = 5, "ELLO"
    assert (token.start, token.end, token.text, token.norm) == (5, 9, "ELLO", "ello")
    assert token != built


def test_a_subclass_of_str_is_a_text():
    class Text(str):
        pass

    assert sbd.split(Text("One. Two-way")) == sbd.split("One. Two-way")
