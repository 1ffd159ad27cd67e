"""Speed and memory with markup: python measurements/markup.py PATH...

A PATH is an .html or .md file, or a folder of them. Each PATH is timed by itself, against the plain text that
its pages show. Then the densest markup is timed at two sizes, to show that time and memory grow linearly.
"""

import resource
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import click

import sbd
from sbd import markup

SUFFIXES = {"html": "*.html", "markdown": "*.md"}
MOST_CHARACTERS = 4_000_000
DENSE = {"html": ["<p>a", "&lt;", "<b>a</b> "], "markdown": ["- a\n", "*a* ", "|a|b|\n|-|-|\n\n"]}
DENSE_SIZES = (1 << 18, 1 << 20)


def pages(path: Path, pattern: str) -> list[str]:
    texts: list[str] = []
    size = 0
    for file in sorted(path.rglob(pattern)) if path.is_dir() else [path] * path.match(pattern):
        text = file.read_text("utf-8", errors="replace")
        if size + len(text) <= MOST_CHARACTERS:
            texts.append(text)
            size += len(text)
    return texts


def rate(call: Callable[[str], object], texts: list[str]) -> float:
    """Million characters for a second of CPU time, in the best of three rounds."""
    times = []
    for _ in range(3):
        start = time.process_time()
        for text in texts:
            call(text)
        times.append(time.process_time() - start)
    return sum(map(len, texts)) / min(times) / 1e6


def dense_cost(name: str, unit: str, size: int) -> str:
    markup.read(unit, name)
    source = unit * (size // len(unit))
    memory, start = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, time.process_time()
    markup.read(source, name)
    seconds, grown = time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - memory
    return f"{size:>9,} characters: {size / seconds / 1e6:4.1f} M/s, {grown / 1024:4.0f} MB"


@click.command(help=__doc__)
@click.argument("paths", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
def main(paths: tuple[Path, ...]) -> None:
    # The dense inputs go first, because a new process starts from its parent's peak memory.
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        for name, units in DENSE.items():
            for unit in units:
                costs = (pool.submit(dense_cost, name, unit, size).result() for size in DENSE_SIZES)
                print(f"{name:9}{unit!r:22}", *costs, sep="  ")
    for path in paths:
        for name, pattern in SUFFIXES.items():
            if texts := pages(path, pattern):
                splitter, visible = (
                    sbd.Splitter(markup=name),
                    [markup.read(text, name).text for text in texts],
                )
                print(
                    f"{path} ({name}, {len(texts)} pages, {sum(map(len, texts)):,} characters): "
                    f"spans {rate(splitter.spans, texts):.1f} M/s, "
                    f"split {rate(splitter.split, texts):.1f} M/s; "
                    f"spans of the visible text alone {rate(sbd.spans, visible):.0f} M/s"
                )


if __name__ == "__main__":
    main()
