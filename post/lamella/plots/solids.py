"""The charts of a solid, and its contours from end to end."""

from dataclasses import dataclass

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from ..quantities import known, number
from ..run_view import Part
from ..solid_view import LAMINATION, PIECE, SolidView
from .contours import Patch, Window
from .profiles import force_chart
from .solid_bonds import bond_chart
from .solid_ends import End
from .solid_picture import (
    ACROSS,
    ALONG,
    FOOT,
    GAP,
    HEADING,
    INDEX,
    MARGIN,
    SHEAR,
    TITLE,
    TITLES,
    Picture,
    corner_remark,
    place,
)
from .style import Chart, literal

STRIP_WIDTH = 8.6  # inches
TIMBER_STRENGTHS = (
    "tensile_strength",
    "compressive_strength",
    "shear_strength",
    "tensile_strength_across",
    "compressive_strength_across",
)


@dataclass(frozen=True)
class Strips:
    """The whole of the beam or of one piece, with a strip for each field."""

    solid: SolidView
    part: Part | None

    @property
    def chosen(self) -> NDArray[np.bool_]:
        solid = self.solid
        return (solid.owner == self.part.index) & (solid.kind == PIECE) if self.part else solid.owner < 0

    @property
    def frame(self) -> int:
        solid = self.solid
        if self.part:
            return solid.nearest_bonded_frame(self.part, solid.peak_step)
        return solid.nearest_frame(solid.peak_step)

    @property
    def window(self) -> Window:
        shown = [self.part] if self.part else self.solid.reinforcements
        heights = [y for part in shown for y in (part.bottom, part.top)]
        heights += [] if self.part else [0, self.solid.depth]
        left, right = (self.part.start, self.part.end) if self.part else (0, self.solid.length)
        margin = np.ptp(heights) / 25
        return Window(left, right, min(heights) - margin, max(heights) + margin)

    @property
    def true_height(self) -> float:
        window = self.window
        return STRIP_WIDTH * (window.top - window.bottom) / (window.right - window.left)

    @property
    def height(self) -> float:
        return float(np.clip(self.true_height, 0.7 if self.part else 0.95, 1.8))

    @property
    def names(self) -> tuple[str, ...]:
        indices = self.solid.result.array(f"solid/{INDEX}", self.frame)[self.chosen]
        is_deep = not self.part or self.solid.given(self.part).get("face") == "sides"
        stresses = (ALONG, ACROSS, SHEAR) if is_deep else (ALONG,)
        return (*stresses, INDEX) if np.isfinite(indices).any() else stresses

    @property
    def radius(self) -> float:
        return min(self.solid.depth, self.window.right - self.window.left) / 10

    def draw(self, figure: Figure) -> None:
        picture, chosen, height = Picture(self.solid, self.frame, self.window), self.chosen, self.height
        patch, scales = Patch(self.solid, chosen), picture.scales(chosen, self.radius)
        picture.head(figure, f"“{literal(self.part.name)}” alone" if self.part else "The beam")
        for row, name in enumerate(names := self.names):
            top = HEADING + TITLE + row * (TITLE + height)
            axes, scale = place(figure, MARGIN, top, STRIP_WIDTH, height), scales[name]
            patch.fill(axes, picture.fields[name], scale)
            picture.frame_axes(axes, TITLES[name], chosen)
            axes.locator_params("y", nbins=3)
            if name != names[-1]:
                axes.set_xticks([])
            scale.draw_key(figure, MARGIN + STRIP_WIDTH + GAP, top - 0.12, height + 0.24)
        axes.set(xlabel="x (mm)", ylabel="Height (mm)")

    def chart(self) -> Chart:
        stretch = number(self.height / self.true_height, 2)
        said = [f"Heights are drawn at {stretch} times the scale of x."] if stretch != "1" else []
        if self.solid.reinforcements:
            said.append(corner_remark(self.radius))
        if INDEX not in self.names:
            said.append("There is no failure index, as the case gives no strength for this.")
        elif not self.part:
            said.append(index_remark(self.solid))
        if not self.part and not all(map(self.solid.on_face, self.solid.reinforcements)):
            said.append("Reinforcement that lies over the timber is dashed.")
        if not self.part:
            said.append("A point force with no `bearing_length` enters over the whole depth.")
        height = HEADING + len(self.names) * (TITLE + self.height) + FOOT
        return Chart(" ".join(said), height, self.draw)


def index_remark(solid: SolidView) -> str:
    materials = list(solid.result.case["materials"].values())
    used = [materials[index] for index in np.unique(solid.material[solid.kind == LAMINATION])]
    timbers = [material for material in used if material["law"] == "timber"]
    missing = [f"`{key}`" for key in TIMBER_STRENGTHS if any(not known(each.get(key)) for each in timbers)]
    lack = f" It leaves out what the timber has no strength for: {', '.join(missing)}." if missing else ""
    return f"An index over 1, in red, is failure; grey has none.{lack}"


def solid_charts(solid: SolidView) -> dict[str, Chart]:
    if not len(solid.frame_steps):
        return {}
    bonds = {f"bond:{part.name}": bond_chart(solid, part) for part in solid.reinforcements}
    return contour_charts(solid) | bonds | {"forces": force_chart(solid)}


def contour_charts(solid: SolidView) -> dict[str, Chart]:
    if not solid.has_stresses:
        return {}
    charts = {"contours": Strips(solid, None).chart()}
    for part in solid.reinforcements:
        if len(solid.bonded_frames(part)):
            charts |= {
                f"{side}-end:{part.name}": End(solid, part, side).chart() for side in ("left", "right")
            }
            charts[f"contours:{part.name}"] = Strips(solid, part).chart()
    return charts
