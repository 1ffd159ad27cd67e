import gc
import pickle
import subprocess
import sys
import unicodedata
import weakref
from concurrent.futures import ThreadPoolExecutor
from itertools import count, islice, repeat

import pytest
from live_server import environment
from small_model import small_model

import sbd
from sbd.boundaries import stream
from sbd.pipeline import many

RUSSIAN = (
    "Погода на завтра\nВ г. Йошкар-Оле, т. е. у нас, всё ещё тепло. Её ждали в 2020 г. Мы рады!\n\nКонец"
)


def sentences(text, **options):
    return [sentence.text for sentence in sbd.Splitter(**options).split(text)]


def python(code, **variables):
    done = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, env=environment(**variables), check=True
    )
    return done.stdout.decode().strip()


def test_sentences_and_tokens():
    first, second = sbd.split("Раз. Два!")
    assert (first.start, first.end, first.text, second.score) == (0, 4, "Раз.", 1)
    assert [(t.start, t.end, t.kind, t.norm) for t in first.tokens] == [
        (0, 3, "word", "раз"),
        (3, 4, "punct", "."),
    ]
    assert (first.tokens[0].lemma, first.tokens[0].tag, first.tokens[0].stop) == (None, None, None)
    assert sbd.split("Раз.", tokens=None)[0].tokens == []


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.replace("\n", "\r"),
        lambda text: text.replace(" ", "\xa0"),
        lambda text: text.replace("\n\n", "\n\n\f"),
        lambda text: text.replace("по", "по\xad").replace("те", "те\u0301"),
        lambda text: "\ufeff" + text + "\n",
        lambda text: unicodedata.normalize("NFD", text),
    ],
)
def test_the_way_a_text_was_saved_does_not_matter(saved):
    clean = [sentence.score for sentence in sbd.split(RUSSIAN)]
    assert [sentence.score for sentence in sbd.split(saved(RUSSIAN))] == clean and len(clean) == 5


@pytest.mark.parametrize("text", ["пере-\nнос", "Пере\xad\r\nнос", "в 1998-\n1999"])
def test_a_hyphenated_word_is_not_cut(text):
    assert sentences(text, lang="ru") == [text]


def test_a_long_sentence_is_cut_at_a_mark_or_else_a_gap():
    text = "Список такой: хлеб и молоко и ещё что-нибудь"
    assert sentences(text, max_length=22) == ["Список такой:", "хлеб и молоко и ещё", "что-нибудь"]
    assert sentences("абвгде", max_length=4) == ["абвг", "де"]


def test_explain_gives_contexts_scores_and_reasons():
    inside, boundary = sbd.Splitter(model=small_model()).explain("Ask Dr. Hale. We left.")
    assert (inside.left, inside.mark, inside.right, inside.boundary) == (
        "Ask Dr",
        ".",
        " Hale. We left.",
        False,
    )
    assert (inside.rules[0].rule, inside.rules[0].value) == ("TITLE", 1) and inside.rules[0].weight < 0
    assert boundary.boundary and boundary.score > inside.score
    assert sbd.Splitter("en", abbreviations=["late"]).explain("It was late. We left.")[0].override


def test_a_pickle_carries_its_model(tmp_path):
    small_model().save(path := tmp_path / "small.sbd")
    splitter = sbd.Splitter(model=path, words={"TITLE": ["mr"]})
    pickled = pickle.dumps(splitter)
    path.unlink()
    text = "Ask Mr. Hale. We left."
    assert pickle.loads(pickled).split(text) == pickle.loads(pickle.dumps(splitter.split(text)))
    assert len(splitter.spans(text)) == 2


def test_tokens_give_back_their_references():
    class Tagged(sbd.Token):
        pass

    # From Python 3.12 a token's kind is immortal, so its references cannot be counted.
    analyser = sbd.split("Раз")[0].tokens[0]._analyser
    before = sys.getrefcount(analyser), sys.getrefcount(sbd.Token), sys.getrefcount(Tagged)
    for _ in range(3):
        tokens = [*sbd.split("слово " * 9000, "ru")[0].tokens, Tagged(0, 1, "a", "word", analyser)]
        assert sys.getrefcount(analyser) > before[0] + 9000
        del tokens
    assert (sys.getrefcount(analyser), sys.getrefcount(sbd.Token), sys.getrefcount(Tagged)) == before


def test_a_cycle_through_a_sentence_is_collected():
    class Note:
        pass

    sentence, note = sbd.split("It rains.")[0], Note()
    sentence.tokens += [sentence, note]
    reference = weakref.ref(note)
    del sentence, note
    gc.collect()
    assert reference() is None


@pytest.mark.parametrize("switch", [gc.disable, gc.enable])
def test_the_collector_is_left_as_it_was(switch):
    switch()
    try:
        sbd.split("It rains.")
        assert gc.isenabled() == (switch is gc.enable)
    finally:
        gc.enable()


def test_threads_share_a_splitter():
    splitter, texts = sbd.Splitter("ru"), [(RUSSIAN + ". ")[n:] * 20 for n in range(60)]
    with ThreadPoolExecutor(12) as pool:
        assert list(pool.map(splitter.split, texts)) == list(map(splitter.split, texts))


def test_threads_get_their_own_spans():
    texts = ["It rains. " * n + "We stay in today. " * 40 for n in range(120)]
    expected = [[(s.start, s.end) for s in sbd.split(text, "en", None)] for text in texts]
    with ThreadPoolExecutor(12) as pool:
        assert list(pool.map(lambda text: list(map(list, sbd.spans(text, "en"))), texts)) == [
            list(map(list, spans)) for spans in expected
        ]


def test_a_stream_yields_before_it_ends():
    endless = (f"This is line {n} of the text. " for n in count())
    assert (
        next(islice(sbd.Splitter("en").stream(endless), 5000, None)).text == "This is line 5000 of the text."
    )


def test_a_length_limit_lets_a_stream_take_an_endless_sentence(monkeypatch):
    monkeypatch.setattr(stream, "LONGEST_SENTENCE", 50_000)
    text = "word; and a word, " * 6000 + "word " * 20_000
    splitter = sbd.Splitter("en", tokens=None, max_length=9000)
    streamed = list(splitter.stream(text[start : start + 999] for start in range(0, len(text), 999)))
    assert streamed == splitter.split(text) and len(streamed) > 20


def test_the_module_calls_take_every_option(tmp_path):
    text = "<p>Ask the Abtlg. Leader now. He knows.</p>"
    (listed := tmp_path / "words.txt").write_bytes("# ours\r\nAbtlg\r\n".encode("utf-16"))
    assert len(sbd.spans(text, markup="html")) == 3
    for abbreviations in (["Abtlg."], listed, str(listed)):
        assert sbd.spans(text, markup="html", abbreviations=abbreviations) == [(3, 29), (30, 39)]
    first = sbd.split(text, "en", "none", markup="html", max_length=7)[0]
    assert (first.text, first.tokens) == ("Ask the", [])
    assert [chunk.plain for chunk in sbd.chunks(text, 30, lang="en", markup="html")][-1] == "He knows."


def test_a_language_without_unmarked_is_named_under_auto():
    with pytest.warns(UserWarning, match="zh lacks unmarked"):
        assert len(sbd.spans("下雨了。我们走吧。", unmarked=True)) == 2


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("options", [{}, {"lang": "en"}, {"max_length": 20}, {"markup": "markdown"}])
def test_many_texts_give_what_each_gives(options, threads, monkeypatch):
    monkeypatch.setattr(many, "_SMALLEST_PART", 500)
    english = "It rains. We stay in today, and we read the paper until the evening comes."
    texts = [RUSSIAN, "", english, f"{RUSSIAN}.\n\n{english}", "下雨了。我们走吧。"] * 60
    splitter = sbd.Splitter(**options)
    assert splitter.spans_many(texts, threads) == list(map(splitter.spans, texts))
    assert splitter.split_many(iter(texts), threads) == list(map(splitter.split, texts))
    assert splitter.spans_many([], threads) == []
    assert splitter.spans_many(["", ""], threads) == [[], []]
    with pytest.raises(TypeError, match="str"):
        splitter.spans_many([english, 5], threads)


def test_a_stream_refuses_an_endless_sentence(monkeypatch):
    monkeypatch.setattr(stream, "LONGEST_SENTENCE", 50_000)
    with pytest.raises(sbd.InputError, match="no sentence ends in the 50,000 characters"):
        list(sbd.Splitter("en").stream(repeat("word ")))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"lang": "xx"}, "unknown language 'xx'"),
        ({"tokens": "words"}, "unknown token style"),
        ({"lang": "en", "model": "ru"}, "the model is for the language ru"),
        ({"max_length": 0}, "max_length"),
        ({"lang": None}, "lang must be a code"),
        ({"markup": "tex"}, "unknown markup 'tex'"),
        ({"lang": "zh", "unmarked": True}, "zh lacks the option unmarked"),
        ({"abbreviations": "Abt."}, "a list of words or a file"),
        ({"abbreviations": [1]}, "a list of strings"),
        ({"lang": "en", "words": {"nope": ["a"]}}, "no word list is named 'nope'"),
    ],
)
def test_a_bad_option_is_named(options, cause):
    with pytest.raises(sbd.Error, match=cause):
        sbd.Splitter(**options)


def test_bytes_are_not_text():
    with pytest.raises(TypeError, match="must be str"):
        sbd.spans(b"One. Two.")


def test_splitting_imports_nothing_heavy():
    pytest.importorskip("sbd.engine.kernel")
    code = "import sbd, sys; sbd.split('Раз. Два.'); sbd.split('One. Two.'); print(*sys.modules)"
    heavy = {"lightgbm", "sklearn", "fastapi", "numpy", "click", "sbd.learn", "sbd.cli", "sbd.service"}
    assert not heavy & set(python(code, SBD_ENGINE="native").split())


def test_without_the_kernel_the_reference_takes_over():
    code = f"""import sys; sys.modules["sbd.engine.kernel"] = None
import sbd.engine; print(sbd.engine.ENGINE, sbd.spans({RUSSIAN!a}))"""
    assert python(code) == f"reference {sbd.spans(RUSSIAN)}"
