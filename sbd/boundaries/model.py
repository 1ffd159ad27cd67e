"""A model: rules, word lists, trees and a threshold, in one file of plain data."""

import hashlib
import json
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sbd.boundaries import archive
from sbd.engine import ENGINE
from sbd.engine.base import Engine
from sbd.engine.native import TABLES_VERSION, NativeEngine
from sbd.errors import Error, ModelError, OptionError, RuleError
from sbd.files.shipped import MODELS

if TYPE_CHECKING:
    from sbd.boundaries.memory import Memory
    from sbd.engine.forest import Forest
    from sbd.rulelang.ruleset import RuleSet

FORMAT = 1
SUFFIX = ".sbd"
_MANIFEST, _TREES, _MEMORY, _RULES = "model.json", "trees.json", "memory.bin", "rules/"
_CODE = re.compile(r"[A-Za-z][A-Za-z0-9_-]{0,31}")
_LARGEST_FILE = 1 << 28


class Model:
    """Immutable. Splitting needs only the compiled tables, so the rest is parsed when first asked for."""

    def __init__(self, data: bytes, origin: str = "the model") -> None:
        self.data = data
        self._origin = origin
        with self._reading():
            self._files = archive.unpack(data)
            manifest = json.loads(self._files[_MANIFEST])
            if manifest["format"] > FORMAT:
                raise _NewerFormatError(manifest["format"])
            self.lang: str = manifest["lang"]
            self.threshold = float(manifest["threshold"])
            self.record: dict[str, Any] = dict(manifest["record"])
            if not (_CODE.fullmatch(self.lang) and 0 < self.threshold < 1):
                raise ValueError("its language or threshold is out of range")
            digest = _digest(self._files)
            self._tables_are_current = manifest["tables"] == [TABLES_VERSION, digest]
        self.id = f"{self.lang}-{hashlib.sha256(f'{digest} {self.threshold}'.encode()).hexdigest()[:8]}"

    @classmethod
    def build(
        cls,
        lang: str,
        rules: "RuleSet",
        forest: "Forest",
        threshold: float,
        memory: "Memory | None" = None,
        record: Mapping[str, Any] | None = None,
    ) -> "Model":
        from sbd.engine.compiler import compile_tables

        check_language_code(lang)
        if missing := [name for name in forest.gains if name not in rules.features]:
            raise RuleError(f"the trees need rules that the classifier does not name: {', '.join(missing)}")
        files = _rule_files(rules)
        files[_TREES] = json.dumps(forest.to_data(), separators=(",", ":")).encode()
        manifest = {"format": FORMAT, "lang": lang, "threshold": threshold, "record": dict(record or {})}
        manifest["tables"] = [TABLES_VERSION, _digest(files)]
        if memory:
            files[_MEMORY] = memory.to_bytes()
        files |= archive.table_files(compile_tables(rules, forest, memory.commonest() if memory else None))
        return cls(archive.pack({_MANIFEST: json.dumps(manifest, indent=1).encode(), **files}))

    def with_rules(self, rules: "RuleSet", lang: str | None = None) -> "Model":
        """The same trees under other rules."""
        return Model.build(lang or self.lang, rules, self.forest, self.threshold, self.memory, self.record)

    def with_entries(self, additions: Mapping[str, dict[str, int]]) -> "Model":
        """More entries in some word lists. Compiling takes seconds, so the tables are kept if they can be."""
        rules = self.rules.with_entries(additions)
        if not self._tables_are_current or any(map(rules.is_compiled, additions)):
            return self.with_rules(rules)
        files = {name: data for name, data in self._files.items() if not name.startswith(_RULES)}
        files |= _rule_files(rules)
        manifest = json.loads(files[_MANIFEST]) | {"tables": [TABLES_VERSION, _digest(files)]}
        return Model(archive.pack(files | {_MANIFEST: json.dumps(manifest).encode()}, compress=False))

    def save(self, path: str | os.PathLike[str]) -> None:
        from sbd.files.atomic import atomic_write

        with atomic_write(path) as file:
            file.write(self.data)

    @cached_property
    def rules(self) -> "RuleSet":
        from sbd.rulelang.reader import restore_rules

        with self._reading():
            stored = {name: data for name, data in self._files.items() if name.startswith(_RULES)}
            return restore_rules(
                {name[len(_RULES) :]: stored[name].decode(errors="surrogatepass") for name in stored}
            )

    @cached_property
    def forest(self) -> "Forest":
        from sbd.engine.forest import Forest

        with self._reading():
            return Forest.from_data(json.loads(self._files[_TREES]))

    @cached_property
    def memory(self) -> "Memory | None":
        from sbd.boundaries.memory import Memory

        with self._reading():
            return Memory.from_bytes(self._files[_MEMORY]) if _MEMORY in self._files else None

    @cached_property
    def engine(self) -> Engine:
        with self._reading():
            if not self._tables_are_current:
                from sbd.rulelang.check import check

                if problems := check(self.rules):
                    raise ValueError(problems[0])
            elif ENGINE == "native":
                return NativeEngine(archive.stored_tables(self._files))
            return make_engine(self.rules, self.forest)

    def __reduce__(self) -> tuple[Any, ...]:
        return Model, (self.data, self._origin)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except _NewerFormatError as error:
            newer = f"model format {error}, newer than this sbd reads ({FORMAT})"
            raise ModelError(f"{self._origin} is in {newer}: upgrade sbd") from None
        except (KeyError, TypeError, ValueError, OverflowError, RecursionError, Error) as error:
            cause = f"{error} is missing" if isinstance(error, KeyError) else error
            raise ModelError(f"{self._origin} is damaged or is not an sbd model: {cause}") from None


class _NewerFormatError(Exception):
    pass


def _rule_files(rules: "RuleSet") -> archive.Files:
    return {_RULES + name: text.encode(errors="surrogatepass") for name, text in rules.files().items()}


def _digest(files: archive.Files) -> str:
    """Of what the tables are compiled from."""
    sources = (name.encode() + files[name] for name in sorted(files) if name.startswith((_RULES, _TREES)))
    return hashlib.sha256(b"\0".join(sources)).hexdigest()


def check_language_code(lang: str) -> None:
    if not _CODE.fullmatch(lang) or lang == "auto":
        raise OptionError(f"a model's language is a short code such as kk or pt-BR, not {lang!r:.40}")


def make_engine(rules: "RuleSet", forest: "Forest", *, every_rule: bool = False) -> Engine:
    """With `every_rule` it also evaluates the classifier's rules that the trees do not ask for."""
    if ENGINE == "native":
        from sbd.engine.compiler import compile_tables

        return NativeEngine(compile_tables(rules, forest, every_rule=every_rule))
    from sbd.engine.reference import ReferenceEngine

    return ReferenceEngine(rules, forest, every_rule=every_rule)


@cache
def shipped_models() -> tuple[str, ...]:
    return tuple(sorted(path.stem for path in MODELS.glob(f"*{SUFFIX}")))


def load_model(source: str | os.PathLike[str]) -> Model:
    """A shipped model by name, shared by all who ask for it, or a file as it is now."""
    return _shipped(source) if isinstance(source, str) and source in shipped_models() else _read(Path(source))


@cache
def _shipped(name: str) -> Model:
    return _read(MODELS / f"{name}{SUFFIX}")


def _read(path: Path) -> Model:
    try:
        with path.open("rb") as file:
            data = file.read(min(os.fstat(file.fileno()).st_size or _LARGEST_FILE, _LARGEST_FILE))
    except FileNotFoundError:
        raise ModelError(f"no model {path}: name a file or one of {', '.join(shipped_models())}") from None
    except (OSError, ValueError) as error:
        raise ModelError(f"cannot read the model {path}: {getattr(error, 'strerror', error)}") from None
    model = Model(data, str(path))
    _ = model.engine  # damaged tables should fail here, not at the first text
    return model
