import subprocess
import sys
from pathlib import Path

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
