"""Teaching a model from all that a user has: raw text, a list of abbreviations and annotations."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass

from sbd.boundaries.model import Model
from sbd.boundaries.taught import with_listed_words, with_taught_rules, without_listed_words
from sbd.corpora.document import Document
from sbd.corpora.scorer import Tally
from sbd.errors import InputError
from sbd.learn import ordinals, statistics, unsupervised
from sbd.learn.adapt import Adapter, Taught
from sbd.learn.ordinals import Counted
from sbd.learn.train import Progress, Source, quietly
from sbd.learn.unmarked import GapOutcome, teach_gaps
from sbd.learn.unsupervised import Finding
from sbd.learn.vocabulary import TaughtLists, Word
from sbd.rulelang.ruleset import RuleSet
from sbd.rulelang.wordlists import tidy

_ENOUGH_TO_CROSS_VALIDATE = 300
"""Boundaries. In fewer, most words occur once, and cross-validation could not credit learning them."""


@dataclass(frozen=True)
class Material:
    sources: Sequence[Source] = ()
    raw: Sequence[str] = ()
    listed: Sequence[str] = ()
    """Abbreviations that must hold."""
    excluded: Sequence[str] = ()
    """Words that must not be learned as abbreviations."""

    @property
    def documents(self) -> list[Document]:
        return [document for source in self.sources for document in source.documents]


@dataclass(frozen=True)
class Adapted:
    model: Model
    taught: Taught
    findings: list[Finding]
    """The abbreviations that were found in the raw text."""
    counted: list[Counted]
    """The words that were found to follow ordinals there."""
    gaps: GapOutcome | None
    """What was learned of boundaries that have no mark."""
    cross_validated: Tally | None
    """Decisions at candidates, if they were asked for and are enough."""


def adapt(
    base: Model,
    material: Material,
    *,
    rules: RuleSet | None = None,
    lang: str | None = None,
    far_reaching: bool = False,
    unmarked: bool = False,
    cross_validate: bool = False,
    seed: int = 0,
    progress: Progress = quietly,
) -> Adapted:
    """`rules` are the base's with the user's additions. Another `lang` than the base's is a new language.

    Annotations at gaps between words are always learned. With `unmarked`, so are the gaps that have none.
    """
    documents, rules = material.documents, rules or base.rules
    excluded = {Word.of(word) for each in material.excluded if (word := tidy(each).removesuffix("."))}
    findings, counted = [], []
    if material.raw:
        progress("Counting words", 0, 1)
        findings = unsupervised.find_abbreviations(rules, material.raw, excluded)
        counted = ordinals.find_counted(rules, material.raw, excluded)
    if lang not in (None, base.lang):
        texts = [*material.raw, *(document.text for document in documents)]
        rules = statistics.with_statistics(rules, statistics.count(texts))
    lists = TaughtLists(unsupervised.with_findings(with_taught_rules(rules), findings))
    lists.forget(excluded)
    rules = without_listed_words(ordinals.with_counted(lists.rules(), counted, excluded), material.excluded)
    if material.listed:
        rules = with_listed_words(rules, material.listed)

    progress("Learning", 0, 1)
    adapter = Adapter(base, rules, lang=lang, far_reaching=far_reaching, excluded=excluded)
    seen = adapter.extract(documents)
    if documents and not len(seen) and all(len(each.sentences or ()) == 1 for each in documents):
        raise InputError("nothing to learn from: the annotations have no candidate with text on both sides")
    taught = adapter.teach(documents, seen)
    estimate = None
    if cross_validate and seen.labels.sum() >= _ENOUGH_TO_CROSS_VALIDATE:
        estimate = adapter.cross_validate(documents, seen, seed, progress)
    record = {"raw": _raw_record(material.raw)} if material.raw else {}
    model = adapter.model(taught, material.sources, seed=seed, **record)
    gaps = teach_gaps(model, documents, always=unmarked) if documents else None
    return Adapted(gaps.model if gaps else model, taught, findings, counted, gaps, estimate)


def _raw_record(texts: Sequence[str]) -> dict[str, int | str]:
    digest = hashlib.sha256()
    for text in texts:
        digest.update(text.encode(errors="surrogatepass") + b"\0")
    return {"texts": len(texts), "sha256": digest.hexdigest()}
