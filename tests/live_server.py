"""Real `sbd` processes for tests: a command run to its end, and a server on a free loopback port."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import httpx
import pytest

SBD = [sys.executable, "-m", "sbd"]


def environment(**variables):
    """The developer's own settings must not change a test, but the choice of engine applies."""
    kept = {
        key: value for key, value in os.environ.items() if not key.startswith("SBD_") or key == "SBD_ENGINE"
    }
    return kept | variables


def program(*names):
    """The first of these programs on PATH. Without one the test is skipped, or fails in CI."""
    if found := next(filter(None, map(shutil.which, names)), None):
        return found
    give_up = pytest.fail if os.environ.get("CI") else pytest.skip
    return give_up(f"this test needs a program on PATH: {' or '.join(names)}")


def run_sbd(*arguments, stdin=b"", env=None):
    """The finished process, with `stdout` and `stderr` decoded and line ends untouched."""
    command = [*SBD, *map(str, arguments)]
    done = subprocess.run(
        command, input=stdin, capture_output=True, env=environment(**env or {}), timeout=120
    )
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    return done


def wait_for(condition, seconds=60):
    """The condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "timed out waiting"
        time.sleep(0.02)
    return value


@dataclass
class Server:
    process: subprocess.Popen
    log_file: Path
    url: str = ""
    client: httpx.Client | None = None

    @property
    def log(self):
        return self.log_file.read_text(encoding="utf-8", errors="replace")

    @property
    def peak_megabytes(self):
        status = Path(f"/proc/{self.process.pid}/status")
        if not status.exists():
            pytest.skip("reading a process's memory needs Linux")
        return int(re.search(r"VmHWM:\s*(\d+)", status.read_text())[1]) / 1024

    def announced_url(self):
        assert self.process.poll() is None, self.log
        found = re.search(r"http://127\.0\.0\.1:\d+(?=\D)", self.log)
        return found and found[0]


@contextmanager
def live_server(*arguments, env=None):
    """Runs `sbd ARGUMENTS --port 0`, for any command that prints its URL and answers at `/`."""
    with tempfile.TemporaryDirectory() as folder, Path(folder, "log").open("wb") as log:
        command = [*SBD, *map(str, arguments), "--port", "0"]
        process = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, env=environment(**env or {})
        )
        server = Server(process, Path(log.name))
        try:
            server.url = wait_for(server.announced_url)
            with httpx.Client(base_url=server.url, timeout=60, trust_env=False) as server.client:
                wait_for(lambda: _answers(server))
                yield server
        finally:
            process.terminate()
            try:
                process.wait(30)
            finally:
                process.kill()


def _answers(server):
    assert server.process.poll() is None, server.log
    try:
        return server.client.get("/")
    except httpx.ConnectError:
        return None
