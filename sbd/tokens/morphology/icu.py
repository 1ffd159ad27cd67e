"""Cutting a run of letters into words with ICU's dictionary, for a language that has no lexicon."""

from itertools import accumulate

from sbd.engine.lexing import Refiner, cut_token
from sbd.errors import needing
from sbd.results import Token
from sbd.tokens.lexicon.script import script

with needing("cutting Japanese or Burmese into words"):
    from icu4py.breakers import WordBreaker


def segmenter(lang: str) -> Refiner:
    writing = script(lang)

    def words(token: Token) -> list[Token]:
        run = token.text
        if token.kind != "word" or not writing.is_run(run):
            return [token]
        # ICU may cut an unknown word anywhere, so only a cut between syllables is taken.
        cuts = set(accumulate(map(len, WordBreaker(run, lang))))
        cuts &= set(accumulate(map(len, writing.units(run))))
        return cut_token(token, sorted({*cuts, len(run)}))

    return words
