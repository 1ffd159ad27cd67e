"""Print the treebank style's F1 beside that of spaCy's blank tokenizer, as the table of docs/tokens.md.

Each FILE is span JSONL whose name starts with its language's code. Files without tokens are skipped.
"""

from collections.abc import Callable, Iterable
from functools import cache, partial
from itertools import accumulate, pairwise
from pathlib import Path

import click
import spacy

import sbd
from sbd.corpora.document import Document
from sbd.corpora.readers import read_documents

Tokenize = Callable[[str], Iterable[str]]


def ours(lang: str, text: str) -> list[str]:
    return [token.text for sentence in sbd.split(text, lang) for token in sentence.tokens]


@cache
def spacy_tokenizer(lang: str) -> Tokenize | None:
    """Return None if spaCy lacks the language, or needs another package for it."""
    try:
        tokenizer = spacy.blank(lang).tokenizer
    except ImportError:
        return None
    return lambda text: [token.text for token in tokenizer(text)]


def extents(tokens: Iterable[str]) -> set[tuple[int, int]]:
    """Offsets count the characters that are not white space, which spaCy makes tokens of."""
    sizes = filter(None, (len("".join(token.split())) for token in tokens))
    return set(pairwise(accumulate(sizes, initial=0)))


def f1(tokenize: Tokenize, documents: list[Document]) -> float:
    hits = total = 0
    for document in documents:
        found = extents(tokenize(document.text))
        gold = extents(document.text[start:end] for start, end in document.tokens or ())
        hits, total = hits + len(found & gold), total + len(found) + len(gold)
    return 200 * hits / total


@click.command(help=__doc__)
@click.argument("files", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
def main(files: tuple[Path, ...]) -> None:
    click.echo("| corpus | sbd | spaCy |\n|---|--:|--:|")
    for path in files:
        if documents := [document for document in read_documents([path]) if document.tokens]:
            name = path.name.partition(".")[0]
            lang = name.partition("-")[0]
            peer = spacy_tokenizer(lang)
            theirs = f"{f1(peer, documents):.2f}" if peer else ""
            click.echo(f"| `{name}` | {f1(partial(ours, lang), documents):.2f} | {theirs} |")


if __name__ == "__main__":
    main()
