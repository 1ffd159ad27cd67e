"""The result of chunking."""

from collections.abc import Callable

from sbd.results import Sentence, single_spaced


class Chunk:
    """Consecutive sentences. `text` is `source[start:end]`, with any markup in it.

    `headings` are those that the chunk stands under, outermost first; without markup there are none.
    """

    __slots__ = ("_plain", "_sentences", "end", "headings", "start", "text")

    def __init__(
        self,
        start: int,
        end: int,
        text: str,
        plain: str | None,
        sentences: list[Sentence] | Callable[[], list[Sentence]],
        headings: list[str],
    ) -> None:
        self.start, self.end, self.text, self.headings = start, end, text, headings
        self._plain, self._sentences = plain, sentences

    @property
    def plain(self) -> str:
        """What a reader sees, with single spaces. With markup, each block is on a line of its own."""
        return single_spaced(self.text) if self._plain is None else self._plain

    @property
    def sentences(self) -> list[Sentence]:
        """They are made on first use, since tokens cost more than all the rest of chunking."""
        if callable(sentences := self._sentences):
            sentences = self._sentences = sentences()
        return sentences

    def _fields(self) -> tuple[int, int, str, str, list[Sentence], list[str]]:
        return self.start, self.end, self.text, self.plain, self.sentences, self.headings

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Chunk) and self._fields() == other._fields()

    def __hash__(self) -> int:
        return hash((self.start, self.end, self.text))

    def __reduce__(self) -> tuple[type["Chunk"], tuple[object, ...]]:
        return Chunk, self._fields()

    def __repr__(self) -> str:
        return f"Chunk({self.start}, {self.end}, {self.text!r}, headings={self.headings!r})"
