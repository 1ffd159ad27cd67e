import pickle

from langchain_core.documents import Document
from langchain_core.embeddings import DeterministicFakeEmbedding
from langchain_core.runnables import RunnableLambda
from langchain_core.vectorstores import InMemoryVectorStore
from tokenizer_files import minilm_tokenizer
from tokenizers import Tokenizer

import sbd
from sbd.integrations.langchain import SbdTextSplitter

PAGE = "# Ferry\n\nDr. Lee takes the **first** boat.\n\n## Fares\n\nTickets are sold\non board."


def test_a_chunk_is_retrieved_with_its_place_in_the_source():
    splitter = pickle.loads(pickle.dumps(SbdTextSplitter(40, add_start_index=True, markup="markdown")))
    store = InMemoryVectorStore(DeterministicFakeEmbedding(size=16))
    index = RunnableLambda(splitter.transform_documents) | store.add_documents
    assert len(index.invoke([Document(PAGE, metadata={"source": "ferry.md"})])) == 2
    (found,) = store.as_retriever(search_kwargs={"k": 1}).invoke("Fares\nTickets are sold on board.")
    start = PAGE.index("Fares")
    assert found.metadata == {
        "source": "ferry.md",
        "start_index": start,
        "end_index": len(PAGE),
        "headings": "Ferry > Fares",
    }


def test_offsets_are_exact_in_a_text_that_repeats_itself():
    text = "It is late. " * 9
    documents = SbdTextSplitter(36, 25, add_start_index=True).create_documents([text], [{"tags": []}])
    assert [each.metadata["start_index"] for each in documents] == list(range(0, 84, 12))
    assert documents[0].metadata["tags"] is not documents[1].metadata["tags"]


def test_a_tokenizer_measures_as_in_the_library():
    text, tokenizer = "It is late. " * 9, Tokenizer.from_file(minilm_tokenizer())
    chunks = SbdTextSplitter.from_huggingface_tokenizer(tokenizer, chunk_size=12).split_text(text)
    assert chunks == [chunk.text for chunk in sbd.chunks(text, 12, length=tokenizer)]
    assert chunks[0] == "It is late. It is late."
