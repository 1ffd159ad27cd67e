"""The shipped rules of the treebank style. `|` and white space both part the expected tokens."""

import pytest

import sbd


def tokens(text, lang):
    return [token for sentence in sbd.split(text, lang=lang) for token in sentence.tokens]


def assert_cut_as_marked(marked, lang):
    assert [token.text for token in tokens(marked.replace("|", ""), lang)] == marked.replace("|", " ").split()


@pytest.mark.parametrize(
    "marked",
    [
        "Пишите на a.b@example.org|, https://example.org/a?b=1 #новости @user_1|.",
        "Сайт (|www.example.ru/a_(b)|)|, а не Лента.ру или отчёт.pdf|.",
        "за\u0301мок 👩\u200d👩\u200d👧|!",
        "пере\u00adнос слова",
        "В 1990-х гг. А|.|С|. Орлов жил на ул. Мира|, т. е. рядом|.",
        "Нужен загран. паспорт",
        "Это было в 1961 г|.",
        "Курс вырос на 2,5|% к 03.11.2021|, с 10:30|.",
        "Кто-то из-за премьер-министра по-прежнему в Нью-Йорке",
        "Он|-|то знает|, скажи|-|ка|, всё-таки",
        "пуск ракеты|-|носителя и научно-технический Ту-154",
        "«|Да|»|, — сказал он|...",
        "Что|?! Ура|)))",
        "Т. е. вышло 5 млн|. штук|, С. 12",
        "В 21:45:10 счёт стал 2|:|1|, а после 54|:|46",
        "в 5 p.m. по U.S. Open",
        "Олимпиада|-|2014 и теле- и радиовещание",
        "Наконец-то физик|-|теоретик из стран|-|участниц|, в ноябре|-|декабре",
    ],
)
def test_russian(marked):
    assert_cut_as_marked(marked, "ru")


@pytest.mark.parametrize(
    "marked",
    [
        "Ann|'s sure they do|n't know|, and you|'ll see|.",
        "I ca|n’t|, he wo|n’t|, we|’ve left|, I|’m done",
        "DO|N'T say I|'d|'ve",
        "'Cause it|'s five o'clock",
        "Tell ’em about the '90s and the 1980's",
        "the players|' coach said '|round one|'",
        "O'Neil|'s and O'Reilly|'s d'Artagnan",
        "I can|not|, do|nt wan|na",
        "Mr. Lee of the U.S. Navy came at 5|pm on the 3rd|, e.g. today",
        "the C.E.O.|'s office at AT&T",
        "a well|-|known e-mail from a 15|-|year|-|old",
        "$|1,200.50 is 5|% and|/|or less",
        "Call 713-555-0100 or (|713|) 555-0100|.",
        "It took 20|minutes at 60|Hz",
        "rock 'n' roll is goin' on in '|the cabin|'",
        "US$|5 or .5|% for v1.2.3",
        "I use C++ and C#|.",
        "It|s a pity that its so|-|called tail is short",
        "Let|s see if he lets go a|lot",
        "a cross-examination in the mid-1980s w/|them",
        "Yahoo! moved to D.C.|.",
        "Rs|500 for 75|watt at 24|C",
    ],
)
def test_english(marked):
    assert_cut_as_marked(marked, "en")


@pytest.mark.parametrize("lang", ["ru", "en"])
@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("word", "word"),
        ("слово", "word"),
        ("3.14", "number"),
        ("?!", "punct"),
        ("=", "symbol"),
        (":-)", "emoticon"),
        ("👍🏽", "emoji"),
        ("🇫🇮", "emoji"),
        ("1\ufe0f\u20e3", "emoji"),
        ("HTTP://example.org/#a", "url"),
        ("пример.рф", "url"),
        ("ann+news@example.co.uk", "email"),
        ("#день_1", "hashtag"),
        ("@ann", "mention"),
        ("+7 (900) 000-00-00", "phone"),
    ],
)
def test_kinds(text, kind, lang):
    assert [(token.text, token.kind) for token in tokens(text, lang)] == [(text, kind)]


def test_scripts_without_spaces_stay_apart_from_latin_and_digits():
    assert_cut_as_marked("用|iPhone|拍了|3|张 བོད་|abc မြန်မာ|12", "en")
