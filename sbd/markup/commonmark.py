"""The events of pulldown-cmark, with offsets in characters.

The parser builds a tree of up to 100 bytes for each mark, so a long document is parsed in sections. A section
ends between two outermost blocks or list items, where the parser has no state but the link definitions.
"""

import re
from collections.abc import Callable, Generator, Iterator
from typing import Any

import pyromark
from pyromark import Options

from sbd.errors import InputError

GITHUB = (
    Options.ENABLE_TABLES
    | Options.ENABLE_STRIKETHROUGH
    | Options.ENABLE_TASKLISTS
    | Options.ENABLE_FOOTNOTES
    | Options.ENABLE_GFM
)
SECTION = 1 << 18
MAX_MARKS = 1_000_000
"""The most line breaks and markup characters in one block."""

Event = tuple[str, Any, int, int]
"""An event's type, value, start and end. `Start` and `End` events have only a start that is of use."""

SURROGATE = re.compile("[\ud800-\udfff]")
_MARKS = "\n*_~`[]<>&|\\!"
_LONE_RETURN = re.compile(r"\r(?!\n)")
_DEFINITION = re.compile(r"^[ \t>]*\[([^\[\]]{1,999})\]:", re.MULTILINE)
_LABEL = re.compile(r"\[([^\[\]]{1,999})\]")
# The parser's own option also takes text between two rules in the middle of a document for front matter.
_FRONT_MATTER = re.compile(
    r"""\ufeff?(?:
        ---[ \t]*\r?\n (?=(?:[ \t]*(?:\#.*)?\r?\n)*+ (?:[^\s:][^\n:]*:\s|---))
            (?:(?!(?:---|\.\.\.)[ \t]*\r?$).*\n)*+ (?:---|\.\.\.)[ \t]*\r?$
        | \+\+\+[ \t]*\r?\n (?:(?!\+\+\+[ \t]*\r?$).*\n)*+ \+\+\+[ \t]*\r?$
    )?""",
    re.VERBOSE | re.MULTILINE,
)


def front_matter_end(source: str) -> int:
    """Where the text starts, after a byte order mark and front matter in YAML or TOML."""
    found = _FRONT_MATTER.match(source)
    return found.end() if found else 0


def name_of(tag: Any) -> str:
    """The name in the value of a `Start` or `End` event."""
    return tag if isinstance(tag, str) else next(iter(tag))


def events(source: str, start: int, options: Options) -> Iterator[Event]:
    """The events of `source[start:]`."""
    text = _LONE_RETURN.sub("\n", source)
    if not text.isascii():
        text = SURROGATE.sub("\ufffd", text)
    in_sections = len(text) - start > SECTION
    defined = {_normal(found[1]) for found in _DEFINITION.finditer(text)} if in_sections else set()
    size = SECTION
    while start < len(text):
        end = text.find("\n", start + size) + 1 or len(text)
        section = text[start:end]
        if len(section) > MAX_MARKS and sum(map(section.count, _MARKS)) > MAX_MARKS:
            raise InputError(
                f"after offset {start}, a Markdown block has more than {MAX_MARKS:,} line breaks and marks"
            )
        prefix = _definitions(section, defined)
        read = yield from _section(prefix, section, start, options, is_last=end == len(text))
        start, size = start + read, SECTION if read else len(section) * 3 // 2


def _section(
    prefix: str, text: str, shift: int, options: Options, is_last: bool
) -> Generator[Event, None, int]:
    """The events up to a block that may go on in the next section, and the length that they cover."""
    offset = _offset_finder(prefix + text, shift - len(prefix))
    first_byte = len(prefix.encode())
    last_byte = first_byte + len(text.rstrip().encode())
    depth, list_depth = 0, 0
    event: Any
    for event, place in pyromark.events_with_range(prefix + text, options=options):
        if place["start"] < first_byte:
            continue
        name, value = (event, None) if isinstance(event, str) else event.popitem()
        if name == "End":
            depth -= 1
            list_depth = min(list_depth, depth)
            yield name, value, shift, shift
        elif name == "Start":
            start = offset(place["start"])
            if not depth and name_of(value) == "List":
                list_depth = 1
            elif depth == list_depth and not is_last and place["end"] >= last_byte:
                if list_depth:
                    yield "End", "List", shift, shift
                return text.rfind("\n", 0, start - shift + 1) + 1
            depth += 1
            yield name, value, start, start
        else:
            yield name, value, offset(place["start"]), offset(place["end"])
    return len(text)


def _definitions(section: str, defined: set[str]) -> str:
    """Stand-ins for the links and footnotes that a section uses, wherever the document defines them."""
    if not defined:
        return ""
    used = defined.intersection(_normal(found[1]) for found in _LABEL.finditer(section))
    return "".join(f"[{label}]: x\n\n" for label in used) + "***\n\n"


def _normal(label: str) -> str:
    return " ".join(label.casefold().split())


def _offset_finder(text: str, shift: int) -> Callable[[int], int]:
    """From the parser's offsets in UTF-8 to characters. Each call counts only from the one before."""
    if text.isascii():
        return shift.__add__
    data, last_byte, offset = text.encode(), 0, shift

    def find(byte: int) -> int:
        nonlocal last_byte, offset
        if byte > last_byte:
            offset += len(data[last_byte:byte].decode())
        elif byte < last_byte:
            offset -= len(data[byte:last_byte].decode())
        last_byte = byte
        return offset

    return find
