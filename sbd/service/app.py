"""The routes of the service."""

import asyncio
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import asynccontextmanager
from functools import partial
from typing import Any, TypeVar

from fastapi import APIRouter, FastAPI, Request, Response
from fastapi.responses import PlainTextResponse
from fastapi.routing import APIRoute
from starlette.types import ASGIApp, Receive, Scope, Send

from sbd.engine import ENGINE
from sbd.service import batch, docs, live, middleware, openapi, playground, replies
from sbd.service.catalogue import Catalogue
from sbd.service.metrics import Metrics
from sbd.service.parsing import parse
from sbd.service.responses import JsonResponse
from sbd.service.schemas import (
    BatchReply,
    BatchRequest,
    ChunkReply,
    ChunkRequest,
    Health,
    Options,
    SplitReply,
    SplitRequest,
)
from sbd.service.settings import Settings
from sbd.service.worker import Worker
from sbd.version import VERSION

_Shape = TypeVar("_Shape", bound=Options)

_NEED_KEY = ("/split", "/split/batch", "/split/live", "/chunk", "/playground/explain", "/metrics")
ROUTES = (*_NEED_KEY, "/health", "/openapi.json", *docs.PAGES, *playground.ASSETS)
_RELOAD_SECONDS = 1


def create_app(settings: Settings, catalogue: Catalogue, metrics: Metrics) -> ASGIApp:
    app = FastAPI(
        title="sbd",
        summary="Sentence and token spans for search indexers.",
        description=openapi.LIVE,
        version=VERSION,
        docs_url=None,
        redoc_url=None,
        redirect_slashes=False,
        lifespan=_watching_models,
    )
    app.state.worker = worker = Worker(settings, catalogue, metrics)
    _add_routes(app.router)
    if settings.api_key:
        openapi.require_key(app.openapi(), _NEED_KEY)
    return middleware.Middleware(_with_shortcuts(app), settings, worker.limits, metrics, _NEED_KEY)


def _add_routes(router: APIRouter) -> None:
    post: dict[str, Any] = {"methods": ["POST"]}
    router.add_api_route("/split", split, **post, **openapi.describe(SplitRequest, SplitReply))
    router.add_api_route("/split/batch", split_batch, **post, **openapi.describe(BatchRequest, BatchReply))
    router.add_api_route("/chunk", chunk, **post, **openapi.describe(ChunkRequest, ChunkReply))
    router.add_websocket_route("/split/live", live.split_live)
    router.add_api_route("/playground/explain", explain, **post, include_in_schema=False)
    router.add_api_route("/health", health)
    # Some load balancers check with HEAD.
    router.add_api_route("/health", health, methods=["HEAD"], include_in_schema=False)
    router.add_api_route("/metrics", report_metrics, response_class=PlainTextResponse)
    assets = {path: playground.endpoint(*asset) for path, asset in playground.ASSETS.items()}
    for path, page in (assets | docs.PAGES).items():
        router.add_route(path, page, include_in_schema=False)


def _with_shortcuts(app: FastAPI) -> ASGIApp:
    """A POST goes straight to its endpoint: FastAPI's own routing takes longer than a split."""
    routes = [route for route in app.routes if isinstance(route, APIRoute)]
    endpoints = {("POST", route.path): route.endpoint for route in routes if route.methods == {"POST"}}

    async def dispatch(scope: Scope, receive: Receive, send: Send) -> None:
        scope["app"] = app
        endpoint = endpoints.get((scope.get("method", ""), scope.get("path", "")))
        answer = await endpoint(Request(scope)) if endpoint else app
        await answer(scope, receive, send)

    return dispatch


async def split(request: Request) -> Response:
    """Split one text. With a body of text, HTML or Markdown, the options go in the query."""
    return _answer(request, SplitRequest, replies.split)


async def split_batch(request: Request) -> Response:
    """Split many texts. The results keep their order, and a bad document fails alone."""
    return _answer(request, BatchRequest, batch.split_batch)


async def chunk(request: Request) -> Response:
    """Pack the sentences of one text into chunks of at most `size`."""
    return _answer(request, ChunkRequest, replies.chunk)


async def explain(request: Request) -> Response:
    return _answer(request, SplitRequest, playground.explain)


async def health(request: Request) -> Health:
    """The engine in use and the models that a request may name."""
    return Health(status="ok", version=VERSION, engine=ENGINE, models=_worker(request).catalogue.statuses())


async def report_metrics(request: Request) -> Response:
    """Prometheus metrics, summed over the workers."""
    return Response(_worker(request).metrics.report(), media_type="text/plain; version=0.0.4")


def _answer(
    request: Request, shape: type[_Shape], reply: Callable[[_Shape, Worker], Iterator[bytes]]
) -> Response:
    scope = request.scope
    body = scope[middleware.BODY]
    parse_body = partial(parse, shape, body, scope[middleware.CONTENT_TYPE], scope["query_string"])
    return JsonResponse(parse_body, reply, body, _worker(request))


def _worker(request: Request) -> Worker:
    worker: Worker = request.app.state.worker
    return worker


@asynccontextmanager
async def _watching_models(app: FastAPI) -> AsyncIterator[None]:
    worker: Worker = app.state.worker

    async def watch() -> None:
        while True:
            await asyncio.sleep(_RELOAD_SECONDS)
            await asyncio.to_thread(worker.reload_models)

    worker.reload_models()  # a worker may start long after the catalogue was built
    watcher = asyncio.create_task(watch())
    yield
    watcher.cancel()
