"""The delay and the errors of live sentences: python measurements/live.py FILE...

The flat view of each annotated document is fed four characters at a time, with the language on auto.
"""

from pathlib import Path

import click
import numpy as np

import sbd
from sbd.corpora.readers import read_documents
from sbd.corpora.views import ALL_VIEWS, view

PIECE = 4


@click.command(help=__doc__)
@click.argument("files", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
@click.option("--view", "view_name", type=click.Choice(ALL_VIEWS), default="flat")
def main(files: tuple[Path, ...], view_name: str) -> None:
    splitter = sbd.Splitter(tokens=None)
    delays: list[int] = []
    live_errors = whole_errors = 0
    for document in read_documents(files):
        shown = view(document, view_name)
        text, live = shown.text, splitter.live()
        ends = set()
        for start in range(0, len(text), PIECE):
            for sentence in live.feed(text[start : start + PIECE]):
                ends.add(sentence.end)
                delays.append(min(start + PIECE, len(text)) - sentence.end)
        ends.update(sentence.end for sentence in live.flush())
        gold = {end for _, end in shown.sentences or ()}
        live_errors += len(gold ^ ends)
        whole_errors += len(gold ^ {end for _, end in splitter.spans(text)})
    median, slowest = np.percentile(delays, [50, 99])
    click.echo(f"delay in characters: median {median:.0f}, 99th percentile {slowest:.0f}")
    click.echo(f"errors: {live_errors} live, {whole_errors} on whole texts")


if __name__ == "__main__":
    main()
