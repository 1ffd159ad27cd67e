"""Word lists learned by counting. They need no labels, so raw text serves as well as annotated."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable

from sbd.engine.plain import PlainText
from sbd.rulelang.ruleset import RuleSet
from sbd.rulelang.wordlists import fold

_WORD = re.compile(r"(?<![^\W_])[^\W\d_]+(?![^\W_])")
_INSIDE_BEFORE = re.compile(r"[^\W\d_],? \Z")
_START_BEFORE = re.compile(r"(?:[^\W\d_]{4}\.|[?!]|\d\.)\W{0,3}\s\W?\Z|\n\s*\n\Z")
_END_AFTER = re.compile(r"[.?!…]|\s*\n\s*\n")
_LOOK_BACK = 12
_LONGEST_ABBREVIATION = 6

Counts = Counter[tuple[str, str]]
"""By word and by what was seen of it."""


def count(texts: Iterable[str]) -> Counts:
    counts: Counts = Counter()
    for text in (PlainText(raw).text for raw in texts):
        for found in _WORD.finditer(text):
            start, end = found.span()
            word, capital = fold(found[0]), found[0][0].isupper()
            counts[word, "seen"] += 1
            if _END_AFTER.match(text, end):
                counts[word, "final"] += 1
                counts[word, "dotted"] += text[end] == "."
            before = text[max(0, start - _LOOK_BACK) : start]
            if _INSIDE_BEFORE.search(before):
                counts[word, "capital inside" if capital else "lower inside"] += 1
            elif capital and (not start or _START_BEFORE.search(before)):
                counts[word, "initial"] += 1
    return counts


def with_statistics(rules: RuleSet, counts: Counts) -> RuleSet:
    """The rules with their counted lists filled. An entry that a list has already is kept."""
    words = sorted(word for word, event in counts if event == "seen")
    learned = {}
    for rule in rules.of_kind("Words"):
        if grade := _GRADES.get(rule.arguments[-1]):
            graded = {word: value for word in words if (value := grade(counts, word))}
            learned[rule.name] = {**graded, **rules.entries[rule.name]}
    return rules.with_entries(learned)


def _dotted(counts: Counts, word: str) -> int:
    seen, dotted = counts[word, "seen"], counts[word, "dotted"]
    if len(word) > _LONGEST_ABBREVIATION:
        return 0
    if dotted >= 4 and dotted >= 0.8 * seen:
        return 2
    return int(seen - dotted >= max(2, 0.3 * seen))


def _final(counts: Counts, word: str) -> int:
    seen = counts[word, "seen"]
    return 1 + bisect_right((0.012, 0.05, 0.2), (counts[word, "final"] + 0.3) / seen) if seen >= 12 else 0


def _lower(counts: Counts, word: str) -> int:
    lower, capital = counts[word, "lower inside"], counts[word, "capital inside"]
    return 1 + bisect_right((0.2, 0.85), lower / (lower + capital)) if lower + capital >= 2 else 0


def _initial(counts: Counts, word: str) -> int:
    initial, inside = counts[word, "initial"], counts[word, "capital inside"]
    share = (initial + 0.5) / (initial + inside + 1)
    return 1 + bisect_right((0.25, 0.75, 0.96), share) if initial + inside >= 3 else 0


_GRADES = {"dotted": _dotted, "final": _final, "lower": _lower, "initial": _initial}
