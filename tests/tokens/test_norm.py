import pytest

from sbd.tokens.norm import norm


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


def test_an_endless_cluster_has_a_norm_of_limited_length():
    assert 4096 < len(norm("a" + "\u0323\u0308" * 100_000)) <= 8192
    assert norm("rock" + " " * 100_000 + "and roll") == "rock and roll"
