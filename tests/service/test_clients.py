"""Real clients get their whole body split, however they frame it."""

import json
import subprocess
from itertools import chain, product
from pathlib import Path

import httpx
import pytest
import requests
from live_server import live_server, program

import sbd

CLIENTS = Path(__file__).with_name("clients")
SHORT = "Dr. Hale came. Он ушёл."
LONG = f"{SHORT} " * 12_000  # more than one read from the socket


@pytest.fixture(scope="module")
def url():
    with live_server("serve") as server:
        yield f"{server.url}/split?tokens=none"
        assert "WARNING" not in server.log


@pytest.fixture(scope="module")
def bodies(tmp_path_factory):
    """The content type, the file and the right spans of each body."""
    folder, found = tmp_path_factory.mktemp("bodies"), []
    for number, (text, kind) in enumerate(product([SHORT, LONG], ["text/plain", "application/json"])):
        file = folder / str(number)
        file.write_text(text if kind == "text/plain" else json.dumps({"text": text}), encoding="utf-8")
        found.append((kind, file, sbd.spans(text)))
    return found


def spans(reply):
    return [(sentence["start"], sentence["end"]) for sentence in json.loads(reply)["sentences"]]


def output(*command):
    return subprocess.run(command, capture_output=True, check=True, timeout=120).stdout


@pytest.mark.parametrize(("runner", "script", "ways"), [("java", "Post.java", 4), ("node", "post.mjs", 2)])
def test_java_and_node(url, bodies, runner, script, ways):
    replies = output(program(runner), CLIENTS / script, url, *chain(*(body[:2] for body in bodies)))
    assert list(map(spans, replies.splitlines())) == [body[2] for body in bodies for _ in range(ways)]


@pytest.mark.parametrize("version", ["--http1.1", "--http2"])
@pytest.mark.parametrize("framing", ["Transfer-Encoding:", "Transfer-Encoding: chunked"])
@pytest.mark.parametrize("expect", ["Expect:", "Expect: 100-continue"])
def test_curl(url, bodies, version, framing, expect):
    curl = [program("curl"), "-sS", "--noproxy", "*", version, "-H", framing, "-H", expect, url]
    for kind, file, right in bodies:
        assert spans(output(*curl, "-H", f"Content-Type: {kind}", "--data-binary", f"@{file}")) == right


@pytest.mark.parametrize("chunked", [False, True])
@pytest.mark.parametrize("headers", [{}, {"Expect": "100-continue"}])
def test_requests_and_httpx(url, bodies, chunked, headers):
    with requests.Session() as session, httpx.Client(trust_env=False, timeout=60) as client:
        session.trust_env = False
        for (kind, file, right), (post, argument) in product(
            bodies, [(session.post, "data"), (client.post, "content")]
        ):
            data = file.read_bytes()
            body = iter([data[:17], data[17:]]) if chunked else data
            reply = post(url, headers={"Content-Type": kind, **headers}, **{argument: body})
            assert spans(reply.content) == right
