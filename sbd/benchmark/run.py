"""Running every system on every corpus."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from statistics import harmonic_mean

from sbd.benchmark import metrics
from sbd.benchmark.corpus import Corpus
from sbd.benchmark.lineup import OURS, Lineup
from sbd.benchmark.metrics import Accuracy
from sbd.benchmark.system import Cutter, System, UnavailableError
from sbd.benchmark.words import word_figures
from sbd.corpora.document import Document
from sbd.corpora.scorer import Tally

LEFT_OUT = "Left out"
TOKENS = "tokens"
"""Stands beside the views of sentences."""


@dataclass(frozen=True)
class Measurement:
    blocks: list[Tally]
    characters: int
    speed: float


@dataclass(frozen=True)
class Score:
    accuracy: Accuracy
    speed: float
    """Million characters a second."""


@dataclass(frozen=True)
class Section:
    """The figures for one corpus, or for all those of a language together."""

    name: str
    lang: str
    model: str
    corpora: list[Corpus]
    scores: dict[str, dict[str, Score]]
    """By view, then by system."""
    words: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Comparison:
    sections: list[Section]
    notes: list[str]
    """What each baseline is, and why a system is absent."""

    @property
    def by_language(self) -> list[Section]:
        """The section that covers all of each language."""
        return list({section.lang: section for section in self.sections}.values())


_Measured = dict[tuple[str, str], Measurement]


def compare(
    corpora: Sequence[Corpus],
    names: Sequence[str],
    lineup: Lineup,
    on_step: Callable[[str], None] = lambda _: None,
) -> Comparison:
    """`on_step` is told of each system on each corpus as it starts."""
    sections: list[Section] = []
    notes: list[str] = []
    for lang in dict.fromkeys(corpus.lang for corpus in corpora):
        own, model = [corpus for corpus in corpora if corpus.lang == lang], lineup.model_for(lang).id
        parts: list[_Measured] = []
        for corpus in own:
            parts.append({})
            for name in names:
                on_step(f"{name} on {corpus.name}")
                try:
                    system = lineup.system(name, corpus)
                    parts[-1] |= {(view, name): found for view, found in _measure_all(system, corpus)}
                    notes += [f"{name} {system.note}."] if system.note else []
                except UnavailableError as error:
                    notes.append(f"{LEFT_OUT} for {lang}: {name} {error}.")
            words = word_figures(corpus.documents, lang, lineup.lexicon) if OURS in names else {}
            sections.append(Section(corpus.name, lang, model, [corpus], _scores(parts[-1:]), words))
        if len(own) > 1:
            sections.append(Section(f"all {lang}", lang, model, own, _scores(parts)))
    return Comparison(sections, list(dict.fromkeys(notes)))


def measure_sentences(cut: Cutter, documents: Sequence[Document]) -> Measurement:
    output = cut([document.text for document in documents])
    blocks = []
    for document, pieces in zip(documents, output.pieces, strict=True):
        gold = metrics.boundaries(metrics.extents_in(document.text, document.sentences or ()))
        blocks += metrics.compare(metrics.boundaries(metrics.extents(pieces)), gold)
    return Measurement(blocks, sum(len(document.text) for document in documents), output.speed)


def _measure_tokens(cut: Cutter, documents: Sequence[Document]) -> Measurement:
    output = cut([document.text for document in documents])
    blocks = []
    for document, pieces in zip(documents, output.pieces, strict=True):
        gold = metrics.extents_in(document.text, document.tokens or ())
        blocks += metrics.compare(set(metrics.extents(pieces)), set(gold))
    return Measurement(blocks, sum(len(document.text) for document in documents), output.speed)


def _measure_all(system: System, corpus: Corpus) -> Iterator[tuple[str, Measurement]]:
    if system.sentences:
        for view, documents in corpus.views.items():
            yield view, measure_sentences(system.sentences, documents)
    if system.tokens and (documents := [document for document in corpus.documents if document.tokens]):
        yield TOKENS, _measure_tokens(system.tokens, documents)


def _scores(parts: Sequence[_Measured]) -> dict[str, dict[str, Score]]:
    """A system is summed only if it ran on every corpus that has the view, or it would seem to err less."""
    scores: dict[str, dict[str, Score]] = {}
    for view, name in dict.fromkeys(key for part in parts for key in part):
        having = [part for part in parts if any(each == view for each, _ in part)]
        if all((view, name) in part for part in having):
            found = [part[view, name] for part in having]
            speed = harmonic_mean([each.speed for each in found], [each.characters for each in found])
            accuracy = metrics.accuracy([block for each in found for block in each.blocks])
            scores.setdefault(view, {})[name] = Score(accuracy, speed)
    return scores
