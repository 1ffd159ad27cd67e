"""The tables of the language identifier, a naive Bayes classifier, and the features that it counts."""

import io
import json
import zlib
from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from sbd.engine.byteorder import little_endian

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
"""A shorter paragraph keeps the language. In a shorter text, which may be one name, handicaps count twice."""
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
LATIN_VOTE = 3
"""Latin letters weigh little, as they stand in text of any script. Where paragraphs can switch to their own
language, they weigh this many times more in choosing the main one."""
EXCLUDED = 1 << 20

WORD_BITS = 16
SET_BITS = 12
GLANCE_REACH = 128
GLANCE_PLACES = (0, 4, 6, 2, 7, 3)
"""In eighths of the text."""
MAIN_TELLTALES, PARAGRAPH_TELLTALES = 2, 1
"""A glance ends once two common words have been met, and this many belong to one language alone."""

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
    common_words: "array[int]"
    """A hash table. An entry is a word's hash, with its number in `word_sets` as the low SET_BITS."""
    word_sets: list[list[str]]
    """The languages in which a word is usual. Set 0 stands for an empty entry."""

    def languages_for_short_texts(self) -> set[str]:
        pairs = (zip(script.languages, script.handicaps, strict=True) for script in self.scripts)
        return {language for own in pairs for language, handicap in own if not handicap}

    def to_bytes(self) -> bytes:
        header = json.dumps([self.word_sets, [[*script[:-1], len(script.costs)] for script in self.scripts]])
        tables = (little_endian(table).tobytes() for table in (self.letters, self.common_words))
        return zlib.compress(b"".join([header.encode(), b"\n", *tables, *(s.costs for s in self.scripts)]), 9)

    @classmethod
    def from_bytes(cls, data: bytes) -> "Profiles":
        body = io.BytesIO(zlib.decompress(data, bufsize=8 << 20))
        word_sets, settings = json.loads(body.readline())
        letters = little_endian(array("H", body.read(2 * CODE_POINTS)))
        common_words = little_endian(array("I", body.read(4 << WORD_BITS)))
        scripts = [Script(*fields, body.read(size)) for *fields, size in settings]  # type: ignore[call-arg]
        return cls(letters, scripts, common_words, word_sets)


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
    trigrams = list(accumulate([*word, 0], lambda trigram, letter: (trigram << 11 ^ letter) & _MASK))
    return [hashed >> 32 - bits for hashed in (*(key * _GOLDEN & _MASK for key in trigrams), word_hash(word))]


def word_hash(word: Iterable[int]) -> int:
    key = 0
    for letter in word:
        key = (key + letter) * _WORD_PRIME & _MASK
    return key * _GOLDEN & _MASK


def word_slot(hashed: int) -> int:
    """The low bits, which the entry does not keep, are mixed with the high ones."""
    return (hashed ^ hashed >> 32 - WORD_BITS) % (1 << WORD_BITS)
