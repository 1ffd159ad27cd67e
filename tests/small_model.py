"""A model that trains in a moment: a dot ends a sentence before a capital, but not after a title."""

import random
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from sbd.corpora.readers.marked import read_marked
from sbd.learn.train import Source, train
from sbd.rulelang.reader import read_rules

RULES = r"""
DOT     := Candidate() <- \.
TITLE   := Words(L, never_final) <- [dr, professor]
CAPITAL := RegEx(R) <- \A\s+\p{Lu}
LENGTH  := Measure(since) <- 5, 10, 20
MODEL   := Classifier() <- TITLE CAPITAL LENGTH
WORD    := Token(word) <- \w+
"""
SENTENCES = ("Ask Dr. Hale.", "It was approx. ten.", "We left.", "Then Professor. Lee came in late.", "No.")


def marked_cases(count, seed=0):
    chance = random.Random(seed)
    return "\n--\n".join("¦ ".join(chance.choices(SENTENCES, k=6)) for _ in range(count))


@cache
def small_model():
    with TemporaryDirectory() as folder:
        (path := Path(folder, "small.rules")).write_text(RULES)
        rules = read_rules(path)
    return train("en", rules, [Source("cases", list(read_marked(marked_cases(100), "cases")))]).model
