"""brat standoff: `name.ann` beside `name.txt`.

A text-bound annotation is a token, and its type is the tag; the type `Sentence` marks a sentence.
A normalisation (`N`) gives the lemma. Each part of a discontinuous token is a token.
"""

import re
from itertools import groupby, pairwise
from operator import itemgetter
from pathlib import Path
from typing import NamedTuple

from sbd.corpora.document import Document
from sbd.files.decoding import read_lines, read_text
from sbd.files.records import Place
from sbd.results import Span

_TEXT_BOUND = re.compile(r"(T\S*)\t(\S+) (\d{1,12} \d{1,12}(?:;\d{1,12} \d{1,12})*)\t(.*)")
_NORMALISATION = re.compile(r"N\S*\t\S+ (T\S*) [^\t]*\t([^√]*).*")  # a sense label may follow a √
_OTHER_KINDS = ("A", "E", "M", "N", "R", "#", "*")


class _Annotation(NamedTuple):
    fragments: list[Span]
    id: str
    type: str
    quote: str
    place: Place

    def quoted_from(self, text: str) -> str:
        return " ".join(text[start:end] for start, end in self.fragments)

    def fits(self, text: str) -> bool:
        inside = all(start < end <= len(text) for start, end in self.fragments)
        return inside and "".join(self.quoted_from(text).split()) == "".join(self.quote.split())

    def spans(self, text: str) -> list[Span]:
        """brat also cuts an annotation at line breaks, so fragments with only space between are one span."""
        spans: list[Span] = []
        for start, end in sorted(self.fragments):
            if spans and not text[spans[-1][1] : start].strip():
                spans[-1] = (spans[-1][0], max(end, spans[-1][1]))
            else:
                spans.append((start, end))
        return spans


def is_half_of_pair(path: Path) -> bool:
    return path.suffix == ".ann" or (path.suffix == ".txt" and path.with_suffix(".ann").is_file())


def read(path: Path, encoding: str | None) -> Document:
    annotations, lemmas = _parse(path.with_suffix(".ann"), encoding)
    text = _fitting_text(path.with_suffix(".txt"), encoding, annotations)
    sentences = _in_order([each for each in annotations if each.type.lower() == "sentence"], text)
    tokens = _in_order([each for each in annotations if each.type.lower() != "sentence"], text)
    document = Document(str(path.with_suffix("")), text, _whole_sentences(sentences) or None)
    if tokens:
        document.tokens = [span for span, _ in tokens]
        document.tags = [token.type for _, token in tokens]
        document.lemmas = [lemmas.get(token.id) for _, token in tokens] if lemmas else None
    return document


def _parse(path: Path, encoding: str | None) -> tuple[list[_Annotation], dict[str, str]]:
    annotations = []
    lemmas: dict[str, str] = {}
    for number, line in enumerate(read_lines(path, encoding), 1):
        place = Place(str(path), number)
        if match := _TEXT_BOUND.match(line):
            fragments = [(int(start), int(end)) for start, end in map(str.split, match[3].split(";"))]
            annotations.append(_Annotation(fragments, match[1], match[2], match[4], place))
        elif (match := _NORMALISATION.match(line)) and match[2].strip():
            lemmas.setdefault(match[1], match[2].strip())
        elif line.strip() and not line.startswith(_OTHER_KINDS):
            raise place.error("not a brat annotation such as 'T1<tab>NOUN 0 5<tab>text'")
    return annotations, lemmas


def _fitting_text(path: Path, encoding: str | None, annotations: list[_Annotation]) -> str:
    """The text with the line ends that the offsets count: an editor or git may have changed them since."""
    saved = read_text(path, encoding)
    unix = saved.replace("\r\n", "\n")
    for text in (saved, unix, unix.replace("\n", "\r\n")):
        if all(each.fits(text) for each in annotations):
            return text
    wrong = next(each for each in annotations if not each.fits(saved))
    where = ", ".join(f"{start}-{end}" for start, end in wrong.fragments)
    found = wrong.quoted_from(saved)
    raise wrong.place.error(f"{path.name} has {found!r:.40} at {where:.80}, not {wrong.quote!r:.40}")


def _in_order(annotations: list[_Annotation], text: str) -> list[tuple[Span, _Annotation]]:
    ordered = sorted(((span, each) for each in annotations for span in each.spans(text)), key=itemgetter(0))
    for ((_, end), before), ((start, _), after) in pairwise(ordered):
        if start < end:
            raise after.place.error(f"{after.id} overlaps {before.id}")
    return ordered


def _whole_sentences(parts: list[tuple[Span, _Annotation]]) -> list[Span]:
    """No sentence ends between two of its own fragments, unless another sentence stands there."""
    groups = ([span for span, _ in group] for _, group in groupby(parts, key=itemgetter(1)))
    return [(spans[0][0], spans[-1][1]) for spans in groups]
