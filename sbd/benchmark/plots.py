"""The figures. They are drawn without pyplot, so they need no display and keep no global state."""

from collections.abc import Mapping, Sequence
from statistics import harmonic_mean

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter
from matplotlib.transforms import Bbox

from sbd.benchmark.corpus import usual_views
from sbd.benchmark.lineup import OTHERS, OURS
from sbd.benchmark.run import TOKENS, Section
from sbd.benchmark.studies import Curve, WindowTrial

_OURS, _PEER, _BASELINE = "#c2410c", "#1d4ed8", "#6b7280"
_PANEL = (5.4, 4.2)
_LABEL_PLACES = [
    (x * far, y * far) for far in (6, 14) for x, y in ((1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, -1))
]


def totals(section: Section) -> dict[str, tuple[int, float]]:
    """Each system's errors and speed over the usual views, or over the others if it has none of those."""
    views = [section.scores[view] for view in usual_views(section.scores)]
    return {
        name: (
            sum(view[name].accuracy.errors for view in views),
            harmonic_mean([view[name].speed for view in views]),
        )
        for name in (views[0] if views else ())
        if all(name in view for view in views)
    }


def errors_against_speed(panels: Mapping[str, Section]) -> Figure:
    figure, all_axes = _figure(len(panels))
    points = [totals(section) for section in panels.values()]
    for axes, (title, section), own in zip(all_axes, panels.items(), points, strict=True):
        what = (
            "token errors"
            if [*section.scores] == [TOKENS]
            else "errors: " + " + ".join(usual_views(section.scores))
        )
        axes.set(title=title, xlabel="million characters a second (faster →)", ylabel=f"{what} (← fewer)")
        axes.set_xscale("log")
        # Logarithmic, but with room for a system that makes no errors.
        axes.set_yscale("log" if all(errors for errors, _ in own.values()) else "symlog")
        for name, (errors, speed) in own.items():
            axes.scatter(speed, errors, 90 if name == OURS else 36, _colour(name), zorder=3)
        axes.margins(0.12)
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter("{x:g}")
            axis.set_minor_formatter(NullFormatter())
    kinds = (("peers", _PEER), ("baselines and student", _BASELINE))
    dots = [Line2D([], [], marker="o", linestyle="", color=colour, label=kind) for kind, colour in kinds]
    figure.legend(handles=dots, loc="outside lower center", ncols=2, frameon=False)
    figure.draw_without_rendering()
    for axes, own in zip(all_axes, points, strict=True):
        _label(axes, {name: (speed, errors) for name, (errors, speed) in own.items()})
    return figure


def precision_against_recall(curve: Curve) -> Figure:
    figure, (axes,) = _figure(1)
    here = curve.recall[curve.chosen], curve.precision[curve.chosen]
    axes.plot(curve.recall, curve.precision, color=_OURS)
    axes.scatter(
        *here, 70, _OURS, zorder=3, label=f"the model's threshold, {curve.thresholds[curve.chosen]:g}"
    )
    # The far ends of the curve would squeeze the part that matters into a corner.
    reach = max(1, 4 * (100 - min(here)))
    limits = max(0, 100 - reach), 100 + reach / 30
    axes.set(
        title="Precision against recall", xlabel="recall, %", ylabel="precision, %", xlim=limits, ylim=limits
    )
    axes.legend(loc="lower left", frameon=False)
    return figure


def window_sweep(trials: Sequence[WindowTrial], left: int, right: int) -> Figure:
    figure, (errors, speed) = _figure(2)
    lefts = {trial.left: trial for trial in trials if trial.right == right}
    rights = {trial.right: trial for trial in trials if trial.left == left}
    for axes, field, label in (
        (errors, "errors", "boundary errors"),
        (speed, "speed", "million characters a second"),
    ):
        for side, sizes, own, colour in (("left", lefts, left, _OURS), ("right", rights, right, _PEER)):
            values = {size: getattr(trial, field) for size, trial in sizes.items()}
            axes.plot([*values], [*values.values()], "o-", color=colour, label=f"{side} window (ring: {own})")
            axes.scatter(own, values[own], 200, "none", edgecolors=colour)
        axes.set(title=f"{field.capitalize()} against window size", xlabel="characters", ylabel=label)
        axes.set_ylim(0, 1.15 * max(1, *(getattr(trial, field) for trial in trials)))
        axes.yaxis.set_major_locator(MaxNLocator(integer=True))
        axes.legend(frameon=False)
    return figure


def _figure(panels: int) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(_PANEL[0] * panels, _PANEL[1]), layout="constrained")
    all_axes = [figure.add_subplot(1, panels, number + 1) for number in range(panels)]
    for axes in all_axes:
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(color="#e5e7eb")
        axes.set_axisbelow(True)
    return figure, all_axes


def _colour(name: str) -> str:
    return _OURS if name == OURS else _PEER if name in OTHERS else _BASELINE


def _label(axes: Axes, points: Mapping[str, tuple[float, float]]) -> None:
    """Each name takes the first place around its point that covers no point and no other name."""
    taken = [Bbox([centre, centre]).padded(5) for centre in map(axes.transData.transform, points.values())]
    for name, point in points.items():
        weight = "bold" if name == OURS else "normal"
        text = axes.annotate(
            name, point, (0, 0), textcoords="offset points", color=_colour(name), weight=weight
        )
        text.set_in_layout(False)
        for x, y in (*_LABEL_PLACES, _LABEL_PLACES[0]):
            across = "left" if x > 0 else "right" if x < 0 else "center"
            text.set(position=(x, y), ha=across, va="bottom" if y > 0 else "top" if y < 0 else "center")
            box = text.get_window_extent()
            if not box.count_overlaps(taken) and axes.bbox.x0 <= box.x0 and box.x1 <= axes.bbox.x1:
                break
        taken.append(box)
