"""Recognising a file that is not what `sbd train` takes it for, before it damages a model."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import regex

from sbd import languages
from sbd.boundaries.model import Model
from sbd.boundaries.taught import Case
from sbd.corpora.document import Document
from sbd.engine.base import cut_of
from sbd.learn.vocabulary import Vocabulary, Word, count_undotted, word_before

_FEWEST_SIGNS = 3
_CONTRADICTED_SHARE = 0.2
_WRAPPED_SHARE = 0.25
_TOKENISED_SHARE = 0.5
_SURE = 0.8
_SHORT_WORD, _LONG_WORD = 5, 7
_NARROWEST_WRAPPING = 30
_FULL_LINE = 0.85
_SAMPLES, _SAMPLE_SIZE, _SHORTEST_SAMPLE = 6, 600, 100
_SHOWN = 60

_PUNCTUATED = regex.compile(r"(?r)[[\p{Terminal_Punctuation}…]--[,،、，]]\W*\Z", regex.V1)
_STOP = regex.compile(r"\p{Sentence_Terminal}(?![.?!])")
_NEXT_WORD = regex.compile(r"\W{0,4}(\p{L}+)")
_DOT_OR_COMMA = regex.compile(r"(?<=\w)( ?)[.,](?= (?!\.)|\Z)")
_PAIRS = (("(", ")"), ("[", "]"), ("«", "»"), ("“", "”"), ("„", "“"), ("「", "」"), ("（", "）"))


class Doubt(NamedTuple):
    """Why a file seems to be the wrong one."""

    cause: str
    remedy: str
    lines: Sequence[str]
    """Two that show it."""


def check_annotations(lang: str, model: Model, documents: Sequence[Document]) -> Doubt | None:
    """`model` is the one that training starts from."""
    return (
        check_language(lang, [document.text for document in documents])
        or _check_tokenised(documents)
        or _check_wrapped(documents)
        or _check_paragraphs(model, documents)
    )


def check_language(lang: str, texts: Sequence[str]) -> Doubt | None:
    """Objects only if no sample is in the language, so that a mixed collection passes."""
    whole = " ".join(texts)
    if lang not in languages.codes() or lang == languages.UNDETERMINED or len(whole) < _SHORTEST_SAMPLE:
        return None
    step = max(_SAMPLE_SIZE, len(whole) // _SAMPLES)
    samples = [
        whole[start : start + _SAMPLE_SIZE] for start in range(0, len(whole) - _SHORTEST_SAMPLE + 1, step)
    ]
    found = Counter(map(languages.detect, samples))
    other, count = found.most_common(1)[0]
    if lang in found or other == languages.UNDETERMINED or 2 * count <= len(samples):
        return None
    lines = [
        whole[start : start + 2 * _SHOWN].split(" ", bool(start))[-1].strip()
        for start in (0, len(whole) // 2)
    ]
    cause = f"the text seems to be in the language {other}, but the model is for {lang}"
    return Doubt(cause, f"give --lang {other}, or the code of a new language", lines)


def _sentences(document: Document) -> list[str]:
    return [document.text[start:end] for start, end in document.sentences or ()]


def _check_tokenised(documents: Sequence[Document]) -> Doubt | None:
    sentences = [sentence for document in documents for sentence in _sentences(document)]
    gaps = [_DOT_OR_COMMA.findall(sentence) for sentence in sentences]
    spaced, total = sum(each.count(" ") for each in gaps), sum(map(len, gaps))
    if spaced < max(_FEWEST_SIGNS, _TOKENISED_SHARE * total):
        return None
    lines = [sentence[-2 * _SHOWN :] for sentence, own in zip(sentences, gaps, strict=True) if " " in own]
    cause = (
        f"the text seems to be tokenised: a space stands before {spaced:,} of its {total:,} dots and commas"
    )
    return Doubt(cause, "give the text as it was written", lines[:2])


def _check_wrapped(documents: Sequence[Document]) -> Doubt | None:
    """Only a list of sentences can be mistaken so. Marked text says where each one ends."""
    pairs = [pair for each in documents if not each.real_layout for pair in pairwise(_sentences(each))]
    lengths = sorted(len(line) for line, _ in pairs)
    if not lengths or (width := lengths[len(lengths) * 9 // 10]) < _NARROWEST_WRAPPING:
        return None
    full = [(a, b) for a, b in pairs if len(a) + 1 + len(b.split()[0]) >= _FULL_LINE * width]
    broken = [(a, b) for a, b in full if not _PUNCTUATED.search(a) and not b[0].isupper()]
    if 2 * len(full) < len(pairs) or len(broken) < max(_FEWEST_SIGNS, _WRAPPED_SHARE * len(pairs)):
        return None
    cause = (
        f"the lines seem to be hard-wrapped text rather than sentences: {len(broken):,} of {len(pairs):,} "
        f"stop near column {width} in the middle of a sentence"
    )
    return Doubt(
        cause, "put each sentence on one line, or ¦ after each, or give the file after --raw", broken[0]
    )


class _PlainBoundary(NamedTuple):
    word: str
    context: str
    annotated: bool


def _check_paragraphs(model: Model, documents: Sequence[Document]) -> Doubt | None:
    plain = list(_plain_boundaries(model, [document for document in documents if document.sentences]))
    denied = [each for each in plain if not each.annotated]
    # A lesson about one word denies the same boundary again and again.
    if len({each.word for each in denied}) < _FEWEST_SIGNS or len(denied) < _CONTRADICTED_SHARE * len(plain):
        return None
    cause = (
        "the file seems to have a paragraph a line rather than a sentence a line: its sentences run on past "
        f"{len(denied):,} of {len(plain):,} plain boundaries, such as those marked ¦ here"
    )
    remedy = "put each sentence on a line of its own, or give the file after --raw"
    return Doubt(cause, remedy, [each.context for each in denied[:2]])


def _plain_boundaries(model: Model, documents: Sequence[Document]) -> Iterator[_PlainBoundary]:
    """Those of which the model is sure, and which neither an abbreviation nor a quotation could explain."""
    known, undotted = Vocabulary(model.rules), count_undotted(document.text for document in documents)

    def is_common(spelling: str) -> bool:
        word = Word.of(spelling)._replace(case=Case.LOWER)
        return known.is_common(word) or undotted[word] > 0

    def is_plain(word: str, following: str) -> bool:
        signs = is_common(word) + is_common(following) + (len(word) > _SHORT_WORD) + (len(word) > _LONG_WORD)
        return word == word.lower() and signs >= 2

    for document in documents:
        text, spans = document.text, iter(document.sentences or ())
        first, last = next(spans)
        for candidate in model.engine.scan(text):
            start, cut = candidate[0], cut_of(text, candidate)
            while last < cut:
                first, last = next(spans, (len(text), len(text)))
            following = _NEXT_WORD.match(text, cut)
            if candidate[2] < _SURE or not (_STOP.match(text, start) and following) or first > start:
                continue
            word = word_before(text, start)
            if text[start] == "." and not (word and is_plain(word, following[1])):
                continue
            if cut == last or not _is_open(text[max(first, cut - 400) : cut]):
                context = f"{text[max(first, cut - _SHOWN) : cut]}¦{text[cut : min(last, cut + _SHOWN)]}"
                yield _PlainBoundary(word or context, context, cut == last)


def _is_open(text: str) -> bool:
    """Whether it ends inside a quotation or brackets."""
    return text.count('"') % 2 == 1 or any(
        text.count(opener) > text.count(closer) for opener, closer in _PAIRS
    )
