"""The engine that runs compiled tables in the kernel."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from sbd.engine.base import Candidate, Engine, Piece
from sbd.engine.tables import Tables
from sbd.errors import ModelError
from sbd.results import Analyser, Sentence, Token

if TYPE_CHECKING:
    from sbd.engine.kernel import Lexer


class NativeEngine(Engine):
    def __init__(self, tables: Tables) -> None:
        from sbd.engine import kernel

        self._kernel, self._tables = kernel, tables
        self._lexers: dict[str, Lexer] = {}
        with _checking_tables():
            self.scanner = kernel.Scanner(tables)
        # On a short text, one more Python call would be a large part of the time.
        self.spans = self.scanner.spans  # type: ignore[method-assign]

    def lexer(self, style: str) -> "Lexer":
        """Built when first used, since many callers want one style or none."""
        if style not in self._lexers:
            with _checking_tables():
                self._lexers[style] = self._kernel.Lexer(self._tables, style)
        return self._lexers[style]

    def scan(self, text: str, resume: int = 0, values: bytearray | None = None) -> list[Candidate]:
        return self.scanner.scan(text, resume, values)

    def pieces(self, text: str, threshold: float) -> list[Piece]:
        return self.scanner.pieces(text, threshold)

    def tokens(
        self, text: str, pieces: list[Piece], style: str, analyser: Analyser, shift: int
    ) -> list[list[Token]]:
        return self.lexer(style).tokens(text, pieces, analyser, shift)

    def sentences(
        self, text: str, pieces: list[Piece], tokens: list[list[Token]], shift: int
    ) -> list[Sentence]:
        return self._kernel.make_sentences(text, pieces, tokens, shift)


@contextmanager
def _checking_tables() -> Iterator[None]:
    try:
        yield
    except (LookupError, TypeError, ValueError, OverflowError) as error:
        raise ModelError(f"the model's compiled tables are damaged ({error})") from None
