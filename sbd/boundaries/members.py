"""The members of a model file, and how they are made from rules and trees."""

import hashlib
import json
import re
from collections import ChainMap
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from sbd.boundaries.archive import Files
from sbd.boundaries.tables import MANIFEST, table_files
from sbd.engine.tables import TABLES_VERSION, Tables
from sbd.errors import OptionError, RuleError

if TYPE_CHECKING:
    from sbd.engine.forest import Forest
    from sbd.rulelang.ruleset import RuleSet

FORMAT = 1
TREES, TRAINING_ROWS, RULES = "trees.json", "memory.bin", "rules/"
LANGUAGE_CODE = re.compile(r"[A-Za-z][A-Za-z0-9_-]{0,31}")


def compiled_files(
    settings: dict[str, Any],
    kept: Files,
    rules: "RuleSet",
    forest: "Forest",
    usual: Mapping[str, int],
    known: Sequence[Tables],
    exact: bool = False,
) -> Files:
    """`settings` go into the manifest, and `kept` has the members that do not depend on the rules."""
    from sbd.engine.compiler import compile_tables

    check_language_code(settings["lang"])
    if missing := [name for name in forest.gains if name not in rules.features]:
        raise RuleError(f"the trees need rules that the classifier does not name: {', '.join(missing)}")
    new = {RULES + name: text.encode(errors="surrogatepass") for name, text in rules.files().items()}
    new |= table_files(compile_tables(rules, forest, usual, known=known, exact=exact))
    files = ChainMap(new, kept)  # type: ignore[arg-type]
    manifest = {"format": FORMAT, **settings, "tables": tables_stamp(files)}
    new[MANIFEST] = json.dumps(manifest, indent=1).encode()
    return files


def tables_stamp(files: Files) -> list[int | str]:
    """What the manifest records of tables that this release compiled from these rules and trees."""
    sources = (name.encode() + files[name] for name in sorted(files) if name.startswith((RULES, TREES)))
    return [TABLES_VERSION, hashlib.sha256(b"\0".join(sources)).hexdigest()]


def check_language_code(lang: str) -> None:
    if not LANGUAGE_CODE.fullmatch(lang) or lang == "auto":
        raise OptionError(f"a model's language is a short code such as kk or pt-BR, not {lang!r:.40}")
