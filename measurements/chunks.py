"""Chunks of 800 characters against other chunkers: python measurements/chunks.py FILE...

A FILE has labelled sentences, in any format that `sbd benchmark` reads. It needs the extra `benchmark`.
"""

import time
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import click
import semchunk
from chonkie import FastChunker, RecursiveChunker, SentenceChunker
from langchain_text_splitters import RecursiveCharacterTextSplitter
from semantic_text_splitter import TextSplitter

import sbd
from sbd.corpora.document import Document
from sbd.corpora.readers import read_documents
from sbd.corpora.views import view
from sbd.engine.base import trimmed

SIZE = 800
ROUNDS = 7

Chunker = Callable[[str], Sequence[str]]


def chunkers() -> dict[str, Chunker]:
    """Each has its default settings but for the size, no overlap, and no cache of results."""

    def texts(chunk: Callable[[str], Sequence[sbd.Chunk]]) -> Chunker:
        return lambda text: [each.text for each in chunk(text)]

    return {
        "sbd": texts(lambda text: sbd.chunks(text, SIZE)),
        "LangChain recursive": RecursiveCharacterTextSplitter(chunk_size=SIZE, chunk_overlap=0).split_text,
        "semchunk": semchunk.chunkerify(len, SIZE, memoize=False),
        "semantic-text-splitter": TextSplitter(SIZE).chunks,
        "Chonkie recursive": texts(RecursiveChunker(chunk_size=SIZE).chunk),
        "Chonkie sentence": texts(SentenceChunker(chunk_size=SIZE).chunk),
        "Chonkie fast (bytes)": texts(FastChunker(chunk_size=SIZE).chunk),
    }


def ends(text: str, chunks: Sequence[str]) -> Iterator[int]:
    position = 0
    for chunk in filter(None, map(str.strip, chunks)):
        position = text.index(chunk, position) + len(chunk)
        yield position


def quality(chunker: Chunker, documents: list[Document]) -> str:
    """A chunk that ends inside a sentence counts even if that sentence is too long for any chunk."""
    count = inside = forced = characters = 0
    for document in documents:
        sentences = list(trimmed(document.text, document.sentences or ()))
        chunks = chunker(document.text)
        characters += sum(len(chunk.strip()) for chunk in chunks)
        for end in ends(document.text, chunks):
            count += 1
            start, stop = sentences[max(0, bisect_left(sentences, (end,)) - 1)]
            inside += start < end < stop
            forced += start < end < stop and stop - start > SIZE
    return f"{count:7} {inside / count:8.2%} {forced / count:8.2%} {characters / count / SIZE:6.1%}"


def speeds(named: dict[str, Chunker], texts: list[str]) -> dict[str, float]:
    """Million characters for a second of CPU time: the best of several rounds, taken in turns."""
    best = dict.fromkeys(named, float("inf"))
    for number in range(ROUNDS):
        # New texts in each round, so that no cache helps.
        fresh = [text + "\n" * (number + 1) for text in texts]
        for name, chunker in named.items():
            start = time.process_time()
            for text in fresh:
                chunker(text)
            best[name] = min(best[name], time.process_time() - start)
    return {name: sum(map(len, texts)) / seconds / 1e6 for name, seconds in best.items()}


@click.command(help=__doc__)
@click.argument("files", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
def main(files: tuple[Path, ...]) -> None:
    for path in files:
        for layout in "written", "wrapped":
            documents = [view(document, layout) for document in read_documents([path])]
            named = chunkers()
            rates = speeds(named, [document.text for document in documents])
            print(f"\n{path.name}, {layout}")
            print(f"{'':23} {'chunks':>7} {'inside':>8} {'forced':>8} {'full':>6} {'M/s':>7} {'sbd/it':>7}")
            for name, chunker in named.items():
                rate = rates[name]
                print(f"{name:23} {quality(chunker, documents)} {rate:7.1f} {rates['sbd'] / rate:7.2f}")


if __name__ == "__main__":
    main()
