"""Speed against the peers, growth with the input, and start-up time: python measurements/speed.py FILE...

A FILE is JSONL with a text field, named for its language, such as ru-news.jsonl.gz. It needs the extra
`benchmark`.
"""

import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from statistics import median

import blingfire
import click
import sentencex

import sbd
from sbd.formats.texts import read_texts

Cutter = Callable[[str], object]

PARTS = 5
LINE_LENGTH = 10_000_000
LINES = {
    "dots": ".",
    "spaces": " ",
    "opening quotes": "«",
    "letters": "я",
    "line breaks": "a\n",
    "sentences": "Он пришёл. ",
}
START_UP = "import time; t = time.perf_counter(); import sbd; sbd.split({!a}); print(time.perf_counter() - t)"


def sentence_cutters(lang: str) -> tuple[Cutter, Cutter]:
    return lambda text: [text[a:b] for a, b in sbd.spans(text, lang)], partial(sentencex.segment, lang)


def token_cutters(lang: str) -> tuple[Cutter, Cutter]:
    return (
        lambda text: [token.text for sentence in sbd.split(text, lang) for token in sentence.tokens],
        lambda text: blingfire.text_to_words(text).split(),
    )


def seconds(cut: Cutter, texts: Sequence[str]) -> float:
    start = time.perf_counter()
    for text in texts:
        cut(text)
    return time.perf_counter() - start


def race(path: Path, cutters: Callable[[str], tuple[Cutter, Cutter]]) -> list[float]:
    """Million characters a second for sbd and its peer, in turns. Neither sees a text twice."""
    texts, pair = [text.read() for text in read_texts([path])], cutters(path.name.split("-")[0])
    for cut in pair:
        cut("Раз. Два. One. Two.")
    parts = (texts[number::PARTS] for number in range(PARTS))
    rates = [[sum(map(len, part)) / seconds(cut, part) / 1e6 for cut in pair] for part in parts]
    return [median(own) for own in zip(*rates, strict=True)]


def compare(files: Sequence[Path], runs: int) -> None:
    click.echo("| text | job | sbd, M char/s | peer | ratio | range |\n|---|---|--:|--:|--:|--:|")
    for path in files:
        for job, cutters in ("sentences", sentence_cutters), ("with tokens", token_cutters):
            # A new process for each run, since sbd remembers scores.
            with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
                rates = list(pool.map(race, [path] * runs, [cutters] * runs))
            ours, theirs = map(median, zip(*rates, strict=True))
            ratios = [own / peer for own, peer in rates]
            cells = f"{ours:.0f} | {theirs:.0f} | {median(ratios):.2f} | {min(ratios):.2f}–{max(ratios):.2f}"
            click.echo(f"| {path.name.split('.')[0]} | {job} | {cells} |")


def growth() -> None:
    click.echo("\n| 10 million characters of | sentences | times a tenth | with tokens | times a tenth |")
    click.echo("|---|--:|--:|--:|--:|")
    for name, unit in LINES.items():
        cells = []
        for cut in partial(sbd.spans, lang="ru"), partial(sbd.split, lang="ru"):
            texts = (f"a{unit * (size // len(unit))}a" for size in (LINE_LENGTH // 10, LINE_LENGTH))
            small, large = (min(seconds(cut, [text]) for _ in range(5)) for text in texts)
            cells.append(f"{1000 * large:,.0f} ms | {large / small:.1f}")
        click.echo(f"| {name} | {' | '.join(cells)} |")


def start_up() -> None:
    for text in "Раз. Два.", "One. Two.":
        command = [sys.executable, "-c", START_UP.format(text)]
        taken = median(float(subprocess.check_output(command)) for _ in range(9))
        click.echo(f"\n`import sbd` and a first split of {text!r}: {taken:.2f} s")


@click.command(help=__doc__)
@click.argument("files", nargs=-1, type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--runs", default=15, show_default=True, type=click.IntRange(min=1))
def main(files: tuple[Path, ...], runs: int) -> None:
    compare(files, runs)
    growth()
    start_up()


if __name__ == "__main__":
    main()
