"""Errors and speed with and without the option `unmarked`: python measurements/gaps.py FILE...

A FILE has annotated sentences and is named for its language, such as ru-news.jsonl.gz. Files of a language
that lacks the option are left out.
"""

import time
from collections.abc import Sequence
from pathlib import Path
from statistics import median

import click

from sbd import Splitter
from sbd.boundaries.unmarked import unmarked_languages
from sbd.corpora.document import Document
from sbd.corpora.readers import read_documents
from sbd.corpora.scorer import Tally, answers
from sbd.corpora.views import view

ROUNDS = 5


def tally(splitter: Splitter, documents: Sequence[Document]) -> Tally:
    hit = extra = missed = 0
    for document in documents:
        found, wanted = {end for _, end in splitter.spans(document.text)[:-1]}, answers(document).keys()
        hit, extra, missed = (
            hit + len(found & wanted),
            extra + len(found - wanted),
            missed + len(wanted - found),
        )
    return Tally(hit, extra, missed)


def speed_ratio(splitters: Sequence[Splitter], texts: Sequence[str]) -> float:
    """The second's speed over the first's, in turns, on texts that neither has seen."""

    def seconds(splitter: Splitter, part: Sequence[str]) -> float:
        start = time.thread_time()
        for text in part:
            _ = [text[start:end] for start, end in splitter.spans(text)]
        return time.thread_time() - start

    for splitter in splitters:
        splitter.spans("Warm Up. Now.")
    parts = (texts[number::ROUNDS] for number in range(min(ROUNDS, len(texts))))
    return median(seconds(splitters[0], part) / seconds(splitters[1], part) for part in parts)


@click.command(help=__doc__)
@click.argument("files", nargs=-1, type=click.Path(exists=True, dir_okay=False, path_type=Path))
def main(files: tuple[Path, ...]) -> None:
    click.echo("| file | joined, errors | joined, F1 | flat, errors | speed |\n|---|--:|--:|--:|--:|")
    for path in files:
        if (lang := path.name.split("-")[0]) not in unmarked_languages():
            continue
        documents = list(read_documents([path]))
        splitters = [Splitter(lang, unmarked=unmarked) for unmarked in (False, True)]
        speed = speed_ratio(splitters, [document.text for document in documents])
        joined, flat = (
            [tally(splitter, [view(document, name) for document in documents]) for splitter in splitters]
            for name in ("joined", "flat")
        )
        click.echo(
            f"| {path.name.partition('.')[0]} | {joined[0].errors} → {joined[1].errors} "
            f"| {100 * joined[0].f1:.1f} → {100 * joined[1].f1:.1f} | {flat[0].errors} → {flat[1].errors} "
            f"| {speed:.2f} |"
        )


if __name__ == "__main__":
    main()
