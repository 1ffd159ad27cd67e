"""A LlamaIndex node parser that keeps sentences whole. Needs the extra `llama-index`."""

import os
from collections.abc import Sequence
from typing import Any

from sbd.errors import OptionError, needing
from sbd.integrations.chunker import Chunker

with needing("the LlamaIndex node parser", "sbd-splitter[llama-index]"):
    from llama_index.core.node_parser import TextSplitter
    from llama_index.core.node_parser.node_utils import build_nodes_from_splits
    from llama_index.core.schema import BaseNode, Document, MetadataMode, TextNode
    from llama_index.core.utils import get_tqdm_iterable
    from pydantic import Field, PrivateAttr, field_serializer, model_validator

_HEADINGS = "header_path"


class SbdNodeParser(TextSplitter):
    """Splits documents into nodes of whole sentences. Other arguments are options of `sbd.Splitter`.

    As with LlamaIndex's own splitters, `chunk_size` covers the metadata that is embedded with each node.
    """

    chunk_size: int = 800
    chunk_overlap: int = 0
    length: Any = Field(default=None, description="`length` of `sbd.chunks`; None counts characters.")
    options: dict[str, Any] = Field(default_factory=dict)
    _chunker: Chunker = PrivateAttr()

    @model_validator(mode="before")
    @classmethod
    def _collect_options(cls, arguments: dict[str, Any]) -> dict[str, Any]:
        own = {name: value for name, value in arguments.items() if name in cls.model_fields}
        others = {name: value for name, value in arguments.items() if name not in own}
        if isinstance(own.get("id_func"), dict):
            del own["id_func"]  # LlamaIndex saves only the function's name.
        return own | {"options": own.get("options", {}) | others}

    def model_post_init(self, context: Any, /) -> None:
        if isinstance(self.length, dict):
            raise OptionError(f"length was {self.length['unsaved']}, which is not saved: pass it again")
        length = len if self.length is None else self.length
        self._chunker = Chunker(self.chunk_size, self.chunk_overlap, length, self.options)

    @field_serializer("length")
    def _save_length(self, length: Any) -> str | dict[str, str] | None:
        if length is None or length is len:
            return None
        if isinstance(length, str | os.PathLike):
            return str(length)
        return {"unsaved": getattr(length, "__qualname__", type(length).__name__)}

    @classmethod
    def class_name(cls) -> str:
        return "SbdNodeParser"

    def split_text(self, text: str) -> list[str]:
        return [self._chunker.content(chunk) for chunk in self._chunker.chunks(text)]

    def _parse_nodes(
        self, nodes: Sequence[BaseNode], show_progress: bool = False, **kwargs: Any
    ) -> list[BaseNode]:
        parsed: list[BaseNode] = []
        for source in get_tqdm_iterable(nodes, show_progress, "Parsing nodes"):
            chunks = self._chunker.chunks(
                source.get_content(MetadataMode.NONE), self._metadata_length(source)
            )
            texts = [self._chunker.content(chunk) for chunk in chunks]
            own = build_nodes_from_splits(texts, source, id_func=self.id_func)
            for node, chunk in zip(own, chunks, strict=True):
                node.start_char_idx, node.end_char_idx = chunk.start, chunk.end
                if self._chunker.has_markup and self.include_metadata:
                    node.metadata[_HEADINGS] = "/".join(["", *chunk.headings, ""])
                    # No room was kept for the headings.
                    node.excluded_embed_metadata_keys = [*node.excluded_embed_metadata_keys, _HEADINGS]
                    node.excluded_llm_metadata_keys = [*node.excluded_llm_metadata_keys, _HEADINGS]
            parsed += own
        return parsed

    def _postprocess_parsed_nodes(
        self, nodes: list[BaseNode], parent_doc_map: dict[str, Document]
    ) -> list[BaseNode]:
        # The inherited method searches for each node's text, and may find an earlier copy of it.
        exact = [
            (node, node.start_char_idx, node.end_char_idx) for node in nodes if isinstance(node, TextNode)
        ]
        nodes = super()._postprocess_parsed_nodes(nodes, parent_doc_map)
        for node, start, end in exact:
            node.start_char_idx, node.end_char_idx = start, end
        return nodes

    def _metadata_length(self, source: BaseNode) -> int:
        metadata = max(map(source.get_metadata_str, (MetadataMode.EMBED, MetadataMode.LLM)), key=len)
        if not (metadata and self.include_metadata):
            return 0
        length = self._chunker.measure(metadata + "\n\n") - self._chunker.measure("")
        if self.chunk_size - length <= self.chunk_overlap:
            raise OptionError(
                f"the metadata of {source.node_id} has the length {length}, which leaves no room in a chunk: "
                "raise chunk_size, or exclude some of the metadata"
            )
        return length
