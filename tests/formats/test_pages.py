import json

import pytest

PAGE = "<!DOCTYPE html><script>a.b(); C.d()</script><h1>Tom &amp; Ann</h1><p>One <b>b</b>ig step. Two.</p>"
LINES = "Tom & Ann\nOne big step.\nTwo.\n"


def test_a_page_is_known_by_name_or_by_content(sbd_command):
    assert sbd_command("split a.htm", {"a.htm": PAGE.removeprefix("<!DOCTYPE html>")}).stdout == LINES
    assert sbd_command("split", stdin=PAGE).stdout == LINES
    assert sbd_command("split a.pdf", {"a.pdf": PAGE}).stdout == LINES
    assert "<script>" in sbd_command("split a.htm --markup none").stdout


def test_jsonl_points_into_the_source(sbd_command):
    found = sbd_command.records("split a.html --format jsonl --lang en", {"a.html": PAGE})
    assert [(each["kind"], each["plain"]) for each in found[:2]] == [
        ("heading", "Tom & Ann"),
        ("text", "One big step."),
    ]
    for span in (span for each in found for span in (each, *each["tokens"])):
        assert PAGE[span["start"] : span["end"]] == span["text"]
    (plain,) = sbd_command.records("split --format jsonl --lang en", stdin="One.")
    assert list(plain) == ["id", "start", "end", "text", "score", "tokens"]


def test_an_identified_language_is_stated(sbd_command):
    text = "It was late in the evening, and they had all gone home.\n\n"
    text += "Было уже поздно, и все давно ушли домой спать."
    assert sbd_command.fields("lang", "--lang en,ru", stdin=text) == [("en",), ("ru",)]


def test_formats_for_words_get_the_visible_ones(sbd_command):
    assert "One big step ." in sbd_command("split --format nltk", stdin=PAGE).stdout
    start = PAGE.index("b</b>")
    rows = [row.split("\t") for row in sbd_command("split --format conllu", stdin=PAGE).stdout.splitlines()]
    assert next(row[-1] for row in rows if row[1:2] == ["big"]).endswith(f":{start + len('b</b>ig')}")


def test_markup_inside_records(sbd_command):
    record = json.dumps({"text": "# Title\nSome *text*."})
    assert sbd_command("split --markup markdown", stdin=record).stdout == "Title\nSome text.\n"


@pytest.mark.parametrize(
    ("declaration", "text", "encoding"),
    [
        ("<meta charset=koi8-r>", "Да", "koi8-r"),
        ('<meta http-equiv="Content-Type" content="text/html; charset=ISO-8859-1">', "“€”", "cp1252"),
        ("<!-- <meta charset=cp1251> --><META CHARSET='Shift_JIS'>", "①日本", "cp932"),
        ('<?xml version="1.0" encoding="gb2312"?>', "喆", "gbk"),
        ("<meta charset=iso-2022-jp>", "日本", "iso2022_jp"),
        ("<meta charset=windows-1251>", "Да", "utf-8"),
        ("<meta charset=utf-16>", "Да", "utf-8"),
    ],
)
def test_a_declared_charset_is_no_guess(sbd_command, declaration, text, encoding):
    done = sbd_command("split a.html", {"a.html": f"{declaration}<p>{text}</p>".encode(encoding)})
    assert (done.stdout, done.stderr) == (f"{text}\n", "")


UNREADABLE = {
    "in/a.png": (b"\x89PNG\r\n\x1a\n\0\0", "an image"),
    "in/b.doc": (b"\xd0\xcf\x11\xe0\0\0", "save it as .docx"),
    "in/c.docx": (b"\xd0\xcf\x11\xe0\0\0", "encrypted"),
    "in/d.docx": (b"PK\x03\x04\0\0", "damaged"),
    "in/e.pdf": (b"%PDF-1.7\n", "damaged"),
    "in/f.pdf": (b"", "damaged"),
    "in/g.rtf": (rb"{\rtf1 Hello}", "RTF"),
    "in/h.html": (b"<div>" * 100_000 + b"x", "nested"),
    "in/i.csv": (b"a,b\n1,2\n", "no column"),
    "in/j.xz": (b"\xfd7zXZ\0", "unpack"),
    "in/k.txt": ("Да, да. Нет".encode() + b"\xff.", "not valid utf-8"),
}


@pytest.mark.parametrize("name", UNREADABLE)
def test_an_unreadable_file_is_named_with_the_cause(sbd_command, name):
    content, cause = UNREADABLE[name]
    message = sbd_command.error(f"split {name}", {name: content})
    assert name in message and cause in message


@pytest.mark.parametrize(
    "command", ["split", "count --format csv", "lexicon concordance --kind word --context 0"]
)
def test_unreadable_files_and_records_can_be_skipped(sbd_command, command):
    files = {name: content for name, (content, _) in UNREADABLE.items()}
    files |= {"in/y.json": '[{"text": "Apples"}, 5, {"text": "Pears"}]', "in/z.md": "[Plums](elsewhere)"}
    done = sbd_command(f"{command} in --skip-unreadable", files)
    assert done.exit_code == 0
    assert all(word in done.stdout.lower() for word in ("apples", "pears", "plums"))
    assert "elsewhere" not in done.stdout
    assert [line.split(":")[1].strip() for line in done.stderr.splitlines()] == [*UNREADABLE, "in/y.json"]


def test_a_suffix_that_promises_another_format_gets_a_warning(sbd_command):
    assert (
        "plain lines to out.jsonl; give --format jsonl"
        in sbd_command("split -o out.jsonl", stdin="A.").stderr
    )
    assert sbd_command("split -o out.jsonl --format lines", stdin="A.").stderr == ""
    assert sbd_command("split -o out.txt", stdin="A.").stderr == ""
