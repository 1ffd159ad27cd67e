from itertools import product

import numpy as np
import pytest
from small_model import SENTENCES, small_model

import sbd
from sbd.boundaries.model import Model
from sbd.boundaries.training_rows import TrainingRows
from sbd.engine.booster import Predictor
from sbd.engine.forest import Forest
from sbd.learn.student import fit_maxent, student

TEXT = " ".join(SENTENCES)


def sentences(model):
    return tuple(sentence.text for sentence in sbd.Splitter(model=model).split(TEXT))


def forgetful(model):
    return Model.build(model.lang, model.rules, model.forest, model.threshold)


def test_the_trees_add_up_to_the_linear_model():
    # One rule has more values than a tree has leaves.
    rows = np.array(list(product(range(-3, 20), range(2), range(3))), np.int8)
    log_odds = rows @ [0.2, -1.5, 0.7] - 1
    share = 1 / (1 + np.exp(-log_odds))
    forest = fit_maxent(TrainingRows.of(("A", "B", "C"), rows, 1e4 * share, 1e4 * (1 - share)))
    assert Forest.from_data(forest.to_data()) == forest
    assert Predictor(forest, ("A", "B", "C"))(rows) == pytest.approx(log_odds, abs=0.1)


def test_raw_text_alone_teaches_the_student():
    assert sentences(student(forgetful(small_model()), [TEXT] * 300)) == SENTENCES


def test_the_student_follows_the_teacher_and_not_the_labels():
    model = small_model()
    memory = model.training_rows
    lying = TrainingRows(memory.features, memory.rows, 5 * memory.others, 5 * memory.boundaries)
    teacher = Model.build("en", model.rules, model.forest, model.threshold, lying)
    assert sentences(student(teacher)) == SENTENCES


@pytest.mark.parametrize("texts", [[], ["no marks"], ["One. Two"]])
def test_too_little_text_is_refused(texts):
    with pytest.raises(sbd.Error, match="too little"):
        student(forgetful(small_model()), texts)
