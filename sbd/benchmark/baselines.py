"""The simpler methods that boosted trees must beat."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np
from sklearn.tree import DecisionTreeClassifier

from sbd.benchmark.system import System, UnavailableError, timed
from sbd.boundaries.model import Model
from sbd.boundaries.training_rows import TrainingRows
from sbd.corpora.document import Document
from sbd.learn.examples import UNDECIDED, FeatureExtractor
from sbd.learn.student import fit_maxent, samples
from sbd.splitter import Splitter

_EVERY_MARK = re.compile(r"(?<=[.!?…])\s+|\n+")
_CUT = re.compile(
    r"""(?<![.!?…])(?P<stops>[.!?…]++)["'»”’)\]]*+(?=\s++[-–—\s"'«„“(\[]{0,5}(?P<next>\w))"""
    r"|\n[^\S\n]*+\n|[。！？။།]++[”」』]*+"
)
_LAST_WORD = re.compile(r"[\w.\-]*\Z")
_LONGEST_ABBREVIATION = 12


def sentences_of(model: Model, note: str | None = None) -> System:
    spans = Splitter(model=model).spans
    return System(timed(lambda text: [text[start:end] for start, end in spans(text)]), note=note)


def naive(model: Model) -> System:
    return System(timed(_EVERY_MARK.split), note="cuts at every line break, and every . ! ? … before a space")


def heuristic(model: Model) -> System:
    lists = (rule.name for rule in model.rules.of_kind("Words") if "never_final" in rule.arguments)
    abbreviations = {entry.lower() for name in lists for entry in model.rules.entries[name]}

    def ends(text: str) -> Iterator[int]:
        for cut in _CUT.finditer(text):
            before = _LAST_WORD.search(text, max(0, cut.start() - _LONGEST_ABBREVIATION), cut.start())
            word = before[0] if before and cut["stops"] == "." else ""
            shortened = word.lower() in abbreviations or (word[-1:].isupper() and not word[-2:-1].isalpha())
            if not cut["stops"] or not (shortened or cut["next"].islower()):
                yield cut.end()

    note = (
        "cuts at empty lines, and at . ! ? … unless after an initial or abbreviation or before a small letter"
    )
    return System(timed(lambda text: _cut_at(text, ends(text))), note=note)


def maxent(model: Model) -> System:
    fitted = Model.build(model.lang, model.rules, fit_maxent(_training_data(model)), 0.5)
    return sentences_of(fitted, "is logistic regression on the rules and training data of sbd's model")


def tree(model: Model) -> System:
    rows = _training_data(model)
    fitted = DecisionTreeClassifier(criterion="entropy", random_state=0).fit(*samples(rows))
    extractor = FeatureExtractor(model.rules)
    columns = [model.rules.features.index(name) for name in rows.features]

    def cut(text: str) -> list[str]:
        found = extractor.examples([(0, Document("", text), 1.0)], unlabelled=True)
        votes = fitted.predict(found.rows[:, columns].astype(np.float32), check_input=False)
        return _cut_at(text, found.ends[np.where(found.verdicts == UNDECIDED, votes, found.verdicts) == 1])

    note = "is one unpruned tree on the rules and training data of sbd's model, timed in scikit-learn"
    return System(timed(cut), note=note)


def _training_data(model: Model) -> TrainingRows:
    if not model.training_rows:
        raise UnavailableError("needs a model that was trained, and this one is rules alone")
    return model.training_rows


def _cut_at(text: str, ends: Iterable[int]) -> list[str]:
    return [text[start:end] for start, end in pairwise([0, *ends, len(text)])]
