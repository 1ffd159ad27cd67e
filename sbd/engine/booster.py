"""Trees to and from LightGBM."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from sbd.engine.forest import Forest, Fork, Leaf, Tree, leaf, nodes
from sbd.rulelang.expression import HIGHEST, LOWEST

if TYPE_CHECKING:
    import lightgbm


def from_booster(booster: "lightgbm.Booster", features: Sequence[str]) -> Forest:
    """The trees up to the best iteration, if training stopped early."""

    def convert(node: dict[str, Any]) -> Tree:
        if "leaf_value" in node:
            return leaf(node["leaf_value"])
        return Fork(
            leaf(node["internal_value"]).value,
            features[node["split_feature"]],
            math.floor(node["threshold"]),
            round(node["split_gain"], 2),
            convert(node["left_child"]),
            convert(node["right_child"]),
        )

    return Forest(tuple(convert(tree["tree_structure"]) for tree in booster.dump_model()["tree_info"]))


class Predictor:
    """Log-odds for rows of rule values."""

    def __init__(self, forest: Forest, features: Sequence[str]) -> None:
        forks = [tree for tree in forest.trees if isinstance(tree, Fork)]
        self._constant = sum(tree.value for tree in forest.trees if isinstance(tree, Leaf))
        self._booster = _booster(forks, features) if forks else None

    def __call__(self, rows: NDArray[np.int8]) -> NDArray[np.float64]:
        log_odds = np.full(len(rows), float(self._constant))
        if self._booster and len(rows):
            log_odds += np.asarray(self._booster.predict(rows, raw_score=True, num_threads=1))
        return log_odds


def _booster(trees: list[Fork], features: Sequence[str]) -> "lightgbm.Booster":
    import lightgbm  # it takes over a second

    return lightgbm.Booster(model_str=_model_text(trees, features))


def _model_text(trees: list[Fork], features: Sequence[str]) -> str:
    """LightGBM's text format, written from checked trees so that LightGBM never parses a user's file."""
    columns = {name: index for index, name in enumerate(features)}
    header = [
        "tree\nversion=v4\nnum_class=1\nnum_tree_per_iteration=1\nlabel_index=0\nobjective=binary sigmoid:1",
        f"max_feature_idx={len(features) - 1}",
        "feature_names=" + " ".join(f"rule{index}" for index in columns.values()),
        "feature_infos=" + " ".join([f"[{LOWEST}:{HIGHEST}]"] * len(features)),
    ]
    blocks = [f"Tree={number}\n{_tree_text(tree, columns)}" for number, tree in enumerate(trees)]
    return "\n\n".join(["\n".join(header), *blocks, "end of trees\n"])


def _tree_text(tree: Fork, columns: dict[str, int]) -> str:
    forks = [node for node in nodes(tree) if isinstance(node, Fork)]
    leaves = [node for node in nodes(tree) if isinstance(node, Leaf)]
    number = {id(node): i for i, node in enumerate(forks)} | {id(node): ~i for i, node in enumerate(leaves)}
    fields: dict[str, Sequence[float]] = {
        "num_leaves": [len(leaves)],
        "num_cat": [0],
        "split_feature": [columns[fork.rule] for fork in forks],
        "threshold": [fork.limit + 0.5 for fork in forks],
        "left_child": [number[id(fork.low)] for fork in forks],
        "right_child": [number[id(fork.high)] for fork in forks],
        "leaf_value": [node.value for node in leaves],
    }
    return "".join(f"{key}={' '.join(map(repr, values))}\n" for key, values in fields.items())
