import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from live_server import live_server

import sbd
from sbd.engine import ENGINE
from sbd.formats.shapes import sentence_json
from sbd.pipeline.passages import PASSAGE_SIZE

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
    [f"{TEXT} " * 600, f"Раз. {'да 😀и ' * PASSAGE_SIZE} Два. Три.", " " * 2 * PASSAGE_SIZE],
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


MIXED = (
    "The committee met on Friday and approved the new bridge. Dr. Hale voted against it. " * 8
    + "\n\nКомитет собрался в пятницу и одобрил новый мост. Проф. Ветров голосовал против него."
)
PAGE = "<h1>Café &amp; bar</h1><script>a. B</script><p>It op<b>en</b>s at 9. Come in 😀!<p>Пока."


def as_served(text, **options):
    """The reply that the library's results make."""
    splitter = sbd.Splitter(**options)
    lang, model = splitter.identify(text)
    sentences = [sentence_json(each, lang=lang, markup="markup" in options) for each in splitter.split(text)]
    return {"lang": lang, "model": model, "offsets": "codepoint", "sentences": sentences}


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (PAGE, {"markup": "html"}),
        ("# A title\n\nSome *text*. More `a. B` here.\n\n- an item", {"markup": "markdown"}),
        ("Council approves new bridge The vote was close.", {"unmarked": True}),
        ("Ask Zorb. Smith and Quux. Jones. They know.", {"abbreviations": ["Zorb.", "Quux"]}),
        ("Council meets Zorb. Smith The vote was close.", {"abbreviations": ["Zorb"], "unmarked": True}),
        ("Er kam am 14. Oktober. Wir gingen.", {"lang": "DE-at"}),
        ("Он жил на ул. Мира.", {"lang": "de,fr,en"}),
    ],
    ids=["html", "markdown", "unmarked", "abbreviations", "both", "spelling", "choice"],
)
def test_an_option_means_the_same_in_a_request_the_query_a_batch_and_python(client, text, options):
    expected = as_served(text, **options)
    assert split(client, text, **options) == expected != split(client, text, lang="ru")
    headers = {"Content-Type": "text/plain"}
    assert client.post("/split", params=options, content=text, headers=headers).json() == expected
    batch = client.post("/split/batch", json={"documents": [{"id": 1, "text": text}] * 2, **options})
    assert batch.json()["results"] == [{"id": 1} | expected] * 2


def test_abbreviations_in_the_query_may_be_joined_by_commas(client):
    reply = client.post("/split?abbreviations=Zorb.,Quux", json={"text": "Ask Zorb. He and Quux. We know."})
    assert (
        len(reply.json()["sentences"])
        == 1
        < len(split(client, "Ask Zorb. He and Quux. We know.")["sentences"])
    )


def test_a_sentence_states_only_what_the_reply_does_not(client):
    reply = split(client, MIXED)
    assert reply == as_served(MIXED)
    assert [reply["lang"], *(each.get("lang") for each in reply["sentences"])] == [
        "en",
        *[None] * 16,
        "ru",
        "ru",
    ]
    assert not any({"kind", "plain"} & each.keys() for each in reply["sentences"])
    heading = split(client, PAGE, markup="html")["sentences"][0]
    assert (heading["kind"], heading["plain"], heading["text"]) == ("heading", "Café & bar", "Café &amp; bar")


def test_a_language_that_lacks_unmarked_says_so(client):
    response = client.post("/split", json={"text": "我喜欢北京。", "lang": "zh", "unmarked": True})
    assert response.status_code == 422 and "lacks" in response.json()["detail"]
    assert "lacks" in split(client, "我喜欢北京。", unmarked=True)["warning"]


@pytest.mark.parametrize(
    ("kind", "declared", "encoding"),
    [
        ("text/html", "", "utf-8"),
        ("text/html", "windows-1251", "cp1251"),
        ("text/html", "windows-1251", "utf-8"),
        ("text/html", "windows-1251", "utf-16"),
        ("text/html; charset=koi8-r", "windows-1251", "koi8-r"),
        ("application/xhtml+xml", "koi8-r", "koi8-r"),
    ],
)
def test_an_html_body_is_read_in_its_charset(client, kind, declared, encoding):
    page = f'<meta charset="{declared}"><p>Раз.<p>Два!'
    response = client.post("/split", content=page.encode(encoding), headers={"Content-Type": kind})
    assert response.json() == as_served(page, markup="html")


def test_the_query_overrules_the_markup_of_the_content_type(client):
    text, headers = "# One\nTwo", {"Content-Type": "text/markdown"}
    assert client.post("/split", content=text, headers=headers).json() == as_served(text, markup="markdown")
    assert client.post("/split?markup=none", content=text, headers=headers).json() == as_served(text)


def test_a_batch_gives_what_single_requests_give(client):
    documents = [{"text": text} for text in [TEXT, "", MIXED, "One. Two.", f"{TEXT} " * 300, "Да."]]
    documents += [
        {"text": PAGE, "markup": "html"},
        {"text": TEXT, "lang": "en"},
        {"text": TEXT, "model": "ru"},
    ]
    singles = [split(client, **document, offsets="utf16") for document in documents]
    documents += [{"text": "Short one."}] * 300
    singles += [split(client, "Short one.", offsets="utf16")] * 300
    numbered = [document | {"id": number} for number, document in enumerate(documents)]
    results = client.post("/split/batch", json={"documents": numbered, "offsets": "utf16"}).json()["results"]
    assert results == [single | {"id": number} for number, single in enumerate(singles)]


def test_a_page_that_cannot_be_read_fails_alone(client):
    documents = [{"id": 1, "text": "<div>" * 20_000}, {"id": 2, "text": PAGE}]
    deep, good = client.post("/split/batch", json={"documents": documents, "markup": "html"}).json()[
        "results"
    ]
    assert "nested" in deep["error"] and good["sentences"]


def test_commas_inside_a_string_are_no_json_values(client):
    assert len(split(client, 'a, "b", ' * 110_000, tokens="none")["sentences"]) == 1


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
    ("/split", "text/plain; charset=punycode", "a", 415, "not a charset"),
    ("/split", "text/html", "<p>Раз".encode("cp1251"), 400, "name the charset"),
    ("/split", "text/html", "<div>" * 20_000, 422, "nested"),
    ("/chunk", "text/markdown", "- a\n" * 2_000_001, 422, "send it in parts"),
    ("/split", JSON, {"text": "a", "markup": "rst"}, 422, "'markup'"),
    ("/split", JSON, {"text": "a", "abbreviations": ["a"] * 1001}, 422, "at most 1000"),
    ("/split", JSON, {"text": "a", "abbreviations": ["?!"]}, 422, "is no abbreviation"),
    ("/split", JSON, {"text": "a", "abbreviations": "README.md"}, 422, "valid list"),
    ("/split", JSON, {"text": "a", "lang": "de,xx"}, 422, "unknown language 'xx'"),
    ("/split?lang=%ff", "text/plain", "a", 400, "query is not valid"),
    ("/split?lang=en&lang=ru", "text/plain", "a", 422, "twice"),
    ("/split/batch", JSON, {"documents": [[[]] * 200_000]}, 413, "values"),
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
    ("/split", JSON, {"text": "a", "model": "models/ru.sbd"}, 422, "no model is named"),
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
