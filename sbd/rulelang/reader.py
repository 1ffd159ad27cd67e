"""Gathering statements and word lists from files into a rule set."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from sbd.errors import InputError, RuleError
from sbd.files.shipped import RULES
from sbd.rulelang import clashes, syntax, wordlists
from sbd.rulelang.ruleset import ENTRY_FILE, LIST_KINDS, RuleSet
from sbd.rulelang.syntax import PATTERN_KINDS, FormulaError, Include, Place, Problem, Statement

_EXTENDABLE = {*PATTERN_KINDS, *LIST_KINDS, "Classifier"}


def read_rules(path: Path, base: RuleSet | None = None, encoding: str | None = None) -> RuleSet:
    """The rules of a file, or a RuleError with all its mistakes."""
    rules, problems = inspect_rules(path, base, encoding)
    raise_errors(problems)
    return rules


def inspect_rules(
    path: Path, base: RuleSet | None = None, encoding: str | None = None
) -> tuple[RuleSet, list[Problem]]:
    """The rules of a file, and its errors and warnings in the order of the file.

    A file that declares no candidates is an addition to `base`: its statements come first, and its rules
    that nothing uses join the classifier.
    """
    from sbd.rulelang.check import check, unused

    reader = _Reader(encoding=encoding)
    reader.read(path)
    adds = base is not None and not any(s.kind == "Candidate" for s in reader.found)
    warnings = reader.rename_clashes(base if adds else None)
    rules = reader.finish(base if adds else None)
    problems = reader.problems + check(rules)
    if not problems:
        idle = unused(rules)
        if base and adds:
            rules = rules.with_features(name for name in idle if name not in base.statements)
            idle = [name for name in unused(rules) if name not in base.statements]
        problems = [
            Problem(rules.statements[name].place, f"{name} is never used", "warning") for name in idle
        ]
    return rules, sorted({*problems, *warnings})


def restore_rules(files: Mapping[str, str]) -> RuleSet:
    """The inverse of RuleSet.files. It does not check, so that a model opens quickly."""
    reader = _Reader(stored=files)
    reader.read(Path(ENTRY_FILE))
    rules = reader.finish(None)
    raise_errors(reader.problems)
    return rules


def raise_errors(problems: list[Problem]) -> None:
    if errors := [str(problem) for problem in problems if problem.severity == "error"]:
        raise RuleError("\n".join(errors))


@dataclass
class _Reader:
    encoding: str | None = None
    stored: Mapping[str, str] | None = None
    found: list[Statement] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    seen: set[Path] = field(default_factory=set)

    def text(self, path: Path) -> str:
        if self.stored is None:
            from sbd.files.decoding import read_text

            return read_text(path, self.encoding)
        if str(path) not in self.stored:
            raise InputError(f"{path} is missing")
        return self.stored[str(path)]

    def find(self, name: str, place: Place) -> Path:
        beside = Path(place.file).parent / name
        shipped = self.stored is None and not beside.exists() and (RULES / name).exists()
        return RULES / name if shipped else beside

    def read(self, path: Path) -> None:
        if path.resolve() in self.seen:
            return
        self.seen.add(path.resolve())
        for item in syntax.parse(self.text(path), str(path)):
            if isinstance(item, Problem):
                self.problems.append(item)
            elif isinstance(item, Include):
                try:
                    self.read(self.find(item.file, item.place))
                except InputError as error:
                    self.problems.append(Problem(item.place, str(error)))
            else:
                self.found.append(item)

    def rename_clashes(self, base: RuleSet | None) -> list[Problem]:
        """Renames the user's statements whose names the base or a shipped file has too."""
        files = {statement.place.file for statement in self.found}
        shipped = {file for file in files if Path(file).resolve().is_relative_to(RULES.resolve())}
        others = {s.name: s for s in self.found if s.kind and s.place.file in shipped}
        own, warnings = clashes.rename_clashes(
            [s for s in self.found if s.place.file not in shipped],
            {**others, **(base.statements if base else {})},
        )
        self.found = [s if s.place.file in shipped else own.pop(0) for s in self.found]
        return warnings

    def finish(self, base: RuleSet | None) -> RuleSet:
        statements: dict[str, Statement] = {}
        for statement in (each for each in self.found if each.kind):
            if (first := statements.setdefault(statement.name, statement)) is not statement:
                message = f"duplicate name {first.name}, first at {first.place.file}:{first.place.line}"
                self.problems.append(Problem(statement.place, message))
        entries = {name: self.entries(s) for name, s in statements.items() if s.kind in LIST_KINDS}
        for name, statement in base.statements.items() if base else ():
            if base and name in base.entries:
                entries[name] = dict(base.entries[name])
            if own := statements.get(name):
                message = f"duplicate name {name}: the model has it already (extend it with +=)"
                self.problems.append(Problem(own.place, message))
            statements[name] = statement
        for extension in (each for each in self.found if not each.kind):
            target = statements.get(extension.name)
            if target is None:
                from sbd.rulelang.check import unknown

                self.problems.append(Problem(extension.place, unknown("name", extension.name, statements)))
            elif target.kind not in _EXTENDABLE:
                self.problems.append(Problem(extension.place, f"a {target.kind} cannot be extended with +="))
            elif target.kind in LIST_KINDS:
                entries[target.name] |= self.entries(extension)
            else:
                joint = "\n|" if target.kind in PATTERN_KINDS else "\n"
                statements[target.name] = target.continued(joint, extension.formula, extension.pieces)
        return RuleSet(statements, entries)

    def entries(self, statement: Statement) -> dict[str, int]:
        entries: dict[str, int] = {}
        offset = 0
        try:
            for offset, source in wordlists.sources(statement.formula):  # noqa: B007 (the handler uses it)
                if isinstance(source, list):
                    entries |= dict.fromkeys(source, 1)
                else:
                    path = self.find(source, statement.place)
                    found, problems = wordlists.parse(self.text(path), str(path))
                    entries |= found
                    self.problems += problems
        except FormulaError as error:
            self.problems.append(Problem(statement.locate(error.offset), str(error)))
        except InputError as error:
            self.problems.append(Problem(statement.locate(offset), str(error)))
        return entries
