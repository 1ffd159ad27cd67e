"""Learning from annotations which words are abbreviations, and before what they end a sentence.

A word is learned in the case in which it is written. Its dots that do end sentences, and its uses without a
dot, count against it.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import regex

from sbd.boundaries.taught import Case
from sbd.engine.plain import PlainText
from sbd.learn.vocabulary import (
    ABBREVIATIONS,
    COMMON_WORD,
    LAST_WORDS,
    LONGEST_WORD,
    NAME,
    NEVER,
    NO_CAPITAL,
    STARTER,
    TaughtLists,
    Vocabulary,
    Word,
    word_before,
)
from sbd.rulelang.ruleset import RuleSet

PROBES = ("TAUGHT_AT_DOT", "TAUGHT_OPENING", "TAUGHT_QUOTED")
"""The rules that describe a `FullStop`. No tree may use them: a model's training rows lack their values."""

_SYMBOL = regex.compile(r"\s*(?:\p{So}|[#@]\w)")
"""An emoji or a tag may trail any sentence, so it says nothing of the word before."""
_LOWER_CASE_SHARE = 0.1
_SHORT, _LONG = 5, 10
_MANY_STOPS = 500
"""Among more, some are slips of the annotator, so that one example no longer teaches a word."""
_HARM = 2
"""Losing a boundary is this many times worse than leaving a false one."""


class FullStop(NamedTuple):
    """A dot after a word, as the annotations have it."""

    spelling: str
    opening: int
    """How the next word starts: the value of TAUGHT_OPENING."""
    quoted: bool
    ends: bool
    mistaken: bool
    """By the model that is being adapted."""
    after_number: bool

    @classmethod
    def at(
        cls, text: str, start: int, probes: Sequence[int], ends: bool, mistaken: bool
    ) -> "FullStop | None":
        is_dot, opening, quoted = probes
        # A dot with no space after it is most often inside an address or a file name.
        if not is_dot or (text[start + 1].isalnum() and not mistaken) or _SYMBOL.match(text, start + 1):
            return None
        left = PlainText(text[max(0, start - 2 * LONGEST_WORD) : start]).text
        if not (word := word_before(left, len(left))):
            return None
        before = left[: -len(word)]
        after_number = before[-1:].isspace() and before[-2:-1].isdigit()
        return cls(word, opening, bool(quoted), ends, mistaken, after_number)


@dataclass(frozen=True)
class LearnedWords:
    rules: RuleSet
    abbreviations: list[str]
    last_words: list[str]
    """Abbreviations, and words that the model took for such, which turned out to end sentences."""


def learn(
    rules: RuleSet, stops: Iterable[FullStop], undotted: Counter[Word], excluded: Collection[Word] = ()
) -> LearnedWords:
    """`undotted` counts the uses of each word without a dot. No `excluded` word becomes an abbreviation."""
    by_word: dict[Word, list[FullStop]] = defaultdict(list)
    stops = sorted(stops)
    openings = [stop.opening for stop in stops if stop.ends]
    # Where sentences start in lower case too, a small letter after a dot is no sign of an abbreviation.
    informal = openings.count(NO_CAPITAL) >= max(2, _LOWER_CASE_SHARE * len(openings))
    for stop in stops:
        if stop.ends or stop.mistaken or stop.opening > NO_CAPITAL or not informal:
            by_word[Word.of(stop.spelling)].append(stop)
    needed = 1 if len(stops) < _MANY_STOPS else 2
    known, lists = Vocabulary(rules), TaughtLists(rules)
    abbreviations, last_words = [], []
    for word, uses in by_word.items():
        ordinary = known.is_ordinary(word) or undotted[word] > sum(not use.ends for use in uses)
        evidence = _Evidence(word, uses, needed, ordinary, known.is_abbreviation(word))
        if word not in excluded and _learn_abbreviation(evidence, known, lists):
            abbreviations.append(uses[0].spelling)
        if _learn_last_word(evidence, lists):
            last_words.append(uses[0].spelling)
    return LearnedWords(lists.rules(), *(sorted(each, key=str.lower) for each in (abbreviations, last_words)))


class _Evidence(NamedTuple):
    word: Word
    uses: Sequence[FullStop]
    needed: int
    """How many examples it takes to believe something."""
    ordinary: bool
    """The word is also used without a dot."""
    listed: bool
    """The model has it as an abbreviation."""


def _learn_abbreviation(evidence: _Evidence, known: Vocabulary, lists: TaughtLists) -> bool:
    if not _is_abbreviation(evidence):
        return False
    word, uses = evidence.word, evidence.uses
    inside = [use for use in uses if not use.ends]
    # A unit stands after what it belongs to, so a sentence may well end with it.
    trailing = len(inside) < len(uses) or all(use.after_number for use in inside) or known.may_be_last(word)
    cautious = trailing or evidence.ordinary or word.case is Case.UPPER
    expected = max(NAME if cautious else STARTER, lists.get(ABBREVIATIONS, word))
    # Where the model knew the word and was right, there is nothing to add.
    relevant = [use for use in uses if use.ends or use.mistaken or not evidence.listed]
    level = NAME if word.is_initial else _best_opening(relevant, expected, NAME, evidence.needed)
    if evidence.listed and sum(use.mistaken and use.opening < level for use in inside) < evidence.needed:
        return False
    lists.add_abbreviation(word, level, evidence.ordinary)
    if any(use.mistaken for use in inside):
        lists.put(LAST_WORDS, word, 0)
    return True


def _is_abbreviation(evidence: _Evidence) -> bool:
    """A dot may also fail to end a sentence inside a quotation, or by a slip."""
    word, uses, needed, ordinary, listed = evidence
    inside = [use for use in uses if not use.ends]
    mistakes = sum(use.mistaken for use in inside)
    if 3 * len(inside) < len(uses):
        return False
    if word.is_initial:
        return sum(use.mistaken and use.opening == NO_CAPITAL for use in inside) >= needed
    if word.case is Case.UPPER and not mistakes:
        return False
    short = len(word.folded) <= _SHORT or "." in word.folded
    if ordinary and word.case is Case.LOWER and len(inside) == 1 and inside[0].opening > NAME:
        return False  # more likely a boundary that the annotator missed
    if listed or (short and not ordinary):
        return bool(mistakes) or len(inside) >= needed
    # A capital after the dot tells nothing if the model saw a reason for it, such as a bibliography.
    telling = sum(
        use.opening == NO_CAPITAL or (use.mistaken and not (use.quoted and (ordinary or use.opening > NAME)))
        for use in inside
    )
    doubts = (ordinary and not short) + (len(word.folded) > _LONG)
    return telling >= needed * (1 + doubts) and (needed == 1 or mistakes > 0)


def _learn_last_word(evidence: _Evidence, lists: TaughtLists) -> bool:
    word, uses, needed, ordinary, listed = evidence
    missed = [use for use in uses if use.ends and use.mistaken and use.opening > NO_CAPITAL]
    taught = lists.get(ABBREVIATIONS, word)
    if not missed or word.is_initial or (ordinary and not (taught or listed)):
        return False
    # Names follow most abbreviations, so it takes more than one example to end a sentence before them.
    lowest = NAME if taught or sum(use.opening == NAME for use in missed) > 1 else COMMON_WORD
    opening = _best_opening(uses, COMMON_WORD, lowest)
    broken = sum(not use.ends and use.opening >= opening for use in uses)
    if sum(use.opening >= opening for use in missed) - broken < needed:
        return False
    lists.put(LAST_WORDS, word, opening)
    if taught > opening:
        lists.put(ABBREVIATIONS, word, opening)
    return True


def _best_opening(uses: Sequence[FullStop], expected: int, lowest: int, needed: int = 1) -> int:
    """The opening from which the word's dots are boundaries. To exceed `expected` takes `needed` uses."""

    def cost(opening: int) -> tuple[int, int]:
        lost = sum(use.ends and use.opening < opening for use in uses)
        false = sum(not use.ends and use.opening >= opening for use in uses)
        return _HARM * lost + false + (needed - 1) * (opening > expected), abs(opening - expected)

    return min(range(lowest, NEVER + 1), key=cost)
