"""The search style: its shipped rules, the hyphen stage and phrases."""

import pytest

import sbd
from sbd.files.shipped import RULES


def search(text, lang="ru", **words):
    splitter = sbd.Splitter(lang, tokens="search", words=words or None)
    found = [token for sentence in splitter.split(text) for token in sentence.tokens]
    assert all(text[token.start : token.end] == token.text for token in found)
    return found


def texts(text, lang="ru", **words):
    return "|".join(token.text for token in search(text, lang, **words))


@pytest.mark.parametrize(
    ("text", "want"),
    [
        ("Ну, что (опять)?!", "Ну|что|опять"),
        ("да,конечно так...вот раз_два", "да|конечно|так|вот|раз|два"),
        ('он(а)сказал"нет"и ушёл', "он|а|сказал|нет|и|ушёл"),
        ("рейс Омск–Сочи", "рейс|Омск|Сочи"),
        ("**жирный** и *косой*", "жирный|и|косой"),
        ("ура))) идём:)", "ура|)))|идём|:)"),
        ("жаль:( зато🔥🔥", "жаль|:(|зато|🔥|🔥"),
        ("тел.:(495) 000-00-00", "тел|(495) 000-00-00"),
        ("Отдам за 300$, или за €250.", "Отдам|за|300$|или|за|€250"),
        ("за 1 500,50 ₽, скидка 5%, дом №7", "за|1 500,50 ₽|скидка|5%|дом|№7"),
        ("ГАЗ-3110 проехал 90000км за 3,5 года", "ГАЗ-3110|проехал|90000км|за|3,5|года"),
        ("в 90-х 5-этажный Ту-154М, 2х4 и 60км/ч", "в|90-х|5-этажный|Ту-154М|2х4|и|60км/ч"),
        ("цена 450 000 рублей", "цена|450 000|рублей"),
        ("в 2010 300 человек", "в|2010|300|человек"),
        ("звоните +7 (900) 000 00 00 вечером", "звоните|+7 (900) 000 00 00|вечером"),
        ("8 900 000-00-00, 8(4852)00-00-00 2 раза", "8 900 000-00-00|8(4852)00-00-00|2|раза"),
        ("ж/д вокзал, сезон 1998/1999, чай/кофе", "ж/д|вокзал|сезон|1998/1999|чай|кофе"),
        ("в/ч и/или км/ч", "в/ч|и|или|км/ч"),
        ("вот ч#$т побери, б**н, ё#$%!", "вот|ч#$т|побери|б**н|ё#$%"),
        ("это о ч е н ь важно", "это|о ч е н ь|важно"),
        ("а я и не знал", "а|я|и|не|знал"),
        ("т.е. пишите на a@example.org!", "т.е|пишите|на|a@example.org"),
    ],
)
def test_patterns(text, want):
    assert texts(text) == want


@pytest.mark.parametrize(
    ("text", "want"),
    [
        ("кто-то из Санкт-Петербурга", "кто-то|из|Санкт-Петербурга"),
        ("КОГО-ТО всё-таки кое-кому", "КОГО-ТО|всё-таки|кое-кому"),
        ("кто-нибуть Санкт-Питербурге Нью-Йорком", "кто-нибуть|Санкт-Питербурге|Нью-Йорком"),
        ("у нью-йоркскому Ростова-на-Дону", "у|нью-йоркскому|Ростова-на-Дону"),
        ("скажи-ка, он-то знает", "скажи|ка|он|то|знает"),
        ("дом-то кот-то это-то так-то", "дом|то|кот|то|это|то|так|то"),
        ("пришёл-таки ну-ка", "пришёл|таки|ну|ка"),
        ("кто-то-таки Санкт-Петербург-то", "кто-то|таки|Санкт-Петербург|то"),
        ("П-п-привет, ну-у-у, по-русски", "П-п-привет|ну-у-у|по-русски"),
        ("диван-кровать", "диван|кровать"),
        ("диван\u2011кровать-то", "диван|кровать|то"),
    ],
)
def test_hyphens(text, want):
    assert texts(text) == want


def test_english_keeps_its_clitics():
    assert texts("Don't e-mail well-known C++ fans", "en") == "Don't|e-mail|well|known|C++|fans"


@pytest.mark.parametrize(
    ("word", "want"),
    [("пере-\nнос", "перенос"), ("пере-\r\n  нос", "перенос"), ("кто-\nто", "кто-то"), ("ру-\nка", "рука")],
)
def test_a_word_broken_across_lines_is_one_token(word, want):
    assert [(token.text, token.norm) for token in search(f"вот {word} тут")][1:-1] == [(word, want)]


def test_a_user_extends_the_lists():
    text = "диван-кроватью глянь-кося"
    assert texts(text, keep=["Диван-кровать"]) == "диван-кроватью|глянь|кося"
    assert texts("да-кось") == "да-кось"
    assert texts("да-кось", clitics=["-кось"]) == "да|кось"


def test_phrases_are_joined_only_when_asked_for():
    text = "Он Персона  нон грата, да"
    assert texts(text) == "Он|Персона|нон|грата|да"
    joined = search(text, phrases=RULES / "ru" / "phrases.txt")[1]
    assert (joined.text, joined.norm) == ("Персона  нон грата", "персона нон грата")


@pytest.mark.parametrize(
    ("text", "want"),
    [
        ("rock and roll band", "rock and roll band"),
        ("rock and roll is", "rock and roll|is"),
        ("rock-and-roll is", "rock-and-roll|is"),
        ("rock, and roll", "rock|and|roll"),
        ("rock and rock and roll", "rock|and|rock and roll"),
    ],
)
def test_the_longest_phrase_wins_and_none_crosses_punctuation(text, want):
    assert texts(text, "en", phrases=["rock and roll", "rock and roll band"]) == want


@pytest.mark.parametrize(
    ("text", "want"),
    [
        ("Use tcp/ip, A* or foo_bar", "Use|tcp/ip|A*|or|foo_bar"),
        ("non-TCP/IP-based", "non|TCP/IP|based"),
        ("the S&P\xa0500 and S&P 5000", "the|S&P\xa0500|and|S&P|5000"),
        ("(a|b) <=> x", "(a|b)|<=>|x"),
        ("foo_bar_baz foo_barn", "foo_bar_baz|foo|barn"),
        ("see http://example.org/TCP/IP now", "see|http://example.org/TCP/IP|now"),
        ("ЕЖ/уж", "ЕЖ/уж"),
    ],
)
def test_a_keep_entry_protects_any_term(text, want):
    keep = ["TCP/IP", "A*", "foo_bar", "foo_bar_baz", "S&P 500", "(a|b)", "<=>", "ёж/уж"]
    assert texts(text, "en", keep=keep) == want


def test_a_keep_entry_protects_a_chinese_term():
    assert texts("他喜欢北京烤鸭和A*算法", "zh", keep=["北京烤鸭", "A*算法"]) == "他|喜欢|北京烤鸭|和|A*算法"
