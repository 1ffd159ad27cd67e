"""Models reuse compiled tables, shipped files share members, and an id follows whatever decides."""

import os
import pickle
import subprocess
import sys
import unicodedata
from array import array

import pytest
from small_model import small_model

from sbd import ModelError
from sbd.boundaries import archive, identity, shipped
from sbd.boundaries.model import Model, load_model, make_engine
from sbd.engine import automata, compiler
from sbd.engine.reference import ReferenceEngine
from sbd.rulelang.reader import read_rules

TEXT = "Ask Dr. Hale. It was approx. ten. Я ушёл. See fig. 2 and Zed. Then go."


@pytest.fixture
def compiled(monkeypatch):
    """The names of the patterns and the sides of the word tables that are compiled from now on."""
    small_model()
    names = []

    def watch(module, function, describe):
        original = getattr(module, function)
        monkeypatch.setattr(
            module, function, lambda *given: names.extend(describe(*given)) or original(*given)
        )

    for function in "searches", "token_lexer", "mark_lexer":
        watch(automata, function, lambda sources, *_: [source.name for source in sources])
    watch(compiler, "word_table", lambda _, side: [side])
    return names


def extended(tmp_path, text):
    (path := tmp_path / "more.rules").write_text(text, encoding="utf-8")
    return read_rules(path, small_model().rules)


def test_more_words_compile_only_their_table(compiled):
    grown = small_model().with_entries({"TITLE": {"zed": 1}})
    assert compiled == ["L"]
    assert len(grown.engine.spans(TEXT, 0.5)) == len(small_model().engine.spans(TEXT, 0.5)) - 1


def test_new_patterns_are_compiled_alone_and_give_the_results_of_the_reference(tmp_path, compiled):
    model = small_model()
    rules = extended(tmp_path, "CYRILLIC := RegEx(R) <- \\A [А-Я]\nKEEP := Forbid() <- CYRILLIC")
    built = Model.build("en", rules, model.forest, model.threshold, base=model)
    assert set(compiled) <= {"CYRILLIC"}
    assert (
        built.engine.scan(TEXT) == ReferenceEngine(rules, model.forest).scan(TEXT) != model.engine.scan(TEXT)
    )


def test_the_engine_for_training_reuses_a_shipped_model(compiled):
    english = load_model("en")
    make_engine(english.rules, english.forest, every_rule=True)
    assert len(compiled) < 20


@pytest.fixture
def models_folder(tmp_path, monkeypatch):
    small_model()
    for module in archive, shipped:
        monkeypatch.setattr(module, "MODELS", tmp_path)
    archive.shipped_archive.cache_clear()
    yield tmp_path
    archive.shipped_archive.cache_clear()


def test_a_shipped_file_leaves_out_what_the_pooled_one_has_and_a_copy_is_whole(models_folder):
    pooled = shipped.save_shipped(small_model(), "und")
    own = small_model().with_entries({"TITLE": {"zed": 1}})
    path = shipped.save_shipped(own, "xx", share=True)
    assert path.stat().st_size < pooled.stat().st_size / 2
    loaded = load_model(path)
    loaded.save(models_folder / "copy.sbd")
    pickled = pickle.dumps(loaded)

    pooled.unlink()
    archive.shipped_archive.cache_clear()
    for whole in load_model(models_folder / "copy.sbd"), pickle.loads(pickled):
        assert (whole.forest, whole.engine.scan(TEXT)) == (own.forest, own.engine.scan(TEXT))
    with pytest.raises(ModelError, match=r"needs parts of a und\.sbd"):
        load_model(path)


def test_tables_compiled_with_other_unicode_data_give_another_id():
    files = dict(small_model().files)
    starts = array("I", files["tables/treebank-alphabet/starts.I"])
    starts[-1] += 1
    other = Model(files | {"tables/treebank-alphabet/starts.I": starts.tobytes()})
    assert Model(files).id == small_model().id != other.id


@pytest.mark.parametrize(
    ("module", "name", "value"),
    [(unicodedata, "unidata_version", "1.0"), (identity, "_regex_repertoire", lambda: 1)],
)
def test_other_installed_unicode_data_gives_another_id(monkeypatch, module, name, value):
    before = small_model().id
    monkeypatch.setattr(module, name, value)
    assert Model(small_model().data).id != before


def without_kernel(code, **environment):
    script = f"import sys; sys.modules['sbd.engine.kernel'] = None; {code}"
    environment = {**os.environ, "SBD_ENGINE": "", **environment}
    command = [sys.executable, "-W", "always", "-c", script]
    return subprocess.run(command, capture_output=True, text=True, env=environment, check=False).stderr


def test_falling_back_to_the_reference_warns_once_with_the_cause():
    code = "import sbd; sbd.spans('A. B.', 'my'); sbd.spans('A. B.', 'bo')"
    said = without_kernel(code)
    assert said.count("cannot load its compiled kernel") == 1 and "sbd.engine.kernel" in said
    assert "compiled kernel" not in without_kernel(code, SBD_ENGINE="reference")


def test_without_numpy_the_reference_names_what_to_install():
    said = without_kernel("sys.modules['numpy'] = None; import sbd; sbd.spans('A. B.', 'en')")
    assert "needs the package numpy: install sbd-splitter" in said
