"""What `sbd train --raw` gains on German law: PYTHONPATH=training python measurements/raw_text.py CORPORA

The pooled model is trained again without the corpus of German law. That corpus's bare text is then given to
the German model, which has our lists of abbreviations, and to the pooled one, which has no German word.
"""

from pathlib import Path

import click
import spaced

from sbd.corpora.readers import read_documents
from sbd.corpora.scorer import tally
from sbd.corpora.views import view
from sbd.learn.teaching import Material, adapt


@click.command(help=__doc__)
@click.argument("corpora", type=click.Path(exists=True, file_okay=False, path_type=Path))
def main(corpora: Path) -> None:
    pooled, rules = spaced.trained(corpora, without=["de-legal"])
    raw = [document.text for document in read_documents([corpora / "domains/train/de-legal.jsonl.gz"])]
    tests = [
        [view(document, "flat") for document in read_documents(sorted(corpora.glob(pattern)))]
        for pattern in ("domains/eval/de-legal*", "languages/eval/de-*")
    ]
    click.echo("| start | words found | flat errors on law | on other German |")
    for base in (pooled, pooled.with_rules(rules["de"], "de")):
        adapted = adapt(base, Material(raw=raw), lang="de")
        changes = (f"{tally(base, each).errors} → {tally(adapted.model, each).errors}" for each in tests)
        click.echo(
            f"| {base.lang} | {len(adapted.findings) + len(adapted.counted)} | {' | '.join(changes)} |"
        )


if __name__ == "__main__":
    main()
