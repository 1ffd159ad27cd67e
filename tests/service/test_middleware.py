import asyncio
import gzip
import json
from concurrent.futures import ThreadPoolExecutor

import httpx
import pytest
from live_server import live_server, wait_for
from raw_http import answer, started_request

from sbd.service.limits import Limits
from sbd.service.metrics import Metrics
from sbd.service.middleware import BODY as BODY_KEY
from sbd.service.middleware import Middleware
from sbd.service.settings import Settings

BODY = json.dumps({"text": "word " * 150}).encode()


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


def test_the_api_key_guards_all_but_health_and_pages():
    with live_server("serve", env={"SBD_API_KEY": "sesame"}) as server:
        client = server.client
        for headers in [
            {},
            {"X-API-Key": "sesam"},
            {"Authorization": "Basic sesame"},
            {"X-API-Key": b"\xff"},
        ]:
            for path in ["/split", "/split/batch", "/chunk", "/playground/explain"]:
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


@pytest.mark.parametrize("members", [[BODY], [BODY[:9], b"", BODY[9:]], [BODY.ljust(2048)]])
def test_a_gzip_body_gives_the_same_reply(small, members):
    body = b"".join(map(gzip.compress, members))
    plain = small.client.post("/split", content=BODY)
    for content in [body, iter([body[:5], body[5:]])]:
        response = small.client.post("/split", content=content, headers={"Content-Encoding": "gzip"})
        assert (response.status_code, response.content) == (200, plain.content)


@pytest.mark.parametrize(
    ("coding", "body", "status", "cause"),
    [
        ("gzip", gzip.compress(b"a" * 2049), 413, "larger than the limit"),
        ("gzip", gzip.compress(BODY)[:-4], 400, "cut short"),
        ("gzip", b"", 400, "cut short"),
        ("gzip", gzip.compress(BODY) + b"more text", 400, "not valid gzip"),
        ("gzip", BODY, 400, "not valid gzip"),
        ("br", BODY, 415, "only Content-Encoding is gzip"),
    ],
    ids=range(6),
)
def test_a_bad_compressed_body_is_refused(small, coding, body, status, cause):
    headers = {"Content-Encoding": coding, "Content-Type": "text/plain"}
    response = small.client.post("/split", content=body, headers=headers)
    assert response.status_code == status
    assert cause in response.json()["detail"]


def post_to_failing_app(**request):
    async def broken(scope, _receive, _send):
        raise KeyError(scope[BODY_KEY])

    app = Middleware(broken, Settings(), Limits(Settings()), Metrics(["/split"]), [])
    post = httpx.AsyncClient(transport=httpx.ASGITransport(app)).post("http://test/split", **request)
    with ThreadPoolExecutor() as pool:  # the browser tests may hold this thread's event loop
        return pool.submit(asyncio.run, post).result()


def test_a_body_that_the_server_lost_reaches_no_route():
    response = post_to_failing_app(content="One.", headers={"Content-Length": "9"})
    assert (response.status_code, response.json()["detail"]) == (400, "the body ended after 4 of its 9 bytes")


def test_an_unexpected_failure_is_logged_without_its_message(caplog):
    response = post_to_failing_app(content="classified")
    assert response.status_code == 500
    assert "KeyError on /split" in caplog.text
    assert "classified" not in caplog.text + response.text
