"""The recipe of the trees that Chinese, Japanese, Burmese and Tibetan share."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, pairwise
from pathlib import Path
from random import Random

import regex
from pooling import Member, cases, corpus, examples, fit, rules_of, ship

from sbd.boundaries.model import Model
from sbd.corpora.document import Document
from sbd.corpora.views import END, marked, sentences_of, unmarked, view
from sbd.learn.augmentation import weighted_copies
from sbd.learn.examples import FeatureExtractor
from sbd.learn.train import Source
from sbd.rulelang.ruleset import RuleSet

# The Burmese corpus is non-commercial, and the Tibetan one has no sentence labels.
CORPORA = {"zh": ["train/zh-wiki"], "ja": ["languages/train/ja-gsd"], "my": [], "bo": []}
UNLABELLED = {"bo": "train/bo-classical"}
RULE_LABELLED_DOCUMENTS, RULE_LABELLED_LENGTH, RULE_LABELLED_WEIGHT = 32, 1500, 0.5
ENGLISH = "train/en-web"
ENGLISH_EVERY = 6
CASE_WEIGHT = 3.0
WRAPPED_WEIGHT = 0.7
SHORT_TEXTS = 8
COLUMNS = (16, 18, 20, 24, 28, 32, 36, 40, 44, 50, 60, 72, 80)

# A line may break between any two of these. Closing punctuation stays with the letter before it.
_UNBREAKABLE = regex.compile(
    rf"[\p{{Ps}}\p{{Pi}}]*(?:[!-~]+|[\p{{Tibetan}}--[་།]]+|\X)[\p{{Po}}\p{{Pe}}\p{{Pf}}{END}]* *", regex.V1
)
_SCRIPT_CHANGE = regex.compile(r"(?<=\p{Lo})(?=[A-Za-z0-9])|(?<=[A-Za-z0-9])(?=\p{Lo})")
_FINAL_STOP = regex.compile(r"[。။]$")
_FIRST_WORDS = regex.compile(r"\p{Lo}[\p{Lo}\p{M}]{3,13}")


def wrapped(paragraph: str, columns: int) -> list[str]:
    lines = [""]
    for piece in _UNBREAKABLE.findall(paragraph):
        if lines[-1] and len((lines[-1] + piece).replace(END, "").rstrip()) > columns:
            lines.append("")
        lines[-1] += piece
    return [line.rstrip() for line in lines]


def paragraphs(document: Document, chance: Random) -> Iterator[str]:
    """The marked sentences in paragraphs, some under a heading made of their first words."""
    sentences = [each + END for each in marked(document).split(END) if each.strip()]
    while sentences:
        size = chance.randint(1, 5)
        paragraph, sentences = "".join(sentences[:size]).strip(), sentences[size:]
        if chance.random() < 0.3 and (heading := _FIRST_WORDS.match(paragraph)):
            yield heading[0] + END
        yield from paragraph.splitlines()


def layouts(document: Document, chance: Random) -> Iterator[tuple[Document, float]]:
    """The usual copies break lines only at spaces. These add lines that break at any letter."""
    yield from weighted_copies(document, chance)
    for line_end, paragraph_end in (("\n", "\n"), ("\n", "\n\n"), ("\n\n", "\n\n")) * 2:
        columns = chance.choice(COLUMNS)
        texts = (line_end.join(wrapped(each, columns)) for each in paragraphs(document, chance))
        yield unmarked(document.id, paragraph_end.join(texts)), WRAPPED_WEIGHT
    # A text's first line has none above it to be compared with.
    for paragraph in islice(paragraphs(document, chance), SHORT_TEXTS):
        lines = wrapped(paragraph, chance.choice(COLUMNS))
        yield unmarked(document.id, chance.choice(("\n", "\n\n")).join(lines)), WRAPPED_WEIGHT
    yield unmarked(document.id, chance.choice(("\n", "\n\n")).join(paragraphs(document, chance))), 1.0
    # A caption or a byline has no full stop, and nor has any line of a chat or a list.
    for share in (0.15, 0.3, 0.5, 1.0):
        text = "".join(
            _FINAL_STOP.sub("", sentence) + END + "\n" if chance.random() < share else sentence + END
            for sentence in sentences_of(view(document, "flat"))
        )
        yield unmarked(document.id, text.rstrip()), 1.0
        # Many writers put spaces around Latin words and figures, and mail programs wrap at those.
        yield view(unmarked(document.id, _SCRIPT_CHANGE.sub(" ", text.rstrip())), "wrapped"), WRAPPED_WEIGHT


def joined_cases(source: Source, chance: Random) -> Source:
    """Longer documents of a language that has only hard cases, since layout shows only over several lines."""
    plain = [marked(case) for case in source.documents if "\n" not in case.text]
    texts = (" ".join(chance.sample(plain, min(6, len(plain)))) for _ in range(8))
    return Source(f"{source.name}, joined", [unmarked("joined", text) for text in texts])


def labelled_by_rules(source: Source, rules: RuleSet) -> Source:
    """Unlabelled text, cut wherever IS_PLAIN holds, so that the trees start out agreeing with the rules."""
    extractor, column = FeatureExtractor(rules), rules.features.index("IS_PLAIN")
    documents = []
    for document in source.documents[:: 1 + len(source.documents) // RULE_LABELLED_DOCUMENTS]:
        text = " ".join(document.text[:RULE_LABELLED_LENGTH].split())
        found = extractor.examples([(0, Document(document.id, text), 1.0)], unlabelled=True)
        ends = found.ends[found.rows[:, column] != 0].tolist()
        documents.append(unmarked(document.id, "".join(text[a:b] + END for a, b in pairwise([0, *ends]))))
    return replace(source, documents=documents, weight=RULE_LABELLED_WEIGHT)


def mixed(own: Source, english: Source, chance: Random) -> Source:
    """Documents in which runs of English sentences stand among the language's own."""
    foreign = [each for document in english.documents for each in sentences_of(view(document, "flat"))]
    foreign = [each for each in foreign if each[0].isupper()]
    documents = []
    for document in own.documents[::2]:
        text = ""
        for sentence in sentences_of(view(document, "flat")):
            first = chance.randrange(len(foreign))
            run = " ".join(each + END for each in foreign[first : first + chance.choice((0, 0, 1, 2))])
            text += sentence + END + run + chance.choice(("", " ")) * bool(run)
        documents.append(unmarked(document.id, text.rstrip()))
    return Source(f"{own.name} with {english.name}", documents, 0.5)


def members(corpora: Path) -> Iterator[Member]:
    chance = Random(0)
    english = corpus(corpora / f"{ENGLISH}.jsonl.gz", every=ENGLISH_EVERY)
    for lang, names in CORPORA.items():
        own = cases(lang, CASE_WEIGHT)
        texts = [corpus(corpora / f"{name}.jsonl.gz") for name in names] or [joined_cases(own, chance)]
        if lang in UNLABELLED:
            texts.append(labelled_by_rules(corpus(corpora / f"{UNLABELLED[lang]}.jsonl.gz"), rules_of(lang)))
        yield Member(lang, rules_of(lang), [*texts, own, mixed(texts[0], english, chance)], layouts)
    yield Member("en", rules_of("zh"), [english, cases("en", augmentations=2)])


def trained(corpora: Path) -> tuple[Model, dict[str, RuleSet]]:
    """The Chinese model, and the rules of the others. All count the words of the English text alone."""
    *pool, english = members(corpora)
    counted = english.counted_rules().entries
    lists = {rule.name: counted[rule.name] for rule in english.rules.of_kind("Words")}
    rules = {member.lang: member.rules.with_entries(lists) for member in pool}
    shared = tuple(
        name for name in rules["zh"].features if all(name in each.features for each in rules.values())
    )
    parts = examples(english, shared)
    for member in pool:
        parts += examples(replace(member, rules=rules[member.lang]), shared, counted=False)
    return fit("zh", rules.pop("zh"), [*pool, english], parts, shared), rules


def build(corpora: Path) -> None:
    ship(*trained(corpora))
