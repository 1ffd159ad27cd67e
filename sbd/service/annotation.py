"""The page of `sbd annotate`. It writes files, so it obeys only itself, on the loopback address."""

import socket
from collections.abc import Callable
from typing import Annotated

import uvicorn
from fastapi import Body, Depends, FastAPI, HTTPException, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import StrictBool
from starlette.middleware.trustedhost import TrustedHostMiddleware

from sbd.errors import Error
from sbd.formats.shapes import dumps
from sbd.learn.annotation import Annotation, StaleError
from sbd.service.playground import endpoint

HOST = "127.0.0.1"
_ASSETS = {
    "/": ("annotation.html", "text/html"),
    "/shared.css": ("playground.css", "text/css"),
    "/style.css": ("annotation.css", "text/css"),
    "/script.js": ("annotation.js", "text/javascript"),
}
_Turn = Annotated[int, Body(embed=True)]


def create_app(annotation: Annotation) -> FastAPI:
    app = FastAPI(openapi_url=None, dependencies=[Depends(_refuse_other_sites)])
    # Another site could point a name of its own at this address, and so become the page's origin.
    app.add_middleware(TrustedHostMiddleware, allowed_hosts=[HOST, "localhost"])
    for path, asset in _ASSETS.items():
        app.add_route(path, endpoint(*asset))

    def state_after(action: Callable[[], None]) -> Response:
        try:
            action()
        except Error as error:
            return _json({"detail": str(error)}, 409 if isinstance(error, StaleError) else 400)
        return state()

    @app.get("/state")
    def state() -> Response:
        return _json(annotation.state())

    @app.post("/answer")
    def answer(turn: _Turn, label: Annotated[StrictBool | None, Body()] = None) -> Response:
        return state_after(lambda: annotation.answer(turn, label))

    @app.post("/undo")
    def undo(turn: _Turn) -> Response:
        return state_after(lambda: annotation.undo(turn))

    @app.post("/retrain")
    def retrain() -> Response:
        return state_after(annotation.retrain)

    @app.exception_handler(RequestValidationError)
    def malformed(_request: Request, _error: RequestValidationError) -> Response:
        return _json(
            {"detail": "expected a JSON object with the turn, and a label of true, false or null"}, 422
        )

    return app


def _refuse_other_sites(request: Request) -> None:
    own = f"http://{request.headers['host']}"
    # A browser asks before it sends JSON to another site, and gets no consent here.
    is_json = request.headers.get("content-type", "").startswith("application/json")
    if request.headers.get("origin", own) != own or (request.method == "POST" and not is_json):
        raise HTTPException(403, "only the annotation page may ask this")


def _json(content: object, status: int = 200) -> Response:
    return Response(dumps(content), status, {"Cache-Control": "no-store"}, "application/json")


def serve(listener: socket.socket, annotation: Annotation) -> None:
    config = uvicorn.Config(create_app(annotation), ws="none", log_level="warning", proxy_headers=False)
    uvicorn.Server(config).run([listener])
