"""Dividing Unicode into the classes of characters that some patterns cannot tell apart."""

import sys
from array import array
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cache, lru_cache

import regex

from sbd.rulelang.pattern import DIALECT, Chars

EDGE = 0
"""The class of what lies beyond either end of a text."""
_CODE_POINTS = sys.maxunicode + 1


class Alphabet:
    """Code points from `starts[i]` up to the next start are of `classes[i]`.

    A character in `aliases` takes the class of the one that it stands for.
    """

    def __init__(self, sets: Iterable[Chars], aliases: Mapping[int, int]) -> None:
        distinct = list(dict.fromkeys(sets))
        flips: dict[int, int] = defaultdict(int, {0: 0})
        for index, chars in enumerate(distinct):
            for edge in _edges(chars):
                flips[edge] ^= 1 << index
        starts = sorted({*flips, *aliases, *(alias + 1 for alias in aliases)} - {_CODE_POINTS})
        memberships, inside = [], 0
        for start in starts:
            inside ^= flips[start]
            memberships.append(inside)

        self.starts: list[int] = []
        self.classes: list[int] = []
        numbers: dict[int, int] = {}
        for start in starts:
            membership = memberships[bisect_right(starts, aliases.get(start, start)) - 1]
            number = numbers.setdefault(membership, len(numbers) + 1)
            if self.classes[-1:] != [number]:
                self.starts.append(start)
                self.classes.append(number)
        self.size = len(numbers) + 1
        self.masks = {
            chars: sum(1 << number for membership, number in numbers.items() if membership >> index & 1)
            for index, chars in enumerate(distinct)
        }
        """Each set as a bit mask of its classes."""


def code_points(count: int) -> str:
    """The first `count` characters of Unicode, in order."""
    encoding = "utf-32-le" if sys.byteorder == "little" else "utf-32-be"
    return array("I", range(count)).tobytes().decode(encoding, "surrogatepass")


@lru_cache(maxsize=4096)
def _edges(chars: Chars) -> list[int]:
    """The code points at which membership of the set changes."""
    if chars.literal and not chars.ignore_case:
        return [ord(chars.literal), ord(chars.literal) + 1]
    flags = "(?i)" if chars.ignore_case else ""
    if chars.literal:
        variants = {chars.literal, *regex.findall(DIALECT + flags + chars.source, _cased())}
        return [ord(variant) + step for variant in variants for step in (0, 1)]
    runs = regex.finditer(f"{DIALECT}{flags}{chars.source}++", _everything())
    return [edge for run in runs for edge in run.span()]


@cache
def _everything() -> str:
    return code_points(_CODE_POINTS)


@cache
def _cased() -> str:
    return "".join(regex.findall(r"[\p{Cased}\p{Changes_When_Casefolded}]+", _everything()))
