import json

import pytest
from click.testing import CliRunner

from sbd.cli import main


class Command:
    """`sbd` in a folder of its own."""

    def __init__(self, folder):
        self.folder = folder

    def __call__(self, line, files=None, stdin=b""):
        for name, content in (files or {}).items():
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return CliRunner().invoke(main, line.split(), input=stdin, catch_exceptions=False)

    def records(self, line, files=None, stdin=b""):
        done = self(line, files, stdin)
        assert (done.exit_code, done.stderr) == (0, "")
        return [json.loads(line) for line in done.stdout.splitlines()]

    def fields(self, names, line, files=None, stdin=b""):
        """These fields of each sentence that `sbd split` finds."""
        found = self.records(f"split --format jsonl {line}", files, stdin)
        return [tuple(record[name] for name in names.split()) for record in found]

    def error(self, line, files=None, stdin=b""):
        done = self(line, files, stdin)
        assert done.exit_code == 1
        return done.stderr


@pytest.fixture
def sbd_command(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Command(tmp_path)
