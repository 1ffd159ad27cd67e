"""`sbd languages`: the languages, and what each has."""

from pathlib import Path

import click

from sbd.boundaries.model import shipped_models
from sbd.boundaries.unmarked import unmarked_languages
from sbd.cli import listing
from sbd.languages import codes, language

_COLUMNS = ["Code", "Name", "Models", "Words", "Lemmas", "Unmarked"]


@click.command("languages")
@listing.format_option
@listing.output_option
def command(format_name: str, output: Path | None) -> None:
    """List the languages, and what each has.

    Models are the names that --model takes. Words are cut by rules or by a dictionary. Unmarked tells whether
    --unmarked works. und splits any language that is not listed.
    """
    listing.show(_COLUMNS, [_row(code) for code in codes()], format_name, output)


def _row(code: str) -> list[str]:
    settings = language(code).settings
    words = settings.get("words", {})
    return [
        code,
        settings.get("name", code),
        " ".join(name for name in shipped_models() if name.partition("-")[0] == code),
        "dictionary" if "letter" in words else "rules",
        "yes" if "analyser" in words else "no",
        "yes" if code in unmarked_languages() else "no",
    ]
