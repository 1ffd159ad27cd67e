import json

from live_server import run_sbd
from tokenizers import Tokenizer, models, pre_tokenizers

import sbd

TEXT = (
    "# Mills\n\nIt rained all day. We stayed at home. Ann read.\n\n## Later\n\nThe sun came out. We left.\n"
)


def chunk(*arguments, text=TEXT):
    done = run_sbd("chunk", *arguments, stdin=text.encode())
    assert (done.returncode, done.stderr) == (0, "")
    return [json.loads(line) for line in done.stdout.splitlines()]


def test_the_chunks_are_the_librarys():
    found = chunk("--size", 45, "--overlap", 20, "--markup", "markdown")
    expected = sbd.chunks(TEXT, size=45, overlap=20, markup="markdown")
    assert len(found) > 2
    for record, each in zip(found, expected, strict=True):
        assert all(
            record[name] == getattr(each, name) for name in ("start", "end", "text", "plain", "headings")
        )
        assert [sentence["text"] for sentence in record["sentences"]] == [s.text for s in each.sentences]


def test_size_in_a_tokenizers_tokens(tmp_path):
    tokenizer = Tokenizer(models.WordLevel({"?": 0}, unk_token="?"))
    tokenizer.pre_tokenizer = pre_tokenizers.Whitespace()
    tokenizer.save(str(tmp_path / "tokenizer.json"))
    records = '{"id": 1, "text": "It rained. We left. Ann stayed."}\n{"id": 2, "text": "Yes."}'
    found = chunk("--size", 6, "--tokenizer", tmp_path / "tokenizer.json", "--jobs", 2, text=records)
    assert [(each["id"], each["text"]) for each in found] == [
        (1, "It rained. We left."),
        (1, "Ann stayed."),
        (2, "Yes."),
    ]
    assert "headings" not in found[0]


def test_an_overlap_must_be_less_than_the_size():
    done = run_sbd("chunk", "--size", 10, "--overlap", 10)
    assert done.returncode == 1 and "overlap" in done.stderr
