"""Teaching a model the boundaries that a user annotated at gaps between words.

A few more trees learn what the annotations have in common. Where those still disagree with an annotation, the
words around the gap are listed, and decide.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sbd.boundaries.archive import POOLED
from sbd.boundaries.model import Model, shipped_model
from sbd.boundaries.training_rows import TrainingRows
from sbd.boundaries.unmarked import FOLDER, gap_model, has_unmarked, with_gap_model
from sbd.corpora.document import Document
from sbd.corpora.scorer import answers
from sbd.corpora.views import sentences_of
from sbd.engine.base import cut_of
from sbd.engine.booster import Predictor
from sbd.engine.forest import Forest
from sbd.engine.plain import ALIASES, PlainText
from sbd.engine.words import phrases_at
from sbd.learn import trees, unmarked_lists
from sbd.learn.examples import UNDECIDED, FeatureExtractor
from sbd.rulelang.ruleset import RuleSet
from sbd.rulelang.wordlists import tidy

_MORE_TREES = 24
_FEWEST_FOR_TREES = 3
"""Fewer mistakes than this show no pattern."""
_ANNOTATION_WEIGHT = 2.0
_PHRASE_WORDS = 2
_LISTS = {True: ("TAUGHT_END", "TAUGHT_START"), False: ("TAUGHT_BEFORE", "TAUGHT_AFTER")}
"""By the label, the lists for the words before and after the gap."""


class GapOutcome(NamedTuple):
    model: Model
    boundaries: int
    """How many of the annotated boundaries lie at gaps."""
    wrong_before: int
    wrong_after: int
    cuts: set[tuple[int, int]]
    """The annotated gaps: the number of the document, and the end of the word before."""


class _Gap(NamedTuple):
    document: int
    start: int
    end: int
    label: bool
    is_wrong: bool


def teach_gaps(model: Model, documents: Sequence[Document], *, always: bool = False) -> GapOutcome | None:
    """None if the annotations say nothing of a gap, unless `always`: then they teach where not to cut."""
    unreached = _answers_without_candidate(model, documents)
    if not (unreached or always):
        return None
    gaps = gap_model(model) if has_unmarked(model) else _start_from_pooled(model.lang, documents)
    before = _annotated_gaps(gaps, documents)
    cuts = {(gap.document, cut_of(documents[gap.document].text, (gap.start, gap.end, 0))) for gap in before}
    if not (cuts & unreached or always):
        return None
    after = before
    if sum(gap.is_wrong for gap in after) >= _FEWEST_FOR_TREES:
        gaps = _with_more_trees(gaps, documents)
        after = _annotated_gaps(gaps, documents)
    if wrong := [gap for gap in after if gap.is_wrong]:
        gaps = gaps.with_rules(_with_phrases(gaps.rules, documents, wrong))
        after = _annotated_gaps(gaps, documents)
    wrong_before, wrong_after = (sum(gap.is_wrong for gap in each) for each in (before, after))
    boundaries = sum(gap.label for gap in after)
    return GapOutcome(with_gap_model(model, gaps), boundaries, wrong_before, wrong_after, cuts)


def _answers_without_candidate(model: Model, documents: Sequence[Document]) -> set[tuple[int, int]]:
    return {
        (number, cut)
        for number, document in enumerate(documents)
        for cut in answers(document).keys()
        - {cut_of(document.text, c) for c in model.engine.scan(document.text)}
    }


def _start_from_pooled(lang: str, documents: Sequence[Document]) -> Model:
    pooled = shipped_model(f"{FOLDER}/{POOLED}")
    counts = unmarked_lists.count(sentence for document in documents for sentence in sentences_of(document))
    return pooled.with_rules(unmarked_lists.with_lists(pooled.rules, counts), lang)


def _annotated_gaps(gaps: Model, documents: Sequence[Document]) -> list[_Gap]:
    found = []
    for number, document in enumerate(documents):
        known, default = answers(document), None if document.sentences is None else False
        for start, end, score in gaps.engine.scan(document.text):
            label = known.get(cut_of(document.text, (start, end, score)), default)
            if label is not None and not _is_beside_mark(gaps, document.text, start, end, score):
                found.append(_Gap(number, start, end, label, label != (score > gaps.threshold)))
    return found


def _is_beside_mark(gaps: Model, text: str, start: int, end: int, score: float) -> bool:
    """Such a gap is forbidden, as is a taught one, but it is the ordinary model's to decide."""
    if score:
        return False
    entries, phrases = gaps.rules.entries, _phrases(gaps.rules, text, start, end)
    return not all(entries[name].get(phrase) for name, phrase in zip(_LISTS[False], phrases, strict=True))


def _with_more_trees(gaps: Model, documents: Sequence[Document]) -> Model:
    """The stored rows are labelled with the model's own scores, so the new trees change them little."""
    features, stored = gaps.rules.features, gaps.training_rows
    assert stored
    numbered = ((number, document, _ANNOTATION_WEIGHT) for number, document in enumerate(documents))
    own = FeatureExtractor(gaps.rules, gaps).examples(numbered)
    own = own[own.verdicts == UNDECIDED]
    rows = np.concatenate([stored.rows_for(features), own.rows])
    log_odds = Predictor(gaps.forest, features)(rows)
    scores = 1 / (1 + np.exp(-log_odds[: len(stored.rows)]))
    boundaries = np.concatenate([scores, own.weights * own.labels], dtype=np.float32)
    others = np.concatenate([1 - scores, own.weights * ~own.labels], dtype=np.float32)
    both = TrainingRows(features, rows, boundaries, others)
    more = trees.fit(both, 0, trees=_MORE_TREES, starting_from=log_odds)
    forest = Forest(gaps.forest.trees + more.trees)
    return Model.build(gaps.lang, gaps.rules, forest, gaps.threshold, stored, gaps.record, base=gaps)


def _with_phrases(rules: RuleSet, documents: Sequence[Document], wrong: list[_Gap]) -> RuleSet:
    lists: dict[str, dict[str, int]] = {name: {} for names in _LISTS.values() for name in names}
    for gap in wrong:
        phrases = _phrases(rules, documents[gap.document].text, gap.start, gap.end)
        if all(phrases):
            for name, phrase in zip(_LISTS[gap.label], phrases, strict=True):
                lists[name][phrase] = 1
            if not gap.label and rules.entries["TAUGHT_END"].get(phrases[0]):  # it would take precedence
                lists["TAUGHT_END"][phrases[0]] = 0
    return rules.with_entries(lists)


def _phrases(rules: RuleSet, text: str, start: int, end: int) -> tuple[str, str]:
    """The words on each side of a gap as the lists are asked about them, or "" if there are none."""
    left, right = rules.windows
    before = PlainText(text[max(0, start - 2 * left) : start]).text[-left:]
    after = PlainText(text[end : end + 2 * right]).text[:right]
    found = (phrases_at(window.translate(ALIASES), side) for window, side in ((before, "L"), (after, "R")))
    # A list cannot store a phrase with a wide gap inside, so a shorter one stands in.
    first, second = ([p for p in each[:_PHRASE_WORDS] if p == tidy(p)] or [""] for each in found)
    return first[-1], second[-1]
