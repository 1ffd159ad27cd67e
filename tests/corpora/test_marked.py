import pytest

from sbd.corpora.readers.marked import read_marked
from sbd.errors import InputError

CASES = "## initials\nAsk J. Doe.¦ He knows.\n--\n\nOne\nline.¦\n\n# Title¦Two.\n\n## chat\nok¦\n"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_cases_keep_their_text_kind_and_line(line_end):
    documents = read_marked(CASES.replace("\n", line_end), "f")
    assert [(d.id, d.text, [d.text[a:b] for a, b in d.sentences]) for d in documents] == [
        ("initials (f:2)", "Ask J. Doe. He knows.", ["Ask J. Doe.", "He knows."]),
        ("initials (f:5)", "One\nline.\n\n# TitleTwo.", ["One\nline.", "# Title", "Two."]),
        ("chat (f:11)", "ok", ["ok"]),
    ]


def test_a_mark_after_nothing_is_refused_with_its_place():
    with pytest.raises(InputError, match="f:3"):
        list(read_marked("Fine.¦ Yes.\n--\nOne.¦ ¦Two.", "f"))


def test_a_kind_may_be_typed_with_no_break_spaces():
    (case,) = read_marked("##\xa0two\xa0words\nOne.¦ Two.", "cases")
    assert (case.id, case.text) == ("two words (cases:2)", "One. Two.")
