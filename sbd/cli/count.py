"""`sbd count`: a frequency list."""

from collections import Counter
from pathlib import Path
from typing import Unpack

import click

from sbd.cli import listing, options
from sbd.cli.overwriting import refuse_to_overwrite
from sbd.files.decoding import read_lines
from sbd.formats.splitting import read_tokens
from sbd.formats.texts import Options, ReadOptions
from sbd.splitter import Splitter
from sbd.tokens.norm import norm


@click.command("count")
@options.files
@options.lang
@options.model
@options.lexicon
@click.option("--stop-words", type=options.FILE, help="More words to leave out, one a line.")
@listing.limit_option
@listing.format_option
@listing.output_option
@options.reading
def command(
    files: tuple[Path, ...],
    lang: str,
    model: str | None,
    lexicon: Path | None,
    stop_words: Path | None,
    limit: int | None,
    format_name: str,
    output: Path | None,
    **reading: Unpack[ReadOptions],
) -> None:
    """List the words of a text by frequency, without stop words.

    Words are counted by lemma, or by normal form where a language has no lemmas.
    """
    refuse_to_overwrite(files, [output])
    splitter = Splitter(lang, model, "search", lexicon=lexicon)
    listed = read_lines(stop_words, reading["encoding"]) if stop_words else ()
    unwanted = {norm(line.strip()) for line in listed}
    counts: Counter[str] = Counter()
    for _, tokens in read_tokens(files, splitter, Options(**reading)):
        words = (token.analysis for token in tokens if token.kind == "word")
        counts.update(
            word.lemma or word.norm
            for word in words
            if not (word.stop or word.norm in unwanted or word.lemma in unwanted)
        )
    ranked = sorted(counts.items(), key=lambda item: (-item[1], item[0]))
    listing.show(["Word", "Count"], ranked[:limit], format_name, output, flush_right=["Count"])
