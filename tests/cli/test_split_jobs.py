"""`sbd split` with several processes, a slow reader, signals and full disks. These tests read /proc."""

import json
import os
import resource
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from live_server import SBD, environment, run_sbd, wait_for

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs /proc")

TEXT = "It rained on Mr. Brown all day. Nobody came to the mill, so he went home early. "


def jsonl(count):
    return "".join(json.dumps({"text": f"Day {n}. {TEXT * (n % 9)}"}) + "\n" for n in range(count))


def children(process):
    return [int(pid) for pid in Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()]


def state(pid):
    """R while it runs, S while it waits, and Z once it has ended."""
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0]
    except OSError:
        return "Z"


@pytest.fixture
def stalled(tmp_path):
    """A run on one large file, with two workers, whose output nobody reads."""
    (tmp_path / "scratch").mkdir()
    (tmp_path / "in.jsonl").write_text(jsonl(30_000))
    command = [*SBD, "split", tmp_path / "in.jsonl", "--lang", "en", "--format", "jsonl", "--jobs", "2"]
    variables = environment(TMPDIR=str(tmp_path / "scratch"))
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, env=variables) as process:
        try:
            process.stdout.read(1)
            wait_for(lambda: state(process.pid) == "S")
            yield process
        finally:
            process.kill()


@pytest.mark.parametrize("flags", ["--format jsonl --tokens none", "--skip-unreadable"])
def test_jobs_change_nothing_in_files_of_records(tmp_path, flags):
    (tmp_path / "a.csv").write_text("text\n" + "Мы ушли домой. Они остались.\n" * 3000, encoding="cp1251")
    (tmp_path / "b.jsonl").write_text(jsonl(3200) + "torn\n" + jsonl(5))
    (tmp_path / "c.md").write_text("# The end")
    one, two = (run_sbd("split", tmp_path, *flags.split(), "--lang", "en", "--jobs", jobs) for jobs in (1, 2))
    assert (one.returncode, one.stderr) == (two.returncode, two.stderr)
    assert one.stdout.splitlines() == two.stdout.splitlines()
    assert "b.jsonl:3201: not a line of JSON" in two.stderr and "Day 3199" in two.stdout
    assert ("The end" in two.stdout) == ("skip" in flags)


def test_a_slow_reader_holds_the_work_back(stalled, tmp_path):
    assert len(children(stalled)) == 2
    wait_for(lambda: all(state(pid) == "S" for pid in (stalled.pid, *children(stalled))))
    folder = Path(f"/proc/{stalled.pid}")
    source = next(fd for fd in (folder / "fd").iterdir() if fd.resolve() == tmp_path / "in.jsonl")
    position = int((folder / "fdinfo" / source.name).read_text().split()[1])
    assert position < (tmp_path / "in.jsonl").stat().st_size / 3


@pytest.mark.parametrize("number", [signal.SIGHUP, signal.SIGTERM, signal.SIGKILL])
def test_a_signal_leaves_no_worker_and_no_draft(stalled, tmp_path, number):
    workers = children(stalled)
    stalled.send_signal(number)
    assert stalled.wait(30) == (-number if number == signal.SIGKILL else 128 + number)
    wait_for(lambda: all(state(pid) == "Z" for pid in workers))
    assert workers and stalled.stderr.read() == b"" and not any((tmp_path / "scratch").iterdir())


def test_a_worker_that_dies_is_reported(stalled):
    os.kill(children(stalled)[0], signal.SIGKILL)
    assert b"a worker process died" in stalled.communicate(timeout=60)[1]
    assert stalled.returncode == 1


def with_small_disk(limit, *arguments):
    """No file may grow past the limit, which fails a write as a full disk does."""
    return subprocess.run(
        [*SBD, "split", "--lang", "en", *arguments],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
    )


@pytest.mark.parametrize(
    ("limit", "culprit"), [(20_000, "tokens.csv: cannot be written"), (100_000, "the temporary folder")]
)
def test_tables_change_together_or_not_at_all(tmp_path, limit, culprit):
    run_sbd("split", "--format", "tables", "-o", tmp_path / "out", stdin=b"Old.")
    before = {path: path.read_bytes() for path in (tmp_path / "out").iterdir()}
    (tmp_path / "in").write_text(TEXT * 150)
    done = with_small_disk(limit, tmp_path / "in", "--format", "tables", "-o", tmp_path / "out")
    (message,) = done.stderr.splitlines()
    assert done.returncode == 1 and culprit in message
    assert len(before) == 3 and {path: path.read_bytes() for path in (tmp_path / "out").iterdir()} == before


def test_jobs_need_no_room_on_disk(tmp_path):
    for name in "ab":
        (tmp_path / name).write_text(TEXT * 10_000)
    done = with_small_disk(0, tmp_path, "--format", "jsonl", "--jobs", "2")
    assert (done.stderr, done.stdout.count("\n")) == ("", 40_000)
