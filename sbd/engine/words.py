"""How word lists are asked about a window, and the hash table in which the kernel finds the answers."""

from array import array

import regex

from sbd.engine.characters import WORD
from sbd.rulelang.wordlists import Entries, fold

_WORDS = regex.compile(f"{WORD}+")
_GOES_ON = 1 << 31


def phrases_at(window: str, side: str) -> list[str]:
    """The runs of whole words that a list is asked about, the shortest first."""
    words = list(_WORDS.finditer(window))
    if side == "L":
        return [fold(window[word.start() :]) for word in reversed(words)]
    return [fold(window[words[0].start() : word.end()]) for word in words]


def word_table(lists: list[Entries], side: str) -> dict[str, "array[int]"]:
    """One table for all the lists of a side: a phrase leads to a row with each list's value.

    The kernel keeps the row of the longest phrase that it finds, so a row also has the values of the shorter
    phrases on the way to it. Phrases are known by a 64-bit fingerprint alone.
    """
    folded = [{fold(entry): value for entry, value in entries.items()} for entries in lists]
    rows = {(0,) * len(lists): 0}
    found: dict[int, int] = {}
    for entry in sorted({entry for entries in folded for entry in entries}):
        row, way = (0,) * len(lists), phrases_at(entry, side)
        for phrase in way:
            row = tuple(entries.get(phrase, value) for entries, value in zip(folded, row, strict=True))
            key = _fingerprint(phrase[::-1] if side == "L" else phrase)
            found[key] = found.get(key, 0) | rows.setdefault(row, len(rows)) | _GOES_ON * (phrase != way[-1])

    size = 1 << (2 * len(found)).bit_length()
    keys, links = array("Q", [0]) * size, array("I", [0]) * size
    for key, link in found.items():
        slot = (key >> 32) % size
        while keys[slot]:
            slot = (slot + 1) % size
        keys[slot], links[slot] = key, link
    return {"keys": keys, "links": links, "rows": array("b", [value for row in rows for value in row])}


def _fingerprint(phrase: str) -> int:
    key = 0
    for char in phrase:
        key = ((key << 5 | key >> 59) ^ ord(char)) * 0x9E3779B97F4A7C15 % 2**64
    return key | 1  # 0 marks an empty slot
