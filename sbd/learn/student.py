"""A maximum-entropy model over rule values, written as trees so that the same engines run it."""

from collections.abc import Iterable, Iterator
from math import prod
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_matrix
from scipy.special import logit
from sklearn.linear_model import LogisticRegression

from sbd.boundaries.model import Model
from sbd.boundaries.training_rows import TrainingRows
from sbd.corpora.document import Document
from sbd.engine.booster import Predictor
from sbd.engine.forest import MOST_LEAVES, Forest, Fork, Tree, leaf
from sbd.errors import InputError
from sbd.learn.examples import FeatureExtractor

_STUDENT_PENALTY = 50.0
"""Heavy, since the student is there to be fast, and each rule that it drops saves time."""


class _Step(NamedTuple):
    """A term of the linear model: `weight` counts if the rule's value is above `limit`."""

    rule: str
    limit: int
    weight: float


def student(teacher: Model, texts: Iterable[str] = ()) -> Model:
    """Learns the teacher's decisions on the raw texts and on the candidates that the teacher remembers."""
    features = teacher.rules.features
    if not teacher.forest.gains:
        raise InputError("nothing to learn: the model has no trees")
    seen = [teacher.training_rows] if teacher.training_rows else []
    if documents := [(0, Document("", text), 1.0) for text in texts]:
        seen.append(
            FeatureExtractor(teacher.rules).examples(documents, unlabelled=True).training_rows(features)
        )
    if not seen:
        raise InputError(
            "too little to learn from: the model keeps no training data, and there is no raw text"
        )
    rows = np.concatenate([training.rows_for(features) for training in seen])
    weights = np.concatenate([training.boundaries + training.others for training in seen])
    ends = Predictor(teacher.forest, features)(rows) > logit(teacher.threshold)
    decisions = TrainingRows.of(features, rows, weights * ends, weights * ~ends)
    return Model.build(teacher.lang, teacher.rules, fit_maxent(decisions, _STUDENT_PENALTY), 0.5)


def fit_maxent(training: TrainingRows, penalty: float = 1.0) -> Forest:
    """The penalty is L1, so a rule that adds little drops out and is never evaluated."""
    rows, labels, weights = samples(training)
    steps = [(column, int(limit)) for column, values in enumerate(rows.T) for limit in np.unique(values)[:-1]]
    if not steps or labels.all() or not labels.any():
        raise InputError("too little to learn from: the candidates are all alike")
    design = csr_matrix(np.column_stack([rows[:, column] > limit for column, limit in steps]))
    fitted = LogisticRegression(l1_ratio=1, C=1 / penalty, solver="liblinear", tol=1e-3, random_state=0)
    fitted.fit(design, labels, weights)
    by_rule: dict[str, list[_Step]] = {}
    for (column, limit), weight in zip(steps, fitted.coef_[0].tolist(), strict=True):
        if weight:
            rule = training.features[column]
            by_rule.setdefault(rule, []).append(_Step(rule, limit, weight))
    return Forest((leaf(float(fitted.intercept_[0])), *(_tree(bundle, 0) for bundle in _bundles(by_rule))))


def samples(training: TrainingRows) -> tuple[NDArray[np.int8], NDArray[np.bool_], NDArray[np.float64]]:
    """Rows, labels and weights as scikit-learn takes them. A row that has had both labels comes twice."""
    weights = np.concatenate([training.boundaries, training.others]).astype(np.float64)
    labels = np.repeat([True, False], len(training.rows))
    return np.tile(training.rows, (2, 1))[weights > 0], labels[weights > 0], weights[weights > 0]


def _bundles(by_rule: dict[str, list[_Step]]) -> Iterator[list[list[_Step]]]:
    """The steps of as many rules as one tree has leaves for, since the kernel's time goes by trees."""
    most = MOST_LEAVES - 1
    ladders = [
        steps[first : first + most] for steps in by_rule.values() for first in range(0, len(steps), most)
    ]
    bundle: list[list[_Step]] = []
    for ladder in sorted(ladders, key=len):
        if prod(len(steps) + 1 for steps in (*bundle, ladder)) > MOST_LEAVES:
            yield bundle
            bundle = []
        bundle.append(ladder)
    yield bundle


def _tree(ladders: list[list[_Step]], total: float) -> Tree:
    if not ladders:
        return leaf(total)
    (step, *higher), *others = ladders
    high = _tree([higher, *others] if higher else others, total + step.weight)
    return Fork(leaf(total).value, step.rule, step.limit, abs(step.weight), _tree(others, total), high)
