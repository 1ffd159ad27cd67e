"""Refresh the tables of docs/languages.md: python measurements/languages.py CORPORA

CORPORA holds languages/ with train/, eval/ and peers.tsv, domains/eval/de-legal.jsonl.gz, and sources.tsv.
peers.tsv has the columns file, system, view, extra and missed.
"""

import csv
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import click

import sbd
from sbd.corpora.document import Document
from sbd.corpora.readers import read_documents
from sbd.corpora.views import view
from sbd.languages import codes, language

PAGE = Path(__file__).parent.parent / "docs" / "languages.md"
VIEWS = ("flat", "written", "wrapped")
LOAD = """
import resource, sys, time
import sbd
sbd.spans("It was late. We left.", "en")
seconds = []
for lang in sys.argv[1:]:
    start = time.process_time()
    sbd.spans("It was late. We left.", lang)
    seconds.append(time.process_time() - start)
for lang in sys.argv[1:]:
    sbd.split("It was late. 北京 東京 ལྷ་ས ရန်ကုန်", lang)
print(max(seconds), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


def table(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def name_of(path: Path) -> str:
    return path.name.partition(".")[0]


def errors(documents: Iterable[Document], name: str) -> int:
    """Boundaries that `auto` adds or misses in a view."""
    wrong = 0
    for document in (view(each, name) for each in documents):
        found, wanted = sbd.spans(document.text), document.sentences or []
        wrong += len({end for _, end in found[:-1]} ^ {end for _, end in wanted[:-1]})
    return wrong


def best_peers(corpora: Path) -> dict[tuple[str, str], tuple[int, str]]:
    """The fewest errors and who made them, by file and view."""
    best: dict[tuple[str, str], tuple[int, str]] = {}
    for row in table(corpora / "languages" / "peers.tsv"):
        key, result = (row["file"], row["view"]), (int(row["extra"]) + int(row["missed"]), row["system"])
        best[key] = min(best.get(key, result), result)
    return best


def training_data(corpora: Path, lang: str) -> tuple[str, str]:
    """The corpora that a language is trained on, and their licences."""
    licences = {Path(row["file"]).name: row["licence"] for row in table(corpora / "sources.tsv")}
    names = [name_of(path) for path in sorted(corpora.glob(f"*/train/{lang}-*.jsonl.gz"))]
    used = ", ".join(name.partition("-")[2] for name in names)
    return used or "cases only", ", ".join(dict.fromkeys(licences[name] for name in names))


def rows(corpora: Path, ours: Counter[str], theirs: Counter[str]) -> Iterator[list[str]]:
    """A row for each test file. Adds its errors to the totals."""
    best, previous = best_peers(corpora), ""
    for path in sorted(corpora.glob("languages/eval/*.jsonl.gz")):
        lang, _, corpus = name_of(path).partition("-")
        documents, cells = list(read_documents([path])), []
        for name in VIEWS:
            own, (fewest, peer) = errors(documents, name), best[name_of(path), name]
            ours[name] += own
            theirs[name] += fewest
            cells.append(f"{own} / {fewest}" + f" {peer}" * (name == "flat"))
        title = [f"`{lang}` {language(lang).settings['name']}", *training_data(corpora, lang)]
        sentences = sum(len(document.sentences or ()) for document in documents)
        yield [*(title if lang != previous else [""] * len(title)), corpus, f"{sentences:,}", *cells]
        previous = lang


def markdown(header: Sequence[str], body: Iterable[Sequence[str]]) -> str:
    return "\n".join("| " + " | ".join(line) + " |" for line in (header, ["---"] * len(header), *body))


def cost() -> list[list[str]]:
    output = subprocess.run(
        [sys.executable, "-c", LOAD, *codes()], capture_output=True, check=True, text=True
    )
    seconds, kilobytes = map(float, output.stdout.split())
    return [
        ["the slowest model to load, in processor time", f"{seconds:.2f} s"],
        ["a process that has split and tokenized every language", f"{kilobytes / 1024:.0f} MB"],
    ]


@click.command(help=__doc__)
@click.argument("corpora", type=click.Path(exists=True, file_okay=False, path_type=Path))
def main(corpora: Path) -> None:
    costs = cost()  # first, as a child process starts with its parent's peak memory
    ours, theirs = Counter[str](), Counter[str]()
    body = list(rows(corpora, ours, theirs))
    body.append(["all", "", "", "", "", *(f"{ours[name]:,} / {theirs[name]:,}" for name in VIEWS)])
    body.append(["ratio", "", "", "", "", *(f"{ours[name] / theirs[name]:.2f}" for name in VIEWS)])
    law = list(read_documents([corpora / "domains" / "eval" / "de-legal.jsonl.gz"]))
    sentences = sum(len(document.sentences or ()) for document in law)
    tables = {
        "errors": markdown(["language", "trained on", "licence", "tested on", "sentences", *VIEWS], body),
        "law": f"On {sentences:,} sentences of German law, `auto` makes {errors(law, 'flat')} flat errors.",
        "cost": markdown(["cost", ""], costs),
    }
    page = PAGE.read_text(encoding="utf-8")
    for name, text in tables.items():
        page = re.sub(rf"(?s)(<!-- {name} -->\n).*?(<!-- end -->)", rf"\g<1>{text}\n\g<2>", page)
        click.echo(text)
    PAGE.write_text(page, encoding="utf-8")


if __name__ == "__main__":
    main()
