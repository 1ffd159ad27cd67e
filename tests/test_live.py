"""Sentences of a text that arrives in small pieces."""

import asyncio
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from texts import texts

import sbd
from sbd.boundaries import stream
from sbd.engine.limits import REACH

PROSE = "Dr. Hale left at 5 p.m. on Friday. Nobody saw, not even Mrs. Lee. Was it late? It was 3.5 h late."


def fed(live, text, size=4):
    """Each sentence, with how much had been fed when it came."""
    for start in range(0, len(text), size):
        for sentence in live.feed(text[start : start + size]):
            yield sentence, min(start + size, len(text))
    for sentence in live.flush():
        yield sentence, len(text)


def sentences(text, size=4, **options):
    return [sentence for sentence, _ in fed(sbd.Splitter(**options).live(), text, size)]


def test_a_piece_returns_the_sentences_that_it_completed():
    live = sbd.Splitter("en").live()
    assert [sentence.text for sentence in live.feed("It was late. We we")] == ["It was late."]
    assert live.feed("nt home.") == []
    (last,) = live.flush()
    assert (last.start, last.text, last.tokens[1].start) == (13, "We went home.", 16)
    assert live.flush() == []
    assert [(s.start, s.text) for s in live.feed(" More") + live.flush()] == [(27, "More")]


@pytest.mark.parametrize("size", [1, 4, 1000])
@pytest.mark.parametrize(
    ("lang", "text"),
    [
        ("en", PROSE),
        ("ru", "Он жил на ул. Мира до 2020 г. и потом уехал. Его ждали! А. С. Пушкин тоже."),
        ("de", "Die Messe beginnt am 14. Oktober in Leipzig. Karten gibt es z. B. online."),
        ("zh", "今天下雨了。我们明天上午在三楼的会议室开会。你来吗？"),
    ],
)
def test_auto_gives_the_sentences_of_the_whole_text_soon(lang, text, size):
    found = list(fed(sbd.Splitter().live(), text, size))
    assert [(s.text, s.lang, s.tokens) for s, _ in found] == [
        (s.text, lang, s.tokens) for s in sbd.split(text)
    ]
    assert all(seen - sentence.end <= 16 + size for sentence, seen in found)


@pytest.mark.parametrize("size", [4, 10_000])
def test_a_paragraph_in_another_language(size):
    german = "Die Sitzung findet am 14. Oktober im 2. Stock des Rathauses statt und dauert nicht lange."
    opening = "Bitte lesen Sie diese Einladung sorgfältig und vollständig durch."
    text = f"{PROSE} {PROSE}\n\n{opening} {german}\n\n{PROSE}"
    found = sentences(text, size)
    assert [(s.text, s.lang) for s in found[9:11]] == [
        (german, "de"),
        ("Dr. Hale left at 5 p.m. on Friday.", "en"),
    ]


def test_markdown_as_a_language_model_writes_it():
    reply = (
        "## Steps\n\nIt is **easy**. Run `tool --now. Really` first.\n\n1. Open the lid\n2. Press *Reset*\n\n"
        '```python\nprint("Hi. There.")\n```\n\nThat is all. Good luck!'
    )
    found = list(fed(sbd.Splitter(markup="markdown").live(), reply))
    whole = sbd.split(reply, markup="markdown")
    assert [(s.start, s.end, s.plain, s.kind) for s, _ in found] == [
        (s.start, s.end, s.plain, s.kind) for s in whole
    ]
    assert all(seen - sentence.end <= 32 for sentence, seen in found)


def test_a_length_limit_releases_an_endless_sentence():
    found = list(fed(sbd.Splitter("en", max_length=40).live(), "and so on " * 100))
    assert [sentence.text for sentence, _ in found] == ["and so on " * 3 + "and so on"] * 25
    assert all(seen - sentence.end <= 24 for sentence, seen in found)


@pytest.mark.parametrize("filler", [PROSE + " ", "word ", "a.b", " ", "\n"])
def test_the_text_that_is_scanned_does_not_grow(filler):
    live, text = sbd.Splitter("en", tokens=None).live(), "Go " + filler * (30_000 // len(filler)) + "on"
    found = []
    for start in range(0, len(text), 50):
        found += live.feed(text[start : start + 50])
        assert len(live._buffer.window) < 3 * REACH
    assert [(s.start, s.end) for s in found + live.flush()] == sbd.spans(text, "en")


def test_an_endless_sentence_is_refused(monkeypatch):
    monkeypatch.setattr(stream, "LONGEST_SENTENCE", 10_000)
    with pytest.raises(sbd.InputError, match="no sentence ends"):
        sentences("word " * 3000, 100)


@pytest.mark.parametrize("options", [{}, {"lang": "ru", "max_length": 9}])
@settings(max_examples=150)
@given(text=texts, size=st.integers(1, 9))
def test_any_text_is_covered_once_and_in_order(options, text, size):
    found = sentences(text, size, **options)
    assert all(s.text == text[s.start : s.end] == s.text.strip() != "" for s in found)
    for (_, end), (start, _) in pairwise([(0, 0), *((s.start, s.end) for s in found), (len(text), 0)]):
        assert end <= start and not text[end:start].strip()


def test_an_async_iterator():
    async def pieces():
        for start in range(0, len(PROSE), 4):
            yield PROSE[start : start + 4]

    async def gather():
        return [sentence async for sentence in sbd.Splitter().live().sentences(pieces())]

    assert asyncio.run(gather()) == sentences(PROSE) != []
