"""The page of `lamella characterise`."""

from typing import Any

from ..plots.populations import Cells, limits_of
from ..plots.style import Chart
from ..quantities import figure, known, number, sentence, words
from ..result import Result
from .markup import Markup, comparison, joined, notice, pictures, section, table, tag

LIMITS = {"exclusion_limit": "5% exclusion limit", "tolerance_limit": "5% tolerance limit"}
POPULATIONS = {
    "mor_MPa": "Modulus of rupture, MOR (MPa)",
    "first_rupture_mor_MPa": "MOR at the first rupture (MPa)",
    "bumper_mor_MPa": "MOR when the bumper fails (MPa)",
    "moe_MPa": "Modulus of elasticity, MOE (MPa)",
    "apparent_moe_MPa": "Apparent MOE (MPa)",
    "moe_after_bumper_MPa": "MOE after the bumper fails (MPa)",
}
CAVEATS = (
    "Limits here are by order statistics, at 75% confidence for the tolerance limit. MOR is that of the "
    "highest load, which may come after the first rupture: rely on the gain only where tests confirm it. "
    "These are a model's values. Qualification under ASTM D7199 rests on tests of beams."
)


def percent(share: float | None, sign: str = "") -> str:
    return f"{100 * share:{sign}.1f}%".replace("-", "−") if share is not None else "–"


def overview(cells: Cells) -> Markup:
    headings = ["Cell", "Section (mm)", "Tension ratio (%)", "Beams", "Mean MOE (MPa)", "COV of MOR"]
    rows = [
        [
            cell["name"],
            f"{number(cell['width_mm'])} × {number(cell['depth_mm'])}",
            number(cell.get("tension_ratio_percent"), 3),
            str(cell["beams"]),
            number((cell.get("moe_MPa") or {}).get("mean")),
            percent((cell.get("mor_MPa") or {}).get("cov")),
            *(number(value) for value in limits_of(cell).values()),
            number(limits_of(cell, "first_rupture_mor_MPa")["5% tolerance limit"]),
        ]
        for cell in cells
    ]
    strengths = ["Mean MOR", *LIMITS.values(), "The same at first rupture"]
    return table([*headings, *(f"{name} (MPa)" for name in strengths)], rows)


def population_table(cells: Cells, key: str) -> Markup:
    columns = {}
    for cell in cells:
        found = cell.get(key) or {}
        limits = {
            f"{name}, {words(method)}": value
            for limit, name in LIMITS.items()
            for method, value in (found.get(limit) or {}).items()
        }
        columns[cell["name"]] = {**found, **limits}
    listing = comparison(columns)
    return joined([tag("h3", POPULATIONS[key]), listing]) if listing else listing


def mode_table(cells: Cells) -> Markup:
    def share(found: dict[str, float] | None) -> str:
        return f"{percent(found['share'])} ± {percent(found['standard_error'])}" if found else "–"

    modes = dict.fromkeys(mode for cell in cells for mode in cell["failure_modes"])
    rows = ([cell["name"], *(share(cell["failure_modes"].get(mode)) for mode in modes)] for cell in cells)
    return table(["Share ± standard error", *map(sentence, modes)], rows)


def judgement(check: dict[str, Any]) -> Markup:
    met = check.get("met")
    return tag(
        "span", {True: "met", False: "not met", None: "not judged"}[met], class_="met" if met else "missed"
    )


def acceptance_table(acceptance: dict[str, Any] | None) -> Markup:
    if not acceptance:
        return Markup()
    checks = {"exclusion_limit": "5% exclusion limit (MPa)", "moe": "Mean MOE (MPa)"}
    rows = []
    for cell in acceptance["cells"]:
        tests = [cell["name"], f"{cell['tests']}{'' if cell['enough_tests'] else ', too few'}"]
        for key, name in checks.items():
            check = cell.get(key) or {}
            values = number(check.get("model_MPa")), number(check.get("test_MPa"))
            rows.append([*tests, name, *values, percent(check.get("difference"), "+"), judgement(check)])
        mode = cell.get("failure_mode") or {}
        modes = (figure("failure_mode", mode.get(side)) for side in ("model", "test"))
        rows.append([*tests, "Failure mode", *modes, "", judgement(mode)])
    for key, name in checks.items():
        check = acceptance.get(key) or {}
        rows.append(
            ["All cells", "", name, "", "", percent(check.get("mean_difference"), "+"), judgement(check)]
        )
    untested = acceptance.get("untested_cells")
    listing = table(["Cell", "Tests", "Property", "Model", "Test", "Difference", "Criterion"], rows)
    return joined([listing, untested and tag("p", f"Without tests: {', '.join(untested)}.", class_="note")])


def headline(cells: Cells) -> str:
    limits = sorted(filter(known, (limits_of(cell)["5% tolerance limit"] for cell in cells)))
    beams = f"{sum(cell['beams'] for cell in cells)} simulated beams"
    span = " to ".join(dict.fromkeys(number(limit) for limit in limits[:1] + limits[-1:]))
    return (
        f"5% tolerance limit of MOR: {span} MPa, from {beams}"
        if limits
        else f"{beams}, with no tolerance limit"
    )


def population_page(result: Result, charts: dict[str, Chart], notices: Markup) -> tuple[Markup, Markup]:
    cells = result.summary.get("cells") or []
    unfinished = sum(cell.get("unfinished", 0) for cell in cells)
    verdict = [
        tag("p", result.status != "completed" and "Unfinished. ", headline(cells), class_="headline"),
        tag("p", CAVEATS),
        notices,
        unfinished and notice(f"Beams without a result: {unfinished}.", "The export lists them.", grave=True),
        overview(cells),
    ]
    sections = [
        section("Distributions", pictures(charts, "distributions")),
        section("Cells and failure modes", pictures(charts, "cells"), mode_table(cells)),
        section("Model against tests", acceptance_table(result.summary.get("acceptance"))),
        section("Statistics", (population_table(cells, key) for key in POPULATIONS)),
    ]
    return joined(verdict), joined(sections)
