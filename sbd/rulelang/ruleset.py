"""A checked rule file with its word lists, whole and independent of the files that it came from."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from functools import cached_property
from graphlib import TopologicalSorter

from sbd.rulelang import expression, wordlists
from sbd.rulelang.syntax import FORMAT, NAME, FormulaError, Place, Statement

CONTEXTS = ("L", "R", "M", "LINE", "SINCE", "OPEN", "CLOSE")
BACKWARD_CONTEXTS = ("L", "OPEN")
QUANTITIES = (
    *("since", "column", "opened", "closes", "closed"),
    *("previous_line", "next_line", "width", "room", "wrapped_lines", "blank_lines", "indent"),
    *("line_breaks", "extra_breaks", "line_above", "line_below", "text_width", "text_room", "fill"),
    *("full_lines", "run_on_lines", "text_indent", "quote_change", "earlier_items"),
)
STYLES = ("treebank", "search")
EXPRESSION_KINDS = ("Rule", "Force", "Forbid")
VALUE_KINDS = ("RegEx", "Words", "Measure", *EXPRESSION_KINDS)
LIST_KINDS = ("List", "Words")
ENTRY_FILE = "model.rules"

MACRO_USE = re.compile(rf"\\.|\n|\$\((?P<name>{NAME})\)")
CLASSIFIER_ITEM = re.compile(r"[^\s,]+")
_DEFAULT_WINDOWS = {"L": 28, "R": 16}
_NOTHING = r"[^\s\S]"
_LONGEST_PATTERN = 1_000_000
_NOWHERE = Place(ENTRY_FILE, 1, 1)


@dataclass(frozen=True)
class RuleSet:
    statements: Mapping[str, Statement]
    entries: Mapping[str, wordlists.Entries]
    """The contents of each List and Words statement."""

    def of_kind(self, *kinds: str) -> list[Statement]:
        return [statement for statement in self.statements.values() if statement.kind in kinds]

    @cached_property
    def features(self) -> tuple[str, ...]:
        """The rules that the Classifier names."""
        items = (CLASSIFIER_ITEM.findall(statement.formula) for statement in self.of_kind("Classifier"))
        return tuple(dict.fromkeys(name for group in items for item in group for name in self.matching(item)))

    @cached_property
    def overrides(self) -> dict[str, bool]:
        """Whether each override forces a boundary, in order of precedence."""
        return {statement.name: statement.kind == "Force" for statement in self.of_kind("Force", "Forbid")}

    @cached_property
    def columns(self) -> tuple[str, ...]:
        """The rules whose values an engine reports."""
        return (*self.features, *self.overrides)

    @cached_property
    def windows(self) -> tuple[int, int]:
        sizes = _DEFAULT_WINDOWS | {s.arguments[0]: int(s.formula) for s in self.of_kind("Window")}
        return sizes["L"], sizes["R"]

    @cached_property
    def pairs(self) -> tuple[str, ...]:
        """The sets of opening and of closing marks."""
        declared = self.of_kind("Pairs")
        return tuple(declared[0].formula.split()) if declared else (_NOTHING, _NOTHING)

    def matching(self, item: str) -> list[str]:
        return [rule.name for rule in self.of_kind(*VALUE_KINDS) if fnmatchcase(rule.name, item)]

    def tokens(self, style: str) -> list[Statement]:
        return [token for token in self.of_kind("Token") if style in (token.arguments[1:] or STYLES)]

    def expression(self, name: str) -> expression.Expression:
        return expression.parse(self.statements[name].formula)

    def cutoffs(self, name: str) -> list[int]:
        return [int(number) for number in self.statements[name].formula.replace(",", " ").split()]

    def needed(self, wanted: Iterable[str]) -> list[Statement]:
        """The wanted rules and all that they use, each once and after what it uses."""
        uses: dict[str, list[str]] = {}
        pending = list(wanted)
        while pending:
            if (name := pending.pop(0)) not in uses:
                computed = self.statements[name].kind in EXPRESSION_KINDS
                uses[name] = list(expression.names(self.expression(name))) if computed else []
                pending += uses[name]
        return [self.statements[name] for name in TopologicalSorter(uses).static_order()]

    def pattern(self, name: str) -> str:
        """A statement's pattern with its macros expanded."""
        if name in self.entries:
            longest_first = sorted(self.entries[name], key=len, reverse=True)
            return "|".join(map(re.escape, longest_first)) or _NOTHING
        return "".join(text for _, text in self.expansion(name))

    def expansion(self, name: str) -> list[tuple[int, str]]:
        """The pattern in pieces, each with the offset in the formula that it comes from."""
        formula, pieces, position = self.statements[name].formula, [], 0
        for use in MACRO_USE.finditer(formula):
            if use["name"] or use[0] == "\n":
                pieces += list(enumerate(formula[position : use.start()], position))
                pieces.append((use.start(), f"(?:{self.pattern(use['name'])})" if use["name"] else ""))
                position = use.end()
        pieces += list(enumerate(formula[position:], position))
        if sum(len(text) for _, text in pieces) > _LONGEST_PATTERN:
            raise FormulaError(0, f"the pattern expands to more than {_LONGEST_PATTERN:,} characters")
        return pieces

    def with_entries(self, additions: Mapping[str, wordlists.Entries]) -> "RuleSet":
        """The same rules with more entries in some lists."""
        grown = {name: {**self.entries[name], **more} for name, more in additions.items()}
        return replace(self, entries={**self.entries, **grown})

    def with_features(self, names: Iterable[str]) -> "RuleSet":
        """The same rules, with those of the names that it lacks added to the classifier."""
        new = " ".join(name for name in names if name not in self.features)
        grown = {s.name: s.continued("\n", new, ()) for s in self.of_kind("Classifier") if new}
        return replace(self, statements={**self.statements, **grown})

    def with_windows(self, left: int, right: int) -> "RuleSet":
        kept = {name: statement for name, statement in self.statements.items() if statement.kind != "Window"}
        for side, size in (("L", left), ("R", right)):
            name = f"WINDOW_{side}"
            kept[name] = Statement(name, "Window", (side,), str(size), _NOWHERE, _NOWHERE, ((0, _NOWHERE),))
        return replace(self, statements=kept)

    def files(self) -> dict[str, str]:
        """The rule set as a folder of files, which reads back the same from ENTRY_FILE."""
        files: dict[str, str] = {}
        lines = [f"format {FORMAT}"]
        for name, statement in self.statements.items():
            formula = statement.formula.replace("\n", "\n    ")
            if name in self.entries:
                file = f"{len(files) + 1}-{name}.txt"  # numbered, as names may differ only in case
                files[file], formula = wordlists.dump(self.entries[name]), f'"{file}"'
            if statement.description:
                lines.append(f"## {statement.description}")
            lines.append(f"{name} := {statement.kind}({', '.join(statement.arguments)}) <- {formula}")
        return {ENTRY_FILE: "\n".join(lines) + "\n", **files}
