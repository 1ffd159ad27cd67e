"""Answer a question from a folder of web pages, Markdown, PDF, Word and text files.

    python examples/answer.py examples/ferry "Can I bring my pet?"

`sbd chunk` cuts the files into chunks that fit the embedding model. The nearest chunk is shown as it stands
in its source, with its nearest sentence marked. It needs onnxruntime and huggingface-hub.
"""

import argparse
import json
import subprocess
import sys
from typing import Any

import numpy as np
import onnxruntime
from huggingface_hub import hf_hub_download
from tokenizers import Tokenizer

MODEL = "Xenova/all-MiniLM-L6-v2"
MOST_TOKENS = 128

Json = dict[str, Any]


class Embedder:
    def __init__(self) -> None:
        self.tokenizer_file = hf_hub_download(MODEL, "tokenizer.json")
        self._tokenizer = Tokenizer.from_file(self.tokenizer_file)
        self._tokenizer.no_padding()
        self._session = onnxruntime.InferenceSession(hf_hub_download(MODEL, "onnx/model.onnx"))

    def embed(self, text: str) -> np.ndarray:
        ids = np.array([self._tokenizer.encode(text).ids])
        inputs = {"input_ids": ids, "attention_mask": np.ones_like(ids), "token_type_ids": np.zeros_like(ids)}
        vector = self._session.run(None, inputs)[0][0].mean(axis=0)
        return vector / np.linalg.norm(vector)

    def nearest(self, question: str, parts: list[Json]) -> Json:
        wanted = self.embed(question)
        return max(parts, key=lambda part: wanted @ self.embed(part.get("plain", part["text"])))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder")
    parser.add_argument("question")
    arguments, embedder = parser.parse_args(), Embedder()

    options = ["--size", str(MOST_TOKENS), "--tokenizer", embedder.tokenizer_file, "--skip-unreadable"]
    command = [sys.executable, "-m", "sbd", "chunk", *options, "--", arguments.folder]
    lines = subprocess.run(command, stdout=subprocess.PIPE, check=False).stdout.splitlines()
    if not (chunks := [json.loads(line) for line in lines]):
        sys.exit(f"no text was read from {arguments.folder}")

    chunk = embedder.nearest(arguments.question, chunks)
    sentence = embedder.nearest(arguments.question, chunk["sentences"])
    text, start, end = chunk["text"], sentence["start"] - chunk["start"], sentence["end"] - chunk["start"]
    print(" > ".join([chunk["id"], *chunk.get("headings", [])]), f"({sentence['start']}-{sentence['end']})")
    print(f"{text[:start]}【{text[start:end]}】{text[end:]}")


if __name__ == "__main__":
    main()
