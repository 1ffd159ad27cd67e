import numpy as np
import pytest
from small_model import marked_cases, small_model

from sbd import InputError, Splitter
from sbd.corpora.readers.marked import read_marked
from sbd.learn import statistics
from sbd.learn.train import Source, train
from sbd.learn.trees import tune_threshold


def documents(text):
    return list(read_marked(text, "cases"))


def test_a_model_splits_documents_that_it_has_not_seen():
    splitter = Splitter(model=small_model())
    assert all(splitter.spans(each.text) == each.sentences for each in documents(marked_cases(20, seed=1)))


def test_the_same_inputs_and_seed_give_the_same_bytes():
    def trained(seed):
        return train(
            "en", small_model().rules, [Source("cases", documents(marked_cases(30)))], seed=seed
        ).model.data

    assert trained(1) == trained(1) != trained(2)


def test_a_boundary_that_is_no_candidate_lowers_candidate_recall():
    outcome = train(
        "en", small_model().rules, [Source("cases", documents(marked_cases(30) + "\n--\nStop!¦ Go."))]
    )
    assert (outcome.reachable, outcome.boundaries) == (150, 151)


def test_annotations_of_one_kind_are_refused():
    with pytest.raises(InputError, match="none that is no boundary"):
        train("en", small_model().rules, [Source("cases", documents("We left.¦ No.¦ Yes."))])


def test_the_threshold_falls_between_the_classes():
    scores, labels = np.repeat([0.1, 0.6, 0.79], 5), np.repeat([False, False, True], 5)
    assert 0.6 <= tune_threshold(scores, labels, np.ones(15)) < 0.79
    assert tune_threshold(scores[::5], labels[::5], np.ones(3)) == 0.5  # one candidate may be chance


def test_counts_tell_a_name_from_a_word_that_starts_sentences():
    counts = statistics.count(["Then we saw Anna, and then we left. Then came Anna."])
    assert (counts["then", "initial"], counts["then", "lower inside"], counts["anna", "capital inside"]) == (
        2,
        1,
        2,
    )
