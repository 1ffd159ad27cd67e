"""What every request passes first: the API key, the limits on size and work, and the metrics."""

import asyncio
import hmac
import logging
import traceback
from collections.abc import Collection
from time import perf_counter

from starlette.requests import ClientDisconnect
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from sbd.errors import OptionError
from sbd.formats.shapes import dumps
from sbd.service import metrics
from sbd.service.parsing import Refusal
from sbd.service.settings import Settings

BODY = "sbd.body"
"""The key of the scope under which a route finds the body."""
CONTENT_TYPE = "sbd.content_type"

_CLIENT_GONE = 499
_Headers = dict[bytes, bytes]


class _Exchange:
    """One request's share of the work in flight, and the status that it got."""

    __slots__ = ("_send", "_timeout", "size", "status")

    def __init__(self, send: Send, timeout: float) -> None:
        self._send = send
        self._timeout = timeout
        self.size = 0
        self.status = 0

    async def send(self, message: Message) -> None:
        if "status" in message:
            self.status = message["status"]
        if not message.get("more_body"):
            return await self._send(message)
        async with asyncio.timeout(self._timeout):  # a client that stops reading must not keep its share
            return await self._send(message)

    async def refuse(self, refusal: Refusal) -> None:
        """A reply that has already begun can only be left unfinished, which closes the connection."""
        if not self.status:
            body = dumps({"detail": str(refusal)})
            headers = Response(body, headers=refusal.headers, media_type="application/json").raw_headers
            await self._send({"type": "http.response.start", "status": refusal.status, "headers": headers})
            await self._send({"type": "http.response.body", "body": body})
        self.status = refusal.status


class Gate:
    """Plain ASGI around the whole application, so that it also catches what would be logged."""

    def __init__(self, app: ASGIApp, settings: Settings, routes: Collection[str], guarded: Collection[str]):
        self._app = app
        self._settings = settings
        self._key = settings.api_key.encode() if settings.api_key else b""
        self._routes = frozenset(routes)
        self._guarded = frozenset(guarded if self._key else ())
        self._in_flight = 0

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        started = perf_counter()
        route = scope["path"] if scope["path"] in self._routes else "other"
        exchange = _Exchange(send, self._settings.timeout)
        try:
            await self._admit(scope, receive, route, exchange)
            await self._app(scope, receive, exchange.send)
        except Refusal as refusal:
            await exchange.refuse(refusal)
        except OptionError as error:
            await exchange.refuse(Refusal(422, str(error)))
        except (ClientDisconnect, TimeoutError):
            exchange.status = _CLIENT_GONE
        except Exception as error:
            # The exception's own message could quote a user's text.
            frames = "".join(traceback.format_tb(error.__traceback__))
            logging.getLogger("sbd").error("%s on %s\n%s", type(error).__name__, route, frames)
            await exchange.refuse(Refusal(500, "the service failed: its log has the place"))
        finally:
            self._in_flight -= exchange.size
            metrics.count_request(route, exchange.status, exchange.size, perf_counter() - started)
        return None

    async def _admit(self, scope: Scope, receive: Receive, route: str, exchange: _Exchange) -> None:
        headers = dict(scope["headers"])
        if route in self._guarded:
            self._check_key(headers)
        if scope["method"] != "POST" or route == "other":
            return
        if headers.get(b"content-encoding", b"identity").lower() != b"identity":
            raise Refusal(415, "Content-Encoding is not supported: send the body uncompressed")
        self._check_room(exchange, int(headers.get(b"content-length", 0)))
        try:
            async with asyncio.timeout(self._settings.timeout):
                scope[BODY] = await self._read(receive, exchange)
        except TimeoutError:
            detail = f"the body did not arrive within {self._settings.timeout:g} seconds"
            raise Refusal(408, detail, {"Connection": "close"}) from None
        scope[CONTENT_TYPE] = headers.get(b"content-type", b"").decode("latin-1")

    def _check_key(self, headers: _Headers) -> None:
        scheme, _, token = headers.get(b"authorization", b"").partition(b" ")
        offers = (token.strip() if scheme.lower() == b"bearer" else b"", headers.get(b"x-api-key", b""))
        if not any(hmac.compare_digest(offer, self._key) for offer in offers):
            detail = "the API key is missing or wrong: send Authorization: Bearer KEY, or X-API-Key: KEY"
            raise Refusal(401, detail, {"WWW-Authenticate": "Bearer"})

    async def _read(self, receive: Receive, exchange: _Exchange) -> bytes:
        """Bytes count as they arrive, so a client cannot reserve room by merely announcing a body."""
        parts = []
        while True:
            message = await receive()
            if message["type"] == "http.disconnect":
                raise ClientDisconnect
            part = message.get("body", b"")
            self._check_room(exchange, len(part))
            exchange.size += len(part)
            self._in_flight += len(part)
            parts.append(part)
            if not message.get("more_body"):
                return b"".join(parts)

    def _check_room(self, exchange: _Exchange, more: int) -> None:
        if exchange.size + more > self._settings.max_body:
            raise Refusal(413, f"the body is larger than the limit of {self._settings.max_body} bytes")
        alone = self._in_flight == exchange.size  # then a retry could not fare better
        if self._in_flight + more > self._settings.max_in_flight and not alone:
            raise Refusal(503, "too much work is in flight: retry shortly", {"Retry-After": "1"})
