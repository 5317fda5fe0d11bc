"""Charts of the simulated beams of `lamella characterise`."""

from functools import partial
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..quantities import sentence
from ..result import Result
from . import style
from .studies import draw_distribution
from .style import Chart, literal

Cells = list[dict[str, Any]]


def limits_of(cell: dict[str, Any], key: str = "mor_MPa") -> dict[str, Any]:
    strength = cell.get(key) or {}
    return {
        "Mean": strength.get("mean"),
        "5% exclusion limit": (strength.get("exclusion_limit") or {}).get("order_statistics"),
        "5% tolerance limit": (strength.get("tolerance_limit") or {}).get("order_statistics"),
    }


def draw_strengths(result: Result, cells: Cells, figure: Figure) -> None:
    beams = result.table("beams")
    for cell, axes in zip(
        cells, style.panels(figure, len(cells), style.shape(len(cells))[1], sharex=True), strict=True
    ):
        draw_distribution(axes, beams["mor_MPa"][beams["cell"] == cell["name"]], limits_of(cell))
        axes.set(title=literal(cell["name"]), xlabel="MOR (MPa)", ylabel="Beams")
        axes.tick_params(labelbottom=True)


def draw_cells(cells: Cells, figure: Figure) -> None:
    strength, modes = figure.subplots(1, 2, sharey=True)
    rows = np.arange(len(cells))
    limits = np.array([list(limits_of(cell).values()) for cell in cells], float)
    strength.plot(limits[:, ::2].T, [rows, rows], color="#b8c1ca", linewidth=2)
    strength.plot(limits[:, 0], rows, "o", color=style.INK, label="Mean")
    strength.plot(limits[:, 2], rows, "D", color=style.RED, label="5% tolerance limit")
    strength.set_yticks(rows, [literal(cell["name"]) for cell in cells])
    strength.set(xlabel="MOR (MPa)", ylim=(len(cells) - 0.5, -0.5))
    start = np.zeros(len(cells))
    for index, mode in enumerate(dict.fromkeys(mode for cell in cells for mode in cell["failure_modes"])):
        shares = 100 * np.array([cell["failure_modes"].get(mode, {}).get("share") or 0 for cell in cells])
        modes.barh(rows, shares, 0.6, start, color=style.colour(2 * index), label=sentence(mode))
        start += shares
    modes.set(xlabel="Share of failures (%)", xlim=(0, 100))
    style.legend_above(figure, [strength, modes], 6)


def population_charts(result: Result) -> dict[str, Chart]:
    cells = result.summary.get("cells")
    if not cells or "beams" not in result.tables:
        return {}
    caption = (
        "On the gross section. Limits are by order statistics; the tolerance limit is at 75% confidence."
    )
    return {
        "distributions": Chart(
            caption, 2.9 * style.shape(len(cells))[0], partial(draw_strengths, result, cells)
        ),
        "cells": Chart("", 1.2 + 0.34 * len(cells), partial(draw_cells, cells)),
    }
