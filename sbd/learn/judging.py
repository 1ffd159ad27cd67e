"""Holding a model's decisions against annotations."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sbd.boundaries.model import Model
from sbd.document import Document
from sbd.engine.base import cut_of
from sbd.learn.examples import Tally, answers

_CONTEXT = 20


class Decision(NamedTuple):
    document: Document
    cut: int
    label: bool
    score: float | None
    """None at a boundary that is no candidate."""

    def __str__(self) -> str:
        text, cut = self.document.text, self.cut
        return repr(f"{text[max(0, cut - _CONTEXT) : cut]}¦{text[cut : cut + _CONTEXT]}")


def is_made_up(document: Document, cut: int) -> bool:
    """Whether the cut is at a line break that a reader put between the sentences of a list."""
    text = document.text
    return not document.real_layout and text.startswith("\n", cut) and not text.startswith("\n\n", cut)


def decisions(model: Model, documents: Sequence[Document]) -> Iterator[Decision]:
    """Each labelled candidate and each boundary."""
    for document in documents:
        known = answers(document)
        scores = {cut_of(document.text, found): found[2] for found in model.engine.scan(document.text)}
        cuts = {cut for cut, label in known.items() if label or cut in scores}
        for cut in sorted(cuts if document.sentences is None else cuts | scores.keys()):
            if not is_made_up(document, cut):
                yield Decision(document, cut, known.get(cut, False), scores.get(cut))


def tally(model: Model, documents: Sequence[Document]) -> Tally:
    """A boundary that is no candidate counts as missed."""
    pairs = [((each.score or 0) > model.threshold, each.label) for each in decisions(model, documents)]
    return Tally(pairs.count((True, True)), pairs.count((True, False)), pairs.count((False, True)))


def hopeless(model: Model, documents: Sequence[Document]) -> list[str]:
    """Warnings of annotations that no trees can satisfy."""
    judged = list(decisions(model, documents))
    warnings = []
    if lost := [each for each in judged if each.score is None]:
        names = ", ".join(rule.name for rule in model.rules.of_kind("Candidate"))
        warnings.append(
            f"boundaries that are no candidates can never be found: {len(lost)}, such as {lost[0]}; "
            f"to add a mark, give --rules a file with NAME += PATTERN for one of {names}"
        )
    if overridden := [each for each in judged if each.score == float(not each.label)]:
        warnings.append(
            f"annotations that an override contradicts cannot be learned: {len(overridden)}, "
            f"such as {overridden[0]}; sbd explain names the override"
        )
    return warnings
