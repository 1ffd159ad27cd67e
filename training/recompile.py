"""Put changed token rules, overrides and added list entries into the models: python training/recompile.py

Trees and counted words stay as they are, so a change to what the trees see still needs build.py.
"""

from dataclasses import replace

import prose
import spaced
import unspaced
from pooling import rules_of, ship

from sbd.boundaries.model import Model, load_model
from sbd.files.shipped import RULES
from sbd.rulelang.reader import read_rules
from sbd.rulelang.ruleset import RuleSet


def with_learned_words(rules: RuleSet, model: Model) -> RuleSet:
    learned = model.rules.entries
    lists = {rule.name: {**rules.entries[rule.name], **learned[rule.name]} for rule in rules.of_kind("Words")}
    return replace(rules, entries={**rules.entries, **lists})


def current_rules(lang: str) -> RuleSet:
    return with_learned_words(rules_of(lang), load_model(lang))


def main() -> None:
    for donor, *others in (("und", *spaced.LANGUAGES), tuple(unspaced.CORPORA)):
        languages = {lang: current_rules(lang) for lang in others}
        ship(load_model(donor).with_rules(current_rules(donor)), languages)
    for name, recipe in prose.RECIPES.items():
        model = load_model(name)
        prose.ship(model.with_rules(with_learned_words(read_rules(RULES / recipe.rules), model)), name)


if __name__ == "__main__":
    main()
