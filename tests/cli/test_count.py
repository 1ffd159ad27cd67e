from click.testing import CliRunner

from sbd.cli import main


def count(text, *options):
    return CliRunner().invoke(main, ["count", *options], input=text, catch_exceptions=False).stdout


def test_lemmas_without_stop_words_as_a_table():
    table = count("La hundoj vidis la hundon, kaj ĝi vidas 3 ŝafojn kaj hundojn.")
    assert table == "Word   Count\nhundo      3\nvidi       2\nŝafo       1\n"


def test_normal_forms_where_there_are_no_lemmas_as_csv():
    assert count("Ёж и еж, и ЕЖ!", "--format", "csv", "--limit", "1") == "\ufeffWord;Count\nеж;3\n"


def test_a_users_stop_words(tmp_path):
    (tmp_path / "stop.txt").write_text("И\n", encoding="utf-8")
    assert count("кот и кот", "--stop-words", str(tmp_path / "stop.txt")).split() == [
        "Word",
        "Count",
        "кот",
        "2",
    ]


def test_an_empty_text_gives_only_the_header():
    assert count("") == "Word  Count\n"
