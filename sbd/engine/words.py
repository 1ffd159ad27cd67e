"""How word lists are asked about a window, and the hash table in which the kernel finds the answers."""

from array import array

import regex

from sbd.engine.characters import WORD
from sbd.errors import RuleError
from sbd.rulelang.wordlists import Entries, fold

_WORDS = regex.compile(f"{WORD}+")
_GOES_ON = 1 << 16
_BUCKET = 4
_GOLDEN = 0x9E3779B97F4A7C15


def phrases_at(window: str, side: str) -> list[str]:
    """The runs of whole words that a list is asked about, the shortest first."""
    words = list(_WORDS.finditer(window))
    if side == "L":
        return [fold(window[word.start() :]) for word in reversed(words)]
    return [fold(window[words[0].start() : word.end()]) for word in words]


def word_table(lists: list[Entries], side: str) -> dict[str, "array[int]"]:
    """One table for all the lists of a side: a phrase leads to a row with each list's value.

    The kernel keeps the row of the longest phrase that it finds, so a row also has the values of the shorter
    phrases on the way to it. A slot has the top bits of a phrase's fingerprint, a bit that says whether a
    longer phrase may follow, and the row. The search for it starts at a bucket's first slot.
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

    if len(rows) > _GOES_ON:
        raise RuleError(f"the Words({side}) lists have more than {_GOES_ON:,} combinations of values")
    size = _BUCKET << (2 * len(found) // _BUCKET).bit_length()
    slots = array("Q", [0]) * size
    for key, link in found.items():
        slot = (key * _GOLDEN >> 32) * _BUCKET % size
        while slots[slot]:
            slot = (slot + 1) % size
        slots[slot] = (key & -2 * _GOES_ON) | 2 * _GOES_ON | link  # the added bit tells it from an empty slot
    padding = (0,) * (-len(lists) % 8)  # the kernel copies eight values at a time
    return {
        "slots": slots,
        "rows": array("b", [value for row in rows for value in row + padding]),
        "width": array("I", [(len(lists) + 7) // 8]),
    }


def _fingerprint(phrase: str) -> int:
    key = 0
    for char in reversed(phrase):
        key = (key + ~ord(char)) * _GOLDEN % 2**64
    return key
