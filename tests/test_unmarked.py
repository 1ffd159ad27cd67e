"""Boundaries that have no mark, from the shipped models to teaching."""

import pickle
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from small_model import small_model
from texts import texts

import sbd
from sbd.boundaries.model import Model, load_model, shipped_model
from sbd.boundaries.unmarked import unmarked_languages, with_unmarked
from sbd.corpora.document import Document
from sbd.corpora.readers.marked import read_marked
from sbd.engine.base import end_of, pieces_of
from sbd.engine.reference import ReferenceEngine
from sbd.learn.unmarked import teach_gaps

HEADLINE = "Council approves new bridge The vote was close."
PARTS = [
    HEADLINE,
    "Best regards",
    "We met in New York.",
    "It rained",
    "(see above)",
    "\r\n",
    "\t",
    " ",
    "\xad",
    "2.",
]
run_in_texts = st.lists(st.sampled_from(PARTS), max_size=14).map(" ".join)


def sentences(text, **options):
    return [text[start:end] for start, end in sbd.spans(text, unmarked=True, **options)]


@pytest.mark.parametrize(
    ("lang", "marked"),
    [
        ("en", "Council approves new bridge¦The vote was close."),
        ("en", "I sent the files yesterday¦Please check them."),
        ("en", "We met President Obama in New York on Monday.¦He was late."),
        ("ru", "В Москве открыли новый мост¦Движение по нему начнётся в мае."),
        ("ru", "Президент России Владимир Путин прилетел в Нижний Новгород.¦Его ждали."),
        ("de", "Stadtrat genehmigt neue Brücke¦Die Abstimmung war knapp."),
        ("de", "Der Hund brachte dem Kind einen Ball.¦Es lachte."),
        ("fr", "Le conseil approuve le nouveau pont¦Il sera ouvert en mai."),
    ],
)
def test_a_missing_stop_is_found_and_a_name_is_left_whole(lang, marked):
    assert sentences(marked.replace("¦", " "), lang=lang) == marked.split("¦")


def test_without_the_option_a_gap_is_no_candidate():
    assert sbd.spans(HEADLINE) == [(0, len(HEADLINE))] and not sbd.Splitter("en").explain(HEADLINE)


def test_a_language_that_lacks_it_says_so():
    with pytest.raises(sbd.OptionError, match="zh lacks the option unmarked"):
        sbd.Splitter("zh", unmarked=True)


def test_it_has_its_own_id_and_survives_pickling():
    splitter = sbd.Splitter("en", unmarked=True)
    assert splitter.identify(HEADLINE) != sbd.Splitter("en").identify(HEADLINE)
    assert pickle.loads(pickle.dumps(splitter)).split(HEADLINE) == splitter.split(HEADLINE)


def test_explain_gives_the_rules_at_a_gap():
    (found,) = sbd.Splitter("en", unmarked=True).explain(HEADLINE)
    assert found.boundary and found.right.startswith("The") and found.rules[0].description


@settings(max_examples=60)
@given(run_in_texts | texts)
def test_every_way_of_asking_agrees_and_keeps_the_boundaries_at_marks(text):
    model = with_unmarked(load_model("en"))
    engine, threshold = model.engine, model.threshold
    candidates, pieces = engine.scan(text), engine.pieces(text, threshold)
    assert pieces == pieces_of(text, 0, [*candidates, end_of(text)], threshold)
    assert [pieces] == engine.pieces_many([text], threshold)
    assert engine.spans(text, threshold) == [piece[:2] for piece in pieces]
    assert {end for _, end in sbd.spans(text, "en")} <= {end for _, end, _ in pieces}
    for number, (_, end, _) in enumerate(candidates[:5], 1):
        assert engine.scan(text, end) == candidates[number:]


def test_a_stream_agrees_with_the_whole_text():
    text = f"{HEADLINE} " * 200 + "it goes on and on We said so " * 300 + "at last. the end"
    splitter = sbd.Splitter("en", unmarked=True)
    chunks = (text[start:end] for start, end in pairwise(range(0, len(text) + 700, 700)))
    assert list(splitter.stream(chunks)) == splitter.split(text)


@pytest.mark.parametrize("lang", ["en", "ru", "de"])
def test_the_kernel_agrees_with_the_reference(lang):
    gaps = shipped_model(f"unmarked/{lang}")
    text = " ".join([*PARTS, "Итоги дня В Москве «Новый Мост» открыт  вчера", "Das Haus Die Frau ging."] * 3)
    assert gaps.engine.scan(text) == ReferenceEngine(gaps.rules, gaps.forest).scan(text)


def test_shipped_gap_models_are_current():
    assert {"en", "ru"} < set(unmarked_languages())
    assert all(shipped_model(f"unmarked/{lang}").is_current for lang in unmarked_languages())


def taught(marked, model=None, **options):
    return teach_gaps(model or load_model("en"), list(read_marked(marked, "notes")), **options)


def test_an_annotation_at_a_gap_is_learned_stored_and_kept_by_later_training(tmp_path):
    text = "Invoice for Acme Smith will pay it."
    assert sentences(text, lang="en") == [text]
    outcome = taught("Invoice for Acme¦ Smith will pay it.")
    assert (outcome.boundaries, outcome.wrong_before, outcome.wrong_after) == (1, 1, 0)
    assert (0, 16) in outcome.cuts
    outcome.model.save(path := tmp_path / "mine.sbd")
    mine = load_model(path)
    again = Model.build("en", mine.rules, mine.forest, mine.threshold, base=mine)
    for model in mine, again:
        assert sentences(text, model=model) == ["Invoice for Acme", "Smith will pay it."]
        assert len(sentences(HEADLINE, model=model)) == 2
        assert len(sbd.spans(text, model=model)) == 1


def test_a_label_against_a_cut_is_learned_and_can_be_taken_back():
    def label(model, ends):
        return teach_gaps(model, [Document("note", HEADLINE, labels={27: ends})]).model

    joined = label(load_model("en"), False)
    assert sentences(HEADLINE, model=joined) == [HEADLINE]
    assert len(sentences(HEADLINE, model=label(joined, True))) == 2


def test_annotations_only_at_marks_teach_no_gaps_unless_asked():
    marked = "We watched the film The Matrix.¦ It was long."
    assert taught(marked) is None
    assert taught(marked, always=True).wrong_after == 0


def test_a_language_without_a_shipped_gap_model_can_be_taught():
    own = small_model().with_rules(small_model().rules, "xx")
    model = taught("Nova ponto¦ La voĉdono finiĝis.", own).model
    assert sentences("Nova ponto La voĉdono finiĝis.", model=model) == ["Nova ponto", "La voĉdono finiĝis."]


def test_a_convention_is_learned_beyond_the_annotated_words():
    codes = ["pumps", "valves", "cables", "filters", "gaskets", "hoses", "clamps", "bolts"]
    notes = "\n--\n".join(
        f"We shipped the {word}¦ {20 + n} units were damaged." for n, word in enumerate(codes)
    )
    text = "We shipped the motors 75 units were damaged."
    assert sentences(text, lang="en") == [text]
    assert sentences(text, model=taught(notes).model) == ["We shipped the motors", "75 units were damaged."]
