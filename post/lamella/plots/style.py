"""What all charts share."""

import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from math import ceil
from typing import Any

import matplotlib as mpl
import matplotlib.style
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from ..measured import Measured
from ..quantities import quantity

INK, GREY, FAINT = "#1f2933", "#66727f", "#e4e8ec"
# After Okabe and Ito, so that readers who are colour-blind can tell them apart.
COLOURS = BLUE, RED, GREEN, AMBER, PINK, SKY, VIOLET, BROWN = (
    "#0b63a8",
    "#d1490c",
    "#00916a",
    "#e69f00",
    "#c5679b",
    "#56b4e9",
    "#5b4a9e",
    "#7a5230",
)
MARKERS = "osD^vPX<>"
WIDTH = 10.0  # inches
TAG_SIZE = (0.3, 0.2)  # inches
MOST_POINTS = 4000  # of a line

STYLE: Any = {
    "font.family": "sans-serif",
    "font.sans-serif": ["Arial", "Liberation Sans", "Helvetica", "DejaVu Sans"],
    "font.size": 9.5,
    "text.parse_math": False,  # a $ in a user's name is a dollar sign
    "text.color": INK,
    "axes.labelcolor": INK,
    "axes.edgecolor": "#9aa5b1",
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 10,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.formatter.useoffset": False,
    "axes.prop_cycle": mpl.rcsetup.cycler(color=COLOURS),
    "grid.color": FAINT,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "lines.linewidth": 1.7,
    "legend.fontsize": 9,
    "legend.edgecolor": "none",
    "legend.framealpha": 0.85,
    "figure.constrained_layout.use": True,
    "svg.fonttype": "none",
    "svg.hashsalt": "lamella",
}


@dataclass(frozen=True)
class Chart:
    caption: str
    height: float  # inches
    draw: Callable[[Figure], None]
    measured: Measured | None = None  # that it shows


@contextmanager
def styled() -> Iterator[None]:
    with matplotlib.style.context(["default", STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*(Glyph|does not support)")  # the browser has other fonts
        yield


def colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def literal(name: str) -> str:
    """Matplotlib leaves out of a legend whatever starts with an underscore."""
    name = "".join(letter if letter.isprintable() else " " for letter in name)
    name = name if len(name) <= 60 else f"{name[:59]}…"
    return f" {name}" if name.startswith("_") else name


def shown(table: pd.DataFrame, key: str) -> NDArray[np.float64]:
    return table[key].to_numpy(float) * quantity(key).factor


def label(axes: Axes, x: str, y: str) -> None:
    axes.set(xlabel=quantity(x).label, ylabel=quantity(y).label)


def outline(*series: NDArray[np.float64]) -> NDArray[np.intp]:
    """Which points of a long line to draw: the lowest and highest of each stretch, so no peak is lost."""
    count = len(series[0])
    if count <= MOST_POINTS:
        return np.arange(count)
    stretches = np.array_split(np.arange(count), MOST_POINTS // (2 * len(series)))
    kept = [
        stretch[pick(np.nan_to_num(values[stretch]))]
        for values in series
        for stretch in stretches
        for pick in (np.argmin, np.argmax)
    ]
    return np.unique([0, count - 1, *kept])


def line(axes: Axes, x: NDArray[np.float64], y: NDArray[np.float64], **options: Any) -> None:
    kept = outline(x, y)
    axes.plot(x[kept], y[kept], **{"marker": "o" if len(x) == 1 else "", **options})


def overlay(axes: Axes, measured: Measured | None, x: str, y: str) -> None:
    if measured:
        scaled = measured.x * quantity(x).factor, measured.y * quantity(y).factor
        line(
            axes,
            *scaled,
            color=INK,
            linewidth=1.1,
            dashes=(4, 2),
            label=f"Measured: {literal(measured.name)}",
        )


def legend(axes: Axes, least: int = 1, **options: Any) -> None:
    if len(axes.get_legend_handles_labels()[0]) >= least:
        axes.legend(**options)


def legend_above(figure: Figure, all_axes: Iterable[Axes], columns: int = 4) -> None:
    """One legend for several axes, in a band of its own."""
    entries: dict[str, Any] = {}
    for axes in all_axes:
        handles, names = axes.get_legend_handles_labels()
        entries |= dict(zip(names, handles, strict=True))
    if entries:
        band = (0.12 + 0.2 * ceil(len(entries) / columns)) / figure.get_figheight()
        figure.set_layout_engine("constrained", rect=(0, 0, 1, 1 - band))
        figure.legend(list(entries.values()), list(entries), loc="upper center", ncol=columns)


def shape(count: int) -> tuple[int, int]:
    """Rows and columns of small panels, leaving the fewest gaps."""
    columns = min(count, min((3, 4), key=lambda across: -count % across))
    return ceil(count / columns), columns


def panels(figure: Figure, count: int, columns: int, **options: Any) -> list[Axes]:
    columns = min(count, columns)
    grid = figure.subplots(ceil(count / columns), columns, squeeze=False, **options).ravel().tolist()
    for spare in grid[count:]:
        spare.remove()
    return grid[:count]


def start_at_zero(axes: Axes) -> None:
    """On each axis whose data has nothing below zero."""
    for bounds, limit in ((axes.dataLim.intervalx, axes.set_xlim), (axes.dataLim.intervaly, axes.set_ylim)):
        if bounds[1] > 0 and bounds[0] >= -1e-9 * bounds[1]:
            limit(0, 1.06 * bounds[1])


def mark_events(axes: Axes, x: NDArray[np.float64], y: NDArray[np.float64], numbers: list[int]) -> None:
    """Numbered as in the report's table. Events whose tags would overlap share one."""
    inches = axes.get_position().size * axes.figure.bbox.size / axes.figure.dpi
    width, height = axes.dataLim.size * TAG_SIZE / inches
    tags: list[tuple[float, float, list[int]]] = []
    for a, b, number in zip(x, y, numbers, strict=True):
        if not np.isfinite(a + b):
            continue
        axes.plot(a, b, "o", markersize=5, color=RED, markerfacecolor="white", zorder=4)
        near = (tag for tag in tags if abs(tag[0] - a) <= width and abs(tag[1] - b) <= height)
        if shared := next(near, None):
            shared[2].append(number)
        else:
            tags.append((a, b, [number]))
    box = {"boxstyle": "round,pad=0.3,rounding_size=0.5", "facecolor": RED, "linewidth": 0}
    for a, b, found in tags:
        text = ", ".join(map(str, found)) if len(found) < 5 else f"{found[0]} … {found[-1]}"
        offset = (-6 - 2 * len(text), 6)
        axes.annotate(
            text,
            (a, b),
            offset,
            "data",
            "offset points",
            ha="center",
            color="white",
            size=8,
            bbox=box,
            zorder=5,
        )
