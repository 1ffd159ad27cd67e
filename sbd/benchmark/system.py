"""What is compared: anything that cuts texts into sentences, tokens or both."""

import statistics
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

_ROUNDS = 5
_WARM_UP = "Раз. Два. One. Two."


class UnavailableError(Exception):
    """A system cannot take part. The benchmark says why and goes on."""


class Output(NamedTuple):
    pieces: list[list[str]]
    """The sentences or tokens of each text."""
    speed: float
    """Million characters a second."""


Cutter = Callable[[Sequence[str]], Output]


@dataclass(frozen=True)
class System:
    sentences: Cutter | None = None
    tokens: Cutter | None = None
    note: str | None = None
    """What a reader must know to judge its figures."""


def timed(cut: Callable[[str], Iterable[str]]) -> Cutter:
    """Cuts each text once, in several rounds, and takes the median speed of those that had any text."""

    def cut_all(texts: Sequence[str]) -> Output:
        list(cut(_WARM_UP))
        pieces: list[list[str]] = [[]] * len(texts)
        speeds = []
        for first in range(min(_ROUNDS, len(texts))):
            part = texts[first::_ROUNDS]
            start = time.perf_counter()
            pieces[first::_ROUNDS] = [list(cut(text)) if text else [] for text in part]
            speeds.append(speed(part, time.perf_counter() - start))
        return Output(pieces, statistics.median(filter(None, speeds)))

    return cut_all


def speed(texts: Sequence[str], seconds: float) -> float:
    return sum(map(len, texts)) / max(seconds, 1e-9) / 1e6
