"""The routes of the service."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any, TypeVar

from fastapi import APIRouter, FastAPI, Request, Response
from fastapi.responses import PlainTextResponse
from fastapi.routing import APIRoute
from starlette.types import ASGIApp, Receive, Scope, Send

from sbd.engine import ENGINE
from sbd.service import metrics, middleware, openapi, playground
from sbd.service.catalogue import Catalogue
from sbd.service.parsing import parse
from sbd.service.replies import PIECE, Reply, batch_pieces
from sbd.service.schemas import BatchReply, BatchRequest, Health, Options, SplitReply, SplitRequest
from sbd.service.settings import Settings
from sbd.service.threads import JSON, in_thread, stream
from sbd.version import VERSION

_Shape = TypeVar("_Shape", bound=Options)

_NEED_KEY = ("/split", "/split/batch", "/playground/explain", "/metrics")
_SMALL_BODY = 4 * PIECE
_RELOAD_SECONDS = 1


def create_app(settings: Settings, catalogue: Catalogue) -> ASGIApp:
    app = FastAPI(
        title="sbd",
        summary="Sentence and token spans for search indexers.",
        version=VERSION,
        redoc_url=None,
        redirect_slashes=False,
        lifespan=_watching_models,
    )
    app.state.catalogue = catalogue
    _add_routes(app.router)
    if settings.api_key:
        openapi.require_key(app.openapi(), _NEED_KEY)
    paths = [getattr(route, "path", "") for route in app.routes]
    return middleware.Gate(_with_shortcuts(app), settings, paths, _NEED_KEY)


def _add_routes(router: APIRouter) -> None:
    post: dict[str, Any] = {"methods": ["POST"]}
    router.add_api_route("/split", split, **post, **openapi.describe(SplitRequest, SplitReply))
    router.add_api_route("/split/batch", split_batch, **post, **openapi.describe(BatchRequest, BatchReply))
    router.add_api_route("/playground/explain", explain, **post, include_in_schema=False)
    router.add_api_route("/health", health)
    router.add_api_route(
        "/health", health, methods=["HEAD"], include_in_schema=False
    )  # some balancers ask so
    router.add_api_route("/metrics", report_metrics, response_class=PlainTextResponse)
    for path, asset in playground.ASSETS.items():
        router.add_route(path, playground.endpoint(*asset), include_in_schema=False)


def _with_shortcuts(app: FastAPI) -> ASGIApp:
    """A POST goes straight to its endpoint: middleware and dependency injection take longer than a split."""
    routes = [route for route in app.routes if isinstance(route, APIRoute)]
    endpoints = {("POST", route.path): route.endpoint for route in routes if route.methods == {"POST"}}

    async def dispatch(scope: Scope, receive: Receive, send: Send) -> None:
        scope["app"] = app
        endpoint = endpoints.get((scope.get("method", ""), scope.get("path", "")))
        answer = await endpoint(Request(scope)) if endpoint else app
        await answer(scope, receive, send)

    return dispatch


async def split(request: Request) -> Response:
    """Split one text. With a `text/plain` body the options go in the query."""
    options = await _parse(SplitRequest, request)
    model = _catalogue(request).choose(options, options.text)
    if len(options.text) <= PIECE and model.is_warm(options):
        return Response(Reply(model.splitter(options), options.text, options).whole(), media_type=JSON)
    reply = await in_thread(lambda: Reply(model.splitter(options), options.text, options))
    return await stream(reply.pieces())


async def split_batch(request: Request) -> Response:
    """Split many texts. The results keep their order, and a bad document fails alone."""
    batch = await _parse(BatchRequest, request)
    _catalogue(request).choose(batch, "")  # a wrong option of the whole batch is not a document's fault
    return await stream(batch_pieces(batch, _catalogue(request)))


async def explain(request: Request) -> Response:
    options = await _parse(SplitRequest, request)
    model = _catalogue(request).choose(options, options.text)
    return Response(await in_thread(lambda: playground.explain(model, options)), media_type=JSON)


async def health(request: Request) -> Health:
    """The engine in use and the models that a request may name."""
    return Health(status="ok", version=VERSION, engine=ENGINE, models=_catalogue(request).statuses())


def report_metrics() -> Response:
    """Prometheus metrics, summed over the workers."""
    return Response(metrics.report(), media_type="text/plain; version=0.0.4")


async def _parse(shape: type[_Shape], request: Request) -> _Shape:
    scope = request.scope
    arguments = scope[middleware.BODY], scope[middleware.CONTENT_TYPE], scope["query_string"]
    if len(scope[middleware.BODY]) <= _SMALL_BODY:
        return parse(shape, *arguments)
    return await in_thread(lambda: parse(shape, *arguments))


def _catalogue(request: Request) -> Catalogue:
    catalogue: Catalogue = request.app.state.catalogue
    return catalogue


@asynccontextmanager
async def _watching_models(app: FastAPI) -> AsyncIterator[None]:
    async def watch() -> None:
        while True:
            await asyncio.sleep(_RELOAD_SECONDS)
            await asyncio.to_thread(app.state.catalogue.refresh)

    app.state.catalogue.refresh()  # a worker may start long after the catalogue was built
    watcher = asyncio.create_task(watch())
    yield
    watcher.cancel()
