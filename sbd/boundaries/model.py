"""A model: rules, word lists, trees and a threshold, in one file of plain data."""

import json
import os
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sbd.boundaries.archive import SUFFIX as SUFFIX
from sbd.boundaries.archive import Archive, Files, Selection, pack, shipped_archive
from sbd.boundaries.members import (
    FORMAT,
    LANGUAGE_CODE,
    RULES,
    TRAINING_ROWS,
    TREES,
    compiled_files,
    tables_stamp,
)
from sbd.boundaries.members import check_language_code as check_language_code
from sbd.boundaries.tables import MANIFEST, TABLES, StoredTables, reusable_tables
from sbd.engine import ENGINE, reference_engine
from sbd.engine.base import Engine
from sbd.engine.native import NativeEngine
from sbd.engine.tables import Tables
from sbd.errors import Error, MissingPackageError, ModelError, needing
from sbd.files.shipped import MODELS

if TYPE_CHECKING:
    from sbd.boundaries.training_rows import TrainingRows
    from sbd.engine.forest import Forest
    from sbd.rulelang.ruleset import RuleSet

GAPS = "unmarked.sbd"
"""The member that holds a taught model of unmarked boundaries."""
_LARGEST_FILE = 1 << 28


class Model:
    """Immutable. Splitting needs only the compiled tables, so the rest is parsed when first asked for."""

    def __init__(self, data: bytes | Files, origin: str = "the model") -> None:
        """From the bytes of a model file, or from its members."""
        self.origin = origin
        with self._reading():
            if isinstance(data, Mapping):
                self.files: Files = data
            else:
                self.files = archive = Archive(data)
                archive.verify()
                if archive.is_whole:
                    self.data = data
            manifest = json.loads(self.files[MANIFEST])
            if manifest["format"] > FORMAT:
                raise _NewerFormatError(manifest["format"])
            self.lang: str = manifest["lang"]
            self.threshold = float(manifest["threshold"])
            self.record: dict[str, Any] = dict(manifest["record"])
            if not (LANGUAGE_CODE.fullmatch(self.lang) and 0 < self.threshold < 1):
                raise ValueError("its language or threshold is out of range")
            self.is_current: bool = manifest["tables"] == tables_stamp(self.files)
            """Whether its tables were compiled from its rules and trees, as this release compiles them."""

    @classmethod
    def build(
        cls,
        lang: str,
        rules: "RuleSet",
        forest: "Forest",
        threshold: float,
        training_rows: "TrainingRows | None" = None,
        record: Mapping[str, Any] | None = None,
        *,
        base: "Model | None" = None,
    ) -> "Model":
        """Compiles a model. It reuses the tables of `base` and of shipped models where the sources agree.

        What `base` was taught about unmarked boundaries is kept.
        """
        files = {TREES: json.dumps(forest.to_data(), separators=(",", ":")).encode()}
        if training_rows:
            files[TRAINING_ROWS] = training_rows.to_bytes()
        if base and GAPS in base.files:
            files[GAPS] = base.files[GAPS]
        usual = training_rows.commonest() if training_rows else {}
        known = [*(base._own_tables() if base else ()), *reusable_tables(lang)]
        settings = {"lang": lang, "threshold": threshold, "record": dict(record or {})}
        return cls(compiled_files(settings, files, rules, forest, usual, known))

    def with_rules(
        self,
        rules: "RuleSet",
        lang: str | None = None,
        *,
        known: Sequence[Tables] | None = None,
        exact: bool = False,
    ) -> "Model":
        """The same trees under other rules. `known` and `exact` are those of `compile_tables`."""
        from sbd.engine.compiler import usual_values

        lang = lang or self.lang
        with self._reading():
            usual = usual_values(self.tables, self.rules) if self.is_current else self._commonest_values()
        if known is None:
            known = [*self._own_tables(), *reusable_tables(lang)]
        kept = Selection(self.files, (MANIFEST, RULES, TABLES), exclude=True)
        settings = {"lang": lang, "threshold": self.threshold, "record": self.record}
        return Model(compiled_files(settings, kept, rules, self.forest, usual, known, exact))

    def with_entries(self, additions: Mapping[str, dict[str, int]]) -> "Model":
        """The same model with more entries in some word lists."""
        return self.with_rules(self.rules.with_entries(additions))

    def upgraded(self) -> "Model":
        """The same model with current tables."""
        return self if self.is_current else self._recompiled

    @cached_property
    def id(self) -> str:
        """Changes whenever the results can."""
        from sbd.boundaries.identity import identity

        deciding = Selection(self.upgraded().files, (MANIFEST, TRAINING_ROWS), exclude=True)
        with self._reading():
            return f"{self.lang}-{identity(deciding, self.threshold)}"

    @cached_property
    def data(self) -> bytes:
        """The model as a file that needs no other."""
        with self._reading():
            return pack(self.files)

    def save(self, path: str | os.PathLike[str]) -> None:
        from sbd.files.atomic import atomic_write

        with atomic_write(path) as file:
            file.write(self.data)

    @cached_property
    def rules(self) -> "RuleSet":
        from sbd.rulelang.reader import restore_rules

        with self._reading():
            stored = Selection(self.files, RULES)
            return restore_rules(
                {name[len(RULES) :]: stored[name].decode(errors="surrogatepass") for name in stored}
            )

    @cached_property
    def forest(self) -> "Forest":
        from sbd.engine.forest import Forest

        with self._reading():
            return Forest.from_data(json.loads(self.files[TREES]))

    @cached_property
    def training_rows(self) -> "TrainingRows | None":
        with needing("training"):
            from sbd.boundaries.training_rows import TrainingRows

        with self._reading():
            stored = self.files.get(TRAINING_ROWS)
            return None if stored is None else TrainingRows.from_bytes(stored)

    @property
    def memory(self) -> "TrainingRows | None":
        return self.training_rows

    @cached_property
    def tables(self) -> Tables:
        return StoredTables(self.files)

    @cached_property
    def engine(self) -> Engine:
        if ENGINE == "reference":
            if not self.is_current:
                self._check_rules()
            with self._reading():
                return reference_engine(self.rules, self.forest)
        current = self.upgraded()
        if current is not self:
            warnings.warn(
                f"{self.origin} was stored by another release of sbd, so it is compiled at every loading: "
                "store it anew with `sbd upgrade`",
                stacklevel=3,
            )
        with self._reading():
            return NativeEngine(current.tables)

    def __reduce__(self) -> tuple[Any, ...]:
        return Model, (self.data, self.origin)

    @cached_property
    def _recompiled(self) -> "Model":
        self._check_rules()
        with self._reading():
            return self.with_rules(self.rules)

    def _check_rules(self) -> None:
        from sbd.rulelang.check import check

        rules = self.rules
        with self._reading():
            if problems := check(rules):
                raise ValueError(problems[0])

    def _own_tables(self) -> list[Tables]:
        return [self.tables] if self.is_current else []

    def _commonest_values(self) -> dict[str, int]:
        try:
            return self.training_rows.commonest() if self.training_rows else {}
        except MissingPackageError:
            return {}  # they only make scoring faster

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except _NewerFormatError as error:
            newer = f"model format {error}, newer than this sbd reads ({FORMAT})"
            raise ModelError(f"{self.origin} is in {newer}: upgrade sbd") from None
        except MissingPackageError:
            raise
        except (KeyError, TypeError, ValueError, OverflowError, RecursionError, Error) as error:
            cause = f"{error} is missing" if isinstance(error, KeyError) else error
            raise ModelError(f"{self.origin} is damaged or is not an sbd model: {cause}") from None


class _NewerFormatError(Exception):
    pass


def make_engine(
    rules: "RuleSet", forest: "Forest", *, every_rule: bool = False, base: Model | None = None
) -> Engine:
    """An engine without a model file. It reuses tables as `Model.build` does.

    With `every_rule` it is for training: it evaluates all the classifier's rules, and finds no tokens.
    """
    if ENGINE == "reference":
        return reference_engine(rules, forest, every_rule=every_rule)
    from sbd.engine.compiler import compile_tables
    from sbd.rulelang.ruleset import STYLES

    known = [*(base._own_tables() if base else ()), *reusable_tables()]
    styles = () if every_rule else STYLES
    return NativeEngine(compile_tables(rules, forest, every_rule=every_rule, styles=styles, known=known))


@cache
def shipped_models() -> tuple[str, ...]:
    return tuple(sorted(path.stem for path in MODELS.glob(f"*{SUFFIX}")))


def load_model(source: str | os.PathLike[str]) -> Model:
    """A shipped model by name, shared by all who ask for it, or a file as it is now."""
    if isinstance(source, str) and source in shipped_models():
        return shipped_model(source)
    model = read_model(Path(source))
    _ = model.engine  # damaged tables should fail here, not at the first text
    return model


@cache
def shipped_model(name: str) -> Model:
    path = MODELS / f"{name}{SUFFIX}"
    try:
        return Model(shipped_archive(name), str(path))
    except (OSError, ValueError) as error:
        raise ModelError(f"cannot read the model {path}: {error}") from None


def read_model(path: Path) -> Model:
    try:
        with path.open("rb") as file:
            data = file.read(min(os.fstat(file.fileno()).st_size or _LARGEST_FILE, _LARGEST_FILE))
    except FileNotFoundError:
        raise ModelError(f"no model {path}: name a file or one of {', '.join(shipped_models())}") from None
    except (OSError, ValueError) as error:
        raise ModelError(f"cannot read the model {path}: {getattr(error, 'strerror', error)}") from None
    return Model(data, str(path))
