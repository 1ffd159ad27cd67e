"""brat standoff: `name.ann` beside `name.txt`.

A text-bound annotation is a token, and its type is the tag; the type `Sentence` marks a sentence.
A normalisation (`N`) gives the lemma.
"""

import re
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from sbd.corpora.document import Document
from sbd.files.decoding import read_lines, read_text
from sbd.files.records import Place

_TEXT_BOUND = re.compile(r"(T\S*)\t(\S+) (\d{1,12} \d{1,12}(?:;\d{1,12} \d{1,12})*)\t(.*)")
_NORMALISATION = re.compile(r"N\S*\t\S+ (T\S*) [^\t]*\t([^√]*).*")  # a sense label may follow a √
_OTHER_KINDS = ("A", "E", "M", "N", "R", "#", "*")


class _Annotation(NamedTuple):
    start: int
    end: int
    id: str
    type: str
    quote: str
    place: Place

    def fits(self, text: str) -> bool:
        inside = self.start < self.end <= len(text)
        return inside and "".join(text[self.start : self.end].split()) == "".join(self.quote.split())


def is_half_of_pair(path: Path) -> bool:
    return path.suffix == ".ann" or (path.suffix == ".txt" and path.with_suffix(".ann").is_file())


def read(path: Path, encoding: str | None) -> Document:
    annotations, lemmas = _parse(path.with_suffix(".ann"), encoding)
    text = _fitting_text(path.with_suffix(".txt"), encoding, annotations)
    sentences = _in_order([each for each in annotations if each.type.lower() == "sentence"])
    tokens = _in_order([each for each in annotations if each.type.lower() != "sentence"])
    document = Document(
        str(path.with_suffix("")), text, [(each.start, each.end) for each in sentences] or None
    )
    if tokens:
        document.tokens = [(token.start, token.end) for token in tokens]
        document.tags = [token.type for token in tokens]
        document.lemmas = [lemmas.get(token.id) for token in tokens] if lemmas else None
    return document


def _parse(path: Path, encoding: str | None) -> tuple[list[_Annotation], dict[str, str]]:
    annotations = []
    lemmas: dict[str, str] = {}
    for number, line in enumerate(read_lines(path, encoding), 1):
        place = Place(str(path), number)
        if match := _TEXT_BOUND.match(line):
            offsets = match[3].split()  # brat cuts an annotation into fragments at line breaks
            annotations.append(
                _Annotation(int(offsets[0]), int(offsets[-1]), match[1], match[2], match[4], place)
            )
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
    start, end, _, _, quote, place = next(each for each in annotations if not each.fits(saved))
    raise place.error(f"{path.name} has {saved[start:end]!r:.40} at {start}-{end}, not {quote!r:.40}")


def _in_order(annotations: list[_Annotation]) -> list[_Annotation]:
    ordered = sorted(annotations, key=lambda each: (each.start, each.end))
    for before, after in pairwise(ordered):
        if after.start < before.end:
            raise after.place.error(f"{after.id} overlaps {before.id}")
    return ordered
