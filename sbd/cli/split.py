"""`sbd split`: files or standard input to sentences and tokens."""

import sys
import time
from pathlib import Path

import click

from sbd.cli import options
from sbd.cli.overwriting import refuse_to_overwrite
from sbd.errors import OptionError
from sbd.files.reading import STDIN, find_files
from sbd.formats.batch import Batch, Streamer
from sbd.formats.writers import WRITERS
from sbd.splitter import Splitter

_TAGGED_FORMATS = ("csv", "vertical", "xml", "nltk")


@click.command("split")
@options.files
@options.lang
@options.model
@click.option(
    "--tokens",
    type=click.Choice(["treebank", "search", "none"]),
    help="The token style.  [default: none for lines, else treebank]",
)
@click.option("--format", "format_name", type=click.Choice(list(WRITERS)), default="lines", show_default=True)
@click.option(
    "-o",
    "--output",
    type=click.Path(allow_dash=True, path_type=Path),
    help="The file to write, or the folder for tables.  [default: standard output]",
)
@click.option(
    "--max-length", type=click.IntRange(min=1), metavar="N", help="Cut sentences of more than N characters."
)
@options.words
@options.phrases
@options.lexicon
@click.option(
    "--segmentation",
    type=click.Choice(["probable", "maxmatch"]),
    default="probable",
    show_default=True,
    help="How the lexicon cuts words: the most probable path, or the longest word first.",
)
@click.option(
    "--segmented",
    is_flag=True,
    help="Only tag: the input has a sentence a line and spaces between its tokens.",
)
@options.encoding
@options.text_field
@options.id_field
@click.option(
    "-j",
    "--jobs",
    type=click.IntRange(min=1),
    default=1,
    metavar="N",
    help="Spread the files over N processes.",
)
def command(
    files: tuple[Path, ...],
    lang: str,
    model: str | None,
    tokens: str | None,
    format_name: str,
    output: Path | None,
    max_length: int | None,
    words: dict[str, Path],
    phrases: Path | None,
    lexicon: Path | None,
    segmentation: str,
    segmented: bool,
    encoding: str | None,
    text_field: str | None,
    id_field: str | None,
    jobs: int,
) -> None:
    """Split text into sentences and tokens.

    A FILE is plain text or JSONL, gzipped or not, or a folder of them. With none, standard input is read.
    """
    writer = WRITERS[format_name]
    inputs = find_files(files) or [STDIN]
    output = None if output == STDIN else output
    if segmented and (model or tokens or max_length or words or phrases):
        raise OptionError(
            "--segmented keeps the input's sentences and tokens, "
            "so it cannot go with --model, --tokens, --max-length, --words or --phrases"
        )
    tokens = tokens or writer.default_tokens
    if writer.needs_tokens and tokens == "none":
        raise OptionError(f"--format {format_name} lists tokens, so it cannot go with --tokens none")
    if writer.files and output is None:
        raise OptionError(f"--format {format_name} writes several files: name their folder with -o DIR")
    if output:
        refuse_to_overwrite(inputs, [output / name for name in writer.files] or [output])

    started = time.perf_counter()
    splitter: Streamer
    if segmented:
        from sbd.tokens.segmented import SegmentedReader

        splitter = SegmentedReader(lang, lexicon)
    else:
        splitter = Splitter(
            lang,
            model,
            None if tokens == "none" else tokens,
            lexicon=lexicon,
            segmentation=segmentation,
            words=options.word_lists(words, phrases),
            max_length=max_length,
        )
    results_on_screen = output is None and sys.stdout.isatty()
    with options.reading_progress("Splitting", [] if results_on_screen else inputs) as on_read:
        tally = Batch(inputs, splitter, writer, encoding, text_field, id_field).run(output, jobs, on_read)
    if tally.tagged or segmented or format_name in _TAGGED_FORMATS:
        untagged, seconds = tally.tokens - tally.tagged, time.perf_counter() - started
        click.echo(
            f"{tally.tokens:,} tokens: {tally.tagged:,} tagged, {untagged:,} untagged, in {seconds:.2f} s",
            err=True,
        )
