"""Hard cases that a person can read: real text with `¦` after every sentence but the last.

    ## initials
    It was signed by J. R. Hale.¦ Nobody objected.
    --
    Ask Ms. K. Dunn.

A line `## kind` starts a kind and a line `--` separates cases. A Markdown heading inside a case takes any
other number of `#`.
"""

import re
from collections.abc import Iterator
from itertools import accumulate, pairwise

from sbd.corpora.document import Document
from sbd.errors import InputError

MARK = "¦"
_KIND = re.compile(r"##\s")
_SEPARATOR = "--"
_LINE_END = re.compile(r"\r\n?|\n")


def read_marked(text: str, name: str) -> Iterator[Document]:
    """A document for each case, with the id `kind (name:line)`."""
    kind, first, lines = "case", 1, list[str]()
    for number, line in enumerate([*_LINE_END.split(text), _SEPARATOR], start=1):
        if _KIND.match(line) or line.strip() == _SEPARATOR:
            if lines:
                yield _document("\n".join(lines).rstrip(), kind, f"{name}:{first}")
            kind = " ".join(line.split()[1:]) if _KIND.match(line) else kind
            lines = []
        elif lines or line.strip():
            first = first if lines else number
            lines.append(line)


def _document(case: str, kind: str, place: str) -> Document:
    pieces = case.removesuffix(MARK).split(MARK)
    if not all(map(str.strip, pieces)):
        raise InputError(f"{place}: a {MARK} in this case has no sentence before it")
    extents = pairwise(accumulate(map(len, pieces), initial=0))
    sentences = [
        (end - len(piece.lstrip()), start + len(piece.rstrip()))
        for piece, (start, end) in zip(pieces, extents, strict=True)
    ]
    return Document(f"{kind} ({place})", "".join(pieces), sentences)
