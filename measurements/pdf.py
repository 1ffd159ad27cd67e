"""How many of a book's sentences come out of its PDF whole, against the same book as HTML.

    apt-get download maint-guide-ru && dpkg-deb -x maint-guide-ru_*.deb guide
    cd guide/usr/share/doc/maint-guide-ru
    python measurements/pdf.py maint-guide.ru.pdf html/*.html

The reference is the sentences of a dozen words or more in the HTML's <p> elements. Only letters are compared,
without footnote marks and without the link addresses that the PDF prints. Exits with 1 under the target.
"""

import re
import sys
import time
import unicodedata
from collections.abc import Iterable
from html.parser import HTMLParser
from pathlib import Path

import click
import pypdfium2

import sbd
from sbd.formats.texts import read_texts

TARGET = 0.87
FEWEST_WORDS = 12
ADDRESS = re.compile(r"\(\s*(?:https?|ftp|mailto|file):[^)]*\)|(?:https?|ftp)://\S+")


class Paragraphs(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.texts: list[str] = []
        self.inside = self.in_mark = False

    def handle_starttag(self, tag: str, attrs: object) -> None:
        self.in_mark |= tag == "sup"
        if tag in ("p", "pre", "div", "ul", "ol", "dl", "table", "li", "dt", "h2", "h3", "h4"):
            self.inside = tag == "p"
            self.texts.append("")

    def handle_endtag(self, tag: str) -> None:
        self.in_mark &= tag != "sup"
        self.inside &= tag != "p"

    def handle_data(self, data: str) -> None:
        if self.inside and not self.in_mark:
            self.texts[-1] += data


def letters(sentence: str) -> str:
    return "".join(filter(str.isalpha, unicodedata.normalize("NFKC", ADDRESS.sub("", sentence))))


def share_found(wanted: list[str], sentences: Iterable[sbd.Sentence]) -> float:
    found = {letters(sentence.text) for sentence in sentences}
    return sum(letters(sentence) in found for sentence in wanted) / len(wanted)


def reference(pages: Iterable[Path], splitter: sbd.Splitter) -> list[str]:
    parser = Paragraphs()
    for page in read_texts(pages):
        parser.feed(page.read())
    sentences = (each.text for text in parser.texts for each in splitter.split(" ".join(text.split())))
    return [sentence for sentence in sentences if len(sentence.split()) >= FEWEST_WORDS]


def report(pdf: Path, pages: Iterable[Path], lang: str) -> float:
    splitter = sbd.Splitter(lang, tokens=None)
    wanted = reference(pages, splitter)
    started = time.process_time()
    (text,) = read_texts([pdf])
    seconds = time.process_time() - started
    document = pypdfium2.PdfDocument(pdf)
    unprocessed = "\n".join(page.get_textpage().get_text_range() for page in document)
    ours, plain = (share_found(wanted, splitter.split(source)) for source in (text.extracted, unprocessed))
    click.echo(
        f"{pdf.name}: {len(wanted)} sentences; whole: {ours:.1%}, from PDFium's own text {plain:.1%}; "
        f"{len(document) / seconds:.0f} pages a second"
    )
    return ours


@click.command(help=__doc__)
@click.argument("pdf", type=click.Path(exists=True, path_type=Path))
@click.argument("pages", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
@click.option("--lang", default="ru", show_default=True)
def main(pdf: Path, pages: tuple[Path, ...], lang: str) -> None:
    sys.exit(report(pdf, pages, lang) < TARGET)


if __name__ == "__main__":
    main()
