"""How word lists are asked about a window, and the hash table in which the kernel finds the answers."""

from array import array
from collections import defaultdict
from itertools import accumulate
from operator import mul

import regex

from sbd.engine.characters import WORD
from sbd.engine.tables import Table
from sbd.errors import RuleError
from sbd.rulelang.wordlists import Entries, fold

_WORDS = regex.compile(f"{WORD}+")
_GOES_ON = 1 << 16
_BUCKET = 4
_GOLDEN = 0x9E3779B97F4A7C15
_WEIGHTS = [-pow(_GOLDEN, place + 1, 2**64) % 2**64 for place in range(256)]
_OFFSETS = list(accumulate(_WEIGHTS, initial=0))


def phrases_at(window: str, side: str) -> list[str]:
    """The runs of whole words that a list is asked about, the shortest first."""
    words = list(_WORDS.finditer(window))
    if side == "L":
        return [fold(window[word.start() :]) for word in reversed(words)]
    return [fold(window[words[0].start() : word.end()]) for word in words]


def word_table(lists: list[Entries], side: str) -> Table:
    """One hash table for all the lists of a side: a phrase leads to a row with each list's value.

    The kernel keeps the row of the longest phrase that it finds, so a row also has the values of the shorter
    phrases on the way to it. A slot has the top bits of a phrase's fingerprint, a bit that says whether a
    longer phrase may follow, and the row. Probing is linear, from a bucket's first slot.
    """
    values: dict[str, list[int | None]] = defaultdict(lambda: [None] * len(lists))
    for number, entries in enumerate(lists):
        for entry, value in entries.items():
            values[entry if entry.isalpha() and entry == entry.lower() else fold(entry)][number] = value

    blank = (0,) * len(lists)
    rows = {blank: 0}
    found: dict[int, int] = {}
    for entry in sorted(values):
        row, way = blank, [entry] if entry.isalpha() else phrases_at(entry, side)
        for phrase in way:
            if own := values.get(phrase):
                row = tuple([old if new is None else new for old, new in zip(row, own, strict=True)])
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
    """A polynomial hash of the code points, each plus one. No window is as long as the weights."""
    return (sum(map(mul, map(ord, phrase), _WEIGHTS)) + _OFFSETS[min(len(phrase), len(_WEIGHTS))]) % 2**64
