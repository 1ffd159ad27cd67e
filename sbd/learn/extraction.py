"""The rule values of a user's few documents, quickly enough to be taken again after a list changes."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sbd.boundaries.model import Model
from sbd.corpora.document import Document
from sbd.corpora.scorer import is_made_up
from sbd.engine.base import cut_of
from sbd.engine.plain import PlainText
from sbd.learn.examples import Examples, FeatureExtractor
from sbd.rulelang.ruleset import RuleSet
from sbd.rulelang.wordlists import Entries, fold

_WORD = re.compile(r"[^\W_]+")
_LONGEST_WORD = 32
_LONG_LIST = 1000


def extract_examples(rules: RuleSet, documents: Sequence[Document], base: Model | None = None) -> Examples:
    """The labelled candidates, but for those at a line break that a reader made up."""
    numbered = ((number, document, 1.0) for number, document in enumerate(documents))
    examples = FeatureExtractor(_with_short_lists(rules, documents), base).examples(numbered)
    places = zip(examples.documents.tolist(), examples.starts.tolist(), examples.ends.tolist(), strict=True)
    made_up = [is_made_up(documents[n], cut_of(documents[n].text, (a, b, 0))) for n, a, b in places]
    return examples[~np.array(made_up, np.bool_)]


def _with_short_lists(rules: RuleSet, documents: Sequence[Document]) -> RuleSet:
    """Without the words that the documents lack, as compiling those would take most of the time."""
    words = {word for document in documents for word in _WORD.findall(PlainText(document.text).text)}
    # The edge of a window may cut a word short.
    pieces = {
        piece
        for word in map(fold, words)
        for size in range(1, min(len(word), _LONGEST_WORD) + 1)
        for piece in (word[:size], word[-size:])
    }

    def shortened(entries: Entries) -> Entries:
        return {
            entry: value
            for entry, value in entries.items()
            if entry in pieces or not (entry.isalpha() and entry.islower()) or len(entry) > _LONGEST_WORD
        }

    long = [rule.name for rule in rules.of_kind("Words") if len(rules.entries[rule.name]) > _LONG_LIST]
    return replace(
        rules, entries={**rules.entries, **{name: shortened(rules.entries[name]) for name in long}}
    )
