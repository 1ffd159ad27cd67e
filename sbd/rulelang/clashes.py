"""Names that a user's file and the rules under it both define.

Shipped rules gain names with each release, and that must not break a file that had the name first. The user's
statement is renamed, together with its uses in the user's own files, so both keep their meaning.
"""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from sbd.rulelang.ruleset import EXPRESSION_KINDS, MACRO_USE
from sbd.rulelang.syntax import NAME, PATTERN_KINDS, Problem, Statement

_SUFFIX = "_OWN"
"""It goes at the end, so that `NEXT_*` in a Classifier still matches."""


def rename_clashes(
    own: Sequence[Statement], others: Mapping[str, Statement]
) -> tuple[list[Statement], list[Problem]]:
    """The user's statements under names that the others lack, and a warning for each that was renamed."""
    macros_used = {use["name"] for statement in own for use in MACRO_USE.finditer(statement.formula)}
    clashing = [s for s in own if s.kind and s.name in others and not _is_meant_to_extend(s, macros_used)]
    names = {statement.name: statement.name + _SUFFIX for statement in clashing}
    kinds = {s.name: s.kind for s in (*others.values(), *own) if s.kind}
    warnings = [
        Problem(
            s.place,
            f"the name {s.name} is taken, so this one becomes {names[s.name]} (to extend the other, use +=)",
            "warning",
        )
        for s in clashing
    ]
    return [_renamed(statement, kinds.get(statement.name, ""), names) for statement in own], warnings


def _is_meant_to_extend(statement: Statement, macros_used: Collection[str]) -> bool:
    """Under another name nothing would read it, so it stays a duplicate, which is an error."""
    return statement.kind in ("Macro", "List") and statement.name not in macros_used


def _renamed(statement: Statement, kind: str, names: Mapping[str, str]) -> Statement:
    formula = statement.formula
    if kind in PATTERN_KINDS:
        formula = MACRO_USE.sub(
            lambda use: f"$({names[use['name']]})" if use["name"] in names else use[0], formula
        )
    elif kind in (*EXPRESSION_KINDS, "Classifier"):
        formula = re.sub(rf"{NAME}\*?", lambda use: names.get(use[0], use[0]), formula)
    return replace(statement, name=names.get(statement.name, statement.name), formula=formula)
