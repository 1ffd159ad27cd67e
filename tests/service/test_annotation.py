import json
import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from browser import chromium_page
from live_server import live_server
from playwright.sync_api import expect
from toy_language import sbd, sentences, train_model

from sbd import Splitter
from sbd.learn.labels import Answer, LabelsFile
from sbd.learn.questions import Question

RECORD = '{"format":1,"left":"Toki","mark":".","right":" Pona","label":true}\n'


@pytest.fixture(scope="module")
def toy(tmp_path_factory):
    return train_model(tmp_path_factory.mktemp("toy"))


@pytest.fixture
def labels(tmp_path):
    return tmp_path / "labels.jsonl"


@pytest.fixture
def command(toy, tmp_path, labels):
    raw = tmp_path / "raw.txt"
    text = " <b>𝒳</b> ".join(" ".join(sentences(3, seed, titles=["sr", "profe"])) for seed in range(30))
    raw.write_text(text, encoding="utf-8")
    return "annotate", raw, "--model", toy, "--out", labels


def saved(labels):
    return [json.loads(line) for line in labels.read_text(encoding="utf-8").splitlines()]


def answer(server, label):
    state = server.client.get("/state").json()
    server.client.post("/answer", json={"turn": state["turn"], "label": label}).raise_for_status()


def press(page, key):
    counts = page.text_content("#counts")
    page.keyboard.press(key)
    expect(page.locator("#counts")).not_to_have_text(counts)


def answer_truly(page, count):
    for _ in range(count):
        inside = page.text_content("#mark") == ";" or page.text_content("#left").endswith((" sr", " profe"))
        press(page, "n" if inside else "y")


def test_a_session_in_the_browser_survives_a_kill(command, labels):
    with chromium_page() as page:
        with live_server(*command) as server:
            page.goto(server.url)
            expect(page.locator("#counts")).to_contain_text("0 yes")
            first = page.text_content("#context")
            assert "<b>𝒳</b>" in first
            press(page, "s")
            assert [record["label"] for record in saved(labels)] == [None]
            assert page.text_content("#context") != first
            press(page, "u")
            assert (saved(labels), page.text_content("#context")) == ([], first)

            for rounds in (1, 2):
                answer_truly(page, 10)
                page.click("#retrain")
                expect(page.locator("#rounds tr")).to_have_count(rounds, timeout=60_000)
            assert page.locator("#curve circle").count() == 4
            table, counts = page.text_content("#rounds"), page.text_content("#counts")
            server.process.kill()
            server.process.wait()
            page.keyboard.press("y")
            expect(page.locator("#error")).to_contain_text("does not answer")

        with live_server(*command) as server:
            page.goto(server.url)
            expect(page.locator("#counts")).to_have_text(counts)
            assert page.text_content("#rounds") == table
            answer_truly(page, 5)
    records = saved(labels)
    assert len({(record["left"], record["right"]) for record in records}) == len(records) == 25
    assert len(Splitter(model=labels.with_suffix(".sbd")).spans("Mi profe. Ann lon. Pini")) == 2


def test_only_the_page_itself_may_answer_and_only_once(command, labels):
    with live_server(*command) as server:
        body = {"turn": server.client.get("/state").json()["turn"], "label": True}

        def status(path="/answer", **request):
            return server.client.post(path, **{"json": body, **request}).status_code

        assert status(headers={"Origin": "http://other.example"}) == 403
        assert status("/retrain", headers={"Content-Type": "text/plain"}) == 403
        assert status(headers={"Host": "other.example"}) == 400
        assert status(json={**body, "label": "yes"}) == 422
        assert status("/undo") == 409
        assert status("/retrain") == 400
        assert saved(labels) == []
        with ThreadPoolExecutor(4) as pool:
            assert sorted(pool.map(lambda _: status(), range(4))) == [200, 409, 409, 409]
        assert len(saved(labels)) == 1
        assert "in use" in sbd(*command, status=1).stderr


@pytest.mark.parametrize(
    "content",
    [
        (RECORD + RECORD[:30]).encode(),
        RECORD.strip().encode(),
        (RECORD + "\n").replace("\n", "\r\n").encode("utf-16"),
    ],
    ids=["torn", "no line end", "saved on Windows"],
)
def test_a_torn_or_edited_labels_file_is_resumed(labels, content):
    labels.write_bytes(content)
    LabelsFile(labels).add(Answer(Question("Mi", ";", " sina"), False))
    added = {"format": 1, "left": "Mi", "mark": ";", "right": " sina", "label": False}
    assert saved(labels) == [json.loads(RECORD), added]


def test_the_queue_ends_and_repeats_are_asked_once(command, labels):
    command[1].write_text(("Toki pona. Mela suna lipu nasin tenpo walo kiwen kala " * 9), encoding="utf-8")
    with live_server(*command) as server:
        while server.client.get("/state").json()["question"]:
            answer(server, True)
    assert len(saved(labels)) == 2  # the first has less text before it


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"text": "A corpus."}\n', "labels.jsonl:1: this is not a labelled candidate"),
        ("My notes", "labels.jsonl:1: not a line of JSON"),
        (RECORD + RECORD.replace("true", '"yes"'), "labels.jsonl:2: the field 'label'"),
        (RECORD.replace(":1", ":2"), "upgrade sbd"),
    ],
)
def test_another_file_is_not_taken_for_labels(command, labels, content, message):
    labels.write_text(content)
    assert message in sbd(*command, status=1).stderr
    assert labels.read_text() == content


def test_another_model_is_not_replaced(command, toy):
    assert re.search("would replace the model .*toy.sbd", sbd(*command, "--save", toy, status=1).stderr)


def test_with_unmarked_gaps_are_asked_about_and_learned(tmp_path, labels):
    text = "It was signed by the Supreme court"
    (tmp_path / "raw.md").write_text("It was *signed* by the Supreme court\n\n    Code. Is left out")
    with live_server(
        "annotate", tmp_path / "raw.md", "--lang", "en", "--unmarked", "--out", labels
    ) as server:
        question = server.client.get("/state").json()["question"]
        assert question == {"left": "It was signed by the", "mark": " ", "right": "Supreme court"}
        answer(server, True)
        (done,) = server.client.post("/retrain", json={}, timeout=120).json()["rounds"]
    assert (done["before"], done["after"], done["changed"]) == (1, 0, 1)
    assert len(Splitter(model=labels.with_suffix(".sbd"), unmarked=True).spans(text)) == 2
