"""Finding the mistakes in a rule set."""

import re
from collections.abc import Collection, Iterator
from graphlib import CycleError, TopologicalSorter

from sbd.rulelang import pattern
from sbd.rulelang.ruleset import (
    CLASSIFIER_ITEM,
    CONTEXTS,
    EXPRESSION_KINDS,
    LIST_KINDS,
    MACRO_USE,
    QUANTITIES,
    STYLES,
    VALUE_KINDS,
    RuleSet,
)
from sbd.rulelang.syntax import NAME, PATTERN_KINDS, FormulaError, Problem, Statement

LONGEST_WINDOW = 200
_SETS_AND_MACROS = re.compile(rf"{MACRO_USE.pattern}|[\[\]]")
_LIST_ROLES = {"L": ("never_final", "maybe_final", "dotted", "final"), "R": ("lower", "initial")}
_BARE_KINDS = ("Macro", "List", "Candidate", "Classifier", "Pairs", *EXPRESSION_KINDS)
_ARGUMENTS = {
    **dict.fromkeys(_BARE_KINDS, ("", "no arguments")),
    "RegEx": ("|".join(CONTEXTS), f"one of {', '.join(CONTEXTS)}"),
    "Measure": ("|".join(QUANTITIES), f"one of {', '.join(QUANTITIES)}"),
    "Window": ("L|R", "L or R"),
    "Words": (
        "|".join(f"{side}(?: (?:{'|'.join(roles)}))?" for side, roles in _LIST_ROLES.items()),
        " or ".join(f"{side} (and one of {', '.join(roles)})" for side, roles in _LIST_ROLES.items()),
    ),
    "Token": (rf"\w+(?: (?:{'|'.join(STYLES)}))*", f"a kind, then any of {', '.join(STYLES)}"),
}


def check(rules: RuleSet) -> list[Problem]:
    problems = [*_repeated_settings(rules)]
    faulty: set[str] = set()
    for name, statement in rules.statements.items():
        if found := [*_bad_head(statement)] or [*_bad_names(rules, statement)]:
            problems += found
            faulty.add(name)

    uses = {name: _uses(rules, statement) for name, statement in rules.statements.items()}
    try:
        order = list(TopologicalSorter(uses).static_order())
    except CycleError as error:
        cycle = error.args[1][::-1]
        return [*problems, Problem(rules.statements[cycle[0]].place, f"cycle: {' -> '.join(cycle)}")]

    for name in order:
        statement = rules.statements[name]
        # A bad macro is reported once, where it stands, and not again in each pattern that uses it.
        if name in faulty or (statement.kind in PATTERN_KINDS and faulty.intersection(uses[name])):
            faulty.add(name)
            continue
        try:
            _check_formula(rules, statement)
        except FormulaError as error:
            problems.append(Problem(statement.locate(error.offset), str(error)))
            faulty.add(name)
        except RecursionError:
            problems.append(Problem(statement.place, f"{name} is nested too deeply"))
            faulty.add(name)
    return problems


def unused(rules: RuleSet) -> list[str]:
    """The rules that neither the classifier nor an override depends on."""
    used = {statement.name for statement in rules.needed(rules.columns)}
    return [statement.name for statement in rules.of_kind(*VALUE_KINDS) if statement.name not in used]


def unknown(what: str, name: str, known: Collection[str]) -> str:
    from rapidfuzz import fuzz, process

    nearest = process.extractOne(name, list(known), scorer=fuzz.ratio, processor=str.lower, score_cutoff=50)
    return f"unknown {what} {name}" + (f"; did you mean {nearest[0]}?" if nearest else "")


def _repeated_settings(rules: RuleSet) -> Iterator[Problem]:
    first: dict[tuple[str, ...], Statement] = {}
    for statement in rules.of_kind("Classifier", "Window"):
        other = first.setdefault((statement.kind, *statement.arguments), statement)
        if other is not statement:
            yield Problem(statement.place, f"duplicate {statement.kind}: {other.name} is one already")


def _bad_head(statement: Statement) -> Iterator[Problem]:
    if statement.kind not in _ARGUMENTS:
        yield Problem(statement.kind_place, unknown("class", statement.kind, _ARGUMENTS))
    elif not re.fullmatch(_ARGUMENTS[statement.kind][0], " ".join(statement.arguments)):
        yield Problem(statement.kind_place, f"{statement.kind} takes {_ARGUMENTS[statement.kind][1]}")
    elif not statement.formula and statement.kind not in LIST_KINDS:
        yield Problem(statement.locate(0), "expected a formula after '<-'")


def _mentions(statement: Statement) -> list[tuple[int, str]]:
    if statement.kind in PATTERN_KINDS:
        return [
            (use.start("name"), use["name"]) for use in MACRO_USE.finditer(statement.formula) if use["name"]
        ]
    if statement.kind in (*EXPRESSION_KINDS, "Classifier"):
        item = CLASSIFIER_ITEM if statement.kind == "Classifier" else NAME
        return [(found.start(), found[0]) for found in re.finditer(item, statement.formula)]
    return []


def _uses(rules: RuleSet, statement: Statement) -> list[str]:
    return [name for _, name in _mentions(statement) if name in rules.statements]


def _bad_names(rules: RuleSet, statement: Statement) -> Iterator[Problem]:
    in_pattern = statement.kind in PATTERN_KINDS
    what, kinds = ("macro", ("Macro", *LIST_KINDS)) if in_pattern else ("rule", VALUE_KINDS)
    known = [other.name for other in rules.of_kind(*kinds)]
    for offset, name in _mentions(statement):
        if name in known or (not in_pattern and rules.matching(name)):
            continue
        if other := rules.statements.get(name):
            if other.kind in _ARGUMENTS:
                yield Problem(statement.locate(offset), f"{name} is a {other.kind}, not a {what}")
        else:
            yield Problem(statement.locate(offset), unknown(what, name, known))


def _check_formula(rules: RuleSet, statement: Statement) -> None:
    kind, formula = statement.kind, statement.formula
    if kind in PATTERN_KINDS:
        _check_pattern(rules, statement)
    elif kind in EXPRESSION_KINDS:
        rules.expression(statement.name)
    elif kind == "Window":
        if not (re.fullmatch("[0-9]{1,3}", formula) and 1 <= int(formula) <= LONGEST_WINDOW):
            raise FormulaError(0, f"a window is 1 to {LONGEST_WINDOW} characters")
    elif kind == "Measure":
        numeric = re.fullmatch(r"(?:-?[0-9]{1,3}(?:[\s,]+|\Z)){1,100}", formula)
        if not numeric or (cutoffs := rules.cutoffs(statement.name)) != sorted(set(cutoffs)):
            raise FormulaError(0, "expected rising whole numbers, such as 10, 20, 40")
    elif kind == "Pairs":
        sets = formula.split()
        if len(sets) != 2 or not all(isinstance(pattern.parse(chars), pattern.Chars) for chars in sets):
            raise FormulaError(0, "expected two sets of characters, such as [(«] [)»]")


def _check_pattern(rules: RuleSet, statement: Statement) -> None:
    depth = 0
    for part in _SETS_AND_MACROS.finditer(statement.formula):
        depth = max(0, depth + (part[0] == "[") - (part[0] == "]"))
        if depth and part["name"]:
            raise FormulaError(part.start(), "bad pattern: a macro is a group, so it cannot stand inside [ ]")
    pieces = rules.expansion(statement.name)
    try:
        node = pattern.parse("".join(text for _, text in pieces))
    except FormulaError as error:
        origins = [offset for offset, text in pieces for _ in text] + [len(statement.formula)]
        raise FormulaError(origins[error.offset], f"bad pattern: {error}") from None
    if statement.kind in ("Candidate", "Token") and pattern.can_be_empty(node):
        raise FormulaError(0, f"bad pattern: a {statement.kind} must match at least one character")
