"""The service under load on loopback, against a FastAPI route that only parses the same body.

    python measurements/load.py corpora/raw/ru-wikinews.jsonl.gz

It measures the request rate, then the wait of a short request under heavy loads, then memory over a long run.
Needs Linux and wrk. Each server has one worker. Exits with 1 if a target is missed.
"""

import json
import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from functools import partial
from http.client import HTTPConnection
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from threading import Event

import click
from fastapi import FastAPI
from pydantic import BaseModel
from rich.table import Table

from sbd.cli import options
from sbd.formats.texts import read_texts
from sbd.service.settings import MIB

HERE = Path(__file__).parent
HOST = "127.0.0.1"
CONNECTIONS = 64
MOST_DOCUMENTS = 2000
TARGETS = {"none": 0.70, "treebank": 0.60, "search": 0.60}
LONGEST_MEDIAN_WAIT = 0.1
CHINESE = "我们在北京大学学习自然语言处理"
HEAVY_LOADS = {
    "16 clients, 16,384 Chinese characters": (16, (f"{CHINESE}。" * 1024)),
    "2 clients, 16 MiB of Chinese, no boundary": (2, CHINESE * (16 * MIB // len(CHINESE.encode()))),
}
H2C = ("Connection: Upgrade, HTTP2-Settings", "Upgrade: h2c", "HTTP2-Settings: AAMAAABk")
LEVEL_MEMORY = 1.05
SBD = ["sbd", "serve", "--workers", "1"]
# The same server settings as `sbd serve` uses.
BASELINE = ["uvicorn", "load:parse_only", "--app-dir", str(HERE), "--log-level", "warning"]
BASELINE += ["--no-access-log", "--no-proxy-headers", "--no-server-header"]

parse_only = FastAPI()


class Body(BaseModel):
    text: str
    tokens: str


@parse_only.post("/split")
async def parse(body: Body) -> dict[str, int]:
    return {"length": len(body.text)}


@dataclass(frozen=True)
class Run:
    requests: int
    seconds: float
    errors: int
    p50_ms: float
    p99_ms: float
    cpu_seconds: float


@dataclass(frozen=True)
class Server:
    pid: int
    port: int

    def load(self, bodies: Path, seconds: int, headers: tuple[str, ...] = ()) -> Run:
        wrk = ["wrk", "-t1", f"-c{CONNECTIONS}", f"-d{seconds}s", "-s", str(HERE / "load.lua")]
        wrk += [f"-H{header}" for header in headers]
        before = self.cpu_seconds()
        output = subprocess.check_output([*wrk, f"http://{HOST}:{self.port}/split", "--", str(bodies)])
        return Run(**json.loads(output.splitlines()[-1]), cpu_seconds=self.cpu_seconds() - before)

    def cpu_seconds(self) -> float:
        user, system = Path(f"/proc/{self.pid}/stat").read_text().rpartition(")")[2].split()[11:13]
        return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")

    def megabytes(self) -> float:
        return int(Path(f"/proc/{self.pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6

    def ask(self, path: str, text: bytes | None = None, stop: Event | None = None) -> float:
        """The seconds that one request takes on a new connection. `stop` ends the reading of its reply."""
        started = time.perf_counter()
        with closing(HTTPConnection(HOST, self.port, timeout=120)) as connection:
            connection.request("POST" if text else "GET", path, text, {"Content-Type": "text/plain"})
            response = connection.getresponse()
            if response.status != 200:
                raise click.ClickException(f"{path} gave {response.status}: {response.read().decode()}")
            while response.read(MIB) and not (stop and stop.is_set()):
                pass
        return time.perf_counter() - started

    def answers(self) -> bool:
        try:
            return bool(self.ask("/docs"))
        except OSError:
            return False


@contextmanager
def running(module: list[str]) -> Iterator[Server]:
    with socket.create_server((HOST, 0)) as probe:
        port = probe.getsockname()[1]
    with subprocess.Popen([sys.executable, "-m", *module, "--host", HOST, "--port", str(port)]) as process:
        try:
            server = Server(process.pid, port)
            while not server.answers():
                if process.poll() is not None:
                    raise click.ClickException(f"{module[0]} did not start")
                time.sleep(0.1)
            yield server
        finally:
            process.terminate()


def write_bodies(corpus: Path, size: int, folder: Path) -> dict[str, Path]:
    """A file of request bodies for each token style: the corpus cut into documents of `size` bytes."""
    data = "\n\n".join(text.read() for text in read_texts([corpus])).encode()[: size * MOST_DOCUMENTS]
    texts = [data[end - size : end].decode(errors="ignore") for end in range(size, len(data) + 1, size)]
    if not texts:
        raise click.ClickException(f"{corpus} holds less than {size} bytes of text")
    for tokens in TARGETS:
        lines = (json.dumps({"text": text, "tokens": tokens}, ensure_ascii=False) + "\n" for text in texts)
        (folder / tokens).write_text("".join(lines), encoding="utf-8")
    return {tokens: folder / tokens for tokens in TARGETS}


def compare(baseline: Server, service: Server, bodies: dict[str, Path], rounds: int, seconds: int) -> bool:
    cases = {"parse only": partial(baseline.load, bodies["none"])}
    cases |= {name: partial(service.load, path) for name, path in bodies.items()}
    cases["treebank, offering h2c"] = partial(service.load, bodies["treebank"], headers=H2C)
    for load in cases.values():
        load(1)
    # The cases take turns, so that a busy moment of the machine does not fall on one of them.
    turns = [[load(seconds) for load in cases.values()] for _ in range(rounds)]
    runs = dict(zip(cases, zip(*turns, strict=True), strict=True))
    rates = {name: median(run.requests / run.seconds for run in runs[name]) for name in cases}
    shares = {name: rate / rates["parse only"] for name, rate in rates.items()}
    table = Table("tokens", "requests/s", "share", "target", "p50 ms", "p99 ms", "CPU µs", "errors")
    for name in cases:
        table.add_row(
            name,
            f"{rates[name]:.0f}",
            f"{shares[name]:.0%}",
            f"{TARGETS[name]:.0%}" if name in TARGETS else "",
            f"{median(run.p50_ms for run in runs[name]):.1f}",
            f"{median(run.p99_ms for run in runs[name]):.1f}",
            f"{median(1e6 * run.cpu_seconds / run.requests for run in runs[name]):.0f}",
            str(sum(run.errors for run in runs[name])),
        )
    options.stdout().print(table)
    no_errors = not any(run.errors for turn in turns for run in turn)
    return no_errors and all(shares[name] >= target for name, target in TARGETS.items())


def waits_under(service: Server, clients: int, text: bytes, seconds: int) -> dict[str, list[float]]:
    """How long a short text and the health check take while these clients post this text over and over."""
    probes = {"/split": b"It is late. We left.", "/health": None}
    waits: dict[str, list[float]] = {path: [] for path in probes}
    stop = Event()

    def keep_posting() -> None:
        while not stop.is_set():
            service.ask("/split", text, stop)

    with ThreadPoolExecutor(clients) as pool:
        posters = [pool.submit(keep_posting) for _ in range(clients)]
        try:
            deadline = time.monotonic() + seconds
            while time.monotonic() < deadline:
                for path, body in probes.items():
                    time.sleep(0.02)
                    waits[path].append(service.ask(path, body))
        finally:
            stop.set()
        for poster in posters:
            poster.result()
    return waits


def mixed(service: Server, seconds: int) -> bool:
    for text in (CHINESE, "It is late."):
        service.ask("/split", text.encode())  # loads the language
    table, medians = Table("load", "request", "count", "median ms", "longest ms"), []
    for name, (clients, text) in HEAVY_LOADS.items():
        for path, waits in waits_under(service, clients, text.encode(), seconds).items():
            medians.append(median(waits))
            table.add_row(name, path, str(len(waits)), f"{1e3 * medians[-1]:.1f}", f"{1e3 * max(waits):.0f}")
    options.stdout().print(table)
    return max(medians) < LONGEST_MEDIAN_WAIT


def soak(service: Server, bodies: Path, seconds: int) -> bool:
    before = service.megabytes()
    run = service.load(bodies, seconds)
    after = service.megabytes()
    click.echo(
        f"{seconds} s at {CONNECTIONS} connections with tokens: {run.requests} requests, "
        f"{run.errors} errors, p50 {run.p50_ms:.1f} ms, p99 {run.p99_ms:.1f} ms, "
        f"memory {before:.1f} MB before and {after:.1f} MB after"
    )
    return not run.errors and after <= before * LEVEL_MEMORY


@click.command(help=__doc__)
@click.argument("corpus", type=click.Path(exists=True, path_type=Path))
@click.option("--size", default=3072, show_default=True, help="Bytes of text in a request.")
@click.option("--rounds", type=click.IntRange(min=1), default=5, show_default=True)
@click.option("--seconds", type=click.IntRange(min=1), default=2, show_default=True, help="Of each round.")
@click.option("--mixed", "mixed_seconds", default=5, show_default=True, help="Seconds of a heavy load, or 0.")
@click.option("--soak", "soak_seconds", default=60, show_default=True, help="Seconds of the last run, or 0.")
def main(corpus: Path, size: int, rounds: int, seconds: int, mixed_seconds: int, soak_seconds: int) -> None:
    if not shutil.which("wrk"):
        raise click.ClickException("wrk is not on PATH")
    with ExitStack() as stack:
        bodies = write_bodies(corpus, size, Path(stack.enter_context(TemporaryDirectory())))
        baseline, service = (stack.enter_context(running(module)) for module in (BASELINE, SBD))
        fast = compare(baseline, service, bodies, rounds, seconds)
        fair = mixed(service, mixed_seconds) if mixed_seconds else True
        steady = soak(service, bodies["treebank"], soak_seconds) if soak_seconds else True
    sys.exit(not (fast and fair and steady))


if __name__ == "__main__":
    main()
