"""A made-up language with a few rules, for tests that train many times."""

import json
import random

from click.testing import CliRunner

from sbd.cli import main

RULES = r"""
STOP   := Candidate() <- [.!;]
DOT    := RegEx(M) <- \.
SEMI   := RegEx(M) <- ;
UPPER  := RegEx(R) <- \A\s+\p{Lu}
SHORT  := RegEx(L) <- \b\p{L}\p{L}\z
TITLES := Words(L, never_final) <- []
BLANK  := RegEx(R) <- \A\n\n
BREAK  := Force() <- BLANK
MODEL  := Classifier() <- DOT SEMI UPPER SHORT TITLES
WORD   := Token(word) <- \w+
"""
_WORDS = ["mela", "toki", "suna", "pona", "kala", "lipu", "nasin", "tenpo", "walo", "kiwen"]


def sentences(count, seed=0, titles=("sr", "ma")):
    """A title stands before a name, and a semicolon inside a sentence."""
    chance = random.Random(seed)
    for _ in range(count):
        first, second, name, last = (chance.choice(_WORDS) for _ in range(4))
        middle = chance.choice([f"{chance.choice(titles)}. {name.title()}", f"{name};", name, name])
        yield f"{first.title()} {second} {middle} {last}{chance.choice('...!')}"


def write_corpus(path, documents=30, **options):
    with path.open("w", encoding="utf-8") as file:
        for number in range(documents):
            text, spans = "", []
            for sentence in sentences(10, number, **options):
                spans.append([len(text), len(text) + len(sentence)])
                text += sentence + " "
            print(json.dumps({"text": text, "sentences": spans}), file=file)
    return path


def sbd(*arguments, status=0, stdin=None):
    """Runs a command in this process, which spares importing LightGBM each time."""
    result = CliRunner().invoke(main, list(map(str, arguments)), input=stdin, catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def train_model(folder):
    (folder / "toy.rules").write_text(RULES, encoding="utf-8")
    corpus, model = write_corpus(folder / "toy.jsonl"), folder / "toy.sbd"
    sbd("train", corpus, "--lang", "toy", "--from-scratch", "--rules", folder / "toy.rules", "--out", model)
    return model
