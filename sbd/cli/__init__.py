"""The `sbd` command. Each subcommand is a module here with a `command`, imported only when it runs."""

from importlib import import_module
from typing import Any

import click

from sbd.cli.process import well_behaved
from sbd.version import VERSION

COMMANDS = (
    "split",
    "chunk",
    "serve",
    "train",
    "benchmark",
    "annotate",
    "explain",
    "diff",
    "rules",
    "lexicon",
    "count",
    "languages",
    "upgrade",
)


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"sbd.cli.{cmd_name}").command if cmd_name in COMMANDS else None

    def invoke(self, ctx: click.Context) -> Any:
        with well_behaved():
            return super().invoke(ctx)


def _show_version(context: click.Context, _: click.Parameter, wanted: bool) -> None:
    if wanted:
        from sbd.engine import ENGINE

        click.echo(f"sbd {VERSION} ({ENGINE} engine)")
        context.exit()


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_version,
    help="Show the version and the engine in use.",
)
def main() -> None:
    """Split text into sentences and tokens, and teach the splitter your own."""
