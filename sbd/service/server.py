"""Running the service on uvicorn, in one process or several."""

import copy
import gc
import signal
import socket
import sys
from functools import partial
from typing import Any, cast

import uvicorn
from starlette.types import ASGIApp
from uvicorn.supervisors import Multiprocess

from sbd.errors import Error, OptionError
from sbd.service.app import ROUTES, create_app
from sbd.service.catalogue import Catalogue
from sbd.service.connections import HttpConnection, WebSocketConnection
from sbd.service.live import MAX_MESSAGE
from sbd.service.metrics import Metrics
from sbd.service.settings import Settings

_SWITCH_SECONDS = 0.001
_ACCEPTS_PER_TURN = 16
_EXIT_SECONDS = 2
"""The part of the timeout that a shutdown keeps for the process to exit."""


def listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError) as error:
        cause = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise OptionError(f"cannot listen on {host} port {port}: {cause}") from error


def serve(listener: socket.socket, settings: Settings, catalogue: Catalogue, workers: int) -> None:
    """Returns after SIGTERM or SIGINT, once the running requests have finished or the timeout is near."""
    grace = max(settings.timeout - _EXIT_SECONDS, settings.timeout / 4)
    config = uvicorn.Config(
        partial(_start_worker, settings, catalogue, Metrics(ROUTES, workers)),
        factory=True,
        workers=workers,
        lifespan="on",
        http=cast(Any, partial(HttpConnection, timeout=settings.timeout)),
        ws=cast(Any, partial(WebSocketConnection, timeout=settings.timeout)),
        ws_max_size=min(settings.max_body, MAX_MESSAGE),
        ws_per_message_deflate=False,  # it would keep a compressor for each connection
        timeout_graceful_shutdown=cast(int, grace),
        log_config=_log_config(),
        log_level="warning",
        access_log=False,  # a URL can hold a user's text
        proxy_headers=False,
        server_header=False,
        timeout_worker_healthcheck=60,
    )
    # uvloop accepts one connection a socket in each turn of its loop. Under load a turn is long, and a burst
    # of new clients would wait for seconds.
    sockets = [listener, *(listener.dup() for _ in range(_ACCEPTS_PER_TURN - 1))]
    if workers == 1:
        # uvicorn raises the signal again when it has shut down, which would turn a clean stop into a failure.
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: sys.exit(0))
        uvicorn.Server(config).run(sockets)
        return
    supervisor = Multiprocess(config, sockets)
    supervisor.run()
    if any(process.exitcode == uvicorn.config.STARTUP_FAILURE for process in supervisor.processes):
        raise Error("a worker failed to start")


def _start_worker(settings: Settings, catalogue: Catalogue, metrics: Metrics) -> ASGIApp:
    # How long a thread with a large document may keep the event loop waiting, each time it wakes.
    sys.setswitchinterval(_SWITCH_SECONDS)
    app = create_app(settings, catalogue, metrics)
    gc.freeze()
    return app


def _log_config() -> dict[str, Any]:
    config = copy.deepcopy(uvicorn.config.LOGGING_CONFIG)
    config["loggers"]["sbd"] = {"handlers": ["default"], "level": "INFO", "propagate": False}
    return config
