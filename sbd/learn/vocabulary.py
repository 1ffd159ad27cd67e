"""Words with their case: what a model's lists know of them, and what teaching adds."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import regex

from sbd.boundaries.taught import PREFIX, Case, list_for
from sbd.engine.plain import PlainText
from sbd.rulelang.ruleset import RuleSet
from sbd.rulelang.wordlists import fold

NO_CAPITAL, NAME, COMMON_WORD, STARTER, NEVER = range(5)
"""How a word starts, as in TAUGHT_OPENING. An abbreviation's level is the least at which its dot may end."""
ABBREVIATIONS, LAST_WORDS = "ABBREVIATIONS", "LAST_WORDS"
LONGEST_WORD = 24

_LETTERS = r"\p{L}[\p{L}\p{M}]*"
_SPELLING = rf"(?<![\w'’°@/.\-])(?:{_LETTERS}(?:\.?-|[./]))*{_LETTERS}"
WORD = regex.compile(rf"{_SPELLING}(?!\w)")
"""A word with any dots, slashes and hyphens inside it."""
_WORD_AT_END = regex.compile(rf"(?r){_SPELLING}\Z")
_LONGEST_NAMESAKE = 3


class Word(NamedTuple):
    folded: str
    case: Case

    @classmethod
    def of(cls, spelling: str) -> "Word":
        return cls(fold(spelling), Case.of(spelling))

    @property
    def is_initial(self) -> bool:
        return len(self.folded) == 1 and self.case is Case.UPPER


def word_before(text: str, end: int) -> str:
    """The word that ends at this offset, or nothing."""
    found = _WORD_AT_END.search(text[max(0, end - LONGEST_WORD - 2) : end])
    return found[0] if found and len(found[0]) <= LONGEST_WORD else ""


def count_undotted(texts: Iterable[str]) -> Counter[Word]:
    """How often each word has no dot after it."""
    spellings = Counter(
        found[0]
        for text in (PlainText(each).text for each in texts)
        for found in WORD.finditer(text)
        if not text.startswith(".", found.end())
    )
    counts: Counter[Word] = Counter()
    for spelling, count in spellings.items():
        counts[Word.of(spelling)] += count
    return counts


class Vocabulary:
    """What a model's own lists say of a word. They ignore case, and one that the model lacks reads 0."""

    def __init__(self, rules: RuleSet) -> None:
        roles = ("never_final", "maybe_final", "dotted", "final", "lower", "initial")
        self._lists = {role: rules.entries.get(list_for(rules, role) or "", {}) for role in roles}
        self._rules = rules

    def is_listed(self, word: Word, side: str = "L") -> bool:
        """Whether the authors of the rules listed it for this side of a mark, for whatever reason."""
        written = (s.name for s in self._rules.of_kind("Words") if s.arguments == (side,))
        lists = (self._rules.entries[name] for name in written if not name.startswith(PREFIX))
        return any(word.folded in each for each in lists) or (side == "L" and self.is_abbreviation(word))

    def is_abbreviation(self, word: Word) -> bool:
        return bool(self._value("never_final", word)) or self.may_be_last(word)

    def may_be_last(self, word: Word) -> bool:
        return bool(self._value("maybe_final", word))

    def is_ordinary(self, word: Word) -> bool:
        """Whether the training texts had the word without a dot."""
        counted = any(self._value(role, word) for role in ("dotted", "final", "lower"))
        return counted and self._value("dotted", word) != 2 and not self.is_abbreviation(word)

    def is_common(self, word: Word) -> bool:
        """Whether it is an ordinary word and no name."""
        return self.starts_sentences(word) or (self.is_ordinary(word) and self._value("lower", word) > 1)

    def starts_sentences(self, word: Word) -> bool:
        """Whether the training texts mostly had it with a capital only at the start of a sentence."""
        return self._value("initial", word) > 2

    def _value(self, role: str, word: Word) -> int:
        return self._lists[role].get(word.folded, 0)


class TaughtLists:
    """The lists of taught.rules, while they are being changed."""

    def __init__(self, rules: RuleSet) -> None:
        self._rules = rules
        self._changes: dict[str, dict[str, int]] = defaultdict(dict)

    def get(self, which: str, word: Word) -> int:
        name = word.case.list_of(which)
        return self._changes[name].get(word.folded, self._rules.entries[name].get(word.folded, 0))

    def put(self, which: str, word: Word, level: int) -> None:
        if level != self.get(which, word):
            self._changes[word.case.list_of(which)][word.folded] = level

    def add_abbreviation(self, word: Word, level: int, ordinary: bool) -> None:
        """It holds with or without a first capital, unless that could be another word, like Ed and ed."""
        self.put(ABBREVIATIONS, word, level)
        if not ordinary and len(word.folded) > _LONGEST_NAMESAKE and word.case is not Case.UPPER:
            other = word._replace(case=Case.LOWER if word.case is Case.TITLE else Case.TITLE)
            self.put(ABBREVIATIONS, other, self.get(ABBREVIATIONS, other) or level)

    def forget(self, words: Iterable[Word]) -> None:
        """With or without a first capital, as they may have been added."""
        for word in words:
            for case in (word.case,) if word.case is Case.UPPER else (Case.LOWER, Case.TITLE):
                self.put(ABBREVIATIONS, word._replace(case=case), 0)

    def rules(self) -> RuleSet:
        return self._rules.with_entries(self._changes)
