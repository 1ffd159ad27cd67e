"""How long teaching takes: python measurements/teaching_speed.py

`sbd train` is timed as a new process, imports included. The retrain key of `sbd annotate` is timed after 40
answers. Each figure is the least of three runs.
"""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from sbd.boundaries.model import load_model
from sbd.corpora.readers import read_documents
from sbd.learn.annotation import Annotation

ROOT = Path(__file__).parents[1]
ANSWERS = 40


def timed(action: Callable[[], object]) -> str:
    runs = []
    for _ in range(3):
        wall, processor = time.perf_counter(), sum(os.times()[:4])
        action()
        runs.append((time.perf_counter() - wall, sum(os.times()[:4]) - processor))
    return "{:.1f} s, of the processor {:.1f} s".format(*map(min, zip(*runs, strict=True)))


def answered(lang: str, folder: Path) -> Annotation:
    """With every fourth answer a no, whatever the question."""
    texts = [document.text for document in read_documents([ROOT / "cases" / "test" / f"{lang}.txt"])]
    annotation = Annotation(load_model(lang), texts, folder / f"{lang}.jsonl", folder / f"{lang}.sbd")
    for number in range(ANSWERS):
        annotation.answer(annotation.state()["turn"], bool(number % 4))
    return annotation


@click.command(help=__doc__)
def main() -> None:
    with TemporaryDirectory() as name:
        folder = Path(name)
        for lang in ("en", "ru"):
            for lesson in (f"{lang}-abbreviations", f"{lang}-line-breaks"):
                path = ROOT / "examples" / "lessons" / f"{lesson}.txt"
                command = [
                    sys.executable,
                    "-m",
                    "sbd",
                    "train",
                    path,
                    "--lang",
                    lang,
                    "--out",
                    folder / "m.sbd",
                ]
                click.echo(
                    f"{lesson}: {timed(partial(subprocess.run, command, check=True, capture_output=True))}"
                )
            click.echo(f"{lang}, retrain key: {timed(answered(lang, folder).retrain)}")


if __name__ == "__main__":
    main()
