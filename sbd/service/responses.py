"""Sending JSON that is computed in pieces."""

import asyncio
from collections.abc import Callable, Iterator
from time import perf_counter
from typing import Any, Generic, TypeVar

from starlette.requests import ClientDisconnect
from starlette.responses import Response
from starlette.types import Receive, Scope, Send

from sbd.service.memory import LEAST_NEED, memory_needed
from sbd.service.scheduler import LARGEST_ON_LOOP
from sbd.service.schemas import Options
from sbd.service.settings import KIB
from sbd.service.worker import Worker

_Request = TypeVar("_Request", bound=Options)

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


class JsonResponse(Response, Generic[_Request]):
    """A long reply is computed only as fast as the client reads it, and no further once it has left."""

    def __init__(
        self,
        parse: Callable[[], _Request],
        reply: Callable[[_Request, Worker], Iterator[bytes]],
        body: bytearray,
        worker: Worker,
    ) -> None:
        self._parse, self._reply, self._worker = parse, reply, worker
        self._body, self._size = body, len(body)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        scheduler = self._worker.scheduler
        if self._size <= LARGEST_ON_LOOP:
            need, buffer = LEAST_NEED, await scheduler.run(self._size, self._first_turn)
            if buffer.is_complete:
                return await _send_whole(buffer.take(), send)
        else:
            need, buffer = await scheduler.lane(self._size).run(self._prepare)
        budget = scheduler.lane(self._size).memory
        if not budget.has_room(need):
            buffer = _Buffer(self._pieces(None))  # a request that must wait keeps only its body
        # With the body read, the only message that can still come says that the client has left.
        gone = asyncio.ensure_future(receive())
        try:
            async with budget.reserved(need):
                return await self._send(buffer, gone, send)
        finally:
            gone.cancel()

    def _first_turn(self) -> _Buffer:
        return _Buffer(self._reply(self._parse(), self._worker)).fill()

    def _prepare(self) -> tuple[int, _Buffer]:
        request = self._parse()
        return memory_needed(request), _Buffer(self._pieces(request))

    def _pieces(self, request: _Request | None) -> Iterator[bytes]:
        request = request or self._parse()
        self._body.clear()  # the work has begun, so the body is not needed again
        yield from self._reply(request, self._worker)

    async def _send(self, buffer: _Buffer, gone: "asyncio.Future[Any]", send: Send) -> None:
        await self._compute_block(buffer, gone)
        if buffer.is_complete:
            return await _send_whole(buffer.take(), send)
        self._worker.limits.check_unread()
        await send({"type": "http.response.start", "status": 200, "headers": [_JSON]})
        while buffer.parts:
            data = buffer.take()
            for start in range(0, len(data), _BLOCK_SIZE):
                block = data[start : start + _BLOCK_SIZE]
                await send({"type": "http.response.body", "body": block, "more_body": True})
            await self._compute_block(buffer, gone)
        return await send({"type": "http.response.body"})

    async def _compute_block(self, buffer: _Buffer, gone: "asyncio.Future[Any]") -> None:
        while not gone.done():
            if buffer.is_complete or buffer.size >= _BLOCK_SIZE:
                return
            await self._worker.scheduler.lane(self._size).run(buffer.fill)
        raise ClientDisconnect


async def _send_whole(body: bytes, send: Send) -> None:
    headers = [_JSON, (b"content-length", b"%d" % len(body))]
    await send({"type": "http.response.start", "status": 200, "headers": headers})
    await send({"type": "http.response.body", "body": body})
