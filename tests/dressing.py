"""Generated documents: plain blocks, and the same blocks dressed in HTML or Markdown."""

import html
import re
from random import Random

SENTENCES = [
    "The ferry leaves at noon from Pier Four.",
    "Dr. Lee paid $4.50 for tea & toast.",
    "Is 3 < 5, or is it not?",
    "“Nobody knows,” she said 😀 softly.",
    "It was late!",
    "See the café in St. Anne's Road, e.g. on Monday.",
    "Он жил на ул. Мира.",
    "A line without a stop",
]
_HIDDEN_HTML = [
    "<!-- Old. Text. -->",
    "<script>if (a < b) say('Hi. </p> There.')</script>",
    "<style>p { color: red }</style>",
    "<template><p>Later. Maybe.</template>",
    '<img alt="A cat. A dog.">',
    "<span hidden>Not <span>this</span> either.</span>",
]
_INLINE_HTML = ["b", "em", 'a href="/a.b?x=1&y=2" title="Hi. > There."', "span\nclass=x"]
_INLINE_MARKDOWN = [
    "**{}**",
    "*{}*",
    "~~{}~~",
    "[{}](https://example.org/a.B 'Hi. There.')",
    "<u>{}</u>",
    "`{}`",
]


def blocks(random: Random) -> list[str]:
    return [" ".join(random.choices(SENTENCES, k=random.randint(1, 6))) for _ in range(random.randint(1, 8))]


def dressed(random: Random, texts: list[str], markup: str) -> str:
    dress = _html_block if markup == "html" else _markdown_block
    source = "".join(dress(random, text) for text in texts)
    return source.replace("\n", "\r\n") if random.random() < 0.2 else source


def _html_block(random, text):
    parts = []
    for character in text:
        chance = random.random()
        if character == " ":
            parts.append(random.choice([" ", " ", "\n", "\n\n   ", "\t", " <i></i> ", "&#32;"]))
        elif chance < 0.04:
            parts.append(f"&#{ord(character)};")
        elif chance < 0.08:
            tag = random.choice(_INLINE_HTML)
            parts.append(f"<{tag}>{html.escape(character)}</{tag.split()[0]}>")
        else:
            parts.append(html.escape(character) + (random.choice(_HIDDEN_HTML) if chance < 0.1 else ""))
    shapes = [
        "<p>{}",
        "<P>{}</P>\n",
        "<h2>{}</h2>",
        "<ul><li>{}</ul>",
        "<table><tr><td>{}</table>",
        "<div>{}</div>",
    ]
    return random.choice(shapes).format("".join(parts))


def _markdown_block(random, text):
    def word(found):
        if found[0].isalpha() and random.random() < 0.2:
            return random.choice(_INLINE_MARKDOWN).format(found[0])
        if random.random() < 0.1:
            return f"&#{ord(found[0][0])};{found[0][1:]}"
        return re.sub(r"([$&<!])", r"\\\1", found[0])

    inline = re.sub(r"\S+", word, text)
    shape, indent = random.choice(
        [
            ("{}", ""),
            ("## {}", None),
            ("> {}", "> "),
            ("- [x] {}", "  "),
            ("12. > - {}", "    >   "),
            ("| {} |\n|---|", None),
            ("|  |\n|:-:|\n| {} |", None),
        ]
    )
    if indent is not None:
        inline = re.sub(r" (?=[a-z])", lambda _: "\n" + indent if random.random() < 0.2 else " ", inline)
    return shape.format(inline) + "\n\n"
