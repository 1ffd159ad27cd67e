"""`sbd serve`: the HTTP service."""

import os
import re
from collections.abc import Callable
from typing import Any, TypeVar

import click

from sbd.cli import options
from sbd.service.settings import DEFAULT_PORT, KIB, MIB, Settings, port_in_environment

_Command = TypeVar("_Command", bound=Callable[..., Any])

_UNITS = {"": 1, "k": KIB, "m": MIB, "g": 1 << 30}


def _size(_context: click.Context, _parameter: click.Parameter, value: str) -> int:
    if not (match := re.fullmatch(r"([1-9][0-9]{0,14}) ?([kmg]?)(?:i?b)?", value.strip().lower())):
        raise click.BadParameter(f"{value!r} is not a size such as 65536, 512KiB or 16MiB")
    return int(match[1]) * _UNITS[match[2]]


class _Sources(click.types.StringParamType):
    envvar_list_splitter = os.pathsep


class _PortOption(click.Option):
    def resolve_envvar_value(self, ctx: click.Context) -> str | None:
        return port_in_environment()


def _setting(flag: str, *names: str, **attributes: Any) -> Callable[[_Command], _Command]:
    variable = "SBD_" + flag.removeprefix("--").replace("-", "_").upper()
    return click.option(flag, *names, envvar=variable, show_envvar=True, show_default=True, **attributes)


@click.command("serve")
@_setting("--host", default="127.0.0.1", metavar="H", help="The address to listen on.")
@_setting(
    "--port",
    cls=_PortOption,
    type=click.IntRange(0, 65535),
    default=DEFAULT_PORT,
    metavar="P",
    help="0 takes a free port.",
)
@_setting("--workers", type=click.IntRange(min=1), default=1, metavar="N", help="Processes; one a core.")
@_setting(
    "--model",
    "models",
    type=_Sources(),
    multiple=True,
    metavar="M",
    help="A model to serve its language; a file is reloaded when it changes. May be repeated.",
)
@_setting(
    "--lexicon",
    "lexicons",
    type=options.FILE,
    multiple=True,
    help="A lexicon for its language. May be repeated.",
)
@_setting(
    "--words",
    type=_Sources(),
    multiple=True,
    metavar="LIST=FILE",
    callback=options.named_files,
    help="Add a file's entries to this word list in each model that has it. May be repeated.",
)
@_setting(
    "--tokenizer", type=options.FILE, help="A Hugging Face tokenizer.json, in whose tokens /chunk measures."
)
@_setting("--api-key", metavar="KEY", help="Require this key. The variable keeps it out of the process list.")
@_setting(
    "--max-body",
    default=f"{Settings.max_body // MIB}MiB",
    metavar="SIZE",
    callback=_size,
    help="A body that is larger, once decompressed, gets 413.",
)
@_setting(
    "--max-in-flight",
    default=f"{Settings.max_in_flight // MIB}MiB",
    metavar="SIZE",
    callback=_size,
    help="When one worker's unanswered bodies add up to more, a request gets 503.",
)
@_setting(
    "--timeout",
    type=click.FloatRange(0, 86_400, min_open=True),
    default=Settings.timeout,
    metavar="SECONDS",
    help="How long a client may take to send a request or stall in reading a reply, and a shutdown may last.",
)
def command(host: str, port: int, workers: int, **chosen: Any) -> None:
    """Serve sentences, tokens and chunks over HTTP, with a playground at /."""
    from sbd.engine import ENGINE
    from sbd.service.catalogue import Catalogue
    from sbd.service.server import listen, serve

    settings = Settings(**chosen)
    if settings.api_key == "" or (settings.api_key is None and "SBD_API_KEY" in os.environ):
        raise click.UsageError("the API key is empty: give one, or leave out --api-key and unset SBD_API_KEY")
    catalogue = Catalogue(settings)
    with listen(host, port) as listener:
        address = f"[{host}]" if ":" in host else host
        click.echo(f"Serving http://{address}:{listener.getsockname()[1]} ({ENGINE} engine)", err=True)
        serve(listener, settings, catalogue, workers)
