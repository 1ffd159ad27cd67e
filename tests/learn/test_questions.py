from itertools import islice

import pytest
from toy_language import train_model

from sbd.boundaries.model import load_model
from sbd.corpora.readers import read_documents
from sbd.files.shipped import RULES
from sbd.learn import questions
from sbd.learn.questions import Place, Question


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    return load_model(train_model(tmp_path_factory.mktemp("toy")))


def order(model, scored, asked=()):
    texts = list(scored)
    places = [Place(n, (text.index("."), text.index(".") + 1, scored[text])) for n, text in enumerate(texts)]
    return [texts[place.text] for place in questions.most_useful(model, texts, places, asked, ())]


def test_the_least_certain_come_first_and_none_twice(model):
    scored = {"sure. Yes": 0.999, "open. Maybe": model.threshold, "never. no": 0.01}
    assert order(model, scored) == ["open. Maybe", "never. no", "sure. Yes"]
    assert order(model, scored, [Question("open", ".", " Maybe")]) == ["never. no", "sure. Yes"]


def test_one_pattern_does_not_fill_the_queue(model):
    scored = {f"see fig. {number}": model.threshold for number in range(50)} | {"the end. Next": 0.9}
    assert "the end. Next" in islice(order(model, scored), 5)


def test_a_question_has_all_that_the_rules_see():
    english = load_model("en")
    text = "\n".join(case.text for case in read_documents([RULES.parent / "cases" / "test" / "en.txt"]))
    candidates = english.engine.scan(text)[::3]
    assert len(candidates) > 30
    for start, end, score in candidates:
        question = Question.at(text, start, end)
        scores = {end: score for _, end, score in english.engine.scan("".join(question))}
        assert scores[len(question.left + question.mark)] == score
