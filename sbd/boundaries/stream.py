"""Finding sentences in text that arrives in chunks, exactly as in the whole."""

from collections.abc import Iterable, Iterator

from sbd.boundaries.cutting import end_of, pieces
from sbd.boundaries.model import Model
from sbd.engine.base import Piece
from sbd.engine.limits import REACH
from sbd.engine.plain import back_over
from sbd.errors import InputError

LONGEST_SENTENCE = 20_000_000
"""A stream must hold a sentence until it ends, so it refuses to wait longer than this."""
_BITE = 1 << 16


def bites(chunks: Iterable[str]) -> Iterator[str]:
    """Large chunks in parts, so that what is made of each stays small."""
    for chunk in chunks:
        if not isinstance(chunk, str):
            raise TypeError(f"a chunk must be str, not {type(chunk).__name__}")
        for start in range(0, len(chunk), _BITE):
            yield chunk[start : start + _BITE]


def batches(
    model: Model, chunks: Iterable[str], max_length: int | None
) -> Iterator[tuple[str, int, list[Piece]]]:
    """A stretch of the stream, its offset in the stream, and the sentences that are settled in it."""
    text, offset, resume = "", 0, 0
    waiting: list[str] = []
    waiting_size = 0
    for chunk in chunks:
        waiting.append(chunk)
        waiting_size += len(chunk)
        # Waiting until the unsettled text has doubled keeps the time linear, however long a sentence is.
        unsettled = len(text) - resume
        if waiting_size < max(REACH, min(unsettled, LONGEST_SENTENCE + 1 - unsettled)):
            continue
        text, waiting, waiting_size = "".join([text, *waiting]), [], 0
        horizon = back_over(text, len(text), REACH)
        settled = [candidate for candidate in model.engine.scan(text, resume) if candidate[1] <= horizon]
        yield text, offset, pieces(text, resume, settled, model.threshold, max_length)

        resume = next((end for _, end, score in reversed(settled) if score > model.threshold), resume)
        if len(text) - resume > LONGEST_SENTENCE:
            raise InputError(
                f"no sentence ends in the {LONGEST_SENTENCE:,} characters after offset {offset + resume}"
            )
        dropped = back_over(text, resume, REACH)
        text, offset, resume = text[dropped:], offset + dropped, resume - dropped
    text = "".join([text, *waiting])
    candidates = [*model.engine.scan(text, resume), end_of(text)]
    yield text, offset, pieces(text, resume, candidates, model.threshold, max_length)
