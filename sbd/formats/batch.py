"""Splitting files into an output format, in one process or in several."""

import io
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from pathlib import Path
from typing import NamedTuple, TextIO

from sbd.errors import InputError
from sbd.files.atomic import atomic_write
from sbd.files.reading import STDIN, OnRead
from sbd.formats.destination import make_folder, open_folder, open_text, text_stream
from sbd.formats.readers.records import JsonLines
from sbd.formats.splitting import TokenCounts, split_texts
from sbd.formats.texts import Contents, Options, Text, holds_records, open_file
from sbd.formats.writers.base import Writer
from sbd.pipeline.passages import Pipeline
from sbd.tokens.segmented import SegmentedReader

_TASK_SIZE = 1 << 18
"""About how many bytes of files, or characters of records, a worker is given at a time."""
_COST_OF_A_TEXT = 1 << 8
"""In characters. It keeps a task of tiny records small."""


class _Task(NamedTuple):
    """Files for a worker to read, or records that the parent has read."""

    files: Sequence[Path] = ()
    records: Sequence[Iterable[Text]] = ()


@dataclass(frozen=True)
class Batch:
    """The output is the same, byte for byte, whatever the number of jobs."""

    files: Sequence[Path]
    reading: Options
    splitter: Pipeline | SegmentedReader
    new_writer: Callable[[Sequence[TextIO], bool], Writer]
    extracted_text: Path | None = None

    def to_file(self, path: Path | None, jobs: int = 1, on_read: OnRead | None = None) -> TokenCounts:
        """None is standard output."""
        with open_text(path) as output:
            return self._run([output], jobs, on_read)[1]

    def to_folder(
        self, folder: Path, names: Sequence[str], jobs: int = 1, on_read: OnRead | None = None
    ) -> TokenCounts:
        """All the files change, or none does."""
        with open_folder(folder) as transaction:
            outputs = [text_stream(transaction.open(folder / name)) for name in names]
            writer, counts = self._run(outputs, jobs, on_read)
            for output in outputs:
                output.flush()
            writer.finish_folder(folder, transaction)
        return counts

    def _run(
        self, outputs: Sequence[TextIO], jobs: int, on_read: OnRead | None
    ) -> tuple[Writer, TokenCounts]:
        if not isinstance(outputs[0], io.TextIOWrapper):  # a terminal, which takes no bytes
            jobs = 1
        only = open_file(self.files[0], self.reading, on_read) if len(self.files) == 1 else None
        writer = self.new_writer(outputs, only is None or only.holds_records)
        writer.begin()
        if only and only.holds_records and jobs > 1:
            counts = self._write_in_parallel(_record_tasks(only), outputs, jobs)
        elif only:
            counts = self._write(only.texts(), writer)
        elif jobs > 1 and all(path != STDIN and path.is_file() for path in self.files):
            counts = self._write_in_parallel(self._tasks(jobs, on_read), outputs, jobs)
        else:
            counts = self._write(self._read(self.files, on_read), writer)
        writer.end()
        return writer, counts

    def _read(self, files: Sequence[Path], on_read: OnRead | None = None) -> Iterator[Text]:
        for path in files:
            yield from open_file(path, self.reading, on_read).texts()

    def _write(self, texts: Iterable[Text], writer: Writer) -> TokenCounts:
        counts = TokenCounts()
        for text in split_texts(texts, self.splitter, self.reading, counts):
            if text.source.extracted and self.extracted_text:
                self._save_text(text.source, self.extracted_text)
            writer.write(text)
        return counts

    def _save_text(self, text: Text, folder: Path) -> None:
        source = Path(os.path.abspath(str(text.id)))  # noqa: PTH100 (it drops `..` and keeps links)
        path = folder / f"{source.relative_to(self._common_folder)}.txt"
        make_folder(path.parent)
        with atomic_write(path) as file:
            file.write(text.read().encode(errors="replace"))

    @cached_property
    def _common_folder(self) -> str:
        return os.path.commonpath([Path(os.path.abspath(path)).parent for path in self.files])  # noqa: PTH100

    def _write_in_parallel(self, tasks: Iterator[_Task], outputs: Sequence[TextIO], jobs: int) -> TokenCounts:
        from sbd.formats.workers import run_in_order

        total = TokenCounts()
        with closing(run_in_order(self._do, tasks, outputs, jobs)) as results:
            for counts in results:
                total.tokens += counts.tokens
                total.tagged += counts.tagged
        return total

    def _do(self, task: _Task, outputs: Sequence[TextIO]) -> TokenCounts:
        texts = chain(self._read(task.files), *task.records)
        return self._write(texts, self.new_writer(outputs, True))

    def _tasks(self, jobs: int, on_read: OnRead | None) -> Iterator[_Task]:
        """Small files go together, and a large file of records is divided."""
        sizes = [path.stat().st_size for path in self.files]
        target = min(_TASK_SIZE, sum(sizes) / (4 * jobs))
        files: list[Path] = []
        filled = 0
        for path, size in zip(self.files, sizes, strict=True):
            divided = size > 4 * _TASK_SIZE and holds_records(path, self.reading)
            if files and (divided or filled >= target):
                yield _Task(files)
                files, filled = [], 0
            if divided:
                yield from _record_tasks(open_file(path, self.reading, on_read))
                continue
            files.append(path)
            filled += size
            if on_read:
                on_read(size)
        if files:
            yield _Task(files)


def _record_tasks(contents: Contents) -> Iterator[_Task]:
    runs: list[Iterable[Text]] = []
    filled = 0
    try:
        for run in contents.runs:
            runs.append(run)
            filled += (
                len(run.lines)
                if isinstance(run, JsonLines)
                else sum(len(text.read()) + _COST_OF_A_TEXT for text in run)
            )
            if filled >= _TASK_SIZE:
                yield _Task(records=runs)
                runs, filled = [], 0
    except InputError:
        yield _Task(records=runs)  # one job would have written these before it met the error
        raise
    yield _Task(records=runs)
