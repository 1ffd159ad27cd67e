"""How much faster `sbd split --jobs 2` is than one job, on many files and on a single JSONL file.

    python measurements/jobs.py corpora/raw/ru-wikinews.jsonl.gz

The corpus is repeated up to the given size. Needs two idle cores. Exits with 1 if the target is missed, or if
the outputs differ. The CPU times show what the second job costs, even on a busy machine.
"""

import json
import resource
import subprocess
import sys
import time
import zlib
from itertools import cycle
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import click

from sbd.formats.texts import read_texts

TARGET = 1.6
FILE_BYTES = 1 << 19


class Run(NamedTuple):
    seconds: float
    cpu_seconds: float
    checksum: int


def run(source: Path, format_name: str, jobs: int, output: Path) -> Run:
    command = [sys.executable, "-m", "sbd", "split", source, "--format", format_name, "--jobs", str(jobs)]
    cpu_before, started = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]), time.perf_counter()
    with output.open("wb") as file:
        subprocess.run(command, stdout=file, check=True)
    seconds, checksum = time.perf_counter() - started, 0
    with output.open("rb") as file:
        while block := file.read(1 << 20):
            checksum = zlib.crc32(block, checksum)
    output.unlink()
    return Run(seconds, sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - cpu_before, checksum)


def write_inputs(texts: list[str], size: int, folder: Path) -> dict[str, Path]:
    files, records, endless = folder / "files", folder / "records.jsonl", cycle(texts)
    files.mkdir()
    with records.open("w", encoding="utf-8") as jsonl:
        for number in range(size // FILE_BYTES):
            with (files / f"{number:05}.txt").open("wb") as file:
                while file.tell() < FILE_BYTES:
                    text = next(endless)
                    file.write(f"{text}\n\n".encode())
                    jsonl.write(json.dumps({"text": text}, ensure_ascii=False) + "\n")
    return {"many files": files, "one JSONL file": records}


@click.command(help=__doc__)
@click.argument("corpus", type=click.Path(exists=True, path_type=Path))
@click.option("--mebibytes", type=click.IntRange(min=1), default=256, show_default=True, help="Of the input.")
@click.option("--format", "formats", multiple=True, default=["lines", "jsonl"], show_default=True)
def main(corpus: Path, mebibytes: int, formats: tuple[str, ...]) -> None:
    missed = False
    with TemporaryDirectory() as scratch:
        inputs = write_inputs([text.read() for text in read_texts([corpus])], mebibytes << 20, Path(scratch))
        for name, source in inputs.items():
            for format_name in formats:
                one, two = (run(source, format_name, jobs, Path(scratch, "out")) for jobs in (1, 2))
                speedup, is_same = one.seconds / two.seconds, one.checksum == two.checksum
                missed |= speedup < TARGET or not is_same
                click.echo(
                    f"{name}, {format_name}: {speedup:.2f} times, {one.seconds:.1f} and {two.seconds:.1f} s; "
                    f"CPU {one.cpu_seconds:.1f} and {two.cpu_seconds:.1f} s; "
                    f"{'the same' if is_same else 'DIFFERENT'} output"
                )
    sys.exit(missed)


if __name__ == "__main__":
    main()
