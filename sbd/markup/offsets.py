"""From offsets in the visible text to offsets in the source."""

from array import array
from bisect import bisect_left, bisect_right

from sbd.engine.base import Candidate
from sbd.results import Span, Token


class SourceMap:
    """The runs of visible text, each with its place in the source, and the stretches of inline code.

    A run is a copy of the source, or one decoded entity. The white space between runs has no place of its
    own. The numbers are kept in arrays, since a large page has millions of runs.
    """

    def __init__(self) -> None:
        self.starts, self.ends = array("q"), array("q")
        self.source_starts, self.source_ends = array("q"), array("q")
        self.code_starts, self.code_ends = array("q"), array("q")

    def add(self, start: int, end: int, source_start: int, source_end: int) -> None:
        self.starts.append(start)
        self.ends.append(end)
        self.source_starts.append(source_start)
        self.source_ends.append(source_end)

    def span(self, start: int, end: int) -> Span:
        """The shortest stretch of the source that holds these visible characters."""
        first = bisect_right(self.starts, start) - 1
        last = first if end <= self.ends[first] else bisect_left(self.starts, end, first) - 1
        return self._place(first, start), self._place(last, end)

    def _place(self, run: int, offset: int) -> int:
        if offset >= self.ends[run]:
            return self.source_ends[run]
        return self.source_starts[run] + offset - self.starts[run]

    def visible_offset(self, source_offset: int) -> int:
        """The end of the visible text that comes from the source before an offset."""
        run = bisect_left(self.source_starts, source_offset) - 1
        if run < 0:
            return 0
        if source_offset >= self.source_ends[run]:
            return self.ends[run]
        return min(self.ends[run], self.starts[run] + source_offset - self.source_starts[run])

    def tokens(self, tokens: list[Token], source: str, shift: int = 0) -> list[Token]:
        """Move tokens to the source, in place. `source` may lack its first `shift` characters."""
        if not tokens:
            return tokens
        run, copy_end, distance = bisect_right(self.starts, tokens[0].start) - 1, 0, 0
        for number, token in enumerate(tokens):
            start, end = token.start, token.end
            if end > copy_end:
                while (copy_end := self.ends[run]) <= start:
                    run += 1
                distance = self.source_starts[run] - self.starts[run]
                if self.source_ends[run] != copy_end + distance:
                    copy_end = 0  # An entity is no copy of the source.
            # A space in a phrase may be a line break in the source.
            if end <= copy_end and " " not in token.text:
                token.start, token.end = start + distance, end + distance
            else:
                start, end = self.span(start, end)
                tokens[number] = Token(
                    start, end, source[start - shift : end - shift], token.kind, token.analysis
                )
        return tokens

    def has_code(self, start: int, end: int) -> bool:
        """Whether there is inline code between these offsets."""
        return bisect_right(self.code_ends, start) < bisect_left(self.code_starts, end)

    def outside_code(self, candidates: list[Candidate], shift: int = 0) -> list[Candidate]:
        """The candidates that would cut no inline code. Their offsets count from `shift`."""
        return [each for each in candidates if not self.has_code(each[1] + shift, each[1] + shift)]

    def extend(self, other: "SourceMap", start: int, end: int, shift: int, source_shift: int) -> None:
        """Add a stretch of another map, with its visible and source offsets shifted."""
        for run in range(bisect_right(other.ends, start), bisect_left(other.starts, end)):
            first, last = max(start, other.starts[run]), min(end, other.ends[run])
            source_start, source_end = other.span(first, last)
            self.add(first + shift, last + shift, source_start + source_shift, source_end + source_shift)
        for code in range(bisect_right(other.code_ends, start), bisect_left(other.code_starts, end)):
            if other.code_starts[code] < start and self.code_ends:
                self.code_ends.pop()
            else:
                self.code_starts.append(max(start, other.code_starts[code]) + shift)
            self.code_ends.append(min(end, other.code_ends[code]) + shift)

    def forget(self, offset: int) -> None:
        """Drop what ends before a visible offset."""
        runs, stretches = bisect_left(self.ends, offset), bisect_left(self.code_ends, offset)
        del self.starts[:runs], self.ends[:runs], self.source_starts[:runs], self.source_ends[:runs]
        del self.code_starts[:stretches], self.code_ends[:stretches]
