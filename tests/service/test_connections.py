"""Offers of another protocol, clients that go quiet, and stopping."""

import json
import re
import socket
import subprocess
from contextlib import suppress

import pytest
from live_server import live_server, wait_for
from raw_http import answer, connect, started_request

BODY = json.dumps({"text": "One word. Two words."}).encode()
LARGE = json.dumps({"text": "One word. " * 200_000}).encode()
UPGRADE = ("Connection: Upgrade, HTTP2-Settings", "Upgrade: h2c", "HTTP2-Settings: AAMAAABk")


@pytest.fixture(scope="module")
def server():
    with live_server("serve", "--timeout", 2, "--max-in-flight", 1000) as server:
        yield server
        assert "Traceback" not in server.log


def read_to_end(connection):
    data = b""
    with suppress(ConnectionResetError):
        while part := connection.recv(1 << 16):
            data += part
    return data


@pytest.mark.parametrize("protocol", ["h2c", "websocket", "TLS/1.2"])
def test_pipelined_offers_of_an_upgrade_keep_their_bodies(server, protocol):
    head = f"POST /split HTTP/1.1\r\nHost: test\r\nUpgrade: {protocol}\r\nContent-Length: {len(BODY)}\r\n"
    with connect(server) as connection:
        endings = ["Upgrade", "Upgrade", "Upgrade, close"]
        connection.sendall(b"".join(f"{head}Connection: {each}\r\n\r\n".encode() + BODY for each in endings))
        assert read_to_end(connection).count(b'"Two words."') == 3


@pytest.mark.parametrize("headers", [(), UPGRADE])
def test_a_body_shorter_than_its_length_is_not_split(server, headers):
    with started_request(server, b"One. Two.", 100, "Content-Type: text/plain", *headers) as connection:
        assert answer(connection)[0] == 408
    with started_request(server, b"One. Two.", 100, "Content-Type: text/plain", *headers) as connection:
        connection.shutdown(socket.SHUT_WR)
        assert read_to_end(connection) == b""


def test_the_timeout_closes_a_connection_that_completes_no_headers(server):
    with connect(server) as silent, connect(server) as halfway, connect(server) as reused:
        halfway.sendall(b"POST /split HTTP/1.1\r\nHo")
        reused.sendall(b"GET /health HTTP/1.1\r\nHost: test\r\n\r\n")
        assert answer(reused)[0] == 200
        reused.sendall(b"GET /he")
        assert read_to_end(silent) == read_to_end(halfway) == read_to_end(reused) == b""


@pytest.mark.parametrize(
    "start", ["X-Slow: ", "Content-Length: 99999999\r\n\r\n"], ids=["head", "refused body"]
)
def test_a_trickle_does_not_keep_a_connection_open(server, start):
    with connect(server) as connection, pytest.raises(ConnectionError):
        connection.sendall(f"POST /split HTTP/1.1\r\n{start}".encode())
        wait_for(lambda: not connection.send(b"a"), seconds=20)


def test_a_connection_in_use_outlives_the_timeout(server):
    with connect(server) as busy, connect(server) as silent:
        silent.setblocking(False)

        def ask_until_the_other_is_closed():
            busy.sendall(b"GET /health HTTP/1.1\r\nHost: test\r\n\r\n")
            assert answer(busy)[0] == 200
            with suppress(BlockingIOError):
                return silent.recv(1) == b""

        wait_for(ask_until_the_other_is_closed)
        assert ask_until_the_other_is_closed()


def test_endless_headers_are_refused(server):
    with connect(server) as connection:
        connection.sendall(b"POST /split HTTP/1.1\r\nX-Long: " + b"a" * 70_000)
        assert b"headers are longer" in read_to_end(connection)


def test_a_client_that_stops_reading_loses_its_share_and_its_connection(server):
    def dropped():
        found = re.search(r'route="/split",status="499"} (\d+)', server.client.get("/metrics").text)
        return int(found[1]) if found else 0

    before = dropped()
    with started_request(server, LARGE, len(LARGE)) as reader:
        assert reader.recv(12) == b"HTTP/1.1 200"
        wait_for(lambda: dropped() > before)
        assert server.client.post("/split", content=BODY).status_code == 200
        assert not read_to_end(reader).endswith(b"0\r\n\r\n")


@pytest.mark.parametrize("workers", [1, 2])
def test_sigterm_lets_a_running_request_finish(workers):
    with (
        live_server("serve", "--workers", workers) as server,
        started_request(server, b"", len(BODY), "Expect: 100-continue") as connection,
    ):
        assert connection.recv(100).startswith(b"HTTP/1.1 100")
        server.process.terminate()
        with pytest.raises(subprocess.TimeoutExpired):
            server.process.wait(1.5)
        connection.sendall(BODY)
        assert answer(connection)[0] == 200
        assert server.process.wait(30) == 0


@pytest.mark.parametrize("rate", [0, 10_000], ids=["stalled", "slow"])
def test_sigterm_does_not_wait_for_a_reader(rate):
    with (
        live_server("serve", "--timeout", 3) as server,
        started_request(server, LARGE, len(LARGE)) as reader,
    ):
        assert reader.recv(12) == b"HTTP/1.1 200"
        server.process.terminate()

        def has_exited():
            with suppress(ConnectionResetError):
                reader.recv(rate)
            return server.process.poll() is not None

        wait_for(has_exited, seconds=20)  # the slow reader needs over a minute
        assert server.process.returncode == 0
        assert "Traceback" not in server.log
