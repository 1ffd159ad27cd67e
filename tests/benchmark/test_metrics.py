import pytest

from sbd.benchmark import metrics
from sbd.corpora.scorer import Tally


def test_white_space_does_not_move_a_position():
    assert metrics.extents(["a b. ", "\n", " cd"]) == metrics.extents_in("ab.\r\n c d", [(0, 3), (6, 9)])


def test_labels_may_leave_text_out():
    assert metrics.extents_in("ab, cd", [(0, 2), (4, 6)]) == [(0, 2), (3, 5)]


def test_the_end_of_the_text_is_no_boundary():
    assert metrics.boundaries([(0, 2), (2, 5)]) == {(2, 2)}


def test_a_long_document_is_counted_in_blocks():
    gold = {(n, n) for n in range(60)}
    found = gold - {(3, 3)} | {(70, 70)}
    assert metrics.compare(found, gold) == [(24, 0, 1), (25, 0, 0), (10, 1, 0)]


def test_accuracy():
    blocks = [Tally(6, 2, 0), Tally(2, 0, 4)]
    found = metrics.accuracy(blocks * 10)
    assert (found.errors, found.precision) == (60, 80)
    assert (found.recall, found.f1) == pytest.approx((200 / 3, 800 / 11))
    narrower = metrics.accuracy(blocks * 200).interval
    assert found.interval[0] < narrower[0] < found.f1 < narrower[1] < found.interval[1]


def test_finding_nothing_is_right_only_if_there_is_nothing():
    assert [metrics.accuracy([Tally(0, 0, missed)]).precision for missed in (0, 3)] == [100, 0]
