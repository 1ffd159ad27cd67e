"""What `sbd split` and `sbd chunk` share: from their options to a pipeline and a run."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from sbd.cli import options
from sbd.cli.overwriting import refuse_to_overwrite
from sbd.files.reading import STDIN
from sbd.formats.batch import Batch
from sbd.formats.splitting import TokenCounts
from sbd.formats.texts import Options, ReadOptions
from sbd.pipeline.passages import Pipeline
from sbd.splitter import Splitter


def take_reading(given: dict[str, Any]) -> Options:
    """Removes the flags of `options.reading` from a command's keyword arguments."""
    return Options(**{name: given.pop(name) for name in ReadOptions.__annotations__})


def new_pipeline(tokens: str, words: dict[str, Path], phrases: Path | None, **given: Any) -> Pipeline:
    """From the flags of `options.splitting`. Markup is left out, since each text brings its own."""
    return Splitter(tokens=tokens, words=options.word_lists(words, phrases), **given)._pipeline


def run(batch: Batch, output: Path | None, jobs: int, names: Sequence[str] = ()) -> TokenCounts:
    """With `names`, the output is the folder of those files."""
    output = None if output == STDIN else output
    if output:
        refuse_to_overwrite(batch.files, [output / name for name in names] or [output])
    results_on_screen = output is None and sys.stdout.isatty()
    with options.reading_progress("Splitting", [] if results_on_screen else batch.files) as on_read:
        if output and names:
            return batch.to_folder(output, names, jobs, on_read)
        return batch.to_file(output, jobs, on_read)
