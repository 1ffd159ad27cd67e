"""A user's rule file on top of a trained model."""

from pathlib import Path

from sbd.rulelang.reader import read_rules
from sbd.rulelang.ruleset import RuleSet

TAUGHT = "TAUGHT_"
"""The prefix of the rules that adaptation adds."""


def read_rules_over(path: Path, base: RuleSet, encoding: str | None = None) -> RuleSet:
    """An addition joins `base`. A whole rule file replaces it, but for what training has put there."""
    rules = read_rules(path, base, encoding)
    learned = {
        rule.name: {**base.entries[rule.name], **rules.entries[rule.name]}
        for rule in rules.of_kind("Words")
        if rule.arguments[1:] and rule.name in base.entries
    }
    taught = {n: s for n, s in base.statements.items() if n.startswith(TAUGHT) and n not in rules.statements}
    lists = {name: base.entries[name] for name in taught if name in base.entries}
    merged = RuleSet({**rules.statements, **taught}, {**rules.entries, **learned, **lists})
    return merged.with_features(name for name in base.features if name in taught)
