import gzip
import json

import pytest

from sbd.corpora.document import Document
from sbd.corpora.readers import read_documents
from sbd.errors import InputError


def conllu(*rows):
    """Rows of `id form lemma tag misc`, padded to the ten columns."""
    cells = (row.split() for row in rows)
    return "".join(
        (row if row[:1] in "#" else "\t".join([*cell[:4], *"_____", cell[4]])) + "\n"
        for row, cell in zip(rows, cells, strict=True)
    )


SPANS = json.dumps(
    {"id": 7, "text": "Да. Нет", "sentences": [[0, 3], [4, 7]], "tokens": [[0, 2]], "lemmas": [None]},
    ensure_ascii=False,
)
CANDIDATE = '{"format": 1, "left": "на ул", "mark": ".", "right": " Мира", "label": false, "by": "x"}\n'
CONLLU = conllu(
    "# newdoc id = first",
    "# newpar",
    "# text = Don't go",
    "1-2 Don't _ _ _",
    "1 Do do AUX _",
    "2 n't not PART _",
    "3 go go VERB _",
    "3.1 went go VERB _",
    "",
    r"1 Stay stay VERB SpacesAfter=\s\n",
    "2 here here ADV SpaceAfter=No",
    "3 . . PUNCT _",
    "",
    "# newpar",
    "1-2 Du _ _ _",
    "1 De de ADP _",
    "2 le le DET _",
    "",
    "# newdoc id = second",
    "1 Да да PART _",
)
XML = """<?xml version="1.0" encoding="utf-8"?>
<annotation><text id="1"><paragraphs/></text>
<text id="2"><paragraphs><paragraph><sentence><source>Кошки &amp; мы</source><tokens>
<token text="Кошки"><tfr><v><l t="кошка"><g v="NOUN"/><g v="plur"/></l></v><v><l t="иное"/></v></tfr></token>
<token text="мы"/>
</tokens></sentence></paragraph><paragraph><sentence><source>Всё.</source></sentence></paragraph>
</paragraphs></text></annotation>
"""
LINES = "Заголовок\nОн пришёл.\n«Зачем?»\nНе знаю\n\n\nНовый абзац \\n тут.\n"
ANN = (
    "T2\tVERB 7 11\tспит\nT1\tNOUN 0 5\tКошка\nN2\tReference T2 Dict:1\tспать√1\n"
    "T3\tSentence 0 6;7 11\tКошка, спит\n"
)


@pytest.fixture
def read(tmp_path):
    def read(content, name="data"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return list(read_documents([tmp_path / name]))

    return read


def pieces(document, layer):
    return [document.text[start:end] for start, end in getattr(document, layer)]


def test_span_records(read):
    expected = [Document("7", "Да. Нет", [(0, 3), (4, 7)], [(0, 2)], None, [None])]
    assert read(SPANS) == read(gzip.compress(f"\n{SPANS}\n\n".encode())) == expected


def test_candidates_and_skipped_ones(read):
    (document,) = read(CANDIDATE + CANDIDATE.replace("false", "null"))
    assert (document.text, document.labels, document.sentences) == ("на ул. Мира", {6: False}, None)


@pytest.mark.parametrize("whole", [0, 1])
@pytest.mark.parametrize("cut", [1, 24, 25])
def test_a_torn_last_candidate_is_passed_over(read, caplog, whole, cut):
    assert len(read((CANDIDATE * whole).encode() + CANDIDATE.encode()[:cut], "labels.jsonl")) == whole
    assert f"labels.jsonl:{whole + 1}" in caplog.text


def test_conllu(read):
    first, second = read(CONLLU)
    assert (first.id, second.id) == ("first", "second")
    assert first.text == "Don't go Stay \nhere.\n\nDu"
    assert pieces(first, "sentences") == ["Don't go", "Stay \nhere.", "Du"]
    assert pieces(first, "tokens") == ["Do", "n't", "go", "Stay", "here", ".", "Du"]
    assert (first.tags[1], first.lemmas[1], first.tags[-1]) == ("PART", "not", None)


def test_conllu_takes_spacing_from_the_text_comment_when_rows_have_none(read):
    (document,) = read(
        conllu("# text = Да, так", "1 Да _ _ _", "2 , _ _ _", "3 так _ _ _", "", "1 Вот _ _ _")
    )
    assert (document.text, document.tags) == ("Да, так\nВот", None)
    assert document.tokens == [(0, 2), (2, 3), (4, 7), (8, 11)]


def test_conllu_takes_paragraphs_and_a_literal_no_break_space_from_misc(read):
    rows = conllu(
        "1 A _ _ _", "2 b _ _ NewPar=Yes", "3 c _ _ SpacesAfter=~", "4 d _ _ _", "", "1 E _ _ NewPar=Yes"
    )
    (document,) = read(rows.replace("~", "\xa0"))
    assert (document.text, pieces(document, "tokens")) == ("A\n\nb c\xa0d\n\nE", list("AbcdE"))


def test_a_discontinuous_brat_span(tmp_path, read):
    (tmp_path / "a.txt").write_text("North and South America", encoding="utf-8")
    (document,) = read("T1\tLOC 0 5;16 23\tNorth America\nT2\tCONJ 6 9\tand\n", "a.ann")
    assert (pieces(document, "tokens"), document.tags) == (
        ["North", "and", "America"],
        ["LOC", "CONJ", "LOC"],
    )
    (document,) = read("T1\tSentence 0 5;16 23\tNorth America\n", "a.ann")
    assert document.sentences == [(0, 23)]


def test_opencorpora(read):
    sentences, tokens = [(0, 10), (12, 16)], [(0, 5), (8, 10)]
    assert read(XML) == [
        Document(
            "2", "Кошки & мы\n\nВсё.", sentences, tokens, ["NOUN", None], ["кошка", None], real_layout=False
        )
    ]


def test_one_sentence_a_line(read):
    (document,) = read(LINES)
    assert document.text == "Заголовок\nОн пришёл. «Зачем?» Не знаю\n\nНовый абзац \\n тут."
    assert pieces(document, "sentences") == list(filter(None, LINES.splitlines()))


def test_marked_cases(read):
    (document,) = read("## kind\nOne.¦ Two.\n")
    assert pieces(document, "sentences") == ["One.", "Two."]


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_a_brat_pair_is_read_once_whatever_its_line_ends(tmp_path, newline):
    (tmp_path / "a.txt").write_text("Кошка,\nспит", encoding="utf-8", newline=newline)
    (tmp_path / "a.ann").write_text(ANN, encoding="utf-8", newline=newline)
    (tmp_path / "annotation.conf").write_text("[entities]")
    (document,) = read_documents([tmp_path])
    assert (pieces(document, "tokens"), document.sentences) == (["Кошка", "спит"], [(0, 11)])
    assert (document.tags, document.lemmas) == (["NOUN", "VERB"], [None, "спать"])


@pytest.mark.parametrize("content", [SPANS, CANDIDATE, CONLLU, XML, LINES], ids=range(5))
@pytest.mark.parametrize(("encoding", "newline"), [("utf-8-sig", "\r\n"), ("utf-16", "\r"), ("cp1251", "\n")])
def test_the_way_a_file_was_saved_changes_nothing(read, content, encoding, newline):
    assert read(content.replace("\n", newline).rstrip().encode(encoding)) == read(content)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.jsonl", "oops\n", "1: not a line of JSON"),
        ("a.jsonl", "[1]\n", "1: each line must be one JSON object"),
        ("a.jsonl", f"{SPANS}\n{SPANS[:5]}", "2: not a line of JSON"),
        ("a.jsonl", '{"body": ""}', "1: no field 'text'"),
        ("a.jsonl", SPANS.replace("[4, 7]", "[4, 8]"), "1: .*outside the text"),
        ("a.jsonl", SPANS.replace("[4, 7]", "[2, 7]"), "1: .*overlaps"),
        ("a.jsonl", SPANS.replace("[4, 7]", '"4"'), "1: .*not a .start, end. pair"),
        ("a.jsonl", SPANS.replace("[null]", "[]"), "1: 0 lemmas for 1 tokens"),
        ("a.jsonl", CANDIDATE.replace('t": 1', 't": 2'), "1: format 2 is newer"),
        ("a.jsonl", CANDIDATE.replace("false", '"no"'), "1: .*true, false or null"),
        ("a.conllu", "# text = a\n1 a a\n", "2: .*10 columns"),
        ("a.conllu", conllu("1 a a X _", "1 b b X _"), "2: .*blank line missing"),
        ("a.xml", XML.replace('"мы"', '"вы"'), "5: the token 'вы' is not in"),
        ("a.xml", XML.replace("</tokens>", ""), "6: bad XML"),
        ("a.xml", "<html/>", "1: not OpenCorpora"),
        ("a.ann", "T1\tX 1 6\tКошка\n", "1: a.txt has 'ошка,'"),
        ("a.ann", "T1\tX 0 5\tКошка\nT2\tX 0 6\tКошка,\n", "2: T2 overlaps T1"),
        ("a.ann", "T1 X\n", "1: not a brat annotation"),
    ],
    ids=lambda value: ascii(value[:12]),
)
def test_a_bad_record_is_reported_with_file_and_line(read, tmp_path, name, content, message):
    (tmp_path / "a.txt").write_text("Кошка, спит", encoding="utf-8")
    with pytest.raises(InputError, match=f"{name}:{message}"):
        read(content, name)
