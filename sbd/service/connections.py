"""uvicorn's protocols, with the deadlines and limits that only the connection itself can enforce."""

import asyncio
from typing import Any, cast

import httptools
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol
from uvicorn.protocols.websockets.websockets_sansio_impl import WebSocketsSansIOProtocol

_LONGEST_HEAD = 1 << 16
_MOST_PIPELINED = 256


class _WriteDeadline(asyncio.Protocol):
    """Drops a client that stops reading. A plain close would wait for ever to send what is buffered."""

    transport: asyncio.Transport

    def __init__(self, *, timeout: float, **arguments: Any) -> None:
        super().__init__(**arguments)
        self._timeout = timeout
        self._write_timer: asyncio.TimerHandle | None = None

    def connection_made(self, transport: Any) -> None:
        super().connection_made(transport)
        transport.set_write_buffer_limits(0)  # so that any unsent byte starts the timer

    def pause_writing(self) -> None:
        super().pause_writing()
        self._write_timer = asyncio.get_running_loop().call_later(self._timeout, self.transport.abort)

    def resume_writing(self) -> None:
        super().resume_writing()
        self._stop_write_timer()

    def connection_lost(self, exc: Exception | None) -> None:
        super().connection_lost(exc)
        self._stop_write_timer()

    def _stop_write_timer(self) -> None:
        if self._write_timer:
            self._write_timer.cancel()


class WebSocketConnection(_WriteDeadline, WebSocketsSansIOProtocol):
    pass


class HttpConnection(_WriteDeadline, HttpToolsProtocol):
    """Also limits the wait for a request's headers and their size, and declines an upgrade to HTTP/2."""

    def connection_made(self, transport: Any) -> None:
        super().connection_made(transport)
        self._head_size = self._skipped = 0
        self._idle_since = self.loop.time()
        self._idle_timer = self.loop.call_later(self._timeout, self._close_if_idle)

    def connection_lost(self, exc: Exception | None) -> None:
        super().connection_lost(exc)
        self._idle_timer.cancel()

    def on_response_complete(self) -> None:
        super().on_response_complete()
        self._idle_since = self.loop.time()

    def _close_if_idle(self) -> None:
        # One timer that sets itself again costs less than a new one for each request.
        busy = self.cycle is not None and not self.cycle.response_complete
        left = self._timeout - (0 if busy else self.loop.time() - self._idle_since)
        if left > 0:
            self._idle_timer = self.loop.call_later(left, self._close_if_idle)
        else:
            self.transport.close()

    def data_received(self, data: bytes) -> None:
        self._unset_keepalive_if_required()
        self._head_size += len(data)
        try:
            while data:
                data = self._parse(data)
        except httptools.HttpParserError:
            self.send_400_response("Invalid HTTP request received.")
        else:
            if self._head_size > _LONGEST_HEAD:
                self.send_400_response(f"The request's headers are longer than {_LONGEST_HEAD} bytes.")
            elif len(self.pipeline) > _MOST_PIPELINED:
                self.transport.abort()

    def _parse(self, data: bytes) -> bytes:
        """Returns what must still be parsed."""
        if self._skipped:
            return self._take_skipped_body(data)
        try:
            self.parser.feed_data(data)
        except httptools.HttpParserUpgrade as upgrade:
            return self._answer_upgrade(data[cast(int, upgrade.args[0]) :])
        return b""

    def _answer_upgrade(self, rest: bytes) -> bytes:
        """Java and curl offer HTTP/2 as an upgrade. The parser then skips the body, which is read here."""
        if self.scope["method"] == "CONNECT":
            raise httptools.HttpParserError
        if not self._should_upgrade():
            self._skipped = int(dict(self.headers).get(b"content-length", 0))
            self.cycle.more_body = self._skipped > 0
            return rest
        if self.scope["method"] == "GET" and self._get_upgrade() == b"websocket":
            self._idle_timer.cancel()
            self.handle_websocket_upgrade()
            return b""
        # Any other request, such as a chunked one, is parsed again without the offer.
        self.parser = httptools.HttpRequestParser(self)
        self.parser.set_dangerous_leniencies(lenient_data_after_close=True)
        return self._head_without_upgrade() + rest

    def _should_upgrade(self) -> bool:
        """Where this holds, uvicorn begins no request, and leaves it to `_answer_upgrade`."""
        return self.scope["method"] != "POST" or b"transfer-encoding" in dict(self.headers)

    def _take_skipped_body(self, data: bytes) -> bytes:
        body = data[: self._skipped]
        self._skipped -= len(body)
        self.on_body(body)
        self.cycle.more_body = self._skipped > 0
        return data[len(body) :]

    def _head_without_upgrade(self) -> bytes:
        method, version = self.scope["method"].encode(), self.scope["http_version"].encode()
        headers = b"".join([b"%s: %s\r\n" % header for header in self.headers if header[0] != b"upgrade"])
        return b"%s %s HTTP/%s\r\n%s\r\n" % (method, self.url, version, headers)

    def on_headers_complete(self) -> None:
        self._head_size = 0
        super().on_headers_complete()

    def on_body(self, body: bytes) -> None:
        self._head_size = 0
        super().on_body(body)
