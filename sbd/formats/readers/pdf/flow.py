"""Carrying a paragraph over the end of a column or a page, past any footnotes and figures."""

from itertools import pairwise

import regex

from sbd.formats.readers.pdf.lines import Line, same_size
from sbd.formats.readers.pdf.paragraphs import Typesetting, may_follow

_CAPTION = regex.compile(r"\p{Lu}\p{L}+\.? ?(?:\d+(?:\.\d+)*|[IVX]+)(?:[.:]| [–—-]|$)")
_MOST_PASSED = 150


def join_across_breaks(paragraphs: list[list[Line]], typesetting: Typesetting) -> list[list[Line]]:
    """What stood between the two halves of a paragraph comes after it."""
    columns = [0]
    for before, after in pairwise(paragraphs):
        columns.append(columns[-1] + _starts_column(before[-1], after[0]))
    taken: set[int] = set()
    joined = []
    for index in range(len(paragraphs)):
        if index not in taken:
            last: int | None = index
            lines: list[Line] = []
            while last is not None and last not in taken:
                taken.add(last)
                lines += paragraphs[last]
                last = _continuation(paragraphs, columns, last, typesetting)
            joined.append(lines)
    return joined


def _starts_column(before: Line, line: Line) -> bool:
    return line.page != before.page or (
        line.baseline < before.baseline + before.size / 2 and line.left > before.right
    )


def _continuation(
    paragraphs: list[list[Line]], columns: list[int], index: int, typesetting: Typesetting
) -> int | None:
    last = paragraphs[index][-1]
    if last.is_cell or last.is_turned or typesetting.kind_of(paragraphs[index])[0] == "heading":
        return None
    for later in range(index + 1, min(index + _MOST_PASSED, len(paragraphs))):
        first = paragraphs[later][0]
        if first.page > last.page + 2:
            break
        in_new_column = columns[later] > columns[index]
        # Code that starts the next column may be the rest of the line, though it is set smaller.
        may_be_rest = in_new_column and later == index + 1 and first.is_monospaced
        if _is_aside(paragraphs[later], last) and not may_be_rest:
            continue
        if not in_new_column or typesetting.kind_of(paragraphs[later])[0] == "heading":
            break
        starts_sentence = last.has_final_mark and not first.starts_in_lower_case
        if starts_sentence and _is_indented(paragraphs[later]):
            break
        return later if may_follow(last, first, typesetting) else None
    return None


def _is_aside(paragraph: list[Line], body: Line) -> bool:
    """A footnote, a caption, or a part of a table or a figure."""
    first = paragraph[0]
    is_smaller = all(line.size < body.size and not same_size(line.size, body.size) for line in paragraph)
    is_caption = first.size <= body.size and _CAPTION.match(first.text)
    return is_smaller or first.is_cell or first.is_turned or bool(is_caption)


def _is_indented(paragraph: list[Line]) -> bool:
    return len(paragraph) > 1 and paragraph[0].left > paragraph[1].left + 0.7 * paragraph[0].size
