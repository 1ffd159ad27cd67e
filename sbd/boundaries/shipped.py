"""Storing the models that come with sbd."""

from pathlib import Path

from sbd.boundaries.archive import POOLED, SMALL, SUFFIX, pack, shipped_archive, without_shared
from sbd.boundaries.model import Model
from sbd.boundaries.tables import shipped_tables
from sbd.engine.linking import is_search
from sbd.files.atomic import atomic_write
from sbd.files.shipped import MODELS


def save_shipped(model: Model, name: str | None = None, *, share: bool | str = False) -> Path:
    """Writes `models/<name>.sbd`, the same bytes whatever tables the model happened to reuse.

    With `share` it runs on the pooled model's automata, and the file leaves out all that the pooled model's
    has, so it must be stored again whenever that one is. `share` may also name another such donor.
    Without it, the model gets the fastest automata for its rules.
    """
    path = MODELS / f"{name or model.lang}{SUFFIX}"
    if share:
        donor = POOLED if share is True else share
        others = {key: table for key, table in model.upgraded().tables.items() if not is_search(key)}
        files = without_shared(
            model.with_rules(model.rules, known=[*shipped_tables(donor), others]).files, donor
        )
    else:
        files = model.with_rules(model.rules, exact=True).files
    path.parent.mkdir(exist_ok=True)
    with atomic_write(path) as file:
        file.write(pack(files, SMALL))
    shipped_archive.cache_clear()
    return path
