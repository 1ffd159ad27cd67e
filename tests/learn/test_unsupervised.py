"""Finding abbreviations in raw text, with the shipped English model."""

import random

import pytest

from sbd import Splitter
from sbd.boundaries.model import load_model
from sbd.learn.teaching import Material, adapt

SUBJECTS = ["We", "They", "The board", "Novak", "Our client", "Nobody", "Lindqvist", "The court"]
VERBS = ["checked", "signed", "rejected", "copied", "lost", "mailed"]
OBJECTS = ["the claim", "a form", "the report", "it", "our offer", "the zorb", "every invoice", "Okafor"]
NAMES = ["Collins", "Patel", "Huang", "Rivera", "Brown", "Gomez"]


def collection(*uses, lower=False):
    chance = random.Random(0)
    sentences = [
        f"{chance.choice(SUBJECTS)} {chance.choice(VERBS)} {chance.choice(OBJECTS)}." for _ in range(300)
    ]
    sentences += [use.format(chance.choice(NAMES)) for use in uses for _ in range(15)]
    chance.shuffle(sentences)
    return " ".join(sentences).lower() if lower else " ".join(sentences)


def learned(text):
    return adapt(load_model("en"), Material(raw=[text]))


@pytest.mark.parametrize(
    ("use", "word"),
    [
        ("It went to Adjr. {} on Monday.", "Adjr"),
        ("Ask the underwr. {} about it.", "underwr"),
        ("It is void under Endt. 14 of the contract.", "Endt"),
        ("We shipped 40 ctns. to {}.", "ctns"),
    ],
)
def test_fifteen_uses_are_enough_and_last_words_are_left_alone(use, word):
    adapted = learned(collection(use))
    assert [(each.spelling, each.following.total()) for each in adapted.findings] == [(word, 15)]
    unseen = f"{use.format('Yamada')} They lost the zorb. Yamada knew."
    assert len(Splitter(model=adapted.model).spans(unseen)) == 3


def test_lower_case_after_every_dot_makes_no_abbreviations():
    assert learned(collection("Is the claim a form, or the report our offer?", lower=True)).findings == []


def test_a_word_that_follows_ordinals_is_found_unless_it_opens_sentences():
    text = collection("They left on the 12. Floreal of that year.", "It is in row 7. Novak left.")
    adapted = learned(text)
    assert adapted.counted == [("Floreal", 15, 0)]
    assert len(Splitter(model=adapted.model).spans("We met on the 3. Floreal at noon.")) == 1
