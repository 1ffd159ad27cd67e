"""`sbd split`: files or standard input to sentences and tokens."""

import logging
import time
from pathlib import Path
from typing import Any

import click

from sbd.cli import batch, options
from sbd.errors import OptionError
from sbd.files.reading import STDIN, find_files, suffix_of
from sbd.formats.batch import Batch
from sbd.formats.writers import WRITERS
from sbd.pipeline.passages import Pipeline
from sbd.tokens.segmented import SegmentedReader

_TAGGED_FORMATS = ("csv", "vertical", "xml", "nltk")
_FORMAT_BY_SUFFIX = {
    **dict.fromkeys((".jsonl", ".ndjson", ".json"), "jsonl"),
    **dict.fromkeys((".csv", ".tsv"), "csv"),
    ".conllu": "conllu",
    ".xlsx": "tables",
    ".xml": "xml",
    ".vert": "vertical",
}
_ABOUT_CUTTING = ("model", "max_length", "words", "phrases", "unmarked", "abbreviations")


@click.command("split")
@options.files
@click.option("--format", "format_name", type=click.Choice(list(WRITERS)), help="[default: lines]")
@click.option(
    "-o",
    "--output",
    type=click.Path(allow_dash=True, path_type=Path),
    help="The file to write, or the folder for tables.  [default: standard output]",
)
@click.option(
    "--tokens",
    type=click.Choice(["treebank", "search", "none"]),
    help="The token style.  [default: none for lines, else treebank]",
)
@options.splitting
@click.option(
    "--segmented",
    is_flag=True,
    help="Only tag: the input has a sentence a line and spaces between its tokens.",
)
@options.reading
@options.extracted_text
@options.jobs
def command(
    files: tuple[Path, ...],
    format_name: str | None,
    output: Path | None,
    tokens: str | None,
    segmented: bool,
    extracted_text: Path | None,
    jobs: int,
    **given: Any,
) -> None:
    """Split text into sentences and tokens.

    A FILE is plain text, HTML, Markdown, JSON, JSONL, CSV, Word or PDF, gzipped or not, or a folder of them.
    With none, standard input is read.
    """
    writer, inputs = WRITERS[format_name or "lines"], find_files(files) or [STDIN]
    reading = batch.take_reading(given)
    if writer.needs_tokens and tokens == "none":
        raise OptionError(f"--format {format_name} lists tokens, so it cannot go with --tokens none")
    if writer.files and output in (None, STDIN):
        raise OptionError(f"--format {format_name} writes several files: name their folder with -o DIR")
    if output and not format_name and (meant := _FORMAT_BY_SUFFIX.get(suffix_of(output))):
        message = "writing plain lines to %s; give --format %s if that is what you meant"
        logging.getLogger("sbd").warning(message, output, meant)

    started = time.perf_counter()
    splitter: Pipeline | SegmentedReader
    if not segmented:
        splitter = batch.new_pipeline(tokens or writer.default_tokens, **given)
    elif conflict := "tokens" if tokens else next(filter(given.get, _ABOUT_CUTTING), None):
        flag = conflict.replace("_", "-")
        raise OptionError(
            f"--segmented keeps the input's sentences and tokens, so it cannot go with --{flag}"
        )
    else:
        splitter = SegmentedReader(given["lang"], given["lexicon"])
    counts = batch.run(Batch(inputs, reading, splitter, writer, extracted_text), output, jobs, writer.files)
    if counts.tagged or segmented or format_name in _TAGGED_FORMATS:
        untagged, seconds = counts.tokens - counts.tagged, time.perf_counter() - started
        click.echo(
            f"{counts.tokens:,} tokens: {counts.tagged:,} tagged, {untagged:,} untagged, in {seconds:.2f} s",
            err=True,
        )
