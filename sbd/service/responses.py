"""Sending JSON that is computed in pieces."""

import asyncio
from collections.abc import Callable, Iterator
from time import perf_counter
from typing import Any

from starlette.requests import ClientDisconnect
from starlette.responses import Response
from starlette.types import Receive, Scope, Send

from sbd.service.limits import Limits
from sbd.service.scheduler import Scheduler
from sbd.service.settings import KIB

_BLOCK_SIZE = 128 * KIB
_TURN_SECONDS = 0.005
_JSON = (b"content-type", b"application/json")


class _Buffer:
    """The part of a reply that is computed and not yet sent."""

    __slots__ = ("_pieces", "is_complete", "parts", "size")

    def __init__(self, pieces: Iterator[bytes]) -> None:
        self._pieces = pieces
        self.parts: list[bytes] = []
        self.size = 0
        self.is_complete = False

    def fill(self) -> "_Buffer":
        """One turn of work: until there is a block to send, or the time is up."""
        deadline = perf_counter() + _TURN_SECONDS
        for piece in self._pieces:
            self.parts.append(piece)
            self.size += len(piece)
            if self.size >= _BLOCK_SIZE or perf_counter() > deadline:
                return self
        self.is_complete = True
        return self

    def take(self) -> bytes:
        data, self.parts, self.size = b"".join(self.parts), [], 0
        return data


class JsonResponse(Response):
    """A long reply is computed only as fast as the client reads it, and no further once it has left."""

    def __init__(
        self, pieces: Callable[[], Iterator[bytes]], size: int, scheduler: Scheduler, limits: Limits
    ) -> None:
        self._pieces, self._size, self._scheduler, self._limits = pieces, size, scheduler, limits

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        buffer = await self._scheduler.run(self._size, lambda: _Buffer(self._pieces()).fill())
        if buffer.is_complete:
            return await self._send_whole(buffer.take(), send)
        # With the body read, the only message that can still come says that the client has left.
        gone = asyncio.ensure_future(receive())
        try:
            await self._compute_block(buffer, gone)
            if buffer.is_complete:
                return await self._send_whole(buffer.take(), send)
            self._limits.check_unread()
            await send({"type": "http.response.start", "status": 200, "headers": [_JSON]})
            while buffer.parts:
                data = buffer.take()
                for start in range(0, len(data), _BLOCK_SIZE):
                    block = data[start : start + _BLOCK_SIZE]
                    await send({"type": "http.response.body", "body": block, "more_body": True})
                await self._compute_block(buffer, gone)
            return await send({"type": "http.response.body"})
        finally:
            gone.cancel()

    async def _compute_block(self, buffer: _Buffer, gone: "asyncio.Future[Any]") -> None:
        while not gone.done():
            if buffer.is_complete or buffer.size >= _BLOCK_SIZE:
                return
            await self._scheduler.lane(self._size).run(buffer.fill)
        raise ClientDisconnect

    async def _send_whole(self, body: bytes, send: Send) -> None:
        headers = [_JSON, (b"content-length", b"%d" % len(body))]
        await send({"type": "http.response.start", "status": 200, "headers": headers})
        await send({"type": "http.response.body", "body": body})
