"""Working memory: how much a request may need, and the budget for which it waits."""

import asyncio
import sys
from collections import deque
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from sbd.errors import InputError
from sbd.service.schemas import BatchRequest, ChunkRequest, Options, SplitRequest
from sbd.service.settings import MIB

LEAST_NEED = MIB
"""For one passage's sentences and their JSON."""
_COPIES = 4
"""A text that is one endless sentence is copied while that sentence is found and written."""
_MARKUP_BYTES_A_CHARACTER = 26
_CHUNK_BYTES_A_CHARACTER = 50
_MARKUP_SIGNS = {"html": "<&\n\r", "markdown": "<&\n\r*_~`[|\\"}
_MOST_MARKUP_SIGNS = 2_000_000


def memory_needed(request: Options) -> int:
    """An estimate of the worst case, in bytes. measurements/service_memory.py checks it."""
    if isinstance(request, ChunkRequest):
        return LEAST_NEED + _for_text(request.text, request.markup) + _CHUNK_BYTES_A_CHARACTER * request.size
    if isinstance(request, SplitRequest):
        return LEAST_NEED + _for_text(request.text, request.markup)
    documents = request.documents if isinstance(request, BatchRequest) else []
    return LEAST_NEED + sum(
        _for_text(each["text"], each.get("markup") or request.markup)
        for each in documents
        if isinstance(each, dict) and isinstance(each.get("text"), str)
    )


def _for_text(text: str, markup: object) -> int:
    for_markup = 0 if markup in (None, "none") else _MARKUP_BYTES_A_CHARACTER * len(text)
    return _COPIES * sys.getsizeof(text) + for_markup


def check_markup(text: str, markup: str | None) -> None:
    """Each tag, entity and line has an entry in the map of offsets. Real pages stay far below the limit."""
    if markup and sum(map(text.count, _MARKUP_SIGNS[markup])) > _MOST_MARKUP_SIGNS:
        raise InputError(f"the markup has over {_MOST_MARKUP_SIGNS} tags, marks and lines: send it in parts")


class Budget:
    """A semaphore that counts bytes and admits in order of arrival. One request alone may exceed it."""

    def __init__(self, size: int) -> None:
        self._size = self._free = size
        self._queue: deque[asyncio.Event] = deque()

    def has_room(self, need: int) -> bool:
        return not self._queue and min(need, self._size) <= self._free

    @asynccontextmanager
    async def reserved(self, need: int) -> AsyncIterator[None]:
        need, turn = min(need, self._size), asyncio.Event()
        self._queue.append(turn)
        try:
            while self._queue[0] is not turn or need > self._free:
                turn.clear()
                await turn.wait()
        finally:
            self._queue.remove(turn)
            self._wake_next()
        self._free -= need
        try:
            yield
        finally:
            self._free += need
            self._wake_next()

    def _wake_next(self) -> None:
        if self._queue:
            self._queue[0].set()
