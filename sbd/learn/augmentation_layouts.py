"""Random layouts of paragraphs, as editors, mail programs and converters from PDF leave them.

Texts here are marked: `END` follows each sentence, and takes no room on a line.
"""

import re
from collections.abc import Callable, Iterator
from functools import cache
from random import Random

from sbd.corpora.views import END

_COLUMNS = (36, 44, 52, 60, 64, 68, 70, 72, 76, 78, 80, 80, 90, 100, 120)
_MAIL_COLUMNS = (50, 60, 65, 70, 72, 74, 76, 80, 95)
_QUOTE_SIGNS = ("> ", "> ", "> ", ">", ">> ", "> > ")
_PAGE_BREAKS = ("\n\f", "\n\n\f", "\f", "\n\n\n", "\n\n{page}\n\n\f", "\n{page}\n\f", "\n\n- {page} -\n\n")
_LINES_A_PAGE = 16
_NARROW, _WIDE = "fijlrtI.,;:'!|()[]- гзт", "mwMW—%@жмфшщыюЖМФШЩЫЮ"
_LONG_WORD_ON_NEW_LINE = re.compile(r"(?<=\w)\n+[^\W\d_]{6,}")
_GAP = re.compile(rf"(?:(?<=({END}))|(?<=[^\s>])) (?=\S)")
_HYPHENABLE = re.compile(r"[^\W\d_]{7,}")


def loose(paragraphs: list[str], chance: Random) -> str:
    """A line for each paragraph, with empty lines here and there."""
    return "".join(paragraph + chance.choice(("\n", "\n", "\n\n")) for paragraph in paragraphs)


def fixed_width(paragraphs: list[str], chance: Random) -> str:
    """Wrapped by count of characters, half the time with nothing to show where a paragraph ends."""
    columns, ends = chance.choice(_COLUMNS), chance.choice((("\n",), ("\n", "\n", "\n\n")))
    return "".join("\n".join(_wrap(each, lambda: columns)) + chance.choice(ends) for each in paragraphs)


def typeset(paragraphs: list[str], chance: Random) -> str:
    """Text from a PDF: wrapped by the width of its letters, perhaps hyphenated or double-spaced, in pages."""
    width, hyphenate = chance.choice(_COLUMNS), chance.random() < 0.4
    line_end = chance.choice(("\n", "\n", " \n", "\n\n", "\n\n"))
    paragraph_end = line_end + chance.choice(("", "", "\n"))
    indent = chance.choice(("", "", "", "   "))
    text, page = "", chance.randrange(1, 120)
    for paragraph in paragraphs:
        # Justified lines stretch and shrink their spaces, so they hold a little more or less.
        lines = list(_wrap(paragraph, lambda: width * chance.uniform(0.93, 1.03), _printed_width, hyphenate))
        text += indent * (len(lines) > 1)
        for line, end in zip(lines, [*[line_end] * (len(lines) - 1), paragraph_end], strict=True):
            if chance.randrange(_LINES_A_PAGE):
                text += line + end
            else:
                # A page number stays in the sentence that it interrupts. Between two, it stands alone.
                page += 1
                page_break = chance.choice(_PAGE_BREAKS).format(page=page)
                text += line + (
                    re.sub(r"(?<=\S)(?=\n)", END, page_break) if line.endswith(END) else page_break
                )
    return text


def typed(paragraphs: list[str], chance: Random) -> str:
    """Letters and mail: wrapped by eye, and perhaps indented, quoted behind `>` or with wide gaps."""
    columns, unevenness = chance.choice(_MAIL_COLUMNS), chance.choice((0, 0.05, 0.1, 0.2))
    sign = (
        chance.choice(_QUOTE_SIGNS) if chance.random() < 0.5 else chance.choice(("", "", "", "    ", "\t\t"))
    )
    first_indent, spaced = chance.choice(
        (("", True), ("", True), ("     ", True), ("    ", False), ("", False))
    )
    rewrapped = chance.random() < 0.15
    margin, lines = sign, list[str]()
    for paragraph in paragraphs:
        previous = margin
        if ">" in sign and chance.random() < 0.25:
            margin = chance.choice((sign, "", "> " + sign))
        if lines and spaced:
            lines.append(margin.rstrip() if margin == previous else "")
        own = list(_wrap(paragraph, lambda: columns * max(0.4, 1 - abs(chance.gauss(0, unevenness)))))
        if rewrapped:  # by a mail program with a narrower window, which leaves stubs of lines
            own = [piece for line in own for piece in _wrap(line, lambda: columns - 6)]
        lines += [margin + first_indent * (number == 0) + line for number, line in enumerate(own)]
    return _with_wide_gaps("\n".join(lines), chance)


def _with_wide_gaps(text: str, chance: Random) -> str:
    """Many typists leave two spaces after a sentence. A stray second space may stand after any word."""
    if chance.random() < 0.5:
        return text
    return _GAP.sub(lambda gap: " " * (1 + (chance.random() < (0.9 if gap[1] else 0.03))), text)


def ragged(paragraph: str, chance: Random) -> str:
    """Broken by hand, often early and before a name or a number, so that a line looks like a heading."""
    columns, lines = chance.choice(_MAIL_COLUMNS), [""]
    for word in paragraph.split():
        length = len(lines[-1])
        early = length > columns / 2 and not word[0].islower() and chance.random() < 0.5
        if length and (early or length + len(word) >= columns):
            lines.append(word)
        else:
            lines[-1] += " " * bool(length) + word
    return _with_wide_gaps("\n".join(lines), chance)


def with_defined_terms(paragraphs: list[str], chance: Random) -> str:
    """Wrapped like a contract, where a plain word that starts a line may have a capital: `the Buyer`."""
    columns, line_end = chance.randint(60, 90), chance.choice(("\n", "\n\n", "\n\n"))
    text = line_end.join(line for each in paragraphs for line in _wrap(each, lambda: columns))
    return _LONG_WORD_ON_NEW_LINE.sub(lambda word: chance.choice((word[0], word[0].title())), text)


def _wrap(
    paragraph: str,
    next_width: Callable[[], float],
    width_of: Callable[[str], float] = lambda word: len(word) - word.count(END),
    hyphenate: bool = False,
) -> Iterator[str]:
    """Greedy line breaking. `next_width` gives each line its width."""
    line: list[str] = []
    room, space = next_width(), width_of(" ")
    for word in paragraph.split():
        if line and width_of(word) > room:
            letters = _HYPHENABLE.match(word) if hyphenate else None
            fitting = min(int(room) - 1, letters.end() - 3) if letters else 0
            if fitting >= 3:
                line.append(word[:fitting] + "-")
                word = word[fitting:]
            yield " ".join(line)
            line, room = [], next_width()
        line.append(word)
        room -= width_of(word) + space
    yield " ".join(line)


def _printed_width(word: str) -> float:
    return sum(map(_letter_width, word))


@cache
def _letter_width(char: str) -> float:
    """Roughly that of a proportional font, where the mean is 1."""
    if char == END:
        return 0
    return 0.6 if char in _NARROW else 1.8 if char in _WIDE else 1.5 if char.isupper() else 1.15
