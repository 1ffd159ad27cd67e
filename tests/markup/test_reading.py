"""What a reader sees of a page, before any sentence is looked for."""

import re
from random import Random

import dressing
import pyromark
import pytest
import turbohtml
from hypothesis import given, settings
from hypothesis import strategies as st

import sbd
from sbd import markup
from sbd.markup import commonmark


def seen(source, name):
    page = markup.read(source, name)
    return [(f"{kind}: " if kind != "text" else "") + page.text[a:b] for a, b, kind, _, _ in page.blocks]


@pytest.mark.parametrize(
    ("source", "want"),
    [
        ("<ul><li>a<li>b<ul><li>c</ul>d</ul>e", ["item: a", "item: b", "item: c", "item: d", "e"]),
        ("<dl><dt>a<dd>b</dl>c", ["item: a", "item: b", "c"]),
        ("<table><tr><td>a<td><p>b<tr><th>c</table>d", ["cell: a", "cell: b", "cell: c", "d"]),
        ("<h1>a<h2>b</h3>c", ["heading: a", "heading: b", "c"]),
        ("<p hidden>a<p>b", ["b"]),
        ("<li hidden>a<li>b", ["item: b"]),
        ("a<div style='color: red; DISPLAY : none'>b<div>c</div>d</div>e", ["ae"]),
        ("<p hidden=until-found>a", ["a"]),
        ("a</div>b</p>c", ["ab", "c"]),
        ("<code><p>a</code>b</p>c", ["ab", "c"]),
        ("a<br>b<br> <br>c", ["a\nb", "c"]),
        ("<p>&nbsp;</p><p>&nbsp; a &nbsp;b&nbsp;</p>", ["a b"]),
        ("<pre>\n a\r\n\r\n\tb &lt; <b>c</b>\n</pre>", ["code: a\n\n\tb < c"]),
        ("<pre><div>a</div><div> b<br>c</div></pre>d", ["code: a\n b\nc", "d"]),
        ("<title>a</title><noscript>b</noscript><iframe>c</iframe>d", ["d"]),
        ("a<svg><title/><path/><desc>b</desc><text>c</text></svg>d", ["a c d"]),
        ("<button>OK</button><button>Cancel</button>", ["OK Cancel"]),
        ("<select><option>a<option>b</select>", ["a", "b"]),
        ("<ruby>漢<rp>(<rt>かん<rp>)</ruby>字", ["漢字"]),
        ("\ufeff<!DOCTYPE html>a\0b</>c &copy2020 &bogus; < d<a href=", ["abc ©2020 &bogus; < d"]),
        ("a<!-- never closed <p>b", ["a"]),
    ],
)
def test_html(source, want):
    assert seen(source, "html") == want


@pytest.mark.parametrize(
    ("source", "want"),
    [
        ("a\n===\nb  \nc\\\nd\ne", ["heading: a", "b\nc\nd e"]),
        ("- [ ] a\n  1. b\n\n     c", ["item: a", "item: b", "item: c"]),
        ("a[^n] b\n\n[^n]: c\n\n    d", ["a b", "c", "d"]),
        ("[a][x] ![b *c*](d) <http://e.f>\n\n[x]: /y 'Z'", ["a http://e.f"]),
        ("> [!NOTE]\n> a `b\n> c`", ["a b c"]),
        ("|a|\n|-|\n|`b\\|c`|", ["cell: a", "cell: b|c"]),
        ("> ```py\r\n> a\r\n>\r\n>   b\r\n> ```", ["code: a\n\n  b"]),
        ("a\r\r# b\rc", ["a", "heading: b", "c"]),
        ("\ufeff---\r\ntitle: a\r\n\r\ntags: [b]\r\n---\r\nc", ["c"]),
        ("+++\ntitle = 'a'\n+++\nb", ["b"]),
        (
            "---\nNot front matter\n---\na\n\n---\nb: c\n---",
            ["heading: Not front matter", "a", "heading: b: c"],
        ),
        ("<details><summary>a</summary>\n\n*b*\n\n</details>\n\n<!-- c\n\nd -->", ["a", "b"]),
        ("<div hidden>\n\na\n\n</div>\n\nb", ["b"]),
        ("> <p\n> class=x>a\n> b</p>", ["a b"]),
        ("a <script>b</script> c <style> d\n\ne", ["a c", "e"]),
        ("é\ud800 `\ud800` &amp; \\*", ["é\ud800 \ud800 & *"]),
    ],
)
def test_markdown(source, want):
    assert seen(source, "markdown") == want


_TAGS = re.findall(r"\S+", "p div li ul dd dt h1 h2 span pre section template object p+ li+ div+ span+ h1+")


def test_unclosed_tags_hide_what_a_tree_builder_hides():
    def visible(node):
        if isinstance(node, turbohtml.Text):
            return node.text
        if isinstance(node, turbohtml.Element) and (node.tag == "template" or "hidden" in node.attrs):
            return ""
        return "".join(map(visible, node.children))

    random = Random(1)
    for _ in range(1500):
        tags = [random.choice(["<{}>", "<{}>", "</{}>"]).format(tag) for tag in random.choices(_TAGS, k=12)]
        source = "<body>" + "".join(tag.replace("+", " hidden") + chr(97 + n) for n, tag in enumerate(tags))
        assert "".join(markup.read(source, "html").text.split()) == visible(turbohtml.parse(source)), source


@pytest.mark.parametrize(
    ("name", "opening"), [("html", "<div>"), ("html", "<b>"), ("markdown", ">"), ("markdown", "<i>")]
)
def test_nesting_has_a_limit(name, opening):
    assert seen(opening * (markup.MAX_DEPTH - 1) + "a", name) == ["a"]
    with pytest.raises(sbd.InputError, match="nested more than 4,096"):
        markup.read(opening * 100_000 + "a", name)


@pytest.mark.parametrize("unit", ["<p><font>a", "<li><b>a", "<tr><td>a", "<a><div>a</a></div>", "<a>a<br>"])
def test_what_a_browser_closes_is_not_nesting(unit):
    assert markup.read(unit * 5000, "html").text.count("a") == 5000


def test_a_huge_markdown_block_is_refused():
    with pytest.raises(sbd.InputError, match="block has more than 1,000,000"):
        markup.read("a\n\n" + "[" * 2_100_000, "markdown")


def test_sections_change_nothing(monkeypatch):
    random = Random(2)
    source = "[Early][Late  One] note[^1]\n\n" + dressing.dressed(random, dressing.SENTENCES * 9, "markdown")
    source += "- a\n- b\n\n  c\n" * 30 + "\n```\n" + "d\n\n" * 90 + "```\n\n[late one]: /x\n[^1]: The note\n"
    whole = markup.read(source, "markdown")
    monkeypatch.setattr(commonmark, "SECTION", 40)
    parts = markup.read(source, "markdown")
    assert whole.text.startswith("Early note\n")
    assert (parts.text, list(parts.blocks)) == (whole.text, list(whole.blocks))
    assert parts.offsets.source_starts == whole.offsets.source_starts


_SCRAPS = [
    *"ab é😀\ud800\0\xa0\t\r\n\n*_`~[]()<>&;#|-\\!:/",
    *["```", "    ", "- ", "> ", "|-|", "[^1]", "&amp;", "&not", "&#10;", "</>", "<!--", "-->", "<br>"],
    *[
        "<p>",
        "</p>",
        "<pre>",
        "</pre>",
        "<code>",
        "<td>",
        "<li>",
        "<svg>",
        "<script>",
        "<textarea>",
        "</div>",
    ],
]


@settings(max_examples=600)
@given(st.lists(st.sampled_from(_SCRAPS), max_size=30).map("".join), st.sampled_from(markup.NAMES))
def test_every_visible_character_has_its_place_in_any_source(source, name):
    page, reached = markup.read(source, name), 0
    for found in re.finditer(r"\S", page.text):
        start, end = page.span(*found.span())
        assert reached <= start < end
        assert source[start:end] == found[0] or source[start] == "&"
        reached = end
    texts = [page.text[block.start : block.end] for block in page.blocks]
    assert "\n\n".join(texts) == page.text
    assert all(text and text == text.strip() for text in texts)


def test_markdown_reads_as_the_html_that_it_stands_for():
    random = Random(3)
    scraps = [*"aab  é\n\n\n*_`~[]()|-#>\\\t", "```", "    ", "- ", "1. ", "|-|\n", "&amp;", "<br>", "](u)"]
    for _ in range(1000):
        source = "".join(random.choices(scraps, k=12))
        html = pyromark.html(source, options=commonmark.GITHUB)
        assert [each.split() for each in seen(source, "markdown")] == [
            each.split() for each in seen(html, "html")
        ], source
