"""Refresh the tables of docs/benchmark.md and the plot docs/comparison.png.

CORPORA holds eval/, train/ and raw/ with the Russian and English files in span JSONL.
"""

import os
import platform
import re
import runpy
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import click

from sbd.benchmark import plots, tables
from sbd.benchmark.corpus import Corpus, read_corpora
from sbd.benchmark.lineup import NAMES, Lineup
from sbd.benchmark.run import LEFT_OUT, TOKENS, Comparison, Section, compare
from sbd.benchmark.studies import window_sizes
from sbd.files.shipped import RULES
from sbd.formats.texts import read_texts
from sbd.languages import AUTO
from sbd.learn.train import train
from sbd.rulelang.reader import read_rules

ROOT = Path(__file__).parent.parent
PAGE, PLOT = ROOT / "docs" / "benchmark.md", ROOT / "docs" / "comparison.png"
NAMING_COLUMNS = ("corpus", "view", "system", "window")
LANGUAGES = {"ru": "Russian", "en": "English"}


def files(folder: Path) -> list[Path]:
    found = [path for lang in LANGUAGES for path in sorted(folder.glob(f"{lang}-*.jsonl*"))]
    if not found:
        raise click.ClickException(f"{folder} has no ru-*.jsonl or en-*.jsonl files")
    return found


def corpora_in(folder: Path) -> list[Corpus]:
    return list(read_corpora(files(folder), AUTO, None))


def markdown(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---" if title in NAMING_COLUMNS else "--:" for title in header], *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def errors_table(section: Section) -> str:
    """The headline: a row for each system, with its errors in each view."""
    views = [view for view in section.scores if view != TOKENS]
    ranked = sorted(plots.totals(section).items(), key=lambda item: item[1])
    rows = [
        (name, *(section.scores[view][name].accuracy.errors for view in views), tables.speed_text(speed))
        for name, (_, speed) in ranked
    ]
    return markdown(("system", *views, "M char/s"), rows)


def sentence_tables(comparison: Comparison) -> Iterator[str]:
    for whole in comparison.by_language:
        found = whole.scores["written"]["sbd"].accuracy
        yield f"### {LANGUAGES[whole.lang]}"
        yield f"Model `{whole.model}`; {found.hit + found.missed:,} boundaries in the written view."
        views = {view: scores for view, scores in whole.scores.items() if view != TOKENS}
        rows = [(view, *row) for view, scores in views.items() for row in tables.rows(scores)]
        yield markdown(("view", *tables.HEADER), rows)
        parts = [
            section for section in comparison.sections if section.lang == whole.lang and section != whole
        ]
        if parts:
            yield f"Errors in each corpus, as {' / '.join(views)}:"
            cells = [
                (name, *(" / ".join(str(p.scores[v][name].accuracy.errors) for v in views) for p in parts))
                for name, *_ in tables.rows(views["written"])
            ]
            yield markdown(("system", *(part.name for part in parts)), cells)


def token_table(comparison: Comparison) -> str:
    single = [section for section in comparison.sections if len(section.corpora) == 1]
    rows = [(section.name, *row) for section in single for row in tables.rows(section.scores.get(TOKENS, {}))]
    return markdown(("corpus", *tables.HEADER), rows)


def window_table(corpora: Path) -> str:
    """By the recipe of the shipped models, and on their held-back documents: eval/ plays no part."""
    recipe = runpy.run_path(str(ROOT / "training" / "build_models.py"))
    errors: dict[tuple[int, int], list[int]] = {}
    for lang in LANGUAGES:
        rules = read_rules(RULES / lang / f"{lang}.rules")
        sources, raw = recipe["sources"](corpora, lang), recipe["raw_texts"](corpora, lang)
        for size in window_sizes(*rules.windows):
            tally = train(lang, rules.with_windows(*size), sources, raw=raw).tallies["held back"]
            errors.setdefault(size, []).append(tally.errors)
            click.echo(f"{lang} at {size}: {tally.errors} errors", err=True)
    rows = [(f"{left}/{right}", *counts) for (left, right), counts in errors.items()]
    return markdown(("window", *LANGUAGES.values()), rows)


def machine() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.+)", cpuinfo.read_text()) if cpuinfo.exists() else None
    processor = named[1] if named else platform.machine()
    return (
        f"Measured on one of {os.cpu_count()} cores ({processor}), with Python {platform.python_version()}."
    )


def fill(name: str, text: str) -> None:
    """Replaces what stands between the page's two comments of that name."""
    before, _, after = PAGE.read_text(encoding="utf-8").split(marker := f"<!-- {name} -->")
    PAGE.write_text(f"{before}{marker}\n\n{text}\n\n{marker}{after}", encoding="utf-8")


@click.command(help=__doc__)
@click.argument("corpora", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option(
    "--windows", is_flag=True, help="Instead, train a model at each window size for the last table."
)
def main(corpora: Path, windows: bool) -> None:
    if windows:
        fill("windows", window_table(corpora))
        return
    raw = [text.read() for text in read_texts(files(corpora / "raw"))]
    lineup = Lineup(training=corpora_in(corpora / "train"), raw=raw)
    comparison = compare(corpora_in(corpora / "eval"), NAMES, lineup, lambda step: click.echo(step, err=True))
    fill("machine", " ".join([machine(), *(note for note in comparison.notes if note.startswith(LEFT_OUT))]))
    fill("sentences", "\n\n".join(sentence_tables(comparison)))
    fill("tokens", token_table(comparison))
    panels = {LANGUAGES[section.lang]: section for section in comparison.by_language}
    plots.errors_against_speed(panels).savefig(PLOT, dpi=130)
    for title, section in panels.items():
        click.echo(f"{title}\n\n{errors_table(section)}\n")


if __name__ == "__main__":
    main()
