"""Charts of a run from step to step."""

from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from ..measured import Measured
from ..quantities import quantity, sentence
from ..run_view import RunView, Stage
from . import style
from .style import Chart, line, literal, shown

ENERGIES = {
    "stored": ("Stored", style.SKY),
    "kinetic": ("Kinetic", style.GREEN),
    "plastic": ("Yielding and crushing", style.AMBER),
    "bond": ("Debonding and friction", style.PINK),
    "released": ("Released in ruptures and jumps", style.RED),
    "damped": ("Damped", style.GREY),
}
MOST_EVENTS = 40  # marked and listed; the export has them all


def static_stages(run: RunView) -> list[Stage]:
    return [stage for stage in run.begun_stages if not stage.dynamic]


def static_axes(run: RunView) -> tuple[str, str]:
    """Without transverse loads, as in a pull-out test, the curve is of whatever does load the beam."""
    columns = {stage.load_column for stage in static_stages(run)}
    governing = run.governing_stage
    if governing and governing.failed and governing.load_column == "axial_load_N":  # as after self-weight
        columns = {"axial_load_N"}
    if "load_N" in columns:
        return "deflection_mm", "load_N"
    if "axial_load_N" in columns:
        return "load_displacement_mm", "axial_load_N"
    return "deflection_mm", "load_factor"


def listed(events: pd.DataFrame) -> pd.DataFrame:
    return events[events.index < MOST_EVENTS]


def event_places(run: RunView, stage: Stage, x: str, y: str) -> pd.DataFrame:
    """An event knows its own load and deflection; for other columns, the step after it stands in."""
    events = listed(stage.events)
    places = run.history.iloc[np.minimum(events["step"], len(run.history) - 1)].set_axis(events.index)
    own = {key: events[key] for key in (x, y) if key in events}
    if stage.summary.get("load_is_axial"):  # its events give the size of that load
        own["load_N"] = places["load_N"]
        own["axial_load_N"] = np.copysign(events["load_N"], stage.rows["axial_load_N"].sum())
    return places.assign(**own, **({"resistance_N": events["load_N"]} if stage.dynamic else {}))


def name_events(axes: Axes, events: pd.DataFrame) -> None:
    for index, kind in listed(events)["kind"].head(10).items():
        axes.plot(
            [], [], "o", markersize=5, color=style.RED, mfc="white", label=f"{index + 1}  {sentence(kind)}"
        )


def draw_load_deflection(run: RunView, measured: Measured | None, figure: Figure) -> None:
    axes, stages, (x, y) = figure.subplots(), static_stages(run), static_axes(run)
    places = []
    for stage in stages:
        earlier = stage.earlier(y)
        loads = shown(stage.rows, y) + earlier * quantity(y).factor
        name = literal(stage.name) if len(stages) > 1 else "Computed"
        if np.ptp(loads) or np.ptp(shown(stage.rows, x)) > 1e-9 or stage is stages[-1]:
            line(axes, shown(stage.rows, x), loads, color=style.colour(len(axes.lines)), label=name)
        events = event_places(run, stage, x, y)
        places.append(events.assign(**{y: events[y] + earlier}))
    style.overlay(axes, measured, x, y)
    events = pd.concat(places)
    style.mark_events(axes, shown(events, x), shown(events, y), (events.index + 1).tolist())
    name_events(axes, run.events.loc[events.index])
    style.label(axes, x, y)
    if any(stage.earlier(y) for stage in stages):
        axes.set_ylabel(f"{quantity(y).name} of all stages together (kN)")
    style.start_at_zero(axes)
    style.legend(axes, 2, loc="best")


def sdof_history(run: RunView, stage: Stage) -> pd.DataFrame | None:
    name = f"one_mass/{[each.name for each in run.stages].index(stage.name)}"
    return run.result.table(name) if name in run.result.tables else None


def draw_response(run: RunView, stage: Stage, axes: Axes, x: str, y: str) -> None:
    line(axes, shown(stage.rows, x), shown(stage.rows, y), label="Beam")
    sdof = sdof_history(run, stage)
    if sdof is not None and y in sdof:
        line(axes, shown(sdof, x), shown(sdof, y), color=style.AMBER, dashes=(4, 2), label="SDOF system")
    if y in ("deflection_mm", "resistance_N"):
        events = event_places(run, stage, x, y)
        style.mark_events(axes, shown(events, x), shown(events, y), (events.index + 1).tolist())
    style.label(axes, x, y)


def draw_reactions(run: RunView, stage: Stage, axes: Axes) -> None:
    for index, at in enumerate(run.result.array("layout/support_x")):
        reactions = shown(stage.rows, f"support.{index}.reaction_N")
        colour = (style.VIOLET, style.SKY, style.GREEN, style.PINK)[index % 4]
        look = {"color": colour, "linewidth": 1.3, "linestyle": "--" if index % 2 else "-"}
        line(axes, shown(stage.rows, "time_s"), reactions, label=f"Support at {at:g} mm", **look)
    style.label(axes, "time_s", "reaction_N")


def draw_blast(run: RunView, stage: Stage, measured: Measured | None, figure: Figure) -> None:
    pressure, deflection, resistance, loop, reactions, rate = grid = style.panels(figure, 6, 2)
    time, pressures = shown(stage.rows, "time_s"), shown(stage.rows, "pressure_MPa")
    kept = style.outline(pressures)
    pressure.fill_between(time[kept], pressures[kept], color=style.BLUE, alpha=0.12, linewidth=0)
    draw_response(run, stage, pressure, "time_s", "pressure_MPa")
    draw_response(run, stage, deflection, "time_s", "deflection_mm")
    style.overlay(deflection, measured, "time_s", "deflection_mm")
    draw_response(run, stage, resistance, "time_s", "resistance_N")
    draw_response(run, stage, loop, "deflection_mm", "resistance_N")
    draw_reactions(run, stage, reactions)
    draw_response(run, stage, rate, "time_s", "strain_rate_per_s")
    for axes in grid:
        axes.margins(x=0.03 if axes is loop else 0, y=0.12)
    style.legend_above(figure, grid, 5)


def progress(run: RunView, axes: Axes) -> NDArray[np.float64]:
    """Labels the x axis, and places each step on it. Stages get equal room, however many steps they took."""
    stages = run.begun_stages
    if len(stages) == 1:
        axes.set_xlabel("Time (ms)" if stages[0].dynamic else "Step")
        axes.locator_params("x", integer=not stages[0].dynamic)
        return shown(run.history, "time_s") if stages[0].dynamic else np.arange(len(run.history), dtype=float)
    axes.set_xticks(range(len(stages) + 1), [""] * (len(stages) + 1))
    names = [literal(stage.name)[: max(3, 90 // len(stages))] for stage in stages]
    axes.set_xticks(np.arange(len(stages)) + 0.5, names, minor=True)
    axes.tick_params("x", which="minor", length=0, pad=6)
    axes.set_xlabel("Steps of each stage")
    return np.concatenate([np.linspace(at, at + 1, len(stage.rows)) for at, stage in enumerate(stages)])


def draw_energy(run: RunView, figure: Figure) -> None:
    axes, history = figure.subplots(), run.history
    joules = {name: history[f"energy.{name}_Nmm"].fillna(0).to_numpy() / 1e3 for name in ["work", *ENERGIES]}
    along = progress(run, axes)
    kept = np.concatenate(
        [
            stage.rows.index[style.outline(shown(stage.rows, "energy.kinetic_Nmm"))]
            for stage in run.begun_stages
        ]
    )
    along = along[kept]
    present = [name for name in ENERGIES if np.abs(joules[name]).max() > 1e-6 * np.abs(joules["work"]).max()]
    if present:
        labels, colours = zip(*(ENERGIES[name] for name in present), strict=True)
        axes.stackplot(
            along, *(joules[name][kept] for name in present), labels=labels, colors=colours, alpha=0.75
        )
    axes.plot(along, joules["work"][kept], color=style.INK, label="Work done")
    axes.set_ylabel("Energy (J)")
    axes.margins(x=0)
    handles, names = axes.get_legend_handles_labels()
    axes.legend(handles[::-1], names[::-1], loc="upper left", bbox_to_anchor=(1.01, 1))


def history_charts(run: RunView, measured: Measured | None) -> dict[str, Chart]:
    charts = {}
    timed = measured if measured and measured.quantities[0] == "time" else None
    if static_stages(run):
        curve = None if timed else measured
        charts["load-deflection"] = Chart("", 4.2, partial(draw_load_deflection, run, curve), curve)
    shots = [stage for stage in run.begun_stages if stage.dynamic]
    for stage in shots:
        caption = (
            "Resistance is the static load of the same pattern that causes the same moment at the monitor."
        )
        curve = timed if stage is shots[-1] else None
        charts[f"blast:{stage.name}"] = Chart(caption, 7.6, partial(draw_blast, run, stage, curve), curve)
    if len(run.history) > 1:
        caption = "Where the work went. The stack meets the line where energy is in balance."
        charts["energy"] = Chart(caption, 3.1, partial(draw_energy, run))
    return charts
