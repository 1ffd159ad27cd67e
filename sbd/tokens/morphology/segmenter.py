"""The stage that cuts each run of letters into words and, if the lexicon has readings, tags them."""

from bisect import bisect_left, bisect_right
from itertools import pairwise
from operator import attrgetter

from sbd.results import Analyser, Token
from sbd.tokens.lexicon.contents import EDGE
from sbd.tokens.morphology.dictionary import Method, cuts_of
from sbd.tokens.morphology.tagging import Tagger
from sbd.tokens.morphology.vocabulary import Vocabulary

_is_numeral = attrgetter("is_numeral")


class Segmenter:
    def __init__(self, vocabulary: Vocabulary, method: Method, analyser: Analyser) -> None:
        self._script = vocabulary.script
        self._unit = vocabulary.unit
        self._opening = vocabulary.steps(EDGE)
        self._method = method
        self._analyser = analyser
        self._tagger = Tagger(vocabulary, analyser) if vocabulary.has_readings else None

    def __call__(self, tokens: list[Token]) -> list[Token]:
        words: list[Token] = []
        for token in tokens:
            offset, run = token.start, token.text
            if token.kind != "word" or not self._script.is_run(run):
                words.append(self._tagger.alone(token) if self._tagger else token)
            elif self._tagger:
                words += self._tagger.words(run, offset, self._cuts(run))
            else:
                spans = pairwise([0, *self._cuts(run)])
                words += [Token(offset + a, offset + b, run[a:b], "word", self._analyser) for a, b in spans]
        return words

    def _cuts(self, run: str) -> list[int]:
        """Where each word of the run ends."""
        written = self._script.units(run)
        units = list(map(self._unit, written))
        cuts = cuts_of(self._method(units, self._opening), written)
        return self._with_whole_numerals(run, cuts) if any(map(_is_numeral, units)) else cuts

    def _with_whole_numerals(self, run: str, cuts: list[int]) -> list[int]:
        """Words that together spell one number are one token."""
        edges = [0, *cuts]
        inside: set[int] = set()
        for numeral in self._script.numeral.finditer(run):
            first, last = bisect_left(edges, numeral.start()), bisect_right(edges, numeral.end()) - 1
            if last - first > 1 and self._script.numeral.fullmatch(run, edges[first], edges[last]):
                inside.update(edges[first + 1 : last])
        return [cut for cut in cuts if cut not in inside]
