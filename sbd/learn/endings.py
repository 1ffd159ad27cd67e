"""Corrections as the literal text before a mark, for where a model's rules cannot tell words apart."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import regex

from sbd.engine.plain import PlainText
from sbd.rulelang.ruleset import RuleSet
from sbd.rulelang.wordlists import tidy

RULES = {True: "TAUGHT_FINAL_ENDING", False: "TAUGHT_INNER_ENDING"}
"""By whether a sentence ends. Each reads the list that has its name in the plural."""
REACH = 40

_UNSPACED = regex.compile(r"(?r)[\p{Line_Break=SA}\p{Line_Break=ID}\p{Tibetan}] ?\Z")
_CLUSTERS = range(2, 7)
"""How many grapheme clusters an ending may have."""
_MOST_ENDINGS = 200


class Mark(NamedTuple):
    """A labelled candidate."""

    left: str
    ends: bool
    mistaken: bool

    @property
    def is_unspaced(self) -> bool:
        """Whether the text before it is in a script that puts no spaces between words."""
        return bool(_UNSPACED.search(self.left)) and any(map(str.isalpha, self.left[-3:]))

    def endings(self) -> set[str]:
        line = PlainText(self.left).text.rpartition("\n")[2]
        clusters = regex.findall(r"\X", line.removesuffix(" "))
        return {tidy("".join(clusters[-count:])) for count in _CLUSTERS if clusters[-1:] != [" "]} - {""}


def learn(rules: RuleSet, marks: Sequence[Mark]) -> tuple[RuleSet, list[tuple[str, bool]]]:
    """Covers the mistakes with endings that no example contradicts, the commonest and longest first."""
    entries, learned = dict(rules.entries), []
    for ends, rule in RULES.items():
        contradicted = {ending for mark in marks if mark.ends != ends for ending in mark.endings()}
        wrong = [mark.endings() - contradicted for mark in marks if mark.mistaken and mark.ends == ends]
        own = entries[f"{rule}S"] = {
            ending: 1 for ending in entries[f"{rule}S"] if ending not in contradicted
        }
        while len(own) < _MOST_ENDINGS and (counts := Counter(ending for each in wrong for ending in each)):
            _, _, best = max((count, len(ending), ending) for ending, count in counts.items())
            wrong = [each for each in wrong if best not in each]
            own[best] = 1
            learned.append((best, ends))
    return replace(rules, entries=entries), learned
