"""The page of a solid: a run's verdict, then the ends close up and the contours."""

from ..plots.style import Chart
from ..quantities import known
from ..result import Result
from ..solid_view import SolidView
from .drawing import drawings
from .markup import Markup, joined, note, picture, pictures, section, tag, tiles
from .run_page import event_table, every_figure, reinforcement_tables, verdict, verification_table

END_TILES = {
    "timber_shear_MPa": "Mean shear at an end",
    "timber_across_MPa": "Mean peel at an end",
    "stress_concentration_factor": "Stress concentration factor",
    "energy_release_rate_N_per_mm": "Energy release rate",
}


def end_figures(solid: SolidView) -> Markup:
    ends = [
        part.get(side) or {}
        for stage in solid.begun_stages
        for part in stage.summary.get("reinforcement", {}).values()
        for side in ("left_end", "right_end")
    ]
    entries = []
    for key, label in END_TILES.items():
        values = [abs(end[key]) if "shear" in key else end[key] for end in ends if known(end.get(key))]
        entries.append((label, key, max(values, default=None)))
    cards = tiles(entries)
    return joined([cards, cards and note("Each is the largest of all ends and stages.")])


def missing_contours(solid: SolidView) -> Markup:
    output = solid.result.case["output"]
    if output["fields"] == "none" or not output["fibres"]:
        key = "`output.fields` is `none`" if output["fields"] == "none" else "`output.fibres` is `false`"
        return note(f"There are no contours, as {key}. Remove that from the case, and run it again.")
    return note("There are no contours, as no step with stresses was saved.")


def solid_page(result: Result, charts: dict[str, Chart], notices: Markup) -> tuple[Markup, Markup]:
    solid = SolidView(result)

    def shown(*names: str) -> Markup:
        return joined(picture(name, charts.get(name)) for name in names)

    parts = (
        [
            tag("h3", name),
            shown(f"left-end:{name}", f"right-end:{name}"),
            reinforcement_tables(solid, name),
            shown(f"bond:{name}", f"contours:{name}"),
        ]
        for name in (part.name for part in solid.reinforcements)
    )
    # A straight line from one step says no more than the verdict.
    curved = len(solid.history) > 2 or any(chart.measured for chart in charts.values())
    sections = [
        section("Verification", verification_table(solid)),
        section("Beam", drawings(solid)),
        section("Load and deflection", curved and pictures(charts, "load-deflection")),
        section("Events", event_table(solid)),
        section("Stresses", shown("contours") or missing_contours(solid)),
        section("Reinforcement", parts),
        section("Along the beam", pictures(charts, "forces")),
        section("Energy", len(solid.events) > 0 and pictures(charts, "energy")),
        section("Summary", every_figure(solid)),
    ]
    return joined([verdict(solid, notices), end_figures(solid)]), joined(sections)
