"""The overrides of ru-informal. `¦` follows each sentence but the last."""

import pytest

import sbd
from sbd.boundaries.model import load_model

INFORMAL = sbd.Splitter(model="ru-informal", tokens=None)

CASES = {
    "question, exclamation, ellipsis": [
        "ты где?¦ жду!¦ ну...¦ ладно…¦ пока",
        "Да?!¦не знал",
        "— Кто там?¦ — спросил он.",
        "«Стой!»¦ — крикнул сторож.",
        '"Ну..."¦ - протянул он.',
        "«Что?»,¦ — спросил он.",
    ],
    "marks that end nothing": [
        "глянь https://example.org/a?b=1 потом",
        "Он съел три (!) торта",
        "...и тут вошёл кот",
        "Смотрели «Ну, погоди!», потом спали",
    ],
    "emoticons": [
        "привет :)¦ как дела",
        "ура)))¦ идём",
        "жаль :(¦ ну ладно xD¦ бывает",
        "привет)¦ как дела",
        "Правда? :)¦ не верю",
        "ну да :) :)¦ ясно",
        "вот так :).¦ Ясно",
        "кот (рыжий) спит",
        "кот (рыжий (почти)) спит",
        "возьми а) хлеб б) соль",
    ],
    "line breaks": [
        "Пришёл домой¦\nЛёг спать",
        "Пришёл домой\nи лёг спать",
        "Пришёл домой,\nЛёг спать",
        "Он говорит:\n— Привет",
        "ну и ладно¦\n- а ты",
        "читаю¦\n«Муму»¦\n(опять)",
        "купил\n5 яблок",
        "раз;\nдва",
        "живу в Нью-\nЙорке",
        "первое¦\n\nвторое",
    ],
    "abbreviations": [
        "взял хлеб, соль и т. д. и ушёл",
        "отдал 5 тыс. 200 рублей",
        "Взял хлеб, соль и т. д.¦ Потом ушёл.",
        "я уже дома.¦ заходи",
        "Живу на ул. Мира давно.",
    ],
    "initials": [
        "Это А. С. Пушкин написал.",
        "Пришёл Иванов И. И. Все встали.",
        "Спроси у А.\nПетрова.",
        "— Это Иванов И. И.¦\n— Ясно.",
        "— Кто там?¦\n— Я.¦\nДверь открылась.",
    ],
    "silence": [
        "— Ну?¦\n— ...¦\n— Ясно.",
        "Он в ответ:¦\n— …¦\nи ушёл",
        "- Эй¦\n- ...",
    ],
}


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize("marked", [case for cases in CASES.values() for case in cases])
def test_sentences(marked, line_end):
    marked = marked.replace("\n", line_end)
    found = [sentence.text for sentence in INFORMAL.split(marked.replace("¦", ""))]
    assert found == [piece.strip() for piece in marked.split("¦")]


def test_it_has_the_trees_and_tokens_of_the_russian_model():
    informal, russian = load_model("ru-informal"), load_model("ru")
    assert (informal.lang, informal.forest) == ("ru", russian.forest)
    text = "Кто-то купил 2,5 кг"
    assert sbd.Splitter(model=informal).split(text) == sbd.split(text, "ru")
