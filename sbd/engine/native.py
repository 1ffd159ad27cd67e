"""The engine that runs compiled tables in the kernel."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import accumulate, chain, pairwise
from typing import TYPE_CHECKING, TypeVar

from sbd.engine.base import Candidate, Engine, Piece
from sbd.engine.tables import Tables
from sbd.errors import ModelError
from sbd.results import Span

if TYPE_CHECKING:
    from sbd.engine.kernel import Lexer

_Result = TypeVar("_Result")
_PART_SIZE = 1 << 18
"""Characters that a thread takes at a time: about a millisecond of work."""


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

    def spans_many(self, texts: Sequence[str], threshold: float, threads: int = 1) -> list[list[Span]]:
        return _in_threads(lambda part: self.scanner.many(part, threshold, False), texts, threads)

    def pieces_many(self, texts: Sequence[str], threshold: float, threads: int = 1) -> list[list[Piece]]:
        return _in_threads(lambda part: self.scanner.many(part, threshold, True), texts, threads)


def _in_threads(
    work: Callable[[Sequence[str]], list[_Result]], texts: Sequence[str], threads: int
) -> list[_Result]:
    """The texts go out in many parts, so that one thread scans while another makes Python objects."""
    ends = list(accumulate(map(len, texts))) if threads > 1 else []
    if not ends or ends[-1] <= _PART_SIZE:
        return work(texts)
    from concurrent.futures import ThreadPoolExecutor

    firsts = {bisect_left(ends, size) for size in range(0, ends[-1], _PART_SIZE)}
    parts = [texts[first:stop] for first, stop in pairwise([*sorted(firsts), len(texts)])]
    with ThreadPoolExecutor(threads) as pool:
        return list(chain.from_iterable(pool.map(work, parts)))


@contextmanager
def _checking_tables() -> Iterator[None]:
    try:
        yield
    except (LookupError, TypeError, ValueError, OverflowError) as error:
        raise ModelError(f"the model's compiled tables are damaged ({error})") from None
