import json
import pickle
import zipfile
from pathlib import Path

import numpy as np
import pytest
from small_model import small_model

from sbd import ModelError, Splitter
from sbd.boundaries import archive
from sbd.boundaries.members import FORMAT
from sbd.boundaries.model import Model, load_model, read_model, shipped_models
from sbd.boundaries.training_rows import TrainingRows
from sbd.engine.tables import TABLES_VERSION

TEXT = "Ask Dr. Hale. It was approx. ten. We left."


def changed(path, change):
    files = dict(small_model().files)
    change(files)
    path.write_bytes(archive.pack(files))
    return path


def with_manifest(**fields):
    return lambda files: files.update(
        {"model.json": json.dumps(json.loads(files["model.json"]) | fields).encode()}
    )


def test_a_model_is_one_file_of_plain_data(tmp_path):
    small_model().save(path := tmp_path / "small.sbd")
    assert list(tmp_path.iterdir()) == [path]
    with zipfile.ZipFile(path) as members:
        manifest = json.loads(members.read("model.json"))
        assert "TITLE := Words(L, never_final)" in members.read("rules/model.rules").decode()
    assert (manifest["format"], manifest["record"]["sources"][0]["name"]) == (FORMAT, "cases")
    model = load_model(path)
    assert (model.id, model.rules, model.forest) == (
        small_model().id,
        small_model().rules,
        small_model().forest,
    )
    assert len(Splitter(model=path).spans(TEXT)) == 3


@pytest.mark.parametrize(
    "change",
    [
        lambda files: files.pop("model.json"),
        lambda files: files.pop("trees.json"),
        lambda files: files.update({"model.json": b"[]"}),
        lambda files: files.update({"trees.json": b'[[0, "GONE"]]'}),
        lambda files: files.update({"rules/model.rules": b"A := RegEx(L) <- (a"}),
        with_manifest(threshold=2),
        with_manifest(lang="../x"),
    ],
)
def test_damaged_contents_are_named(tmp_path, change):
    with pytest.raises(ModelError, match=r"bad\.sbd is damaged"):
        load_model(changed(tmp_path / "bad.sbd", change))


@pytest.mark.parametrize(
    "damage",
    [lambda data: b"", lambda data: data[:-40], lambda data: data[:60] + b"\0" * 9 + data[69:], pickle.dumps],
)
def test_a_damaged_file_is_named(tmp_path, damage):
    data = damage(small_model().data)
    (path := tmp_path / "bad.sbd").write_bytes(data[:500] if data.startswith(b"\x80") else data)
    with pytest.raises(ModelError, match=r"bad\.sbd is damaged"):
        load_model(path)


def test_a_newer_format_asks_for_an_upgrade(tmp_path):
    with pytest.raises(ModelError, match="upgrade sbd"):
        load_model(changed(tmp_path / "new.sbd", with_manifest(format=FORMAT + 1)))


def test_tables_of_another_version_are_compiled_again(tmp_path):
    def age(files):
        with_manifest(tables=[0, ""])(files)
        files.update({name: b"" for name in files if name.startswith("tables/")})

    aged = read_model(changed(tmp_path / "old.sbd", age)).upgraded()
    assert Splitter(model=aged).split(TEXT) == Splitter(model=small_model()).split(TEXT)


def test_a_missing_model_lists_the_shipped_ones():
    with pytest.raises(ModelError, match=r"no model nowhere.*ru-informal"):
        load_model("nowhere")


def test_the_identity_follows_what_decides():
    model = small_model()
    assert Model.build("en", model.rules, model.forest, model.threshold).id == model.id
    assert Model.build("en", model.rules, model.forest, 0.99).id != model.id
    assert model.with_entries({"TITLE": {"mr": 1}}).id != model.id


@pytest.mark.parametrize("name", shipped_models())
def test_shipped_tables_are_current(name):
    assert json.loads(load_model(name).files["model.json"])["tables"][0] == TABLES_VERSION


@pytest.mark.filterwarnings("ignore:.*sbd upgrade")
def test_a_model_stored_in_format_1_opens_whole():
    """The file must never be written again: it stands for those that users keep."""
    model = load_model(Path(__file__).with_name("format-1.sbd"))
    assert [len(sentence.tokens) for sentence in Splitter(model=model).split(TEXT)] == [5, 6, 3]
    assert model.rules.entries["TITLE"] == {"dr": 1, "professor": 1}
    assert model.training_rows.features == model.rules.features and "TITLE" in model.forest.gains


def test_training_rows_know_the_commonest_values_by_weight():
    rows = np.array([[1, -2], [1, 0], [0, -2]], np.int8)
    memory = TrainingRows.of(("A", "B"), rows, np.array([1.0, 0, 2]), np.array([0.0, 1, 2]))
    assert memory.commonest() == {"A": 0, "B": -2}
