import json

import pytest
from own_models import build_model
from toy_language import sbd


@pytest.fixture
def models(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return build_model(tmp_path / "old.sbd", ".!"), build_model(tmp_path / "new.sbd", ".;")


def test_each_boundary_that_differs_is_shown_with_its_line_and_context(models, tmp_path):
    (tmp_path / "a.txt").write_text("One. Two! Three\r\nand\x1b four; five.", newline="")
    done = sbd("diff", *models, "a.txt", "--context", 9)
    assert done.stdout.splitlines() == ["- a.txt:1: One. Two!¦ Three↵a", "+ a.txt:2: nd· four;¦ five."]
    assert done.stderr == "Boundaries: 1 added, 1 removed, 1 the same.\n"
    sbd("diff", *models, "a.txt", "--exit-code", status=1)
    assert sbd("diff", models[0], models[0], "a.txt", "--exit-code").stdout == ""


def test_markup_and_records_are_read_as_by_split(models, tmp_path):
    page = "<p title='a; b'>Salt &amp; pepper; bread</p>"
    (tmp_path / "a.html").write_text(page)
    (tmp_path / "b.jsonl").write_text('{"id": 7, "text": "Go! Now"}\n')
    changes = map(json.loads, sbd("diff", *models, "a.html", "b.jsonl", "--json").stdout.splitlines())
    assert [(each["id"], each["offset"], each["change"]) for each in changes] == [
        ("a.html", page.index(" bread"), "added"),
        (7, 3, "removed"),
    ]


def test_a_missing_model_is_named(models):
    assert "no model gone.sbd" in sbd("diff", models[0], "gone.sbd", status=1).stderr
