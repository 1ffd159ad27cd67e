"""A Haystack component that splits documents and keeps sentences whole. Needs the extra `haystack`."""

import os
import re
from copy import deepcopy
from itertools import pairwise
from typing import Any

from sbd import chunking
from sbd.chunking import Chunk
from sbd.errors import OptionError, needing
from sbd.integrations.chunker import Chunker

with needing("the Haystack component", "sbd-splitter[haystack]"):
    from haystack import Document, component, default_from_dict, default_to_dict
    from haystack.utils import deserialize_callable, serialize_callable

_SPACE = re.compile(r"\s*")


@component
class SbdDocumentSplitter:
    """Splits documents into chunks of whole sentences, with the metadata of Haystack's `DocumentSplitter`.

    Args:
        split_length, split_overlap, length: `size`, `overlap` and `length` of `sbd.chunks`.
        options: those of `sbd.Splitter`. With `markup`, the metadata has `headings`.
    """

    def __init__(
        self, split_length: int = 800, split_overlap: int = 0, length: chunking.Length = len, **options: Any
    ) -> None:
        self.split_length, self.split_overlap = split_length, split_overlap
        self.length, self.options = length, options
        self._chunker = Chunker(split_length, split_overlap, length, options)

    @component.output_types(documents=list[Document])
    def run(self, documents: list[Document]) -> dict[str, list[Document]]:
        return {"documents": [part for document in documents for part in self._split(document)]}

    def to_dict(self) -> dict[str, Any]:
        saved = {
            name: str(value) if isinstance(value, os.PathLike) else value
            for name, value in self.options.items()
        }
        if isinstance(self.length, str | os.PathLike):
            saved["length"] = str(self.length)
        elif hasattr(self.length, "encode"):
            raise OptionError(
                "a tokenizer object cannot be saved: give length the path of its tokenizer.json"
            )
        elif self.length is not len:
            saved["length"] = {"function": serialize_callable(self.length)}
        return default_to_dict(
            self, split_length=self.split_length, split_overlap=self.split_overlap, **saved
        )

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "SbdDocumentSplitter":
        parameters = dict(data["init_parameters"])
        if isinstance(length := parameters.get("length"), dict):
            parameters["length"] = deserialize_callable(length["function"])
        return default_from_dict(cls, data | {"init_parameters": parameters})

    def _split(self, document: Document) -> list[Document]:
        if (text := document.content) is None:
            raise OptionError(f"the document {document.id} has no text to split")
        parts, page, counted = [], 1, 0
        for number, chunk in enumerate(self._chunker.chunks(text)):
            page, counted = page + text.count("\f", counted, chunk.start), chunk.start
            meta = deepcopy(document.meta) | {
                "source_id": document.id,
                "split_id": number,
                "page_number": page,
            }
            meta |= {"source_start": chunk.start, "source_end": chunk.end}
            # Haystack takes `split_idx_start` to mean that the content is a slice of the source.
            meta |= (
                {"headings": chunk.headings} if self._chunker.has_markup else {"split_idx_start": chunk.start}
            )
            parts.append(Document(content=self._content(chunk, text), meta=meta))
        if self.split_overlap and not self._chunker.has_markup:
            _note_overlaps(parts)
        return parts

    def _content(self, chunk: Chunk, text: str) -> str:
        """Haystack joins neighbouring chunks with nothing between them, so each keeps the space after it."""
        content = self._chunker.content(chunk)
        found = _SPACE.match(text, chunk.end)
        space = "\n" if self._chunker.has_markup else found[0] if found else ""
        longer = (content + space, content + space[:1])
        return next((each for each in longer if self._chunker.measure(each) <= self.split_length), content)


def _note_overlaps(parts: list[Document]) -> None:
    """Each part names its neighbours, and the range of their content that it repeats."""
    for part in parts:
        part.meta["_split_overlap"] = []
    for before, after in pairwise(parts):
        start, end = after.meta["split_idx_start"] - before.meta["split_idx_start"], len(before.content or "")
        if start < end:
            after.meta["_split_overlap"].append({"doc_id": before.id, "range": (start, end)})
            before.meta["_split_overlap"].append({"doc_id": after.id, "range": (0, end - start)})
