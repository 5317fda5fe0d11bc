"""Each end of a solid's reinforcement, close up."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from ..quantities import known, magnitude
from ..run_view import Part
from ..solid_view import PIECE, SolidView
from . import style
from .contours import Patch, Window
from .solid_bonds import END_TITLES, draw_end_bond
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

END_WIDTH, END_HEIGHT, END_PITCH, BOND_HEIGHT = 3.7, 1.6, 5.05, 1.45  # inches
# Keys of an end's summary. The first that is known ranks the stages.
SEVERITIES = ("tsai_wu", "maximum_stress", "timber_shear_MPa", "timber_along_MPa")


@dataclass(frozen=True)
class End:
    """One end of a bond, close up and to scale."""

    solid: SolidView
    part: Part
    side: str

    @property
    def step(self) -> int:
        """Where the summary has this end at its worst, in the stage in which that is worst."""
        found = []
        for stage in self.solid.begun_stages:
            end = stage.summary.get("reinforcement", {}).get(self.part.name, {}).get(f"{self.side}_end") or {}
            if known(end.get("x_mm")):
                severity = [abs(end.get(key) or 0) for key in SEVERITIES]
                misses = (stage.rows[stage.load_column].abs() - abs(end.get("load_N") or 0)).abs()
                unloaded = stage.load_column == "load_factor"
                found.append((severity, stage.rows.index[-1] if unloaded else misses[::-1].idxmin()))
        return int(max(found)[1]) if found else self.solid.peak_step

    @property
    def size(self) -> float:
        """A tenth of the depth, if that leaves the piece thick enough to see and small enough to fit."""
        bottom, top = self.solid.heights(self.solid.owner == self.part.index)
        if not self.solid.on_face(self.part):
            return min(max(self.solid.depth / 10, 2.5 * (top - bottom)), 0.75 * self.solid.depth)
        return float(np.clip(self.solid.depth / 10, 2 * (top - bottom), 10 * (top - bottom)))

    @cached_property
    def window(self) -> Window:
        solid, part, size = self.solid, self.part, self.size
        width, margin = 3.5 * size, size / 12
        height = width * END_HEIGHT / END_WIDTH
        left = solid.tips(part)[self.side] - (size if self.side == "left" else width - size)
        left = max(min(left, solid.length + margin - width), -margin)
        lowest, highest = min(0, part.bottom) - margin, max(solid.depth, part.top) + margin
        bottom = max(min(part.height - height / 2, highest - height), lowest)
        return Window(left, left + width, bottom, bottom + height)

    @property
    def radius(self) -> float:
        return self.size / 6

    @cached_property
    def frame(self) -> int:
        return self.solid.nearest_bonded_frame(self.part, self.step)

    @cached_property
    def bond_names(self) -> list[str]:
        """The force stands in for a stress that this bond lacks."""
        return [name for name in END_TITLES if np.isfinite(self.solid.bond_field(self.part, name)).any()][:2]

    @cached_property
    def loose(self) -> NDArray[np.bool_]:
        """The points along the beam at which there is no bond."""
        return self.solid.bond_field(self.part, "damage")[self.frame] >= 1

    def draw_contours(self, figure: Figure) -> None:
        solid, picture = self.solid, Picture(self.solid, self.frame, self.window)
        on_faces = [each.index for each in solid.reinforcements if solid.on_face(each)]
        shown = picture.seen & np.isin(solid.owner, [-1, *on_faces])
        plates = shown & (solid.kind == PIECE)
        patch, scales = Patch(solid, shown), picture.scales(shown & ~plates, self.radius)
        picture.head(figure, f"{self.side.capitalize()} end of “{literal(self.part.name)}”")
        for index, name in enumerate((ALONG, INDEX, SHEAR, ACROSS)):
            left, top = MARGIN + index % 2 * END_PITCH, HEADING + TITLE + index // 2 * (TITLE + END_HEIGHT)
            axes, title = place(figure, left, top, END_WIDTH, END_HEIGHT), TITLES[name]
            key, two_ranges = left + END_WIDTH + GAP, name == ALONG and plates.any()
            if name == INDEX and not picture.has_index(shown):
                patch.draw_mesh(axes)
                title = "The mesh (with no strengths, there is no failure index)"
            else:
                patch.fill(axes, picture.fields[name], scales[name])
                scales[name].draw_key(figure, key, top, END_HEIGHT, "timber" if two_ranges else "")
            if two_ranges:  # a plate's stress is many times the timber's
                scale = picture.scales(plates, self.radius, "PRGn")[name]
                Patch(solid, plates).fill(axes, picture.fields[name], scale)
                scale.draw_key(figure, key + 0.45, top, END_HEIGHT, "plate")
            picture.frame_axes(axes, title, shown)
            self.mark_loose(axes)
            axes.set_ylabel("" if index % 2 else "Height (mm)")
            if index < 2 + len(self.bond_names):
                axes.set_xticks([])
            else:
                axes.set_xlabel("x (mm)")

    def mark_loose(self, axes: Axes) -> None:
        heights = np.where(self.loose, np.clip(self.part.height, 0, self.solid.depth), np.nan)
        axes.plot(self.solid.point_x, heights, color=style.AMBER, linewidth=1.6, solid_capstyle="butt")

    def draw(self, figure: Figure) -> None:
        self.draw_contours(figure)
        solid, part, span = self.solid, self.part, (self.window.left, self.window.right)
        tip, top = solid.tips(part)[self.side], HEADING + 3 * TITLE + 2 * END_HEIGHT
        inward = magnitude(solid.given(part)["averaging_length"]) * (1 if self.side == "left" else -1)
        for column, name in enumerate(self.bond_names):
            axes = place(figure, MARGIN + column * END_PITCH, top, END_WIDTH, BOND_HEIGHT)
            axes.axvspan(tip, tip + inward, color=style.FAINT, alpha=0.6, lw=0, label="Averaging length")
            draw_end_bond(solid, part, name, self.frame, span, axes)
            if not column:
                axes.legend(fontsize=8.5)

    def chart(self) -> Chart:
        said = ["To scale, at the saved step nearest to this end's worst.", corner_remark(self.radius)]
        said.append(
            "Contours are means over each part's own width. Their shear is that of axes along and up."
        )
        if not self.solid.on_face(self.part):
            said.append("They are the timber's, with the reinforcement dashed.")
        if self.window.holds(self.solid.point_x[self.loose], self.window.top).any():
            said.append("An amber line is where there is no bond.")
        height = HEADING + 2 * (TITLE + END_HEIGHT) + TITLE + BOND_HEIGHT + FOOT
        return Chart(" ".join(said), height, self.draw)
