"""The recipe of the pooled model `und`, and of the languages that add their own words to it."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from random import Random

from insertions import Inserter
from pooling import Member, cases, corpus, examples, fit, rules_of, ship

from sbd.boundaries.model import Model
from sbd.corpora.document import Document
from sbd.corpora.views import END, sentences_of, unmarked, view
from sbd.learn.examples import Examples
from sbd.learn.train import Source
from sbd.rulelang.ruleset import RuleSet

LANGUAGES = (
    "ar", "be", "bg", "cs", "da", "de", "el", "es", "et", "fa", "fi", "fr", "he", "hi", "hr", "hu", "hy",
    "id", "it", "kk", "ko", "lt", "lv", "nb", "nl", "pl", "pt", "ro", "sk", "sl", "sr", "sv", "tr", "uk",
    "vi",
)  # fmt: skip
# Russian and English have models of their own. They lend the pool real documents and many hard cases.
# Each has a corpus, of which every n-th document is taken.
LENDERS = {"ru": ("train/ru-news", 1), "en": ("train/en-web", 3)}
LENT_LISTS = (
    "LEFT_NEVER_FINAL", "LEFT_MAYBE_FINAL", "LEFT_NUMBERED", "LEFT_CITATION", "NEXT_CITATION",
    "LEFT_LEADS_ON", "NEXT_CARRIES_ON",
)  # fmt: skip
GERMAN_LAW = "domains/train/de-legal"
LAW_WEIGHT = 0.4
LAW_LAYOUT_WEIGHT = 0.05
SENTENCES_A_PART = 25
# These often have two sentences under one label, or spaces around all punctuation.
NOISY = {"id-gsd": 0.1, "vi-vtb": 0.2, "it-markit": 0.5, "lt-alksnis": 0.6, "tr-boun": 0.6}
INSERTION_WEIGHT = 1.0
WORDLESS_WEIGHT = 0.3
WORDLESS_EVERY = 3
# Without their own rules, the Greek semicolon and the Armenian colon would pass for stops of any language.
NEVER_WORDLESS = ("el", "hy")


def with_implied_entries(rules: RuleSet) -> RuleSet:
    """Gives the listed words the grades that counting a large corpus would give them."""
    starters, closers = rules.entries["NEXT_OPENS"], rules.entries["LEFT_ENUMERATION"]
    return rules.with_entries(
        {
            "NEXT_COMMON": dict.fromkeys(starters, 3),
            "NEXT_STARTER": dict.fromkeys(starters, 4),
            "LEFT_MAYBE_FINAL": dict.fromkeys(closers, 2),
        }
    )


def german_law(corpora: Path) -> list[Source]:
    """The corpus makes a page footer a sentence and a whole list one, so its own layout weighs little."""
    written = corpus(corpora / f"{GERMAN_LAW}.jsonl.gz", LAW_LAYOUT_WEIGHT)
    sentences = [
        each + END for document in written.documents for each in sentences_of(view(document, "flat"))
    ]
    starts = range(0, len(sentences), SENTENCES_A_PART)
    parts = [
        unmarked(written.name, " ".join(sentences[start : start + SENTENCES_A_PART])) for start in starts
    ]
    return [written, Source(written.name, parts, LAW_WEIGHT)]


def with_insertions(rules: RuleSet, document: Document, chance: Random) -> list[tuple[Document, float]]:
    return [(Inserter(rules, chance).copy(document), INSERTION_WEIGHT)]


def features(pooled: RuleSet) -> tuple[str, ...]:
    """NEXT_SHORTENED would let the citations of German law speak against every sentence of one word."""
    return tuple(name for name in pooled.features if name != "NEXT_SHORTENED")


def members(corpora: Path, without: Collection[str] = ()) -> Iterator[Member]:
    """`without` names corpora to leave out, such as de-legal."""
    for lang in LANGUAGES:
        sources = [corpus(path) for path in sorted(corpora.glob(f"languages/train/{lang}-*.jsonl.gz"))]
        sources = [replace(source, weight=NOISY.get(source.name, 1.0)) for source in sources]
        if lang == "de":
            sources += german_law(corpora)
        kept = [source for source in sources if source.name not in without]
        rules = with_implied_entries(rules_of(lang))
        yield Member(lang, rules, [*kept, cases(lang)], variants=partial(with_insertions, rules))
    pooled = with_implied_entries(rules_of("und"))
    yield Member("und", pooled, [cases("und")])
    style = replace(pooled.statements["ORDINAL_STYLE"], formula="0")
    undotted = replace(pooled, statements={**pooled.statements, style.name: style})
    for lang, (name, every) in LENDERS.items():
        lists = rules_of(lang).entries
        rules = undotted.with_entries({key: lists[key] for key in LENT_LISTS})
        yield Member(lang, rules, [corpus(corpora / f"{name}.jsonl.gz", every=every), cases(lang, 0.7, 2)])


def wordless(member: Member, pooled: RuleSet) -> Member:
    """Some of the member's documents as `und` sees them, so that the trees also learn to do without lists."""
    sources = [
        replace(source, documents=source.documents[::WORDLESS_EVERY], weight=source.weight * WORDLESS_WEIGHT)
        for source in member.sources
    ]
    return Member(member.lang, pooled, sources)


def all_examples(member: Member, pooled: RuleSet) -> list[Examples]:
    own = examples(member, features(pooled), counted=member.lang != "und")
    if member.lang in ("und", *NEVER_WORDLESS, *LENDERS):
        return own
    others = examples(wordless(member, pooled), features(pooled), counted=False)
    return [Examples.joined(pair) for pair in zip(own, others, strict=True)]


def trained(corpora: Path, without: Collection[str] = ()) -> tuple[Model, dict[str, RuleSet]]:
    """The pooled model, and each language's rules with its counted words."""
    pool, pooled = list(members(corpora, without)), with_implied_entries(rules_of("und"))
    parts = [fold for member in pool for fold in all_examples(member, pooled)]
    model = fit("und", pooled, pool, parts, features(pooled))
    return model, {member.lang: member.counted_rules() for member in pool if member.lang in LANGUAGES}


def build(corpora: Path) -> None:
    ship(*trained(corpora))
