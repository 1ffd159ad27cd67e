"""One sentence a line: its text, or its tokens with spaces between them."""

from collections.abc import Iterable

from sbd.formats.writers.base import Writer, one_line
from sbd.results import Sentence


class LinesWriter(Writer):
    default_tokens = "none"

    def write(self, text_id: str | int, sentences: Iterable[Sentence]) -> None:
        for sentence in sentences:
            line = " ".join(token.text for token in sentence.tokens) or sentence.text
            self.output.write(one_line(line) + "\n")
