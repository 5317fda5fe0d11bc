"""Stress and damage over the beam's side, with a slider. page.js draws what is packed here."""

import base64
import json
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..plots.style import outline
from ..quantities import magnitude, quantity, with_unit
from ..run_view import ABSENT, ELASTIC, Part, RunView
from .markup import Markup, note, tag

MOST_FRAMES, MOST_POINTS, ROWS, FRAMED_EVENTS = 100, 240, 64, 8
CELL_BUDGET = 700_000  # frames times points times rows, which keeps the page small enough to mail
FULL_SCALE = 127  # of the byte that holds a stress


def evenly(count: int, most: int) -> NDArray[np.intp]:
    return np.unique(np.linspace(0, count - 1, min(count, most)).round().astype(np.intp))


def packed(values: NDArray[Any], dtype: type) -> str:
    return base64.b64encode(values.astype(dtype).tobytes()).decode()


def short(values: NDArray[Any]) -> list[Any]:
    return [float(f"{value:.5g}") if np.isfinite(value) else None for value in values]


def chosen_frames(run: RunView, point_count: int) -> NDArray[np.intp]:
    """Evenly spread, with the peak and both sides of the first events."""
    events = run.events["step"].head(FRAMED_EVENTS)
    steps = [run.peak_step, *events, *(events + 1)]
    most = min(MOST_FRAMES, CELL_BUDGET // (ROWS * point_count))
    return np.union1d(evenly(len(run.frame_steps), most), [run.nearest_frame(step) for step in steps])


def row_fibres(run: RunView, condition: NDArray[np.uint8]) -> NDArray[np.intp]:
    """By point and row, the beam's fibre there. The outer rows are the outer fibres, however thin."""
    own = np.flatnonzero(run.fibre_reinforcement < 0)
    bottom, top = (edge[own] for edge in run.fibre_strips)
    heights = run.depth * (np.arange(ROWS) + 0.5) / ROWS
    heights[[0, -1]] = 0, run.depth
    gap = np.maximum(0, np.maximum(bottom - heights[:, None], heights[:, None] - top))
    return np.array(
        [own[np.argmin(gap + run.depth / ROWS * (each[own] == ABSENT), axis=1)] for each in condition]
    )


def fibre_data(run: RunView, frames: NDArray[np.intp], points: NDArray[np.intp]) -> dict[str, Any]:
    stresses, conditions, parts, scale, index = [], [], [], 0.0, None
    for frame in map(int, frames):
        stress, condition = (run.result.array(f"fibres/{name}", frame) for name in ("stress", "condition"))
        scale = max(scale, float(np.abs(np.nan_to_num(stress[:, run.fibre_reinforcement < 0])).max()))
        stress, condition = np.nan_to_num(stress[points]), condition[points]
        index = row_fibres(run, condition) if index is None else index
        stresses.append(np.take_along_axis(stress, index, 1))
        conditions.append(np.take_along_axis(condition, index, 1))
        parts.append(
            [worst(condition[:, run.fibre_reinforcement == part.index]) for part in run.reinforcements]
        )
    levels = np.round(np.array(stresses) * FULL_SCALE / (scale or 1))
    return {
        "scale": scale or 1,
        "stress": packed(levels, np.int8),
        "condition": packed(np.array(conditions), np.uint8),
        "partCondition": packed(np.array(parts), np.uint8),
    }


def worst(conditions: NDArray[np.uint8]) -> NDArray[Any]:
    absent = conditions == ABSENT
    return np.where(absent.all(axis=1), ABSENT, np.where(absent, ELASTIC, conditions).max(axis=1))


def part_data(run: RunView, part: Part, frames: NDArray[np.intp], points: NDArray[np.intp]) -> dict[str, Any]:
    data: dict[str, Any] = {"name": part.name, "start": part.start, "end": part.end, "height": part.height}
    for key, name in (("shear", "shear_MPa"), ("damage", "damage")) if part.has_bond_stresses else ():
        data[key] = [short(values) for values in run.bond_field(part, name)[frames][:, points]]
    return data


def step_label(run: RunView, step: int) -> str:
    stage, column = run.describe_step(step)
    row = run.history.iloc[step]
    keys = [column, *(["resistance_N"] if stage.dynamic else []), "deflection_mm"]
    facts = [f"{quantity(key).name.lower()} {with_unit(key, row[key])}" for key in keys]
    facts += [f"with {stage.earlier_text}"] if stage.earlier_text else []
    return " · ".join([*([stage.name] if len(run.stages) > 1 else []), f"Step {step}", *facts])


def history(run: RunView, steps: NDArray[np.int64]) -> dict[str, Any]:
    """The small curve that shows where the slider is."""
    stages = run.begun_stages
    x, y = run.history["deflection_mm"].to_numpy(), run.history["load_N"].to_numpy() / 1e3
    labels = "Deflection (mm)", "Load (kN)"
    if len(stages) > 1 or stages[0].load_column not in ("load_N", "resistance_N"):
        x, y, labels = np.arange(len(x), dtype=float), x, ("Step", "Deflection (mm)")
    elif stages[0].dynamic:
        x, y, labels = run.history["time_s"].to_numpy() * 1e3, x, ("Time (ms)", "Deflection (mm)")
    kept = outline(x, y)
    return {
        "labels": labels,
        "x": short(x[kept]),
        "y": short(y[kept]),
        "at": [short(x[steps]), short(y[steps])],
    }


def viewer_data(run: RunView) -> dict[str, Any]:
    points = evenly(len(run.point_x), MOST_POINTS)
    if len(run.point_x) > MOST_POINTS:  # half by position, as graded points crowd at the reinforcement's ends
        places = np.searchsorted(run.point_x, np.linspace(0, run.point_x[-1], MOST_POINTS // 2))
        points = np.union1d(evenly(len(run.point_x), MOST_POINTS // 2), places)
    frames, nodes = chosen_frames(run, len(points)), evenly(len(run.node_x), MOST_POINTS)
    steps, peak = run.frame_steps[frames], run.nearest_frame(run.peak_step)
    failure = run.governing_stage and run.governing_stage.summary.get("failure_x_mm")
    return {
        "length": run.length,
        "depth": run.depth,
        "rows": ROWS,
        "x": short(run.point_x[points]),
        "nodes": short(run.node_x[nodes]),
        "deflection": [short(values) for values in run.field("deflection_mm")[frames][:, nodes]],
        "supports": [
            [magnitude(each["at"]), each["type"] == "fixed"] for each in run.result.case["supports"]
        ],
        "labels": [step_label(run, int(step)) for step in steps],
        "history": history(run, steps),
        "parts": [part_data(run, part, frames, points) for part in run.reinforcements],
        "fibres": fibre_data(run, frames, points) if run.has_fibres else None,
        "first": int(np.searchsorted(frames, peak)),
        "probe": failure or float(run.point_x[np.argmax(np.abs(run.field("moment_Nmm")[peak]))]),
    }


def viewer(run: RunView) -> Markup:
    if not len(run.frame_steps):
        return note("This result holds no fields along the beam. The case's `output.fields` turns them on.")
    data = viewer_data(run)
    count, total = len(data["labels"]), len(run.history)
    slider = tag("input", type="range", min=0, max=count - 1, value=data["first"], aria_label="Step")
    caption = f"{count} of {total} steps; `output.fields` sets how many are kept. "
    caption += "Deflections and the depth are drawn at scales of their own. "
    caption += (
        "Point at the beam for the stress in a section, which is rounded to 1% of the colour scale."
        if run.has_fibres
        else "Stresses were not saved: the case's `output.fibres` turns them on."
    )
    return tag(
        "div",
        tag("div", tag("button", "Play", type="button"), slider, class_="controls"),
        tag("output", data["labels"][data["first"]]),
        tag("canvas", role="img", aria_label="Stress and damage over the side of the beam"),
        tag("noscript", "This view needs JavaScript."),
        note(caption),
        tag(
            "script",
            Markup(json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")),
            type="application/json",
        ),
        id="viewer",
    )
