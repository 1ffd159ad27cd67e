"""The tables of the language identifier, a naive Bayes classifier, and the features that it counts."""

import json
import sys
import zlib
from array import array
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

CODE_POINTS = 0x40000
"""No letter lies above."""
IGNORED = 1
"""The entry of an accent or an invisible character, which neither ends a word nor counts."""
SCRIPT_SHIFT = 12
LANES = 16
"""A script's profiles are padded to a multiple of this, so that the kernel adds them as whole vectors."""
UNITS_PER_NAT = 4
HIGHEST_COST = 40

SAMPLE_REACH = 16_384
"""The main language is told from this many characters, so that a stream chooses as the whole text would."""
PARAGRAPH_REACH = 2_048
SHORTEST_PARAGRAPH = 24
WINDOW = 32
MOST_WINDOWS = 24
WORD_SLACK = 8
"""How far a window's edge may move to spare a word."""
SURE_LEAD = 30 * UNITS_PER_NAT
"""Reading stops once a language is this far ahead of the next."""
PLAIN_LEAD = 60 * UNITS_PER_NAT
"""A paragraph changes the language only if another is this far ahead."""
PLAIN_LETTERS = 32
"""In another script, a paragraph needs letters of this weight instead."""
EXCLUDED = 1 << 20

_GOLDEN = 0x9E3779B1
_WORD_PRIME = 0x01000193
_MASK = 0xFFFFFFFF


class Script(NamedTuple):
    """`costs` has a row for each hash bucket and a column for each of the `languages`."""

    weight: int
    """How much a letter counts towards choosing the script."""
    languages: list[str]
    handicaps: list[int]
    """What each language costs before any text is read. The one that costs nothing serves short texts."""
    bits: int
    costs: bytes

    @property
    def width(self) -> int:
        return len(self.costs) >> self.bits


@dataclass(frozen=True)
class Profiles:
    letters: "array[int]"
    """By code point: 0, IGNORED, or a script's number (from 1) above the low bits of the small letter."""
    scripts: list[Script]

    def to_bytes(self) -> bytes:
        header = json.dumps([[*script[:-1], len(script.costs)] for script in self.scripts]).encode()
        parts = [header, b"\n", _little_endian(self.letters).tobytes(), *(s.costs for s in self.scripts)]
        return zlib.compress(b"".join(parts), 9)

    @classmethod
    def from_bytes(cls, data: bytes) -> "Profiles":
        header, _, body = zlib.decompress(data).partition(b"\n")
        end, scripts = 2 * CODE_POINTS, []
        letters = _little_endian(array("H", body[:end]))
        for weight, languages, handicaps, bits, size in json.loads(header):
            scripts.append(Script(weight, languages, handicaps, bits, body[end : end + size]))
            end += size
        return cls(letters, scripts)


def words(letters: "array[int]", text: str) -> Iterator[list[int]]:
    """The runs of letters of one script, as entries of the table."""
    word: list[int] = []
    for point in map(ord, text + " "):
        letter = letters[point] if point < CODE_POINTS else 0
        if letter == IGNORED:
            continue
        if word and letter >> SCRIPT_SHIFT != word[0] >> SCRIPT_SHIFT:
            yield word
            word = []
        if letter:
            word.append(letter)


def buckets(word: list[int], bits: int) -> list[int]:
    """The hashes of a word's trigrams, with its edges as letters, and last that of the whole word."""
    keys, trigram, whole = [], 0, 0
    for letter in word:
        trigram = (trigram << 11 ^ letter) & _MASK
        whole = (whole + letter) * _WORD_PRIME & _MASK
        keys.append(trigram)
    keys += [trigram << 11 & _MASK, whole]
    return [(key * _GOLDEN & _MASK) >> 32 - bits for key in keys]


def _little_endian(numbers: "array[int]") -> "array[int]":
    if sys.byteorder == "big":
        numbers = numbers[:]
        numbers.byteswap()
    return numbers
