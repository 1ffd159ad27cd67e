"""Fitting boosted trees, and choosing their threshold."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from sbd.boundaries.training_rows import TrainingRows
from sbd.engine.booster import from_booster
from sbd.engine.forest import MOST_LEAVES, Forest

if TYPE_CHECKING:
    import lightgbm

MOST_TREES = 192
PARAMETERS = {
    "objective": "cross_entropy",
    "num_leaves": MOST_LEAVES,
    "learning_rate": 0.3,
    "feature_fraction": 0.4,
    "min_data_in_leaf": 1,
    "min_data_in_bin": 1,
    "min_sum_hessian_in_leaf": 0.1,
    "lambda_l2": 1.5,
    "max_delta_step": 4.0,
    # One thread and a fixed order of work, so that a seed gives the same trees on any machine.
    "deterministic": True,
    "force_row_wise": True,
    "num_threads": 1,
    "verbosity": -1,
}
_PATIENCE = 30
_THRESHOLDS = np.arange(0.2, 0.801, 0.01).round(2)


def fit(
    rows: TrainingRows,
    seed: int,
    *,
    trees: int = MOST_TREES,
    held_back: TrainingRows | None = None,
    starting_from: NDArray[np.float64] | None = None,
    overrides: Mapping[str, Any] | None = None,
    on_tree: Callable[[], None] = lambda: None,
) -> Forest:
    """Trees for the rows. They stop early when they no longer help on what is held back."""
    import lightgbm  # slow to import, and most commands fit no trees

    parameters = {**PARAMETERS, **(overrides or {}), "seed": seed}
    training = _dataset(rows, parameters, starting_from)
    callbacks: list[Callable[..., None]] = [lambda _: on_tree()]
    if held_back:
        callbacks.append(lightgbm.early_stopping(_PATIENCE, verbose=False))
    checks = [_dataset(held_back, parameters, None)] if held_back else []
    return from_booster(
        lightgbm.train(parameters, training, trees, checks, callbacks=callbacks), rows.features
    )


def _dataset(
    rows: TrainingRows, parameters: dict[str, Any], start: NDArray[np.float64] | None
) -> "lightgbm.Dataset":
    import lightgbm

    weights = rows.boundaries + rows.others
    labels = rows.boundaries / weights
    return lightgbm.Dataset(
        rows.rows.astype(np.float32), labels, weight=weights, init_score=start, params=parameters
    )


def tune_threshold(
    scores: NDArray[np.float64], labels: NDArray[np.bool_], weights: NDArray[np.float64]
) -> float:
    """Of the thresholds that are within a standard error of the fewest errors, the nearest to one half."""
    wrong = (scores > _THRESHOLDS[:, None]) != labels
    errors = np.array([weights[row].sum() for row in wrong])
    # Only the candidates that two thresholds decide differently tell them apart.
    noise = np.sqrt([np.square(weights[row != wrong[errors.argmin()]]).sum() for row in wrong])
    good = _THRESHOLDS[errors - errors.min() < noise + 1e-9]
    return float(good[abs(good - 0.5).argmin()])
