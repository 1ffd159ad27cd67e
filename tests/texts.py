"""Hypothesis strategies for text: any Unicode at all, and text that is dense with what the rules look at."""

from hypothesis import strategies as st

PIECES = [
    *"....?!…:;,()«»\"'-—*#@/_ \t\n\n\r\f\x85\xa0\u2028\xad\u200b\ufeff\u0301\u200d\ufe0f\ud800\udfff\0",
    *("。", "！", "။", "།", "་", "ཀ", "ི", "က", "်", "北", "京", "ĉ", "क", "्", "ष", "\u0600", "ᄀ", "ᅡ", "ᆨ"),
    *(
        "😀",
        "👨‍👩‍👧",
        "🏽",
        "🇷",
        "🇺",
        "1️⃣",
        ":)",
        ")))",
        ". ",
        ". ",
        "\r\n",
        "\n\n",
        " . . . ",
        "\n- ",
        "\n1. ",
    ),
    *("Он", "пришёл", "и\u0306", "г", "ул", "т. е", "и т. д", "А", "Иванов", "Статья 5", "кто-то", "ж/д"),
    *(
        "The",
        "end",
        "Mr",
        "U.S",
        "etc",
        "don't",
        "I",
        "J",
        "Smith",
        "1987",
        "3.14",
        "a@b.ru",
        "http://x.org/a",
    ),
    "a line that is long enough to have been wrapped by some editor\n",
]

any_character = st.characters(exclude_categories=())
dense = st.lists(st.sampled_from(PIECES) | st.just(" "), max_size=60).map("".join)
arbitrary = st.text(any_character, max_size=40)
texts = dense | arbitrary | st.lists(dense | arbitrary, max_size=6).map("".join)
# Long enough to pass every limit on how far the engines look.
long_texts = st.lists(st.tuples(dense, st.sampled_from([1, 1, 3, 30, 200])), max_size=5).map(
    lambda parts: "".join(text[: 2000 // times] * times for text, times in parts)
)
# Python keeps these in a byte a character, and the kernel reads them by other means.
latin_texts = (dense | long_texts | st.text(st.characters(max_codepoint=255), min_size=64)).map(
    lambda text: text.replace("\r", "").replace("\f", "").encode("latin-1", "ignore").decode("latin-1")
)
