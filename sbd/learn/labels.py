"""The labels file: a labelled candidate a line, each on disk before the next question is shown."""

import os
import sys
from pathlib import Path
from typing import NamedTuple

from sbd.corpora.readers import jsonl
from sbd.errors import InputError
from sbd.files.atomic import atomic_write
from sbd.files.decoding import CutShortError, read_lines
from sbd.files.records import Place, parse_record
from sbd.formats.shapes import dumps
from sbd.learn.questions import Question


class Answer(NamedTuple):
    question: Question
    label: bool | None
    """None if it was skipped."""


class LabelsFile:
    """Open for as long as the process lives, and by one process at a time."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.answers: list[Answer] = []
        self._sizes: list[int] = []
        if path.exists():
            self._load()
        self._file = path.open("ab", buffering=0)
        if sys.platform != "win32":
            import fcntl

            try:
                fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                self._file.close()
                raise InputError(f"{path} is in use by another sbd annotate") from None

    def add(self, answer: Answer) -> None:
        line = (
            dumps({"format": jsonl.CANDIDATE_FORMAT, **answer.question._asdict(), "label": answer.label})
            + b"\n"
        )
        try:
            written = 0
            while written < len(line):
                written += self._file.write(line[written:])
            os.fsync(self._file.fileno())
        except OSError as error:
            self._file.truncate(sum(self._sizes))
            raise InputError(f"{self.path}: the answer was not saved: {error.strerror}") from error
        self.answers.append(answer)
        self._sizes.append(len(line))

    def undo(self) -> Answer:
        self._file.truncate(sum(self._sizes[:-1]))
        os.fsync(self._file.fileno())
        self._sizes.pop()
        return self.answers.pop()

    def _load(self) -> None:
        """A file that an editor saved or a crash cut short is written again as whole lines of UTF-8."""
        lines: list[bytes] = []
        try:
            for number, line in enumerate(read_lines(self.path), 1):
                if not line.isspace():
                    self.answers.append(_answer(line, Place(str(self.path), number)))
                    lines.append(line.strip().encode() + b"\n")
        except (CutShortError, _UnfinishedLineError) as error:
            if not lines and not self.path.read_bytes().startswith(b'{"format"'):
                raise
            jsonl.skip_unfinished_line(error)
        self._sizes = [len(line) for line in lines]
        if b"".join(lines) != self.path.read_bytes():
            with atomic_write(self.path) as file:
                file.writelines(lines)


class _UnfinishedLineError(InputError):
    pass


def _answer(line: str, place: Place) -> Answer:
    try:
        record = parse_record(line, place)
    except InputError as error:
        if line.endswith("\n"):
            raise
        raise _UnfinishedLineError(error) from None
    if "mark" not in record:
        raise place.error("this is not a labelled candidate: give --out a labels file or a new name")
    list(jsonl.read([*["\n"] * (place.line - 1), line], place.file))  # raises if a field is wrong
    return Answer(Question(record["left"], record["mark"], record["right"]), record["label"])
