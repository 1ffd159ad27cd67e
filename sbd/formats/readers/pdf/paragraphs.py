"""Telling the end of a paragraph from a wrapped line, by the lines' positions and fonts."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

import regex

from sbd.formats.readers.pdf.lines import BULLET, LABEL, Line, same_size

_NEIGHBOURS = 5
_UNBREAKABLE = regex.compile(r"[^\p{Line_Break=Ideographic}\p{Line_Break=Complex_Context}]*")
_LONGEST_HEADING = 3


class Typesetting:
    """What is usual in one document: the size and width of its lines, and the step between them."""

    def __init__(self, pages: list[list[Line]]) -> None:
        sizes: Counter[float] = Counter()
        widths: Counter[int] = Counter()
        steps: dict[float, Counter[int]] = defaultdict(Counter)
        monospaced = 0
        for page in pages:
            for line in page:
                sizes[line.size] += len(line.text)
                widths[round(line.width / 10) * 10] += len(line.text)
                monospaced += len(line.text) * line.is_monospaced
            for above, below in pairwise(page):
                if above.is_above(below) and above.size == below.size:
                    weight = 3 if below.starts_in_lower_case and not above.is_monospaced else 1
                    steps[above.size][round(below.baseline - above.baseline)] += weight * len(above.text)
        self.size, self.width = sizes.most_common(1)[0][0], widths.most_common(1)[0][0]
        self.is_typewritten = monospaced > 0.8 * sizes.total()
        self._steps = {size: counts.most_common(1)[0][0] for size, counts in steps.items()}
        self._heading_sizes = sorted((size for size in sizes if size > 1.12 * self.size), reverse=True)

    def step(self, size: float) -> float:
        in_body = min(self._steps.get(self.size, 1.2 * self.size) / self.size, 2.5)
        return min(self._steps.get(size, in_body * size), max(in_body, 1.4) * size)

    def is_code(self, line: Line) -> bool:
        return line.is_monospaced and not self.is_typewritten

    def kind_of(self, lines: list[Line]) -> tuple[str, int]:
        """The kind of a paragraph, and the level of a heading."""
        first = lines[0]
        if len(lines) <= _LONGEST_HEADING and not first.is_cell and any(map(str.isalpha, first.text)):
            if first.size in self._heading_sizes and not lines[-1].text.endswith("."):
                return "heading", min(self._heading_sizes.index(first.size) + 1, 5)
            if all(line.is_bold for line in lines) and not lines[-1].has_final_mark:
                return "heading", 6
        if all(map(self.is_code, lines)):
            return "code", 0
        return "item" if BULLET.match(first.text) else "text", 0


def find_paragraphs(page: list[Line], typesetting: Typesetting) -> Iterator[list[Line]]:
    """The paragraphs of one page. The end of a column ends one too."""
    _set_margins(page)
    paragraph: list[Line] = []
    for line in page:
        if paragraph and not _continues(paragraph, line, typesetting):
            yield paragraph
            paragraph = []
        paragraph.append(line)
    if paragraph:
        yield paragraph


def _set_margins(page: list[Line]) -> None:
    for index, line in enumerate(page):
        near = page[max(0, index - _NEIGHBOURS) : index + _NEIGHBOURS + 1]
        ends = sorted(
            other.right
            for other in near
            if abs(other.left - line.left) < 4 * line.size
            and (other is line or same_size(other.size, line.size))
        )
        # One line may stick out, where two that end together show the margin.
        shared = (end for end, before in pairwise(reversed(ends)) if end - before < 1)
        line.margin = max(next(shared, ends[-1]), line.right) if len(ends) > 3 else ends[-1]


def _continues(paragraph: list[Line], below: Line, typesetting: Typesetting) -> bool:
    above = paragraph[-1]
    if not above.is_above(below) or above.is_turned != below.is_turned:
        return False
    step = (below.baseline - above.baseline) / typesetting.step(max(above.size, below.size))
    if typesetting.is_code(above) and typesetting.is_code(below) and typesetting.is_code(paragraph[0]):
        return step < 2.2
    if step > 1.15 and typesetting.is_code(paragraph[0]) and typesetting.is_code(above):
        return False
    if step > (1.45 if _runs_on(above, below) and not _has_room(above, below, 0.1) else 1.15):
        return False
    # A first line may be indented, and an item's first line may hang out.
    shift = (below.left - above.left) / below.size
    if (
        above.has_final_mark
        and (shift > 0.7 or len(paragraph) > 1)
        and abs(shift) > 0.7
        and not below.starts_in_lower_case
    ):
        is_hanging = len(paragraph) == 1 and LABEL.fullmatch(above.words[0].text)
        if not is_hanging:
            return False
    return may_follow(above, below, typesetting)


def may_follow(above: Line, below: Line, typesetting: Typesetting) -> bool:
    """Whether one paragraph could have these lines in a row, wherever they stand."""
    has_code = typesetting.is_code(above) or typesetting.is_code(below)
    if not (same_size(above.size, below.size) or has_code) or BULLET.match(below.text):
        return False
    is_short = _has_room(above, below, 0.02)
    has_label = LABEL.fullmatch(below.words[0].text) and len(below.words) > 1
    if has_label and (above.text.endswith((":", ";")) or _has_room(above, below, 0.1)):
        return False
    if typesetting.is_code(above) != typesetting.is_code(below) and is_short:
        return _runs_on(above, below) and not _has_room(above, below, 0.25)
    if _runs_on(above, below):
        return not (above.is_bold and not below.is_bold and is_short) and above.is_cell >= below.is_cell
    if above.width < 0.45 * typesetting.width and same_size(above.size, typesetting.size):
        return False
    if above.is_bold != below.is_bold and (is_short or (above.is_bold and not above.has_final_mark)):
        return False
    return not _has_room(above, below, 0.08 if above.has_final_mark else 0.2)


def _runs_on(above: Line, below: Line) -> bool:
    """The words themselves show that the sentence goes on."""
    if above.text.endswith((",", "-", "\xad", "http:", "https:")):
        return True
    return below.starts_in_lower_case and not above.has_final_mark


def _has_room(above: Line, below: Line, spare: float) -> bool:
    """Whether the next word would have fitted, with this share of the column to spare."""
    first = below.words[0]
    end = next((word.left for word in below.words[1:] if word.follows_space), below.right)
    breakable_after = max(len(_UNBREAKABLE.match(first.text)[0]), 1)  # type: ignore[index]
    needed = end - below.left if breakable_after == len(first.text) else breakable_after * below.size
    return above.margin - above.right > needed + spare * (above.margin - above.left)
