"""What a model keeps of its training data: rule values and counts, and none of the text."""

import json
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

_HEAVIEST = 4096


@dataclass(frozen=True)
class TrainingRows:
    """Distinct rows of rule values, each with its weight as a boundary and as another candidate."""

    features: tuple[str, ...]
    rows: NDArray[np.int8]
    boundaries: NDArray[np.float32]
    others: NDArray[np.float32]

    @classmethod
    def of(
        cls,
        features: tuple[str, ...],
        rows: NDArray[np.int8],
        boundaries: NDArray[np.floating],
        others: NDArray[np.floating],
    ) -> "TrainingRows":
        """Equal rows are merged."""
        whole_rows = np.ascontiguousarray(rows).view(f"V{len(features)}").ravel()
        _, firsts, places = np.unique(whole_rows, return_index=True, return_inverse=True)
        sums = (
            np.bincount(places, weights, len(firsts)).astype(np.float32) for weights in (boundaries, others)
        )
        return cls(features, rows[firsts], *sums)

    def rows_for(self, features: Sequence[str]) -> NDArray[np.int8]:
        """The rows under another list of rules. A rule that is new reads 0."""
        known = dict(zip(self.features, self.rows.T, strict=True))
        return np.stack([known.get(name, np.zeros(len(self.rows), np.int8)) for name in features]).T

    def commonest(self) -> dict[str, int]:
        """Each rule's value with the most weight, estimated from the heaviest rows."""
        heaviest = np.argsort(-(self.boundaries + self.others), kind="stable")[:_HEAVIEST]
        weights = self.boundaries[heaviest] + self.others[heaviest]
        return {
            name: int(np.bincount(column.view(np.uint8), weights, 1).argmax().astype(np.int8))
            for name, column in zip(self.features, self.rows[heaviest].T, strict=True)
        }

    def to_bytes(self) -> bytes:
        # Columns compress far better than rows.
        weights = np.concatenate([self.boundaries, self.others]).astype("<f4")
        return json.dumps(self.features).encode() + b"\n" + weights.tobytes() + self.rows.T.tobytes()

    @classmethod
    def from_bytes(cls, data: bytes) -> "TrainingRows":
        header, _, body = data.partition(b"\n")
        features = tuple(json.loads(header))
        count = len(body) // (len(features) + 8)
        boundaries, others = np.frombuffer(body, "<f4", 2 * count).reshape(2, count)
        rows = np.frombuffer(body, np.int8, offset=8 * count).reshape(len(features), count).T
        return cls(features, rows, boundaries, others)
