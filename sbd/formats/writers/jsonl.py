"""A JSON object a sentence, as the service gives it, after the id of its text."""

from collections.abc import Iterable, Iterator

from sbd.formats.destination import write_encoded
from sbd.formats.encoder import Encoder
from sbd.formats.shapes import Json, dumps
from sbd.formats.splitting import SplitText, is_long
from sbd.formats.writers.base import Writer
from sbd.pipeline.passages import Passage, Pipeline

# JSON allows these unescaped, but many readers would end the line at them.
_LINE_BREAKS = "\x85\u2028\u2029"
# A quote inside a string is escaped, so these occur only as structure.
_BETWEEN_SENTENCES, _IN_EACH_TOKEN, _IN_TAGGED_TOKEN = b']},{"start":', b',"norm":', b',"tag":'


class JsonlWriter(Writer):
    def write(self, text: SplitText) -> None:
        encoder = Encoder(markup=text.page is not None)
        if isinstance(text.splitter, Pipeline):
            parts = (part for passage in text.passages() for part in _lines(text, passage, encoder))
        else:
            parts = (
                line_opening(text, sentence.start)
                + escape_line_breaks(encoder.sentences([sentence])[1:])
                + b"\n"
                for sentence, _ in text.sentences()
            )
        for part in parts:
            write_encoded(self.output, part)


def _lines(text: SplitText, passage: Passage, encoder: Encoder) -> Iterator[bytes]:
    """The encoder writes the inside of an array, which becomes lines without being parsed."""
    if text.source.pages and len(passage.pieces) > 1:  # each sentence of a PDF states its own page
        for piece in passage.pieces:
            yield from _lines(text, passage._replace(pieces=[piece]), encoder)
        return
    start, end = passage.pieces[0][0], passage.pieces[-1][1]
    opening = line_opening(text, passage.offset + start, passage.stages.model.lang)
    # The text is a tenth the size of its JSON, so it is the quicker place to look.
    has_breaks = passage.page or any(
        passage.text.find(character, start, end) >= 0 for character in _LINE_BREAKS
    )
    if is_long(passage.pieces[0]):
        parts: Iterable[bytes] = filter(None, encoder.pieces([passage]))
    else:
        parts = [encoder.encode(passage).replace(_BETWEEN_SENTENCES, b']}\n%b"start":' % opening)]
    yield opening
    for number, part in enumerate(parts):
        text.counts.tokens += part.count(_IN_EACH_TOKEN)
        text.counts.tagged += part.count(_IN_TAGGED_TOKEN)
        part = part if number else part.removeprefix(b"{")
        yield escape_line_breaks(part) if has_breaks else part
    yield b"\n"


def line_opening(text: SplitText, offset: int, lang: str | None = None) -> bytes:
    """The start of an object, up to a comma: the id, a PDF's page, and a language that was identified."""
    fields: Json = {"id": text.id}
    if text.source.pages:
        fields["page"] = text.source.page_at(offset)
    if isinstance(text.splitter, Pipeline) and text.splitter.identifier:
        fields["lang"] = lang
    return escape_line_breaks(dumps(fields)[:-1]) + b","


def escape_line_breaks(data: bytes) -> bytes:
    for character in _LINE_BREAKS:
        data = data.replace(character.encode(), rb"\u%04x" % ord(character))
    return data
