"""Model-labelled cases, with ¦ after each sentence. None of the Chinese ones is trained on."""

import pytest

import sbd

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
    "eo": [
        "Li vidis min. ¦Ŝi ne venis. ¦Ĉu vi? ¦Jes.",
        "La kongreso okazis en 1996. ¦Ĉiuj venis. ¦Homoj parolis. ¦Registaroj silentis.",
        '"Kien?" demandis Petro. ¦Li iris hejmen.',
        "Venis prof. Zamenhof kaj s-ro Novak. ¦Ili portis fruktojn, ekz. Pomojn. ¦Ĉu vi vidis?",
    ],
}


@pytest.mark.parametrize(("lang", "marked"), [(lang, case) for lang in CASES for case in CASES[lang]])
def test_sentences(lang, marked):
    found = sbd.split(marked.replace("¦", ""), lang, tokens=None)
    assert [sentence.text for sentence in found] == [piece.strip() for piece in marked.split("¦")]
