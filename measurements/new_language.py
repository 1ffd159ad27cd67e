"""A new language from 300 sentences: PYTHONPATH=training python measurements/new_language.py CORPORA

The pooled model is trained again without the corpora of a few languages. Each is then taught to it as a new
language, and also trained from scratch, and the models are tried on the language's evaluation corpora.
"""

from pathlib import Path

import click
import spaced

from sbd.corpora.readers import read_documents
from sbd.corpora.scorer import tally
from sbd.corpora.views import view
from sbd.files.shipped import RULES
from sbd.learn.teaching import Material, adapt
from sbd.learn.train import Source, train
from sbd.rulelang.reader import read_rules

CORPORA = ("fi-tdt", "lt-alksnis", "lv-lvtb", "tr-boun")
DOCUMENTS = 12
"""Of 25 sentences each."""


@click.command(help=__doc__)
@click.argument("corpora", type=click.Path(exists=True, file_okay=False, path_type=Path))
def main(corpora: Path) -> None:
    pooled, _ = spaced.trained(corpora, without=CORPORA)
    click.echo("| language | boundaries | pooled model | taught | from scratch |")
    for name in CORPORA:
        documents = list(read_documents([corpora / f"languages/train/{name}.jsonl.gz"]))
        sources = [Source(name, documents[:: len(documents) // DOCUMENTS][:DOCUMENTS])]
        taught = adapt(pooled, Material(sources), lang="xx").model
        from_scratch = train("xx", read_rules(RULES / "und" / "und.rules"), sources).model
        paths = sorted(corpora.glob(f"languages/eval/{name[:2]}-*"))
        test = [view(document, "flat") for document in read_documents(paths)]
        tallies = [tally(model, test) for model in (pooled, taught, from_scratch)]
        errors = " | ".join(str(each.errors) for each in tallies)
        click.echo(f"| {name[:2]} | {tallies[0].hit + tallies[0].missed:,} | {errors} |")


if __name__ == "__main__":
    main()
