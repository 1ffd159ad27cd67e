import pickle
import subprocess
import sys
from itertools import accumulate, pairwise

import pytest
import regex
from hypothesis import given
from hypothesis import strategies as st
from lexicons import lexicon_file, recut, tokens_of

import sbd


def test_maxmatch_takes_the_longest_word_or_else_one_character(tmp_path):
    words = dict.fromkeys(["他", "特别", "喜欢", "北京", "烤鸭", "北京烤鸭"], 1)
    options = {"lexicon": lexicon_file(tmp_path, "zh", words), "segmentation": "maxmatch"}
    for marked in "他|特别|喜欢|北京烤鸭", "她|不|喜欢|北京|烤|鱼":
        assert recut(marked, "zh", **options) == marked


def test_the_most_probable_path_escapes_the_trap_of_the_longest_word(tmp_path):
    lexicon = lexicon_file(tmp_path, "zh", {"研究": 50, "研究生": 10, "生命": 40, "命": 2, "起源": 20})
    assert recut("研究生命起源", "zh", lexicon=lexicon) == "研究|生命|起源"
    assert recut("研究生命起源", "zh", lexicon=lexicon, segmentation="maxmatch") == "研究生|命|起源"


@pytest.mark.parametrize(
    "marked",
    [
        "我们|明天|去|图书|馆|。",
        "這個|軟體|很|好|，|我們|明天|去|圖書|館|學習|。",
        "他|买|了|iPhone|和|3.5|公斤|苹果|。",
        "第18|届|大会|有|1.3万余|人|，|占|96%|。",
        "他|有|三十二|个|学生|和|两|座|房子",
        "请|访问|https://example.com/a|了解|情况",
    ],
)
def test_chinese_out_of_the_box(marked):
    assert recut(marked, "zh") == marked


def test_an_unlisted_foreign_name_is_one_word():
    assert "布罗斯卡维" in recut("他的朋友布罗斯卡维来了", "zh").split("|")


def test_burmese_out_of_the_box_is_cut_by_icu():
    marked = "ကျောင်းသား|များ|ကျောင်း|သို့|သွား|သည်|။"
    assert recut(marked, "my") == marked


def test_burmese_with_a_lexicon_leaves_unknown_text_in_whole_syllables(tmp_path):
    lexicon = lexicon_file(tmp_path, "my", {"မြန်မာ": 3, "၏": 5})
    marked = "မြန်မာ|၏|ကျောင်း|ကမ္ဘာ|၁၉၆ဝ|Unicode|နှင့်"
    assert recut(marked.replace("|Uni", " |Uni"), "my", lexicon=lexicon) == marked


def test_burmese_marks_typed_in_either_order_match_the_lexicon(tmp_path):
    lexicon = lexicon_file(tmp_path, "my", {"မြင\u1037\u103aမား": 1})
    assert len(tokens_of("မြင\u103a\u1037မား", "my", lexicon=lexicon)) == 1


def test_a_zero_width_space_in_burmese_is_no_token_and_no_part_of_a_norm():
    assert [token.norm for token in tokens_of("မြန်မာ\u200bနိုင်ငံ", "my")] == ["မြန်မာ", "နိုင်ငံ"]


def test_a_users_tags_reach_the_tokens_of_any_language(tmp_path):
    lexicon = lexicon_file(tmp_path, "zh", {("喜欢", None, "VERB"): 1})
    assert [token.tag for token in tokens_of("他喜欢", "zh", lexicon=lexicon)] == [None, "VERB"]


def test_a_splitter_pickles_with_its_lexicon(tmp_path):
    lexicon = lexicon_file(tmp_path, "zh", {"他特别": 1})
    pickled = pickle.dumps(sbd.Splitter("zh", lexicon=lexicon))
    lexicon.unlink()
    assert [token.text for token in pickle.loads(pickled).split("他特别好")[0].tokens] == ["他特别", "好"]


@pytest.mark.parametrize("segmentation", ["probable", "maxmatch"])
@pytest.mark.parametrize(("lang", "word"), [("zh", "喜欢"), ("bo", "རྒྱལ་པོ་"), ("my", "ကျောင်း")])
def test_a_long_run_loses_nothing(lang, word, segmentation):
    text = word * 5000
    assert "".join(token.text for token in tokens_of(text, lang, segmentation=segmentation)) == text


@pytest.mark.parametrize(
    ("text", "lang"),
    [("他用 Python 写程序。", "zh"), ("རྒྱལ་པོ།", "bo"), ("ကျောင်း။", "my"), ("Mi loĝas en granda urbo.", "eo")],
)
def test_the_script_tells_the_language(text, lang):
    assert sbd.Splitter().identify(text)[0] == lang


def test_other_languages_load_none_of_this():
    script = "import sbd, sys; sbd.split('Раз. Два.'); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert not {"sbd.tokens.morphology.vocabulary", "icu4py", "jieba", "opencc"} & set(loaded.split())


PIECES = [
    *"他喜欢第三十万་༌།༄ཀའིརསཔ༡ကငဝ၁၏။。 \n'’-lĉ1",
    *[
        "\u1039",
        "\u103a",
        "\u1037",
        "\u102c",
        "\u103c",
        "\u0301",
        "\u200d",
        "\u200b",
        "\ufe0f",
        "\u0600",
        "\u094d",
    ],
    *["རྒྱལ་པོ", "འི", "བཅུ་", "ཱ", "ཿ", "ကျောင်း", "kor", "😀", "\ud800", "𠀀"],
]


@pytest.mark.parametrize("style", ["treebank", "search"])
@pytest.mark.parametrize("lang", ["zh", "bo", "my", "my with a lexicon", "eo"])
def test_tokens_keep_the_promises_on_any_text(lang, style, tmp_path):
    lexicon = lexicon_file(tmp_path, "my", {"ကင": 2, "က": 1}) if "lexicon" in lang else None
    splitter = sbd.Splitter(lang[:2], tokens=style, lexicon=lexicon)

    @given(st.lists(st.sampled_from(PIECES) | st.characters(), max_size=25).map("".join))
    def check(text):
        edges = {0, *accumulate(map(len, regex.findall(r"\X", text)))}
        for sentence in splitter.split(text):
            tokens = sentence.tokens
            assert all(before.end <= after.start for before, after in pairwise(tokens))
            for token in tokens:
                assert sentence.start <= token.start < token.end <= sentence.end
                assert token.text == text[token.start : token.end]
                assert token.norm
                for cut in token.start, token.end:
                    assert cut in edges or any(map(str.isspace, text[cut - 1 : cut + 1]))
            if style == "treebank":
                assert "".join("".join(token.text for token in tokens).split()) == "".join(
                    sentence.text.split()
                )
            else:
                assert all(token.kind != "punct" for token in tokens)

    check()
