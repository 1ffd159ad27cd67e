"""`sbd rules`: a model's rules by importance, and checking and building rule files."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from sbd.boundaries.model import Model
from sbd.cli import options
from sbd.cli.overwriting import refuse_to_overwrite
from sbd.cli.teaching import added_rules, base_model, importance, language_option, show_table, visible
from sbd.errors import OptionError, RuleError

if TYPE_CHECKING:
    from rich.tree import Tree as Drawing

    from sbd.engine.forest import Tree
    from sbd.rulelang.ruleset import RuleSet
    from sbd.rulelang.syntax import Problem

_DEFAULT_LANGUAGE = "ru"


@click.group("rules", invoke_without_command=True)
@language_option
@options.model
@click.option("--top", type=click.IntRange(min=1), metavar="N", help="List only N rules.  [default: all]")
@click.option(
    "--tree", type=click.IntRange(min=1), default=1, metavar="N", help="Draw this tree.  [default: 1]"
)
@click.pass_context
def command(context: click.Context, lang: str | None, model: str | None, top: int | None, tree: int) -> None:
    """Rank a model's rules and draw a tree; check and build rule files.

    With neither --lang nor --model, the Russian model is shown.
    """
    if subcommand := context.invoked_subcommand:
        if lang or model or top:
            raise click.UsageError(f"options go after the word {subcommand}")
        return
    chosen = base_model(lang if lang or model else _DEFAULT_LANGUAGE, model)
    trees, console = chosen.forest.trees, options.stdout()
    if tree > max(1, len(trees)):
        raise OptionError(f"there is no tree {tree}: {chosen.id} has {len(trees)}")
    click.echo(f"{chosen.id}: {len(trees)} trees, threshold {chosen.threshold}")
    for name, forces in chosen.rules.overrides.items():
        why = visible(chosen.rules.statements[name].description)
        click.echo(f"Override {name} {'forces' if forces else 'forbids'} a boundary{why and ': '}{why}.")
    if trees:
        click.echo()
        show_table(importance(chosen, top))
        if idle := [name for name in chosen.rules.features if name not in chosen.forest.gains]:
            console.print(f"No tree asks for: {', '.join(idle)}")
        console.print(
            "", _drawing(trees[tree - 1], f"Tree {tree}, with log-odds of a boundary in its leaves\n")
        )


def _drawing(tree: "Tree", answer: str) -> "Drawing":
    from rich.tree import Tree as Drawing

    from sbd.engine.forest import Leaf

    if isinstance(tree, Leaf):
        return Drawing(f"{answer}{tree.value:+.2f}")
    drawing = Drawing(f"{answer}{tree.rule} > {tree.limit}?")
    drawing.children += [_drawing(tree.high, "yes: "), _drawing(tree.low, "no: ")]
    return drawing


@command.command()
@click.argument("file", type=options.FILE)
@language_option
@options.model
@options.encoding
def check(file: Path, lang: str | None, model: str | None, encoding: str | None) -> None:
    """Report a rule file's mistakes by file, line and column.

    A file with no Candidate is an addition to the model that --lang or --model names.
    """
    from sbd.engine.compiler import compile_tables
    from sbd.engine.forest import Forest
    from sbd.rulelang.reader import inspect_rules

    base = base_model(lang, model) if lang or model else None
    rules, problems = inspect_rules(file, base.rules if base else None, encoding)
    if not base and _errors(problems) and not rules.of_kind("Candidate"):
        added = inspect_rules(file, base_model(_DEFAULT_LANGUAGE, None).rules, encoding)
        if _errors(added[1]) < _errors(problems):
            click.echo(
                f"Checked as an addition to {_DEFAULT_LANGUAGE}; --lang names another model.", err=True
            )
            rules, problems = added
    for problem in problems:
        click.echo(problem, err=True)
    if _errors(problems):
        raise SystemExit(1)
    compile_tables(rules, Forest(), every_rule=True)
    click.echo(f"{file}: no errors in {len(rules.statements)} statements")


def _errors(problems: "list[Problem]") -> int:
    return sum(problem.severity == "error" for problem in problems)


@command.command()
@click.argument("file", type=options.FILE, metavar="RULES")
@click.option("--out", type=options.FILE, required=True, metavar="MODEL", help="The model file to write.")
@click.option("--model", metavar="BASE", help="The model whose trees are kept: a shipped name or a file.")
@language_option
@options.encoding
def build(file: Path, out: Path, model: str | None, lang: str | None, encoding: str | None) -> None:
    """Make a model from a rule file, without training.

    A file with no Candidate is added to BASE, or to the shipped model of --lang. A whole rule file takes the
    place of the rules of BASE; without BASE the model has no trees, and its overrides alone decide.
    """
    from sbd.engine.forest import Forest
    from sbd.rulelang.reader import inspect_rules, read_rules

    if not (lang or model):
        raise click.UsageError("give --lang, or --model for the trees to keep")
    refuse_to_overwrite([file], [out])
    if lang and not model and inspect_rules(file, None, encoding)[0].of_kind("Candidate"):
        built = Model.build(lang, read_rules(file, None, encoding), Forest(), 0.5)
        if not any(built.rules.overrides.values()):
            raise RuleError(
                f"{file} has no Force statement, so without trees it would never split: "
                "give --model for trees to keep, or use sbd train --from-scratch"
            )
    else:
        base = base_model(None if model else lang, model)
        built = base.with_rules(added_rules(file, base, encoding), lang)
        _warn_of_untrained(built.rules, base.rules)
    built.save(out)
    click.echo(f"Wrote {out}: {built.id}, {len(built.forest.trees)} trees", err=True)


def _warn_of_untrained(rules: "RuleSet", before: "RuleSet") -> None:
    at_work = {*before.features, *(rule.name for rule in rules.needed(rules.overrides))}
    if new := [name for name in rules.features if name not in at_work]:
        click.echo(f"Warning: no tree asks for {', '.join(new)} until sbd train fits one", err=True)
