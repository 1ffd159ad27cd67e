"""Index documents in Tantivy through a running `sbd serve`, and answer a query with whole sentences.

    python examples/search.py examples/documents.jsonl "ёлка на площади"

The service decides what a word is, for the documents and for the query alike. Tantivy ranks the documents,
and the stored spans give the snippet and its highlights with no second look at the text.
"""

import argparse
import html
import json
import os
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any
from urllib.error import URLError
from urllib.request import Request, urlopen

import tantivy

Json = dict[str, Any]


def split(url: str, text: str) -> list[Json]:
    body = json.dumps({"text": text, "tokens": "search", "include_text": False}).encode()
    headers = {"Content-Type": "application/json", "X-API-Key": os.environ.get("SBD_API_KEY", "")}
    with urlopen(Request(f"{url}/split", body, headers), timeout=60) as reply:
        sentences: list[Json] = json.load(reply)["sentences"]
    return sentences


def term(token: Json) -> str:
    """Tantivy will cut the field at spaces, and a phrase has some inside."""
    return "_".join((token.get("lemma") or token["norm"]).split())


def terms(sentences: Iterable[Json]) -> list[str]:
    return [term(token) for sentence in sentences for token in sentence["tokens"]]


def build_index(url: str, documents: Iterable[Json]) -> tantivy.Index:
    schema = tantivy.SchemaBuilder()
    schema.add_text_field("terms", tokenizer_name="whitespace")
    schema.add_bytes_field("source", stored=True)
    index = tantivy.Index(schema.build())
    writer = index.writer()
    for document in documents:
        sentences = split(url, document["text"])
        source = json.dumps(document | {"sentences": sentences}).encode()
        writer.add_document(tantivy.Document(terms=" ".join(terms(sentences)), source=source))
    writer.commit()
    index.reload()
    return index


def search(url: str, index: tantivy.Index, query: str, limit: int = 5) -> Iterator[tuple[str, str]]:
    """The id and an HTML snippet of each of the best documents."""
    wanted = set(terms(split(url, query)))
    clauses = [
        (tantivy.Occur.Should, tantivy.Query.term_query(index.schema, "terms", each)) for each in wanted
    ]
    searcher = index.searcher()
    for _, address in searcher.search(tantivy.Query.boolean_query(clauses), limit).hits:
        document = json.loads(searcher.doc(address)["source"][0])
        best = max(document["sentences"], key=lambda sentence: len(wanted.intersection(terms([sentence]))))
        yield document["id"], highlight(document["text"], best, wanted)


def highlight(text: str, sentence: Json, wanted: set[str]) -> str:
    snippet, reached = "", sentence["start"]
    for token in sentence["tokens"]:
        if term(token) in wanted:
            before, hit = text[reached : token["start"]], text[token["start"] : token["end"]]
            snippet += f"{html.escape(before)}<b>{html.escape(hit)}</b>"
            reached = token["end"]
    return " ".join((snippet + html.escape(text[reached : sentence["end"]])).split())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("documents", type=Path, help="UTF-8 JSONL with the fields id and text")
    parser.add_argument("query")
    parser.add_argument("--url", default="http://127.0.0.1:8000", help="where sbd serve listens")
    arguments = parser.parse_args()
    try:
        with arguments.documents.open(encoding="utf-8-sig") as lines:
            index = build_index(arguments.url, (json.loads(line) for line in lines if line.strip()))
        for document_id, snippet in search(arguments.url, index, arguments.query):
            print(f"{document_id}: {snippet}")
    except URLError as error:
        sys.exit(f"no answer from sbd serve at {arguments.url}: {error.reason}")
    except (OSError, ValueError, KeyError) as error:
        sys.exit(f"{arguments.documents} is not UTF-8 JSONL with id and text: {error}")


if __name__ == "__main__":
    main()
