import pytest
from haystack import Document, Pipeline
from haystack.components.retrievers import InMemoryBM25Retriever, SentenceWindowRetriever
from haystack.components.writers import DocumentWriter
from haystack.document_stores.in_memory import InMemoryDocumentStore
from tokenizer_files import minilm_tokenizer

import sbd
from sbd.integrations.haystack import SbdDocumentSplitter

TEXT = "Dr. Lee takes the boat. It is never late.\fTickets are sold on board. Dogs ride free. So do cats."


@pytest.mark.parametrize("overlap", [0, 20])
def test_a_window_of_retrieved_chunks_is_the_source(overlap):
    store, source = InMemoryDocumentStore(), Document(content=TEXT, meta={"file": "ferry.pdf"})
    indexing = Pipeline()
    indexing.add_component("split", SbdDocumentSplitter(48, overlap, lang="en"))
    indexing.add_component("write", DocumentWriter(store))
    indexing.connect("split", "write").run({"documents": [source]})
    search = Pipeline()
    search.add_component("find", InMemoryBM25Retriever(store, top_k=1))
    search.add_component("widen", SentenceWindowRetriever(store))
    found = search.connect("find", "widen").run({"query": "cats"})["widen"]

    assert found["context_windows"] == [TEXT]
    first, second, *_, last = found["context_documents"]
    assert [each.meta["page_number"] for each in (first, last)] == [1, 2]
    assert (last.meta["file"], last.meta["source_id"]) == ("ferry.pdf", source.id)
    assert TEXT[second.meta["split_idx_start"] :].startswith(second.content)
    if overlap:
        assert second.meta["_split_overlap"][0] == {"doc_id": first.id, "range": (24, 42)}


def test_a_pipeline_is_saved_as_yaml():
    pipeline = Pipeline()
    pipeline.add_component("split", SbdDocumentSplitter(10, length=minilm_tokenizer(), markup="markdown"))
    loaded = Pipeline.loads(pipeline.dumps(), allowed_modules=["sbd.integrations.haystack"])
    page = Document(content="# Ferry\n\nIt is *never* late. Dogs ride free.")
    parts = loaded.run({"documents": [page]})["split"]["documents"]
    assert [(each.content, each.meta["headings"], each.meta["source_start"]) for each in parts] == [
        ("Ferry\nIt is never late.\n", ["Ferry"], 2),
        ("Dogs ride free.\n", ["Ferry"], 29),
    ]


def test_a_document_without_text_is_named():
    with pytest.raises(sbd.OptionError, match="photo"):
        SbdDocumentSplitter().run([Document(id="photo")])
