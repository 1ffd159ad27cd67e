"""Work that is too long for the event loop."""

import asyncio
from collections.abc import AsyncIterator, Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from starlette.responses import Response, StreamingResponse

from sbd.files.reading import gather

_Result = TypeVar("_Result")

JSON = "application/json"
_SEND_SIZE = 1 << 17
# Each busy thread lengthens the event loop's wait for the interpreter lock.
_pool = ThreadPoolExecutor(2, "sbd-split")


async def in_thread(work: Callable[[], _Result]) -> _Result:
    return await asyncio.get_running_loop().run_in_executor(_pool, work)


async def stream(pieces: Iterator[bytes]) -> Response:
    """A long reply is computed only as fast as the client reads it, and no further once it has left."""
    first = await in_thread(lambda: gather(pieces, _SEND_SIZE))
    if len(first) < _SEND_SIZE:
        return Response(first, media_type=JSON)
    return StreamingResponse(_blocks(first, pieces), media_type=JSON)


async def _blocks(block: bytes, pieces: Iterator[bytes]) -> AsyncIterator[bytes]:
    while block:
        yield block
        block = await in_thread(lambda: gather(pieces, _SEND_SIZE))
