from functools import cache

from hypothesis import given, settings
from hypothesis import strategies as st

from sbd.tokens.fuzzy import FuzzySet

words = st.text("abc-", max_size=7)


@cache
def distance(a, b):
    if not (a and b):
        return len(a + b)
    return min(distance(a[1:], b) + 1, distance(a, b[1:]) + 1, distance(a[1:], b[1:]) + (a[0] != b[0]))


@settings(max_examples=500)
@given(st.lists(words, max_size=4), words, st.integers(0, 2))
def test_a_near_member_is_one_within_the_levenshtein_distance(members, word, edits):
    assert FuzzySet(members).has_near(word, edits) == any(distance(word, each) <= edits for each in members)
