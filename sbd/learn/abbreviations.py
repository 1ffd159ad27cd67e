"""Learning from a few examples which words are abbreviations, and before what they end a sentence."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import regex

from sbd.engine.forest import Forest, Fork, leaf
from sbd.engine.plain import PlainText
from sbd.files.shipped import RULES
from sbd.rulelang.reader import restore_rules
from sbd.rulelang.ruleset import ENTRY_FILE, RuleSet
from sbd.rulelang.wordlists import fold

PROBES = ("TAUGHT_AT_DOT", "TAUGHT_OPENING", "TAUGHT_QUOTED")
"""The rules that describe a `Dot`. No tree may use them: a model's memory has no values for them."""
_ABBREVIATIONS, _LAST_WORDS, _ONLY_TITLES = "TAUGHT_ABBREVIATIONS", "TAUGHT_LAST_WORDS", "TAUGHT_ONLY_TITLES"
_PUSHES = {"TAUGHT_GOES_ON": -12.0, "TAUGHT_ENDS": 12.0}
"""Log-odds enough to overturn trees that are sure."""

# The values of TAUGHT_OPENING.
_NO_CAPITAL, _NAME, _COMMON_WORD, _STARTER, _NEVER = range(5)
_SHORT = 5
_LONGEST = 24
_WORD = regex.compile(r"(?r)(?<![\w'’@/.\-])(?:\p{L}+(?:\.?-|[./]))*\p{L}+\Z")
_NUMBER_BEFORE = regex.compile(r"(?r)\d\s\Z")
_WORD_BEFORE = regex.compile(r"(?r)[\w,]\s\Z")


class Dot(NamedTuple):
    """A full stop after a word, as the annotations have it."""

    word: str
    opening: int
    quoted: bool
    ends: bool
    mistaken: bool
    """By the model that is being adapted."""
    after_number: bool
    titled: bool
    """The word has a capital although it does not open its sentence."""

    @classmethod
    def at(cls, text: str, start: int, probes: Sequence[int], ends: bool, mistaken: bool) -> "Dot | None":
        is_dot, opening, quoted = probes
        # A dot with no space after it is most often inside an address or a file name.
        if not is_dot or (text[start + 1].isalnum() and not mistaken):
            return None
        left = PlainText(text[max(0, start - 2 * _LONGEST) : start]).text
        if not (found := _WORD.search(left)) or len(found[0]) > _LONGEST:
            return None
        word, before = found[0], left[: found.start()]
        if word.isupper() and "." in word and not (ends or mistaken):
            return None  # initials
        titled = word[0].isupper() and bool(_WORD_BEFORE.search(before))
        return cls(
            fold(word), opening, bool(quoted), ends, mistaken, bool(_NUMBER_BEFORE.search(before)), titled
        )


def with_taught_rules(rules: RuleSet, forest: Forest) -> tuple[RuleSet, Forest]:
    """The rules and trees that put taught words to use. While their lists are empty, they change nothing."""
    if _ABBREVIATIONS not in rules.statements:
        text = (RULES / "common" / "taught.rules").read_text(encoding="utf-8")
        for lesson in ("initial", "lower"):
            text += f"TAUGHT_{lesson.upper()} := Rule() <- {_list_for(rules, lesson) or 0}\n"
        files = rules.files()
        rules = restore_rules({**files, ENTRY_FILE: files[ENTRY_FILE] + text})
    missing = {name: push for name, push in _PUSHES.items() if name not in forest.gains}
    stumps = (Fork(0, name, 0, 0, leaf(0), leaf(push)) for name, push in missing.items())
    return rules.with_features(_PUSHES), Forest((*forest.trees, *stumps))


@dataclass(frozen=True)
class Lesson:
    rules: RuleSet
    abbreviations: list[str]
    last_words: list[str]
    """Listed abbreviations, and words taken for such, that turned out to end sentences."""


def learn(rules: RuleSet, dots: Iterable[Dot]) -> Lesson:
    by_word = defaultdict(list)
    for dot in dots:
        by_word[dot.word].append(dot)
    lists = _Lists(rules)
    abbreviations = [word for word, seen in sorted(by_word.items()) if _learn_abbreviation(lists, word, seen)]
    last_words = [word for word, seen in sorted(by_word.items()) if _learn_last_word(lists, word, seen)]
    return Lesson(rules.with_entries(lists.additions), abbreviations, last_words)


class _Lists:
    """A model's word lists by their lessons or names. One that the model lacks reads 0 and takes nothing."""

    def __init__(self, rules: RuleSet) -> None:
        self._rules = rules
        self.additions: dict[str, dict[str, int]] = defaultdict(dict)

    def get(self, which: str, word: str) -> int:
        return self._entries(which).get(word, 0)

    def put(self, which: str, word: str, value: int) -> None:
        if (name := self._name(which)) and value != self.get(which, word):
            self.additions[name][word] = int(value)

    def is_listed(self, word: str) -> bool:
        return any(self.get(which, word) for which in ("never_final", "maybe_final"))

    def is_ordinary(self, word: str) -> bool:
        """Whether the training texts had the word without a dot."""
        counted = any(self.get(which, word) for which in ("dotted", "final", "lower"))
        return counted and self.get("dotted", word) != 2 and not self.is_listed(word)

    def _name(self, which: str) -> str | None:
        return which if which in self._rules.entries else _list_for(self._rules, which)

    def _entries(self, which: str) -> Mapping[str, int]:
        return self._rules.entries.get(self._name(which) or "", {})


def _list_for(rules: RuleSet, lesson: str) -> str | None:
    return next((rule.name for rule in rules.of_kind("Words") if rule.arguments[1:] == (lesson,)), None)


def _learn_abbreviation(lists: _Lists, word: str, seen: Sequence[Dot]) -> bool:
    inside = [dot for dot in seen if not dot.ends]
    ordinary, listed = lists.is_ordinary(word), lists.is_listed(word)
    mistaken = any(dot.mistaken for dot in inside)
    if not _is_abbreviation(word, seen, ordinary, listed) or (listed and not mistaken):
        return False
    # A unit stands after what it belongs to, so a sentence may well end with it.
    trailing = any(dot.ends for dot in seen) or all(dot.after_number for dot in inside)
    expected = _COMMON_WORD if ordinary else _STARTER
    if trailing or lists.get("maybe_final", word):
        expected = _NAME
    lists.put(_ABBREVIATIONS, word, _best_opening(seen, max(expected, lists.get(_ABBREVIATIONS, word))))
    if mistaken:
        lists.put(_LAST_WORDS, word, 0)
    if ordinary:
        lists.put(
            _ONLY_TITLES, word, "." not in word and "-" not in word and all(dot.titled for dot in inside)
        )
    # An ordinary word stays out of the lists that the old trees read, as it still ends sentences.
    if not (ordinary or listed) and len(word) > 1:
        lists.put("maybe_final" if trailing else "never_final", word, 1)
    return True


def _is_abbreviation(word: str, seen: Sequence[Dot], ordinary: bool, listed: bool) -> bool:
    """A dot may also fail to end a sentence inside a quotation, or by a slip."""
    inside = [dot for dot in seen if not dot.ends]
    if 3 * len(inside) < len(seen):
        return False
    short = len(word) <= _SHORT or "." in word
    if listed or (short and not ordinary):
        return True
    # A capital after the dot tells nothing if the model saw a reason for it, such as a bibliography.
    telling = sum(
        dot.opening == _NO_CAPITAL
        or (dot.mistaken and not (dot.quoted and (ordinary or dot.opening > _NAME)))
        for dot in inside
    )
    return telling >= (2 if ordinary and not short else 1)


def _learn_last_word(lists: _Lists, word: str, seen: Sequence[Dot]) -> bool:
    missed = [dot for dot in seen if dot.ends and dot.mistaken and dot.opening > _NO_CAPITAL]
    taught = lists.get(_ABBREVIATIONS, word)
    if not missed or not (taught or lists.is_listed(word) or not lists.is_ordinary(word)):
        return False
    # Names follow most abbreviations, so it takes more than one example to end a sentence before them.
    lowest = _NAME if taught or sum(dot.opening == _NAME for dot in missed) > 1 else _COMMON_WORD
    opening = _best_opening(seen, _COMMON_WORD, lowest)
    broken = sum(not dot.ends and dot.opening >= opening for dot in seen)
    if sum(dot.opening >= opening for dot in missed) <= broken:
        return False
    lists.put(_LAST_WORDS, word, opening)
    if taught > opening:
        lists.put(_ABBREVIATIONS, word, opening)
    return True


def _best_opening(seen: Sequence[Dot], expected: int, lowest: int = _NAME) -> int:
    """The opening from which the word's dots are boundaries. Of equals, the nearest to `expected`."""

    def faults(opening: int) -> tuple[int, int]:
        return sum(dot.ends != (dot.opening >= opening) for dot in seen), abs(opening - expected)

    return min(range(lowest, _NEVER + 1), key=faults)
