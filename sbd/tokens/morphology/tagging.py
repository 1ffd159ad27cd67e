"""The choice among a token's readings, by their frequencies and the tag before it."""

from collections.abc import Callable
from functools import cache, lru_cache, partial
from math import log
from typing import NamedTuple

from sbd.results import Analyser, Analysis, Reading, Token
from sbd.tokens.lexicon.contents import EDGE
from sbd.tokens.morphology.vocabulary import Vocabulary

_CACHED_WORDS = 1 << 15
_CACHED_LENGTH = 64


class _Context(dict[str, "_Choice"]):
    """The state after one tag: a cache from a word to its analysis there and to the next state."""

    def __init__(self, choose: Callable[[str], "_Choice"]) -> None:
        self._choose = choose

    def __missing__(self, text: str) -> "_Choice":
        choice = self._choose(text)
        if len(self) >= _CACHED_WORDS:
            self.clear()
        if len(text) <= _CACHED_LENGTH:
            self[text] = choice
        return choice


_Choice = tuple[Analysis, _Context]


class _Options(NamedTuple):
    """A token's analysis without context, with the commonest reading first, and the cost of each tag."""

    analysis: Analysis
    tag_costs: dict[str | None, float]


class Tagger:
    """Tags greedily, left to right. Called with tokens that are already cut, it returns tagged copies."""

    def __init__(self, vocabulary: Vocabulary, analyser: Analyser) -> None:
        self._vocabulary = vocabulary
        self._analyser = analyser
        self._script = vocabulary.script
        self._tags_by_kind: dict[str, str] = self._script.settings.get("tags", {})
        self._stop_tags: list[str] | None = self._script.settings.get("stop_tags")
        self._cached_options = lru_cache(_CACHED_WORDS)(self._find_options)
        self._after = cache(self._context)
        self._start = self._after(EDGE, False)

    def __call__(self, tokens: list[Token]) -> list[Token]:
        tagged, context = [], self._start
        for token in tokens:
            if self._script.is_run(token.text):
                analysis, context = context[token.text]
                tagged.append(Token(token.start, token.end, token.text, token.kind, analysis))
            else:
                tagged.append(self.alone(token))
                context = self._start
        return tagged

    def tag_run(self, words: list[Token]) -> list[Token]:
        """Tag the words of one run, in place."""
        context = self._start
        for word in words:
            word._analyser, context = context[word.text]
        return words

    def alone(self, token: Token) -> Token:
        """Tag a token outside the runs, such as a mark or a figure, which needs no context."""
        text, kind = token.text, token.kind
        return Token(token.start, token.end, text, kind, self._options(text, kind, False).analysis)

    def _context(self, tag: str | None, is_open: bool) -> _Context:
        return _Context(partial(self._choose, tag, is_open))

    def _choose(self, before: str | None, after_open: bool, text: str) -> _Choice:
        analysis, tag_costs = self._options(text, "word", after_open)
        if len(tag_costs) > 1:
            steps = self._vocabulary.steps(before)
            ranked = sorted(analysis.readings, key=lambda each: steps[each.tag] + tag_costs[each.tag])
            analysis = self._analysis(analysis.norm, tuple(ranked))
        return analysis, self._after(analysis.tag or self._vocabulary.unknown_tag, self._script.is_open(text))

    def _options(self, text: str, kind: str, after_open: bool) -> _Options:
        find = self._cached_options if len(text) <= _CACHED_LENGTH else self._find_options
        return find(text, kind, after_open)

    def _find_options(self, text: str, kind: str, after_open: bool) -> _Options:
        form = self._script.form(text, after_open=after_open)
        counts = self._vocabulary.readings(form)
        if not counts and kind in self._tags_by_kind:
            counts = {Reading(form, self._tags_by_kind[kind]): 1}
        by_tag: dict[str | None, int] = {}
        readings: dict[Reading, None] = {}
        for (lemma, tag), count in counts.items():
            if lemma or tag:
                by_tag[tag] = by_tag.get(tag, 0) + count
                # A word listed without a lemma does not inflect.
                readings[Reading(lemma or self._script.cited(form), tag)] = None
        analysis = self._analysis(self._analyser(text).norm, tuple(readings))
        return _Options(analysis, {tag: -log(count) for tag, count in by_tag.items()})

    def _analysis(self, norm: str, readings: tuple[Reading, ...]) -> Analysis:
        lemma, tag = readings[0] if readings else (None, None)
        stop = None if self._stop_tags is None else tag in self._stop_tags
        return Analysis(norm, lemma, tag, stop, readings)
