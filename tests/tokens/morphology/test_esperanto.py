import pytest
from lexicons import tokens_of


def each(attribute, text, style="treebank"):
    return [
        getattr(token, attribute) for token in tokens_of(text, "eo", tokens=style) if token.kind == "word"
    ]


@pytest.mark.parametrize("style", ["treebank", "search"])
@pytest.mark.parametrize(
    ("text", "norms"),
    [
        ("de l' kor'", ["de", "la", "koro"]),
        ("L’espero en l’kor’.", ["la", "espero", "en", "la", "koro"]),
        ("dank'al ŝi, dank' al li", ["danke al", "ŝi", "danke al", "li"]),
        ("ĝi 'stas bela ide'", ["ĝi", "estas", "bela", "ideo"]),
        ("de l'mond' al infan', pri 'Hamlet'", ["de", "la", "mondo", "al", "infano", "pri", "hamlet"]),
        ("un', du", ["unu", "du"]),
        ("doktór", ["doktoro"]),
        ("dokto\u0301r", ["doktoro"]),
        ("S-ro kaj s-ino, d-ron, f-inoj", ["sinjoro", "kaj", "sinjorino", "doktoron", "fraŭlinoj"]),
        ("ges-roj", ["gesinjoroj"]),
        ("Cxu ankaux EHXO sxangxas jxauxdon", ["ĉu", "ankaŭ", "eĥo", "ŝanĝas", "ĵaŭdon"]),
        ("Linux Bordeaux Luxemburg", ["linux", "bordeaux", "luxemburg"]),
        (
            "li diris 'bonan tagon' kaj 'mi venos' al 'vi'",
            ["li", "diris", "bonan", "tagon", "kaj", "mi", "venos", "al", "vi"],
        ),
        ("pri 'la domo' kaj 'tre bone'", ["pri", "la", "domo", "kaj", "tre", "bone"]),
    ],
)
def test_norm(text, norms, style):
    assert each("norm", text, style) == norms


def test_spans_stay_on_the_raw_text():
    assert each("text", "Cxu l'kor' 'stas?") == ["Cxu", "l'", "kor'", "'stas"]


@pytest.mark.parametrize(
    ("words", "lemmas"),
    [
        ("domo domoj domon domojn", "domo domo domo domo"),
        ("belajn hejmen legantojn", "bela hejme leganto"),
        ("min ilin miajn ĉiujn kion tien unuj neniun", "mi ili mia ĉiu kio tie unu neniu"),
        ("legi legas legis legos legus legu", "legi legi legi legi legi legi"),
        ("15-an 3-jarajn 1990-aj", "15-a 3-jara 1990-a"),
        ("tiun-ĉi ĉi-jaran UEA-n dudek-unu dudekunu", "tiu-ĉi ĉi-jara uea dudek-unu dudekunu"),
        ("kreu scias 'stas", "krei scii esti"),
        ("kor' s-rojn sxipojn", "koro sinjoro ŝipo"),
    ],
)
def test_lemma(words, lemmas):
    assert each("lemma", words) == lemmas.split()


def test_short_invariable_and_foreign_words_are_left_alone():
    words = "tamen unu ĉiu kies ili neniu kaj jen ĝis plus minus du ĉu ĵus hodiaŭ hodiau amen windows"
    assert each("lemma", words) == words.split()


def test_stop_words():
    assert set(each("stop", "la l' mi ŝin niajn ĉiujn kiel nenies de antaux kaj ĉar ne ankaŭ dank'al")) == {
        True
    }
    assert set(each("stop", "domo estas bela rapide tri kor' lino")) == {False}
