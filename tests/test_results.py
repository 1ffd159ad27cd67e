import base64
import copy
import dataclasses
import pickle

import sbd
from sbd.results import Analysis

# A Sentence with a Token, and a Contribution, from before they had `lang`, `kind`, `plain` and `description`.
OLD_PICKLE = base64.b64decode(
    "gASV0gAAAAAAAACMC3NiZC5yZXN1bHRzlIwIU2VudGVuY2WUk5QpgZROfZQojAVzdGFydJRLAIwDZW5klEsFjAR0ZXh0lIwFSXQg"
    "IC6UjAVzY29yZZRHP/AAAAAAAACMBnRva2Vuc5RdlGgAjAVUb2tlbpSTlChLAEsCjAJJdJSMBHdvcmSUaACMCEFuYWx5c2lzlJOU"
    "KIwCaXSUTk5OKXSUgZR0lFKUYXWGlGJoAIwMQ29udHJpYnV0aW9ulJOUKYGUXZQojARSVUxFlEsBRz/gAAAAAAAAZWKGlC4="
)


def test_older_pickles_open():
    sentence, contribution = pickle.loads(OLD_PICKLE)
    assert sentence == sbd.Sentence(0, 5, "It  .", 1.0, [sbd.Token(0, 2, "It", "word", Analysis("it"))])
    assert (sentence.lang, sentence.kind, sentence.plain) == ("und", "text", "It .")
    assert dataclasses.astuple(contribution) == ("RULE", 1, 0.5, "")


def test_plain_text_has_single_spaces_unless_it_is_given():
    sentence = sbd.Sentence(0, 9, "a\xa0b\r\n  c.", 1.0, [])
    assert sentence.plain == "a b c."
    sentence.plain, sentence.kind, sentence.lang = "a  b", "code", "de"
    for same in pickle.loads(pickle.dumps(sentence)), copy.copy(sentence), dataclasses.replace(sentence):
        assert (same.plain, same.kind, same.lang) == ("a  b", "code", "de")


def test_only_the_first_five_fields_are_compared():
    assert sbd.Sentence(0, 2, "Да", 1.0, [], "ru", "heading", "да") == sbd.Sentence(0, 2, "Да", 1.0, [])


def test_a_very_long_sentence_has_single_spaces_too():
    (sentence,) = sbd.split("<p>" + "one&nbsp; of<br>three\u2003" * 9000, "en", None, markup="html")
    assert sentence.plain == " ".join(["one of three"] * 9000)
