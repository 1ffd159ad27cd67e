"""The word lists of a gap model, learned by counting where words stand in their sentences.

Each value is a smoothed log ratio, rounded. A word whose value is 0 tells nothing and is left out.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable

from sbd.engine.plain import PlainText
from sbd.rulelang.ruleset import RuleSet
from sbd.rulelang.wordlists import fold

Counts = dict[str, Counter[str]]
"""By event, how often each word or pair of words was seen in it."""

_WORD = re.compile(r"[^\W_]+")
_CLOSING = re.compile(r"[.?!…:;։]*\Z")
_STRONGEST = 8
# How often an entry must have been seen. Rarer ones would double a model's size and add little.
_LEAST_NEXT, _LEAST_NEXT_PHRASE, _LEAST_LEFT, _LEAST_LEFT_PHRASE = 2, 3, 4, 6


def count(sentences: Iterable[str]) -> Counts:
    seen: dict[str, list[str]] = defaultdict(list)
    for raw in sentences:
        sentence = " ".join(PlainText(raw).text.split())
        lower = fold(sentence)
        spans = [found.span() for found in _WORD.finditer(sentence)]
        padded = [(0, 0), *spans, (0, 0)]
        for (earlier, _), (start, end), (_, later) in zip(padded, spans, padded[2:], strict=False):
            word, first = lower[start:end], start == spans[0][0]
            case = "initial" if first else "lower" if sentence[start].islower() else "capital"
            seen[case].append(word)
            if later:
                seen[f"{case} phrase"].append(lower[start:later])
            place = _place(sentence, end)
            seen[place].append(word)
            if not first:
                seen["final phrase" if place == "final" else "inner phrase"].append(lower[earlier:end])
    return defaultdict(Counter, {event: Counter(words) for event, words in seen.items()})


def total(parts: Iterable[Counts]) -> Counts:
    summed: Counts = defaultdict(Counter)
    for part in parts:
        for event, counts in part.items():
            summed[event].update(counts)
    return summed


def with_lists(rules: RuleSet, counts: Counts) -> RuleSet:
    """The rules with their lists filled. An entry that a list has already is kept."""
    initial, lower, capital = counts["initial"], counts["lower"], counts["capital"]
    seen = initial + lower + capital
    opening, inside = counts["initial phrase"], counts["capital phrase"]
    phrases = counts["final phrase"] + counts["inner phrase"]
    known = [word for word, times in seen.items() if times >= _LEAST_NEXT]
    common = {word: _log_ratio(lower[word], capital[word]) for word in known if not word.isdigit()}
    lists = {
        "NEXT_COMMON": common,
        "NEXT_OPENS": {word: _log_ratio(initial[word], capital[word]) for word in known},
        "NEXT_PHRASE_OPENS": {
            phrase: _log_ratio(opening[phrase], inside[phrase])
            for phrase, times in (opening + inside).items()
            if times >= _LEAST_NEXT_PHRASE
        },
        "LEFT_NAME": {w: -value for w, value in common.items() if value < 0 and seen[w] >= _LEAST_LEFT},
        "LEFT_CLOSES": _above_chance(counts["final"], seen, _LEAST_LEFT),
        "LEFT_BEFORE_CAPITAL": _above_chance(counts["before capital"], seen, _LEAST_LEFT),
        "LEFT_PHRASE_CLOSES": _above_chance(counts["final phrase"], phrases, _LEAST_LEFT_PHRASE),
    }
    return rules.with_entries(
        {
            name: {word: values[word] for word in sorted(values) if values[word]} | dict(rules.entries[name])
            for name, values in lists.items()
            if name in rules.entries
        }
    )


def _place(sentence: str, end: int) -> str:
    """What follows the word that ends here."""
    if _CLOSING.match(sentence, end):
        return "final"
    following = sentence[end + 1 : end + 2]
    return "before capital" if sentence[end] == " " and not following.islower() else "inner"


def _log_ratio(these: float, those: float, prior: float = 0.3) -> int:
    return max(-_STRONGEST, min(round(math.log2((these + prior) / (those + prior))), _STRONGEST))


def _above_chance(hits: Counter[str], seen: Counter[str], least: int) -> dict[str, int]:
    """How each one's hits compare with those expected at the overall rate."""
    rate = hits.total() / max(1, seen.total())
    return {key: _log_ratio(hits[key], rate * times, 0.5) for key, times in seen.items() if times >= least}
