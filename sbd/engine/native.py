"""The engine that runs compiled tables in the kernel."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from sbd.engine.base import Candidate, Engine, Piece
from sbd.engine.tables import Tables
from sbd.errors import ModelError
from sbd.results import Span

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
        if style not in self._lexers:
            with _checking_tables():
                self._lexers[style] = self._kernel.Lexer(self._tables, style)
        return self._lexers[style]

    def scan(self, text: str, resume: int = 0, values: bytearray | None = None) -> list[Candidate]:
        return self.scanner.scan(text, resume, values)

    def pieces(self, text: str, threshold: float) -> list[Piece]:
        return self.scanner.pieces(text, threshold)

    def spans_many(self, texts: Sequence[str], threshold: float) -> list[list[Span]]:
        return self.scanner.many(texts, threshold, False)

    def pieces_many(self, texts: Sequence[str], threshold: float) -> list[list[Piece]]:
        return self.scanner.many(texts, threshold, True)


@contextmanager
def _checking_tables() -> Iterator[None]:
    try:
        yield
    except (LookupError, TypeError, ValueError, OverflowError) as error:
        raise ModelError(f"the model's compiled tables are damaged ({error})") from None
