import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from live_server import live_server

import sbd
from sbd.engine import ENGINE
from sbd.service.replies import PIECE

TEXT = "Он жил на ул. Мира 👨‍👩‍👧 с 2001 г. и не жалел. 𝒳 уехал! Dr. Hale stayed."
UNITS = {"codepoint": ("utf-32-le", 4), "utf16": ("utf-16-le", 2), "utf8": ("utf-8", 1)}
JSON = "application/json"


@pytest.fixture(scope="module")
def client():
    with live_server("serve") as server:
        yield server.client


def split(client, text, **options):
    response = client.post("/split", content=json.dumps({"text": text, **options}))
    assert response.status_code == 200, response.text
    return response.json()


def flat(reply):
    return [span for sentence in reply["sentences"] for span in [sentence, *sentence["tokens"]]]


def assert_same_as_library(client, text, unit):
    codec, width = UNITS[unit]
    encoded = text.encode(codec, "surrogatepass")
    spans = flat(split(client, text, offsets=unit))
    cut = [
        encoded[span["start"] * width : span["end"] * width].decode(codec, "surrogatepass") for span in spans
    ]
    expected = [span.text for sentence in sbd.split(text) for span in [sentence, *sentence.tokens]]
    assert cut == [span["text"] for span in spans] == expected


def test_the_shape_of_a_reply(client):
    reply = split(client, "Ёж спит. Два!")
    assert (reply["lang"], reply["model"]) == sbd.Splitter().identify("Ёж спит. Два!")
    assert (reply["offsets"], len(reply["sentences"])) == ("codepoint", 2)
    assert reply["sentences"][1] == {
        "start": 9,
        "end": 13,
        "text": "Два!",
        "score": 1,
        "tokens": [
            {"start": 9, "end": 12, "text": "Два", "kind": "word", "norm": "два"},
            {"start": 12, "end": 13, "text": "!", "kind": "punct", "norm": "!"},
        ],
    }


@pytest.mark.parametrize("tokens", ["treebank", "search"])
@pytest.mark.parametrize("text", [TEXT, "Ёж П Р И В Е Т шлёт. Кто-\nто ждёт за\u0301мок.", "我喜欢北京。"])
def test_kinds_and_norms_are_the_librarys(client, text, tokens):
    served = [token for each in split(client, text, tokens=tokens)["sentences"] for token in each["tokens"]]
    expected = [token for each in sbd.split(text, tokens=tokens) for token in each.tokens]
    assert [(t["kind"], t["norm"], t.get("tag")) for t in served] == [
        (t.kind, t.norm, t.tag) for t in expected
    ]


def test_tokens_carry_what_their_language_knows(client):
    article, noun = split(client, "la hundojn", lang="eo")["sentences"][0]["tokens"]
    assert (article["stop"], noun["stop"], noun["lemma"]) == (True, False, "hundo")


@given(
    st.lists(st.sampled_from([*TEXT.split(), " ", "\r\n", "\ud83d"]) | st.text()),
    st.sampled_from(list(UNITS)),
)
def test_offsets_are_exact_in_every_unit(client, pieces, unit):
    assert_same_as_library(client, "".join(pieces), unit)


@pytest.mark.parametrize("unit", UNITS)
@pytest.mark.parametrize(
    "text",
    [f"{TEXT} " * 600, f"Раз. {'да 😀и ' * PIECE} Два. Три.", " " * 2 * PIECE],
    ids=["long", "endless", "blank"],
)
def test_a_streamed_reply_is_the_same(client, text, unit):
    assert_same_as_library(client, text, unit)


def test_text_and_tokens_can_be_left_out(client):
    full, small = flat(split(client, TEXT)), flat(split(client, TEXT, include_text=False))
    assert [(span["start"], span["end"]) for span in small] == [(span["start"], span["end"]) for span in full]
    assert not any("text" in span for span in small)
    assert [(span["start"], span["end"]) for span in flat(split(client, TEXT, tokens="none"))] == sbd.spans(
        TEXT
    )


def test_max_length(client):
    spans = [(span["start"], span["end"]) for span in split(client, TEXT, max_length=20)["sentences"]]
    assert spans == sbd.Splitter(max_length=20).spans(TEXT) != sbd.spans(TEXT)


@pytest.mark.parametrize(
    ("encoding", "parameter"),
    [("utf-8", ""), ("utf-8-sig", ""), ("utf-16", ""), ("koi8-r", "; charset=KOI8-R")],
)
def test_plain_text_with_options_in_the_query(client, encoding, parameter):
    response = client.post(
        "/split?tokens=search&include_text=false&max_length=99",
        content="Раз. Два!".encode(encoding),
        headers={"Content-Type": f"text/plain{parameter}"},
    )
    assert response.json() == split(client, "Раз. Два!", tokens="search", include_text=False)


def test_a_bad_document_fails_alone(client):
    documents = [
        {"id": "a", "text": TEXT},
        {"id": 2, "text": 5},
        "no object",
        {"id": "c", "text": "x", "lang": "xx"},
        {"id": "d", "text": "Cut \ud83d", "lang": "en"},
    ]
    body = json.dumps({"documents": documents, "offsets": "utf8"})
    results = client.post("/split/batch", content=body).json()["results"]
    assert [result["id"] for result in results] == ["a", 2, None, "c", "d"]
    assert results[0] == {"id": "a"} | split(client, TEXT, offsets="utf8")
    causes = zip(results[1:4], ["'text'", "JSON object", "unknown language"], strict=True)
    assert all(cause in result["error"] for result, cause in causes)
    assert results[4]["sentences"][0]["end"] == 7


LONG = "secret " * 10_000
REFUSALS = [
    ("/split", JSON, '{"text": "' + LONG, 400, "not valid JSON"),
    ("/split", JSON, "", 400, "not valid JSON"),
    ("/split", JSON, "[" * 100_000, 400, "nested too deeply"),
    ("/split", JSON, b'{"text": "\xff"}', 400, "not valid utf-8 at byte 10"),
    ("/split", "text/plain", "Раз".encode("cp1251"), 400, "charset"),
    ("/split", "text/plain; charset=klingon", "a", 415, "unknown encoding"),
    ("/split", "image/png", "a", 415, "content type"),
    ("/split", JSON, [LONG], 422, "JSON object"),
    ("/split", JSON, {}, 422, "'text': Field required"),
    ("/split", JSON, {"text": [LONG]}, 422, "'text'"),
    ("/split", JSON, {"text": "a", LONG: 1}, 422, "unknown field"),
    ("/split", JSON, {"text": "a", "\ud800": 1}, 422, "field"),
    ("/split", JSON, {"text": "a", "lang": LONG}, 422, "unknown language"),
    ("/split", JSON, {"text": "a", "tokens": "all"}, 422, "'tokens'"),
    ("/split", JSON, {"text": "a", "max_length": 0}, 422, "'max_length'"),
    ("/split", JSON, {"text": "a", "model": "ru", "lang": "en"}, 422, "is for the language ru"),
    ("/split", JSON, {"text": "a", "model": "models/ru.sbd"}, 422, "no model"),
    ("/split?token=none", "text/plain", "a", 422, "unknown field 'token'"),
    ("/split/batch", JSON, {"documents": [], "lang": "xx"}, 422, "unknown language"),
    ("/split/batch", JSON, {"documents": [0] * 10_001}, 422, "at most 10000"),
    ("/split/batch", "text/plain", "a", 415, "content type"),
]


@pytest.mark.parametrize(
    ("path", "kind", "body", "status", "cause"), REFUSALS, ids=[case[-1] for case in REFUSALS]
)
def test_a_refusal_is_short_and_names_the_cause(client, path, kind, body, status, cause):
    content = body if isinstance(body, str | bytes) else json.dumps(body)
    response = client.post(path, content=content, headers={"Content-Type": kind})
    assert response.status_code == status
    assert cause in response.json()["detail"]
    assert len(response.content) < 400


def test_health_names_the_engine_and_the_models(client):
    assert client.head("/health").status_code == 200
    health = client.get("/health").json()
    assert (health["status"], health["engine"]) == ("ok", ENGINE)
    assert {"name": "ru", "lang": "ru", "default": True, "stale": False} in health["models"]
