"""Reading a request's body: whole, within the limits, and decompressed."""

import asyncio
import zlib
from collections.abc import Iterator, Mapping

from starlette.requests import ClientDisconnect
from starlette.types import Receive

from sbd.service.limits import Share
from sbd.service.refusal import Refusal

_GZIP_FORMAT = 16 + zlib.MAX_WBITS
_GZIP_STEP = 1 << 10
"""Compressed bytes that are inflated at a time. They can grow a thousandfold."""


async def read_body(headers: Mapping[bytes, bytes], receive: Receive, share: Share) -> bytearray:
    """Bytes count as they arrive, so a client cannot reserve room by merely announcing a body."""
    gzip = _GzipReader() if _is_compressed(headers) else None
    announced, arrived, more = int(headers.get(b"content-length", 0)), 0, True
    if not gzip:
        share.check(announced)
    body = bytearray()
    while more:
        message = await receive()
        if message["type"] == "http.disconnect":
            raise ClientDisconnect
        data, more = message.get("body", b""), message.get("more_body", False)
        arrived += len(data)
        for part in gzip.inflate(data) if gzip else (data,):
            share.take(len(part))
            body += part
            if gzip:
                await asyncio.sleep(0)  # other requests get a turn
    if arrived < announced:
        raise Refusal(400, f"the body ended after {arrived} of its {announced} bytes")
    if gzip and not gzip.is_complete:
        raise Refusal(400, "the gzip body is cut short")
    return body


def _is_compressed(headers: Mapping[bytes, bytes]) -> bool:
    if headers.get(b"transfer-encoding", b"chunked").lower() != b"chunked":
        raise Refusal(415, "the only Transfer-Encoding is chunked: name gzip in Content-Encoding")
    coding = headers.get(b"content-encoding", b"").lower() or b"identity"
    if coding not in (b"identity", b"gzip", b"x-gzip"):
        raise Refusal(415, "the only Content-Encoding is gzip", {"Accept-Encoding": "gzip"})
    return coding != b"identity"


class _GzipReader:
    def __init__(self) -> None:
        self._member = zlib.decompressobj(_GZIP_FORMAT)

    @property
    def is_complete(self) -> bool:
        return self._member.eof

    def inflate(self, data: bytes) -> Iterator[bytes]:
        for start in range(0, len(data), _GZIP_STEP):
            step = data[start : start + _GZIP_STEP]
            while step:
                if self._member.eof:  # gzip files may be joined end to end
                    self._member = zlib.decompressobj(_GZIP_FORMAT)
                try:
                    yield self._member.decompress(step)
                except zlib.error:
                    raise Refusal(400, "the body is not valid gzip") from None
                step = self._member.unused_data
