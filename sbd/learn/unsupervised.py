"""Finding a collection's abbreviations without labels, after Punkt (Kiss and Strunk, 2006).

As in Punkt, an abbreviation is short and seldom lacks its dot. What follows its dots is weighed too, by naive
Bayes, against what follows the dots of the collection's ordinary words.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from enum import Enum

import regex

from sbd.boundaries.taught import Case, with_taught_rules
from sbd.engine.plain import PlainText
from sbd.learn.vocabulary import ABBREVIATIONS, NAME, NEVER, STARTER, WORD, TaughtLists, Vocabulary, Word
from sbd.rulelang.ruleset import RuleSet


class Next(Enum):
    """What follows a dot."""

    LOWER_CASE, NUMBER, NAME, OPENING = range(4)


_AFTER_ABBREVIATION = {Next.LOWER_CASE: 0.3, Next.NUMBER: 0.25, Next.NAME: 0.35, Next.OPENING: 0.1}
_AFTER_SENTENCE = {Next.LOWER_CASE: 0.02, Next.NUMBER: 0.04, Next.NAME: 0.24, Next.OPENING: 0.7}
"""Assumed until the collection shows otherwise, with the weight of `_PRIOR_DOTS`."""
_PRIOR_DOTS = 30
_LEAST_DOTTED_SHARE = 0.8
_FEWEST_DOTS = 2
_LONGEST, _LONGEST_ORDINARY = 12, 4
_DOTS_TO_BE_SURE = 10

# Evidence is counted in nats.
_EACH_DOT = 0.75
_DOUBT = 2.5
_DOUBT_A_LETTER = 1.0
_DOUBT_OF_ORDINARY = 10.0

_FOLLOWING = regex.compile(r"\.(?!\.)(?:(?P<pause>[,;:])|(?P<gap>[^\w.]{0,12})(?P<word>\w+))?")
_CONTEXT = 24


@dataclass
class Usage:
    """What a collection shows of a word."""

    spelling: str = ""
    undotted: int = 0
    followers: Counter[str] = field(default_factory=Counter)
    """The word after each dot; `,` for a pause and nothing for the end of a line."""
    example: str = ""

    @property
    def dotted(self) -> int:
        return self.followers.total()


@dataclass(frozen=True)
class Finding:
    """An abbreviation with the evidence for it."""

    spelling: str
    undotted: int
    following: Counter[Next]
    example: str
    level: int
    is_ordinary: bool
    """It is also a word without a dot."""


def find_abbreviations(
    rules: RuleSet, texts: Iterable[str], excluded: Collection[Word] = ()
) -> list[Finding]:
    """Those that the rules do not list, the most frequent first."""
    usages, known = _count(texts), Vocabulary(rules)
    after_ordinary = Counter[str]()
    for word, usage in usages.items():
        if _is_surely_ordinary(word, usage, known):
            after_ordinary.update(usage.followers)

    def kind(follower: str) -> Next:
        if not follower or not follower[0].isupper():
            return Next.OPENING if not follower else Next.NUMBER if follower[0].isdigit() else Next.LOWER_CASE
        word = Word.of(follower)
        seen_lower = word._replace(case=Case.LOWER) in usages
        return (
            Next.OPENING
            if known.starts_sentences(word) or (seen_lower and after_ordinary[follower])
            else Next.NAME
        )

    def by_kind(followers: Counter[str]) -> Counter[Next]:
        kinds = Counter[Next]()
        for follower, count in followers.items():
            kinds[kind(follower)] += count
        return kinds

    weights = _log_likelihood_ratios(by_kind(after_ordinary))
    findings = [
        finding
        for word, usage in usages.items()
        if usage.dotted >= _FEWEST_DOTS and word not in excluded and not known.is_listed(word)
        if (finding := _finding(word, usage, by_kind(usage.followers), weights, known.is_ordinary(word)))
    ]
    return sorted(findings, key=lambda finding: (-finding.following.total(), finding.spelling))


def with_findings(rules: RuleSet, findings: Iterable[Finding]) -> RuleSet:
    """A word that the model was already taught keeps its level."""
    lists = TaughtLists(with_taught_rules(rules))
    fresh = [each for each in findings if not lists.get(ABBREVIATIONS, Word.of(each.spelling))]
    for finding in fresh:
        lists.add_abbreviation(Word.of(finding.spelling), finding.level, finding.is_ordinary)
    return lists.rules()


def _count(texts: Iterable[str]) -> dict[Word, Usage]:
    by_spelling: dict[str, Usage] = defaultdict(Usage)
    for text in (PlainText(each).text for each in texts):
        for found in WORD.finditer(text):
            usage = by_spelling[found[0]]
            if following := _FOLLOWING.match(text, found.end()):
                usage.followers[follower := _follower(following)] += 1
                if follower and not usage.example:
                    usage.example = " ".join(_whole_words(text, *found.span()))
            else:
                usage.undotted += 1
    usages: dict[Word, Usage] = {}
    for spelling, usage in sorted(by_spelling.items(), key=lambda item: -item[1].dotted):
        usage.spelling = spelling
        if (first := usages.setdefault(Word.of(spelling), usage)) is not usage:
            first.undotted += usage.undotted
            first.followers += usage.followers
    return usages


def _follower(following: regex.Match[str]) -> str:
    word = following["word"] or ""
    if following["pause"]:
        return ","
    return "" if "\n" in (following["gap"] or "") and not word.islower() else word


def _whole_words(text: str, start: int, end: int) -> list[str]:
    """The words around a span, without the two that the edges of the context may cut."""
    words = text[max(0, start - _CONTEXT) : end + _CONTEXT].split()
    is_cut_before = start > _CONTEXT and len(text[start - _CONTEXT : start + 1].split()) > 1
    is_cut_after = end + _CONTEXT < len(text) and len(text[start : end + _CONTEXT].split()) > 2
    return words[is_cut_before : len(words) - is_cut_after]


def _is_surely_ordinary(word: Word, usage: Usage, known: Vocabulary) -> bool:
    if len(word.folded) <= _LONGEST_ORDINARY:
        return len(word.folded) > 1 and usage.undotted > usage.dotted
    return usage.undotted > 0 or known.is_common(word)


def _log_likelihood_ratios(after_sentences: Counter[Next]) -> dict[Next, float]:
    total = after_sentences.total() + _PRIOR_DOTS
    shares = {kind: (after_sentences[kind] + _PRIOR_DOTS * _AFTER_SENTENCE[kind]) / total for kind in Next}
    return {kind: math.log(_AFTER_ABBREVIATION[kind] / shares[kind]) for kind in Next}


def _finding(
    word: Word, usage: Usage, following: Counter[Next], weights: dict[Next, float], known_undotted: bool
) -> Finding | None:
    letters = max(map(len, word.folded.split(".")))
    often_undotted = usage.dotted < _LEAST_DOTTED_SHARE * (usage.dotted + usage.undotted)
    # Such a word is taken for an abbreviation only where no capital follows.
    limited = often_undotted or word.is_initial
    if letters > (_LONGEST_ORDINARY if limited else _LONGEST) or 2 * following[Next.OPENING] > usage.dotted:
        return None
    telling = (kind for kind in Next if not (limited and kind is Next.NAME))
    evidence = sum(following[kind] * weights[kind] for kind in telling) + (
        0 if limited else _EACH_DOT * usage.dotted
    )
    if evidence < _DOUBT + _DOUBT_A_LETTER * letters + _DOUBT_OF_ORDINARY * (limited or known_undotted):
        return None
    ordinary = often_undotted or known_undotted
    if limited or 2 * following[Next.OPENING] > following[Next.NAME]:
        level = NAME
    elif ordinary or word.case is Case.UPPER:
        level = NAME + bool(following[Next.NAME])
    else:
        level = NEVER if following[Next.NAME] >= _DOTS_TO_BE_SURE and not following[Next.OPENING] else STARTER
    return Finding(usage.spelling, usage.undotted, following, usage.example, level, ordinary)
