"""Word lists: their files, and the form in which the engines look an entry up."""

import re
import unicodedata
from collections.abc import Iterator, Mapping

from sbd.rulelang.expression import HIGHEST, LOWEST
from sbd.rulelang.syntax import FormulaError, Place, Problem

Entries = Mapping[str, int]

_SOURCE = re.compile(r'\s*(?:"(?P<file>[^"]+)"|\[(?P<entries>[^\]]*)\]|(?P<stray>[^\s,]))')
_PLAIN_LIST = re.compile(r"(?:[^\s#\\]++(?:\t[0-9])?\n)*+")


def sources(formula: str) -> Iterator[tuple[int, str | list[str]]]:
    """The file names and bracketed entries of a list's formula, each with its offset."""
    for found in _SOURCE.finditer(formula):
        if found["stray"]:
            raise FormulaError(found.start("stray"), 'expected a "file name" or [entries, in brackets]')
        if found["file"]:
            yield found.start("file") - 1, found["file"]
        else:
            yield (
                found.start("entries"),
                [tidy(entry) for entry in found["entries"].split(",") if entry.strip()],
            )


def parse(text: str, file: str) -> tuple[dict[str, int], list[Problem]]:
    if _PLAIN_LIST.fullmatch(text) and unicodedata.is_normalized("NFC", text):
        return _parse_plain(text), []
    entries, problems = {}, []
    for number, line in enumerate(text.splitlines(), 1):
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        entry, _, value = line.strip().partition("\t")
        if value and not (re.fullmatch(r"\s*[-+]?[0-9]{1,3}", value) and LOWEST <= int(value) <= HIGHEST):
            message = f"after a tab comes a value from {LOWEST} to {HIGHEST}, not {value!r}"
            problems.append(Problem(Place(file, number, len(entry) + 2), message))
        else:
            entries[tidy(entry.removeprefix("\\") if entry.startswith("\\#") else entry)] = int(value or 1)
    return entries, problems


def _parse_plain(text: str) -> dict[str, int]:
    """A shortcut for lists that need no tidying, as a model's long counted ones are."""
    lines = (line.partition("\t") for line in text.splitlines())
    return {entry: int(value or 1) for entry, _, value in lines}


def dump(entries: Entries) -> str:
    lines = (entry if value == 1 else f"{entry}\t{value}" for entry, value in entries.items())
    return "".join(f"\\{line}\n" if line.startswith("#") else f"{line}\n" for line in lines)


def tidy(entry: str) -> str:
    return unicodedata.normalize("NFC", " ".join(entry.split()))


def fold(text: str) -> str:
    """Lower case a character at a time, as the kernel does it, with every white space a plain one."""
    return "".join(" " if char.isspace() else char.lower()[0] for char in text)
