"""What each language's model does beyond the files of hard cases. ¦ stands after each sentence."""

import pytest

import sbd
from sbd.boundaries.model import Model, load_model
from sbd.engine.forest import Forest
from sbd.files.shipped import RULES
from sbd.languages import codes
from sbd.rulelang.reader import read_rules

CASES = {
    "zh": [
        "今天下雨了。¦你带伞了吗？¦他说：“我没带。”¦我们只好等着。",
        "他问“为什么？”然后走了。¦圆周率约为3.14。¦太好了！！¦走吧。",
        "我读过《谁动了我的奶酪？》这本书。¦很好看。",
        "他说：“好。”¦“走吧。”",
        "他走了……¦“别走！”她喊。",
        "标题\n¦正文从这里开始。¦第二句在这里。",
        "1. 打开文件。\n¦2. 保存。",
        "使用 numpy.linalg 计算。¦Hello there. ¦How are you? ¦好的！",
        "这是一个很长很长的句子，因为排版的原因被硬\n生生地折成了好几行，但是它其实只是一个句子\n而已。¦下一句。",
    ],
    "my": [
        "သူလာသည်၊ ငါသွားသည်။¦မိုးရွာသည်။",
        "၁။ သူလာသည်။\n¦၂။ ငါသွားသည်။",
        "“ငါလာမယ်။” ဟု ပြောသည်။ ¦ကောင်းပြီ။",
        "ခေါင်းစဉ်\n¦သူလာသည်၊\nငါသွားသည်။",
        "Dr. Aung လာသည်။¦ဟုတ်လား? ¦ဟုတ်တယ်။",
        "ကျောင်းသားများ" * 4 + "\nကျောင်းသို့သွားသည်။",
    ],
    "bo": [
        "རྒྱལ་པོ་བྱོན་ནོ། །¦བློན་པོས་ཞུས་སོ། །",
        "༄༅། །རྒྱལ་པོ་དང་། བློན་པོ་བྱོན་ནོ། །¦ཁྱོད་སུ་ཡིན།",
        "ཁོང་ཡོང་གི་འདུག ¦ང་འགྲོ་གི་ཡིན། ¦ཁྱེད་རང་།",
        "དེ་ནས་སོང་སྟེ། བལྟས་སོ། །¦ཐོབ་ཤོག །¦གསུངས་སོ།། ¦ཡིན།",
        "རྒྱལ་པོ་\nབྱོན་ནོ།\n¦བློན་པོ་\n\n¦ཡིན",
        "༡། རྒྱལ་པོ་ཡིན།\n¦༢། བློན་པོ།",
    ],
    "ja": [
        "彼は「行こう。早く！」と言った。¦ところが誰も動かない。",
        "説明書を読みました。¦Dr. Lee wrote it in the U.S. last year. ¦See p. 4. ¦簡単です。",
    ],
    "fr": ["Il pleut. ¦« Nous restons. » ¦Elle a ri.", "Il a dit : « Nous restons ici.\n» ¦Elle a ri."],
    "de": [
        "Wir wohnen in der Lindenstr. 7 in Ulm. ¦»Wo?« ¦Er wusste es nicht.",
        "Wir fahren in die Schweiz. ¦Peter kommt mit. ¦Dort gilt schweiz. Recht.",
    ],
    "pl": [
        "To już koniec. ¦(...) Nikt nie protestował.",
        "Fabryka stała pusta, a w 1961 r. Wiśniewscy otworzyli w niej warsztat.",
        "Ostatnią z trzech wież tego średniowiecznego zamku rozebrano w 1874 r. ¦Cegłę sprzedano.",
    ],
    "el": ["Θα έρθεις\u037e ¦Ναι."],
    "hy": ["Նա տանն է: ¦Մենք գնում ենք:"],
    "nl": ["Het was laat. ¦'s Nachts sliep hij niet."],
    "ar": ["هل هذا صحيح؟! ¦نعم."],
    "en": ["It reads well. ¦電源を切る。¦次に外す。¦That is all."],
    "eo": [
        "Li vidis min. ¦Ŝi ne venis. ¦Ĉu vi? ¦Jes.",
        "La kongreso okazis en 1996. ¦Ĉiuj venis. ¦Homoj parolis. ¦Registaroj silentis.",
        '"Kien?" demandis Petro. ¦Li iris hejmen.',
        "Venis prof. Zamenhof kaj s-ro Novak. ¦Ili portis fruktojn, ekz. Pomojn. ¦Ĉu vi vidis?",
    ],
}

PROSE = {
    "zh": "这座城市的地铁去年又增加了两条新线路，每天运送的乘客超过三百万人次。¦"
    "为了缓解早晚高峰的拥挤，运营公司把列车的间隔缩短到了两分钟以内。¦"
    "不少住在郊区的居民表示，现在上班比过去节省了将近一半的时间。¦票价暂时不会调整。",
    "ja": "この町の図書館は昨年の春に建て替えられ、利用者の数が以前の二倍に増えた。¦"
    "館内には子ども向けの部屋や静かに勉強できる席が新しく設けられている。¦"
    "週末には朗読会も開かれ、遠くから通ってくる家族も少なくないという。¦入館は無料だ。",
}


def texts(text, lang):
    return [text[start:end] for start, end in sbd.spans(text, lang)]


@pytest.mark.parametrize(("lang", "marked"), [(lang, case) for lang in CASES for case in CASES[lang]])
def test_sentences(lang, marked):
    assert texts(marked.replace("¦", ""), lang) == [piece.strip() for piece in marked.split("¦")]


@pytest.mark.parametrize("line_end", ["\n", "\n\n", "\r\n\r\n"])
@pytest.mark.parametrize("columns", [18, 25, 37])
@pytest.mark.parametrize("lang", PROSE)
def test_unspaced_text_wrapped_at_any_letter(lang, columns, line_end):
    sentences = PROSE[lang].split("¦")
    text = "".join(sentences)
    wrapped = line_end.join(text[start : start + columns] for start in range(0, len(text), columns))
    assert ["".join(each.split()) for each in texts(wrapped, lang)] == sentences


def test_a_chinese_heading_ends_at_its_empty_line():
    assert texts("城市交通\n\n" + PROSE["zh"].replace("¦", ""), "zh") == ["城市交通", *PROSE["zh"].split("¦")]


@pytest.mark.parametrize("stop", "։۔।॥።፧᙮᠃។꓿꘎꯫𑁇")
def test_the_pooled_model_cuts_at_the_stop_of_any_script(stop):
    assert texts(f"ሀሁሂ ለሉሊ{stop} መሙሚ ረሩሪ{stop}", "und") == [f"ሀሁሂ ለሉሊ{stop}", f"መሙሚ ረሩሪ{stop}"]


@pytest.mark.parametrize("lang", ["de", "fr", "uk", "ja", "und"])
def test_a_language_inherits_footnotes_and_double_spacing(lang):
    lines = [
        "Alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu",
        "omicron sigma upsilon omega alpha beta gamma.[12] Delta epsilon zeta",
        "theta iota kappa lambda omicron sigma upsilon omega alpha beta gamma",
        "delta epsilon.",
    ]
    assert [each[-10:] for each in texts("\n\n".join(lines), lang)] == ["gamma.[12]", "a epsilon."]


@pytest.mark.parametrize(("donor", "others"), [("und", ["de", "sr", "ar"]), ("zh", ["ja", "my", "bo"])])
def test_languages_share_trees(donor, others):
    trees = load_model(donor).forest.to_data()
    assert load_model(donor).forest.trees
    assert all(load_model(lang).forest.to_data() == trees for lang in others)


@pytest.mark.parametrize("lang", sorted(set(codes()) - {"ru", "en", "eo"}))
def test_a_model_was_built_from_its_rule_files(lang):
    files, built = read_rules(RULES / lang / f"{lang}.rules"), load_model(lang).rules
    assert list(built.statements) == list(files.statements)
    for name, entries in files.entries.items():
        assert entries.keys() <= built.entries[name].keys()
    patterns = [rule.name for rule in files.of_kind("Candidate", "RegEx", "Token")]
    assert [name for name in patterns if built.pattern(name) != files.pattern(name)] == []


def test_a_users_rules_on_the_unspaced_base(tmp_path):
    path = tmp_path / "th.rules"
    path.write_text(
        'include "common/unspaced.rules"\nCUT := Force() <- IS_PARAGRAPH\nREST := Forbid() <- 1\n'
    )
    model = Model.build("th", read_rules(path), Forest(), 0.5)
    text = "ฝนตก\nหนัก\n\nแดดออก"
    assert [text[a:b] for a, b in sbd.spans(text, model=model)] == ["ฝนตก\nหนัก", "แดดออก"]
