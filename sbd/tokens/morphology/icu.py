"""The stage for a language that has no lexicon at hand: ICU's dictionary cuts the runs of letters."""

from itertools import accumulate, pairwise

from icu4py.breakers import WordBreaker

from sbd.results import Analyser, Stage, Token
from sbd.tokens.lexicon.script import script


def stage(lang: str, analyser: Analyser) -> Stage:
    writing = script(lang)

    def words(token: Token) -> list[Token]:
        run = token.text
        if token.kind != "word" or not writing.is_run(run):
            return [token]
        # Only a cut between syllables is taken, since ICU may cut an unknown word anywhere.
        cuts = set(accumulate(map(len, WordBreaker(run, lang)))) & set(
            accumulate(map(len, writing.units(run)))
        )
        return [
            Token(token.start + start, token.start + end, run[start:end], token.kind, analyser)
            for start, end in pairwise(sorted({0, *cuts, len(run)}))
        ]

    return lambda tokens: [word for token in tokens for word in words(token)]
