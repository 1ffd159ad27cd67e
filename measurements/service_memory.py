"""The peak memory of one worker with the default limits, under the bodies that cost it most.

    python measurements/service_memory.py [CASE...]

The worker first meets every language. Each case then posts as many bodies at once as the limit on work in
flight admits, and reads each reply for a few seconds. Needs Linux. Exits with 1 if a target is missed.
"""

import json
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial
from http.client import HTTPConnection
from pathlib import Path

import click
from load import HOST, SBD, Server, running

from sbd import languages
from sbd.service.settings import MIB, Settings

MOST_AFTER_LANGUAGES_MB, MOST_MB = 600, 1000
READING_SECONDS = 3
WIDE = "😀"
"""One such character makes Python store the whole text in four bytes a character."""
CASES = {
    "tokens": ("/split?offsets=utf8", "a|b|"),
    "words": ("/split?tokens=search", "ab "),
    "marks": ("/split", "a. "),
    "sentences": ("/split", "A!\n\n"),
    "one-token": ("/split", "a"),
    "controls": ("/split", "\x01"),
    "chinese": ("/split", "我们在北京大学学习"),
    "max-length": ("/split?max_length=9999999", "a. "),
    "unmarked": ("/split?unmarked=true&lang=en", "A "),
    "html": ("/split?markup=html", "<p>a a a "),
    "markdown": ("/split?markup=markdown", "- a a a a\n"),
    "emphasis": ("/split?markup=markdown", "*a* and some more words to fill it "),
    "token-chunks": ("/chunk?size=512", "a"),
    "small-chunks": ("/chunk?size=1&length=characters", "ab "),
    "large-chunks": ("/chunk?size=100000&length=characters", "A!\n\n"),
}


def post(server: Server, path: str, body: bytes) -> int:
    with closing(HTTPConnection(HOST, server.port, timeout=900)) as connection:
        connection.request("POST", path, body, {"Content-Type": "text/plain"})
        response = connection.getresponse()
        deadline = time.monotonic() + READING_SECONDS
        while response.read(MIB // 4) and time.monotonic() < deadline:
            pass
        return response.status


def peak_megabytes(server: Server) -> float:
    """The peak since the last call."""
    process = Path(f"/proc/{server.pid}")
    status = dict(line.split(":", 1) for line in (process / "status").read_text().splitlines())
    (process / "clear_refs").write_text("5")
    return int(status["VmHWM"].split()[0]) * 1024 / 1e6


def meet_languages(server: Server) -> None:
    text = "One, two. 我们在北京。日本語です。 မြန်မာစာ བོད་སྐད།".encode()
    for lang in languages.codes():
        for options in ("tokens=treebank", "tokens=search", "tokens=none", "unmarked=true"):
            post(server, f"/split?lang={lang}&{options}", text)


def churn_abbreviations(server: Server) -> None:
    for number, lang in enumerate(languages.codes()):
        post(server, f"/split?lang={lang}&abbreviations=a{number}", b"One.")


@click.command(help=__doc__)
@click.argument("names", nargs=-1, type=click.Choice(list(CASES)))
@click.option("--size", default=Settings.max_body, show_default=True, help="Bytes of a body.")
@click.option("--tokenizer", type=click.Path(exists=True), help="A tokenizer.json for the case token-chunks.")
@click.option("--abbreviations", is_flag=True, help="Also fill the cache of compiled abbreviations first.")
@click.option("--clients", type=int, help="Fewer bodies at once, for a quicker run.")
def main(
    names: tuple[str, ...], size: int, clients: int | None, abbreviations: bool, tokenizer: str | None
) -> None:
    clients = clients or Settings.max_in_flight // size
    with (
        running([*SBD, *(["--tokenizer", tokenizer] if tokenizer else [])]) as server,
        ThreadPoolExecutor(clients) as pool,
    ):
        meet_languages(server)
        loaded, peaks = server.megabytes(), []
        click.echo(f"after {len(languages.codes())} languages: {loaded:.0f} MB")
        if abbreviations:
            churn_abbreviations(server)
            click.echo(f"after a list of abbreviations for each: {server.megabytes():.0f} MB")
        for name in names or CASES:
            path, unit = CASES[name]
            body = WIDE.encode() + unit.encode() * ((size - 4) // len(unit.encode()))
            statuses = list(pool.map(partial(post, server, path), [body] * clients))
            peaks.append(peak_megabytes(server))
            click.echo(
                f"{name}: {peaks[-1]:.0f} MB at the peak, statuses {json.dumps(sorted(set(statuses)))}"
            )
    sys.exit(loaded > MOST_AFTER_LANGUAGES_MB or max(peaks) > MOST_MB)


if __name__ == "__main__":
    main()
