"""Why each candidate of a text is a boundary or not."""

from array import array

from sbd.boundaries.model import Model
from sbd.boundaries.unmarked import UnmarkedModel
from sbd.results import Contribution, Explanation


def explain(model: Model, text: str) -> list[Explanation]:
    if isinstance(model, UnmarkedModel):
        return model.merged(explain(model.ordinary, text), explain(model.gaps, text))
    rules, values = model.rules, bytearray()
    candidates = model.engine.scan(text, values=values)
    signed, width = array("b", values), len(rules.columns)
    left, right = rules.windows
    reasons: dict[bytes, tuple[str | None, tuple[Contribution, ...]]] = {}
    explanations = []
    for number, (start, end, score) in enumerate(candidates):
        row = signed[number * width : (number + 1) * width]
        if (key := row.tobytes()) not in reasons:
            reasons[key] = _reasons(model, dict(zip(rules.columns, row, strict=True)))
        context = text[max(0, start - left) : start], text[start:end], text[end : end + right]
        explanations.append(Explanation(start, end, *context, score, score > model.threshold, *reasons[key]))
    return explanations


def _reasons(model: Model, values: dict[str, int]) -> tuple[str | None, tuple[Contribution, ...]]:
    """The override that decided, or else each rule's contribution to the trees' score."""

    def contribution(name: str, weight: float) -> Contribution:
        return Contribution(name, values[name], weight, model.rules.statements[name].description)

    for name, forces in model.rules.overrides.items():
        if values[name]:
            return name, (contribution(name, 1.0 if forces else -1.0),)
    weights = sorted(model.forest.contributions(values).items(), key=lambda item: -abs(item[1]))
    return None, tuple(contribution(name, weight) for name, weight in weights if weight)
