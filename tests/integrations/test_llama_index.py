import pickle

import pytest
from llama_index.core import Document, MockEmbedding, VectorStoreIndex
from llama_index.core.ingestion import IngestionPipeline
from llama_index.core.schema import MetadataMode

import sbd
from sbd.integrations.llama_index import SbdNodeParser

PAGE = "<h1>Ferry</h1><p>Dr. Lee takes the <b>first</b> boat.<h2>Fares</h2><p>Tickets are sold on board."


def test_nodes_are_indexed_with_their_offsets_headings_and_neighbours():
    embedding, document = MockEmbedding(embed_dim=4), Document(text=PAGE, metadata={"file": "f"})
    pipeline = IngestionPipeline(transformations=[SbdNodeParser(chunk_size=50, markup="html"), embedding])
    retriever = VectorStoreIndex(pipeline.run(documents=[document]), embed_model=embedding).as_retriever()
    first, second = sorted((hit.node for hit in retriever.retrieve("fares")), key=lambda n: n.start_char_idx)
    assert PAGE[second.start_char_idx : second.end_char_idx] == "Fares</h2><p>Tickets are sold on board."
    assert second.metadata == {"file": "f", "header_path": "/Ferry/Fares/"}
    assert second.get_content(MetadataMode.EMBED) == "file: f\n\nFares\nTickets are sold on board."
    assert (first.next_node.node_id, second.ref_doc_id) == (second.node_id, document.id_)


def test_offsets_are_exact_in_a_text_that_repeats_itself():
    nodes = SbdNodeParser(chunk_size=36)([Document(text="It is late. " * 9)])
    assert [(node.start_char_idx, node.end_char_idx) for node in nodes] == [(0, 35), (36, 71), (72, 107)]


def test_the_metadata_counts_towards_the_size():
    document = Document(text="It is late. " * 9, metadata={"file": "a.txt"})
    nodes = SbdNodeParser(chunk_size=36)([document])
    assert max(len(node.get_content(MetadataMode.EMBED)) for node in nodes) == 36
    with pytest.raises(sbd.OptionError, match="leaves no room"):
        SbdNodeParser(chunk_size=12)([document])


def test_settings_survive_json_and_pickle():
    parser = SbdNodeParser(chunk_size=40, markup="html", lang="en")
    for copy in SbdNodeParser.from_json(parser.to_json()), pickle.loads(pickle.dumps(parser)):
        assert copy.split_text(PAGE) == [
            "Ferry\nDr. Lee takes the first boat.",
            "Fares\nTickets are sold on board.",
        ]


def test_a_function_that_was_not_saved_is_asked_for():
    def words(text):
        return len(text.split())

    saved = SbdNodeParser(chunk_size=3, length=words).to_json()
    with pytest.raises(ValueError, match="pass it again"):
        SbdNodeParser.from_json(saved)
    assert SbdNodeParser.from_json(saved, length=words).split_text("It is late. Go.") == [
        "It is late.",
        "Go.",
    ]
