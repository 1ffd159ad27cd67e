"""The labelling loop with an annotated corpus answering, beside the same number of random labels."""

import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from sbd.boundaries.model import Model
from sbd.corpora import scorer
from sbd.corpora.document import Document
from sbd.corpora.scorer import Tally
from sbd.engine.base import cut_of
from sbd.engine.forest import Forest
from sbd.errors import InputError
from sbd.learn import questions
from sbd.learn.adapt import Adapter
from sbd.learn.examples import divided
from sbd.learn.questions import Place, Question
from sbd.learn.train import Source, train
from sbd.rulelang.ruleset import RuleSet

_HELD_BACK_SHARE = 0.3

Teacher = Callable[[list[Document]], Model]
"""From labelled candidates to a model."""


@dataclass(frozen=True)
class Round:
    labels: int
    model: Model
    """Taught the least certain candidates."""
    chosen: Tally
    random: Tally


def hold_back(documents: Sequence[Document], seed: int) -> tuple[list[Document], list[Document]]:
    """The documents to ask about, and those to measure on."""
    parts = divided(documents)
    if len(parts) < 2:
        raise InputError("too little to hold some back for measuring: give more annotations, or --dev")
    random.Random(seed).shuffle(parts)
    held = max(1, round(_HELD_BACK_SHARE * len(parts)))
    return parts[held:], parts[:held]


def adapting(base: Model, rules: RuleSet, lang: str, far_reaching: bool) -> tuple[Model, Teacher]:
    """The model of round 0, and the way to the later ones."""
    adapter = Adapter(base, rules, lang=lang, far_reaching=far_reaching)

    def teach(labels: list[Document]) -> Model:
        return adapter.model(adapter.teach(labels, adapter.extract(labels)), [Source("rounds", labels)])

    return (base if rules is base.rules and lang == base.lang else base.with_rules(rules, lang)), teach


def from_scratch(lang: str, rules: RuleSet, pool: Sequence[Document], seed: int) -> tuple[Model, Teacher]:
    """Round 0 has no trees. Words are counted in the whole pool, as that needs no labels."""
    start = Model.build(lang, rules, Forest(), 0.5)
    raw = [document.text for document in pool]

    def teach(labels: list[Document]) -> Model:
        if len({label for document in labels for label in document.labels.values()}) < 2:
            return start
        return train(lang, rules, [Source("rounds", labels)], raw=raw, seed=seed).model

    return start, teach


def simulate(
    start: Model, teach: Teacher, pool: Sequence[Document], dev: Sequence[Document], batch: int, seed: int
) -> Iterator[Round]:
    """Round 0, then rounds of `batch` more labels for as long as the pool lasts."""
    texts = [document.text for document in pool]
    answers = [{each.cut: each.label for each in scorer.decisions(start, [document])} for document in pool]

    def label(place: Place) -> bool | None:
        return answers[place.text].get(cut_of(texts[place.text], place.candidate))

    def answerable(model: Model) -> list[Place]:
        return [place for place in questions.undecided(model, texts) if label(place) is not None]

    def taught(places: list[Place]) -> Model:
        return teach([place.question(texts).answered(bool(label(place))) for place in places])

    suspects = questions.suspected_abbreviations(start, texts)
    shuffled = answerable(start)
    random.Random(seed).shuffle(shuffled)
    model, chosen, asked = start, list[Place](), list[Question]()
    untaught = scorer.tally(start, dev)
    yield Round(0, start, untaught, untaught)
    while more := list(
        islice(questions.most_useful(model, texts, answerable(model), asked, suspects), batch)
    ):
        chosen += more
        asked += [place.question(texts) for place in more]
        model, rival = taught(chosen), taught(shuffled[: len(chosen)])
        yield Round(len(chosen), model, scorer.tally(model, dev), scorer.tally(rival, dev))
