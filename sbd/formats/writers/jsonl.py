"""A JSON object a sentence, as the service gives it, after the id of its text."""

from collections.abc import Iterable

from sbd.formats.destination import write_encoded
from sbd.formats.encoder import Encoder
from sbd.formats.shapes import Json, dumps
from sbd.formats.splitting import SplitText, is_long
from sbd.formats.writers.base import Writer
from sbd.pipeline.passages import Passage, Pipeline

# JSON allows these unescaped, but many readers would end the line at them.
_LINE_BREAKS = {"\x85".encode(): rb"\u0085", "\u2028".encode(): rb"\u2028", "\u2029".encode(): rb"\u2029"}
# A quote inside a string is escaped, so these occur only as structure.
_BETWEEN_SENTENCES, _IN_EACH_TOKEN, _IN_TAGGED_TOKEN = b']},{"start":', b',"norm":', b',"tag":'


class JsonlWriter(Writer):
    def write(self, text: SplitText) -> None:
        encoder = Encoder(markup=text.page is not None)
        if not isinstance(text.splitter, Pipeline):
            for sentence, _ in text.sentences():
                opening = line_opening(text, sentence.start)
                write_json(self, [opening, encoder.sentences([sentence])[1:], b"\n"])
            return
        for passage in text.passages():
            # In a PDF each sentence has a page of its own to state.
            for pieces in [[piece] for piece in passage.pieces] if text.source.pages else [passage.pieces]:
                self._write_passage(text, passage._replace(pieces=pieces), encoder)

    def _write_passage(self, text: SplitText, passage: Passage, encoder: Encoder) -> None:
        opening = line_opening(text, passage.offset + passage.pieces[0][0], passage.stages.model.lang)
        if is_long(passage.pieces[0]):
            parts: Iterable[bytes] = filter(None, encoder.pieces([passage]))
        else:
            parts = [encoder.encode(passage).replace(_BETWEEN_SENTENCES, b"]}\n" + opening + b'"start":')]
        for number, part in enumerate(parts):
            text.counts.tokens += part.count(_IN_EACH_TOKEN)
            text.counts.tagged += part.count(_IN_TAGGED_TOKEN)
            write_json(self, [part] if number else [opening, part[1:]])
        write_json(self, [b"\n"])


def line_opening(text: SplitText, offset: int, lang: str | None = None) -> bytes:
    """The start of an object, up to a comma: the id, a PDF's page, and a language that was identified."""
    fields: Json = {"id": text.id}
    if text.source.pages:
        fields["page"] = text.source.page_at(offset)
    if isinstance(text.splitter, Pipeline) and text.splitter.identifier:
        fields["lang"] = lang
    return dumps(fields)[:-1] + b","


def write_json(writer: Writer, parts: Iterable[bytes]) -> None:
    data = b"".join(parts)
    for character, escape in _LINE_BREAKS.items():
        if character[-1] in data:  # looking for one byte is several times faster
            data = data.replace(character, escape)
    write_encoded(writer.output, data)
