"""Hebrew and Arabic. A PDF may draw them in either order, so the positions decide."""

from itertools import groupby, pairwise

import regex

from sbd.formats.readers.pdf.lines import Word

_RIGHT_TO_LEFT = regex.compile(r"[\p{Bidi_Class=R}\p{Bidi_Class=AL}]")
_LEFT_TO_RIGHT = regex.compile(r"[\p{Bidi_Class=L}\d]")
_NUMBER_OR_LATIN = regex.compile(r"[\p{Bidi_Class=L}\d]+(?:[.,:/-][\p{Bidi_Class=L}\d]+)*")
_MARK_ON_THE_LEFT = regex.compile(r"([.,:;!?،؛؟]+)(.+)")


def is_right_to_left(text: str) -> bool:
    return not text.isascii() and bool(_RIGHT_TO_LEFT.search(text))


def reverse_word(drawn: str) -> str:
    """From the order on the page to the order of reading. Numbers run left to right in both."""
    return _NUMBER_OR_LATIN.sub(lambda number: number[0][::-1], drawn[::-1])


def reorder_row(row: list[Word]) -> list[Word]:
    """For a row of a right-to-left page, whose x has been mirrored."""
    row = sorted(row, key=lambda word: word.left)
    spaces = [False, *(after.left - before.right > 0.12 * after.font.size for before, after in pairwise(row))]
    ordered: list[Word] = []
    for is_foreign, group in groupby(row, key=_is_left_to_right):
        words = list(group)
        if is_foreign:
            texts = [word.text for word in reversed(words)]
            # The mark after a foreign phrase stands on its left.
            if mark := _MARK_ON_THE_LEFT.fullmatch(texts[0]):
                texts[0] = mark[2]
                texts[-1] += mark[1]
            for word, text in zip(words, texts, strict=True):
                word.text = text
        ordered += words
    for word, follows_space in zip(ordered, spaces, strict=True):
        word.follows_space = follows_space
    return ordered


def _is_left_to_right(word: Word) -> bool:
    return not is_right_to_left(word.text) and bool(_LEFT_TO_RIGHT.search(word.text))
