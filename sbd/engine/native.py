"""The engine that runs compiled tables in the kernel."""

from array import array
from typing import TYPE_CHECKING, TypeAlias

from sbd.engine.base import Candidate, Engine, Piece
from sbd.errors import ModelError
from sbd.results import Analyser, Sentence, Token

if TYPE_CHECKING:
    from sbd.engine.kernel import Lexer

TABLES_VERSION = 3
"""Raise this when the tables change meaning. Models with other tables are compiled again from their rules."""

Tables: TypeAlias = "dict[str, dict[str, array[int]]]"

_DAMAGE = (LookupError, TypeError, ValueError, OverflowError)


class NativeEngine(Engine):
    def __init__(self, tables: Tables) -> None:
        from sbd.engine import kernel

        self._make_sentences = kernel.make_sentences
        try:
            self._scanner = kernel.Scanner(tables)
            self._lexers: dict[str, Lexer] = {
                style: kernel.Lexer(tables, style) for style in ("treebank", "search")
            }
        except _DAMAGE as error:
            raise ModelError(f"its compiled tables are damaged ({error})") from None
        # The fastest way has no Python call to spare.
        self.spans = self._scanner.spans  # type: ignore[method-assign]

    def scan(self, text: str, resume: int = 0, values: bytearray | None = None) -> list[Candidate]:
        return self._scanner.scan(text, resume, values)

    def pieces(self, text: str, threshold: float) -> list[Piece]:
        return self._scanner.pieces(text, threshold)

    def tokens(
        self, text: str, pieces: list[Piece], style: str, analyser: Analyser, shift: int
    ) -> list[list[Token]]:
        return self._lexers[style].tokens(text, pieces, analyser, shift)

    def sentences(
        self, text: str, pieces: list[Piece], tokens: list[list[Token]], shift: int
    ) -> list[Sentence]:
        return self._make_sentences(text, pieces, tokens, shift)
