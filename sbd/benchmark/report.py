"""The HTML report: one page that loads nothing else."""

import base64
import io
from dataclasses import dataclass
from pathlib import Path

from jinja2 import Environment, StrictUndefined
from matplotlib.figure import Figure

from sbd.benchmark import plots, studies, tables
from sbd.benchmark.corpus import usual_views
from sbd.benchmark.lineup import OURS, Lineup
from sbd.benchmark.run import TOKENS, Comparison, Section
from sbd.boundaries.model import Model
from sbd.engine import ENGINE
from sbd.version import VERSION

_MOST_MISTAKES = 200


@dataclass(frozen=True)
class _Study:
    curve: str
    window: tuple[int, int]
    sweep: str
    verdict: str
    mistakes: dict[str, list[studies.Mistake]]


def render(comparison: Comparison, lineup: Lineup) -> str:
    source = Path(__file__).with_suffix(".html").read_text(encoding="utf-8")
    template = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True).from_string(source)
    languages = [
        (
            whole,
            _image(plots.errors_against_speed({"Errors against speed": whole})),
            _study(lineup.model_for(whole.lang), whole),
            [
                section
                for section in comparison.sections
                if section.lang == whole.lang and section is not whole
            ],
        )
        for whole in comparison.by_language
        if whole.scores
    ]
    return template.render(
        languages=languages,
        notes=comparison.notes,
        tables=tables,
        most=_MOST_MISTAKES,
        version=VERSION,
        engine=ENGINE,
    )


def _study(model: Model, section: Section) -> _Study | None:
    views = usual_views(
        [view for view, scores in section.scores.items() if view != TOKENS and OURS in scores]
    )
    if not views:
        return None
    trials, window = studies.windows(model, section.corpora), model.rules.windows
    mistakes = list(studies.mistakes(model, section.corpora))
    return _Study(
        _image(plots.precision_against_recall(studies.curve(model, section.corpora))),
        window,
        _image(plots.window_sweep(trials, *window)),
        _verdict(trials, window),
        {view: [mistake for mistake in mistakes if mistake.view == view] for view in views},
    )


def _verdict(trials: list[studies.WindowTrial], window: tuple[int, int]) -> str:
    own = next(trial for trial in trials if trial[:2] == window)
    best = min(trials, key=lambda trial: (trial.errors, trial.left + trial.right))
    found = f"Errors at {own.left}/{own.right}: {own.errors}."
    if best == own:
        return f"{found} Every smaller window tried makes more, and no larger one makes fewer."
    return f"{found} The smallest window with the fewest is {best.left}/{best.right}, with {best.errors}."


def _image(figure: Figure) -> str:
    drawing = io.BytesIO()
    figure.savefig(drawing, format="svg", metadata={"Date": None})
    return "data:image/svg+xml;base64," + base64.b64encode(drawing.getvalue()).decode()
