"""Prometheus metrics, summed over the workers.

The counts live in shared memory. prometheus_client would keep them in files, which a cleaner of temporary
folders deletes under a long-running server.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from http import HTTPStatus
from itertools import accumulate
from multiprocessing.sharedctypes import RawArray
from typing import Any

import numpy as np
from prometheus_client import CollectorRegistry, generate_latest
from prometheus_client.core import CounterMetricFamily, HistogramMetricFamily, Metric
from prometheus_client.registry import Collector
from prometheus_client.utils import floatToGoString

OTHER_ROUTE = "other"
CLIENT_GONE = 499

_STATUSES = (*map(int, HTTPStatus), CLIENT_GONE)
_BUCKETS = (0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.1, 0.25, 1, 2.5, 10, 60, float("inf"))
_RELOAD_RESULTS = ("failed", "ok")
_SPARE_ROWS = 64


class Metrics(Collector):
    """A table with a column for each series. Each worker adds to a row of its own, so none needs a lock."""

    def __init__(self, routes: Sequence[str], workers: int = 1) -> None:
        self.routes = (*routes, OTHER_ROUTE)
        of_a_route = (*_STATUSES, "bytes", "seconds", *(("bucket", bound) for bound in _BUCKETS))
        self._columns = {name: column for column, name in enumerate(of_a_route)}
        self._starts = {route: number * len(of_a_route) for number, route in enumerate(self.routes)}
        self._width = len(self.routes) * len(of_a_route) + len(_RELOAD_RESULTS)
        self._rows = workers + _SPARE_ROWS
        self._table = RawArray("d", self._rows * self._width)
        self._row = 0

    def __getstate__(self) -> dict[str, Any]:
        """The supervisor pickles this once for each worker that it starts, and so hands out the next row."""
        self._row = (self._row + 1) % self._rows
        return self.__dict__

    def count_request(self, route: str, status: int, size: int, seconds: float) -> None:
        table, columns, start = self._table, self._columns, self._row * self._width + self._starts[route]
        table[start + columns[status]] += 1
        table[start + columns["bytes"]] += size
        table[start + columns["seconds"]] += seconds
        table[start + columns["bucket", _BUCKETS[bisect_left(_BUCKETS, seconds)]]] += 1

    def count_reload(self, succeeded: bool) -> None:
        self._table[(self._row + 1) * self._width - len(_RELOAD_RESULTS) + succeeded] += 1

    def report(self) -> bytes:
        registry = CollectorRegistry()
        registry.register(self)
        return generate_latest(registry)

    def collect(self) -> Iterator[Metric]:
        totals = np.ctypeslib.as_array(self._table).reshape(self._rows, self._width).sum(axis=0).tolist()
        requests = CounterMetricFamily("sbd_requests", "Requests answered.", labels=["route", "status"])
        sizes = CounterMetricFamily("sbd_request_bytes", "Bytes of request bodies read.", labels=["route"])
        times = HistogramMetricFamily("sbd_request_seconds", "Time to answer.", labels=["route"])
        for route, start in self._starts.items():
            own = {name: totals[start + column] for name, column in self._columns.items()}
            if statuses := [status for status in _STATUSES if own[status]]:
                for status in statuses:
                    requests.add_metric([route, str(status)], own[status])
                sizes.add_metric([route], own["bytes"])
                counts = accumulate(own["bucket", bound] for bound in _BUCKETS)
                buckets = list(zip(map(floatToGoString, _BUCKETS), counts, strict=True))
                times.add_metric([route], buckets, own["seconds"])
        reloads = CounterMetricFamily("sbd_model_reloads", "Model reloads, one a worker.", labels=["result"])
        for result, count in zip(_RELOAD_RESULTS, totals[-len(_RELOAD_RESULTS) :], strict=True):
            reloads.add_metric([result], count)
        yield from (requests, sizes, times, reloads)
