"""The lexicon file: a line with the format's version, then a tab-separated record a line."""

import re
from collections import Counter
from functools import cache
from os import PathLike
from pathlib import Path

from sbd.errors import InputError
from sbd.files.atomic import atomic_write
from sbd.files.decoding import read_text
from sbd.files.records import Place
from sbd.files.shipped import MODELS
from sbd.files.wordtables import frequency
from sbd.tokens.lexicon.borrowed import BASES
from sbd.tokens.lexicon.contents import Entry, Lexicon
from sbd.tokens.lexicon.script import dictionary_languages, takes_lexicon

FORMAT = 1
_HEADER = re.compile(r"sbd lexicon ([0-9]{1,9})")
_RECORDS = "`word FORM LEMMA TAG FREQUENCY`, `pair BEFORE TAG FREQUENCY`, `lang CODE` or `base jieba`"


def shipped_lexicons() -> list[str]:
    return sorted(path.stem for path in MODELS.glob("*.lex"))


def load_lexicon(source: str | PathLike[str]) -> Lexicon:
    """A shipped lexicon by its language's code, or a file."""
    if isinstance(source, str) and source in shipped_lexicons():
        return _shipped(source)
    return parse_lexicon(read_text(Path(source)), str(source))


@cache
def _shipped(name: str) -> Lexicon:
    return parse_lexicon((MODELS / f"{name}.lex").read_text(encoding="utf-8"), name)


def save_lexicon(lexicon: Lexicon, path: Path) -> None:
    with atomic_write(path) as file:
        file.write("\n".join([f"sbd lexicon {FORMAT}", *lexicon.records(), ""]).encode())


def is_lexicon(text: str) -> bool:
    return _HEADER.match(text.lstrip()) is not None


def parse_lexicon(text: str, name: str) -> Lexicon:
    lines = ((number, line) for number, raw in enumerate(text.splitlines(), 1) if (line := raw.strip()))
    header = _HEADER.fullmatch(next(lines, (0, ""))[1])
    if not header:
        raise InputError(f"{name} is not a lexicon: make one from it with `sbd lexicon build`")
    if int(header[1]) > FORMAT:
        raise InputError(f"{name} is a lexicon of format {header[1]}, which needs a newer sbd")

    counts: dict[str, int] = {}  # few are distinct, and checking each is most of the time it takes to load

    def read_count(cell: str, line: int) -> int:
        return counts.get(cell) or counts.setdefault(cell, frequency(cell, Place(name, line)))

    entries: Counter[Entry] = Counter()
    pairs: Counter[tuple[str, str]] = Counter()
    lang = base = None
    for number, line in lines:
        match line.split("\t"):
            case ["word", form, lemma, tag, count] if form:
                entries[Entry(form, lemma or None, tag or None)] += read_count(count, number)
            case ["pair", first, second, count]:
                pairs[first, second] += read_count(count, number)
            case ["lang", code]:
                lang = code
            case ["base", dictionary] if dictionary in BASES:
                base = dictionary
            case _ if not line.startswith("#"):
                raise Place(name, number).error(f"expected {_RECORDS}, with tabs between the fields")
    if lang is None:
        raise InputError(f"{name} has no `lang` line")
    if not takes_lexicon(lang):
        raise InputError(
            f"{name}: lexicons are for {', '.join(dictionary_languages())}, not for {lang!r:.40}"
        )
    return Lexicon(lang, entries, pairs, base)
