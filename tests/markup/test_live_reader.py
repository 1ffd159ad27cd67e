from random import Random

import dressing
import pytest

from sbd import markup

REPLY = """\
---
title: A reply
---
# Setting *up* #

Sure! Here is **how. It works** with `a <div> b` and 2*3, ~5 snake_case_names &amp; [a link](http://a.b/c_d).
It goes on [1] here<br>and <b>there</b> \\*too\\*. ![A cat](cat.png)

Underlined
----------

1. **Open the lid.** This long item runs past the point where the reader drops its history, so
   that the state of the list must be rebuilt from a stand-in.
   - [x] A nested task, which is also long enough to be cut somewhere in the middle of its own words.

     ```python
     def long_enough_to_be_cut(somewhere_in_the_middle_of_the_code_block, and_then_some_more_arguments):

         return "*not emphasis* and `not code` and [not a link](at all), for as long as the fence is open"
     ```
   - Back in the inner list
2. Back in the outer one

> A quotation
> > with another inside it, long enough to be cut, long enough to be cut, long enough to be cut, and more
lazily continued.

| Part | Note |
|:-----|-----:|
| Fan | Quiet, and described at a length that makes the reader drop its history inside of this one cell. |
| `a\\|b` | *Loud*, and described at a length that makes the reader drop its history inside this one cell. |

    indented code

    goes on
The end
"""


def whole(source, name):
    page = markup.read(source, name)
    return [(page.text[start:end], kind, page.span(start, end)) for start, end, kind, _, _ in page.blocks]


def in_pieces(source, name, size):
    reader, blocks, start, text = markup.LiveReader(name), [], 0, ""
    pieces = [source[at : at + size] for at in range(0, len(source), size)]
    for piece in [*pieces, None]:
        for settled in reader.flush() if piece is None else reader.feed(piece):
            text += settled.text
            if settled.ends_block:
                blocks.append((text, settled.kind, reader.span(start, start + len(text))))
                start, text = start + len(text), ""
                reader.forget(start)
    return blocks


@pytest.mark.parametrize("size", [1, 3, 4, 17, 10_000])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_a_reply_reads_as_it_does_whole(size, line_end):
    source = REPLY.replace("\n", line_end)
    assert in_pieces(source, "markdown", size) == whole(source, "markdown")


@pytest.mark.parametrize("name", markup.NAMES)
@pytest.mark.parametrize("seed", range(15))
def test_generated_documents_read_as_they_do_whole(name, seed):
    random = Random(seed)
    source = dressing.dressed(random, dressing.blocks(random), name)
    assert in_pieces(source, name, random.randint(1, 9)) == whole(source, name)


@pytest.mark.parametrize(
    ("source", "text", "ended"),
    [
        ("It was late. We", "It was late. We", False),
        ("It was **late. We", "It was", False),
        ("It was **late.** We", "It was late. We", False),
        ("About ~5 or 2 * 3 [1] a_b", "About ~5 or 2 * 3 [1] a_b", False),
        ("# Title\n", "Title", True),
        ("- One\n", "One", False),
        ("- One\n- ", "One", True),
        ("One\n\n", "One", True),
        ("```\na\n\n", "a", False),
        ("```\na\n```\n", "a", True),
    ],
)
def test_text_is_held_only_while_it_is_in_doubt(source, text, ended):
    reader = markup.LiveReader("markdown")
    settled = [each for character in source for each in reader.feed(character)]
    assert ("".join(each.text for each in settled), settled[-1].ends_block) == (text, ended)


@pytest.mark.parametrize(
    ("name", "opening", "unit"),
    [
        ("markdown", "", "Some **bold** words. "),
        ("markdown", "An *unclosed mark ", "and words "),
        ("markdown", "", "文字"),
        ("markdown", "- a\n", "  - **item**\n"),
        ("markdown", "```\n", "code\n"),
        ("markdown", "|a|b|\n|-|-|\n", "|c|d|\n"),
        ("html", "<ul>", "<li>Some <b>bold</b> words"),
    ],
)
def test_what_is_parsed_for_a_piece_does_not_grow(name, opening, unit):
    reader = markup.LiveReader(name)
    reader.feed(opening)
    for _ in range(3000 // len(unit)):
        reader.feed(unit)
    assert len(reader._window) < 250


def test_a_flush_ends_the_document_and_the_offsets_go_on():
    reader = markup.LiveReader("markdown")
    assert reader.feed("```\nab") + reader.flush() == [("ab", False, "code"), ("", True, "code")]
    assert reader.feed("# cd\n") == [("cd", True, "heading")]
    assert reader.span(2, 4) == (8, 10)


def test_a_block_that_only_seemed_to_end_leaves_no_space():
    assert [text for text, _, _ in in_pieces("a\n1. \n", "markdown", 1)] == ["a", "1."]
