"""Teaching a model that has no trees, and so decides by its overrides alone.

Its overrides become ordinary rules under one tree, which corrections can outweigh. Its few rules cannot tell
one word from another, so corrections are learned as the literal text before the mark.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import regex

from sbd.boundaries.taught import PREFIX, with_statements
from sbd.engine.forest import Forest, Fork, leaf
from sbd.engine.plain import PlainText
from sbd.rulelang.ruleset import VALUE_KINDS, RuleSet
from sbd.rulelang.wordlists import tidy

_VERDICT = "TAUGHT_BY_RULES"
_CERTAINTY = 4.0
_LISTS = {True: "TAUGHT_FINAL_ENDINGS", False: "TAUGHT_INNER_ENDINGS"}
_STATEMENTS = r"""
TAUGHT_FINAL_ENDINGS := List() <- []
TAUGHT_INNER_ENDINGS := List() <- []
## the text before the mark was taught to end a sentence
TAUGHT_FINAL_ENDING := RegEx(L) <- $(TAUGHT_FINAL_ENDINGS) ?\z
## the text before the mark was taught not to end a sentence
TAUGHT_INNER_ENDING := RegEx(L) <- $(TAUGHT_INNER_ENDINGS) ?\z
"""
_PUSHES = {"TAUGHT_FINAL_ENDING": 3 * _CERTAINTY, "TAUGHT_INNER_ENDING": -3 * _CERTAINTY}
_LETTERS = range(2, 7)
"""How many grapheme clusters an ending may have."""
_MOST_ENDINGS = 200


def as_trees(rules: RuleSet, base: RuleSet) -> tuple[RuleSet, Forest]:
    """Rules and trees that decide as the overrides of `base` did. Overrides that `rules` add stay such."""
    own = {name: forces for name, forces in base.overrides.items() if not name.startswith(PREFIX)}
    verdict = "0"
    for name, forces in reversed(own.items()):
        verdict = f"{name} | {verdict}" if forces else f"!{name} & ({verdict})"
    statements = {name: replace(s, kind="Rule") if name in own else s for name, s in rules.statements.items()}
    text = f"{_STATEMENTS}## the model's own rules end a sentence here\n{_VERDICT} := Rule() <- {verdict}\n"
    if not rules.of_kind("Classifier"):
        text += f"TAUGHT_CLASSIFIER := Classifier() <- {_VERDICT}\n"
    softened = with_statements(replace(rules, statements=statements), text)
    features = [rule.name for rule in softened.of_kind(*VALUE_KINDS) if rule.name not in softened.overrides]
    trees = [Fork(0, name, 0, 0, leaf(0), leaf(push)) for name, push in _PUSHES.items()]
    trees.append(Fork(0, _VERDICT, 0, 1, leaf(-_CERTAINTY), leaf(_CERTAINTY)))
    usable = [name for name in features if not name.startswith(PREFIX)]
    return softened.with_features([*usable, _VERDICT, *_PUSHES]), Forest(tuple(trees))


def learns_endings(rules: RuleSet) -> bool:
    return _VERDICT in rules.statements


class Mark(NamedTuple):
    """A labelled candidate."""

    left: str
    ends: bool
    mistaken: bool

    def endings(self) -> set[str]:
        line = PlainText(self.left).text.rpartition("\n")[2]
        letters = regex.findall(r"\X", line.removesuffix(" "))
        return {tidy("".join(letters[-count:])) for count in _LETTERS if letters[-1:] != [" "]} - {""}


def learn_endings(rules: RuleSet, marks: Sequence[Mark]) -> tuple[RuleSet, list[tuple[str, bool]]]:
    """Covers the mistakes with endings that no example contradicts, the commonest and longest first."""
    entries, learned = dict(rules.entries), []
    for ends, name in _LISTS.items():
        contradicted = {ending for mark in marks if mark.ends != ends for ending in mark.endings()}
        wrong = [mark.endings() - contradicted for mark in marks if mark.mistaken and mark.ends == ends]
        entries[name] = {ending: 1 for ending in entries[name] if ending not in contradicted}
        while len(entries[name]) < _MOST_ENDINGS and (counts := Counter(e for each in wrong for e in each)):
            _, _, best = max((count, len(ending), ending) for ending, count in counts.items())
            wrong = [each for each in wrong if best not in each]
            entries[name] = {**entries[name], best: 1}
            learned.append((best, ends))
    return replace(rules, entries=entries), learned
