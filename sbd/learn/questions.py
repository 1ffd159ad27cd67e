"""Choosing the candidates that are most worth a label."""

import heapq
import math
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from sbd.boundaries.model import Model
from sbd.corpora.document import Document
from sbd.engine.base import Candidate
from sbd.engine.limits import REACH

_NEAR = 40
_LAST_WORD = re.compile(r"[^\W\d_]*\Z")
_WORD = re.compile(r"[^\W\d_]+")
_OFTEN = 3

# In log-odds: how much surer a candidate counts for each earlier question that was like it.
_SAME_SHAPE = 0.25
_SAME_WORD = 1.0


class Question(NamedTuple):
    """A candidate with all the text that rules can see around it."""

    left: str
    mark: str
    right: str

    @classmethod
    def at(cls, text: str, start: int, end: int) -> "Question":
        return cls(text[max(0, start - REACH) : start], text[start:end], text[end : end + REACH])

    def near(self) -> "Question":
        """Candidates that are the same this near to the mark are one question."""
        return Question(self.left[-_NEAR:], self.mark, self.right[:_NEAR])

    def answered(self, label: bool) -> Document:
        return Document("label", "".join(self), labels={len(self.left + self.mark): label})


class Place(NamedTuple):
    """A candidate, with the number of the text that it is in."""

    text: int
    candidate: Candidate

    def question(self, texts: Sequence[str]) -> Question:
        return Question.at(texts[self.text], *self.candidate[:2])


def undecided(model: Model, texts: Sequence[str]) -> Iterator[Place]:
    """The candidates that no override settles."""
    for number, text in enumerate(texts):
        yield from (Place(number, found) for found in model.engine.scan(text) if 0 < found[2] < 1)


def suspected_abbreviations(model: Model, texts: Sequence[str]) -> set[str]:
    """Words that the model has never met and that always have a dot. It may be sure of them, and wrong."""
    seen, dotted = Counter[str](), Counter[str]()
    for text in texts:
        for found in _WORD.finditer(text):
            word = found[0].lower()
            seen[word] += 1
            dotted[word] += text.startswith(".", found.end())
    lists = model.rules.entries.values()
    always = (word for word, count in seen.items() if dotted[word] == count >= _OFTEN)
    return {word for word in always if not any(word in entries for entries in lists)}


def most_useful(
    model: Model,
    texts: Sequence[str],
    places: Iterable[Place],
    asked: Collection[Question],
    suspects: Collection[str],
) -> Iterator[Place]:
    """Uncertainty sampling. Once a candidate has been asked about, similar ones move down the queue."""
    bar = _log_odds(model.threshold)
    done = {question.near() for question in asked}
    patterns = Counter(pattern for question in done for pattern in _patterns(question))

    def near(place: Place) -> Question:
        text, (start, end, _) = texts[place.text], place.candidate
        return Question(text[max(0, start - _NEAR) : start], text[start:end], text[end : end + _NEAR])

    def certainty(place: Place, question: Question) -> float:
        margin = _log_odds(place.candidate[2]) - bar
        shape, word = _patterns(question)
        if margin > 0 and word in suspects and not patterns[word]:
            margin = min(margin, 1.0)
        return abs(margin) + _SAME_SHAPE * patterns[shape] + _SAME_WORD * patterns[word] * bool(word)

    fresh = {question: place for place in places if (question := near(place)) not in done}
    queue = [(certainty(place, question), place, question) for question, place in fresh.items()]
    heapq.heapify(queue)
    while queue:
        was, place, question = heapq.heappop(queue)
        if (now := certainty(place, question)) > was:
            heapq.heappush(queue, (now, place, question))
        else:
            patterns.update(_patterns(question))
            yield place


def _patterns(question: Question) -> tuple[str, str]:
    """The mark with the kinds of character around it, and the word before it."""
    left, mark, right = question
    word = _LAST_WORD.search(left[-_NEAR // 2 :])
    shape = f"{_kind(left[-1:])} {mark.strip()[:2]} {_kind(right.lstrip()[:1])}"
    return shape, word[0].lower() if word else ""


def _kind(char: str) -> str:
    return "A" if char.isupper() else "a" if char.isalpha() else "0" if char.isdigit() else "-"


def _log_odds(score: float) -> float:
    return math.log(score / (1 - score))
