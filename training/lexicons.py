"""The recipe of the Chinese and Tibetan lexicons."""

from dataclasses import replace
from pathlib import Path

import click

from sbd.files.shipped import MODELS
from sbd.learn.lexicons.building import build_lexicon
from sbd.learn.lexicons.sources import read_sources
from sbd.tokens.lexicon import save_lexicon

# The Burmese corpus is non-commercial, so nothing is built from it.
LEXICONS = {"zh": ("zh-wiki", "jieba"), "bo": ("bo-classical", None)}


def build(corpora: Path) -> None:
    for lang, (corpus, base) in LEXICONS.items():
        lexicon = build_lexicon(read_sources([corpora / "train" / f"{corpus}.jsonl.gz"]), lang)
        save_lexicon(replace(lexicon, base=base), MODELS / f"{lang}.lex")
        click.echo(f"{lang}.lex: {len(lexicon.entries):,} entries")
