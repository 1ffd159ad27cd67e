"""What every request passes first: the API key, the limits, the replies to errors, and the metrics."""

import asyncio
import hmac
import logging
import traceback
from collections.abc import Collection, Mapping
from contextlib import suppress
from time import perf_counter
from urllib.parse import unquote_to_bytes

from starlette.requests import ClientDisconnect
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from starlette.websockets import WebSocketDisconnect

from sbd.errors import InputError, OptionError
from sbd.formats.shapes import dumps
from sbd.service.body import read_body
from sbd.service.limits import Limits, Share, overloaded
from sbd.service.metrics import CLIENT_GONE, OTHER_ROUTE, Metrics
from sbd.service.refusal import Refusal
from sbd.service.settings import Settings

# What a route finds in its scope.
BODY = "sbd.body"
CONTENT_TYPE = "sbd.content_type"
SHARE = "sbd.share"

KEY_SUBPROTOCOL = "key."
"""A browser cannot set a WebSocket's headers, so it offers the key as a subprotocol with this prefix."""

_ACCEPTED = 101
_FIRST_OWN_CLOSE_CODE = 4000


class _Sender:
    """Passes a reply on. It notes the status, and counts the bytes that wait for a slow client."""

    __slots__ = ("_last_size", "_limits", "_scope", "_send", "status")

    def __init__(self, scope: Scope, send: Send, limits: Limits) -> None:
        self._scope, self._send, self._limits = scope, send, limits
        self._last_size = self.status = 0

    async def send(self, message: Message) -> None:
        if not self.status:
            # A WebSocket that is closed before it was accepted gets 403.
            self.status = message.get("status") or (
                _ACCEPTED if message["type"] == "websocket.accept" else 403
            )
            return await self._send(message)
        # The server takes a message only when the one before it has left its buffer.
        size = len(message.get("body") or message.get("text") or "")
        waiting, self._last_size = self._last_size + size, size
        self._limits.unread += waiting
        try:
            return await self._send(message)
        finally:
            self._limits.unread -= waiting

    async def refuse(self, refusal: Refusal) -> None:
        """An HTTP reply that has already begun is left unfinished, which closes the connection."""
        body = dumps({"detail": str(refusal)})
        with suppress(OSError):  # the client has left
            if not self.status:
                response = Response(body, refusal.status, refusal.headers, "application/json")
                kind = "websocket.http" if self._scope["type"] == "websocket" else "http"
                start = {"status": refusal.status, "headers": response.raw_headers}
                await self._send({"type": f"{kind}.response.start", **start})
                await self._send({"type": f"{kind}.response.body", "body": body})
            elif self.status == _ACCEPTED:
                await self._send({"type": "websocket.send", "text": body.decode()})
                await self._send({"type": "websocket.close", "code": _FIRST_OWN_CLOSE_CODE + refusal.status})
        self.status = refusal.status


class Middleware:
    """Plain ASGI around the whole application, so that it also catches what would be logged."""

    def __init__(
        self, app: ASGIApp, settings: Settings, limits: Limits, metrics: Metrics, guarded: Collection[str]
    ) -> None:
        self._app, self._limits, self._metrics = app, limits, metrics
        self._timeout = settings.timeout
        self._key = settings.api_key.encode() if settings.api_key else b""
        self._guarded = frozenset(guarded if self._key else ())

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self._app(scope, receive, send)
        started = perf_counter()
        route = scope["path"] if scope["path"] in self._metrics.routes else OTHER_ROUTE
        sender = _Sender(scope, send, self._limits)
        share = scope[SHARE] = Share(self._limits)
        try:
            await self._admit(scope, receive, route, share)
            await self._app(scope, receive, sender.send)
        except (ClientDisconnect, WebSocketDisconnect, ConnectionError):
            sender.status = CLIENT_GONE
        except (Exception, asyncio.CancelledError) as error:
            await sender.refuse(_as_refusal(error, route))
        finally:
            share.release()
            status = sender.status or CLIENT_GONE
            self._metrics.count_request(route, status, share.received, perf_counter() - started)
        return None

    async def _admit(self, scope: Scope, receive: Receive, route: str, share: Share) -> None:
        headers = dict(scope["headers"])
        if route in self._guarded:
            self._check_key(headers, scope.get("subprotocols", ()))
        if scope.get("method") != "POST" or route == OTHER_ROUTE:
            return
        try:
            async with asyncio.timeout(self._timeout):
                scope[BODY] = await read_body(headers, receive, share)
        except TimeoutError:
            detail = f"the body did not arrive within {self._timeout:g} seconds"
            raise Refusal(408, detail, {"Connection": "close"}) from None
        scope[CONTENT_TYPE] = headers.get(b"content-type", b"").decode("latin-1")

    def _check_key(self, headers: Mapping[bytes, bytes], subprotocols: Collection[str]) -> None:
        scheme, _, token = headers.get(b"authorization", b"").partition(b" ")
        offers = [token.strip() if scheme.lower() == b"bearer" else b"", headers.get(b"x-api-key", b"")]
        offered = next((name for name in subprotocols if name.startswith(KEY_SUBPROTOCOL)), None)
        if offered:
            offers.append(unquote_to_bytes(offered.removeprefix(KEY_SUBPROTOCOL)))
        if not any(hmac.compare_digest(offer, self._key) for offer in offers):
            detail = "the API key is missing or wrong: send Authorization: Bearer KEY, or X-API-Key: KEY"
            raise Refusal(401, detail, {"WWW-Authenticate": "Bearer"})


def _as_refusal(error: BaseException, route: str) -> Refusal:
    if isinstance(error, Refusal):
        return error
    if isinstance(error, OptionError | InputError):
        return Refusal(422, str(error))
    if isinstance(error, asyncio.CancelledError):
        return overloaded("the service is stopping")
    # The exception's own message could quote a user's text.
    frames = "".join(traceback.format_tb(error.__traceback__))
    logging.getLogger("sbd").error("%s on %s\n%s", type(error).__name__, route, frames)
    return Refusal(500, "the service failed: its log has the place")
