"""Adapting the shipped English model, with examples that no retraining of it will have learned."""

import pytest

from sbd import Splitter
from sbd.boundaries.model import load_model
from sbd.corpora import scorer
from sbd.corpora.readers import lines, read_documents
from sbd.corpora.readers.marked import read_marked
from sbd.corpora.views import VIEWS, view
from sbd.engine.booster import Predictor
from sbd.files.shipped import RULES
from sbd.learn.adapt import Adapter
from sbd.learn.conditions import log_odds
from sbd.learn.examples import FeatureExtractor
from sbd.learn.extraction import extract_examples

CASES = list(read_documents([RULES.parent / "cases" / "test" / "en.txt"]))
WORDS = """The claim went to Adjuste. Collins on Monday.¦ We shipped 40 cartns. to the site.¦ It is late.
--
Ask our Part. Miller about the merger.¦ He is a famous Mr.¦ People love him.¦ Call Mr. Hale.
--
The Rossi S.p.A. Board met.¦ It was chaired by J.R. Hale.
--
She said, "They were prosecuted. Trespassers beware."¦ Mail it to help.desk.example today.¦ Thanks."""
SEMICOLONS = """The tenant shall pay on time;¦ keep the flat clean;¦ let nobody else in.
--
He may claim damages;¦ end the lease early;¦ keep the deposit;¦ go to court;¦ change the locks.
--
We came at 9;¦ They had left;¦ 20 stayed (or more);¦ nobody knew why."""
WRAPPED = """Several houses on the edge of the town were left without power last
night after a fault at the substation, which was built in the middle
of the last century and has not been repaired since.¦ A crew came."""
NOTES = """server started on port 8080 with the default configuration
connection accepted from the internal network gateway and
request for the list of users completed in about twelve and
cache miss for the user profile, falling back to the old
retrying the upload after a timeout on the storage for the
worker three stopped after receiving a signal from one of
queue is empty and waiting for jobs from the scheduler to
disk usage is above the warning level on the first of the
rotating the logs and removing all archives older than a
shutting down"""


@pytest.fixture(scope="module")
def adapter():
    return Adapter(load_model("en"))


@pytest.fixture(scope="module")
def with_words(adapter):
    return teach(adapter, marked(WORDS))


def marked(text):
    return list(read_marked(text, "test"))


def teach(adapter, documents):
    taught = adapter.teach(documents, adapter.extract(documents))
    return taught, adapter.model(taught, [])


def cut(model, text):
    """The text with ¦ where the model splits it."""
    text = text.replace("¦", "")
    for _, end in reversed(Splitter(model=model).spans(text)[:-1]):
        text = f"{text[:end]}¦{text[end:]}"
    return text


@pytest.mark.parametrize(
    "unseen",
    [
        "Yesterday Adjuste. Novak called.¦ Nobody answered.",
        "Write to the adjuste. (Room 4) or to Adjuste. 12 today.",
        "The file was sent late on Friday evening to our senior Adjuste.\nNovak, who has not opened it yet.",
        "We lost 9 cartns. in the flood and 2 cartns.¦ They were wet.",
        "Tell Part. Gomez about it.¦ I did my part.¦ Gomez did not.",
        "We wrote to Verdi S.p.A. Management twice.",
        "She married a real Mr.¦ People cheered.¦ I saw Mr. Jones there.",
    ],
)
def test_one_example_of_a_word_carries_over(with_words, unseen):
    assert cut(with_words[1], unseen) == unseen


def test_a_dot_in_a_quotation_or_an_address_makes_no_abbreviation(with_words):
    assert (
        {"Adjuste", "cartns"}
        <= set(with_words[0].words.abbreviations)
        <= {"Adjuste", "cartns", "Part", "S.p.A"}
    )


def test_a_word_is_learned_in_its_own_case(adapter):
    taught = "We open at nine am. Eastern on weekdays.¦ See id. Smith at 12.¦ Ask the ed. Board.¦ Thanks."
    _, model = teach(adapter, marked(taught))
    assert cut(model, taught) == taught
    for text in ("We open at 9 AM.", "Show your ID.", "I spoke to Ed."):
        for following in ("Smith was late.", "It is late.", "12 people came."):
            assert cut(model, f"{text} {following}") == cut(load_model("en"), f"{text} {following}")


def test_a_word_whose_dots_mostly_end_sentences_is_no_abbreviation(adapter):
    ends = "Restart the zorb.¦ Smith will check.¦ " * 4
    taught, model = teach(adapter, marked(ends + "We use zorb. Version two is slow."))
    assert taught.words.abbreviations == []
    assert cut(model, "Stop the zorb. Novak agreed.") == "Stop the zorb.¦ Novak agreed."


@pytest.mark.parametrize(
    "text",
    [
        "It was late. Sales rose.¦ We left.",
        "We love Sochi. 🙏¦ Come and see.",
    ],
)
def test_a_doubtful_example_teaches_no_word(adapter, text):
    assert not {"late", "Sochi"} & set(teach(adapter, marked(text))[0].words.abbreviations)


def test_in_a_corpus_one_slip_teaches_no_word(adapter):
    corpus = (
        "The court agreed.¦ It was late.¦ " * 300
        + "Run ca-scheduler. Then wait.¦ Ask Undw. Patel and Undw. Lee."
    )
    assert teach(adapter, marked(corpus))[0].words.abbreviations == ["Undw"]


def test_a_taught_word_does_not_join_paragraphs(with_words):
    text = "Send the file to the Adjuste.¦\n\nNovak has not opened it yet."
    assert cut(with_words[1], text) == text


def test_nothing_is_forgotten(with_words):
    documents = [view(case, name) for case in CASES for name in VIEWS]
    before, after = (scorer.tally(model, documents) for model in (load_model("en"), with_words[1]))
    assert after.hit > 100
    assert after.errors <= before.errors + 3


def test_an_adapted_model_learns_more_keeps_what_it_knew_and_can_be_corrected(with_words):
    taught, model = teach(Adapter(with_words[1]), marked(SEMICOLONS))
    both = "Adjuste. Novak left;¦ nobody minded.¦ It cost 50;¦ we paid."
    assert [each.push > 0 for each in taught.conventions] == [True]
    assert cut(model, both) == both

    undone = SEMICOLONS.replace(";¦", ";") + "\n--\nHe is our Adjuste.¦ Novak is not."
    _, model = teach(Adapter(model), marked(undone))
    unseen = "Ask the Adjuste.¦ Lindqvist left; nobody minded.¦ Tell Part. Gomez."
    assert cut(model, unseen) == unseen


def test_one_odd_label_is_obeyed_but_makes_no_convention(adapter):
    odd = "The sun went down;¦ it grew cold.¦ We left."
    taught, model = teach(adapter, marked(odd))
    assert (cut(model, odd), taught.conventions) == (odd, [])
    assert "¦" not in cut(model, "Bring 3 things (if you can); 2 of them will do.")


def test_cutting_at_every_line_takes_a_flag_or_many_examples(adapter):
    few = marked(NOTES.replace("\n", "¦\n"))
    taught, model = teach(adapter, few)
    assert (taught.conventions, len(taught.withheld)) == ([], 1)
    assert "--far-reaching" in taught.withheld[0].why_withheld()
    assert cut(model, WRAPPED) == WRAPPED

    for _, model in (teach(Adapter(load_model("en"), far_reaching=True), few), teach(adapter, few * 3)):
        assert cut(model, WRAPPED) == WRAPPED.replace("\n", "¦\n")
    assert teach(adapter, few * 3 + marked(WRAPPED))[0].overturned < 0.01


def test_line_breaks_are_not_learned_from_a_list_of_sentences(adapter):
    listed = list(lines.read([*NOTES.split("\n"), "It is over.", "Go home."], "notes"))
    assert len(adapter.extract(listed)) == 1
    assert cut(teach(adapter, listed)[1], WRAPPED) == WRAPPED


def test_shortened_word_lists_give_the_same_rule_values():
    rules = load_model("en").rules
    whole = FeatureExtractor(rules).examples((number, case, 1.0) for number, case in enumerate(CASES))
    assert len(whole) > 100
    assert extract_examples(rules, CASES).rows.tolist() == whole.rows.tolist()


def test_trees_score_rows_as_the_reference_does():
    model = load_model("en")
    features, rows = model.training_rows.features, model.training_rows.rows[::50]
    assert log_odds(model.forest, features, rows).tolist() == Predictor(model.forest, features)(rows).tolist()
