import json

import pytest
from browser import chromium_page
from click.testing import CliRunner
from own_models import build_model
from small_model import small_model

from sbd.cli import main

CASES = "Ask Dr. Hale.¦ We left.\n--\n<b>Is it</b> <script>alert(1)</script>?¦ No.\n"


def benchmark(*arguments):
    """In this process, since a new one spends seconds importing the learners."""
    return CliRunner().invoke(main, ["benchmark", *map(str, arguments)], catch_exceptions=False)


@pytest.fixture
def cases(tmp_path):
    (path := tmp_path / "mine.txt").write_text(CASES, encoding="utf-8")
    return path


def test_with_no_files_it_runs_on_its_own_cases_and_says_so():
    done = benchmark("--systems", "sbd,naive")
    assert done.exit_code == 0, done.stderr
    assert all(
        text in done.stdout for text in ("ru, flat", "en, wrapped", "own test cases", "model-labelled")
    )


def test_json_for_a_model_of_rules_alone(cases, tmp_path):
    model = build_model(tmp_path / "asks.sbd", "?", "en")
    done = benchmark(cases, "--model", model, "--systems", "sbd,maxent,student", "--format", "json")
    data = json.loads(done.stdout)
    (found,) = data["corpora"][0]["scores"]["written"].values()
    assert [found[key] for key in ("hit", "extra", "missed", "precision", "recall")] == [1, 0, 1, 100, 50]
    assert [note.split()[4] for note in data["notes"]] == ["maxent", "student"]


def test_the_report_loads_nothing_and_shows_text_as_text(cases, tmp_path):
    small_model().save(model := tmp_path / "small.sbd")
    report = tmp_path / "report.html"
    done = benchmark(cases, "--model", model, "--systems", "sbd,tree,razdel", "--report", report)
    assert (done.exit_code, done.stderr) == (0, "")
    with chromium_page() as page:
        requests = []
        page.on("request", lambda request: requests.append(request.url))
        page.goto(report.as_uri())
        assert [url for url in requests if not url.startswith("data:")] == [report.as_uri()]
        assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 3
        assert "<b>Is it</b> <script>alert(1)</script>?¦ No." in page.inner_text(".mistakes")
        assert page.inner_text("tr.ours").split()[:3] == ["sbd", "0", "1"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--systems", "sbd,nltk"], "unknown system 'nltk'"),
        (["--lang", "zh"], "no test cases of its own"),
        (["--model", "en", "--lang", "ru"], "the model is for the language en"),
        (["absent.jsonl"], "absent.jsonl"),
        (["{cases}", "--systems", "jieba"], "none of these systems"),
        (["{cases}", "--report", "{cases}"], "is also an input"),
        (["{cases}", "--report", "{cases}.d/report.html"], "cannot be written"),
    ],
)
def test_a_mistake_gets_one_message(arguments, message, cases):
    done = benchmark(*(argument.format(cases=cases) for argument in arguments))
    assert (done.exit_code, done.stdout, done.stderr.count("\n")) == (1, "", 1)
    assert message in done.stderr
    assert cases.read_text(encoding="utf-8") == CASES


def test_unmarked_is_scored_on_the_joined_view(tmp_path):
    (path := tmp_path / "en-news.txt").write_text(
        "Council approves new bridge¦\nThe vote was close.¦ It passed.\n", "utf-8"
    )

    def missed(*flags):
        arguments = [
            "benchmark",
            str(path),
            "--systems",
            "sbd",
            "--views",
            "joined",
            "--format",
            "json",
            *flags,
        ]
        (section,) = json.loads(CliRunner().invoke(main, arguments).stdout)["corpora"]
        assert list(section["scores"]) == ["joined"]
        return section["scores"]["joined"]["sbd"]["missed"]

    assert (missed(), missed("--unmarked")) == (1, 0)
