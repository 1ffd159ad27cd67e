import subprocess
import sys
from pathlib import Path

import pytest
from live_server import environment, live_server

EXAMPLES = Path(__file__).parents[1] / "examples"


def search(server, query):
    command = [
        sys.executable,
        EXAMPLES / "search.py",
        EXAMPLES / "documents.jsonl",
        query,
        "--url",
        server.url,
    ]
    env = environment(NO_PROXY="*", PYTHONUTF8="1")
    return subprocess.check_output(command, env=env, encoding="utf-8").splitlines()


def test_tantivy_returns_whole_sentences_with_the_hits_marked():
    with live_server("serve") as server:
        assert search(server, "Ёлка площади") == [
            "holiday: На <b>площади</b> им. А. С. Пушкина уже стоит <b>елка</b> высотой 21,5 м.",
            "forest: Каждая третья <b>ёлка</b> выросла выше человека!",
        ]
        assert search(server, 'maps:"') == [
            "library: Dr. Hale of St. Anne&#x27;s College will read "
            "from her notes on &lt;<b>maps</b>&gt; &amp; charts."
        ]
        assert search(server, "кит") == search(server, "?!") == []


@pytest.mark.parametrize(
    ("question", "file", "sentence"),
    [
        ("Can I bring my pet?", "on-board.html", "Dogs and cats travel <b>free</b> if they stay on a lead."),
        ("How long is the trip?", "timetable.txt", "The crossing takes 25 minutes."),
    ],
)
def test_an_answer_is_marked_in_its_source(question, file, sentence):
    command = [sys.executable, EXAMPLES / "answer.py", EXAMPLES / "ferry", question]
    place, _, shown = (
        subprocess.check_output(command, env=environment(PYTHONUTF8="1")).decode().partition("\n")
    )
    start = (EXAMPLES / "ferry" / file).read_bytes().decode().index(sentence)
    assert file in place and f"({start}-{start + len(sentence)})" in place
    assert f"【{sentence}】" in shown
