"""The files that a lexicon is made from, each recognised by its content."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from sbd.corpora.document import Document
from sbd.corpora.readers import brat, read_documents
from sbd.errors import InputError
from sbd.files.decoding import read_text
from sbd.files.reading import STDIN, find_files, name_of, suffix_of
from sbd.files.records import JSONL_SUFFIXES
from sbd.files.wordtables import Row, has_header, read_rows
from sbd.tokens.lexicon.contents import Lexicon
from sbd.tokens.lexicon.storage import is_lexicon, parse_lexicon

_ANNOTATED_SUFFIXES = (*JSONL_SUFFIXES, ".json", ".conllu", ".xml")
_ANNOTATED_START = re.compile(r"\s*[{<]|\s*(?:#.*\s+)*+1(?:-\d+)?(?:\t[^\t\n]*){9}")
_NOT_DATA = re.compile(r"(readme|licen[cs]e)(\..*)?|.*\.conf", re.IGNORECASE)
_TAGGED = re.compile(r"(.+)/([A-Za-z][\w.-]*)?")

Source = list[Row] | Lexicon
"""The tokens of one text, the entries of one list, or a lexicon."""


def read_sources(
    paths: Iterable[Path], encoding: str | None = None, segmented: bool = False
) -> Iterator[Source]:
    for path in data_files(paths):
        name = name_of(path)
        if is_annotated(path):
            yield from _annotated(path, encoding)
        elif is_lexicon(text := read_text(path, encoding)):
            yield parse_lexicon(text, name)
        elif segmented and not has_header(text):
            yield [_segmented_row(item) for item in text.split()]
        elif path != STDIN and _ANNOTATED_START.match(text):
            yield from _annotated(path, encoding)
        else:
            yield list(read_rows(text, name))


def data_files(paths: Iterable[Path]) -> list[Path]:
    """The files named and those in the folders named, with a brat pair as one."""
    files = [
        file.with_suffix(".ann") if brat.is_half_of_pair(file) else file
        for path in paths
        for file in find_files([path])
        if file == path or not _NOT_DATA.fullmatch(file.name)
    ]
    return list(dict.fromkeys(files))


def is_annotated(path: Path) -> bool:
    return suffix_of(path) in _ANNOTATED_SUFFIXES or brat.is_half_of_pair(path)


def rows_of(document: Document) -> list[Row]:
    texts = [document.text[start:end] for start, end in document.tokens or ()]
    blanks = [None] * len(texts)
    fields = zip(texts, document.lemmas or blanks, document.tags or blanks, strict=True)
    return [Row(text, lemma, tag, in_text=True) for text, lemma, tag in fields]


def _annotated(path: Path, encoding: str | None) -> list[list[Row]]:
    texts = list(filter(None, map(rows_of, read_documents([path], encoding))))
    if not texts:
        raise InputError(f"{name_of(path)}: no tokens are marked in this file")
    return texts


def _segmented_row(item: str) -> Row:
    tagged = _TAGGED.fullmatch(item)
    return Row(tagged[1], tag=tagged[2], in_text=True) if tagged else Row(item, in_text=True)
