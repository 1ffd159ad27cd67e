from collections import Counter

import pytest

import sbd
from sbd.tokens.lexicon import Entry, Lexicon, load_lexicon, save_lexicon

FORMAT_1 = "sbd lexicon 1\nlang\tbo\npair\t^\tVERB\t2\nword\tཁྱིམ\t\t\t1\nword\tབྱས\tབྱེད་\tVERB\t2\n"
LEXICON = Lexicon("bo", Counter({Entry("བྱས", "བྱེད་", "VERB"): 2, Entry("ཁྱིམ"): 1}), Counter({("^", "VERB"): 2}))


def test_format_1_is_written_to_the_byte(tmp_path):
    save_lexicon(LEXICON, tmp_path / "a.lex")
    assert (tmp_path / "a.lex").read_bytes() == FORMAT_1.encode()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_lexicon_saved_by_an_editor_is_the_same_lexicon(tmp_path, encoding):
    (tmp_path / "a.lex").write_bytes((FORMAT_1 + "\n# a note\n").replace("\n", " \r\n").encode(encoding))
    assert load_lexicon(tmp_path / "a.lex").id == LEXICON.id


def test_the_id_follows_the_contents():
    assert (LEXICON + LEXICON).id != LEXICON.id


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "not a lexicon"),
        ("喜欢\n", "sbd lexicon build"),
        ("sbd lexicon 2\n", "needs a newer sbd"),
        ("sbd lexicon 1\n", "no `lang` line"),
        ("sbd lexicon 1\nlang\tru\n", "lexicons are for"),
        (FORMAT_1 + "word\tང\n", "a.lex:6: expected"),
        (FORMAT_1 + "word\tང\t\t\t0\n", "a.lex:6: a frequency"),
    ],
)
def test_a_bad_file_is_refused_with_the_cause(tmp_path, text, message):
    (tmp_path / "a.lex").write_text(text, encoding="utf-8")
    with pytest.raises(sbd.Error, match=message):
        load_lexicon(tmp_path / "a.lex")
