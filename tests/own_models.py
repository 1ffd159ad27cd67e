"""A user's own model, which nobody could mistake for a shipped one."""

import os

from sbd.boundaries.model import Model
from sbd.engine.forest import Forest
from sbd.rulelang.reader import read_rules


def build_model(path, mark, lang="ru"):
    """A model that ends a sentence at each `mark`, and nowhere else."""
    rules = path.with_suffix(".rules")
    statements = [f"MARK := Candidate() <- [{mark}]", "ALWAYS := Force() <- 1", r"WORD := Token(word) <- \w+"]
    rules.write_text("\n".join(statements), encoding="utf-8")
    Model.build(lang, read_rules(rules), Forest(), 0.5).save(path)
    return path


class WatchedModel(Model):
    """Each process that unpickles it adds a line to `log`: its parent's id and its own."""

    def __init__(self, path, log):
        super().__init__(path.read_bytes())
        self.log = log

    def __reduce__(self):
        return _load_watched, (self.data, self.log)


def _load_watched(data, log):
    with log.open("a") as file:
        file.write(f"{os.getppid()} {os.getpid()}\n")
    return Model(data)
