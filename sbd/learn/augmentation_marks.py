"""Random marks that the corpora lack: footnotes, run-in lists, tables of contents and chat.

Texts here are marked: `END` follows each sentence.
"""

import re
from random import Random

from sbd.corpora.views import END

_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_NOTES = (
    "[{0}]",
    "[{0}][{1}]",
    "[{0}, {1}]",
    "[^{0}]",
    "[^note]",
    "[a]",
    "[note {0}]",
    "[source needed]",
    "†",
)
_BARE_NOTES = ("{0}", "{0}", "{0},{1}", "{0}–{1}", "{0}-{1}")
_MARKERS = ("{n}.", "{n}.", "{n}.", "{n})", "{n}.)", "{a}.", "{a}.", "{a})", "• {n}.", "•", "⁃{n}.")
_LEADERS = (".", ".", ". ", " .", "…")
_FINAL_STOP = re.compile(rf"(?<=[^\s.])[.?!][\"”»)]?(?={END}\s)")
_INNER_DOT = re.compile(r"(?<=[^\W\d_]{2})\.(?= [^\W\d_])")
_SPACE_BEFORE_NUMBER = re.compile(r"(?<=[^\W\d_]\.) (?=\d)")
_SPACE_AFTER_SENTENCE = re.compile(rf"(?<=[^\W\d_]{{3}}[.?!]{END}) (?=[^\W\d_])")


def with_footnotes(text: str, chance: Random) -> str:
    """Note marks after some stops. Abbreviations touch their numbers, which then look like such marks."""

    def note(stop: re.Match[str], share: float) -> str:
        if chance.random() > share:
            return stop[0]
        numbers = sorted(chance.sample(range(1, chance.choice((10, 40, 150))), 2))
        style = chance.randrange(3)
        if style == 0 and not text[stop.start() - 1].isdigit():
            return stop[0] + chance.choice(_BARE_NOTES).format(*numbers)
        if style == 1:
            return stop[0] + str(numbers[0]).translate(_SUPERSCRIPTS)
        return stop[0] + chance.choice(_NOTES).format(*numbers)

    text = _SPACE_BEFORE_NUMBER.sub("", text)
    text = _INNER_DOT.sub(lambda dot: note(dot, 0.3 * text[dot.end() + 1].islower()), text)
    return _FINAL_STOP.sub(lambda stop: note(stop, 0.3), text)


def with_lost_spaces(text: str, chance: Random) -> str:
    """Some sentences touch the one before, as when two fields are pasted together."""
    return _SPACE_AFTER_SENTENCE.sub(
        lambda gap: " " * (text[gap.end()].islower() or chance.random() > 0.08), text
    )


def run_in_list(sentences: list[str], chance: Random) -> str:
    """The first sentence may lead in, and the beginnings of the others are the items, all on one line."""
    marker, stop = chance.choice(_MARKERS), chance.choice(("", "", "."))
    first = chance.choice((1, 1, 1, 1, 4, 9)) if "{n}" in marker else 1
    items = [
        f"{marker.format(n=first + place, a=chr(ord('a') + place))} {_phrase(sentence, chance)}{stop}{END}"
        for place, sentence in enumerate(sentences[1:])
    ]
    return " ".join([sentences[0] + END] * chance.randrange(2) + items)


def table_of_contents(sentences: list[str], chance: Random) -> str:
    """The sentences' beginnings as titles, each with a dot leader and a page number."""
    leader, gap = chance.choice(_LEADERS), chance.choice(("", " ", " "))
    number, line_end = chance.choice(("", "", "{} ", "{}. ", "2.{} ")), chance.choice(("\n", "\n", "\n\n"))
    width, page, lines = chance.choice((0, 60, 80, 120)), chance.randrange(20), []
    for place, sentence in enumerate(sentences, start=1):
        title = number.format(place) + _phrase(sentence, chance)
        dots = leader * max(chance.randint(3, 9), (width - len(title)) // len(leader))
        page += chance.randrange(12)
        lines.append(f"{title}{gap}{dots.strip()}{gap}{page or 'iv'}{END}")
    return line_end.join(lines)


def chat(sentences: list[str], chance: Random) -> str:
    """A line for each sentence, with no full stop and mostly with no capital."""
    whole, line_end = chance.random() < 0.4, chance.choice(("\n", "\n", "\n\n"))
    lines = [each.lower() if whole else each[0].lower() + each[1:] for each in sentences]
    lines = [chance.choice((line, line, line, each)) for line, each in zip(lines, sentences, strict=True)]
    return line_end.join(line.removesuffix(".") + END for line in lines)


def _phrase(sentence: str, chance: Random) -> str:
    """A few of its first words. A short word is often a preposition, so it is not the last."""
    words = sentence.split()[: chance.randint(2, 9)]
    while len(words) > 1 and not (len(words[-1]) > 4 and words[-1][:-1].isalpha()):
        words.pop()
    return " ".join(words).rstrip(".,;:?!")
