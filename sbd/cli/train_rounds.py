"""`sbd train --rounds`: the labelling loop, simulated on an annotated corpus."""

from itertools import islice

import click

from sbd.boundaries.model import Model
from sbd.cli.teaching import show_table, steps, table
from sbd.corpora.document import Document
from sbd.learn import rounds
from sbd.learn.teaching import Material
from sbd.rulelang.ruleset import RuleSet


def run_rounds(
    base: Model | None,
    lang: str,
    rules: RuleSet,
    material: Material,
    dev: list[Document],
    count: int,
    batch: int,
    seed: int,
    far_reaching: bool,
) -> Model:
    """Prints the learning curve, and returns the last round's model."""
    pool = material.documents
    if not dev:
        pool, dev = rounds.hold_back(pool, seed)
    start, teach = (
        rounds.adapting(base, rules, lang, far_reaching)
        if base
        else rounds.from_scratch(lang, rules, pool, seed)
    )
    curve = table("round", "labels", "errors, least certain", "F1", "errors, random", "F1", left=0)
    with steps() as progress:
        results = islice(rounds.simulate(start, teach, pool, dev, batch, seed), count + 1)
        for number, last in enumerate(results):
            progress(f"Round {min(number + 1, count)}", number, count)
            figures = (
                text for each in (last.chosen, last.random) for text in (str(each.errors), f"{each.f1:.4f}")
            )
            curve.add_row(str(number), str(last.labels), *figures)
    click.echo(
        f"Measured on {len(dev)} documents with {last.chosen.hit + last.chosen.missed:,} boundaries.\n"
    )
    show_table(curve)
    if number < count:
        click.echo(f"Warning: the candidates ran out after {number} rounds", err=True)
    return last.model
