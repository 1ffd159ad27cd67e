"""Teaching languages that are written without spaces."""

import pytest

from sbd import Splitter
from sbd.boundaries.model import load_model
from sbd.corpora.readers.marked import read_marked
from sbd.learn.teaching import Material, adapt
from sbd.learn.train import Source


def cut(model, text):
    text = text.replace("¦", "")
    for _, end in reversed(Splitter(model=model, tokens=None).spans(text)[:-1]):
        text = f"{text[:end]}¦{text[end:]}"
    return text


def teach(base, text):
    return adapt(base, Material([Source("mine", list(read_marked(text, "mine")))])).model


@pytest.mark.parametrize(
    ("lang", "taught", "unseen"),
    [
        (
            "bo",
            "རྒྱལ་པོས་འདི་སྐད་སྨྲས་པ། ཁྱོད་འགྲོའོ།¦ བློན་པོས་སྨྲས་པ། ང་སྡོད་དོ།¦ དེ་ནས་སོང་ངོ་།",
            "བུ་མོས་སྨྲས་པ། ཆུ་འཐུང་ངོ་།¦ མ་ཡིས་བྱིན་ནོ།",
        ),
        (
            "my",
            "သူ ပြောသည်မှာ။ မိုးရွာသည်။¦ ဆရာ ရေးသည်မှာ။ ကျောင်းပိတ်သည်။¦ ကျွန်တော် ပြန်လာသည်။",
            "အမေ မှာသည်မှာ။ ထမင်းစားသည်။¦ သူ အိပ်သည်။",
        ),
    ],
)
def test_a_correction_carries_over_to_the_same_ending_and_can_be_undone(lang, taught, unseen):
    base = load_model(lang)
    assert cut(base, unseen) != unseen
    model = teach(base, taught)
    assert (cut(model, taught), cut(model, unseen)) == (taught, unseen)
    assert cut(teach(model, cut(base, taught)), unseen) == cut(base, unseen)
