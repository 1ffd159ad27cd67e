"""The recipe of models/identifier.bin: naive Bayes profiles of hashed trigrams and words.

A language's profile is counted from its training corpora, from our hard cases, from the common words in
training/identifier-words.txt, and from the emoji keywords of CLDR, which exist for every language.
"""

import re
import unicodedata
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

import numpy as np
import regex

from sbd import languages
from sbd.corpora.readers import read_documents
from sbd.engine import profiles
from sbd.engine.profiles import (
    CODE_POINTS,
    IGNORED,
    LANES,
    SCRIPT_SHIFT,
    SET_BITS,
    UNITS_PER_NAT,
    WORD_BITS,
    Profiles,
    Script,
)
from sbd.languages import UNDETERMINED
from sbd.languages.identification import PROFILES_FILE

ROOT = Path(__file__).parents[1]
WORDS = Path(__file__).with_name("identifier-words.txt")
CLDR = Path("/usr/share/unicode/cldr")
"""Where Debian's unicode-cldr-core is installed. A folder named cldr among the corpora is taken first."""


class Writing(NamedTuple):
    """A script, the languages that share it, and some that we lack. The first serves short texts."""

    letters: str
    languages: str
    others: str = ""
    bits: int = 1
    smoothing: int = 700
    """A profile from this many distinct words is half its own, and half its script's mean profile."""


# Profiles of languages that we lack keep them from passing for their neighbours.
WRITINGS = [
    Writing(
        r"\p{Latin}",
        "en cs da de eo es et fi fr hr hu id it lt lv nb nl pl pt ro sk sl sr sv tr vi",
        "af az ca cy eu fil ga gl is la mt so sq sw uz",
        16,
    ),
    Writing(r"\p{Cyrillic}", "ru be bg kk sr uk", "ky mk mn tg tt", 16),
    Writing(r"\p{Arabic}", "ar fa", "ckb ps ur", 14),
    Writing(r"\p{Devanagari}", "hi", "mr ne", 13),
    Writing(r"\p{Han}\p{Hiragana}\p{Katakana}ー", "zh ja", "", 10, smoothing=5),
    Writing(r"\p{Greek}", "el"),
    Writing(r"\p{Hebrew}", "he"),
    Writing(r"\p{Armenian}", "hy"),
    Writing(r"\p{Hangul}", "ko"),
    Writing(r"\p{Tibetan}", "bo"),
    Writing(r"\p{Myanmar}", "my"),
    Writing(r"\p{L}\p{M}", UNDETERMINED),
]
OTHER_SCRIPT_WEIGHT = 4
"""Against 1 for a Latin letter, since Latin names and terms stand in texts of every script."""
HANDICAP = 12
OTHER_HANDICAP = 22
"""In nats, for a language that is not its script's first, and for one that we lack."""
MEAN_DISCOUNT = 0.8
"""A script's mean profile competes for the languages that have none. This keeps it from winning others."""
LIKELY_WITHIN = 5
"""A common word is usual in each language that is within this many nats of its likeliest."""
FIRST_LANGUAGE_WEIGHT = 20
"""English and Russian get more of the table of common words."""
MOST_WORD_SETS = 2048
UNACCENTED_SHARE = 0.1
CLDR_WORDS = 4_000
LISTED_WORDS = 6_000
"""CLDR's keywords and a list of common words each weigh as a text of this many words."""
MOST_CORPUS_WORDS = 20_000
"""A larger corpus is scaled down to this, so that no one kind of text shapes a language's profile."""
CLDR_NAMES = {"nb": "no", "sr": "sr sr_Latn", "zh": "zh zh_Hant"}
SERBIAN = {"lj": "љ", "nj": "њ", "dž": "џ"} | dict(
    zip("abcčćdđefghijklmnoprsštuvzž", "абцчћдђефгхијклмнопрсштувзж", strict=True)
)

Words = Counter[tuple[int, ...]]


def letter_table() -> "array[int]":
    table = array("H", bytes(2 * CODE_POINTS))
    everything = "".join(map(chr, range(CODE_POINTS)))
    for number, writing in reversed(list(enumerate(WRITINGS, 1))):
        for found in regex.finditer(rf"(?V1)[[{writing.letters}]&&[\p{{L}}\p{{M}}]]", everything):
            table[found.start()] = number << SCRIPT_SHIFT | ord(_folded(found[0])) % (1 << SCRIPT_SHIFT)
    for found in regex.finditer(r"[\p{Inherited}\xad\u2060\ufeff\u0640]", everything):
        table[found.start()] = IGNORED
    for found in regex.finditer(r"(?V1)[\p{Common}--[ー\xad\u2060\ufeff\u0640]]+", everything):
        table[found.start() : found.end()] = array("H", bytes(2 * len(found[0])))
    return table


def _folded(letter: str) -> str:
    """Kana alone tell Japanese from Chinese, so all Han characters are one letter, and all kana another."""
    if regex.match(r"\p{Han}", letter):
        return "一"
    return "あ" if regex.match(r"[\p{Hiragana}\p{Katakana}ー]", letter) else letter.lower()[0]


def corpus_texts(corpora: Path, lang: str) -> Iterator[list[str]]:
    """The texts of each source."""
    paths = [
        *corpora.glob(f"train/{lang}-*.gz"),
        *corpora.glob(f"*/train/{lang}-*.gz"),
        *ROOT.glob(f"cases/train/{lang}.txt"),
    ]
    for path in sorted(paths):
        texts = [document.text for document in read_documents([path])]
        yield [*texts, *map(_serbian_cyrillic, texts)] if lang == "sr" else texts


def _serbian_cyrillic(text: str) -> str:
    return re.sub("|".join(SERBIAN), lambda found: SERBIAN[found[0]], text.lower())


def cldr_keywords(cldr: Path, lang: str) -> Iterator[str]:
    for name in CLDR_NAMES.get(lang, lang).split():
        if (path := cldr / "common" / "annotations" / f"{name}.xml").exists():
            yield from (each.text or "" for each in ElementTree.parse(path).iter("annotation"))


def common_words() -> dict[str, list[str]]:
    lists: dict[str, list[str]] = defaultdict(list)
    for line in WORDS.read_text(encoding="utf-8").splitlines():
        if line and not line.startswith("#"):
            lang, *words = line.split()
            lists[lang] += words
    return lists


def count_words(letters: "array[int]", weighted: Iterable[tuple[str, float]], total: float) -> Words:
    """Scaled down to `total`. Some weight goes to each word without its accents, as NFD text is read."""
    counts: Words = Counter()
    for text, weight in weighted:
        for form, share in (("NFC", 1 - UNACCENTED_SHARE), ("NFD", UNACCENTED_SHARE)):
            for word in profiles.words(letters, unicodedata.normalize(form, text)):
                counts[tuple(word)] += weight * share  # type: ignore[assignment]
    scale = min(1, total / max(1, counts.total()))
    return Counter({word: scale * count for word, count in counts.items()})


def language_words(letters: "array[int]", sources: Iterable[list[str]], cldr: Path, lang: str) -> Words:
    counts: Words = Counter()
    for texts in sources:
        chunks = Counter(chunk for text in texts for chunk in text.split())
        counts += count_words(letters, chunks.items(), MOST_CORPUS_WORDS)
    keywords = {word for text in cldr_keywords(cldr, lang) for word in text.split()}
    counts += count_words(letters, ((word, 1) for word in sorted(keywords)), CLDR_WORDS)
    # By Zipf's law, a word's count falls with its rank.
    ranked = ((word, LISTED_WORDS / (rank + 5)) for rank, word in enumerate(common_words()[lang]))
    return counts + count_words(letters, ranked, LISTED_WORDS)


def fit_script(number: int, writing: Writing, words: dict[str, Words]) -> Script:
    own, others = writing.languages.split(), writing.others.split()
    weight = 1 if number == 1 else OTHER_SCRIPT_WEIGHT
    if len(own + others) == 1:
        return Script(weight, own, [0], writing.bits, b"")
    counts = np.zeros((len(own + others), 1 << writing.bits))
    for row, lang in zip(counts, own + others, strict=True):
        for word, count in words[lang].items():
            if word[0] >> SCRIPT_SHIFT == number:
                for bucket in profiles.buckets(list(word), writing.bits):
                    row[bucket] += count
    totals = counts.sum(axis=1, keepdims=True)
    background = (counts / totals).mean(axis=0) + 0.05 / counts.shape[1]
    unseen = np.array([[writing.smoothing / (writing.smoothing + len(words[lang]))] for lang in own + others])
    shares = (1 - unseen) * counts / totals + unseen * background
    if others:
        shares = np.vstack([shares, MEAN_DISCOUNT * background])
    nats = np.log(shares.max(axis=0)) - np.log(shares)
    costs = np.zeros((1 << writing.bits, -len(shares) // LANES * -LANES), np.uint8)
    costs[:, : len(shares)] = np.minimum(np.rint(nats.T * UNITS_PER_NAT), profiles.HIGHEST_COST)
    lacking = len(shares) - len(own)
    handicaps = [0, *[HANDICAP] * (len(own) - 1), *[OTHER_HANDICAP] * lacking]
    return Script(
        weight,
        own + [UNDETERMINED] * lacking,
        [handicap * UNITS_PER_NAT for handicap in handicaps],
        writing.bits,
        costs.tobytes(),
    )


def fit_common_words(scripts: list[Script], words: dict[str, Words]) -> tuple["array[int]", list[list[str]]]:
    """The commonest words of each language, each with the languages whose profiles find it likely.

    Only the two large scripts have any. A word that is likely only in languages that we lack gets no
    language, which leaves its text to the profiles.
    """
    shares: Words = Counter()
    for lang, counts in words.items():
        weight = (
            FIRST_LANGUAGE_WEIGHT if any(lang == s.languages[0] for s in scripts) else 1
        ) / counts.total()
        shares |= Counter({word: count * weight for word, count in counts.items()})
    table = array("I", bytes(4 << WORD_BITS))
    sets: dict[tuple[str, ...] | None, int] = {None: 0}
    for word, _ in shares.most_common(len(table) // 2):
        script, hashed = scripts[(word[0] >> SCRIPT_SHIFT) - 1], profiles.word_hash(word)
        if table[slot := profiles.word_slot(hashed)] or script.bits < WORD_BITS:
            continue
        if len(word) == 1 and script is scripts[0]:  # an initial or a symbol, in text of any language
            continue
        rows = np.frombuffer(script.costs, np.uint8).reshape(-1, script.width)[:, : len(script.languages) - 1]
        costs = rows[profiles.buckets(list(word), script.bits)].sum(axis=0)
        likely = np.flatnonzero(costs <= costs.min() + LIKELY_WITHIN * UNITS_PER_NAT)
        usual = tuple(sorted({script.languages[number] for number in likely} - {UNDETERMINED}))
        if usual in sets or len(sets) < MOST_WORD_SETS:
            table[slot] = hashed >> SET_BITS << SET_BITS | sets.setdefault(usual, len(sets))
    return table, [list(usual or ()) for usual in sets]


def fit(letters: "array[int]", words: dict[str, Words]) -> Profiles:
    scripts = [fit_script(number, writing, words) for number, writing in enumerate(WRITINGS, 1)]
    return Profiles(letters, scripts, *fit_common_words(scripts, words))


def profiled_languages() -> list[str]:
    shared = (f"{each.languages} {each.others}".split() for each in WRITINGS if each.bits > 1)
    return sorted({lang for codes in shared for lang in codes})


def build(corpora: Path) -> None:
    cldr = corpora / "cldr" if (corpora / "cldr").is_dir() else CLDR
    if not cldr.is_dir():
        raise SystemExit(f"CLDR is not in {cldr}: install unicode-cldr-core, or see docs/corpora.md")
    if missing := set(languages.codes()) - {code for each in WRITINGS for code in each.languages.split()}:
        raise SystemExit(f"WRITINGS in {__file__} lacks the languages {', '.join(sorted(missing))}")
    letters = letter_table()
    words = {
        lang: language_words(letters, corpus_texts(corpora, lang), cldr, lang)
        for lang in profiled_languages()
    }
    PROFILES_FILE.write_bytes(fit(letters, words).to_bytes())
