"""Which charts a result has."""

from collections.abc import Sequence
from pathlib import Path

from matplotlib.figure import Figure

from ..errors import LamellaError
from ..measured import Measured, MissingColumn, read_measured
from ..result import STEPPED, FilePath, Result
from ..run_view import RunView
from ..solid_view import SolidView
from .capacities import pressure_impulse_charts, section_charts
from .histories import history_charts, static_axes, static_stages
from .populations import population_charts
from .profiles import profile_charts
from .solids import solid_charts
from .studies import StudyView, curve_axes, study_charts
from .style import WIDTH, Chart, shown, styled

MEASURABLE = {
    "deflection_mm": "deflection",
    "load_displacement_mm": "deflection",
    "load_N": "load",
    "axial_load_N": "load",
    "time_s": "time",
    "curvature_per_mm": "curvature",
    "moment_Nmm": "moment",
}


def charts_of(result: Result, measured: Measured | None) -> dict[str, Chart]:
    if result.kind == "run":
        run = RunView(result)
        return history_charts(run, measured) | profile_charts(run)
    if result.kind == "solid":
        solid = SolidView(result)
        return solid_charts(solid) | history_charts(solid, measured)
    if result.kind == "study":
        return study_charts(result, measured)
    if result.kind == "section":
        return section_charts(result, measured)
    return population_charts(result) if result.kind == "characterise" else pressure_impulse_charts(result)


def comparable_curves(result: Result) -> list[tuple[str, tuple[str, str]]]:
    """The tables and columns that a measured curve can be laid over, the likeliest first."""
    if result.kind == "section":
        return [("curve", ("curvature_per_mm", "moment_Nmm"))]
    if result.kind == "study" and "curves" in result.tables:
        return [("curves", curve_axes(StudyView(result)))]
    if result.kind not in STEPPED:
        return []
    run = RunView(result)
    static = [static_axes(run)] if static_stages(run) and static_axes(run)[1] in MEASURABLE else []
    timed = [("time_s", "deflection_mm")] if any(stage.dynamic for stage in run.begun_stages) else []
    ends_timed = timed and run.begun_stages[-1].dynamic
    return [("history", keys) for keys in (timed + static if ends_timed else static + timed)]


def measured_for(result: Result, path: FilePath | None, columns: Sequence[str] | None) -> Measured | None:
    if path is None:
        if columns:
            raise LamellaError("columns are those of a measured curve; give its file too")
        return None
    refusals: list[LamellaError] = []
    for table, (x, y) in comparable_curves(result):
        try:
            measured = read_measured(
                Path(path), (MEASURABLE[x], MEASURABLE[y]), list(columns) if columns else None
            )
        except MissingColumn as error:
            refusals.append(error)
        else:
            ours = result.table(table)
            return measured.signed_like(shown(ours, x), shown(ours, y))
    raise refusals[0] if refusals else LamellaError(f"{result.path} has no curve to lay {path} over")


def pyplot_figure(
    result: Result, name: str | None, measured: FilePath | None, columns: Sequence[str] | None
) -> Figure:
    from matplotlib import pyplot

    curve = measured_for(result, measured, columns)
    charts = charts_of(result, curve)
    if curve and name is None:
        name = next(key for key, chart in charts.items() if chart.measured)
    found = [key for key in charts if name in (None, key, key.partition(":")[0])]
    if not found:
        raise LamellaError(f"{result.path} has no chart {name!r}; it has: {', '.join(charts) or 'none'}")
    chart = charts[found[0]]
    if curve and not chart.measured:
        raise LamellaError(f"the measured curve does not belong on the chart {name!r}; leave the name out")
    with styled():
        figure = pyplot.figure(figsize=(WIDTH, chart.height))
        chart.draw(figure)
    return figure
