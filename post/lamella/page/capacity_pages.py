"""The pages of `lamella section` and `lamella pi`."""

from typing import Any

from ..plots.capacities import MILESTONES
from ..plots.style import Chart
from ..quantities import known, sentence, with_unit, words
from ..result import Result
from .cross_section import cross_section
from .markup import Markup, comparison, folded, joined, notice, pictures, row_table, section, tag, tiles

SECTION_TILES = {
    "capacity_Nmm": "Moment capacity",
    "MOR_MPa": "Modulus of rupture",
    "bending_stiffness_Nmm2": "Bending stiffness",
    "neutral_axis_mm": "Elastic neutral axis",
}
MODES = {1: "with the compression side elastic", 2: "after crushing"}
NOT_OF_THE_SECTION = ("lamella", "status", "title", "strength_basis", "message", "at_mm")


def section_headline(summary: dict[str, Any]) -> str:
    if not known(summary.get("capacity_Nmm")):
        return "No capacity was reached"
    mode, cause = summary.get("failure_mode"), summary.get("failure_cause")
    how = (f"; {words(cause)}" if cause else "") + (f" {MODES[mode]} (failure mode {mode})" if mode else "")
    return f"Capacity: moment {with_unit('capacity_Nmm', summary['capacity_Nmm'])}{how}"


def nested_tables(title: str, values: dict[str, Any] | None) -> Markup:
    """Figures, then a table for each group of them."""
    groups = {name: group for name, group in (values or {}).items() if isinstance(group, dict)}
    return joined([comparison({title: values or {}}), *(nested_tables(*group) for group in groups.items())])


def section_page(result: Result, charts: dict[str, Chart], notices: Markup) -> tuple[Markup, Markup]:
    summary = result.summary
    place = f"At x = {with_unit('x_mm', summary.get('at_mm'))}"
    force = f"an axial force of {with_unit('load_N', summary.get('axial_force_N'))}"
    strengths = " Strengths are dynamic." if summary.get("dynamic_strengths") else ""
    verdict = [
        tag("p", section_headline(summary), class_="headline"),
        tag("p", f"{place}, with {force} and a perfect bond.{strengths}"),
        notices,
        tiles((label, key, summary.get(key)) for key, label in SECTION_TILES.items()),
    ]
    milestones = [{"event": sentence(name), **summary[name]} for name in MILESTONES if summary.get(name)]
    milestones.sort(key=lambda each: abs(each["curvature_per_mm"]))
    properties = comparison({"": summary}, skip=NOT_OF_THE_SECTION)
    sections = [
        section(
            "Moment and curvature",
            pictures(charts, "moment-curvature"),
            row_table(milestones, ["event", "moment_Nmm", "curvature_per_mm"]),
        ),
        section(
            "Section", tag("div", cross_section(result, summary.get("at_mm")), properties, class_="pair")
        ),
        section("Strain and stress", pictures(charts, "profile")),
        section("Shear", nested_tables("", summary.get("shear"))),
        section(
            "Hand method", pictures(charts, "hand-method"), nested_tables("", summary.get("hand_method"))
        ),
    ]
    return joined(verdict), joined(sections)


def pressure_impulse_page(result: Result, charts: dict[str, Chart], notices: Markup) -> tuple[Markup, Markup]:
    points, curves = result.table("points"), result.summary.get("curves") or []
    missing = points[points["pressure_kPa"].isna()]
    causes = ", ".join(f"{words(cause)}: {count}" for cause, count in missing["cause"].value_counts().items())
    limits = f"the limit “{curves[0]['limit']}”" if len(curves) == 1 else f"{len(curves)} limits"
    model = {"beam": "the full beam model", "one-mass": "the equivalent SDOF system"}.get(
        result.summary.get("model", "")
    )
    verdict = [
        tag("p", f"Pressures and impulses that reach {limits}", class_="headline"),
        tag("p", f"{len(points) - len(missing)} points", model and f", from {model}", "."),
        notices,
        len(missing)
        and notice("Some points are missing from the curves.", f"{sentence(causes)}.", grave=True),
        row_table(curves, ["limit", "pressure_asymptote_kPa", "impulse_asymptote_kPa_ms"]),
    ]
    listing = folded("Every point", row_table(points.to_dict("records"), list(points)))
    return joined(verdict), section("Diagram", pictures(charts, "pressure-impulse"), listing)
