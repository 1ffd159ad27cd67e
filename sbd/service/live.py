"""The WebSocket `/split/live`: pieces of text come in, and each sentence goes out once it is complete."""

import asyncio
from collections.abc import Iterator
from functools import partial

from starlette.websockets import WebSocket

from sbd.formats.shapes import dumps, sentence_json
from sbd.pipeline.live import Live
from sbd.pipeline.passages import Pipeline
from sbd.results import Sentence
from sbd.service import middleware
from sbd.service.limits import Share, overloaded
from sbd.service.parsing import load_json, query_options, validate
from sbd.service.refusal import Refusal
from sbd.service.schemas import LiveMessage, Options, Unit
from sbd.service.settings import KIB, MIB
from sbd.service.worker import Worker

SUBPROTOCOL = "sbd"
MAX_MESSAGE = 128 * KIB
"""The largest message, and the most text that may wait for its sentence to end."""
MAX_STREAMS = 1000

_MOST_LIVE_TEXT = 16 * MIB
_USUAL_SIZE = 4 * KIB
"""A stream that holds no more is never refused for what the others hold."""
_STEP = 4096
_FLUSHED = '{"flushed":true}'
_CODECS = {"codepoint": ("utf-32-le", 4), "utf16": ("utf-16-le", 2), "utf8": ("utf-8", 1)}


async def split_live(socket: WebSocket) -> None:
    worker: Worker = socket.app.state.worker
    if len(worker.limits.streams) >= MAX_STREAMS:
        raise overloaded(f"{MAX_STREAMS} live streams are open")
    worker.limits.streams.add(socket.scope[middleware.SHARE])
    try:
        # A browser shows a script nothing of a refused handshake, so wrong options are reported after it.
        await socket.accept(SUBPROTOCOL if SUBPROTOCOL in socket.scope["subprotocols"] else None)
        options = validate(Options, query_options(Options, socket.scope["query_string"]))
        stream = await worker.scheduler.lane(0).run(lambda: _Stream(worker.pipelines.get(options), options))
        await _converse(socket, stream, worker)
    finally:
        worker.limits.streams.remove(socket.scope[middleware.SHARE])


async def _converse(socket: WebSocket, stream: "_Stream", worker: Worker) -> None:
    share: Share = socket.scope[middleware.SHARE]
    while (data := await _receive(socket, worker.settings.timeout)) is not None:
        share.take(len(data))
        if share.held > _USUAL_SIZE:
            worker.limits.check_unread()
            if sum(each.held for each in worker.limits.streams) > _MOST_LIVE_TEXT:
                raise overloaded("too much text is waiting in live streams")
        lane = worker.scheduler.lane(share.held)
        steps = stream.answer(data)
        while (messages := await lane.run(partial(next, steps, None))) is not None:
            for message in messages:
                await socket.send_text(message)
        share.release(keep=stream.waiting_size)
        if share.held > MAX_MESSAGE:
            raise Refusal(413, f"no sentence ended in {MAX_MESSAGE} bytes: set max_length, or send a flush")


async def _receive(socket: WebSocket, timeout: float) -> bytes | None:
    """The next message, or None once the client has closed."""
    try:
        async with asyncio.timeout(timeout):
            event = await socket.receive()
    except TimeoutError:
        raise Refusal(408, f"no message came for {timeout:g} seconds: send {{}} to stay connected") from None
    if event["type"] == "websocket.disconnect":
        return None
    return event.get("bytes") or (event.get("text") or "").encode()


class _Stream:
    def __init__(self, pipeline: Pipeline, options: Options) -> None:
        self._live = Live(pipeline)
        self._options = options
        self._waiting = _WaitingText(options.offsets)

    @property
    def waiting_size(self) -> int:
        return self._waiting.size

    def answer(self, data: bytes) -> Iterator[list[str]]:
        """The messages to send back, in steps that are each little work."""
        message = validate(LiveMessage, load_json(bytearray(data), advice='send {"text": "a piece"}'))
        for start in range(0, len(message.text), _STEP):
            piece = message.text[start : start + _STEP]
            self._waiting.add(piece)
            yield self._messages(self._live.feed(piece))
        if message.flush:
            yield [*self._messages(self._live.flush()), _FLUSHED]
            self._waiting.drop_all()

    def _messages(self, sentences: list[Sentence]) -> list[str]:
        options, messages = self._options, []
        for sentence in sentences:
            shape = sentence_json(sentence, with_text=options.include_text, markup=bool(options.markup_name))
            if options.offsets != "codepoint":
                for span in (shape, *shape["tokens"]):
                    span["start"], span["end"] = map(self._waiting.convert, (span["start"], span["end"]))
            messages.append(dumps(shape | {"lang": sentence.lang}).decode())
        if sentences:
            self._waiting.drop_before(sentences[-1].end)
        return messages


class _WaitingText:
    """The text after the last sentence sent. It converts offsets by counting from the one asked for last."""

    def __init__(self, unit: Unit) -> None:
        self._codec, self._width = _CODECS[unit]
        self._text = ""
        self._start = self._position = self._converted = 0
        self.size = 0

    def add(self, piece: str) -> None:
        self._text += piece
        self.size += len(piece.encode(errors="surrogatepass"))

    def convert(self, offset: int) -> int:
        low, high = sorted((self._position - self._start, offset - self._start))
        units = len(self._text[low:high].encode(self._codec, "surrogatepass")) // self._width
        self._converted += units if offset > self._position else -units
        self._position = offset
        return self._converted

    def drop_before(self, offset: int) -> None:
        self.convert(offset)
        self._text, self._start = self._text[offset - self._start :], offset
        self.size = len(self._text.encode(errors="surrogatepass"))

    def drop_all(self) -> None:
        self.drop_before(self._start + len(self._text))
