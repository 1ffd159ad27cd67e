import json

import conllu
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sbd
from sbd.corpora.readers import read_documents
from sbd.formats.encoder import LONG_SENTENCE

PARTS = ["One", "two", "1\xa0000", "can't", ".", "?", "|", "\\", '"', "***", "#", "_"]
SPACES = [" ", " ", "", "  ", "\n", "\n\n", "\r\n\r\n", "\t", "\xa0", "\u2029", "\u200b"]


@settings(max_examples=80)
@given(st.lists(st.tuples(st.sampled_from(SPACES), st.sampled_from(PARTS))), st.sampled_from(SPACES))
@pytest.mark.parametrize("style", ["treebank", "search"])
def test_conllu_reads_back_as_it_was_written(sbd_command, tmp_path, style, pairs, end):
    text = "".join(space + part for space, part in [("", ""), *pairs, (" ", "end")]) + end
    sbd_command(f"split --lang en --format conllu --tokens {style} -o out", stdin=text.encode())
    (document,) = read_documents([tmp_path / "out"])
    sentences = sbd.split(text, "en", style)
    assert document.text == text
    assert document.tokens == [(token.start, token.end) for each in sentences for token in each.tokens]
    if style == "treebank" and "\u200b" not in text:
        assert document.sentences == [(each.start, each.end) for each in sentences]


def test_conllu_marks_paragraphs_for_other_readers(sbd_command):
    written = conllu.parse(
        sbd_command("split --format conllu", stdin="It rained. We left.\n\nAnn stayed.").stdout
    )
    assert ["newpar" in sentence.metadata for sentence in written] == [True, False, True]
    assert written[1][-1]["misc"]["SpacesAfter"] == r"\n\n"


def test_a_text_that_looks_like_the_workbooks_xml_stays_text(sbd_command, tmp_path):
    sbd_command("split --format tables -o out", stdin="<r>Tom & Jerry</r>")
    assert (
        openpyxl.load_workbook(tmp_path / "out/tables.xlsx")["sentences"]["D2"].value == "<r>Tom & Jerry</r>"
    )


@pytest.mark.parametrize("markup", ["none", "html"])
def test_a_long_sentence_loses_no_token_in_any_format(sbd_command, markup):
    text = "It began. Then " + "one <i>more</i> " * (LONG_SENTENCE // 8) + "came. It ended."
    sentences = sbd.split(text, "en", markup=markup)
    spans = [(token.start, token.end) for sentence in sentences for token in sentence.tokens]

    def lines(flags):
        return sbd_command(f"split --lang en --markup {markup} {flags}", stdin=text).stdout.splitlines()

    records = [json.loads(line) for line in lines("--format jsonl")]
    assert [record["text"] for record in records] == [sentence.text for sentence in sentences]
    assert [(token["start"], token["end"]) for record in records for token in record["tokens"]] == spans
    assert [tuple(map(int, row.split(";")[2:4])) for row in lines("--format csv")[1:]] == spans
    assert [len(line.split()) for line in lines("--tokens treebank")] == [len(s.tokens) for s in sentences]
    assert sum("TokenRange" in line for line in lines("--format conllu")) == len(spans)
