"""Apache OpenNLP through its command. The package has no models, so one is trained for each run."""

import os
import re
import shutil
import subprocess
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from sbd.benchmark.metrics import solid_length
from sbd.benchmark.system import Cutter, Output, UnavailableError, speed
from sbd.corpora.document import Document

_COMMAND = "opennlp"
_PARAGRAPH_BREAK = re.compile(r"\n\s*\n")
_RUNTIME = re.compile(r"Runtime: ([\d.]+)s")
_CLOCK_TICK = 0.001


def check_installed() -> None:
    if not shutil.which(_COMMAND):
        raise UnavailableError(f"is not installed (no {_COMMAND} command on the PATH)")


def cross_validated(documents: Sequence[Document], lang: str) -> Cutter:
    """For texts that run parallel to the documents. Each half is cut by a model trained on the other."""
    if len(documents) < 2:
        raise UnavailableError("needs --train, or more than one document")
    for_even, for_odd = train(documents[1::2], lang), train(documents[::2], lang)

    def cut(texts: Sequence[str]) -> Output:
        even, odd = for_even(texts[::2]), for_odd(texts[1::2])
        pieces: list[list[str]] = [[]] * len(texts)
        pieces[::2], pieces[1::2] = even.pieces, odd.pieces
        return Output(pieces, (even.speed + odd.speed) / 2)

    return cut


def train(documents: Iterable[Document], lang: str) -> Cutter:
    samples = "\n\n".join(
        "\n".join(_one_line(document.text[start:end]) for start, end in document.sentences)
        for document in documents
        if document.sentences
    )
    with TemporaryDirectory() as folder:
        Path(folder, "samples").write_text(samples, encoding="utf-8", errors="replace")
        options = ["-lang", lang, "-data", "samples", "-model", "model", "-encoding", "UTF-8"]
        _call(["SentenceDetectorTrainer", *options], folder)
        return partial(_split, Path(folder, "model").read_bytes())


def _split(model: bytes, texts: Sequence[str]) -> Output:
    """The speed is by the command's own clock, which starts once Java and the model are loaded."""
    paragraphs = (_one_line(paragraph) for text in texts for paragraph in _PARAGRAPH_BREAK.split(text))
    with TemporaryDirectory() as folder:
        Path(folder, "model").write_bytes(model)
        done = _call(["SentenceDetector", "model"], folder, "\n\n".join(filter(None, paragraphs)) + "\n")
    if not (runtime := _RUNTIME.search(done.stderr)):
        raise UnavailableError("did not report its running time")
    sentences = iter(done.stdout.split("\n"))
    pieces = [list(_sentences_of(text, sentences)) for text in texts]
    return Output(pieces, speed(texts, max(float(runtime[1]), _CLOCK_TICK)))


def _sentences_of(text: str, sentences: Iterator[str]) -> Iterator[str]:
    left = solid_length(text)
    while left > 0 and (sentence := next(sentences, None)) is not None:
        left -= solid_length(sentence)
        yield sentence


def _one_line(text: str) -> str:
    return " ".join(text.split())


def _call(arguments: list[str], folder: str, text: str = "") -> subprocess.CompletedProcess[str]:
    java_options = f"{os.environ.get('JAVA_TOOL_OPTIONS', '')} -Dfile.encoding=UTF-8 -Dstdout.encoding=UTF-8"
    done = subprocess.run(
        [_COMMAND, *arguments],
        cwd=folder,
        env=os.environ | {"JAVA_TOOL_OPTIONS": java_options},
        input=text,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    if done.returncode:
        lines = (
            line
            for line in done.stderr.splitlines()
            if line.strip() and not line.startswith(("\t", "Picked"))
        )
        raise UnavailableError(f"failed: {next(lines, f'exit status {done.returncode}')}")
    return done
