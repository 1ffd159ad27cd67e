import csv
import gzip
import inspect
import json
import os
import pty
import signal
import subprocess
import unicodedata
from contextlib import suppress

import conllu
import openpyxl
import pytest
from live_server import SBD, run_sbd, wait_for

import sbd
from sbd.cli.split import command
from sbd.corpora.readers import read_documents

SENTENCES = ["Майский день на ул. Зелёной был тёплым.", "Кто придёт вечером?", "Все свои!"]
TEXT = "Майский день на ул. Зелёной был\nтёплым. Кто придёт вечером?\n\nВсе свои!\n"
AWKWARD = '- Да; "нет"\tили\nможет быть.\n\n=1+2 и @ann, 007.'


def split(*arguments, text=""):
    done = run_sbd("split", *arguments, stdin=text.encode())
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def records(output):
    return [json.loads(line) for line in output.splitlines()]


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file, delimiter=";"))


def test_one_sentence_a_line_in_utf8_whatever_the_locale():
    done = run_sbd("split", stdin=TEXT.encode(), env={"LC_ALL": "C", "PYTHONIOENCODING": "ascii"})
    assert done.stdout.splitlines() == SENTENCES
    assert split(text=" \n") == ""


@pytest.mark.parametrize(
    "content",
    [
        TEXT.replace("\n", "\r\n").encode("utf-8-sig"),
        TEXT.replace("\n", "\r").rstrip().encode("utf-16"),
        TEXT.encode("cp866"),
        TEXT.replace(" ", "\xa0").encode("cp1251"),
        unicodedata.normalize("NFD", TEXT).replace("\n\n", "\n\f\n").encode(),
        gzip.compress(TEXT.encode("koi8-r")),
    ],
    ids=["Notepad", "lone CR", "DOS", "no-break", "decomposed", "gzip"],
)
def test_the_way_a_file_was_saved_changes_no_sentence(content):
    output = run_sbd("split", stdin=content).stdout
    assert unicodedata.normalize("NFKC", output).splitlines() == SENTENCES


def test_a_guess_is_told_and_can_be_overridden():
    assert "Warning: stdin: guessed the encoding cp866" in run_sbd("split", stdin=TEXT.encode("cp866")).stderr
    done = run_sbd("split", "--encoding", "mac-cyrillic", stdin=TEXT.encode("mac-cyrillic"))
    assert (done.stdout.splitlines(), done.stderr) == (SENTENCES, "")


def test_jsonl_in_and_out():
    text = "Раз\u2028два \ud83d. Три."
    lines = [{"key": 7, "body": text}, {"key": 8, "body": None}, {"key": "z", "body": "End."}]
    fields = ["--text-field", "body", "--id-field", "key"]
    found = records(split("--format", "jsonl", *fields, text="\n".join(map(json.dumps, lines))))
    expected = [(7, s.start, s.text, len(s.tokens)) for s in sbd.split(text)] + [("z", 0, "End.", 2)]
    assert [(r["id"], r["start"], r["text"], len(r["tokens"])) for r in found] == expected


def test_conllu_reads_back_with_spacing_and_offsets(tmp_path):
    split("--format", "conllu", "-o", tmp_path / "out", text=TEXT)
    sentences = conllu.parse((tmp_path / "out").read_text(encoding="utf-8"))
    assert [sentence.metadata["text"] for sentence in sentences] == SENTENCES
    for token in (token for sentence in sentences for token in sentence):
        start, end = map(int, token["misc"]["TokenRange"].split(":"))
        assert TEXT[start:end] == token["form"]
        assert (token["misc"].get("SpaceAfter") == "No") != TEXT[end].isspace()
    (document,) = read_documents([tmp_path / "out"])
    assert document.text == TEXT


def test_tables_keep_rows_whole_and_text_as_text(tmp_path):
    split("--format", "tables", "-o", tmp_path, text=AWKWARD)
    assert (
        (tmp_path / "tokens.csv").read_bytes().startswith(b"\xef\xbb\xbfID;Start;End;Text\r\n1-1;0;1;'-\r\n")
    )
    first, second = AWKWARD.split("\n\n")
    assert [row[3] for row in table(tmp_path / "sentences.csv")] == ["Text", f"'{first}", f"'{second}"]
    workbook = openpyxl.load_workbook(tmp_path / "tables.xlsx")
    assert workbook.sheetnames == ["sentences", "tokens"]
    for sheet in workbook:
        rows = list(sheet.iter_rows(min_row=2))
        assert [row[0].value for row in rows] == [
            row[0] for row in table(tmp_path / f"{sheet.title}.csv")[1:]
        ]
        for name, start, end, text in rows:
            assert (name.data_type, text.data_type, text.value) == (
                "s",
                "s",
                AWKWARD[start.value : end.value],
            )


def test_a_table_too_large_for_excel_leaves_no_stale_workbook(tmp_path):
    (tmp_path / "tables.xlsx").touch()
    done = run_sbd("split", "--format", "tables", "-o", tmp_path, stdin=b"word " * 7000)
    assert "tables.xlsx is not written" in done.stderr
    assert sorted(path.name for path in tmp_path.iterdir()) == ["sentences.csv", "tokens.csv"]


def test_word_lists_and_max_length(tmp_path):
    (tmp_path / "keep").write_text("# ours\nсиний-пресиний\n", encoding="utf-16")
    (tmp_path / "phrases").write_text("морской кит", encoding="utf-8")
    lists = ["--words", f"keep={tmp_path / 'keep'}", "--phrases", tmp_path / "phrases"]
    (record,) = records(
        split("--format", "jsonl", "--tokens", "search", *lists, text="Синий-пресиний морской кит.")
    )
    assert [token["text"] for token in record["tokens"]] == ["Синий-пресиний", "морской кит"]
    assert max(map(len, split("--max-length", 15, text=TEXT).splitlines())) <= 15


def test_every_option_of_the_splitter_is_a_flag():
    flags = {flag for option in command.params for flag in option.opts}
    assert {f"--{name.replace('_', '-')}" for name in inspect.signature(sbd.Splitter).parameters} <= flags


def test_abbreviations_as_words_or_in_a_file(tmp_path):
    text = "Ask the Frob. Smith knows. See the Quux. Jones left."
    (tmp_path / "list.txt").write_text("# ours\nQuux\n", encoding="utf-16")
    assert len(split(text=text).splitlines()) == 4
    flags = ["--abbreviations", "Zork,Frob.", "--abbreviations", tmp_path / "list.txt"]
    assert len(split(*flags, text=text).splitlines()) == 2


def test_jobs_change_neither_results_nor_warnings(tmp_path):
    (tmp_path / "in").mkdir()
    for number, encoding in enumerate(["utf-8", "cp1251", "utf-16", "cp866", "utf-8"]):
        (tmp_path / "in" / f"{number}.txt").write_text(TEXT * (5 - number), encoding=encoding)
    one, two = (
        run_sbd("split", tmp_path / "in", "--format", "tables", "-o", tmp_path / jobs, "--jobs", jobs)
        for jobs in "12"
    )
    assert one.stderr == two.stderr and one.stderr.count("guessed") == 2
    assert table(tmp_path / "1/tokens.csv") == table(tmp_path / "2/tokens.csv")
    assert table(tmp_path / "2/tokens.csv")[-1][::4] == ["3-3", str(tmp_path / "in/4.txt")]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("absent.txt", "absent.txt: no such file"),
        ("good.txt binary -o out", "binary: this is binary data"),
        ("good.txt binary -o out --jobs 2 --format tables", "binary: this is binary data"),
        ("bad.jsonl -o out", "bad.jsonl:2: no field 'text'"),
        ("array.json --text-field body -o out", "array.json:2: no field 'body'"),
        ("good.txt -o good.txt", "also an input"),
        ("good.txt -o absent/out", "cannot be written"),
        ("good.txt --format tables", "-o DIR"),
        ("good.txt --format conllu --tokens none", "--tokens none"),
        ("good.txt --lang xx", "unknown language"),
        ("good.txt --encoding xx", "unknown encoding"),
        ("good.txt --words keep", "LIST=FILE"),
        ("good.txt --abbreviations absent.txt", "absent.txt: cannot be read"),
    ],
)
def test_a_mistake_gets_one_message_and_leaves_nothing(tmp_path, monkeypatch, arguments, cause):
    files = {"good.txt": TEXT.encode(), "binary": bytes(range(256)), "bad.jsonl": b'{"text": "A."}\n{}\n'}
    files["array.json"] = json.dumps([{"text": "A."}], indent=1).encode()
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    monkeypatch.chdir(tmp_path)
    done = run_sbd("split", *arguments.split())
    assert done.returncode != 0 and "Traceback" not in done.stderr
    assert cause in done.stderr.splitlines()[-1]
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == files


@pytest.fixture
def large(tmp_path):
    (tmp_path / "large.txt").write_text(TEXT * 10_000, encoding="utf-8")
    return tmp_path / "large.txt"


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_closed_pipe_ends_quietly(large, jobs):
    command = [*SBD, "split", large, large, large, "--jobs", jobs]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline().decode().strip() == SENTENCES[0]
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_a_run_needs_no_standard_streams(tmp_path):
    (tmp_path / "in").write_text(TEXT, encoding="cp866")
    command = [*SBD, "split", tmp_path / "in", "-", "-o", tmp_path / "out"]
    subprocess.run(command, preexec_fn=lambda: os.closerange(0, 3), check=True)
    assert (tmp_path / "out").read_text(encoding="utf-8").splitlines() == SENTENCES


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_an_interrupted_run_leaves_no_file(tmp_path, number):
    with subprocess.Popen(
        [*SBD, "split", "-o", tmp_path / "out.txt.gz"],
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
    ) as process:
        process.stdin.write(TEXT.encode() * 10_000)
        wait_for(lambda: any(tmp_path.iterdir()))
        process.send_signal(number)
        assert (process.stderr.read(), process.wait()) == (b"", 128 + number)
    assert not any(tmp_path.iterdir())


def on_terminal(*arguments):
    screen, terminal = pty.openpty()
    shown = b""
    with subprocess.Popen(
        [*SBD, *arguments], stdout=terminal, stderr=terminal, env=os.environ | {"TERM": "xterm"}
    ):
        os.close(terminal)
        with os.fdopen(screen, "rb", 0) as file, suppress(OSError):
            while block := file.read(4096):
                shown += block
    return shown.decode()


def test_a_long_run_shows_a_bar_on_a_terminal(large, tmp_path):
    assert "100%" in on_terminal("split", large, "-o", tmp_path / "out.gz")
    assert gzip.decompress((tmp_path / "out.gz").read_bytes()).decode().splitlines() == SENTENCES * 10_000


def test_a_text_cannot_drive_the_terminal(tmp_path):
    (tmp_path / "in").write_text("clear \x1b[2J now")
    assert on_terminal("split", tmp_path / "in").strip() == r"clear \x1b[2J now"
