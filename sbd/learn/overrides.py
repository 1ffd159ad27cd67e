"""Making a model that decides by its overrides alone teachable."""

from dataclasses import replace

from sbd.boundaries.taught import PREFIX, with_statements
from sbd.engine.forest import Forest, Fork, leaf
from sbd.rulelang.ruleset import VALUE_KINDS, RuleSet

_VERDICT = "TAUGHT_BY_RULES"
_CERTAINTY = 4.0


def as_tree(rules: RuleSet, base: RuleSet) -> tuple[RuleSet, Forest]:
    """The overrides of `base` as ordinary rules under one tree, which corrections can outweigh.

    Overrides that `rules` add stay such.
    """
    own = {name: forces for name, forces in base.overrides.items() if not name.startswith(PREFIX)}
    verdict = "0"
    for name, forces in reversed(own.items()):
        verdict = f"{name} | {verdict}" if forces else f"!{name} & ({verdict})"
    statements = {name: replace(s, kind="Rule") if name in own else s for name, s in rules.statements.items()}
    text = f"## the model's own rules end a sentence here\n{_VERDICT} := Rule() <- {verdict}\n"
    if not rules.of_kind("Classifier"):
        text += f"TAUGHT_CLASSIFIER := Classifier() <- {_VERDICT}\n"
    rules = with_statements(replace(rules, statements=statements), text)
    names = (rule.name for rule in rules.of_kind(*VALUE_KINDS) if rule.name not in rules.overrides)
    features = [_VERDICT, *(name for name in names if not name.startswith(PREFIX))]
    return rules.with_features(features), Forest(
        (Fork(0, _VERDICT, 0, 1, leaf(-_CERTAINTY), leaf(_CERTAINTY)),)
    )
