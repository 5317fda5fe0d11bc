"""Filled contours over a solid's elements."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.tri import Triangulation
from numpy.typing import NDArray

from ..solid_view import SolidView
from . import style
from .scales import Scale

# Where each of an element's nine nodes lies: 0, 1 or 2 along it, and up it.
ALONG, UP = np.array([0, 2, 2, 0, 1, 2, 1, 0, 1]), np.array([0, 0, 2, 2, 0, 1, 2, 1, 1])
SIDES = np.array([[0, 4, 1], [1, 5, 2], [2, 6, 3], [3, 7, 0]])
CELLS = 8000  # about as many are contoured in one picture
GRAINS = (1200, 300)  # the steps along and up a picture that can be told apart
NO_VALUE = "#d5dade"


@dataclass(frozen=True)
class Window:
    left: float
    right: float
    bottom: float
    top: float

    def holds(self, x: NDArray[np.float64], y: NDArray[np.float64] | float) -> NDArray[np.bool_]:
        return (self.left <= x) & (x <= self.right) & (self.bottom <= y) & (y <= self.top)

    def grown(self, share: float) -> "Window":
        along, up = share * (self.right - self.left), share * (self.top - self.bottom)
        return Window(self.left - along, self.right + along, self.bottom - up, self.top + up)

    def meets(self, solid: SolidView) -> NDArray[np.bool_]:
        """For each element."""
        corners = solid.nodes[solid.elements[:, :4]]
        below, above = (
            corners.min(axis=1) < (self.right, self.top),
            corners.max(axis=1) > (self.left, self.bottom),
        )
        return (below & above).all(axis=1)


def shape_functions(divisions: int) -> NDArray[np.float64]:
    """By point of a square lattice, and node."""
    s = np.linspace(-1, 1, divisions + 1)
    quadratics = np.column_stack([s * (s - 1) / 2, 1 - s * s, s * (s + 1) / 2])
    return (quadratics[:, None, ALONG] * quadratics[None, :, UP]).reshape(-1, 9)


class Patch:
    """Some of a solid's elements, cut into triangles that follow their quadratic fields."""

    def __init__(self, solid: SolidView, chosen: NDArray[np.bool_]) -> None:
        self.nodes, self.elements = solid.nodes, solid.elements[chosen]
        divisions = int(np.clip(np.sqrt(CELLS / len(self.elements)), 2, 8))
        self.shapes, side = shape_functions(divisions), divisions + 1
        x, y = (self.sampled(values) for values in solid.nodes.T)
        keys = np.column_stack([np.repeat(solid.region[chosen], side * side), x.round(6), y.round(6)])
        _, self.kept, merged = np.unique(keys, axis=0, return_index=True, return_inverse=True)
        lattice = merged.reshape(-1, side, side)
        a, b, c, d = lattice[:, :-1, :-1], lattice[:, 1:, :-1], lattice[:, 1:, 1:], lattice[:, :-1, 1:]
        triangles = np.stack([a, b, c, a, c, d], axis=-1).reshape(-1, 3)
        self.triangles = Triangulation(x[self.kept], y[self.kept], triangles)

    def sampled(self, nodal: NDArray[np.float64]) -> NDArray[np.float64]:
        return (nodal[self.elements] @ self.shapes.T).ravel()

    def fill(self, axes: Axes, nodal: NDArray[np.float64], scale: Scale) -> None:
        """Grey where there is no value."""
        values = self.sampled(nodal)[self.kept]
        missing = np.isnan(values)[self.triangles.triangles].any(axis=1)
        if missing.any():
            self.triangles.set_mask(~missing)
            axes.tricontourf(self.triangles, np.zeros(len(values)), [-1, 1], colors=[NO_VALUE])
        if not missing.all():
            self.triangles.set_mask(missing if missing.any() else None)
            axes.tricontourf(self.triangles, np.nan_to_num(values), **scale.contour_options)

    def draw_mesh(self, axes: Axes) -> None:
        sides = np.unique(np.sort(self.elements[:, SIDES[:, ::2]].reshape(-1, 2)), axis=0)
        axes.plot(*strokes(self.nodes[sides]), color=style.GREY, linewidth=0.3)


def thin_contours(axes: Axes, window: Window) -> None:
    """Drops points too close together to be seen. By a corner, where the mesh is finest, most are."""
    grain = np.array([window.right - window.left, window.top - window.bottom]) / GRAINS
    for path in (path for collection in axes.collections for path in collection.get_paths()):
        if path.codes is not None:
            cells = np.round(np.asarray(path.vertices) / grain)
            kept = np.diff(cells, axis=0, prepend=np.nan).any(axis=1) | (path.codes != path.LINETO)
            path.vertices, path.codes = np.asarray(path.vertices)[kept], np.asarray(path.codes)[kept]


def strokes(segments: NDArray[np.float64]) -> NDArray[np.float64]:
    """The x and y of many segments as one broken line, which is far smaller on the page."""
    return np.pad(segments, ((0, 0), (0, 1), (0, 0)), constant_values=np.nan).reshape(-1, 2).T


def outline(solid: SolidView, chosen: NDArray[np.bool_]) -> NDArray[np.float64]:
    """The x and y of a loop around each region of these elements. Only one element has a side on it."""
    sides = solid.elements[chosen][:, SIDES].reshape(-1, 3)
    following = dict(sides[np.bincount(sides[:, 1])[sides[:, 1]] == 1][:, ::2].tolist())
    loops = []
    while following:
        loop = [next(iter(following))]
        while loop[-1] in following:
            loop.append(following.pop(loop[-1]))
        loops += [solid.nodes[loop], np.full((1, 2), np.nan)]
    return np.concatenate(loops).T
