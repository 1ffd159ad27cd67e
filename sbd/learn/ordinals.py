"""Finding in raw text the words that follow an ordinal with a dot, as in `25. Mai`: Punkt's collocations."""

from collections import Counter
from collections.abc import Collection, Iterable
from typing import NamedTuple

import regex

from sbd.engine.plain import PlainText
from sbd.learn.vocabulary import Vocabulary, Word
from sbd.rulelang.ruleset import RuleSet

_LIST = "TAUGHT_COUNTED"
_FEWEST_USES = 5
_LEAST_SHARE = 0.5
_MOST_OPENINGS = 0.1
"""For each use after an ordinal."""
_WORD = regex.compile(r"\w+")
_AFTER_ORDINAL = regex.compile(r"(?<=\p{L} )\d\d?\. (\p{Lu}\w+)")
_OPENING = regex.compile(r"(?:(?<=\p{L}{4})[.?!]\s+|\n)(\p{Lu}\w+)")


class Counted(NamedTuple):
    spelling: str
    after_ordinal: int
    elsewhere: int


def find_counted(rules: RuleSet, texts: Iterable[str], excluded: Collection[Word] = ()) -> list[Counted]:
    """Capitalised words that mostly follow a number and a dot inside a line, and seldom open a sentence."""
    uses, after_ordinal, openings = Counter[str](), Counter[str](), Counter[str]()
    for text in (PlainText(each).text for each in texts):
        uses.update(_WORD.findall(text.lower()))
        after_ordinal.update(_AFTER_ORDINAL.findall(text))
        openings.update(_OPENING.findall(text))
    known = Vocabulary(rules)
    return [
        Counted(spelling, count, uses[word.folded] - count)
        for spelling, count in after_ordinal.most_common()
        if (word := Word.of(spelling)) not in excluded and not known.is_listed(word, "R")
        if count >= max(_FEWEST_USES, _LEAST_SHARE * uses[word.folded])
        if openings[spelling] <= _MOST_OPENINGS * count and not known.starts_sentences(word)
    ]


def with_counted(rules: RuleSet, found: Iterable[Counted], excluded: Iterable[Word]) -> RuleSet:
    """For rules that have those of taught.rules."""
    struck_out = {word.folded: 0 for word in excluded if word.folded in rules.entries[_LIST]}
    return rules.with_entries({_LIST: {Word.of(each.spelling).folded: 1 for each in found} | struck_out})
