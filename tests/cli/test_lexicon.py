import csv
import io
import json
from pathlib import Path
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

from sbd.cli import main
from sbd.tokens.lexicon import load_lexicon

TEXT = "རྒྱལ་པོས་ཆོས་གསུངས། ཀྵྞྚ།\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("text.txt", TEXT)


def write(name, text, encoding="utf-8"):
    Path(name).write_bytes(text.encode(encoding))


def run(*arguments, text=None, status=0):
    result = CliRunner().invoke(main, arguments, input=text, catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def rows(*arguments):
    output = run(*arguments, "--format", "csv").stdout
    return list(csv.reader(io.StringIO(output.removeprefix("\ufeff")), delimiter=";"))[1:]


def entries(path):
    return {tuple(entry): count for entry, count in load_lexicon(path).entries.items()}


class TestBuild:
    def test_a_word_list_cuts_text(self):
        write("words.txt", "他\n特别\n喜欢\n北京烤鸭\n")
        run("lexicon", "build", "words.txt", "--out", "a.lex")
        options = "--lexicon", "a.lex", "--segmentation", "maxmatch", "--tokens", "treebank"
        assert run("split", *options, text="他特别喜欢北京烤鸭").stdout == "他 特别 喜欢 北京烤鸭\n"

    @pytest.mark.parametrize(
        "text",
        [
            "# mine\n喜欢 1200 v\n\n烤鸭\n",
            "喜欢\u3000１２００\u3000v\n烤鸭\n",
            "Form,Count,Tag\n喜欢,1.20E+03,v\n烤鸭,,\n",
            "喜欢\t1200\tv\r\n烤鸭\t\t\r\n",
            'My words\n\nTag,Word,Count\nv,喜欢,"1,200"\n,烤鸭,\n,,\n',
            "sep=;\nFORM ; Frequency ; POS\n喜欢 ; 1200 ; v\n烤鸭\n",
        ],
    )
    def test_lists_as_people_keep_them(self, text):
        write("words.txt", text, "utf-16")
        run("lexicon", "build", "words.txt", "-o", "a.lex")
        assert entries("a.lex") == {("喜欢", None, "v"): 1200, ("烤鸭", None, None): 1}

    def test_annotated_text_gives_readings_fused_affixes_and_pairs_of_tags(self):
        record = {
            "text": "ངས་ས།",
            "tokens": [[0, 1], [1, 3], [3, 4], [4, 5]],
            "tags": ["PRON", "ADP", "NOUN", "NOTAG"],
        }
        write("a.jsonl", json.dumps(record))
        run("lexicon", "build", "a.jsonl", "-o", "a.lex")
        assert set(entries("a.lex")) == {
            ("ང", None, "PRON"),
            ("-ས", None, "ADP"),
            ("ས", None, "NOUN"),
            ("།", None, None),
        }
        assert set(load_lexicon("a.lex").pairs) == {
            *[("^", "PRON"), ("PRON", "ADP"), ("ADP", "NOUN")],
            *[("ང", "ADP"), ("-ས", "NOUN")],
        }

    def test_segmented_text(self):
        run("lexicon", "build", "-", "--segmented", "-o", "a.lex", text="他/PRON 喜欢 他/PRON\n")
        assert entries("a.lex") == {("他", None, "PRON"): 2, ("喜欢", None, None): 1}

    @pytest.mark.parametrize(
        ("text", "message"),
        [
            ("", "no words"),
            ("hello\n", "lexicons are for"),
            ("喜欢\n他 喜欢 烤鸭\n", "words.txt:2: expected"),
            ("喜欢 -3\n", "words.txt:1: a frequency"),
            ("Form;Tag\n喜欢;v\n;n\n", "words.txt:3: the row has no form"),
            ("Form;Tag\n喜欢;v;n\n", "words.txt:2: the row has more cells"),
            ('Form;Tag\n"喜欢;v\n', "not a row of CSV"),
        ],
    )
    def test_bad_input_is_named_and_writes_nothing(self, text, message):
        write("words.txt", text)
        assert message in run("lexicon", "build", "words.txt", "-o", "a.lex", status=1).stderr
        assert not Path("a.lex").exists()

    def test_listed_words_that_can_never_match_are_pointed_out(self):
        result = run("lexicon", "build", "-", "-o", "a.lex", text="喜欢 3\n卡拉OK 2\nTotal 5\n")
        assert "2 of the listed words, such as '卡拉OK'" in result.stderr

    def test_an_input_is_not_overwritten(self):
        assert "also an input" in run("lexicon", "build", "text.txt", "-o", "text.txt", status=1).stderr


class TestAdd:
    def test_a_corrected_table_teaches_the_tagger(self):
        run("split", "text.txt", "--format", "csv", "-o", "table.csv")
        table = Path("table.csv").read_text(encoding="utf-8")
        write("table.csv", table.replace("ཀྵྞྚ;;", "ཀྵྞྚ;ཀྵྞྚ་;PROPN"))
        assert "1 new" in run("lexicon", "add", "bo", "table.csv", "--out", "mine.lex").stderr
        assert "ཀྵྞྚ/PROPN" in run("split", "text.txt", "--lexicon", "mine.lex", "--format", "nltk").stdout

    def test_brat_grows_a_file_in_place_and_counts_once(self):
        run("lexicon", "build", "-", "-o", "a.lex", text="ཆོས་ 2 NOUN\n")
        write("new.txt", "ཆོས་གསུངས")
        write("new.ann", "T1\tNOUN 0 4\tཆོས་\nT2\tVERB 4 9\tགསུངས\nN1\tReference T2 Verbs:1\tགསུང་\n")
        run("lexicon", "add", "a.lex", "new.txt", "new.ann")
        assert entries("a.lex") == {("ཆོས", None, "NOUN"): 3, ("གསུངས", "གསུང་", "VERB"): 1}

    def test_a_copy_of_the_chinese_lexicon_keeps_the_borrowed_words(self):
        run("lexicon", "add", "zh", "-", "-o", "a.lex", text="北京烤鸭\n")
        result = run("split", "--lexicon", "a.lex", "--tokens", "treebank", text="他特别喜欢北京烤鸭")
        assert result.stdout == "他 特别 喜欢 北京烤鸭\n"

    def test_a_tag_typed_another_way_is_pointed_out(self):
        result = run("lexicon", "add", "bo", "-", "-o", "a.lex", text="ཆོས་ noun\n")
        assert "'NOUN' and 'noun' count as different tags" in result.stderr

    def test_the_shipped_lexicon_is_left_alone(self):
        assert "--out" in run("lexicon", "add", "bo", "text.txt", status=1).stderr

    def test_words_of_another_script_are_refused(self):
        assert (
            "no word in the script of bo"
            in run("lexicon", "add", "bo", "-", "-o", "a", text="他", status=1).stderr
        )


@pytest.mark.parametrize(
    ("options", "forms"),
    [
        ([], ["བྱེད", "ཆོས", "བྱས"]),
        (["--form", "བྱ*", "--sort", "form"], ["བྱས", "བྱེད"]),
        (["--lemma", "བྱེད", "--reverse"], ["བྱས", "བྱེད"]),
        (["--tag", "noun"], ["ཆོས"]),
        (["--min-frequency", "3", "--max-frequency", "5"], ["ཆོས"]),
        (["--sort", "tag", "--limit", "1"], ["ཆོས"]),
    ],
)
def test_search(options, forms):
    write("words.csv", "form,lemma,tag,frequency\nབྱས་,བྱེད་,VERB,2\nབྱེད་,བྱེད་,VERB,9\nཆོས་,,NOUN,5\n")
    run("lexicon", "build", "words.csv", "-o", "a.lex")
    assert [row[0] for row in rows("lexicon", "search", "a.lex", *options)] == forms


class TestConcordance:
    def test_raw_text_is_tagged_first(self):
        found = rows("lexicon", "concordance", "text.txt", "--tag", "NOUN", "--form", "ཆོས", "--context", "1")
        assert found == [["text.txt", "ས་", "ཆོས་", "གསུངས", "ཆོས་", "NOUN"]]

    def test_the_untagged(self):
        assert [row[2] for row in rows("lexicon", "concordance", "text.txt", "--tag", "")] == ["ཀྵྞྚ"]

    def test_a_corrected_table_is_searched_as_it_is_labelled(self):
        write("table.csv", "Form;Tag\nརྒྱལ་པོ་;MINE\nཆོས་;NOUN\n")
        assert rows("lexicon", "concordance", "table.csv", "--reading", "MINE")[0][2:4] == ["རྒྱལ་པོ་", "ཆོས་"]


class TestTaggedOutput:
    def test_the_counts_go_to_standard_error(self):
        result = run("split", "text.txt", "--format", "nltk")
        assert " ".join(result.stdout.split()) == "རྒྱལ་པོ/NOUN ས་/ADP ཆོས་/NOUN གསུངས/VERB །/PUNCT ཀྵྞྚ །/PUNCT"
        assert result.stderr.startswith("7 tokens: 6 tagged, 1 untagged, in ")

    def test_several_jobs_add_up_their_counts(self):
        write("other.txt", TEXT)
        result = run("split", "text.txt", "other.txt", "--format", "xml", "--jobs", "2")
        assert result.stderr.startswith("14 tokens: 12 tagged")

    def test_segmented_text_is_only_tagged(self):
        result = run("split", "--segmented", "--format", "nltk", text="རྒྱལ་པོ ས་ །\r\n\r\nཆོས་གསུངས་ ས་\n")
        assert result.stdout == "རྒྱལ་པོ/NOUN ས་/ADP །/PUNCT\nཆོས་གསུངས་ ས་/NOUN\n"

    def test_vertical(self):
        result = run("split", "--format", "vertical", text="ཆོས་<")
        assert result.stdout == '<doc id="stdin">\n<s>\nཆོས་\tNOUN\tཆོས་\n&lt;\t_\t_\n</s>\n</doc>\n'

    def test_xml_stays_well_formed_and_lists_the_other_readings(self):
        root = ElementTree.fromstring(run("split", "--format", "xml", text='ཁྱིམ་ནས་ <&"\x1b').stdout_bytes)
        tokens = list(root.iter("token"))
        assert "".join(token.text for token in tokens) == 'ཁྱིམ་ནས་<&"\ufffd'
        assert tokens[1].get("tag") == "ADP"
        assert "SCONJ" in [reading.get("tag") for reading in tokens[1]]

    def test_a_spreadsheet_runs_no_token_as_a_formula(self):
        write("text.txt", "ཆོས་ =")
        assert rows("split", "text.txt")[1][4] == "'="
