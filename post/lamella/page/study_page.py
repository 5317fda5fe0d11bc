"""The page of a study."""

from ..plots.studies import MOST_PARAMETERS, NO_FAILURE, StudyView
from ..plots.style import Chart
from ..quantities import as_text, figure, quantity, sentence, with_unit
from ..result import Result
from .markup import Markup, folded, joined, note, notice, pictures, prose, section, table, tag, tiles

MOST_ROWS = 30
LAST_STAGE_ONLY = "Loads and failure modes are the last stage's own. Loads of earlier stages are not added."
STATISTICS = {
    "mean": "Mean",
    "standard_deviation": "Standard deviation",
    "min": "Least",
    "max": "Greatest",
    "percentile_5": "5th percentile",
    "tolerance_limit": "Tolerance limit",
}


def peak_notices(study: StudyView) -> Markup:
    """What the peak load of a case is not."""
    cases = study.completed
    if study.dynamic or "can_carry_more" not in cases:
        return Markup()
    failed, peak = cases["failure_mode"] != "", cases["peak_load_N"].abs()
    at_target = cases["stop_reason"].isin(["deflection", "load_factor", "slip"])
    remarks = [
        (
            "Cases that can carry more",
            cases["can_carry_more"] == 1,
            "They stopped on a fall of load with the timber unbroken. Leave out `until` to go on.",
        ),
        (
            "Cases that stopped before the load fell",
            failed & at_target & (cases["final_load_N"].abs() >= 0.99 * peak),
            "Their largest load is not a capacity.",
        ),
        (
            "Cases that first failed below their peak",
            cases["failure_load_N"].abs() < 0.99 * peak,
            "The failure mode goes with `failure_load_N`, not with the peak load.",
        ),
        ("Cases with an axial load alone", cases["load_is_axial"] == 1, "Their loads are its size."),
    ]
    return joined(
        notice(f"{heading}: {chosen.sum()}.", prose(text))
        for heading, chosen, text in remarks
        if chosen.any()
    )


def verdict(study: StudyView, notices: Markup) -> Markup:
    done, total, key = len(study.completed), len(study.cases), study.responses[0]
    values, name = study.completed[key].dropna(), quantity(key).name
    span = f"; {name.lower()} from {figure(key, values.min())} to {with_unit(key, values.max())}"
    shares = [f"{sentence(outcome)}: {count}" for outcome, count in study.outcome.value_counts().items()]
    found = study.result.summary.get("statistics", {}).get(key) or {}
    parts = [
        tag("p", f"{done} of {total} cases completed{span if len(values) else ''}", class_="headline"),
        tag("p", ". ".join(shares), "."),
        len(study.result.case["stages"]) > 1 and tag("p", LAST_STAGE_ONLY),
        notices,
    ]
    if done < total:
        advice = (
            "The charts of response and the means leave them out; the first are listed with their reasons."
        )
        parts.append(notice(f"Cases without a result: {total - done}.", advice, grave=True))
    if warned := int((study.completed["message"] != "").sum()):
        parts.append(notice(f"Cases with a warning: {warned}.", "The first are listed below."))
    unbroken = int((study.outcome == NO_FAILURE).sum())
    if unbroken and key == "peak_load_N":
        parts.append(notice(f"Cases that did not fail: {unbroken}.", "Their largest load is not a capacity."))
    return joined(
        [
            *parts,
            peak_notices(study),
            tiles((label, key, found.get(each)) for each, label in STATISTICS.items()),
        ]
    )


def statistics_table(study: StudyView) -> Markup:
    rows = [
        [quantity(key).label, str(found["count"]), *(figure(key, found.get(each)) for each in STATISTICS)]
        for key, found in study.result.summary.get("statistics", {}).items()
    ]
    meaning = (
        "The tolerance limit is the 5th percentile at 75% confidence. Both are order statistics, and rank a "
        "case without a result below all the others."
    )
    return joined([table(["", "Cases", *STATISTICS.values()], rows), rows and note(meaning)])


def case_table(study: StudyView, troubled: bool) -> Markup:
    cases, units = study.cases, study.cases.attrs["units"]
    if troubled:
        cases = cases[(cases["message"] != "") | (cases["status"] != "completed")]
        cases = cases.sort_values("status", key=lambda status: status.map(rank), kind="stable")
        if "warnings" in cases:  # a completed case's message is only one of them
            faults = cases["message"].where(cases["status"] != "completed", "")
            cases = cases.assign(message=(faults + " | " + cases["warnings"]).str.strip(" |"))
    first_failure = ["failure_load_N"] if "failure_load_N" in cases else []
    keys = ["status", "message"] if troubled else [*study.responses, "failure_mode", *first_failure, "status"]
    varied = [
        path + (f" ({units[path]})" if units[path] not in ("", "1") else "") for path in study.parameters
    ]
    rows = [
        [
            str(case["case"]),
            *(as_text(case[p]) for p in study.parameters),
            *(figure(key, case[key]) for key in keys),
        ]
        for case in cases.head(MOST_ROWS).to_dict("records")
    ]
    more = len(cases) - len(rows)
    listing = table(["Case", *varied, *(quantity(key).label for key in keys)], rows)
    return joined([listing, more and note(f"`lamella export` lists {more} more.")])


def rank(status: str) -> int:
    """Faults before warnings, and those before cases never started."""
    return {"completed": 1, "not_run": 2}.get(status, 0)


def study_page(result: Result, charts: dict[str, Chart], notices: Markup) -> tuple[Markup, Markup]:
    study = StudyView(result)
    cut = len(study.all_parameters) > MOST_PARAMETERS and note(f"The first {MOST_PARAMETERS} parameters.")
    sections = [
        section("Response", pictures(charts, "response"), cut),
        section("Failure modes", pictures(charts, "failure-modes")),
        section("Distributions", pictures(charts, "distributions"), statistics_table(study)),
        section("Curves", pictures(charts, "curves")),
        section("Cases to look into", case_table(study, troubled=True)),
        section("Cases", folded("The table", case_table(study, troubled=False))),
    ]
    return verdict(study, notices), joined(sections)
