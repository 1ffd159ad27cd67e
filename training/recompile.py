"""Put changed token rules and added list entries into the pooled models: python training/recompile.py

Trees and counted words stay as they are, so a change to what the trees see still needs build.py.
"""

from dataclasses import replace

import spaced
import unspaced
from pooling import rules_of, ship

from sbd.boundaries.model import load_model
from sbd.rulelang.ruleset import RuleSet


def current_rules(lang: str) -> RuleSet:
    """The language's rule files as they are now, with the words that its model has learned."""
    rules, learned = rules_of(lang), load_model(lang).rules.entries
    lists = {rule.name: {**rules.entries[rule.name], **learned[rule.name]} for rule in rules.of_kind("Words")}
    return replace(rules, entries={**rules.entries, **lists})


def main() -> None:
    for donor, *others in (("und", *spaced.LANGUAGES), tuple(unspaced.CORPORA)):
        languages = {lang: current_rules(lang) for lang in others}
        ship(load_model(donor).with_rules(current_rules(donor)), languages)


if __name__ == "__main__":
    main()
