"""The shipped models on hard cases, in files where ¦ marks each boundary."""

from pathlib import Path

import pytest

import sbd
from sbd.corpora.readers import read_documents

HELD_OUT = Path(__file__).parents[1] / "cases" / "test"
REQUIRED = HELD_OUT / "required"
CASES = [(path.stem, case) for path in sorted(REQUIRED.glob("*.txt")) for case in read_documents([path])]


def marked(text, spans):
    return "¦".join(text[start:end] for start, end in spans)


@pytest.mark.parametrize(
    ("name", "case"), CASES, ids=lambda value: getattr(value, "id", value).split(" (")[0]
)
@pytest.mark.parametrize("auto", [False, True])
def test_a_kind_of_hard_case(name, case, auto):
    """A file is named after its language, or after a model such as en-legal, which `auto` never chooses."""
    options = {"model": name} if "-" in name else {"lang": "auto" if auto else name}
    assert marked(case.text, sbd.spans(case.text, **options)) == marked(case.text, case.sentences)


@pytest.mark.parametrize("lang", ["ru", "en"])
def test_nine_in_ten_of_the_benchmark_cases_are_right(lang):
    cases = list(read_documents([HELD_OUT / f"{lang}.txt"]))
    assert sum(sbd.spans(case.text, lang) == case.sentences for case in cases) >= 0.9 * len(cases) > 0


def test_nine_in_ten_of_the_other_languages_cases_are_right():
    paths = [path for path in HELD_OUT.glob("*.txt") if path.stem[:2] not in ("ru", "en")]
    cases = [(path.stem, case) for path in paths for case in read_documents([path])]
    assert sum(sbd.spans(case.text, lang) == case.sentences for lang, case in cases) >= 0.9 * len(cases) > 0
