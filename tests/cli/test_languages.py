import csv

from click.testing import CliRunner

from sbd.cli import main
from sbd.languages import codes


def listed(*options):
    return CliRunner().invoke(main, ["languages", *options], catch_exceptions=False).stdout


def test_a_line_for_each_language():
    header, *lines = listed().splitlines()
    assert header.split() == ["Code", "Name", "Models", "Words", "Lemmas", "Unmarked"]
    assert tuple(line.split()[0] for line in lines) == codes()


def test_what_each_has_as_csv():
    rows = {row[0]: row[1:] for row in csv.reader(listed("--format", "csv").splitlines(), delimiter=";")}
    assert rows["ru"] == ["Russian", "ru ru-informal", "rules", "no", "yes"]
    assert rows["bo"] == ["Tibetan", "bo", "dictionary", "yes", "no"]
    assert rows["ja"][:3] == ["Japanese", "ja", "dictionary"]
    assert all(code in row[1].split() for code, row in rows.items() if code in codes())
