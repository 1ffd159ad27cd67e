"""A LangChain text splitter that keeps sentences whole. Needs the extra `langchain`."""

from copy import deepcopy
from typing import Any, Self

from sbd import chunking
from sbd.errors import needing
from sbd.integrations.chunker import Chunker

with needing("the LangChain splitter", "sbd-splitter[langchain]"):
    from langchain_core.documents import Document
    from langchain_text_splitters import TextSplitter


class SbdTextSplitter(TextSplitter):
    """Splits documents into chunks of whole sentences.

    Args:
        chunk_size, chunk_overlap, length_function: `size`, `overlap` and `length` of `sbd.chunks`.
        add_start_index: put the chunk's offsets in its source in the metadata: `start_index`, `end_index`.
        options: those of `sbd.Splitter`. With `markup`, the metadata has `headings`, joined by " > ".
    """

    def __init__(
        self,
        chunk_size: int = 800,
        chunk_overlap: int = 0,
        length_function: chunking.Length = len,
        add_start_index: bool = False,
        **options: Any,
    ) -> None:
        self._chunker = Chunker(chunk_size, chunk_overlap, length_function, options)
        super().__init__(chunk_size, chunk_overlap, self._chunker.measure, add_start_index=add_start_index)

    @classmethod
    def from_huggingface_tokenizer(cls, tokenizer: Any, **kwargs: Any) -> Self:
        """Unlike the inherited method, this counts special tokens, which take up the model's room too."""
        return cls(length_function=tokenizer, **kwargs)

    def split_text(self, text: str) -> list[str]:
        return [self._chunker.content(chunk) for chunk in self._chunker.chunks(text)]

    def create_documents(
        self, texts: list[str], metadatas: list[dict[Any, Any]] | None = None
    ) -> list[Document]:
        # The inherited method searches for each chunk's text, and may find an earlier copy of it.
        documents = []
        for text, inherited in zip(texts, metadatas or [{}] * len(texts), strict=True):
            for chunk in self._chunker.chunks(text):
                metadata = deepcopy(inherited)
                if self._add_start_index:
                    metadata |= {"start_index": chunk.start, "end_index": chunk.end}
                if self._chunker.has_markup:
                    metadata["headings"] = " > ".join(chunk.headings)
                documents.append(Document(self._chunker.content(chunk), metadata=metadata))
        return documents
