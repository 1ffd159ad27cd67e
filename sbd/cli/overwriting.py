"""Keeping a command's results from replacing its input."""

from collections.abc import Iterable
from pathlib import Path

from sbd.errors import OptionError
from sbd.files.reading import STDIN, find_files


def refuse_to_overwrite(inputs: Iterable[Path], outputs: Iterable[Path | None]) -> None:
    existing = [output for output in outputs if output and output.is_file()]
    for path in find_files(inputs) if existing else ():
        for output in existing:
            if path != STDIN and path.samefile(output):
                raise OptionError(f"{output} is also an input: write the results somewhere else")
