"""Refresh the tables of docs/benchmark.md and the plot docs/comparison.png.

CORPORA is the folder that docs/corpora.md describes.
"""

import os
import platform
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path

import click

from sbd.benchmark import plots, tables
from sbd.benchmark.corpus import Corpus, read_corpora
from sbd.benchmark.lineup import NAMES, OTHERS, OURS, Lineup
from sbd.benchmark.run import LEFT_OUT, TOKENS, Comparison, Section, compare
from sbd.benchmark.studies import window_sizes
from sbd.boundaries.model import load_model
from sbd.engine.booster import Predictor
from sbd.files.shipped import RULES
from sbd.formats.texts import read_texts
from sbd.languages import AUTO
from sbd.learn.examples import Examples
from sbd.rulelang.reader import read_rules

ROOT = Path(__file__).parent.parent
PAGE, PLOT = ROOT / "docs" / "benchmark.md", ROOT / "docs" / "comparison.png"
NAMING_COLUMNS = ("corpus", "view", "system", "window", "best peer")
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


def sentence_tables(comparison: Comparison) -> Iterator[str]:
    for whole in comparison.by_language:
        found = whole.scores["written"][OURS].accuracy
        yield f"### {LANGUAGES[whole.lang]}"
        yield f"Model `{whole.model}`; {found.hit + found.missed:,} boundaries in the written view."
        views = [view for view in whole.scores if view != TOKENS]
        rows = []
        for name, (_, speed) in sorted(plots.totals(whole).items(), key=lambda item: item[1]):
            errors = (f"{whole.scores[view][name].accuracy.errors:,}" for view in views)
            flat = whole.scores["flat"][name].accuracy
            f1 = "{:.2f} ({:.1f}–{:.1f})".format(flat.f1, *flat.interval)
            rows.append((name, *errors, f1, tables.speed_text(speed)))
        yield markdown(("system", *views, "flat F1", "M char/s"), rows)


def beside_best_peer(section: Section, view: str) -> str:
    scores = section.scores[view]
    best = min((name for name in scores if name in OTHERS), key=lambda name: scores[name].accuracy.errors)
    return f"**{scores[OURS].accuracy.errors:,}** / {scores[best].accuracy.errors:,} {best}"


def corpus_table(sections: Iterable[Section], views: Sequence[str]) -> str:
    single = (section for section in sections if len(section.corpora) == 1)
    return markdown(("corpus", *views), [(s.name, *(beside_best_peer(s, v) for v in views)) for s in single])


def domain_table(corpora: Path) -> str:
    """Some of these are wrapped already, so they have only two views."""
    views = ("written", "flat")
    domains = list(read_corpora(sorted(corpora.glob("domains/eval/*.jsonl*")), AUTO, None, views))
    peers = [name for name in OTHERS if name not in ("opennlp", "spacy")]
    sections = compare(domains, [OURS, *peers], Lineup(), show_step).sections
    legal = next(section for section in sections if section.name == "en-legal")
    (own,) = compare(legal.corpora, [OURS], Lineup(load_model("en-legal"))).sections
    scores = {view: legal.scores[view] | own.scores[view] for view in views}
    return corpus_table(
        [*sections, replace(legal, name="en-legal, with the model `en-legal`", scores=scores)], views
    )


def show_step(step: str) -> None:
    click.echo(step, err=True)


def token_table(comparison: Comparison) -> str:
    single = [section for section in comparison.sections if len(section.corpora) == 1]
    rows = [(section.name, *row) for section in single for row in tables.rows(section.scores.get(TOKENS, {}))]
    return markdown(("corpus", *tables.HEADER), rows)


def held_back_errors(corpora: Path, lang: str, size: tuple[int, int]) -> int:
    """By the recipe of the shipped model, with a fifth of its documents held back: eval/ plays no part."""
    sys.path.insert(0, str(ROOT / "training"))
    import prose

    recipe = prose.RECIPES[lang]
    rules = read_rules(RULES / recipe.rules).with_windows(*size)
    rules, (held_back, *others) = prose.prepared(corpora, recipe, prose.sources(corpora, recipe), rules)
    forest = prose.fitted(Examples.joined(others).training_rows(rules.features), recipe)
    scores = held_back.scores(Predictor(forest, rules.features)(held_back.rows))
    return int(((scores > prose.THRESHOLD) != held_back.labels).sum())


def window_table(corpora: Path) -> str:
    sizes = window_sizes(*load_model("en").rules.windows)
    with ProcessPoolExecutor() as pool:
        columns = [pool.map(partial(held_back_errors, corpora, lang), sizes) for lang in LANGUAGES]
        rows = list(zip((f"{left}/{right}" for left, right in sizes), *columns, strict=True))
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
    comparison = compare(corpora_in(corpora / "eval"), NAMES, lineup, show_step)
    fill("machine", " ".join([machine(), *(note for note in comparison.notes if note.startswith(LEFT_OUT))]))
    fill("sentences", "\n\n".join(sentence_tables(comparison)))
    fill("corpora", corpus_table(comparison.sections, ("written", "flat", "wrapped")))
    fill("domains", domain_table(corpora))
    fill("tokens", token_table(comparison))
    panels = {LANGUAGES[section.lang]: section for section in comparison.by_language}
    plots.errors_against_speed(panels).savefig(PLOT, dpi=130)


if __name__ == "__main__":
    main()
