"""A user's rule file on top of a trained model."""

from pathlib import Path

from sbd.boundaries.taught import PREFIX
from sbd.rulelang.reader import inspect_rules, raise_errors
from sbd.rulelang.ruleset import RuleSet
from sbd.rulelang.syntax import Problem


def read_rules_over(path: Path, base: RuleSet, encoding: str | None = None) -> tuple[RuleSet, list[Problem]]:
    """The rules, and warnings. An addition joins `base`; a whole file replaces all but what was learned."""
    rules, problems = inspect_rules(path, base, encoding)
    raise_errors(problems)
    learned = {
        rule.name: {**base.entries[rule.name], **rules.entries[rule.name]}
        for rule in rules.of_kind("Words")
        if rule.arguments[1:] and rule.name in base.entries
    }
    taught = {n: s for n, s in base.statements.items() if n.startswith(PREFIX) and n not in rules.statements}
    lists = {name: base.entries[name] for name in taught if name in base.entries}
    merged = RuleSet({**taught, **rules.statements}, {**rules.entries, **learned, **lists})
    return merged.with_features(name for name in base.features if name in taught), problems
