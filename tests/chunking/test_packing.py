import pickle
from itertools import pairwise
from random import Random

import dressing
import pytest
import regex
from hypothesis import given
from hypothesis import strategies as st

import sbd
from sbd.chunking import packing

A, B, C = "The ferry leaves at noon.", "It is never late.", "Tickets are sold on board."


def texts(source, size, overlap=0, **options):
    chunks = sbd.chunks(source, size, overlap, lang="en", **options)
    return [chunk.plain if "markup" in options else chunk.text for chunk in chunks]


def words(text):
    return len(text.split())


@pytest.mark.parametrize("markup", [None, "html", "markdown"])
@pytest.mark.parametrize("seed", range(40))
def test_chunks_fit_cover_the_text_and_cut_only_long_sentences(markup, seed, monkeypatch):
    monkeypatch.setattr(packing, "_WINDOW", 4)
    random = Random(seed)
    blocks = dressing.blocks(random) + dressing.blocks(random)
    source = dressing.dressed(random, blocks, markup) if markup else "\n\n".join(blocks)
    length, size = random.choice([(len, random.randint(20, 300)), (words, random.randint(3, 60))])
    overlap = random.choice([0, random.randrange(size)])
    splitter = sbd.Splitter("en", markup=markup)
    chunks = splitter.chunks(source, size, overlap, length)

    for chunk in chunks:
        assert chunk.text == source[chunk.start : chunk.end]
        assert length(chunk.plain if markup else chunk.text) <= size
        assert (chunk.start, chunk.end) == (chunk.sentences[0].start, chunk.sentences[-1].end)
        assert chunk.plain.split() == " ".join(each.plain for each in chunk.sentences).split()
    for before, after in pairwise(chunks):
        assert before.start < after.start and before.end < after.end
        assert length(" ".join(each.plain for each in after.sentences if each.start < before.end)) <= overlap
    packed = {(each.start, each.end): each for chunk in chunks for each in chunk.sentences}
    assert "".join("".join(each.plain for each in packed.values()).split()) == "".join(
        "".join(blocks).split()
    )
    for sentence in splitter.split(source):
        if length(sentence.plain) <= size:
            assert packed[sentence.start, sentence.end] == sentence


@given(st.text("ab ,.\né\u0301😀\u200d文。\ud800", max_size=60), st.integers(1, 12))
def test_any_text_is_cut_between_grapheme_clusters(text, size):
    chunks = sbd.chunks(text, size, lang="en")
    assert "".join("".join(chunk.text for chunk in chunks).split()) == "".join(text.split())
    for chunk in chunks:
        assert len(chunk.text) <= size or len(regex.findall(r"\X", chunk.text)) == 1


def test_sentences_fill_a_chunk_exactly():
    assert texts(f"{A} {B} {C}", len(f"{A} {B}")) == [f"{A} {B}", C]
    assert texts(f"{A} {B} {C}", len(f"{A} {B}") - 1) == [A, B, C]
    assert texts("", 10) == texts(" \n", 10) == texts("<p>", 10, markup="html") == []


def test_overlap_repeats_whole_sentences_and_gives_way_to_new_ones():
    assert texts(f"{A} {B} {C}", 45, len(B)) == [f"{A} {B}", f"{B} {C}"]
    assert texts(f"{A} {B} {C}", 45, len(B) - 1) == texts(f"{A} {B} {C}", 43, 30) == [f"{A} {B}", C]


def test_overlap_does_not_enter_a_new_section():
    assert texts(f"{A} {B}\n# Fares\n{C}", 55, 20, markup="markdown") == [f"{A} {B}", f"Fares\n{C}"]


def test_a_paragraph_end_is_preferred_only_when_little_room_is_lost():
    long = " ".join([A] * 4)
    assert texts(f"{long}\n\n{B} {C}", 125) == [long, f"{B} {C}"]
    assert texts(f"{A}\n\n{B} {long}", 125)[0] == f"{A}\n\n{B} {A} {A} {A}"


def test_a_section_end_is_preferred_to_a_paragraph_end():
    long = " ".join([A] * 4)
    assert texts(f"{long}\n# Fares\n{B}\n\n{C}", 135, markup="markdown") == [long, f"Fares\n{B}\n{C}"]


def test_a_chunk_does_not_end_on_a_heading():
    assert texts(f"{B}\n# Ferry\n## Fares\n{C}", 45, markup="markdown") == [B, f"Ferry\nFares\n{C}"]
    assert texts(f"{B}\n\nFares\n\n{C}", 45) == [B, f"Fares\n\n{C}"]
    assert texts(f"# Fares\n{C}", 20, markup="markdown") == ["Fares\nTickets are", "sold on board."]


def test_a_heading_stands_alone_rather_than_have_a_sentence_cut_that_fits():
    assert texts(f"# Fares\n{C}", len(C), markup="markdown") == ["Fares", C]


def test_a_row_and_a_code_block_stay_together_if_they_fit():
    table = f"|{B}|x|\n|-|-|\n|{A}|{B} {B}|"
    assert texts(table, 70, markup="markdown") == [f"{B}\nx", f"{A}\n{B} {B}"]
    assert texts(table, 50, markup="markdown") == [f"{B}\nx\n{A}", f"{B} {B}"]
    code = f"{B}\n```\nfirst = 1\n  second = 2 + 2\n```"
    assert texts(code, 30, markup="markdown") == [B, "first = 1\n  second = 2 + 2"]
    assert texts(code, 20, markup="markdown") == [B, "first = 1", "second = 2 + 2"]


def test_a_long_sentence_is_cut_at_a_clause_and_outside_inline_code():
    assert texts("When the ferry had left the pier, we all went home.", 40)[0].endswith("pier,")
    assert texts("Then run `make all now` here.", 19, markup="markdown") == ["Then run", "make all now here."]


def test_headings_are_those_above_the_first_sentence():
    source = f"<p>{A}<h1>Ferry</h1><h2>Times &amp; <i>days</i></h2>{A}<h3>Winter</h3>{A}<h2>Fares</h2>{C} {A}"
    assert [chunk.headings for chunk in sbd.chunks(source, 45, lang="en", markup="html")] == [
        [],
        ["Ferry", "Times & days"],
        ["Ferry", "Times & days", "Winter"],
        ["Ferry", "Fares"],
        ["Ferry", "Fares"],
    ]


def test_a_long_sentence_is_not_measured_again_for_each_part():
    measured = []
    sbd.chunks("word " * 20_000, 50, length=lambda text: measured.append(len(text)) or words(text), lang="en")
    assert sum(measured) < 40 * 100_000


def test_chunks_pickle():
    chunks = sbd.chunks(f"# Ferry\n{A} {B}", 40, markup="markdown")
    assert pickle.loads(pickle.dumps(chunks)) == chunks != []


@pytest.mark.parametrize(
    ("size", "overlap", "message"),
    [(10, 10, "less than size"), (0, 0, "size must"), (10, -1, "overlap must"), (1.5, 0, "size must")],
)
def test_wrong_sizes_are_refused(size, overlap, message):
    with pytest.raises(sbd.OptionError, match=message):
        sbd.chunks("", size, overlap)
