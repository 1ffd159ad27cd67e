"""`sbd train`: a model from raw text, a list or annotations, adapted from another or trained from scratch."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Unpack

import click

from sbd import languages
from sbd.boundaries.archive import POOLED
from sbd.boundaries.model import Model, check_language_code, load_model
from sbd.cli import options, teaching
from sbd.cli.overwriting import refuse_to_overwrite
from sbd.errors import InputError
from sbd.files.reading import name_of
from sbd.files.shipped import RULES
from sbd.formats.texts import ReadOptions

if TYPE_CHECKING:
    from sbd.learn.checks import Doubt
    from sbd.learn.teaching import Material
    from sbd.rulelang.ruleset import RuleSet


class _Command(click.Command):
    """Gives `--raw` all the files up to the next option, so that `--raw *.txt` means what it says."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        spread: list[str] = []
        for argument in args:
            more = spread[-2:-1] == ["--raw"] and (argument == "-" or not argument.startswith("-"))
            spread += ["--raw", argument] if more else [argument]
        return super().parse_args(ctx, spread)


@click.command("train", cls=_Command)
@click.argument("files", nargs=-1, type=options.INPUT, metavar="[ANNOTATIONS]...")
@teaching.language_option
@click.option("--out", type=options.FILE, required=True, metavar="MODEL", help="The model file to write.")
@click.option("--model", metavar="BASE", help="The model to start from.  [default: the language's own]")
@click.option(
    "--raw",
    type=options.INPUT,
    multiple=True,
    metavar="FILE...",
    help="Unlabelled text to find abbreviations in.",
)
@options.abbreviations
@click.option(
    "--exclude",
    multiple=True,
    metavar="WORDS",
    callback=options.read_words,
    help="Words that are no abbreviations: Abt.,Hr. or a file with one a line. May be repeated.",
)
@click.option("--far-reaching", is_flag=True, help="Apply a far-reaching convention even from few examples.")
@click.option(
    "--unmarked", is_flag=True, help="Also teach where no boundary lies at a gap, for split --unmarked."
)
@click.option("--force", is_flag=True, help="Go on even if a file seems to be the wrong one.")
@click.option("--from-scratch", is_flag=True, help="Start from no model: only rules and annotations.")
@click.option("--rules", "rule_file", type=options.FILE, help="Rules to add, or a whole rule file.")
@teaching.dev_option
@click.option(
    "--rounds",
    type=click.IntRange(min=1),
    metavar="N",
    help="Run N rounds of the labelling loop with the files answering, and compare with random labels.",
)
@click.option("--batch", type=click.IntRange(min=1), metavar="N", help="Labels a round.  [default: 50]")
@click.option("--seed", type=click.IntRange(0, 2**31 - 1), default=0, metavar="N", help="[default: 0]")
@options.reading
def command(
    files: tuple[Path, ...],
    lang: str | None,
    out: Path,
    model: str | None,
    raw: tuple[Path, ...],
    abbreviations: list[str],
    exclude: list[str],
    far_reaching: bool,
    unmarked: bool,
    force: bool,
    from_scratch: bool,
    rule_file: Path | None,
    dev: tuple[Path, ...],
    rounds: int | None,
    batch: int | None,
    seed: int,
    **reading: Unpack[ReadOptions],
) -> None:
    """Teach a model your abbreviations and conventions.

    ANNOTATIONS have one sentence a line, or ¦ after each sentence, or are span JSONL, labelled candidates,
    CoNLL-U, OpenCorpora XML or brat. They may be gzipped, or folders. Raw files are read as by sbd split.
    """
    _check_usage(click.get_current_context().params)
    if not out.absolute().parent.is_dir():
        raise InputError(f"{out}: cannot be written: no such folder")
    refuse_to_overwrite([*files, *raw, *dev, *filter(None, [rule_file])], [out])
    encoding = reading.get("encoding")
    base, lang = _start(lang, model)
    if from_scratch:
        rules = _own_rules(lang, rule_file, encoding)
    else:
        rules = teaching.added_rules(rule_file, base, encoding) if rule_file else base.rules

    from sbd.cli import train_report as report
    from sbd.cli.train_rounds import run_rounds
    from sbd.learn.teaching import Material, adapt
    from sbd.learn.train import Source, train

    sources = [Source(file.name, teaching.read_annotations([file], encoding)) for file in files]
    material = Material(sources, teaching.read_raw(raw, reading) if raw else (), abbreviations, exclude)
    measured_on = teaching.read_annotations(dev, encoding)
    if raw and not any(map(str.strip, material.raw)):
        raise InputError(f"{name_of(raw[0])}: holds no text")
    if not force:
        _refuse_wrong_files(lang, base, files, raw, material)

    if rounds:
        start = None if from_scratch else base
        made = run_rounds(start, lang, rules, material, measured_on, rounds, batch or 50, seed, far_reaching)
        made.save(out)
    elif from_scratch:
        with teaching.steps() as progress:
            outcome = train(
                lang, rules, sources, dev=measured_on, raw=material.raw, seed=seed, progress=progress
            )
        made = outcome.model
        made.save(out)
        report.of_training(outcome, material.documents, measured_on)
    else:
        with teaching.steps() as progress:
            adapted = adapt(
                base,
                material,
                rules=rules,
                lang=lang,
                far_reaching=far_reaching,
                unmarked=unmarked,
                cross_validate=not dev,
                seed=seed,
                progress=progress,
            )
        made = adapted.model
        made.save(out)
        report.of_adaptation(
            base, adapted, material, measured_on, f"sbd diff {model or base.lang} {out} FILE..."
        )
    click.echo(f"Wrote {out}: {made.id}, {len(made.forest.trees)} trees", err=True)


def _check_usage(given: dict[str, object]) -> None:
    if not (given["files"] or given["raw"] or given["abbreviations"] or given["exclude"]):
        raise click.UsageError("give files of annotations, --raw or --abbreviations")
    if given["from_scratch"] and given["model"]:
        raise click.UsageError("--from-scratch starts from no model, so it cannot go with --model")
    if not (given["lang"] or given["model"]):
        raise click.UsageError("give --lang, or --model to start from")
    if given["batch"] and not given["rounds"]:
        raise click.UsageError("--batch goes with --rounds")
    for mode, others in (("from_scratch", ()), ("rounds", ("raw",))):
        for other in (*others, "abbreviations", "exclude", "unmarked"):
            if given[mode] and given[other]:
                raise click.UsageError(f"--{other} cannot go with --{mode.replace('_', '-')}")
        if given[mode] and not given["files"]:
            raise click.UsageError(f"--{mode.replace('_', '-')} needs files of annotations")


def _start(lang: str | None, model: str | None) -> tuple[Model, str]:
    """The model to start from, and the language of the result. A new language starts from the pooled one."""
    lang = lang and languages.canonical(lang)
    if lang and (model == POOLED or (not model and lang not in languages.codes())):
        check_language_code(lang)
        return load_model(POOLED), lang
    base = teaching.base_model(lang, model)
    return base, base.lang


def _own_rules(lang: str, file: Path | None, encoding: str | None) -> "RuleSet":
    """The rules for a model from scratch: a user's whole file, or the language's with any additions."""
    from sbd.rulelang.reader import read_rules

    code = lang if lang in languages.codes() else POOLED
    shipped = read_rules(RULES / code / f"{code}.rules")
    return read_rules(file, shipped, encoding) if file else shipped


def _refuse_wrong_files(
    lang: str, base: Model, files: Sequence[Path], raw: Sequence[Path], material: "Material"
) -> None:
    from sbd.learn import checks

    for file, source in zip(files, material.sources, strict=True):
        _refuse(name_of(file), checks.check_annotations(lang, base, source.documents))
    if raw:
        _refuse(name_of(raw[0]) if len(raw) == 1 else "--raw", checks.check_language(lang, material.raw))


def _refuse(name: str, doubt: "Doubt | None") -> None:
    if doubt:
        lines = "".join(f"    {teaching.visible(line):.140}\n" for line in doubt.lines)
        raise InputError(
            f"{name}: {doubt.cause}:\n{lines}No model was written. To fix it, {doubt.remedy}. "
            "If the file is right, --force goes on."
        )
