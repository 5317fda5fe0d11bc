"""A solid's bond, with the beam model's laid over it."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..quantities import quantity
from ..run_view import Part
from ..solid_view import SolidView
from . import style
from .profiles import bond_height, bond_rows, draw_bond_grid, key_frames
from .style import Chart

END_TITLES = {
    "shear_MPa": "Shear on the bond (MPa)",
    "peel_MPa": "Peel on the bond (MPa)",
    "force_N": "Force in the reinforcement (kN)",
}
BEAM_DASHES = (3, 1.6)


def fit_y(
    solid: SolidView, part: Part, name: str, frames: list[int], span: tuple[float, float], axes: Axes
) -> None:
    """To both models over `span`. A bond that cannot give has no limit at a corner, so that is left out."""
    x, radius = solid.point_x, solid.depth / 500
    near = np.abs(x[:, None] - solid.corners(part)).min(axis=1) < radius
    bond = (solid.result.case.get("bonds") or {}).get(solid.given(part)["bond"], {})
    rigid = np.isnan(solid.bond_field(part, "slip_mm")) | (name == "peel_MPa" and "peel" not in bond)
    unbounded = near & rigid
    curves = [(x, np.where(unbounded, np.nan, solid.bond_field(part, name))), solid.beam_bond(part, name)]
    seen = [values[frames][:, (span[0] <= at) & (at <= span[1])] for at, values in filter(None, curves)]
    values = np.nan_to_num(np.concatenate([[0], *map(np.ravel, seen)])) * quantity(name).factor
    if margin := np.ptp(values) / 8:
        axes.set_ylim(values.min() - margin, values.max() + margin)


def draw_end_bond(
    solid: SolidView, part: Part, name: str, frame: int, span: tuple[float, float], axes: Axes
) -> None:
    factor, beam = quantity(name).factor, solid.beam_bond(part, name)
    axes.axhline(0, color=style.GREY, linewidth=0.6)
    axes.plot(solid.point_x, solid.bond_field(part, name)[frame] * factor, color=style.BLUE, label="Solid")
    if beam and np.isfinite(beam[1][frame]).any():
        axes.plot(beam[0], beam[1][frame] * factor, color=style.RED, dashes=BEAM_DASHES, label="Beam model")
    fit_y(solid, part, name, [frame], span, axes)
    axes.set(xlim=span, xlabel="x (mm)")
    axes.set_title(END_TITLES[name], y=1, pad=4)
    axes.locator_params("y", nbins=5)


def draw_bond(solid: SolidView, part: Part, figure: Figure) -> None:
    frames, zone = key_frames(solid, part), min(solid.depth, (part.end - part.start) / 4)
    grid = draw_bond_grid(solid, part, frames, lambda _: zone, figure)
    compared = False
    for name, row in zip(bond_rows(solid, part), grid, strict=True):
        if beam := solid.beam_bond(part, name):
            compared = True
            for axes in row:
                for index, frame in enumerate(frames):
                    look = {"color": style.colour(index), "linewidth": 1.1, "dashes": BEAM_DASHES}
                    axes.plot(beam[0], beam[1][frame] * quantity(name).factor, **look)
        if name == "damage":
            row[0].set_ylim(-0.05, 1.05)
        if name.endswith("_MPa"):
            fit_y(solid, part, name, list(frames), (part.start, part.end), row[0])
    if compared:
        grid[0, 0].plot(
            [], [], color=style.GREY, linewidth=1.1, dashes=BEAM_DASHES, label="Beam model, same load"
        )
    style.legend_above(figure, grid[0], 2)
    # Margins set by hand halve the time that this chart takes.
    figure.set_layout_engine("none")
    inch = 1 / figure.get_figheight()
    margins = {
        "left": 0.075,
        "right": 0.98,
        "bottom": 0.45 * inch,
        "top": 1 - 0.8 * inch,
        "wspace": 0.1,
        "hspace": 0.12,
    }
    grid[0, 0].get_gridspec().update(**margins)
    for axes in grid.flat:
        axes.tick_params(labelbottom=axes in grid[-1])
        axes.set_position(axes.get_subplotspec().get_position(figure))


def bond_chart(solid: SolidView, part: Part) -> Chart:
    said = ["Force is for all pieces together."]
    if part.has_bond_stresses:
        said.append(
            "Peel is positive in tension; damage of 1 is debonded. A peak at a corner may run off the chart."
        )
    if solid.beam_bond(part, "force_N"):
        said.append("A dashed line is missing where the beam model never carried that load.")
        if "slip_mm" in bond_rows(solid, part):
            said.append("With an `adhesive`, only the beam model's slip includes strain of glue and timber.")
    else:
        said.append("The beam model is laid over only with a bond law, and no `unbonded` length.")
    return Chart(" ".join(said), bond_height(solid, part), partial(draw_bond, solid, part))
