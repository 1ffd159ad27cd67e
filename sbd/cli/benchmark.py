"""`sbd benchmark`: sbd against baselines and peers."""

import json
from collections.abc import Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING

import click

from sbd.boundaries.model import load_model
from sbd.cli import listing, options
from sbd.cli.overwriting import refuse_to_overwrite
from sbd.errors import OptionError
from sbd.formats.destination import open_text
from sbd.formats.texts import read_texts
from sbd.languages import canonical
from sbd.splitter import Splitter

if TYPE_CHECKING:
    from sbd.benchmark.run import Comparison


@click.command("benchmark")
@options.files
@options.lang
@options.model
@options.lexicon
@click.option("--systems", metavar="A,B", help="Only these, such as sbd,razdel,maxent.  [default: all]")
@click.option("--views", metavar="A,B", help="Of written, flat, wrapped, spaced and joined.  [default: all]")
@options.unmarked
@click.option(
    "--format", "format_name", type=click.Choice(["table", "json"]), default="table", show_default=True
)
@click.option(
    "--report", type=options.FILE, metavar="FILE.html", help="Also write a page with plots and errors."
)
@click.option(
    "--train",
    "training",
    type=options.INPUT,
    multiple=True,
    metavar="FILE",
    help="Annotations to train OpenNLP on. May be repeated.  [default: cross-validation]",
)
@click.option(
    "--raw",
    type=options.INPUT,
    multiple=True,
    metavar="FILE",
    help="Raw text for the student. May be repeated.",
)
@options.encoding
def command(
    files: tuple[Path, ...],
    lang: str,
    model: str | None,
    lexicon: Path | None,
    systems: str | None,
    views: str | None,
    unmarked: bool,
    format_name: str,
    report: Path | None,
    training: tuple[Path, ...],
    raw: tuple[Path, ...],
    encoding: str | None,
) -> None:
    """Compare sbd with baselines and the installed peers.

    A FILE holds annotations in any format that `sbd train` reads. With none, sbd's own test cases are used.
    """
    from sbd.benchmark import corpus, lineup, run, tables

    names = lineup.chosen(systems)
    own_model = load_model(model) if model else None
    Splitter(lang, own_model, lexicon=lexicon)  # a bad choice should fail before any work
    if "," in lang:
        raise OptionError("a corpus has one language: give --lang one, or start each file's name with it")
    lang = own_model.lang if own_model else canonical(lang)
    refuse_to_overwrite([*files, *training, *raw], [report])
    paths, view_names = files or corpus.own_cases(lang), corpus.chosen_views(views)
    corpora = list(corpus.read_corpora(paths, lang, encoding if files else "utf-8", view_names))
    texts = [text.read() for text in read_texts(raw, encoding)] if raw else []
    training_corpora = list(corpus.read_corpora(training, lang, encoding))
    entrants = lineup.Lineup(own_model, lexicon, training_corpora, texts, unmarked)

    # The report is opened first, so that a path that cannot be written fails at once.
    with open_text(report) if report else nullcontext() as page:
        with options.progress() as bars:
            task = bars.add_task("", total=len(corpora) * len(names) + 1)
            comparison = run.compare(
                corpora, names, entrants, lambda step: bars.update(task, description=step, advance=1)
            )
        if not any(section.scores for section in comparison.sections):
            reasons = " ".join(note for note in comparison.notes if note.startswith(run.LEFT_OUT))
            raise OptionError(f"none of these systems can be scored on these labels. {reasons}".strip())
        if not files:
            comparison.notes.insert(0, tables.OWN_CASES)
        if format_name == "json":
            click.echo(json.dumps(tables.as_data(comparison), indent=1))
        else:
            _print_tables(comparison)
        if page:
            from sbd.benchmark.report import render

            with options.progress() as bars:
                bars.add_task("Trying other windows for the report", total=None)
                page.write(render(comparison, entrants))


def _print_tables(comparison: "Comparison") -> None:
    from sbd.benchmark import tables

    for section in comparison.sections:
        for view, scores in section.scores.items():
            _print_table(
                f"{section.name}, {view} (model {section.model})", tables.HEADER, tables.rows(scores)
            )
        if section.words:
            _print_table(f"{section.name}, words", ("figure", "sbd"), tables.word_rows(section))
    for note in comparison.notes:
        click.echo(note)


def _print_table(title: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    click.secho(title, bold=True)
    listing.show(header, rows, "table", None, flush_right=header[1:])
    click.echo()
