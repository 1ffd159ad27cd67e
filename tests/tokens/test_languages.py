"""Tokens and norms beyond Russian and English. A bar marks a cut inside a run."""

import pytest

import sbd
from sbd import languages


def tokens(text, lang, style="treebank"):
    return [token for sentence in sbd.split(text, lang, style) for token in sentence.tokens]


@pytest.mark.parametrize(
    ("lang", "marked"),
    [
        ("ar", "دفع ٣٫٥ دينار|، ثم خرج|."),
        ("cs", "Přišel dne 5|. května s česko|-|německým slovníkem|."),
        ("da", "Vi skal ha' ca. 3 kg. mel den 4. maj|."),
        ("de", "Am 14. Oktober geht|'s z.B. zum EU|-|Gipfel|."),
        ("el", "Πάρε ό,τι θέλεις απ' το σπίτι|."),
        ("el", "Θα 'λεγα ότι το '|ναι|' αρκεί|."),
        ("es", "¿|Va a quedar|se el Sr. Ruiz|?"),
        ("fa", "پدر|ش و خانواده\u200c|اش نشان دادند که رفته\u200cاند|."),
        ("fa", "کارت بانکی در جیب|ش بود و ما از گوشت راضی و متشکر|یم|."),
        ("fi", "EU:n maa- ja metsätalous kasvoi 3. vuonna|."),
        ("fr", "Aujourd'hui|, l'|homme a|-t-il dit qu’|il paie 10\xa0000 euros|?"),
        ("he", "דובר צה\"ל פגש את ג'ורג|."),
        ("hu", "Tudod|-e|, hogy az ír–angol Rt.-nél 5%-kal nőtt|?"),
        ("hy", "Ինչո՞ւ ես եկել|։"),
        ("it", "Un po' dell'|acqua e un'|idea|."),
        ("ja", "私|は|東京|で|iPhone|を|3.5|年|使う|。"),
        ("ja", "詳細|は|https://example.org/a|を|参照|。"),
        ("ko", "그는 美國에서 3년 살았다|."),
        ("nl", "Hij komt 's avonds met auto's en/of fietsen|."),
        ("pl", "Mieszka przy ul|. Długiej w biało|-|czerwonym domu|."),
        ("pt", "O sr. Lima vendeu-o por R$|5|."),
        ("ro", "S-|a dus într-|un sat|, dându|-se bătut|."),
        ("tr", "Ankara'da 1923'te kuruldu|."),
        ("uk", "Будь-який об'єкт науково|-|технічний|."),
        ("und", "El col·legi"),
        ("und", "ฉัน|กิน|ข้าว"),
    ],
)
def test_treebank(lang, marked):
    assert [token.text for token in tokens(marked.replace("|", ""), lang)] == marked.replace("|", " ").split(
        " "
    )


@pytest.mark.parametrize(
    ("lang", "text", "norms"),
    [
        ("fr", "L’œuvre d'Émile, dit-il, peut-être", "l' oeuvre d' émile dit il peut-être"),
        ("it", "Nell'acqua", "nell' acqua"),
        ("de", "Die STRASSE, die Straße", "die strasse die strasse"),
        ("pt", "vendeu-se", "vendeu se"),
        ("tr", "İSTANBUL'da ILIK hâlâ", "istanbul da ılık hala"),
        ("tr", "I\u0307zmir", "izmir"),
        ("en", "ILIK İzmir", "ilik izmir"),
        ("el", "ΟΔΟΣ οδός προϊόν", "οδοσ οδοσ προιον"),
        ("ar", "كَتَبَ كـتـاب أحمد ٢٠٢٤ ﻛﺘﺐ", "كتب كتاب احمد 2024 كتب"),
        ("fa", "می\u200cروم ميروم کتاب", "ميروم ميروم كتاب"),
        ("he", "שָׁלוֹם צה״ל", 'שלום צה"ל'),
        ("en", "say שָׁלוֹם", "say שלום"),
        ("hi", "\u095bरूर ज\u093cरूर १२", "जरूर जरूर 12"),
        ("hy", "Ինչո՞ւ Երևան ԵՐԵՎԱՆ", "ինչու երեվան երեվան"),
        ("ro", "Ştiinţă Știință", "știință știință"),
        ("vi", "Vie\u0323\u0302t Hà", "việt hà"),
        ("ja", "ＡＢＣのｶﾞｲﾄﾞ", "abc の ガイド"),
    ],
)
def test_search_norms(lang, text, norms):
    assert [token.norm for token in tokens(text, lang, "search")] == norms.split()


@pytest.mark.parametrize("lang", languages.codes())
def test_every_language_has_a_name_and_both_styles(lang):
    text = "Ask ann@example.org, then C++17 exam\ufffeple!"
    assert languages.language(lang).settings["name"]
    assert "".join(token.text for token in tokens(text, lang)) == text.replace(" ", "")
    assert [token.norm for token in tokens(text, lang, "search")][1:] == [
        "ann@example.org",
        "then",
        "c++17",
        "example",
    ]
