import json
from contextlib import contextmanager

import pytest
from browser import chromium_page
from live_server import live_server, wait_for
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

import sbd
from sbd.formats.shapes import sentence_json

KEY = "open sesame/1"
TEXT = "Dr. Hale came 😀 at 5 p.m. on Friday. We left at once! The café was shut. 𝒳 stayed"
UNITS = {"codepoint": ("utf-32-le", 4), "utf16": ("utf-16-le", 2), "utf8": ("utf-8", 1)}


@pytest.fixture(scope="module")
def server():
    with live_server("serve", "--api-key", KEY) as server:
        server.client.headers["X-API-Key"] = KEY
        yield server
        assert "Traceback" not in server.log and "ERROR" not in server.log


@pytest.fixture(scope="module")
def small():
    with live_server("serve", "--timeout", 3, "--max-body", 1000, "--max-in-flight", 1000) as server:
        yield server


@contextmanager
def stream(server, query="", key=KEY):
    url = f"ws{server.url.removeprefix('http')}/split/live?{query}"
    with connect(
        url, additional_headers={"X-API-Key": key} if key else {}, proxy=None, max_size=None
    ) as socket:
        yield socket


def send(socket, **message):
    socket.send(json.dumps(message))


def receive(socket):
    return json.loads(socket.recv(60))


def flush(socket):
    send(socket, flush=True)
    return list(iter(lambda: receive(socket), {"flushed": True}))


def failure(socket):
    """The cause and the close code."""
    detail = receive(socket)["detail"]
    with pytest.raises(ConnectionClosed) as closed:
        receive(socket)
    return detail, closed.value.rcvd.code


def test_a_sentence_comes_before_the_text_has_ended(server):
    with stream(server, "tokens=none") as socket:
        send(socket, text="It was late. We went home and")
        first = receive(socket)
        assert (first["text"], first["lang"]) == ("It was late.", "en")
        assert [each["text"] for each in flush(socket)] == ["We went home and"]
        send(socket, text="Next reply.")
        assert [(each["start"], each["text"]) for each in flush(socket)] == [(29, "Next reply.")]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (TEXT, {"tokens": "search"}),
        (TEXT, {"max_length": 15}),
        ("# A title\n\nSome **bold** text. More `a. B` here.\n\n- an item\n", {"markup": "markdown"}),
    ],
)
def test_the_sentences_are_the_librarys(server, text, options):
    pieces = [text[start : start + 4] for start in range(0, len(text), 4)]
    live = sbd.Splitter(**options).live()
    expected = [sentence for piece in pieces for sentence in live.feed(piece)] + live.flush()
    with stream(server, "&".join(f"{name}={value}" for name, value in options.items())) as socket:
        for piece in pieces:
            send(socket, text=piece)
        markup = "markup" in options
        assert flush(socket) == [
            sentence_json(each, markup=markup) | {"lang": each.lang} for each in expected
        ]


@pytest.mark.parametrize("unit", UNITS)
def test_offsets_count_from_the_start_of_the_stream(server, unit):
    codec, width = UNITS[unit]
    text, sentences = f"{TEXT} \ud83d. " * 60, []
    with stream(server, f"offsets={unit}") as socket:
        for _ in range(2):
            send(socket, text=text)
            sentences += flush(socket)
    encoded = (2 * text).encode(codec, "surrogatepass")
    spans = [span for sentence in sentences for span in [sentence, *sentence["tokens"]]]
    cuts = [encoded[span["start"] * width : span["end"] * width] for span in spans]
    assert len(sentences) > 400
    assert cuts == [span["text"].encode(codec, "surrogatepass") for span in spans]


@pytest.mark.parametrize("key", [None, "wrong"])
def test_the_key_is_checked_at_the_handshake(server, key):
    with pytest.raises(InvalidStatus, match="401"), stream(server, key=key):
        pass


def test_a_browser_offers_the_key_as_a_subprotocol(server):
    script = """key => new Promise((resolve) => {
        const subprotocols = ["sbd", "key." + encodeURIComponent(key)];
        const socket = new WebSocket(`ws://${location.host}/split/live`, subprotocols);
        socket.onopen = () => socket.send(JSON.stringify({ text: "Hello there.", flush: true }));
        socket.onmessage = ({ data }) => resolve(JSON.parse(data).text);
        socket.onerror = () => resolve("refused");
    })"""
    with chromium_page() as page:
        page.goto(server.url)
        assert [page.evaluate(script, key) for key in (KEY, "wrong")] == ["Hello there.", "refused"]


@pytest.mark.parametrize(
    ("query", "message", "cause", "code"),
    [
        ("lang=xx", None, "unknown language", 4422),
        ("size=5", None, "unknown field 'size'", 4422),
        ("", "raw text", 'send {"text"', 4400),
        ("", '{"text": 5}', "'text'", 4422),
    ],
)
def test_an_error_names_its_cause_and_closes_the_stream(server, query, message, cause, code):
    with stream(server, query) as socket:
        if message:
            socket.send(message)
        detail, closed_with = failure(socket)
        assert cause in detail and closed_with == code


def test_a_silent_stream_is_closed(small):
    with stream(small) as socket:
        assert failure(socket)[1] == 4408


def test_the_size_limit_is_on_a_message_and_on_a_sentence_but_not_on_the_stream(small):
    with stream(small, "tokens=none") as socket:
        for _ in range(10):
            send(socket, text="It was late. " * 20)
        assert len(flush(socket)) == 200
        for _ in range(2):
            send(socket, text="and " * 150)
        assert failure(socket)[1] == 4413
    with stream(small) as socket, pytest.raises(ConnectionClosed, match="1009"):
        send(socket, text="a" * 1000)
        receive(socket)


def test_waiting_text_is_in_flight_until_the_stream_closes(small):
    def status():
        return small.client.post("/split", json={"text": "a" * 600}).status_code

    with stream(small) as socket:
        send(socket, text="It was late. " + "And " * 150)
        receive(socket)
        assert status() == 503
    wait_for(lambda: status() == 200)
    wait_for(
        lambda: 'sbd_requests_total{route="/split/live",status="101"}' in small.client.get("/metrics").text
    )


def test_sigterm_closes_a_stream():
    with live_server("serve") as server, stream(server) as socket:
        assert flush(socket) == []
        server.process.terminate()
        with pytest.raises(ConnectionClosed, match="1012"):
            receive(socket)
        assert server.process.wait(30) == 0
