"""The page at `/`, and the explanations that it shows."""

from collections.abc import Awaitable, Callable, Iterator
from dataclasses import asdict
from pathlib import Path

from starlette.requests import Request
from starlette.responses import Response

from sbd.formats.shapes import dumps
from sbd.pipeline.explanations import explanations
from sbd.service.refusal import Refusal
from sbd.service.schemas import SplitRequest
from sbd.service.worker import Worker

ASSETS = {
    "/": ("playground.html", "text/html"),
    "/playground/style.css": ("playground.css", "text/css"),
    "/playground/script.js": ("playground.js", "text/javascript"),
}
MAX_CHARACTERS = 20_000
_RULES_SHOWN = 6
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src data:; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}


def endpoint(file: str, media_type: str) -> Callable[[Request], Awaitable[Response]]:
    content = Path(__file__).with_name(file).read_bytes()

    async def asset(_request: Request) -> Response:
        return Response(content, headers=_HEADERS, media_type=media_type)

    return asset


def explain(request: SplitRequest, worker: Worker) -> Iterator[bytes]:
    if len(request.text) > MAX_CHARACTERS:
        raise Refusal(413, f"the playground takes up to {MAX_CHARACTERS} characters; POST /split takes more")
    pipeline = worker.pipelines.get(request)
    yield b"["
    for number, mark in enumerate(explanations(pipeline, pipeline.read(request.text))):
        shape = {name: getattr(mark, name) for name in ("start", "end", "score", "boundary", "override")}
        rules = [asdict(rule) for rule in mark.rules[:_RULES_SHOWN]]
        yield (b"," if number else b"") + dumps(shape | {"rules": rules})
    yield b"]"
