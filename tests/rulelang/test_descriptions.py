import pytest

from sbd.boundaries.model import load_model, shipped_models
from sbd.boundaries.taught import with_listed_words
from sbd.rulelang.ruleset import VALUE_KINDS


def undescribed(rules):
    return [rule.name for rule in rules.of_kind("Candidate", *VALUE_KINDS) if not rule.description]


@pytest.mark.parametrize("name", shipped_models())
def test_every_shipped_sentence_rule_has_a_description(name):
    assert undescribed(load_model(name).rules) == []


def test_so_has_every_rule_that_teaching_adds():
    assert undescribed(with_listed_words(load_model("en").rules, [])) == []
