"""Finding sentences in text that arrives in chunks, exactly as in the whole."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from sbd.boundaries.cutting import is_spare_cut, pieces
from sbd.boundaries.model import Model
from sbd.engine.base import Candidate, Piece, end_of
from sbd.engine.limits import REACH
from sbd.engine.plain import back_over
from sbd.errors import InputError

LONGEST_SENTENCE = 20_000_000
"""A sentence must be held until it ends, so a stream refuses a longer one."""
SLICE = 1 << 16

Filter = Callable[[list[Candidate], int], list[Candidate]]
"""Drops the candidates at which nothing may be cut. It is told the offset that theirs count from."""


class Batch(NamedTuple):
    """Finished sentences. The pieces count from the start of `text`, which is at `offset` in the stream."""

    text: str
    offset: int
    pieces: list[Piece]


class SentenceBuffer:
    """The end of a growing text: the unfinished sentence, and a bounded window over it for scanning."""

    def __init__(self, max_length: int | None, offset: int = 0, keep: Filter | None = None) -> None:
        self.window = ""
        self._max_length, self._keep = max_length, keep
        # All of these count from the start of the stream.
        self._window_offset = self._text_offset = offset
        self._settled_to = self._last_mark = self._sentence_start = offset
        self._left_window: list[str] = []
        self._passed: list[Candidate] = []

    @property
    def end(self) -> int:
        return self._window_offset + len(self.window)

    @property
    def unfinished(self) -> int:
        """How many characters have not gone into a sentence."""
        return self.end - self._sentence_start

    def open_candidates(self, model: Model) -> list[Candidate]:
        """Those that have not been settled, with offsets in the window."""
        found = model.engine.scan(self.window, max(0, self._last_mark - self._window_offset))
        if self._last_mark < self._window_offset:
            found = [each for each in found if each[1] > self._settled_to - self._window_offset]
        return self._keep(found, self._window_offset) if self._keep else found

    def settle(self, candidates: list[Candidate], horizon: int, threshold: float) -> Batch:
        """Accept the scores of the candidates, which are all those up to an offset in the window."""
        shift = self._window_offset
        self._settled_to = max(self._settled_to, shift + horizon)
        if candidates:
            self._last_mark = shift + candidates[-1][1]
        for candidate in candidates:
            start, end, score = candidate
            if score <= threshold:
                if not (self._max_length and is_spare_cut(self.window, candidate)):
                    continue
                # Within the limit, a later mark that scores no less will always be preferred.
                is_within = shift + end <= self._sentence_start + self._max_length
                while is_within and self._passed and self._passed[-1][2] <= score:
                    self._passed.pop()
            self._passed.append((shift + start, shift + end, score))
        is_overlong = self._max_length and self._settled_to - self._sentence_start > self._max_length
        if is_overlong or any(score > threshold for _, _, score in candidates):
            return self._cut(threshold)
        if self.unfinished > max(LONGEST_SENTENCE, 2 * (self._max_length or 0)):
            raise InputError(
                f"no sentence ends in the {LONGEST_SENTENCE:,} characters after offset "
                f"{self._sentence_start}: max_length would cut it"
            )
        return Batch("", self._sentence_start, [])

    def finish(self, model: Model) -> Batch:
        """The sentences that remain, as the text has ended."""
        candidates = [*self.open_candidates(model), end_of(self.window)]
        return self.settle(candidates, len(self.window), model.threshold)

    def shrink(self, count: int) -> None:
        """Take characters off the start of the window."""
        self._left_window.append(self.window[:count])
        self.window, self._window_offset = self.window[count:], self._window_offset + count
        if self._sentence_start >= self._window_offset:
            self._left_window, self._text_offset = [], self._window_offset

    def _cut(self, threshold: float) -> Batch:
        text, offset = "".join([*self._left_window, self.window]), self._text_offset
        candidates = [(start - offset, end - offset, score) for start, end, score in self._passed]
        start = self._sentence_start - offset
        found = pieces(text, start, candidates, threshold, self._max_length)
        start = next((end for _, end, score in reversed(candidates) if score > threshold), start)
        if self._max_length:
            # All but the last part of an overlong sentence are the same wherever it ends.
            horizon = self._settled_to - offset
            rest = [*(each for each in candidates if each[1] > start), (horizon, horizon, 1.0)]
            parts = pieces(text, start, rest, threshold, self._max_length)
            found += parts[:-1]
            start = parts[-1][0] if parts else max(start, horizon)
        self._sentence_start = offset + start
        self._passed = [each for each in self._passed if each[1] > self._sentence_start]
        self._text_offset = min(self._sentence_start, self._window_offset)
        self._left_window = [text[self._text_offset - offset : self._window_offset - offset]]
        return Batch(text, offset, found)


def slices(chunks: Iterable[str], size: int = SLICE) -> Iterator[str]:
    """Large chunks in parts, so that what is made of each stays small."""
    for chunk in chunks:
        if not isinstance(chunk, str):
            raise TypeError(f"a chunk must be str, not {type(chunk).__name__}")
        for start in range(0, len(chunk), size):
            yield chunk[start : start + size]


def batches(model: Model, chunks: Iterable[str], buffer: SentenceBuffer) -> Iterator[Batch]:
    """A candidate is settled once all the text that could change its score has come."""
    waiting: list[str] = []
    waiting_size = 0
    for chunk in chunks:
        waiting.append(chunk)
        waiting_size += len(chunk)
        # Only white space makes the window long. Waiting for a share of it keeps the time linear then.
        if waiting_size < max(REACH, len(buffer.window) // 8):
            continue
        buffer.window = window = "".join([buffer.window, *waiting])
        waiting, waiting_size = [], 0
        horizon = back_over(window, len(window), REACH)
        settled = [candidate for candidate in buffer.open_candidates(model) if candidate[1] <= horizon]
        yield buffer.settle(settled, horizon, model.threshold)
        buffer.shrink(back_over(window, horizon, REACH))
    buffer.window = "".join([buffer.window, *waiting])
    yield buffer.finish(model)
