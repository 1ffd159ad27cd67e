"""A JSON object a sentence, with the id of its text."""

from collections.abc import Iterable

from sbd.formats.shapes import dumps, sentence_json
from sbd.formats.writers.base import Writer
from sbd.results import Sentence

# JSON allows these unescaped, but many readers would end the line at them.
_LINE_BREAKS = {"\x85": r"\u0085", "\u2028": r"\u2028", "\u2029": r"\u2029"}


class JsonlWriter(Writer):
    def write(self, text_id: str | int, sentences: Iterable[Sentence]) -> None:
        for sentence in sentences:
            line = dumps({"id": text_id} | sentence_json(sentence)).decode()
            for character, escape in _LINE_BREAKS.items():
                line = line.replace(character, escape)
            self.output.write(line + "\n")
