"""Deciding marks from the little text that has followed them so far."""

import re

from sbd.boundaries.model import Model
from sbd.boundaries.stream import Batch, SentenceBuffer
from sbd.engine.base import Candidate
from sbd.engine.limits import REACH

_SURE = 0.97
_FULL_WAIT = 16
"""Characters after which any boundary stands: the shipped rules look no further."""
_SHORT_WAIT = 8
"""Characters after which a sure boundary stands, even if the next word goes on."""
_PATIENCE = 64
"""Characters for which a line's end may still turn out to be a boundary, as the next line grows."""
_NEXT_WORD = re.compile(r"\W*\w+\W")


def advance(buffer: SentenceBuffer, model: Model, piece: str, max_length: int | None) -> Batch:
    """Add a piece, and cut off the sentences whose ends are now clear."""
    buffer.window = window = buffer.window + piece
    candidates = buffer.open_candidates(model)
    full_sight = len(window) - _FULL_WAIT
    is_overlong = max_length and buffer.unfinished > max_length + _FULL_WAIT
    is_patient = "\n" in window[-_PATIENCE:] and not is_overlong
    horizon = len(window) - _PATIENCE if is_patient else full_sight
    for candidate in candidates:
        if candidate[2] > model.threshold:
            if candidate[1] > full_sight and not _is_clear_early(window, candidate):
                break
            horizon = max(horizon, candidate[1])
    batch = buffer.settle([each for each in candidates if each[1] <= horizon], horizon, model.threshold)
    if horizon > 2 * REACH:
        # The window is about to lose the words before a gap of many lines, and no sentence spans such a gap.
        if (kept := window[horizon - REACH :]).isspace() and "\n" in kept and not batch.pieces:
            batch = buffer.finish(model)
        buffer.shrink(horizon - REACH)
    return batch


def _is_clear_early(window: str, candidate: Candidate) -> bool:
    """The first word after a mark says most. At a line's end, more of the next line is needed."""
    start, end, score = candidate
    if score < _SURE or ("\n" in window[start:] and score < 1 and window[start].isspace()):
        return False
    following = window[end:].lstrip()
    return len(following) >= _SHORT_WAIT or bool(_NEXT_WORD.match(following))
