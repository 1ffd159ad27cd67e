import pytest
import spacy
from own_models import build_model
from spacy.tokens import Doc

import sbd
import sbd.spacy

TEXT = "  Он жил на ул. Мира 😀 давно.  Потом уехал; навсегда!\n\nКто знает?"


def pipeline(**config):
    nlp = spacy.blank("ru")
    nlp.add_pipe("sbd", config=config)
    return nlp


def sentences(doc):
    return [sentence.text.strip() for sentence in doc.sents]


@pytest.mark.parametrize("text", [TEXT, "", "Да"])
def test_sentences_are_the_librarys(text):
    assert sentences(pipeline()(text)) == [sentence.text for sentence in sbd.split(text, lang="ru")]


def test_a_saved_pipeline_carries_its_own_model(tmp_path):
    model = build_model(tmp_path / "mine.sbd", ";")
    pipeline(model=str(model)).to_disk(tmp_path / "pipeline")
    model.unlink()
    assert sentences(spacy.load(tmp_path / "pipeline")("Раз. Два; три")) == ["Раз. Два;", "три"]


def test_a_boundary_inside_a_token_moves_to_the_next(tmp_path):
    nlp = pipeline(model=str(build_model(tmp_path / "mine.sbd", ";")))
    assert sentences(nlp(Doc(nlp.vocab, ["раз;два", "три;четыре"]))) == ["раз;два", "три;четыре"]


def test_a_parsed_document_is_refused():
    nlp = pipeline()
    with pytest.raises(sbd.Error, match="before the parser"):
        nlp(Doc(nlp.vocab, ["Он", "жил"], heads=[1, 1], deps=["nsubj", "ROOT"]))


def test_the_model_in_use_is_saved_whatever_became_of_its_file(tmp_path):
    path = build_model(tmp_path / "mine.sbd", ";")
    nlp = pipeline(model=str(path))
    build_model(path, ",")
    nlp.to_disk(tmp_path / "replaced")
    path.unlink()
    nlp.to_disk(tmp_path / "removed")
    for name in "replaced", "removed":
        assert sentences(spacy.load(tmp_path / name)("Раз, два; три")) == ["Раз, два;", "три"]


def test_bytes_carry_the_model(tmp_path):
    path = build_model(tmp_path / "mine.sbd", ";")
    nlp = pipeline(model=str(path))
    path.unlink()
    restored = spacy.util.load_model_from_config(nlp.config).from_bytes(nlp.to_bytes())
    assert sentences(restored("Раз. Два; три")) == ["Раз. Два;", "три"]


def test_word_lists_are_saved_too(tmp_path):
    text, path = "Он видел дом. Петров ушёл.", tmp_path / "words.txt"
    path.write_text("дом\n", "utf-8")
    nlp = pipeline(words={"LEFT_NEVER_FINAL": str(path)})
    path.unlink()
    nlp.to_disk(tmp_path / "pipeline")
    from_bytes = spacy.util.load_model_from_config(nlp.config).from_bytes(nlp.to_bytes())
    assert len(sentences(pipeline()(text))) == 2
    assert sentences(spacy.load(tmp_path / "pipeline")(text)) == sentences(from_bytes(text)) == [text]


def test_a_pipeline_of_the_first_release_loads(tmp_path):
    path = build_model(tmp_path / "mine.sbd", ";")
    nlp = pipeline(model=str(path))
    nlp.to_disk(tmp_path / "old")
    path.unlink()
    (tmp_path / "old/sbd/words.json").unlink()
    config = nlp.config
    for name in "words", "abbreviations", "unmarked", "markup":
        del config["components"]["sbd"][name]
    config.to_disk(tmp_path / "old/config.cfg")
    assert sentences(spacy.load(tmp_path / "old")("Раз. Два; три")) == ["Раз. Два;", "три"]


def test_a_missing_model_is_named(tmp_path):
    with pytest.raises(sbd.ModelError, match="gone"):
        pipeline(model=str(tmp_path / "gone.sbd"))("Раз. Два")


def test_abbreviations_and_markup():
    assert len(sentences(pipeline(abbreviations=["дом"])("Он видел дом. Петров ушёл."))) == 1
    doc = pipeline(markup="markdown")("# Глава\nПервая строка\n\n- два слова")
    assert [sentence[0].text for sentence in doc.sents] == ["#", "Первая", "два"]
