"""Which language `auto` takes a text, a paragraph or a stream for."""

import unicodedata
from itertools import groupby

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sbd
from sbd import languages
from sbd.engine.identifier import ReferenceIdentifier
from sbd.languages.identification import shipped_profiles
from sbd.languages.runs import label_chunks, runs

SAMPLES = {
    "ar": "وصل القطار إلى المحطة في وقت متأخر من الليل، ولم يكن هناك أحد في انتظار المسافرين.",
    "be": "Цягнік прыбыў на станцыю позна ўначы, і ніхто не чакаў пасажыраў на пероне.",
    "bg": "Влакът пристигна на гарата късно през нощта и никой не чакаше пътниците на перона.",
    "bo": "བཀྲ་ཤིས་བདེ་ལེགས། ཁྱེད་རང་སྐུ་གཟུགས་བདེ་པོ་ཡིན་པས།",
    "cs": "Vlak přijel na nádraží pozdě v noci a na cestující na nástupišti nikdo nečekal.",
    "da": "Toget kom til stationen sent om aftenen, og der var ikke nogen, som ventede på de rejsende.",
    "de": "Der Zug kam spät in der Nacht am Bahnhof an, und niemand wartete auf die Reisenden.",
    "el": "Το τρένο έφτασε στον σταθμό αργά τη νύχτα και κανείς δεν περίμενε τους επιβάτες.",
    "en": "The train reached the station late at night, and nobody was waiting for the passengers.",
    "eo": "La trajno alvenis al la stacidomo malfrue en la nokto, kaj neniu atendis la vojaĝantojn.",
    "es": "El tren llegó a la estación muy tarde por la noche y nadie esperaba a los viajeros.",
    "et": "Rong jõudis jaama hilja öösel ja keegi ei oodanud reisijaid, sest ilm oli väga külm.",
    "fa": "قطار دیر وقت به ایستگاه رسید و هیچ کس منتظر مسافران نبود، چون هوا خیلی سرد شده بود.",
    "fi": "Juna saapui asemalle myöhään yöllä, eikä kukaan ollut odottamassa matkustajia.",
    "fr": "Le train est arrivé à la gare tard dans la nuit, et personne n'attendait les voyageurs.",
    "he": "הרכבת הגיעה לתחנה מאוחר בלילה, ואיש לא חיכה לנוסעים.",
    "hi": "रेलगाड़ी देर रात स्टेशन पर पहुँची और कोई भी यात्रियों का इंतज़ार नहीं कर रहा था।",
    "hr": "Vlak je stigao na kolodvor kasno u noći i nitko nije čekao putnike tijekom cijelog tjedna.",
    "hu": "A vonat késő éjjel érkezett meg az állomásra, és senki sem várta az utasokat.",
    "hy": "Գնացքը կայարան հասավ ուշ գիշերով, և ոչ ոք չէր սպասում ուղևորներին։",
    "id": "Kereta tiba di stasiun pada larut malam, dan tidak ada yang menunggu para penumpang.",
    "it": "Il treno è arrivato alla stazione a tarda notte e nessuno aspettava i viaggiatori.",
    "ja": "列車は夜遅く駅に着いたが、乗客を待っている人は誰もいなかった。",
    "kk": "Пойыз стансаға түн ортасында келді, бірақ жолаушыларды ешкім күтіп тұрған жоқ.",
    "ko": "기차는 밤늦게 역에 도착했고 승객을 기다리는 사람은 아무도 없었다.",
    "lt": "Traukinys į stotį atvyko vėlai naktį, ir niekas nelaukė keleivių.",
    "lv": "Vilciens stacijā pienāca vēlu naktī, un neviens pasažierus negaidīja.",
    "my": "ရထားသည် ညနက်မှ ဘူတာသို့ ရောက်လာသည်။",
    "nb": "Toget kom til stasjonen sent på kvelden, og det var ikke noen som ventet på de reisende.",
    "nl": "De trein kwam laat in de nacht op het station aan, en niemand wachtte op de reizigers.",
    "pl": "Pociąg przyjechał na dworzec późno w nocy i nikt nie czekał na podróżnych.",
    "pt": "O comboio chegou à estação muito tarde, e não havia ninguém à espera dos passageiros.",
    "ro": "Trenul a ajuns în gară târziu în noapte și nimeni nu îi aștepta pe călători.",
    "ru": "Поезд пришёл на станцию поздно ночью, и никто не ждал пассажиров на перроне.",
    "sk": "Vlak prišiel na stanicu neskoro v noci a na cestujúcich, ktorí vystúpili, nikto nečakal.",
    "sl": "Vlak je prispel na postajo pozno ponoči in nihče ni čakal potnikov, ki so izstopili.",
    "sr": "Воз је стигао на станицу касно у ноћи и нико није чекао путнике на перону.",
    "sv": "Tåget kom till stationen sent på natten, och det var ingen som väntade på resenärerna.",
    "tr": "Tren istasyona gece geç saatte vardı ve yolcuları bekleyen kimse yoktu.",
    "uk": "Потяг прибув на станцію пізно вночі, і ніхто не чекав на пасажирів на пероні.",
    "vi": "Tàu đến ga rất muộn trong đêm và không có ai chờ đón các hành khách.",
    "zh": "火车深夜才到站，站台上没有一个人在等候旅客。",
}
LACKING = [
    "இன்று மழை பெய்தது. நாளை வெயில் அடிக்கும்.",
    "รถไฟมาถึงสถานีตอนดึกและไม่มีใครรอผู้โดยสาร",
    "Treni ilifika kituoni usiku sana na hakuna mtu aliyekuwa akiwasubiri abiria wake.",
    "El tren va arribar molt tard aquesta nit i ningú no hi era per rebre els viatgers amb flors.",
    "Lestin kom á stöðina seint um nóttina og það var enginn að bíða eftir farþegunum.",
    "Возот пристигна доцна, но никој не знаеше зошто патниците ќе мора да чекаат уште еден час.",
    "ٹرین رات کو دیر سے اسٹیشن پر پہنچی اور کوئی بھی مسافروں کا انتظار نہیں کر رہا تھا۔",
]
fragments = st.sampled_from(
    [
        *SAMPLES.values(),
        *LACKING,
        *"\n\r ,-.@A1\xad\u0301\u2029\ud800😀𠀀",
        "\n\n",
        "\r\n",
        "the ",
        "word " * 450,
    ]
)
mixed_texts = st.lists(fragments, max_size=25).map("".join)


def test_every_language_has_a_sample():
    assert {*SAMPLES, "und"} == set(languages.codes())


@pytest.mark.parametrize(("lang", "text"), SAMPLES.items())
def test_one_sentence_tells_the_language(lang, text):
    assert languages.detect(text) == languages.detect(unicodedata.normalize("NFD", f"{text} {text}")) == lang


@pytest.mark.parametrize("text", LACKING)
def test_a_language_that_we_lack_is_undetermined(text):
    assert sbd.Splitter().identify(text)[0] == sbd.split(text)[0].lang == "und"


@pytest.mark.parametrize(
    ("text", "lang"),
    [
        ("OK, bye", "en"),
        ("Naïve café “quotes”.", "en"),
        ("Dr. Hale left.", "en"),
        ("12:45 😀", "en"),
        ("Да.", "ru"),
        ("Раз. Два!", "ru"),
        ("я знаю я стою", "ru"),
        ("Tamara Lillemets.", "en"),
        ("Спасибо! @katja_virtanen @mikko_korhonen @liisa_makinen", "ru"),
        ("The New York Times сообщает об этом.", "ru"),
        ("Он прочёл: Dr. Brown is out of the office today.", "ru"),
        ("他喜欢 the best of the best 这首歌曲的旋律。", "zh"),
    ],
)
def test_a_short_text_gets_the_safe_model_of_its_script(text, lang):
    assert languages.detect(text) == lang


def test_a_paragraph_gets_its_own_language():
    german = "Die Sitzung findet am 14. Oktober im 2. Stock des Rathauses statt und dauert nicht lange."
    text = (
        f"{SAMPLES['en']} It was cold.\n\n{german}\n\nThe room was number 14. October was chosen by a vote."
    )
    assert [sentence.lang for sentence in sbd.split(text)] == ["en", "en", "de", "en", "en"]
    assert [text[start:end] for start, end in sbd.spans(text)][2] == german
    assert sbd.Splitter().identify(text + " " + SAMPLES["en"])[0] == "en"
    assert [e.boundary for e in sbd.Splitter().explain(text) if e.right.startswith(" Oktober")] == [False]


def test_a_name_or_a_wrapped_line_does_not_change_the_language():
    text = f"{SAMPLES['en']}\n\nJosé María de la Cruz, Zürich\n\nThe sign said that\n{SAMPLES['de']}"
    assert {sentence.lang for sentence in sbd.split(text + " " + SAMPLES["en"] * 3)} == {"en"}


def test_the_main_language_is_that_of_most_paragraphs():
    text = f"A title\n\n{SAMPLES['en']} {SAMPLES['en']}\n\n{SAMPLES['ru']}"
    assert [sentence.lang for sentence in sbd.split(text)] == ["en", "en", "en", "ru"]
    assert languages.detect(text) == "en"


def test_a_list_of_codes_limits_the_choice():
    splitter = sbd.Splitter("de, FR,en")
    found = [splitter.identify(SAMPLES[lang])[0] for lang in ("de", "fr", "en", "ru")]
    assert found == ["de", "fr", "en", "de"]
    assert splitter.identify(SAMPLES["nl"])[0] in ("de", "fr", "en")
    assert sbd.spans(SAMPLES["fr"], "de,fr") == [(0, len(SAMPLES["fr"]))]
    with pytest.raises(sbd.OptionError, match="unknown language 'xx'"):
        sbd.Splitter("de,xx")


@pytest.mark.parametrize(
    ("spelling", "code"),
    [("DE", "de"), ("pt-BR", "pt"), ("no", "nb"), ("zh-Hans", "zh"), ("en_US.UTF-8", "en"), ("deu", "de")],
)
def test_usual_spellings_of_a_code(spelling, code):
    assert sbd.Splitter(spelling).identify("")[0] == sbd.split("One", spelling, None)[0].lang == code


@settings(max_examples=300)
@given(text=mixed_texts, main=st.sampled_from(["en", "ru", "de", "zh", "und"]), opens_text=st.booleans())
def test_the_kernel_agrees_with_the_reference(text, main, opens_text):
    kernel = pytest.importorskip("sbd.engine.kernel")
    native, reference = (kind(shipped_profiles(), "en") for kind in (kernel.Identifier, ReferenceIdentifier))
    assert native.detect(text) == reference.detect(text)
    assert native.paragraph(text, main, "en") == reference.paragraph(text, main, "en")
    assert native.switches(text, main, "en", opens_text) == reference.switches(text, main, "en", opens_text)
    assert native.sole_languages([text, text[:90]]) == reference.sole_languages([text, text[:90]])


@settings(max_examples=60)
@given(text=mixed_texts, size=st.sampled_from([3, 700, 5000]))
def test_chunks_have_the_runs_of_the_whole_text(text, size):
    text = (text + SAMPLES["en"]) * (1 + 40_000 // (len(text) + 100))
    chunks = (text[start : start + size] for start in range(0, len(text), size))
    labelled = groupby(label_chunks(languages.identifier(), chunks), key=lambda pair: pair[0])
    streamed = [(lang, "".join(part for _, part in parts)) for lang, parts in labelled]
    assert streamed == [(lang, text[start:end]) for lang, start, end in runs(languages.identifier(), text)]
