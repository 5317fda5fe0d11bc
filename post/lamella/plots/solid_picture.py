"""What the contour charts of a solid share."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from ..quantities import number
from ..solid_view import LAMINATION, SOLID_FIELDS, SolidView
from . import style
from .contours import Window, outline, shape_functions, thin_contours
from .profiles import frame_label
from .scales import Scale, index_scale, stress_scale

ALONG, ACROSS, SHEAR, INDEX = SOLID_FIELDS
TITLES = {
    ALONG: "Stress along the beam (MPa)",
    ACROSS: "Stress across the beam (MPa)",
    SHEAR: "Shear stress (MPa)",
    INDEX: "Failure index",
}
NEGLIGIBLE = 1e-4  # of the largest stress in a picture; less gets no colour

# The layout, in inches. It is set by hand, as the contours must keep their proportions.
MARGIN, HEADING, TITLE, FOOT, GAP = 0.62, 0.3, 0.32, 0.45, 0.1


def place(figure: Figure, left: float, top: float, width: float, height: float) -> Axes:
    across, up = figure.get_size_inches()
    return figure.add_axes((left / across, 1 - (top + height) / up, width / across, height / up))


class Picture:
    """The fields of one frame, through a window."""

    def __init__(self, solid: SolidView, frame: int, window: Window) -> None:
        self.solid, self.frame, self.window = solid, frame, window
        self.fields = {name: solid.nodal(name, frame) for name in SOLID_FIELDS}
        self.seen = window.meets(solid) & np.isfinite(self.fields[ALONG][solid.elements[:, -1]])

    def head(self, figure: Figure, subject: str) -> None:
        figure.set_layout_engine("none")
        text = f"{subject}. {frame_label(self.solid, self.frame, self.solid.peak_step)}"
        figure.text(MARGIN / style.WIDTH, 1 - 0.08 / figure.get_figheight(), text, va="top", size=10.5)

    def scales(self, chosen: NDArray[np.bool_], radius: float, colours: str = "RdBu_r") -> dict[str, Scale]:
        """For what is seen of these elements, farther than `radius` from any corner."""
        elements, shapes = self.solid.elements[chosen], shape_functions(4)
        x, y = (values[elements] @ shapes.T for values in self.solid.nodes.T)
        counted = self.window.grown(0.05).holds(x, y) & (self.solid.corner_distance(x, y) > radius)
        values = {name: (field[elements] @ shapes.T)[counted] for name, field in self.fields.items()}
        indices = values.pop(INDEX)
        least = NEGLIGIBLE * max(np.abs(each).max(initial=0.01) for each in values.values())
        scales = {name: stress_scale(each, least, colours) for name, each in values.items()}
        return scales | {INDEX: index_scale(indices[np.isfinite(indices)])}

    def has_index(self, chosen: NDArray[np.bool_]) -> bool:
        return bool(np.isfinite(self.fields[INDEX][self.solid.elements[chosen]]).any())

    def frame_axes(self, axes: Axes, title: str, shown: NDArray[np.bool_]) -> None:
        """Outlines what is shown, and dashes the pieces that lie over it."""
        solid, window = self.solid, self.window
        for part in solid.reinforcements:
            own = self.seen & (solid.owner == part.index)
            if own.any() and not shown[own].any() and shown[solid.kind == LAMINATION].any():
                x, y = np.array([part.start, part.end]), np.array([part.bottom, part.top])
                look = {"linewidth": 1.2} if solid.on_face(part) else {"linewidth": 0.8, "dashes": (4, 2)}
                axes.plot(x[[0, 1, 1, 0, 0]], y[[0, 0, 1, 1, 0]], color=style.INK, **look)
        thin_contours(axes, window)
        axes.plot(
            *outline(solid, np.isin(solid.region, solid.region[shown])), color=style.INK, linewidth=0.35
        )
        axes.spines[:].set_visible(False)
        axes.set(xlim=(window.left, window.right), ylim=(window.bottom, window.top))
        axes.set_title(title, y=1, pad=4)
        axes.grid(False)
        axes.locator_params("y", nbins=4)


def corner_remark(radius: float) -> str:
    return (
        f"The stress at a corner has no limit, so the colour ranges leave out {number(radius, 2)} mm "
        "around each end of a bond. What passes a range has the colour of the arrow."
    )
