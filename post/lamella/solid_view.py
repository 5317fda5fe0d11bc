"""A solid's result: a run's tables, with the mesh and the fields over it."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .quantities import magnitude
from .result import Result
from .run_view import Part, RunView

LAMINATION, GLUE, PIECE = range(3)
SOLID_FIELDS = ("stress_along", "stress_across", "stress_shear", "failure_index")


class SolidView(RunView):
    """Each region gets nodes of its own, so that a stress is smooth within it and jumps at its edge."""

    timber_is_linear = True

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.has_stresses = "solid/stress_along" in result.arrays and len(self.frame_steps) > 0
        self.region, stored = result.array("solid/element_region"), result.array("solid/elements")
        self.kind, self.material, self.owner = (
            result.array(f"solid/region_{name}")[self.region]
            for name in ("kind", "material", "reinforcement")
        )
        count = np.int64(stored.max() + 1)
        keys, elements = np.unique(
            count * self.region[:, None].astype(np.int64) + stored, return_inverse=True
        )
        self.elements = elements.reshape(stored.shape)
        self.node_region, self._stored_node = np.divmod(keys, count)
        self.nodes = result.array("solid/nodes")[self._stored_node]

    def nodal(self, name: str, frame: int) -> NDArray[np.float64]:
        """One of SOLID_FIELDS: at each node, the mean of the elements that meet there."""
        nodes, values = self.elements.ravel(), self.result.array(f"solid/{name}", frame).ravel()
        return np.bincount(nodes, values) / np.bincount(nodes)

    def nodal_fields(self, frame: int) -> dict[str, NDArray[np.float64]]:
        """All of them, named with their units."""
        return {name + "_MPa" * name.startswith("stress"): self.nodal(name, frame) for name in SOLID_FIELDS}

    def displacement(self, frame: int) -> NDArray[np.float32]:
        return self.result.array("solid/displacement", frame)[self._stored_node]

    def heights(self, chosen: NDArray[np.bool_]) -> tuple[float, float]:
        """The bottom and top of these elements."""
        heights = self.nodes[self.elements[chosen], 1]
        return float(heights.min()), float(heights.max())

    @cached_property
    def depth(self) -> float:
        return self.heights(self.kind == LAMINATION)[1]

    def reinforcement_heights(self, index: int) -> tuple[float, float]:
        return self.heights((self.owner == index) & (self.kind == PIECE))

    def has_bond_stresses(self, given: dict[str, Any]) -> bool:
        """On the top or bottom face, even a perfect bond has them."""
        return super().has_bond_stresses(given) or not 0 < magnitude(given["height"]) < self.depth

    def on_face(self, part: Part) -> bool:
        """Otherwise it lies over the beam's elements."""
        return not 0 < part.height < self.depth

    def given(self, part: Part) -> dict[str, Any]:
        return self.result.case["reinforcement"][part.name]

    def unbonded(self, part: Part) -> list[tuple[float, float]]:
        return [
            (magnitude(gap["from"]), magnitude(gap["to"])) for gap in self.given(part).get("unbonded") or []
        ]

    def tips(self, part: Part) -> dict[str, float]:
        """Where its bond ends."""
        gaps = self.unbonded(part)
        return {
            "left": next((end for start, end in gaps if start == part.start), part.start),
            "right": next((start for start, end in gaps if end == part.end), part.end),
        }

    def corners(self, part: Part) -> list[float]:
        """Where, along the beam, its stresses may have no limit."""
        return [part.start, part.end, *(x for gap in self.unbonded(part) for x in gap)]

    def corner_distance(self, x: NDArray[np.float64], y: NDArray[np.float64]) -> NDArray[np.float64]:
        """From each point to the nearest end of a bond."""
        distances = [np.full(x.shape, np.inf)]
        for part in self.reinforcements:
            bottom, top = np.clip([part.bottom, part.top], 0, self.depth)
            distances += [np.hypot(x - at, y - np.clip(y, bottom, top)) for at in self.corners(part)]
        return np.min(distances, axis=0)

    def bonded_frames(self, part: Part) -> NDArray[np.intp]:
        return np.flatnonzero(np.isfinite(self.bond_field(part, "force_N")).any(axis=1))

    def nearest_bonded_frame(self, part: Part, step: int) -> int:
        frames = self.bonded_frames(part)
        return int(frames[np.argmin(np.abs(self.frame_steps[frames] - step))])

    def beam_bond(self, part: Part, name: str) -> tuple[NDArray[np.float64], NDArray[np.float64]] | None:
        """The beam model's points, and its field there by frame, if it has that field."""
        column = f"beam/fields/reinforcement.{part.name}.{name}"
        if column not in self.result.arrays or not np.isfinite(values := self.result.array(column)).any():
            return None
        return self.result.array("beam/point_x"), values


def view_of(result: Result) -> RunView:
    return SolidView(result) if result.kind == "solid" else RunView(result)
