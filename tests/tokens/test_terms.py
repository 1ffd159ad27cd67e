"""Technical terms, and words that a PDF has hyphenated."""

import pytest

import sbd


def cut(text, lang, style):
    return "|".join(token.text for sentence in sbd.split(text, lang, style) for token in sentence.tokens)


@pytest.mark.parametrize("lang", ["en", "ru"])
@pytest.mark.parametrize(
    "term",
    [
        *("C++", "C#", "C++17", "C++0x", "Notepad++", "libstdc++6", ".NET", ".NET6", "ASP.NET", "VB.Net"),
        *(
            "3.11.4",
            "v2.0.0-rc.1",
            "1.0.0-alpha.beta+exp.5",
            "1.2rc1",
            "3.0.0.RELEASE",
            "5.4.x",
            "2.x",
            "1.2.*",
        ),
        *("linux-5.4.x", "react@18.2.0-rc.1", "x86_64", "H.264", "802.11ac"),
        *("2001:db8::7", "::1", "fe80::1ff:fe23%eth0", "2001:db8::/32"),
        *("::ffff:192.0.2.1", "00:1A:2B:3C:4D:5E", "10.0.0.1:8080", "10.0.0.0/8", "Node.js"),
        "2001:0db8:85a3:0000:0000:8a2e:0370:7334",
    ],
)
def test_a_term_is_one_search_token(term, lang):
    assert cut(f"use {term}, or ({term}) and {term}.", lang, "search") == f"use|{term}|or|{term}|and|{term}"


@pytest.mark.parametrize(
    ("text", "want"),
    [
        ("C/C++ and C#/F#", "C|C++|and|C#|F#"),
        ("C++/CLI or C#/.NET", "C++|CLI|or|C#|.NET"),
        ("std::vector and Abc::def", "std|vector|and|Abc|def"),
        ("a.b c+d раз_два ст.15", "a.b|c|d|раз|два|ст|15"),
    ],
)
def test_what_is_not_one_term_is_cut(text, want):
    assert cut(text, "en", "search") == want


@pytest.mark.parametrize("style", ["treebank", "search"])
@pytest.mark.parametrize(
    ("lang", "word", "norm"),
    [
        ("en", "exam\ufffeple", "example"),
        ("en", "Im\ufffeportant", "important"),
        ("en", "exam\ufffe\r\nple", "example"),
        ("en", "exam\xad\nple", "example"),
        ("ru", "пере\ufffeнос", "перенос"),
        ("ru", "Нью\ufffeЙорк", "нью-йорк"),
    ],
)
def test_a_hyphen_that_a_pdf_marks_splits_no_word(lang, word, norm, style):
    (sentence,) = sbd.split(f"one {word} two", lang, style)
    assert [(token.text, token.norm) for token in sentence.tokens[1:-1]] == [(word, norm)]
