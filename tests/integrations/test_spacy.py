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
