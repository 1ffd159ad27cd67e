"""The peak memory of `sbd split` on one large file, made by repeating a corpus.

    python measurements/memory.py corpora/raw/ru-wikinews.jsonl.gz

Needs Linux. Exits with 1 if the target is missed.
"""

import resource
import subprocess
import sys
from pathlib import Path
from tempfile import NamedTemporaryFile

import click

from sbd.formats.texts import read_texts

TARGET_MB = 200


@click.command(help=__doc__)
@click.argument("corpus", type=click.Path(exists=True, path_type=Path))
@click.option("--mebibytes", type=click.IntRange(min=1), default=1024, show_default=True, help="Of the file.")
@click.option("--format", "format_name", default="lines", show_default=True)
def main(corpus: Path, mebibytes: int, format_name: str) -> None:
    data = "".join(f"{text.read()}\n\n" for text in read_texts([corpus])).encode()
    if not data:
        raise click.ClickException(f"{corpus} holds no text")
    with NamedTemporaryFile(suffix=".txt") as file:
        while (size := file.tell()) < mebibytes << 20:
            file.write(data)
        file.flush()
        command = [sys.executable, "-m", "sbd", "split", file.name, "--format", format_name]
        subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    peak, seconds = usage.ru_maxrss * 1024 / 1e6, usage.ru_utime + usage.ru_stime
    click.echo(f"{size >> 20} MiB in {seconds:.0f} s of CPU: peak {peak:.0f} MB, target {TARGET_MB} MB")
    sys.exit(peak >= TARGET_MB)


if __name__ == "__main__":
    main()
