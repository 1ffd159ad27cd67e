import csv
import io
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sbd.formats.readers.base import Options
from sbd.formats.readers.records import read_json
from sbd.formats.readers.tables import read_table

RECORDS = [{"id": "a", "text": 'It rained, so "we" left. Ann stayed'}, {"id": "b", "text": "Nobody came."}]
FOUND = [("a", 'It rained, so "we" left.'), ("a", "Ann stayed"), ("b", "Nobody came.")]
JSONL = "".join(json.dumps(record) + "\n" for record in RECORDS)
QUOTED = 'a{0}"It rained, so ""we"" left. Ann stayed"\r\nb{0}Nobody came.\r\n'


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.csv", "id,text\r\n" + QUOTED.format(",")),
        ("a.csv", ("ID;Text\r\n" + QUOTED.format(";") + ";\r\n").encode("utf-8-sig")),
        ("a.csv", "sep=|\nid|TEXT\n" + QUOTED.format("|")),
        ("a.CSV", "Posts, May\n\nid, text\n" + QUOTED.format(", ")),
        ("a.tsv", ("id\ttext\r\n" + QUOTED.format("\t")).encode("utf-16")),
        ("a.json", json.dumps(RECORDS)),
        ("a.json", json.dumps(RECORDS, indent=2)),
        ("a.json", "".join(json.dumps(record, indent=2) for record in RECORDS)),
        ("a.json", JSONL),
        ("export", json.dumps(RECORDS)),
        ("a.txt", JSONL),
    ],
    ids=range(11),
)
def test_a_text_for_each_row_or_record(sbd_command, name, content):
    assert sbd_command.fields("id text", name, {name: content}) == FOUND


@pytest.mark.parametrize("content", [JSONL, json.dumps(RECORDS, indent=1)])
def test_json_on_standard_input(sbd_command, content):
    assert sbd_command.fields("id text", "", stdin=content.encode()) == FOUND
    assert sbd_command("split --input-format text", stdin=content.encode()).stdout.startswith(content[0])


@pytest.mark.parametrize(
    "text",
    [
        "{x} is a set.",
        "[1] Smith, J.",
        '["Sic", he wrote] is all.',
        '{"a": 1} is JSON.',
        "{}",
        "[2024]",
        "<3 you",
    ],
)
def test_prose_that_starts_like_json_or_html_stays_text(sbd_command, text):
    assert sbd_command("split --lang en", stdin=text.encode()).stdout.split() == text.split()


def test_nested_fields(sbd_command):
    hits = [{"_id": 1, "_source": {"body": "One."}}, {"_id": 2, "_source": {"body": "Two."}}]
    expected = [(1, "One."), (2, "Two.")]
    flags = "a.json --text-field _source.body --id-field _id"
    assert sbd_command.fields("id text", flags, {"a.json": json.dumps(hits)}) == expected
    flags = "--text-field hits.hits._source.body --id-field hits.hits._id"
    assert sbd_command.fields("id text", flags, stdin=json.dumps({"hits": {"hits": hits}})) == expected
    assert sbd_command.fields("text", "--text-field a.b", stdin='{"a.b": "Dotted."}') == [("Dotted.",)]
    assert "['_id', '_source.body']: name one with --text-field" in sbd_command.error("split a.json")


def test_records_without_ids_are_named_by_their_place(sbd_command):
    files = {"a.json": '["One.", null, "Two."]', "b.csv": 'text\n"Three,\r\nfour."\nFive, six.\n'}
    assert sbd_command.fields("id text", "a.json b.csv", files) == [
        ("a.json#1", "One."),
        ("a.json#3", "Two."),
        ("b.csv:2", "Three,\r\nfour."),
        ("b.csv:4", "Five, six."),
    ]


def test_a_quote_in_tsv_is_text(sbd_command):
    table = 'text\tn\n"No," she said.\t1\n"Never\t2\nFine.\t3\n'
    assert sbd_command("split a.tsv", {"a.tsv": table}).stdout == '"No," she said.\n"Never\nFine.\n'


def test_a_named_column_on_standard_input_and_beside_plain_files(sbd_command):
    assert sbd_command("split --text-field body", stdin=b"n;Body\n1;One.\n").stdout == "One.\n"
    files = {"in/a.csv": "body\nOne.\n", "in/b.txt": "Two.", "in/c.md": "# Three"}
    assert sbd_command("split in --text-field body", files).stdout == "One.\nTwo.\nThree\n"


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.csv", "n;body\n1;One.\n", "a.csv:1: no column 'text'; the table has ['n', 'body']"),
        ("a.csv", "Text,TEXT\na,b\n", "several columns"),
        ("a.csv", "n,text\n1,Yes, no.\n", "a.csv:2: the row has more cells"),
        ("a.csv", 'n,text\n1,Fine.\n2,"Cut short\n', "a.csv:3: not a row of CSV"),
        ("a.json", '[\n{"text": "A."},\n{"text": "B', "a.json:3: not valid JSON"),
        ("a.json", '[{"text": "A."}', "expecting ',' or ']'"),
        ("a.json", "[1]", "must be an object or a string"),
        ("a.json", "[" * 100_000, "nested too deeply"),
        ("a.jsonl", '{"text": ["A."]}', "must be a string"),
    ],
    ids=range(9),
)
def test_a_bad_table_or_record_is_named(sbd_command, name, content, message):
    assert message in sbd_command.error(f"split {name}", {name: content})


@given(st.lists(st.text('ab "\\\n\r,;[]{}я', min_size=1).filter(str.strip), max_size=5), st.integers(1, 9))
def test_records_are_whole_wherever_the_file_is_cut(texts, size):
    table = io.StringIO(newline="")
    csv.writer(table).writerows([("n", "text"), *enumerate(texts)])
    for read, content in (
        (read_table, table.getvalue()),
        (read_json, json.dumps([{"text": t} for t in texts])),
    ):
        chunks = [content[start : start + size] for start in range(0, len(content), size)]
        assert [text.read() for text in read(chunks, "name", Options())] == texts
