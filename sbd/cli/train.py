"""`sbd train`: a model from annotations, adapted from another or trained from scratch."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

import click

from sbd import languages
from sbd.boundaries.model import Model, check_language_code
from sbd.cli import options
from sbd.cli.overwriting import refuse_to_overwrite
from sbd.cli.teaching import base_model, dev_option, importance, language_option, read_annotations, table
from sbd.corpora.document import Document
from sbd.errors import InputError, OptionError
from sbd.files.shipped import RULES

if TYPE_CHECKING:
    from sbd.learn.train import Outcome, Progress
    from sbd.rulelang.ruleset import RuleSet

_RULES_SHOWN = 8
_WORDS_SHOWN = 40


@click.command("train")
@click.argument("files", nargs=-1, required=True, type=options.INPUT, metavar="FILE...")
@language_option
@click.option("--out", type=options.FILE, required=True, metavar="MODEL", help="The model file to write.")
@click.option("--model", metavar="BASE", help="The model to start from.  [default: the language's own]")
@click.option("--from-scratch", is_flag=True, help="Start from no model: only rules and annotations.")
@click.option("--rules", "rule_file", type=options.FILE, help="Rules to add, or a whole rule file.")
@dev_option
@click.option(
    "--rounds",
    type=click.IntRange(min=1),
    metavar="N",
    help="Run N rounds of the labelling loop with the files answering, and compare with random labels.",
)
@click.option("--batch", type=click.IntRange(min=1), metavar="N", help="Labels a round.  [default: 50]")
@click.option("--seed", type=click.IntRange(0, 2**31 - 1), default=0, metavar="N", help="[default: 0]")
@options.encoding
def command(
    files: tuple[Path, ...],
    lang: str | None,
    out: Path,
    model: str | None,
    from_scratch: bool,
    rule_file: Path | None,
    dev: tuple[Path, ...],
    rounds: int | None,
    batch: int | None,
    seed: int,
    encoding: str | None,
) -> None:
    """Teach a model your abbreviations and conventions.

    A FILE has one sentence a line, or text with ¦ after each sentence, or is span JSONL, labelled
    candidates, CoNLL-U, OpenCorpora XML or brat. It may be gzipped, or a folder.
    """
    if from_scratch and model:
        raise click.UsageError("--from-scratch starts from no model, so it cannot go with --model")
    if not (lang or model):
        raise click.UsageError("give --lang, or --model to start from")
    if batch and not rounds:
        raise click.UsageError("--batch goes with --rounds")
    if not out.absolute().parent.is_dir():
        raise InputError(f"{out}: cannot be written: no such folder")
    refuse_to_overwrite([*files, *dev, *filter(None, [rule_file])], [out])
    base = None if from_scratch else base_model(lang, model)
    lang = base.lang if base else str(lang)
    rules = _rules(base, lang, rule_file, encoding)

    from sbd.corpora import scorer
    from sbd.learn.adapt import adapt
    from sbd.learn.train import Source, train

    sources = [Source(file.name, read_annotations([file], encoding)) for file in files]
    documents = [document for source in sources for document in source.documents]
    measured_on = read_annotations(dev, encoding)
    if rounds:
        made = _run_rounds(base, lang, rules, documents, measured_on, rounds, batch or 50, seed)
        warnings = []
    else:
        with _steps() as progress:
            outcome = (
                adapt(base, sources, rules=rules, dev=measured_on, seed=seed, progress=progress)
                if base
                else train(lang, rules, sources, dev=measured_on, seed=seed, progress=progress)
            )
        made, warnings = outcome.model, outcome.warnings
    made.save(out)
    if not rounds:
        _report(outcome)
    for warning in [*warnings, *scorer.hopeless(made, documents)]:
        click.echo(f"Warning: {warning}", err=True)
    click.echo(f"Wrote {out}: {made.id}, {len(made.forest.trees)} trees", err=True)


def _rules(base: Model | None, lang: str, file: Path | None, encoding: str | None) -> "RuleSet":
    from sbd.learn.inheritance import read_rules_over
    from sbd.rulelang.reader import read_rules

    if base:
        return read_rules_over(file, base.rules, encoding) if file else base.rules
    check_language_code(lang)
    shipped = read_rules(RULES / lang / f"{lang}.rules") if lang in languages.codes() else None
    if rules := read_rules(file, shipped, encoding) if file else shipped:
        return rules
    raise OptionError(
        f"no rules ship for the language {lang}: give --rules a file, which may start as the two lines "
        'include "common/sentences.rules" and include "common/tokens.rules"'
    )


@contextmanager
def _steps() -> Iterator["Progress"]:
    """A bar on a terminal, and a line a step elsewhere."""
    with options.progress() as bars:
        task = bars.add_task("")

        def progress(step: str, done: int, total: int) -> None:
            if bars.disable and step != bars.tasks[0].description:
                click.echo(f"{step}…", err=True)
            bars.update(task, description=step, completed=done, total=total)

        yield progress


def _report(outcome: "Outcome") -> None:
    from sbd.learn.adapt import CROSS_VALIDATED, Adapted

    scores = table("", "extra", "missed", "precision", "recall", "F1")
    for name, tally in outcome.tallies.items():
        shares = (f"{share:.4f}" for share in (tally.precision, tally.recall, tally.f1))
        scores.add_row(name, str(tally.extra), str(tally.missed), *shares)
    options.stdout().print(scores, "")
    if outcome.learned and CROSS_VALIDATED in outcome.tallies:
        click.echo("Cross-validation cannot credit an abbreviation that occurs only once.\n")
    reached = outcome.reachable / outcome.boundaries if outcome.boundaries else 1
    click.echo(f"Threshold: {outcome.model.threshold}")
    click.echo(
        f"Candidate recall: {reached:.4f} ({outcome.reachable:,} of {outcome.boundaries:,} boundaries)"
    )
    if isinstance(outcome, Adapted):
        _list_words("Abbreviations", outcome.learned)
        _list_words("May end a sentence", outcome.last_words)
        for each in outcome.conventions:
            verdict = "a boundary" if each.push > 0 else "no boundary"
            click.echo(f"Convention: {verdict} at {each} ({each.corrections} corrections)")
    options.stdout().print("", importance(outcome.model, _RULES_SHOWN))


def _list_words(title: str, words: Sequence[str]) -> None:
    if words:
        more = f" and {len(words) - _WORDS_SHOWN} more" if len(words) > _WORDS_SHOWN else ""
        click.echo(f"{title}: {' '.join(f'{word}.' for word in words[:_WORDS_SHOWN])}{more}")


def _run_rounds(
    base: Model | None,
    lang: str,
    rules: "RuleSet",
    pool: list[Document],
    dev: list[Document],
    count: int,
    batch: int,
    seed: int,
) -> Model:
    from sbd.learn import rounds

    if not dev:
        pool, dev = rounds.hold_back(pool, seed)
    start, teach = (
        rounds.adapting(base, rules, seed) if base else rounds.from_scratch(lang, rules, pool, seed)
    )
    curve = table("round", "labels", "errors, least certain", "F1", "errors, random", "F1", left=0)
    with _steps() as progress:
        for number, last in enumerate(
            islice(rounds.simulate(start, teach, pool, dev, batch, seed), count + 1)
        ):
            progress(f"Round {min(number + 1, count)}", number, count)
            figures = (
                text
                for tally in (last.chosen, last.random)
                for text in (str(tally.errors), f"{tally.f1:.4f}")
            )
            curve.add_row(str(number), str(last.labels), *figures)
    click.echo(
        f"Measured on {len(dev)} documents with {last.chosen.hit + last.chosen.missed:,} boundaries.\n"
    )
    options.stdout().print(curve)
    if number < count:
        click.echo(f"Warning: the candidates ran out after {number} rounds", err=True)
    return last.model
