"""`sbd lexicon`: make, grow and search the dictionaries that cut and tag words."""

import sys
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

import click

from sbd.cli import listing, options
from sbd.cli.overwriting import refuse_to_overwrite
from sbd.errors import OptionError
from sbd.files.reading import STDIN
from sbd.learn.lexicons.building import build_lexicon, warn_of_mistyped_tags
from sbd.learn.lexicons.sources import read_sources
from sbd.tokens.lexicon import Lexicon, load_lexicon, save_lexicon
from sbd.tokens.lexicon.search import ORDERS, concordance, search_entries
from sbd.tokens.lexicon.storage import shipped_lexicons

_sources = click.argument("files", nargs=-1, required=True, type=options.INPUT, metavar="FILE...")
_segmented = click.option(
    "--segmented", is_flag=True, help="Plain files are texts with spaces between words or word/TAG items."
)


def _pattern(name: str, meaning: str) -> Callable[[Any], Any]:
    return click.option(f"--{name}", metavar="PATTERN", help=meaning)


def _given(patterns: dict[str, str | None]) -> dict[str, str]:
    return {name: pattern for name, pattern in patterns.items() if pattern is not None}


@click.group("lexicon")
def command() -> None:
    """Make, grow and search lexicons for Chinese, Burmese and Tibetan."""


@command.command()
@_sources
@options.lang
@click.option("-o", "--out", required=True, type=options.FILE, help="The lexicon to write.")
@_segmented
@options.encoding
def build(files: tuple[Path, ...], lang: str, out: Path, segmented: bool, encoding: str | None) -> None:
    """Make a lexicon from annotated files or word lists.

    A FILE is JSONL, CoNLL-U, brat, a CSV with a Form column, another lexicon, or lines of
    `word [frequency] [TAG]`; or a folder of these.
    """
    refuse_to_overwrite(files, [out])
    lexicon = build_lexicon(read_sources(files, encoding, segmented), lang)
    warn_of_mistyped_tags(lexicon)
    save_lexicon(lexicon, out)
    options.stderr().print(f"{out}: {_size(lexicon)}", soft_wrap=True)


@command.command()
@click.argument("name", metavar="LEXICON")
@_sources
@click.option("-o", "--out", type=options.FILE, help="The lexicon to write.  [default: LEXICON itself]")
@_segmented
@options.encoding
def add(name: str, files: tuple[Path, ...], out: Path | None, segmented: bool, encoding: str | None) -> None:
    """Grow a lexicon from corrected texts or word lists.

    LEXICON is a file, or a shipped lexicon's language. A FILE is whatever `build` takes.
    """
    if out is None and name in shipped_lexicons():
        raise OptionError(f"the shipped lexicon {name} stays as it is: name your copy with --out")
    out = out or Path(name)
    refuse_to_overwrite(files, [out])
    before = load_lexicon(name)
    after = before + build_lexicon(read_sources(files, encoding, segmented), before.lang)
    warn_of_mistyped_tags(after)
    save_lexicon(after, out)
    options.stderr().print(
        f"{out}: {_size(after)}; {len(_forms(after) - _forms(before)):,} new", soft_wrap=True
    )


def _forms(lexicon: Lexicon) -> set[str]:
    return {entry.form for entry in lexicon.entries}


def _size(lexicon: Lexicon) -> str:
    return f"a {lexicon.lang} lexicon of {len(_forms(lexicon)):,} forms"


@command.command()
@click.argument("name", metavar="LEXICON")
@_pattern("form", "The word as listed.")
@_pattern("lemma", "Its lemma.")
@_pattern("tag", "Its tag.")
@click.option("--min-frequency", type=click.IntRange(min=0), default=0, metavar="N")
@click.option("--max-frequency", type=click.IntRange(min=0), default=sys.maxsize, metavar="N")
@click.option("--sort", "order", type=click.Choice(list(ORDERS)), default="frequency", show_default=True)
@click.option("--reverse", is_flag=True, help="The rarest, or the last in order, first.")
@listing.limit_option
@listing.format_option
@listing.output_option
def search(
    name: str,
    min_frequency: int,
    max_frequency: int,
    order: str,
    reverse: bool,
    limit: int | None,
    format_name: str,
    output: Path | None,
    **patterns: str | None,
) -> None:
    """List the entries that match.

    LEXICON is a file, or a shipped lexicon's language. A PATTERN may hold *, ? and [...].
    """
    lexicon = load_lexicon(name)
    refuse_to_overwrite([] if name in shipped_lexicons() else [Path(name)], [output])
    found = search_entries(lexicon, _given(patterns), range(min_frequency, max_frequency + 1), order)
    rows = [(*entry, count) for entry, count in (found[::-1] if reverse else found)[:limit]]
    listing.show(["Form", "Lemma", "Tag", "Frequency"], rows, format_name, output, flush_right=["Frequency"])


@command.command("concordance")
@options.files
@_pattern("form", "The token as written.")
@_pattern("norm", "Its normal form.")
@_pattern("lemma", "Its likeliest lemma.")
@_pattern("tag", "Its likeliest tag; '' finds the untagged.")
@_pattern("reading", "The lemma or the tag of any of its readings.")
@_pattern("kind", "Its kind, such as word or number.")
@click.option(
    "--context", type=click.IntRange(0, 100), default=5, show_default=True, help="Tokens on either side."
)
@options.lang
@options.lexicon
@listing.limit_option
@listing.format_option
@listing.output_option
@options.reading
def show_concordance(
    files: tuple[Path, ...],
    context: int,
    lang: str,
    lexicon: Path | None,
    limit: int | None,
    format_name: str,
    output: Path | None,
    **patterns: Any,
) -> None:
    """Show the tokens that match, each in its context.

    An annotated FILE or a corrected CSV is searched as it is labelled; raw text is split and tagged first.
    A PATTERN may hold *, ? and [...].
    """
    from sbd.cli.batch import take_reading
    from sbd.learn.lexicons.concordance import read_tokens

    reading = take_reading(patterns)
    if not _given(patterns):
        raise click.UsageError(f"say what to find, with any of --{', --'.join(patterns)}")
    refuse_to_overwrite(files, [output])

    def rows() -> Iterator[Iterable[listing.Cell]]:
        for name, tokens in read_tokens(files or [STDIN], lang, lexicon, reading):
            for left, token, right in concordance(tokens, _given(patterns), context):
                yield name, left, token.text, right, token.lemma, token.tag

    header = ["Document", "Left", "Token", "Right", "Lemma", "Tag"]
    listing.show(header, map(list, islice(rows(), limit)), format_name, output, flush_right=["Left"])
