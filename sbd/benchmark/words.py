"""How well words are tagged and lemmatised, on documents that have tags or lemmas."""

import re
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from statistics import mean

from sbd import languages
from sbd.corpora.document import Document
from sbd.files.wordtables import Row
from sbd.learn.lexicons.sources import rows_of
from sbd.results import Token
from sbd.splitter import Splitter
from sbd.tokens.lexicon import load_lexicon
from sbd.tokens.morphology.esperanto import POSSESSIVES
from sbd.tokens.norm import norm
from sbd.tokens.segmented import analysis_of, kind_of

_TIMED_PASSES = 3
_CLOCK_TICK = time.get_clock_info("process_time").resolution
_PARTICIPLE = re.compile("(.+?)[aio]n?t[aeo]")


def word_figures(documents: list[Document], lang: str, lexicon: Path | None) -> dict[str, float]:
    """Figures by their labels. A share is in per cent. Empty if there is nothing to compare."""
    if "words" not in languages.language(lang).settings:
        return {}
    pairs = list(_beside_labels(documents, lang, lexicon))
    if any(token.tag for token, _ in pairs):
        tagged = [(token, row.tag) for token, row in pairs if row.tag]
        return _tag_figures(tagged) | _running_figures(documents, lang, lexicon) if tagged else {}
    return _lemma_figures([(token.lemma, row.lemma) for token, row in pairs if token.kind == "word"])


def _beside_labels(documents: list[Document], lang: str, lexicon: Path | None) -> Iterator[tuple[Token, Row]]:
    """Each labelled token as sbd analyses it when the segmentation is given."""
    analyser, tagging = analysis_of(lang, load_lexicon(lexicon) if lexicon else None)
    for document in documents:
        rows = rows_of(document)
        spans = zip(document.tokens or (), rows, strict=True)
        tokens = [Token(start, end, row.form, kind_of(row.form), analyser) for (start, end), row in spans]
        yield from zip(tagging(tokens), rows, strict=True)


def _tag_figures(tagged: list[tuple[Token, str]]) -> dict[str, float]:
    return {
        "first tag right, %": 100 * mean(token.tag == tag for token, tag in tagged),
        "some reading right, %": 100
        * mean(any(r.tag == tag for r in token.readings) for token, tag in tagged),
    }


def _running_figures(documents: list[Document], lang: str, lexicon: Path | None) -> dict[str, float]:
    """From raw text, in processor time. The pass that counts the tags also fills the caches."""
    splitter = Splitter(lang, lexicon=lexicon)
    tags = [token.tag for document in documents for s in splitter.split(document.text) for token in s.tokens]
    seconds = []
    for _ in range(_TIMED_PASSES):
        start = time.process_time()
        for document in documents:
            splitter.split(document.text)
        seconds.append(time.process_time() - start)
    return {
        "untagged, %": 100 * tags.count(None) / len(tags),
        "tokens a second, warmed up": len(tags) / max(min(seconds), _CLOCK_TICK),
    }


def _lemma_figures(lemmas: list[tuple[str | None, str | None]]) -> dict[str, float]:
    """Some treebanks take a participle to its verb and a possessive to its pronoun. sbd does neither."""
    counts: Counter[str] = Counter()
    for ours, theirs in ((ours, norm(theirs)) for ours, theirs in lemmas if ours and theirs):
        if (participle := _PARTICIPLE.fullmatch(ours)) and theirs == participle[1] + "i":
            counts["participle"] += 1
        elif ours in POSSESSIVES and theirs == ours[:-1]:
            counts["possessive"] += 1
        else:
            counts["same" if ours == theirs else "different"] += 1
    if not (others := counts["same"] + counts["different"]):
        return {}
    return {
        "participles that the corpus takes to the verb": counts["participle"],
        "possessives that the corpus takes to the pronoun": counts["possessive"],
        "lemma right on the other words, %": 100 * counts["same"] / others,
    }
