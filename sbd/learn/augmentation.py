"""Data augmentation: copies of a document, so that a model does not learn the layout of one corpus."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from random import Random

from sbd.corpora.document import Document
from sbd.corpora.views import END, PUNCTUATED, marked, sentences_of, unmarked, view
from sbd.learn.augmentation_layouts import fixed_width, loose, ragged, typed, typeset, with_defined_terms
from sbd.learn.augmentation_marks import (
    chat,
    run_in_list,
    table_of_contents,
    with_footnotes,
    with_lost_spaces,
)

WEIGHTS = {
    "written": 3.0,
    "flat": 0.5,
    "wrapped": 2.0,
    "spaced": 0.3,
    "short written": 1.2,
    "short wrapped": 1.8,
    "short spaced": 0.15,
    "loose": 1.0,
    "fixed width": 0.5,
    "typeset": 0.15,
    "typed": 0.15,
    "footnotes": 0.15,
    "excerpt": 0.25,
    "ragged": 0.25,
    "list": 1.0,
    "chat": 0.25,
    "in context": 0.5,
}
"""How much each kind of copy counts. The layouts that users meet most often weigh most."""

_FILLER_LENGTHS = range(15, 160)
_SENTENCES_AN_EXCERPT = 12
_SENTENCES_A_LIST = 60
_LONGEST_CHAT_LINE = 70
_BREAK_INSIDE_SENTENCE = re.compile(rf"(?<=[^\s{END}])\s*\n\s*")
_PLAIN_SENTENCE = re.compile(r"[^\W\d_][^.?!\n()\"«»“”]*[^\W\d_]{4}[.?!]")


def weighted_copies(document: Document, chance: Random) -> Iterator[tuple[Document, float]]:
    """The document itself, and copies with the same boundaries in other layouts and with other marks."""
    if not document.sentences:
        yield document, WEIGHTS["written"]
        return
    seen = set()
    for kind, copy in _copies(document, chance):
        if copy.text not in seen:
            seen.add(copy.text)
            yield copy, WEIGHTS[kind]


def _copies(document: Document, chance: Random) -> Iterator[tuple[str, Document]]:
    text, flat = marked(document), view(document, "flat")
    paragraphs = _paragraphs(text)
    unwrapped = unmarked(document.id, "\n".join(paragraphs))
    yield "written", document
    yield "flat", flat
    yield "wrapped", view(unwrapped, "wrapped")
    yield "spaced", view(unwrapped, "spaced")
    for part in _short_texts(document.id, paragraphs, chance):
        yield from ((f"short {name}", view(part, name)) for name in ("written", "wrapped", "spaced"))
    texts = [
        ("loose", loose(paragraphs, chance)),
        ("fixed width", fixed_width(paragraphs, chance)),
        ("typeset", typeset(paragraphs, chance)),
        ("typed", typed(paragraphs, chance)),
        ("footnotes", with_lost_spaces(with_footnotes(text, chance), chance)),
        *(("excerpt", each) for each in _excerpts(sentences_of(flat), chance)),
        *(("ragged", each) for each in _ragged_excerpts(sentences_of(flat), chance)),
        *(("list", each) for each in _lists(sentences_of(flat), chance)),
        *(("chat", each) for each in _chats(sentences_of(flat), chance)),
    ]
    for kind, each in texts:
        yield kind, unmarked(document.id, each.rstrip())


def _paragraphs(text: str) -> list[str]:
    """The lines of a marked text, unwrapped, since wrapping twice would leave stubs of lines."""
    return [line for line in _BREAK_INSIDE_SENTENCE.sub(" ", text).splitlines() if line.strip()]


def _short_texts(name: str, paragraphs: list[str], chance: Random) -> Iterator[Document]:
    """A few paragraphs at a time, as in a post or a mail, where few lines show the layout."""
    first = 0
    while first < len(paragraphs) - 1:
        stop = first + chance.randint(2, 4)
        yield unmarked(name, "\n".join(paragraphs[first:stop]))
        first = stop


def _excerpts(sentences: list[str], chance: Random) -> Iterator[str]:
    """Two sentences at a time, in the rarer layouts."""
    for first in range(0, len(sentences) - 1, _SENTENCES_AN_EXCERPT):
        excerpt = " ".join(sentence + END for sentence in sentences[first : first + 2])
        yield chance.choice((typeset, typed, with_defined_terms, _broken_once))([excerpt], chance)


def _ragged_excerpts(sentences: list[str], chance: Random) -> Iterator[str]:
    for first in range(0, len(sentences) - 1, _SENTENCES_AN_EXCERPT):
        yield ragged(" ".join(sentence + END for sentence in sentences[first : first + 3]), chance)


def _lists(sentences: list[str], chance: Random) -> Iterator[str]:
    plain = [each for each in sentences if _PLAIN_SENTENCE.fullmatch(each) and not each[0].islower()]
    for first in range(0, len(plain) - 3, _SENTENCES_A_LIST):
        make = chance.choice((run_in_list, run_in_list, run_in_list, table_of_contents))
        yield make(plain[first : first + chance.randint(3, 5)], chance)


def _chats(sentences: list[str], chance: Random) -> Iterator[str]:
    short = [each for each in sentences if len(each) < _LONGEST_CHAT_LINE and _PLAIN_SENTENCE.fullmatch(each)]
    for first in range(0, len(short) - 1, _SENTENCES_AN_EXCERPT):
        yield chat(short[first : first + chance.randint(2, 6)], chance)


def _broken_once(paragraphs: list[str], chance: Random) -> str:
    """A paragraph on one line, but for a page break before a lower-case word."""
    text = paragraphs[0]
    gaps = [gap.start() for gap in re.finditer(r"(?<=\w) (?=\w)", text[:160]) if text[gap.end()].islower()]
    if text[0].islower() or not (late := [gap for gap in gaps if gap > 30]):
        return text
    gap = chance.choice(late)
    return text[:gap] + chance.choice(("\n", "\n\n")) + text[gap + 1 :]


class ContextSampler:
    """Puts a hard case among other sentences, so that the trees learn the case and not its one neighbour."""

    def __init__(self, documents: Iterable[Document], chance: Random) -> None:
        self._chance = chance
        self._fillers: dict[str, list[str]] = defaultdict(list)
        for sentence in (sentence for document in documents for sentence in sentences_of(document)):
            opens = sentence[0].isalpha() and not sentence[0].islower()
            ends = sentence[-5:-1].isalpha() and PUNCTUATED.search(sentence) and sentence[-1] != "…"
            if opens and ends and "\n" not in sentence and len(sentence) in _FILLER_LENGTHS:
                self._fillers[_script(sentence)].append(sentence)

    def in_context(self, case: Document) -> Document:
        """The case with plain sentences around and between its own, and now and then wrapped."""
        chance, fillers = self._chance, self._fillers[_script(case.text)]
        if not (fillers and case.sentences):
            return case
        # In a case of several lines the layout is the point, so nothing goes between its sentences.
        laid_out = "\n" in case.text
        joint = chance.choice(("\n", "\n\n")) if laid_out else " "
        text = (chance.choice(fillers) + END + joint) * chance.randrange(2)
        following = [start for start, _ in case.sentences[1:]] + [len(case.text)]
        for (start, end), next_start in zip(case.sentences, following, strict=True):
            sentence, gap, last = case.text[start:end], case.text[end:next_start], end == len(case.text)
            text += sentence + END + (joint if last else gap)
            between = gap == " " and not laid_out and chance.random() < 0.6
            if (last or between) and PUNCTUATED.search(sentence):
                text += chance.choice(fillers) + END + joint
        if not laid_out and chance.random() < 0.3:
            text = chance.choice((fixed_width, fixed_width, typeset))([text], chance)
        return unmarked(case.id, text)


def _script(text: str) -> str:
    return next((unicodedata.name(char, "").split(" ")[0] for char in text if char.isalpha()), "")
