import asyncio
import json
import socket
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from http.client import HTTPResponse

import httpx
import pytest
from live_server import live_server, wait_for

from sbd.service.middleware import BODY as BODY_KEY
from sbd.service.middleware import Gate
from sbd.service.settings import Settings

BODY = json.dumps({"text": "word " * 150}).encode()


@contextmanager
def started_request(server, sent, length):
    """A connection on which a POST has begun."""
    with socket.create_connection(("127.0.0.1", server.client.base_url.port), timeout=30) as connection:
        framing = f"Content-Length: {length}" if length else "Transfer-Encoding: chunked"
        connection.sendall(f"POST /split HTTP/1.1\r\nHost: test\r\n{framing}\r\n\r\n".encode() + sent)
        yield connection


def answer(connection):
    response = HTTPResponse(connection)
    response.begin()
    return response.status, json.loads(response.read())


@pytest.fixture(scope="module")
def small():
    with live_server("serve", "--max-in-flight", 1000, env={"SBD_MAX_BODY": "2KiB"}) as server:
        yield server


@pytest.mark.parametrize(
    ("sent", "length"), [(b"", 2049), (b"801\r\n" + b"a" * 2049 + b"\r\n", None)], ids=["sized", "chunked"]
)
def test_413_comes_before_the_body_has_ended(small, sent, length):
    with started_request(small, sent, length) as connection:
        assert answer(connection) == (413, {"detail": "the body is larger than the limit of 2048 bytes"})


def test_a_body_at_the_limit_is_taken_by_an_idle_worker(small):
    assert small.client.post("/split", content=BODY.ljust(2048)).status_code == 200


def test_503_lasts_only_while_the_work_is_in_flight(small):
    with started_request(small, BODY[:-1], len(BODY)) as connection:
        wait_for(lambda: small.client.post("/split", content=BODY).status_code == 503)
        assert small.client.post("/split", content=BODY).headers["Retry-After"] == "1"
        assert small.client.get("/health").status_code == 200
        connection.sendall(BODY[-1:])
        assert answer(connection)[0] == 200
    assert small.client.post("/split", content=BODY).status_code == 200


def test_a_client_that_stalls_loses_its_share():
    large = json.dumps({"text": "One word. " * 200_000}).encode()
    with live_server("serve", "--timeout", 1, "--max-in-flight", 1000) as server:
        with started_request(server, BODY[:-1], len(BODY)) as sender:
            assert answer(sender)[0] == 408
        with started_request(server, large, len(large)) as reader:
            assert reader.recv(12) == b"HTTP/1.1 200"
            wait_for(lambda: 'status="499"' in server.client.get("/metrics").text)
            assert server.client.post("/split", content=BODY).status_code == 200
        assert "Traceback" not in server.log


def test_small_requests_are_answered_during_a_large_one():
    large = json.dumps({"text": "One word. " * 200_000}).encode()
    with live_server("serve") as server, started_request(server, large, len(large)) as connection:
        response = HTTPResponse(connection)
        response.begin()
        assert server.client.post("/split", content=BODY).status_code == 200
        assert 'sbd_requests_total{route="/split",status="200"} 1.0' in server.client.get("/metrics").text
        assert json.loads(response.read())["sentences"][-1]["end"] == 1_999_999


def test_the_api_key_guards_all_but_health_and_pages():
    with live_server("serve", env={"SBD_API_KEY": "sesame"}) as server:
        client = server.client
        for headers in [
            {},
            {"X-API-Key": "sesam"},
            {"Authorization": "Basic sesame"},
            {"X-API-Key": b"\xff"},
        ]:
            for path in ["/split", "/split/batch", "/playground/explain"]:
                assert client.post(path, content=BODY, headers=headers).status_code == 401
            assert client.get("/metrics", headers=headers).status_code == 401
        for headers in [{"X-API-Key": "sesame"}, {"Authorization": "Bearer sesame"}]:
            assert client.post("/split", content=BODY, headers=headers).status_code == 200
        assert all(client.get(path).status_code == 200 for path in ["/health", "/", "/docs"])
        assert client.get("/openapi.json").json()["paths"]["/split"]["post"]["security"]


def test_no_text_reaches_the_log_or_the_metrics(small):
    small.client.post("/split", json={"text": "classified"})
    small.client.post("/split?text=classified", content="classified")
    small.client.get("/classified")
    assert "classified" not in small.client.get("/metrics").text + small.log


@pytest.mark.parametrize("workers", [1, 2])
def test_sigterm_lets_a_running_request_finish(workers):
    with (
        live_server("serve", "--workers", workers) as server,
        started_request(server, b"", f"{len(BODY)}\r\nExpect: 100-continue") as connection,
    ):
        assert connection.recv(100).startswith(b"HTTP/1.1 100")
        server.process.terminate()
        with pytest.raises(subprocess.TimeoutExpired):
            server.process.wait(1.5)
        connection.sendall(BODY)
        assert answer(connection)[0] == 200
        assert server.process.wait(30) == 0


def test_an_unexpected_failure_is_logged_without_its_message(caplog):
    async def broken(scope, _receive, _send):
        raise KeyError(scope[BODY_KEY])

    async def post():
        transport = httpx.ASGITransport(Gate(broken, Settings(), ["/split"], []))
        return await httpx.AsyncClient(transport=transport).post("http://test/split", content="classified")

    with ThreadPoolExecutor() as pool:  # the browser tests may hold this thread's event loop
        response = pool.submit(asyncio.run, post()).result()
    assert response.status_code == 500
    assert "KeyError on /split" in caplog.text
    assert "classified" not in caplog.text + response.text
