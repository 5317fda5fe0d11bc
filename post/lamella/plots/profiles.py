"""Charts along the beam, at the frames that matter most."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from ..quantities import quantity, with_unit
from ..run_view import Part, RunView
from . import style
from .style import Chart, literal

BOND_LABELS = {
    "force_N": "Force (kN)",
    "slip_mm": "Slip (mm)",
    "shear_MPa": "Shear (MPa)",
    "peel_MPa": "Peel (MPa)",
    "damage": "Bond damage",
}


def frame_label(run: RunView, frame: int, wanted: int, moment: str = "Peak") -> str:
    """It is called `moment` if it is the step wanted."""
    step = int(run.frame_steps[frame])
    stage, column = run.describe_step(step)
    row = run.history.iloc[step]
    name = "Last step" if step == len(run.history) - 1 else moment if step == wanted else f"Step {step}"
    where = f" of {literal(stage.name)}" if len(run.stages) > 1 else ""
    state = ", ".join(with_unit(key, row[key]) for key in (column, "deflection_mm") if key != "load_factor")
    if earlier := stage.earlier_load or stage.earlier(column):
        state += f", on top of {with_unit('load_N', earlier)}"
    return f"{name}{where}: {state}"


def key_frames(run: RunView, part: Part | None = None) -> dict[int, str]:
    """Frames and their labels. Each says its own load, as a thinned run may lack the very step."""
    steps = {"Peak": run.peak_step}
    if part:
        onsets = run.events[
            (run.events["kind"] == "debonding_onset") & (run.events["reinforcement"] == part.name)
        ]
        if len(onsets):
            steps["Just after debonding onset"] = int(onsets["step"].iloc[0])
    if any(stage.dynamic for stage in run.begun_stages):
        steps["Largest deflection"] = int(run.history["deflection_mm"].abs().idxmax())
    steps["Last step"] = len(run.history) - 1
    frames: dict[int, str] = {}
    for moment, wanted in steps.items():
        frame = run.nearest_frame(wanted)
        frames.setdefault(frame, frame_label(run, frame, wanted, moment))
    return frames


def draw_frames(
    axes: Axes, x: NDArray[np.float64], values: NDArray[np.float64], frames: dict[int, str]
) -> None:
    for index, (frame, name) in enumerate(frames.items()):
        look = {"color": style.colour(index), "linewidth": 1.1 if index else 1.7, "zorder": 3 - index / 10}
        style.line(axes, x, values[frame], label=name, **look)
    axes.axhline(0, color=style.GREY, linewidth=0.6, zorder=1)


def bond_rows(run: RunView, part: Part) -> list[str]:
    names = BOND_LABELS if part.has_bond_stresses else ["force_N"]
    return [name for name in names if name == "force_N" or np.nan_to_num(run.bond_field(part, name)).any()]


def end_zone(run: RunView, part: Part, name: str) -> float:
    """The length to view closely: three times that in which the first stress at an end falls to a quarter."""
    inside = run.along(part)
    x, values = run.point_x[inside] - part.start, np.abs(np.nan_to_num(run.bond_field(part, name)[:, inside]))
    first = next((frame for frame in values if frame.any()), values[0])
    lower = x[first < first[0] / 4]
    return float(np.clip(3 * lower[0] if len(lower) else np.inf, x[-1] / 200, x[-1] / 8))


def draw_bond_grid(
    run: RunView, part: Part, frames: dict[int, str], zone_of: Callable[[str], float], figure: Figure
) -> NDArray[Any]:
    """A row of axes for each field. `zone_of` gives the length of its close views."""
    names, inside = bond_rows(run, part), run.along(part)
    ratios = [1, 2.6, 1] if part.has_bond_stresses else [1]
    grid = figure.subplots(len(names), len(ratios), squeeze=False, sharey="row", width_ratios=ratios)
    x = run.point_x[inside]
    for name, row in zip(names, grid, strict=True):
        values = run.bond_field(part, name)[:, inside] * quantity(name).factor
        spans = [(part.start, part.end)]
        if part.has_bond_stresses:
            zone = zone_of(name if name == "peel_MPa" else "shear_MPa")
            spans = [
                (part.start - zone / 25, part.start + zone),
                *spans,
                (part.end - zone, part.end + zone / 25),
            ]
        for axes, span in zip(row, spans, strict=True):
            draw_frames(axes, x, values, frames)
            if span == (part.start, part.end):
                axes.margins(x=0.015)
                continue
            axes.set(xlim=span, facecolor="#f5f7f9")
            axes.locator_params("x", nbins=4)
            row[1].axvspan(*span, color=style.FAINT, alpha=0.6, linewidth=0)
        row[0].set_ylabel(BOND_LABELS[name])
    for index, title in enumerate(
        ["Left end", "Whole length", "Right end"] if part.has_bond_stresses else [""]
    ):
        grid[0, index].set_title(title)
        grid[-1, index].set_xlabel("x (mm)")
    figure.align_ylabels()
    return grid


def draw_bond(run: RunView, part: Part, figure: Figure) -> None:
    grid = draw_bond_grid(run, part, key_frames(run, part), partial(end_zone, run, part), figure)
    style.legend_above(figure, grid[0], 2 if len(run.stages) > 1 else 3)


def force_rows(run: RunView) -> list[str]:
    axial, shear = (np.abs(run.field(name)).max() for name in ("axial_force_N", "shear_N"))
    names = ["deflection_mm", "moment_Nmm", "shear_N", "curvature_per_mm"]
    return [*names, "axial_force_N"] if axial > 1e-3 * (shear + 1) else names


def draw_forces(run: RunView, figure: Figure) -> None:
    names, frames = force_rows(run), key_frames(run)
    grid = style.panels(figure, len(names), 2)
    for name, axes in zip(names, grid, strict=True):
        x = run.node_x if name == "deflection_mm" else run.point_x
        draw_frames(axes, x, run.field(name) * quantity(name).factor, frames)
        style.label(axes, "x_mm", name)
        axes.margins(x=0.01)
        if name in ("deflection_mm", "moment_Nmm", "curvature_per_mm"):
            axes.invert_yaxis()
    style.legend_above(figure, grid, 2 if len(run.stages) > 1 else 3)


def bond_height(run: RunView, part: Part) -> float:
    return 1.1 + 1.45 * len(bond_rows(run, part))


def bond_chart(run: RunView, part: Part) -> Chart:
    caption = "Force is for all pieces together. Peel is positive in tension; damage of 1 is debonded."
    if not part.has_bond_stresses:
        caption = "The bond is perfect, so the model gives no slip or bond stress."
    return Chart(caption, bond_height(run, part), partial(draw_bond, run, part))


def force_chart(run: RunView) -> Chart:
    caption = "For the whole section, reinforcement included. Sagging is drawn downward."
    return Chart(caption, 4.8 if len(force_rows(run)) == 4 else 6.6, partial(draw_forces, run))


def profile_charts(run: RunView) -> dict[str, Chart]:
    if not len(run.frame_steps):
        return {}
    bonds = {f"bond:{part.name}": bond_chart(run, part) for part in run.reinforcements}
    return bonds | {"forces": force_chart(run)}
