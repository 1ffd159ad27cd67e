import json

import pytest
from live_server import run_sbd
from toy_language import sbd as command

import sbd

TEXT = "- Он жил на ул. Мира. Потом [red]уехал\x1b!\n\nКонец"


def explain(*arguments, stdin=""):
    return command("explain", *arguments, stdin=stdin)


def test_each_candidate_has_its_context_score_decision_and_described_rules():
    lines = explain(TEXT, "--lang", "ru", "--top", 1).stdout.splitlines()
    inside, boundary, _ = sbd.Splitter("ru").explain(TEXT)
    assert lines[0].startswith(f"goes on   {inside.score:.3f}  - Он жил на ул⟦.⟧ Мира. Потом [re")
    first = inside.rules[0]
    assert first.description
    assert lines[1].split(maxsplit=2) == [
        f"{first.weight:+.1f}",
        f"{first.rule}={first.value}",
        first.description,
    ]
    assert lines[2].startswith(f"boundary  {boundary.score:.3f}")
    assert lines[4].endswith("[red]уехал·⟦!⟧↵↵Конец")


def test_an_override_is_named_and_described():
    output = explain("Ask the office. They know.", "--abbreviations", "office").stdout
    assert "decided by the override TAUGHT_LISTED: the dot follows one of the listed" in output


def test_json_from_standard_input():
    records = [json.loads(line) for line in explain("--json", "--top", 1, stdin=TEXT).stdout.splitlines()]
    assert [(TEXT[r["start"] : r["end"]], r["boundary"], len(r["rules"])) for r in records] == [
        (".", False, 1),
        (".", True, 1),
        ("!", True, 1),
    ]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("notes.txt", "It is late. We left."),
        ("page.html", "<p title='a. B'>It is <b>late</b>. We left.</p>"),
        ("page.md", "It is late. We left `a. B`."),
        ("records.jsonl", '{"id": "x", "text": "It is late. We left."}'),
    ],
)
def test_files_are_read_as_by_split(tmp_path, name, content):
    (tmp_path / name).write_text(content, encoding="utf-16")
    records = [json.loads(line) for line in explain(tmp_path / name, "--json").stdout.splitlines()]
    assert [(r["id"], r["left"]) for r in records if r["boundary"]] == [
        ("x" if "json" in name else str(tmp_path / name), "It is late")
    ]


def test_a_text_without_candidates_says_so_and_a_mistyped_option_is_no_text():
    assert "No candidates" in explain("Одно предложение.").stderr
    assert "No such option" in run_sbd("explain", "--jsno").stderr
