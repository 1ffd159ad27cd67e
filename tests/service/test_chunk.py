import json

import pytest
from live_server import live_server
from tokenizers import Tokenizer, models, pre_tokenizers

import sbd
from sbd.formats.shapes import sentence_json

TEXT = "Dr. Hale came 😀 at noon. We left at once! The café was shut.\n\nОн жил на ул. Мира. Потом уехал. "
PAGE = "# Guide\n\n## Fares\n\nTickets cost **two** euros. Children ride free.\n\n```\na. B\n```\n\n" + TEXT


@pytest.fixture(scope="module")
def client():
    with live_server("serve") as server:
        yield server.client


def chunk(client, text, **options):
    response = client.post("/chunk", json={"text": text, **options})
    assert response.status_code == 200, response.text
    return response.json()


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (TEXT * 20, {}),
        (TEXT * 400, {"size": 70, "overlap": 30}),
        (TEXT * 400, {"size": 30_000, "tokens": "search"}),
        ("and so on " * 4000, {"size": 35_000}),
        (TEXT, {"size": 9}),
        (PAGE, {"size": 60, "markup": "markdown"}),
        (" ", {}),
    ],
    ids=["defaults", "overlap", "large", "endless", "cut", "markup", "blank"],
)
def test_the_chunks_are_the_librarys(client, text, options):
    reply, markup = chunk(client, text, **options), "markup" in options
    assert reply["length"] == "characters"
    assert reply["chunks"] == [
        {"start": each.start, "end": each.end, "text": each.text}
        | ({"plain": each.plain, "headings": each.headings} if markup else {})
        | {"sentences": [sentence_json(one, lang=reply["lang"], markup=markup) for one in each.sentences]}
        for each in sbd.chunks(text, **options)
    ]


@pytest.mark.parametrize(("unit", "codec", "width"), [("utf16", "utf-16-le", 2), ("utf8", "utf-8", 1)])
def test_overlapping_chunks_have_exact_offsets(client, unit, codec, width):
    text = TEXT * 3
    chunks = chunk(client, text, size=70, overlap=30, offsets=unit)["chunks"]
    sentences = [sentence for each in chunks for sentence in each["sentences"]]
    for span in [*chunks, *sentences, *(token for each in sentences for token in each["tokens"])]:
        assert text.encode(codec)[span["start"] * width : span["end"] * width].decode(codec) == span["text"]
    assert chunks[1]["start"] < chunks[0]["end"]


def test_a_markdown_body_with_sizes_in_the_query(client):
    headers = {"Content-Type": "text/markdown"}
    reply = client.post("/chunk?size=60&overlap=9&include_text=false", content=PAGE, headers=headers).json()
    assert reply == chunk(client, PAGE, size=60, overlap=9, markup="markdown", include_text=False)
    assert '"text":' not in json.dumps(reply)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"size": 5, "overlap": 5}, "less than size"),
        ({"size": 0}, "'size'"),
        ({"length": "tokens"}, "--tokenizer"),
    ],
)
def test_wrong_sizes_are_refused(client, options, cause):
    response = client.post("/chunk", json={"text": TEXT, **options})
    assert response.status_code == 422
    assert cause in response.json()["detail"]


def test_a_tokenizer_named_at_start_up_measures_the_chunks(tmp_path):
    tokenizer = Tokenizer(models.WordLevel({"?": 0}, unk_token="?"))
    tokenizer.pre_tokenizer = pre_tokenizers.Whitespace()
    tokenizer.save(str(tmp_path / "tokenizer.json"))
    with live_server("serve", "--tokenizer", tmp_path / "tokenizer.json", "--workers", 2) as server:
        for options, length in [({}, tokenizer), ({"length": "characters"}, len)]:
            reply = chunk(server.client, TEXT, size=14, **options)
            assert reply["length"] == options.get("length", "tokens")
            expected = sbd.chunks(TEXT, size=14, length=length)
            assert [each["text"] for each in reply["chunks"]] == [each.text for each in expected]
        endless = chunk(server.client, "a" * 150_000, size=14, tokens="none")["chunks"]
        assert [each["end"] for each in endless] == [100_000, 150_000]
