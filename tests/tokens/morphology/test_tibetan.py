import pytest
from lexicons import lexicon_file, recut, tokens_of

WORDS = {
    ("རྒྱལ་པོ", None, "NOUN"): 5,
    ("མཐའ", None, "NOUN"): 2,
    ("གང", None, "PRON"): 9,
    ("ང", None, "PRON"): 9,
    ("བྱས", "བྱེད་", "VERB"): 4,
    ("ཤེས", "ཤེས་", "VERB"): 4,
    ("ཤེས", None, "NOUN"): 1,
}


@pytest.fixture
def small(tmp_path):
    return lexicon_file(tmp_path, "bo", WORDS)


def tagged(text, **options):
    return [(token.text, token.tag) for token in tokens_of(text, "bo", **options)]


@pytest.mark.parametrize("segmentation", ["probable", "maxmatch"])
@pytest.mark.parametrize(
    "marked",
    [
        "རྒྱལ་པོ|འི་|རྒྱལ་པོ|འོ|།|།",
        "རྒྱལ་པོ|འམ་|ང|འང་",
        "རྒྱལ་པོ|ས་|ང|ར་",
        "མཐ|ར་|མཐ|འི་",  # the stem's last letter gives way
        "ཀུ|འི་",  # a genitive is plain even on an unknown word
        "ཀུས་|ཀུར་",  # but one letter is not
        "གངས་",  # and a closed syllable takes none
        "རྒྱལ༌པོ|འི༌|ང",  # the non-breaking tsheg
    ],
)
def test_fused_affixes(marked, segmentation, small):
    assert recut(marked, "bo", lexicon=small, segmentation=segmentation) == marked


def test_a_stem_that_lost_its_last_letter_keeps_its_tag(small):
    assert tagged("མཐར་", lexicon=small) == [("མཐ", "NOUN"), ("ར་", "ADP")]


def test_a_verbal_noun_makes_its_stem_known(tmp_path):
    lexicon = lexicon_file(tmp_path, "bo", {("འཕྱོ་བ", "འཕྱོ་", "VERB"): 1})
    assert tagged("འཕྱོ་མཁན་འཕྱོ", lexicon=lexicon) == [("འཕྱོ་མཁན་", "NOUN"), ("འཕྱོ", "VERB")]


def test_open_classes_need_no_entry(small):
    assert tagged("༡༩༥༩་ 1959 སུམ་ཅུ་སོ་གཉིས བཅུ་གསུམ་པ།", lexicon=small) == [
        ("༡༩༥༩་", "NUM"),
        ("1959", "NUM"),
        ("སུམ་ཅུ་སོ་གཉིས", "NUM"),
        ("བཅུ་གསུམ་པ", "ADJ"),
        ("།", "PUNCT"),
    ]


def test_an_ordinal_takes_an_affix():
    assert tagged("བཅུ་གསུམ་པའི་") == [("བཅུ་གསུམ་པ", "ADJ"), ("འི་", "ADP")]


def test_a_verb_stem_and_its_affix_are_one_token_tagged_by_the_affix(small):
    tokens = tokens_of("བྱས་པའི་བྱས་མཁན་", "bo", lexicon=small)
    assert [(token.text, token.lemma, token.tag) for token in tokens] == [
        ("བྱས་པ", "བྱེད་", "VERB"),
        ("འི་", "གྱི་", "ADP"),
        ("བྱས་མཁན་", "བྱེད་", "NOUN"),
    ]


def test_a_token_carries_every_reading_and_an_unknown_one_none(small):
    known, unknown = tokens_of("ཤེས་ཀུ་", "bo", lexicon=small)
    assert known.readings == (("ཤེས་", "VERB"), ("ཤེས་", "NOUN"))
    assert (unknown.lemma, unknown.tag, unknown.readings) == (None, None, ())


def test_the_tag_before_decides_between_readings():
    assert tagged("ཁྱིམ་ནས་")[1] == ("ནས་", "ADP")
    assert tagged("ཕྱིན་ནས་")[1] == ("ནས་", "SCONJ")


def test_a_fused_letter_is_not_the_word_it_looks_like():
    assert tagged("རྒྱལ་པོས་")[1] == ("ས་", "ADP")
    assert tagged("ས་ལ་")[0] == ("ས་", "NOUN")


def test_search_drops_shads_and_indexes_words_without_their_tsheg():
    tokens = tokens_of("༄༅། །རྒྱལ་པོ་དང་རྒྱལ་པོ།", "bo", tokens="search")
    assert [(token.norm, token.stop) for token in tokens] == [("རྒྱལ་པོ", False), ("དང", True), ("རྒྱལ་པོ", False)]
