"""From the matches of a lexer to tokens and sentences. The kernel's TokenMaker does the same, faster."""

from collections.abc import Callable
from typing import Protocol

from sbd.results import Analyser, Sentence, Token

Lexeme = tuple[int, int, str]
"""A token's start, end and kind."""
Refiner = Callable[[Token], list[Token]]
"""A step after the patterns, which may split or analyse one token."""


class Lexer(Protocol):
    def lex(self, sentence: str, start: int, limit: int, /) -> tuple[list[Lexeme], int]:
        """Return the tokens that start from `start` up to `limit`, and the offset to resume from.

        The patterns see the whole sentence, so the result does not depend on where a caller pauses.
        """


class TokenMaker:
    """Without a lexer, sentences get no tokens.

    If `triggers` are given, a token goes through `refine` only if it holds one of these characters, or one
    beyond the Basic Multilingual Plane.
    """

    def __init__(
        self,
        lexer: Lexer | None,
        lang: str,
        analyser: Analyser,
        refine: Refiner | None = None,
        triggers: str | None = None,
    ) -> None:
        self._lexer, self._lang, self._analyser = lexer, lang, analyser
        self._refine, self._triggers = refine, None if triggers is None else set(triggers)

    def sentences(self, text: str, pieces: list[tuple[int, int, float]], shift: int = 0) -> list[Sentence]:
        """Make a sentence of each piece of the text, with `shift` added to all offsets."""
        sentences = []
        for start, end, score in pieces:
            tokens, _ = self.tokens(text[start:end], 0, end - start, shift + start)
            sentences.append(Sentence(shift + start, shift + end, text[start:end], score, tokens, self._lang))
        return sentences

    def tokens(self, sentence: str, start: int, limit: int, shift: int) -> tuple[list[Token], int]:
        """Make the tokens of what `Lexer.lex` finds, with `shift` added to their offsets."""
        lexemes, resume = self._lexer.lex(sentence, start, limit) if self._lexer else ([], limit)
        tokens = []
        for first, last, kind in lexemes:
            token = Token(shift + first, shift + last, sentence[first:last], kind, self._analyser)
            if self._refine and (self._is_triggered(token.text)):
                tokens += self._refine(token)
            else:
                tokens.append(token)
        return tokens, resume

    def _is_triggered(self, text: str) -> bool:
        return self._triggers is None or not self._triggers.isdisjoint(text) or max(text) > "\uffff"


def cut_token(token: Token, cuts: list[int]) -> list[Token]:
    """Cut a token into parts of its own kind, which end at these offsets in its text."""
    return [
        Token(token.start + first, token.start + last, token.text[first:last], token.kind, token._analyser)
        for first, last in zip([0, *cuts], cuts, strict=False)
    ]
