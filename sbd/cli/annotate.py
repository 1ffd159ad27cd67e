"""`sbd annotate`: label the candidates that the model is least sure of, on a local page."""

import sys
import threading
from pathlib import Path
from typing import Unpack

import click

from sbd import languages
from sbd.boundaries.model import SUFFIX
from sbd.boundaries.unmarked import with_unmarked
from sbd.cli import options
from sbd.cli.overwriting import refuse_to_overwrite
from sbd.cli.teaching import base_model, dev_option, read_annotations, read_raw
from sbd.errors import InputError, OptionError
from sbd.formats.texts import ReadOptions


@click.command("annotate")
@click.argument("files", nargs=-1, required=True, type=options.INPUT, metavar="RAW_FILE...")
@click.option("--out", type=options.FILE, required=True, help="The labels file. One that exists is resumed.")
@options.lang
@options.model
@options.unmarked
@click.option(
    "--save",
    type=options.FILE,
    metavar="MODEL",
    help="Where retraining puts the model.  [default: OUT as .sbd]",
)
@dev_option
@click.option("--port", type=click.IntRange(0, 65535), default=0, metavar="P", help="[default: a free one]")
@click.option("--no-browser", is_flag=True, help="Only print the page's address.")
@options.reading
def command(
    files: tuple[Path, ...],
    out: Path,
    lang: str,
    model: str | None,
    unmarked: bool,
    save: Path | None,
    dev: tuple[Path, ...],
    port: int,
    no_browser: bool,
    **reading: Unpack[ReadOptions],
) -> None:
    """Label the least certain candidates on a local page, and retrain.

    Files are read as by sbd split. Each answer is on disk at once.
    """
    import webbrowser

    from sbd.learn.annotation import Annotation
    from sbd.learn.questions import undecided
    from sbd.service.annotation import HOST, serve
    from sbd.service.server import listen

    save = save or out.with_suffix(SUFFIX)
    if save.resolve() == out.resolve():
        raise OptionError(f"{out} cannot hold both the labels and the model")
    refuse_to_overwrite([*files, *dev], [out, save])
    texts = read_raw(files, reading)
    if model is None and lang == languages.AUTO:
        lang = languages.detect(" ".join(text[: languages.SAMPLE_REACH] for text in texts[:100]))
    base = base_model(lang, model)
    if not any(undecided(with_unmarked(base) if unmarked else base, texts)):
        raise InputError("nothing to ask: the texts have no candidate that the model's trees decide")
    with listen(HOST, port) as listener:
        annotation = Annotation(
            base, texts, out, save, read_annotations(dev, reading.get("encoding")), unmarked
        )
        address = f"http://{HOST}:{listener.getsockname()[1]}"
        click.echo(f"Annotate at {address} with the model {base.id}; Ctrl+C stops", err=True)
        if sys.stderr.isatty() and not no_browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        serve(listener, annotation)
