"""`sbd chunk`: files or standard input to chunks of whole sentences."""

from functools import partial
from pathlib import Path
from typing import Any

import click

from sbd import chunking
from sbd.cli import batch, options
from sbd.files.reading import STDIN, find_files
from sbd.formats.batch import Batch
from sbd.formats.writers.chunks import ChunkWriter


@click.command("chunk")
@options.files
@click.option(
    "--size",
    type=click.IntRange(min=1),
    default=800,
    show_default=True,
    metavar="N",
    help="The most in a chunk.",
)
@click.option(
    "--overlap",
    type=click.IntRange(min=0),
    default=0,
    metavar="N",
    help="Repeat up to this much of the chunk before, in whole sentences.",
)
@click.option(
    "--tokenizer",
    "--length",
    type=options.FILE,
    help="A tokenizer.json, to measure size and overlap in its tokens.  [default: characters]",
)
@click.option(
    "-o",
    "--output",
    type=click.Path(dir_okay=False, allow_dash=True, path_type=Path),
    help="The file to write.  [default: standard output]",
)
@click.option(
    "--tokens",
    type=click.Choice(["treebank", "search", "none"]),
    default="none",
    show_default=True,
    help="The token style of each chunk's sentences.",
)
@options.splitting
@options.reading
@options.extracted_text
@options.jobs
def command(
    files: tuple[Path, ...],
    size: int,
    overlap: int,
    tokenizer: Path | None,
    output: Path | None,
    tokens: str,
    extracted_text: Path | None,
    jobs: int,
    **given: Any,
) -> None:
    """Pack whole sentences into chunks, and write a line of JSON for each.

    A FILE is whatever `sbd split` reads.
    """
    chunking.check(size, overlap)
    inputs, reading = find_files(files) or [STDIN], batch.take_reading(given)
    writer = partial(ChunkWriter, size=size, overlap=overlap, length=chunking.measure(tokenizer or len))
    batch.run(
        Batch(inputs, reading, batch.new_pipeline(tokens, **given), writer, extracted_text), output, jobs
    )
