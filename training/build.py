"""Rebuild the shipped models: python training/build.py CORPORA [RECIPE...]

CORPORA holds the corpora that docs/corpora.md lists. Each recipe is a module of this folder, and without
names they all run.
"""

from importlib import import_module
from pathlib import Path

import click

RECIPES = ("spaced", "prose", "unspaced", "unmarked", "lexicons", "identifier")


@click.command(help=__doc__)
@click.argument("corpora", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("recipes", nargs=-1, type=click.Choice(RECIPES))
def main(corpora: Path, recipes: tuple[str, ...]) -> None:
    for name in recipes or RECIPES:
        import_module(name).build(corpora)


if __name__ == "__main__":
    main()
