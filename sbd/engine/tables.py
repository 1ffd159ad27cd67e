"""What the compiler gives the kernel: named tables, each made of named arrays of integers.

A table that is slow to compile has a part `sources` with the fingerprints of what it was compiled from, so
that another model with the same sources can reuse it.
"""

import hashlib
import json
from array import array
from collections.abc import Iterable, Mapping

TABLES_VERSION = 3
"""Raise this when the tables change meaning. Models with other tables are compiled again from their rules."""

Table = Mapping[str, "array[int]"]
Tables = Mapping[str, Table]


def fingerprint(*sources: object) -> int:
    """A 64-bit hash of plain data."""
    return int.from_bytes(hashlib.sha256(json.dumps(sources).encode()).digest()[:8], "little")


def sources_of(table: Table) -> list[int]:
    return list(table.get("sources", ()))


def with_sources(table: Table, fingerprints: Iterable[int]) -> Table:
    return {**table, "sources": array("Q", fingerprints)}


def holder_of(name: str, wanted: int, known: Iterable[Tables]) -> Tables | None:
    """The first of the known models whose table of this name has the wanted fingerprint."""
    return next((tables for tables in known if sources_of(tables.get(name, {})) == [wanted]), None)
