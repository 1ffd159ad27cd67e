import shutil
import warnings
from pathlib import Path

import pytest
from click.testing import CliRunner

from sbd import Splitter
from sbd.boundaries.model import load_model, read_model
from sbd.cli import main

pytest.importorskip("sbd.engine.kernel")

OLD = Path(__file__).parents[1] / "boundaries" / "format-1.sbd"
TEXT = "Ask Dr. Hale. It was approx. ten. We left."


def upgrade(*arguments):
    return CliRunner().invoke(main, ["upgrade", *map(str, arguments)], catch_exceptions=False)


def test_the_command_that_the_warning_names_ends_it_and_changes_no_result(tmp_path):
    path = shutil.copy(OLD, tmp_path)
    with pytest.warns(UserWarning, match=r"format-1\.sbd.*sbd upgrade"):
        old = load_model(path)
    assert upgrade(path).exit_code == 0
    with warnings.catch_warnings(action="error"):
        new = load_model(path)
    assert Splitter(model=new).split(TEXT) == Splitter(model=old).split(TEXT)
    assert (new.id, new.rules, new.forest, new.record) == (old.id, old.rules, old.forest, old.record)
    assert new.files["memory.bin"] == old.files["memory.bin"]
    assert "up to date" in upgrade(path).stderr


def test_out_leaves_the_old_file(tmp_path):
    path = Path(shutil.copy(OLD, tmp_path))
    upgrade(path, "--out", tmp_path / "new.sbd")
    assert path.read_bytes() == OLD.read_bytes() and read_model(tmp_path / "new.sbd").is_current


def test_a_file_that_is_no_model_is_named_and_kept(tmp_path):
    (path := tmp_path / "notes.txt").write_text("notes")
    result = upgrade(path)
    assert result.exit_code and "notes.txt is damaged or is not an sbd model" in result.stderr
    assert path.read_text() == "notes"
