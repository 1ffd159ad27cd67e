"""A JSON object a chunk, as the service gives it, after the id of its text."""

from collections.abc import Sequence
from typing import TextIO

from sbd.chunking import Length
from sbd.formats.destination import write_encoded
from sbd.formats.encoder import Encoder
from sbd.formats.shapes import Json, dumps
from sbd.formats.splitting import SplitText
from sbd.formats.writers.base import Writer
from sbd.formats.writers.jsonl import escape_line_breaks, line_opening
from sbd.pipeline.chunks import Chunker
from sbd.pipeline.passages import Pipeline


class ChunkWriter(Writer):
    def __init__(
        self, outputs: Sequence[TextIO], several_texts: bool, *, size: int, overlap: int, length: Length
    ) -> None:
        super().__init__(outputs, several_texts)
        self._size, self._overlap, self._length = size, overlap, length

    def write(self, text: SplitText) -> None:
        assert isinstance(text.splitter, Pipeline)
        chunker = Chunker(text.splitter, text.page or text.source.read())
        for chunk, pieces in chunker.chunks(self._size, self._overlap, self._length):
            passages = list(chunker.passages(pieces))
            lang = passages[0].stages.model.lang
            shape: Json = {"start": chunk.start, "end": chunk.end, "text": chunk.text}
            if text.page:
                shape |= {"plain": chunk.plain, "headings": chunk.headings}
            encoder = Encoder(lang=lang, markup=text.page is not None)
            sentences = b"".join(encoder.pieces(passages))
            rest = escape_line_breaks(b'%b,"sentences":[%b]}\n' % (dumps(shape)[1:-1], sentences))
            write_encoded(self.output, line_opening(text, chunk.start, lang) + rest)
