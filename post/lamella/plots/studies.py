"""Charts of a study."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations
from math import ceil
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..measured import Measured
from ..quantities import as_text, known, number, quantity, sentence
from ..result import Result
from . import style
from .style import Chart, literal, shown

NO_FAILURE, FAILED_EARLIER = "no failure", "failed in an earlier stage"
MOST_CURVES, MOST_MAPPED, MOST_PARAMETERS, FEW_VALUES = 300, 4, 24, 30


class StudyView:
    def __init__(self, result: Result) -> None:
        self.result, self.cases = result, result.table("cases")
        self.completed = self.cases[self.cases["status"] == "completed"]
        mode = self.cases["failure_mode"].where(self.cases["failure_mode"] != "", NO_FAILURE)
        mode = mode.where(self.cases["stop_reason"] != "not_run", FAILED_EARLIER)
        self.outcome = mode.where(self.cases["status"] == "completed", self.cases["status"])
        self.all_parameters: list[str] = result.array("names/parameters").tolist()
        self.parameters = self.all_parameters[:MOST_PARAMETERS]
        self.dynamic = bool(self.completed["peak_resistance_N"].notna().any())
        self.load = "peak_resistance_N" if self.dynamic else "peak_load_N"
        keys = ["max_deflection_mm", self.load] if self.dynamic else [self.load, "max_deflection_mm"]
        self.responses = [key for key in keys if self.completed[key].nunique() > 1] or keys[:1]
        if not self.dynamic and self.completed["deflection_at_peak_mm"].nunique() > 1:
            self.responses = [self.load, "deflection_at_peak_mm"]

    def looks(self) -> Iterator[tuple[str, dict[str, Any]]]:
        """Each outcome, the commonest first, with one colour and marker for all charts."""
        modes = set(self.outcome[self.completed.index]) - {NO_FAILURE}
        index = 0
        for outcome in self.outcome.value_counts().index:
            look = (
                {"color": style.GREY, "marker": "o"}
                if outcome == NO_FAILURE
                else {"color": "k", "marker": "x"}
            )
            if outcome in modes:
                look = {"color": style.colour(index), "marker": style.MARKERS[index % len(style.MARKERS)]}
                index += 1
            yield outcome, {**look, "label": sentence(outcome)}

    def place(self, axis: Any, path: str) -> pd.Series:
        """Labels an axis with a parameter, and gives each case's position on it."""
        values, unit = self.cases[path], self.cases.attrs["units"][path]
        owner, _, key = map(literal, path.rpartition("."))
        name = f"{owner}.\n{key}" if len(path) > 26 and len(self.parameters) > 2 else literal(path)
        axis.set_label_text(name + (f" ({unit})" if unit not in ("", "1") else ""))
        if pd.api.types.is_numeric_dtype(values):
            axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
            return values
        codes, names = pd.factorize(values)
        if len(names) <= FEW_VALUES:
            slant = (
                {"rotation": 30, "ha": "right"} if axis.axis_name == "x" and len("".join(names)) > 24 else {}
            )
            axis.set_ticks(range(len(names)), [literal(name)[:24] for name in names], **slant)
        axis.axes.set(**{f"{axis.axis_name}lim": (-0.5, len(names) - 0.5)})
        return pd.Series(codes, values.index)


def scatter(axes: Axes, x: Any, y: Any, total: int, **look: Any) -> None:
    size = float(np.clip(60 / total**0.4, 1.5, 6))
    options = {"markersize": size, "alpha": 1 if len(x) < 100 else 0.6, "rasterized": total > 500}
    axes.plot(x, y, linestyle="", markeredgewidth=look["marker"] == "x", **{**options, **look})


def draw_response(study: StudyView, key: str, figure: Figure) -> None:
    _, columns = style.shape(len(study.parameters))
    grid = style.panels(figure, len(study.parameters), columns, sharey=True)
    values = pd.Series(shown(study.cases, key)).where(study.cases["status"] == "completed")
    for path, axes in zip(study.parameters, grid, strict=True):
        x = study.place(axes.xaxis, path)
        others = [study.cases[other] for other in study.all_parameters if other != path]
        points = pd.DataFrame({"x": x, "y": values})
        families = points.groupby(points.groupby(others).ngroup() if others else np.zeros(len(x)))
        if families.ngroups <= FEW_VALUES and x.nunique() <= 100:
            for _, family in families:
                axes.plot(*family.sort_values("x").to_numpy().T, color="#b8c1ca", linewidth=0.9)
        for outcome, look in study.looks():
            if (chosen := (study.outcome == outcome) & values.notna()).any():
                scatter(axes, x[chosen], values[chosen], len(x), **look)
    for axes in grid[::columns]:
        axes.set_ylabel(quantity(key).label)
    style.legend_above(figure, grid)


def parameter_pairs(study: StudyView) -> list[tuple[str, ...]]:
    return list(combinations(study.parameters[:MOST_MAPPED], 2)) or [tuple(study.parameters)]


def draw_map(study: StudyView, pair: tuple[str, ...], axes: Axes) -> None:
    x = study.place(axes.xaxis, pair[0])
    y = study.place(axes.yaxis, pair[1]) if len(pair) > 1 else 0 * x
    if len(pair) == 1:
        axes.set_yticks([])
    counts = pd.DataFrame({"x": x, "y": y, "outcome": study.outcome}).value_counts().reset_index(name="count")
    # Where cases share a spot, the rarer outcomes are drawn smaller, over the commoner.
    counts["rank"] = counts.groupby(["x", "y"]).cumcount()
    spots = int((counts["rank"] == 0).sum())
    size = float(np.clip(110 / spots**0.5, 1.5, 13))
    for outcome, look in study.looks():
        for rank, group in counts[counts["outcome"] == outcome].groupby("rank"):
            scatter(
                axes, group["x"], group["y"], spots, **look, markersize=size * 0.55**rank, zorder=3 + rank
            )
    axes.margins(0.08)


def draw_maps(study: StudyView, figure: Figure) -> None:
    pairs = parameter_pairs(study)
    grid = style.panels(figure, len(pairs), 3)
    for pair, axes in zip(pairs, grid, strict=True):
        draw_map(study, pair, axes)
    style.legend_above(figure, grid)


def draw_distribution(axes: Axes, values: Any, limits: dict[str, Any]) -> None:
    """A histogram with lines at the limits that are known."""
    values = np.asarray(values)[np.isfinite(values)]
    if len(values):
        spread = np.ptp(values) > 1e-9 * np.abs(values).max()
        span = None if spread else (values[0] - 0.5, values[0] + 0.5)
        counts, edges = np.histogram(values, int(np.clip(len(values) ** 0.5, 5, 50)), span)
        axes.stairs(counts, edges, fill=True, color=style.BLUE, alpha=0.35)
    looks = [(style.INK, "-"), (style.AMBER, "--"), (style.RED, "-")]
    for (name, value), (colour, dashes) in zip(limits.items(), looks, strict=True):
        if known(value):
            axes.axvline(
                value,
                ymax=0.7,
                color=colour,
                linestyle=dashes,
                linewidth=1.4,
                label=f"{name} {number(value)}",
            )
    axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10], integer=True))
    axes.set_ylim(0, 1.45 * axes.get_ylim()[1])
    style.legend(axes, loc="upper right", fontsize=8.5, framealpha=0.95)


def draw_distributions(study: StudyView, figure: Figure) -> None:
    for key, axes in zip(study.responses, style.panels(figure, len(study.responses), 2), strict=True):
        found = study.result.summary.get("statistics", {}).get(key) or {}
        names = {"mean": "Mean", "percentile_5": "5th percentile", "tolerance_limit": "Tolerance limit"}
        limits = {
            name: found.get(each) and found[each] * quantity(key).factor for each, name in names.items()
        }
        draw_distribution(axes, shown(study.completed, key), limits)
        axes.set(xlabel=quantity(key).label, ylabel="Cases")


def curve_axes(study: StudyView) -> tuple[str, str]:
    return ("time_s", "deflection_mm") if study.dynamic else ("deflection_mm", "load_N")


def draw_few(study: StudyView, lines: dict[int, Any], axes: Axes) -> None:
    for case, points in lines.items():
        values = ", ".join(as_text(study.cases[path][case]) for path in study.parameters)
        style.line(axes, points[:, 0], points[:, 1], label=literal(f"Case {case}: {values}"))


def draw_many(study: StudyView, lines: dict[int, Any], axes: Axes) -> None:
    for outcome, look in study.looks():
        if found := [points for case, points in lines.items() if study.outcome[case] == outcome]:
            options = {"alpha": 0.9 if len(lines) < 30 else 0.35, "rasterized": sum(map(len, found)) > 20000}
            axes.add_collection(LineCollection(found, colors=look["color"], linewidths=1, **options))
            axes.plot([], [], color=look["color"], label=look["label"])


def draw_curves(study: StudyView, measured: Measured | None, figure: Figure) -> None:
    axes, (x, y), curves = figure.subplots(), curve_axes(study), study.result.table("curves")
    chosen = study.completed["case"].iloc[:: ceil(len(study.completed) / MOST_CURVES)]
    curves = curves[curves["case"].isin(chosen)]
    curves = curves[curves["stage"] == curves.groupby("case")["stage"].transform("last")]
    lines = {case: np.column_stack([shown(rows, x), shown(rows, y)]) for case, rows in curves.groupby("case")}
    (draw_few if len(lines) <= len(style.COLOURS) else draw_many)(study, lines, axes)
    axes.autoscale_view()
    style.overlay(axes, measured, x, y)
    style.label(axes, x, y)
    style.start_at_zero(axes)
    style.legend_above(figure, [axes])


def study_charts(result: Result, measured: Measured | None) -> dict[str, Chart]:
    study, charts = StudyView(result), {}
    if study.parameters and len(study.completed):
        for key in study.responses:
            caption = "A mark for each completed case. Any lines join cases that differ in nothing else."
            height = 0.6 + 2.8 * style.shape(len(study.parameters))[0]
            charts[f"response:{key}"] = Chart(caption, height, partial(draw_response, study, key))
    if study.parameters and len(study.cases):
        caption = "Where cases share a spot, rarer outcomes are drawn smaller, over the commonest."
        height = 0.6 + (3.2 * ceil(len(parameter_pairs(study)) / 3) if len(study.parameters) > 1 else 1)
        charts["failure-modes"] = Chart(caption, height, partial(draw_maps, study))
    if len(study.completed) > 1:
        caption = "Over the completed cases. Limits are given only where all cases sample one population."
        charts["distributions"] = Chart(caption, 3.3, partial(draw_distributions, study))
    if "curves" in result.tables and len(study.completed):
        caption = f"The last stage of the completed cases, or of {MOST_CURVES} evenly picked at most."
        charts["curves"] = Chart(caption, 4.2, partial(draw_curves, study, measured), measured)
    return charts
