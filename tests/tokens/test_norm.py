import pytest
from hypothesis import given
from hypothesis import strategies as st

from sbd.tokens.norm import norm, norms


@pytest.mark.parametrize(
    ("text", "want"),
    [
        ("Word", "word"),
        ("Straße", "strasse"),
        ("ЁЛКА", "елка"),
        ("е\u0308лка", "елка"),
        ("за\u0301мок", "замок"),
        ("все\u0300", "все"),
        ("зáмок", "замок"),
        ("мои\u0306", "мой"),
        ("cafe\u0301", "café"),
        ("пере\u00adнос", "перенос"),
        ("О ч е н ь", "очень"),
        ("450\u00a0000", "450000"),
        ("пере-\r\n  нос", "перенос"),
        ("ПЕРЕ-\nНОС", "перенос"),
        ("Нью-\nЙорк", "нью-йорк"),
        ("ГАЗ-\n3110", "газ-3110"),
        ("кто\u2011то", "кто-то"),
        ("n’t", "n't"),
        ("Rock  and\nroll", "rock and roll"),
        ("❤\ufe0f", "❤"),
        ("👩\u200d👧", "👩\u200d👧"),
        ("\u00ad", "\u00ad"),
    ],
)
def test_norm(text, want):
    assert norm(text) == want


@given(st.lists(st.text("aZ1-ЙяёЁ«…") | st.text("Яё \n-\u0301ß"), max_size=4))
def test_norms_agree_with_norm(texts):
    assert norms(texts) == [norm(text) for text in texts]
