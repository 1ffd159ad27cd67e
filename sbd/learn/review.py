"""How a model does on a user's own examples."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from sbd.boundaries.model import Model
from sbd.corpora import scorer
from sbd.corpora.document import Document
from sbd.corpora.scorer import Decision
from sbd.learn.vocabulary import word_before

_ENOUGH_BOUNDARIES = 2000
_ENOUGH_HARD_CASES = 30


@dataclass(frozen=True)
class Review:
    examples: int
    """Sentences and labelled candidates."""
    right: int
    mistakes: list[Decision]


def review(model: Model, documents: Sequence[Document]) -> Review:
    """A sentence is right if it has no mistake inside it or at either end."""
    examples, right, mistakes = 0, 0, list[Decision]()
    for document in documents:
        own = [each for each in scorer.decisions(model, [document]) if each.is_wrong(model.threshold)]
        cuts, sentences = [each.cut for each in own], document.sentences or []
        ends = [end for _, end in sentences]
        right += sum(
            bisect_left(cuts, a) == bisect_right(cuts, b) for a, b in zip([0, *ends], ends, strict=False)
        )
        right += 0 if sentences else len(document.labels) - len(own)
        examples += len(sentences) or len(document.labels)
        mistakes += own
    return Review(examples, right, mistakes)


def unlearnable(model: Model, mistakes: Sequence[Decision]) -> list[str]:
    """Warnings of annotations that no trees can satisfy."""
    warnings = []
    if lost := [each for each in mistakes if each.score is None]:
        names = ", ".join(rule.name for rule in model.rules.of_kind("Candidate"))
        warnings.append(
            f"boundaries that are no candidates can never be found: {len(lost)}, such as {str(lost[0])!r}; "
            f"to add a mark, give --rules a file with NAME += PATTERN for one of {names}"
        )
    if overridden := [each for each in mistakes if each.score == float(not each.label)]:
        warnings.append(
            f"annotations that an override contradicts cannot be learned: {len(overridden)}, "
            f"such as {str(overridden[0])!r}; sbd explain names the override"
        )
    return warnings


def too_little(model: Model, documents: Sequence[Document]) -> list[str]:
    """Warnings that a figure measured on these documents says little about other text."""
    decisions = list(scorer.decisions(model, documents))
    warnings = []
    if (boundaries := sum(each.label for each in decisions)) < _ENOUGH_BOUNDARIES:
        warnings.append(
            f"the data is too small: it has {boundaries:,} boundaries, not {_ENOUGH_BOUNDARIES:,} or more"
        )
    # Hard cases are the stops that end no sentence, and they differ by the word before them.
    inside = (each for each in decisions if not each.label and not each.document.text[each.cut - 1].isalnum())
    hard_cases = {
        word_before(text := each.document.text, each.cut - 1) or text[each.cut - 2] for each in inside
    }
    if len(hard_cases) < _ENOUGH_HARD_CASES:
        warnings.append(
            f"the data is too uniform: only {len(hard_cases)} kinds of mark in it end no sentence"
        )
    return warnings


def changed_boundaries(old: Model, new: Model, texts: Sequence[str]) -> Counter[str]:
    """The boundaries that only one of the models finds, by the word before the mark."""
    changes = Counter[str]()
    for text in texts:
        before, after = ({end for _, end in each.engine.spans(text, each.threshold)} for each in (old, new))
        changes.update(word_before(text, end - 1) for end in before ^ after)
    return changes
