"""Examples for a gap model. Any punctuated text gives some, since dropping its stops labels it."""

import random
import re
from collections.abc import Sequence
from itertools import accumulate

from sbd.corpora.document import Document
from sbd.learn.examples import Examples, FeatureExtractor

Passage = list[str]
"""Consecutive sentences."""

MADE_WEIGHT = 0.2
"""Of a boundary made by dropping a stop. Real ones follow headings and signatures, and look different."""
_FINAL_STOPS = re.compile(r"(?<![.?!…])[.?!:;։]+\Z")
_WIDE_GAPS = ("  ", "  ", "   ", "\t")
# The corpora have hardly any wide gaps, so these shares are assumptions, not counts.
_WIDE_AT_BOUNDARY = 0.1
_WIDE_INSIDE = (*[0.0] * 16, 0.01, 0.01, 0.03, 0.3)
"""For each passage, one of these is the share of wide gaps inside its sentences."""


def joined(sentences: Sequence[str], chance: random.Random | None = None) -> Document:
    """The sentences on one line. With `chance`, some of the gaps are made wide."""
    sentences = [" ".join(sentence.split()) for sentence in sentences]
    gaps = [" "] * len(sentences)
    if chance:
        inside = chance.choice(_WIDE_INSIDE)
        if inside:
            sentences = [re.sub(" ", lambda _: _gap(chance, inside), sentence) for sentence in sentences]
        gaps = [_gap(chance, max(inside, _WIDE_AT_BOUNDARY)) for _ in sentences]
    parts = [sentence + gap for sentence, gap in zip(sentences, gaps, strict=True)]
    starts = accumulate(map(len, parts), initial=0)
    spans = [(start, start + len(sentence)) for start, sentence in zip(starts, sentences, strict=False)]
    return Document("", "".join(parts).rstrip(), spans)


def without_stops(sentences: Sequence[str], share: float, chance: random.Random) -> Passage:
    """Each sentence loses its final stop with this probability."""
    return [(chance.random() < share and _FINAL_STOPS.sub("", text)) or text for text in sentences]


def training_examples(
    extractor: FeatureExtractor,
    passages: Sequence[Passage],
    weight: float,
    chance: random.Random,
    made_weight: float = MADE_WEIGHT,
) -> Examples:
    """The gaps of the passages as they are, and the boundaries that dropping half their stops adds."""
    real = extractor.examples((0, joined(passage, chance), weight) for passage in passages)
    made = extractor.examples(
        (0, joined(without_stops(passage, 0.5, chance), chance), weight * made_weight) for passage in passages
    )
    return Examples.joined([real, made[made.labels]])


def _gap(chance: random.Random, wide_share: float) -> str:
    return chance.choice(_WIDE_GAPS) if chance.random() < wide_share else " "
