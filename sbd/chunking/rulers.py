"""Finding how much of a text fits in a chunk."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from numbers import Real
from operator import itemgetter

from sbd.chunking.lengths import Measure
from sbd.engine.base import Piece
from sbd.errors import OptionError

_END = itemgetter(1)


class CharacterRuler:
    """Measures plain text in characters, which takes only arithmetic on offsets."""

    def __init__(self, size: int) -> None:
        self.size = size
        self.reach = size
        """About how many characters fit."""

    def length(self, start: int, end: int) -> int:
        return end - start

    def fits(self, start: int, end: int) -> bool:
        return end - start <= self.size

    def sentences_that_fit(self, pieces: list[Piece], first: int) -> int:
        """The number of the first sentence that does not fit in a chunk that starts with `first`."""
        return bisect_right(pieces, pieces[first][0] + self.size, first, key=_END)

    def characters_that_fit(self, start: int, end: int) -> int:
        """The furthest offset up to `end` that fits in a chunk from `start`."""
        return min(start + self.size, end)


class MeasuringRuler(CharacterRuler):
    """Measures each stretch whole, since lengths in tokens do not add up.

    A tokenizer is slow, so each search starts from the characters per unit of the last stretch measured.
    """

    def __init__(self, size: int, measure: Measure, text_of: Callable[[int, int], str]) -> None:
        super().__init__(size)
        self._measure, self._text_of = measure, text_of
        self._last = (0, 0, 0)
        empty = measure("")
        if not isinstance(empty, Real):
            raise OptionError(f"length must return a number, not {type(empty).__name__}")
        if empty >= size:
            raise OptionError(f"size {size} leaves no room: an empty text already has the length {empty}")

    def length(self, start: int, end: int) -> int:
        if self._last[:2] != (start, end):
            length = self._measure(self._text_of(start, end))
            self._last = start, end, length
            if 2 * length > self.size:
                self.reach = max(1, int((end - start) * self.size / length))
        return self._last[2]

    def fits(self, start: int, end: int) -> bool:
        # A very long sentence is refused by its beginning, or each of its parts would measure all the rest.
        sample = 4 * self.reach + 64
        while start + sample < end:
            if self.length(start, start + sample) > 2 * self.size:
                return False
            sample *= 2
        return self.length(start, end) <= self.size

    def sentences_that_fit(self, pieces: list[Piece], first: int) -> int:
        start = pieces[first][0]
        guess = bisect_right(pieces, start + self.reach, first, key=_END)
        return _gallop(range(first, len(pieces)), guess, lambda number: self.fits(start, pieces[number][1]))

    def characters_that_fit(self, start: int, end: int) -> int:
        return _gallop(range(start + 1, end + 1), start + self.reach, lambda stop: self.fits(start, stop)) - 1


def _gallop(numbers: range, guess: int, holds: Callable[[int], bool]) -> int:
    """The first number for which `holds` is false, by exponential search from a guess."""
    low, high, step = numbers.start, numbers.stop, 1
    probe = min(max(guess - 1, low), high - 1)
    while low <= probe < high:
        if holds(probe):
            low, probe = probe + 1, probe + step
        else:
            high, probe = probe, probe - step
        step *= 2
    rest: Sequence[int] = range(low, high)
    return low + bisect_left(rest, True, key=lambda number: not holds(number))
