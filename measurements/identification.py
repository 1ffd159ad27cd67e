"""How often `auto` names the right language: python measurements/identification.py FILE...

A FILE's name starts with its language's code. Its text is cut into samples. Each language counts the same,
and Croatian and Serbian count as one.
"""

from collections import Counter, defaultdict
from pathlib import Path
from statistics import mean

import click

from sbd import languages
from sbd.corpora.readers import read_documents

SIZES = (30, 80, 200, 1000)
SAME = {"hr": "sr"}


@click.command(help=__doc__)
@click.argument("files", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
def main(files: tuple[Path, ...]) -> None:
    texts: dict[str, str] = defaultdict(str)
    for path in files:
        texts[path.name.split("-")[0]] += " ".join(document.text for document in read_documents([path]))
    for size in SIZES:
        shares = {}
        for lang, text in texts.items():
            samples = (text[start : start + size] for start in range(0, len(text) - size, size))
            found = Counter(SAME.get(code, code) for code in map(languages.detect, samples))
            shares[lang] = found[SAME.get(lang, lang)] / found.total()
        worst = ", ".join(f"{lang} {shares[lang]:.1%}" for lang in sorted(shares, key=shares.__getitem__)[:3])
        click.echo(f"{size:>5} characters: {mean(shares.values()):.1%} right; the lowest are {worst}")


if __name__ == "__main__":
    main()
