"""Compiled tables as members of a model file: `tables/<table>/<part>.<typecode>`, little-endian."""

import json
import sys
from array import array
from collections.abc import Iterator, Mapping
from contextlib import suppress

from sbd.boundaries.archive import POOLED, Files, shipped_archive
from sbd.engine.tables import TABLES_VERSION, Table, Tables

MANIFEST = "model.json"
TABLES = "tables/"
_USUAL_DONORS = (POOLED, "en", "ru")


class StoredTables(Mapping[str, Table]):
    def __init__(self, files: Files) -> None:
        self._tables: dict[str, _StoredTable] = {}
        for path in files:
            if path.startswith(TABLES):
                _, name, part, _ = path.replace(".", "/").split("/")
                self._tables.setdefault(name, _StoredTable(files)).paths[part] = path

    def __getitem__(self, name: str) -> Table:
        return self._tables[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._tables)

    def __len__(self) -> int:
        return len(self._tables)


class _StoredTable(Table):
    """A part is unpacked each time that it is asked for, so only what the kernel keeps stays in memory."""

    def __init__(self, files: Files) -> None:
        self._files = files
        self.paths: dict[str, str] = {}

    def __getitem__(self, part: str) -> "array[int]":
        path = self.paths[part]
        return _little_endian(array(path.rpartition(".")[2], self._files[path]))

    def __iter__(self) -> Iterator[str]:
        return iter(self.paths)

    def __len__(self) -> int:
        return len(self.paths)


def table_files(tables: Tables) -> dict[str, bytes]:
    return {
        f"{TABLES}{name}/{part}.{numbers.typecode}": _little_endian(numbers).tobytes()
        for name, table in tables.items()
        for part, numbers in table.items()
    }


def shipped_tables(*names: str) -> list[Tables]:
    """The tables of those of these shipped models that exist and are current."""
    found: list[Tables] = []
    for name in dict.fromkeys(names):
        with suppress(OSError, ValueError):
            files = shipped_archive(name)
            if json.loads(files[MANIFEST])["tables"][0] == TABLES_VERSION:
                found.append(StoredTables(files))
    return found


def reusable_tables(lang: str = POOLED) -> list[Tables]:
    """Shipped tables that are likely to have much of what a model of this language needs."""
    return shipped_tables(lang, *_USUAL_DONORS)


def _little_endian(numbers: "array[int]") -> "array[int]":
    if sys.byteorder == "big":
        numbers = numbers[:]
        numbers.byteswap()
    return numbers
