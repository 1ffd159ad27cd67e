"""Splitting files into an output format, in one process or in several."""

import logging
import shutil
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Protocol, TextIO

from sbd.files.reading import STDIN, OnRead
from sbd.formats.destination import open_folder, open_text
from sbd.formats.texts import holds_records, read_texts
from sbd.formats.writers.base import Writer
from sbd.results import Sentence

_SHARES_PER_JOB = 4
_MAX_SHARE_BYTES = 32 << 20
_log = logging.getLogger("sbd")


class Streamer(Protocol):
    def stream(self, chunks: Iterable[str], /) -> Iterator[Sentence]: ...


@dataclass
class Tally:
    """The tokens that have gone to a writer."""

    tokens: int = 0
    tagged: int = 0

    def watch(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        for sentence in sentences:
            if sentence.tokens:
                self.tokens += len(sentence.tokens)
                self.tagged += sum(1 for token in sentence.tokens if token.tag)
            yield sentence


@dataclass(frozen=True)
class Batch:
    """The output is the same, byte for byte, whatever the number of jobs."""

    files: Sequence[Path]
    splitter: Streamer
    writer: type[Writer]
    encoding: str | None = None
    text_field: str | None = None
    id_field: str | None = None

    def run(self, destination: Path | None, jobs: int = 1, on_read: OnRead | None = None) -> Tally:
        several_texts = len(self.files) > 1 or holds_records(self.files[0], self.text_field, self.id_field)
        folder = destination if self.writer.files else None
        with ExitStack() as stack:
            if folder:
                outputs = stack.enter_context(open_folder(folder, self.writer.files))
            else:
                outputs = [stack.enter_context(open_text(destination))]
            writer = self.writer(outputs, several_texts)
            writer.begin()
            if (
                jobs > 1
                and len(self.files) > 1
                and all(path != STDIN and path.is_file() for path in self.files)
            ):
                tally = self._write_in_parallel(outputs, jobs, on_read)
            else:
                tally = self._write(writer, on_read)
            writer.end()
        if folder:
            writer.finish_folder(folder)
        return tally

    def _write(self, writer: Writer, on_read: OnRead | None = None) -> Tally:
        tally = Tally()
        for text in read_texts(
            self.files, self.encoding, text_field=self.text_field, id_field=self.id_field, on_read=on_read
        ):
            writer.write(text.id, tally.watch(self.splitter.stream(text.chunks)))
        return tally

    def _write_in_parallel(self, outputs: Sequence[TextIO], jobs: int, on_read: OnRead | None) -> Tally:
        """Each share goes through scratch files, so that no process holds a file's results in memory."""
        from joblib import Parallel, delayed

        total = Tally()
        shares = list(_shares(self.files, jobs))
        with TemporaryDirectory(prefix="sbd-") as scratch, warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="joblib")  # it counts the tasks that an early exit drops
            parts = [[Path(scratch, f"{i}.{j}") for j in range(len(outputs))] for i in range(len(shares))]
            tasks = (
                delayed(replace(self, files=share)._write_parts)(paths)
                for share, paths in zip(shares, parts, strict=True)
            )
            with closing(Parallel(min(jobs, len(shares)), return_as="generator")(tasks)) as results:
                for (tally, messages), share, paths in zip(results, shares, parts, strict=True):
                    total = Tally(total.tokens + tally.tokens, total.tagged + tally.tagged)
                    for message in messages:
                        _log.warning("%s", message)
                    for path, output in zip(paths, outputs, strict=True):
                        with path.open(encoding="utf-8", newline="") as part:
                            shutil.copyfileobj(part, output)
                        path.unlink()
                    if on_read:
                        on_read(sum(path.stat().st_size for path in share))
        return total

    def _write_parts(self, paths: Sequence[Path]) -> tuple[Tally, list[str]]:
        """Runs in a worker, and also returns its warnings for the parent to show in order."""
        collector = _Collector()
        with ExitStack() as stack:
            _log.addHandler(collector)
            stack.callback(_log.removeHandler, collector)
            outputs = [
                stack.enter_context(path.open("w", encoding="utf-8", errors="backslashreplace", newline=""))
                for path in paths
            ]
            tally = self._write(self.writer(outputs, several_texts=True))
        return tally, collector.messages


class _Collector(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self.messages: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.messages.append(record.getMessage())


def _shares(files: Sequence[Path], jobs: int) -> Iterator[list[Path]]:
    """Runs of files, long enough that sending the splitter along with each costs little."""
    sizes = [path.stat().st_size for path in files]
    target = min(sum(sizes) / (jobs * _SHARES_PER_JOB), _MAX_SHARE_BYTES)
    share: list[Path] = []
    filled = 0
    for path, size in zip(files, sizes, strict=True):
        share.append(path)
        filled += size
        if filled >= target:
            yield share
            share, filled = [], 0
    if share:
        yield share
