"""Speed as users meet it, against the fastest peer: python measurements/speed.py --ru FILE --posts FILE ...

The language is left at `auto`, each run is a new process, and no text is seen twice in a workload. Peers
are told the language. A FILE is JSONL with a text field, and those of --posts have annotated sentences. A
workload without files is left out. It needs the extra `benchmark`.
"""

import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from statistics import median

import click

import sbd
from sbd.corpora.readers import read_documents
from sbd.corpora.views import sentences_of
from sbd.formats.texts import read_texts

System = Callable[[str], object]
Files = Mapping[str, Sequence[Path]]

ROUNDS = 5
WARM_UP = "Раз. Два. One. Two."
BATCH_SIZE = 30_000_000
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


def texts_of(paths: Sequence[Path]) -> list[str]:
    return [text.read() for text in read_texts(paths, text_field="text")] if paths else []


def workloads(files: Files) -> Iterator[tuple[str, list[str], dict[str, System]]]:
    """Each has its texts and its systems, sbd first. Every system returns Python strings."""
    import blingfire
    import jieba
    import sakurs
    import sentencex

    def sentences(lang: str) -> dict[str, System]:
        systems: dict[str, System] = {
            "sbd": lambda text: [text[start:end] for start, end in sbd.spans(text)],
            "sentencex": lambda text: sentencex.segment(lang, text),
        }
        if lang == "en":
            systems["sakurs"] = sakurs.load(lang, execution_mode="sequential").split
        return systems

    def tokens(text: str) -> list[str]:
        return [token.text for sentence in sbd.split(text) for token in sentence.tokens]

    def terms(text: str) -> list[str]:
        return [token.norm for sentence in sbd.split(text, tokens="search") for token in sentence.tokens]

    words = blingfire.text_to_words
    ru, en = texts_of(files["ru"]), texts_of(files["en"])
    posts = [
        post for path in files["posts"] for each in read_documents([path]) for post in sentences_of(each)
    ]
    yield "Russian documents", ru[0::2], sentences("ru")
    yield "the same with CRLF", [text.replace("\n", "\r\n") for text in ru[1::2]], sentences("ru")
    yield "one-line posts", posts, sentences("ru")
    yield "English documents", en, sentences("en")
    yield "German documents", texts_of(files["de"]), sentences("de")
    yield "English tokens", en, {"sbd": tokens, "BlingFire": lambda text: words(text).split()}
    yield "Russian search terms", ru, {"sbd": terms, "BlingFire": lambda text: words(text).lower().split()}
    yield "Chinese words", texts_of(files["zh"]), {"sbd": tokens, "jieba": jieba.lcut}


def seconds(system: System, texts: Sequence[str]) -> float:
    start = time.perf_counter()
    for text in texts:
        system(text)
    return time.perf_counter() - start


def rates(systems: Mapping[str, System], texts: Sequence[str]) -> dict[str, float]:
    """Million characters a second. The systems take turns, and each one's median round counts."""
    for system in systems.values():
        seconds(system, [texts[0], WARM_UP])  # loads the model
    parts = (texts[1 + number :: ROUNDS] for number in range(ROUNDS))
    rounds = [
        [sum(map(len, part)) / seconds(each, part) / 1e6 for each in systems.values()] for part in parts
    ]
    return dict(zip(systems, map(median, zip(*rounds, strict=True)), strict=True))


def one_run(files: Files) -> dict[str, dict[str, float]]:
    return {name: rates(systems, texts) for name, texts, systems in workloads(files) if len(texts) > ROUNDS}


def compare(files: Files, runs: int) -> None:
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        results = list(pool.map(one_run, [files] * runs))
    click.echo("| workload | sbd, M char/s | fastest peer | ratio | range |\n|---|--:|---|--:|--:|")
    for name, first in results[0].items():
        own = [result[name] for result in results]
        medians = {system: median(run[system] for run in own) for system in first}
        peers = list(first)[1:]
        best = max(peers, key=medians.__getitem__)
        ratios = [run["sbd"] / max(run[peer] for peer in peers) for run in own]
        cells = f"{medians['sbd']:.0f} | {best}, {medians[best]:.3g} | {median(ratios):.2f}"
        click.echo(f"| {name} | {cells} | {min(ratios):.2f}–{max(ratios):.2f} |")


def threads(texts: list[str]) -> None:
    batch = texts * (1 + BATCH_SIZE // sum(map(len, texts)))
    splitter = sbd.Splitter()

    def taken(count: int) -> float:
        start = time.perf_counter()
        splitter.spans_many(batch, count)
        return time.perf_counter() - start

    gain = median(taken(1) / taken(2) for _ in range(9))
    click.echo(f"\n`spans_many` with two threads: {gain:.2f} times one")


def growth() -> None:
    click.echo("\n| 10 million characters of | sentences | times a tenth | with tokens | times a tenth |")
    click.echo("|---|--:|--:|--:|--:|")
    for name, unit in LINES.items():
        cells = []
        for system in partial(sbd.spans, lang="ru"), partial(sbd.split, lang="ru"):
            texts = (f"a{unit * (size // len(unit))}a" for size in (LINE_LENGTH // 10, LINE_LENGTH))
            small, large = (min(seconds(system, [text]) for _ in range(3)) for text in texts)
            cells.append(f"{1000 * large:,.0f} ms | {large / small:.1f}")
        click.echo(f"| {name} | {' | '.join(cells)} |")


def start_up() -> None:
    for text in "Раз. Два.", "One. Two.":
        command = [sys.executable, "-c", START_UP.format(text)]
        taken = median(float(subprocess.check_output(command)) for _ in range(5))
        click.echo(f"\n`import sbd` and a first split of {text!r}: {taken:.2f} s")


files_option = partial(
    click.option, multiple=True, metavar="FILE", type=click.Path(exists=True, dir_okay=False, path_type=Path)
)


@click.command(help=__doc__)
@files_option("--ru", help="Russian documents.")
@files_option("--posts", help="Russian sentences, each taken as a post.")
@files_option("--en", help="English documents.")
@files_option("--de", help="German documents.")
@files_option("--zh", help="Chinese documents.")
@click.option("--runs", default=5, show_default=True, type=click.IntRange(min=1))
@click.option("--growth", "with_growth", is_flag=True, help="Also time very long texts, and start-up.")
def main(runs: int, with_growth: bool, **files: tuple[Path, ...]) -> None:
    compare(files, runs)
    if files["ru"]:
        threads(texts_of(files["ru"]))
    if with_growth:
        growth()
        start_up()


if __name__ == "__main__":
    main()
