"""Cutting a run of letters into words with a lexicon and, if that has readings, tagging them."""

from bisect import bisect_left, bisect_right
from functools import lru_cache

from sbd.engine import ENGINE
from sbd.results import Analyser, Token
from sbd.tokens.morphology.tagging import Tagger
from sbd.tokens.morphology.vocabulary import Vocabulary

if ENGINE == "native":
    from sbd.engine.kernel import Dictionary, cut_token
else:
    from sbd.engine.lexing import cut_token
    from sbd.tokens.morphology.dictionary import Dictionary  # type: ignore[assignment]

_dictionary = lru_cache(8)(Dictionary)


class Segmenter:
    def __init__(self, vocabulary: Vocabulary, method: str, analyser: Analyser) -> None:
        self._script = vocabulary.script
        self._dictionary = _dictionary(vocabulary, method)
        self.tags = vocabulary.has_readings
        self._tagger = Tagger(vocabulary, analyser) if self.tags else None

    def __call__(self, token: Token) -> list[Token]:
        if token.kind != "word" or not self._script.is_run(run := token.text):
            return [self._tagger.alone(token) if self._tagger else token]
        cuts, has_numeral = self._dictionary.cuts(run)
        if has_numeral:
            cuts = self._with_whole_numerals(run, cuts)
        words = cut_token(token, cuts)
        return self._tagger.tag_run(words) if self._tagger else words

    def _with_whole_numerals(self, run: str, cuts: list[int]) -> list[int]:
        """Join the words that together spell one number."""
        edges = [0, *cuts]
        inside: set[int] = set()
        for numeral in self._script.numeral.finditer(run):
            start, end = numeral.span()
            if end - start == 1:
                continue
            first, last = bisect_left(edges, start), bisect_right(edges, end) - 1
            if last - first > 1 and self._script.numeral.fullmatch(run, edges[first], edges[last]):
                inside.update(edges[first + 1 : last])
        return [cut for cut in cuts if cut not in inside] if inside else cuts
