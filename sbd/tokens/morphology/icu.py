"""Cutting a run of letters into words with ICU's dictionary, for a language that has no lexicon."""

from collections.abc import Callable, Iterable
from functools import cache
from itertools import accumulate

from sbd.engine.lexing import Refiner, cut_token
from sbd.errors import needing
from sbd.results import Token
from sbd.tokens.lexicon.script import script


def segmenter(lang: str) -> Refiner:
    writing = script(lang)

    def words(token: Token) -> list[Token]:
        run = token.text
        if token.kind != "word" or not writing.is_run(run):
            return [token]
        # ICU may cut an unknown word anywhere, so only a cut between units is taken.
        cuts = set(accumulate(map(len, _word_breaker()(run, lang))))
        cuts &= set(accumulate(map(len, writing.units(run))))
        return cut_token(token, sorted({*cuts, len(run)}))

    return words


@cache
def _word_breaker() -> Callable[[str, str], Iterable[str]]:
    with needing("cutting Japanese, Burmese, Thai, Lao or Khmer into words"):
        from icu4py.breakers import WordBreaker
    return WordBreaker
