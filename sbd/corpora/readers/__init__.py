"""Annotated documents from the formats that corpora come in."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from pathlib import Path

from sbd.corpora.document import Document
from sbd.corpora.readers import brat, conllu, jsonl, lines, opencorpora
from sbd.corpora.readers.marked import MARK, read_marked
from sbd.files.decoding import CutShortError, read_lines
from sbd.files.reading import StrPath, find_files, name_of, suffix_of
from sbd.files.records import JSONL_SUFFIXES

_Reader = Callable[[Iterable[str], str], Iterator[Document]]

_BY_SUFFIX: dict[str, _Reader] = {
    **dict.fromkeys((*JSONL_SUFFIXES, ".json"), jsonl.read),
    ".conllu": conllu.read,
    ".xml": opencorpora.read,
}
_BY_CONTENT: dict[str, _Reader] = {
    r'\s*\{\s*"': jsonl.read,
    r"\s*<(\?xml|annotation)\b": opencorpora.read,
    r"1(-\d+)?(\t[^\t]*){5}|# *(sent_id|text|newdoc|newpar|global\.columns)\b *(=|id\b|$)": conllu.read,
}
_NOT_DATA = re.compile(r"(readme|licen[cs]e)(\..*)?|.*\.conf", re.IGNORECASE)


def read_documents(paths: Iterable[StrPath], encoding: str | None = None) -> Iterator[Document]:
    """The documents of files and folders. A bad record raises `InputError` with its file and line."""
    pairs_read = set()
    for path in _data_files(paths):
        if not brat.is_half_of_pair(path):
            yield from _read_file(path, encoding)
        elif (pair := path.with_suffix("")) not in pairs_read:
            pairs_read.add(pair)
            yield brat.read(path, encoding)


def _data_files(paths: Iterable[StrPath]) -> list[Path]:
    return [
        file
        for path in paths
        for file in find_files([path])
        if file == Path(path) or not _NOT_DATA.fullmatch(file.name)
    ]


def _read_file(path: Path, encoding: str | None) -> Iterator[Document]:
    rest = read_lines(path, encoding)
    head: list[str] = []
    fallback = _BY_SUFFIX.get(suffix_of(path), _read_plain)
    try:
        reader = _recognise(rest, head) or fallback
    except CutShortError as error:
        if fallback is not jsonl.read:
            raise
        jsonl.skip_unfinished_line(error)
        return
    yield from reader(chain(head, rest), name_of(path))


def _read_plain(rows: Iterable[str], name: str) -> Iterator[Document]:
    text = "".join(rows)
    return read_marked(text, name) if MARK in text else lines.read(text.split("\n"), name)


def _recognise(rest: Iterator[str], head: list[str]) -> _Reader | None:
    """Moves lines from `rest` to `head` up to the first that is neither blank nor a comment."""
    for line in rest:
        head.append(line)
        for pattern, reader in _BY_CONTENT.items():
            if re.match(pattern, line):
                return reader
        if line.strip() and not line.startswith("#"):
            break
    return None
