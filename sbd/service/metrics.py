"""Prometheus metrics. With several workers they live in files, and any worker reports the sum."""

import os
from functools import cache

from prometheus_client import CollectorRegistry, Counter, Histogram, generate_latest
from prometheus_client.multiprocess import MultiProcessCollector

FOLDER_VARIABLE = "PROMETHEUS_MULTIPROC_DIR"
"""Read by prometheus_client when a worker imports it."""

_BUCKETS = (0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.1, 0.25, 1, 2.5, 10, 60)

_registry = CollectorRegistry()
_requests = Counter("sbd_requests", "Requests answered.", ["route", "status"], registry=_registry)
_bytes = Counter("sbd_request_bytes", "Bytes of request bodies read.", ["route"], registry=_registry)
_seconds = Histogram(
    "sbd_request_seconds", "Time to answer.", ["route"], buckets=_BUCKETS, registry=_registry
)
_reloads = Counter("sbd_model_reloads", "Model reloads, one a worker.", ["result"], registry=_registry)


@cache
def _series(route: str, status: int) -> tuple[Counter, Counter, Histogram]:
    return _requests.labels(route, status), _bytes.labels(route), _seconds.labels(route)


def count_request(route: str, status: int, size: int, seconds: float) -> None:
    requests, sizes, times = _series(route, status)
    requests.inc()
    sizes.inc(size)
    times.observe(seconds)


def count_reload(succeeded: bool) -> None:
    _reloads.labels("ok" if succeeded else "failed").inc()


def report() -> bytes:
    if FOLDER_VARIABLE not in os.environ:
        return generate_latest(_registry)
    all_workers = CollectorRegistry()
    MultiProcessCollector(all_workers)  # type: ignore[no-untyped-call]
    return generate_latest(all_workers)
