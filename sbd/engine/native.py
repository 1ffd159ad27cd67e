"""The engine that runs compiled tables in the kernel."""

from array import array
from typing import TYPE_CHECKING, TypeAlias

from sbd.engine.base import Candidate, Engine, Piece
from sbd.errors import ModelError
from sbd.results import Analyser, Sentence, Span, Token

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

    def spans(self, text: str, threshold: float) -> list[Span]:
        found = self._scanner.spans(text, threshold, False)
        return [(a, b) for a, b, _ in super().pieces(text, threshold)] if found is None else found

    def pieces(self, text: str, threshold: float) -> list[Piece]:
        found = self._scanner.spans(text, threshold, True)
        return super().pieces(text, threshold) if found is None else found

    def tokens(
        self, text: str, pieces: list[Piece], style: str, analyser: Analyser, shift: int
    ) -> list[list[Token]]:
        return self._lexers[style].tokens(text, pieces, analyser, shift)

    def sentences(
        self, text: str, pieces: list[Piece], tokens: list[list[Token]], shift: int
    ) -> list[Sentence]:
        return self._make_sentences(text, pieces, tokens, shift)

    def _scan_raw(self, text: str, resume: int, values: bytearray | None) -> list[Candidate] | None:
        return self._scanner.scan(text, resume, values)

    def _scan_plain(self, text: str, resume: int, values: bytearray | None) -> list[Candidate]:
        found = self._scanner.scan(text, resume, values)
        if found is None:
            raise ModelError("the model's compiled tables are damaged (no text is plain to them)")
        return found
