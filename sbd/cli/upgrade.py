"""sbd upgrade"""

from pathlib import Path

import click

from sbd.boundaries.model import GAPS, Model, read_model
from sbd.boundaries.unmarked import gap_model, with_gap_model
from sbd.cli import options


@click.command()
@click.argument("files", nargs=-1, required=True, type=options.FILE, metavar="MODEL...")
@click.option(
    "--out", type=options.FILE, metavar="MODEL", help="Write here, and leave the old file as it is."
)
def command(files: tuple[Path, ...], out: Path | None) -> None:
    """Store models of an earlier release anew, so that they load quickly.

    Only the compiled tables change. The rules, word lists and trees stay, and so do the results.
    """
    if out and len(files) > 1:
        raise click.UsageError("--out takes the upgrade of one model")
    for path in files:
        model = read_model(path)
        upgraded = _upgraded(model)
        if upgraded is model and not out:
            click.echo(f"{path} is up to date", err=True)
        else:
            upgraded.save(out or path)
            click.echo(f"Wrote {out or path}: {upgraded.id}", err=True)


def _upgraded(model: Model) -> Model:
    if GAPS in model.files and not (gaps := gap_model(model)).is_current:
        return with_gap_model(model.upgraded(), gaps.upgraded())
    return model.upgraded()
