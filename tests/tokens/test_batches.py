"""A long sentence's tokens come in small batches, which together are the tokens of the whole."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sbd.boundaries.model import load_model
from sbd.tokens import tokenizer
from sbd.tokens.tokenizer import Tokenizer

WORDS = [
    "rock",
    "and",
    "roll",
    "TCP/IP",
    "A*",
    "well-known",
    "1 500",
    "a@b.org",
    "北京烤鸭",
    "།",
    "རྒྱལ་པོས་",
    "ka",
]
LISTS = {"keep": {"TCP/IP": 1, "A*": 1, "京烤": 1}, "phrases": {"rock and roll": 1, "and roll ka": 1}}


@pytest.mark.parametrize(
    ("lang", "style", "lists"),
    [
        ("en", "treebank", {}),
        ("en", "search", {}),
        ("en", "search", LISTS),
        ("zh", "search", LISTS),
        ("bo", "treebank", {}),
    ],
)
def test_the_size_of_a_batch_changes_nothing(lang, style, lists, monkeypatch):
    model = load_model(lang)
    cutter = Tokenizer(model.with_entries(lists) if lists else model, style, None, "probable")

    @given(st.lists(st.sampled_from([*WORDS, *"    ,-"]), max_size=40).map("".join), st.integers(1, 20))
    def check(text, size):
        monkeypatch.setattr(tokenizer, "BATCH", 4096)
        (whole,) = cutter.sentences(text, [(0, len(text), 1.0)], 7)
        monkeypatch.setattr(tokenizer, "BATCH", size)
        assert [token for batch in cutter.batches(text, 7) for token in batch] == whole.tokens

    check()


@pytest.mark.parametrize(("lang", "piece"), [("en", "a|"), ("zh", "他喜欢"), ("en", "rock and ")])
def test_no_batch_is_large(lang, piece):
    cutter = Tokenizer(load_model(lang).with_entries(LISTS), "search", None, "probable")
    sizes = list(map(len, cutter.batches(piece * 20_000)))
    assert sum(sizes) >= 20_000
    assert max(sizes) <= tokenizer.BATCH
