"""The page of a run: the verdict, then the evidence."""

from typing import Any

from ..plots.histories import MOST_EVENTS
from ..plots.style import Chart
from ..quantities import known, number, quantity, sentence, with_unit, words
from ..result import Result
from ..run_view import RunView, Stage
from .drawing import drawings
from .markup import (
    Markup,
    comparison,
    folded,
    joined,
    note,
    notice,
    picture,
    pictures,
    prose,
    row_table,
    section,
    table,
    tag,
    tiles,
)
from .viewer import viewer

ENDINGS = {
    "deflection": "It stopped at the deflection asked for.",
    "load_factor": "It stopped at the load asked for.",
    "load_drop": "It stopped when the load had fallen as far as asked.",
    "slip": "It stopped at the slip asked for.",
    "duration": "It ran for its duration: the time asked for, or else until its largest swings were past.",
    "collapse": "It ended in collapse.",
    "deflection_limit": "It ended when the damaged beam had deflected a quarter of its span.",
    "strength": "It stopped where a material reached its strength, away from a corner.",
    "interrupted": "It was interrupted.",
    "step_budget": "It ran out of steps.",
    "no_convergence": "It ended when the solver found no equilibrium.",
}
STATIC_TILES = {
    "stiffness_N_per_mm": "Initial stiffness",
    "deflection_at_half_peak_mm": "Deflection at half peak",
    "final_deflection_mm": "Final deflection",
}
DYNAMIC_TILES = {
    "max_deflection_mm": "Largest deflection",
    "peak_resistance_N": "Peak resistance",
    "rebound_deflection_mm": "Rebound",
    "residual_deflection_mm": "Residual deflection",
    "max_reaction_N": "Largest reaction",
    "max_uplift_N": "Largest uplift",
    "max_shear_N": "Largest shear",
    "max_support_rotation_rad": "Support rotation",
    "ductility": "Ductility ratio",
}
END_INDICES = ("tsai_wu", "maximum_stress", "puck_fibre", "puck_interfibre")


def largest(stage: Stage, column: str) -> tuple[Any, Any]:
    """The value of greatest magnitude in the history, and the row it is in."""
    row = stage.rows.loc[stage.rows[column].abs().fillna(0).idxmax()]
    return row[column], row


def failure_text(stage: Stage) -> str:
    part, x = stage.summary.get("failure_reinforcement"), stage.summary.get("failure_x_mm")
    where = (f" of “{part}”" if part else "") + (f" at x = {with_unit('x_mm', x)}" if known(x) else "")
    return words(stage.summary["failure_mode"]) + where


def load_text(stage: Stage, load: float) -> str:
    """A stage's own load is not what the beam carries, if earlier stages left theirs on."""
    own, earlier = with_unit(stage.load_column, load), stage.earlier(stage.load_column)
    if not earlier:
        return own
    total = earlier + load if abs(earlier + load) > 1e-6 * abs(earlier) else 0
    return f"{with_unit('load_N', total)} in all ({own} in this stage)"


def reach(stage: Stage) -> str:
    """How far the stage took the beam."""
    if stage.dynamic:
        deflection, row = largest(stage, "deflection_mm")
        time = stage.summary.get("time_at_max_deflection_s", row["time_s"])
        deflection = stage.summary.get("max_deflection_mm", deflection)
        return f"deflection {with_unit('x_mm', deflection)} at {with_unit('time_s', time)}"
    load, row = largest(stage, stage.load_column)
    if not load:
        under = stage.earlier_text and f" under {stage.earlier_text}"
        return f"deflection {with_unit('x_mm', largest(stage, 'deflection_mm')[0])}{under}"
    name, deflection = quantity(stage.load_column).name.lower(), with_unit("x_mm", row[stage.motion_column])
    return f"{name} {load_text(stage, load)} at {deflection}"


def failure_below_peak(stage: Stage) -> str:
    """The load of the first failure, if that is not the stage's peak."""
    load = stage.failure_load
    if stage.dynamic or load is None or abs(load) >= 0.99 * abs(largest(stage, stage.load_column)[0]):
        return ""
    return load_text(stage, load)


def headline(stage: Stage) -> str:
    how = f"; {failure_text(stage)}" if stage.summary.get("failure_mode") else ""
    if how and (load := failure_below_peak(stage)):
        how = f"; first failure under {load}: {failure_text(stage)}"
    if not stage.finished:
        return f"Unfinished: largest {reach(stage)} so far{how}"
    if stage.past_peak:
        return f"{'Capacity: peak' if stage.reached_capacity else 'Peak'} {reach(stage)}{how}"
    if stage.summary.get("stop_reason") == "strength":
        return f"Strength reached: {reach(stage)}{how}"
    return (
        f"Largest {reach(stage)}{how}"
        if how or stage.timber_is_linear
        else f"No failure: largest {reach(stage)}"
    )


def explanation(run: RunView, stage: Stage) -> str:
    said = [f"This is the stage “{stage.name}”."] if len(run.stages) > 1 else []
    if earlier := stage.earlier_text:
        said.append(
            f"{'Its load comes on top of' if stage.given.get('loads') else 'It starts under'} {earlier}."
        )
    if ending := ENDINGS.get(stage.summary.get("stop_reason", "")):
        said.append(ending if said else ending.replace("It", "The analysis", 1))
    if stage.timber_is_linear:
        said.append("In the solid only a bond can fail, so this is not the beam's capacity.")
    elif stage.given.get("loads") and not stage.dynamic and not stage.past_peak:
        said.append("The load had not fallen, so this is not the capacity.")
    if stage.recovering:
        said.append("The load was rising again at the end, so a higher peak may follow.")
    elif stage.past_peak and not (stage.reached_capacity or stage.can_carry_more or stage.timber_is_linear):
        said.append("The timber had not broken, so a higher peak may follow.")
    if len(run.events) and not stage.failed:
        said.append(f"On the way: {', '.join(map(words, run.events['kind'].unique()))}.")
    if level := stage.summary.get("damage_level"):
        said.append(f"Damage level: {level}.")
    if skipped := [each.name for each in run.stages if not len(each.rows)]:
        said.append(f"Not run: {', '.join(skipped)}.")
    return " ".join(said)


def key_figures(stage: Stage) -> Markup:
    labels = DYNAMIC_TILES if stage.dynamic else STATIC_TILES
    entries = [(label, key, stage.summary.get(key)) for key, label in labels.items()]
    if stage.load_column in ("load_N", "axial_load_N"):
        load, row = largest(stage, stage.load_column)
        name = f"{'Peak' if stage.past_peak else 'Largest'} {quantity(stage.load_column).name.lower()}"
        entries[:0] = [
            (f"{name} of this stage" if stage.earlier_text else name, "load_N", load),
            (f"{quantity(stage.motion_column).name} there", "x_mm", row[stage.motion_column]),
        ]
    entries += [
        ("Load of earlier stages", "load_N", stage.earlier_load or None),
        ("Axial load of earlier stages", "load_N", stage.earlier_axial_load or None),
    ]
    return tiles([*entries, ("Energy error", "energy_error", stage.summary.get("energy_error"))])


def second_peak_notice(stage: Stage) -> Markup:
    """The headline gives the highest load, which the beam may have reached only after breaking."""
    if stage.load_column != "load_N":
        return Markup()
    peak, row = largest(stage, "load_N")
    ruptures = stage.events[stage.events["kind"].str.endswith("_rupture") & (stage.events["step"] < row.name)]
    if not len(ruptures) or abs(ruptures["load_N"].iloc[0]) > 0.99 * abs(peak):
        return Markup()
    first = ruptures.iloc[0]
    return notice(
        f"{sentence(first['kind'])} came first, at {load_text(stage, first['load_N'])}.",
        "The higher load is carried by a cracked beam. Rely on it only where tests confirm it.",
    )


def carry_notices(run: RunView) -> Markup:
    return joined(
        notice(
            "This run does not show whether the beam can carry more.",
            f"The stage “{stage.name}” stopped on a fall of load with the timber unbroken. ",
            prose("The load may rise past its peak: leave out `until` to follow the beam to its end."),
        )
        for stage in run.begun_stages
        if stage.can_carry_more
    )


def end_notices(run: RunView) -> Markup:
    """The indices end no analysis, so one above 1 must not hide under "No failure"."""
    worst: dict[str, tuple[float, str, Any]] = {}
    for stage in run.begun_stages:
        for name, part in stage.summary.get("reinforcement", {}).items():
            ends = [part.get(side) or {} for side in ("left_end", "right_end")]
            found = [
                (end[key], key, end["x_mm"]) for end in ends for key in END_INDICES if known(end.get(key))
            ]
            worst[name] = max([*found, worst.get(name, (0, "", 0))])
    return joined(
        notice(
            "Check the end of the reinforcement.",
            f"{quantity(key).name} reaches {number(index, 3)} at x = {with_unit('x_mm', x)}, "
            f"an end of “{name}”. A value of 1 is failure, which the analysis does not follow.",
        )
        for name, (index, key, x) in worst.items()
        if index >= 1
    )


def earlier_columns(stage: Stage) -> dict[str, float | None]:
    return {
        "earlier_load_N": stage.earlier_load or None,
        "earlier_axial_load_N": stage.earlier_axial_load or None,
    }


def overview_row(stage: Stage) -> dict[str, Any]:
    row = stage.summary | (earlier_columns(stage) if len(stage.rows) else {})
    if row.get("load_is_axial"):
        row["peak_axial_load_N"] = row.pop("peak_load_N")
    return row | ({"peak_load_N": None} if stage.dynamic else {})


def verdict(run: RunView, notices: Markup) -> Markup:
    stage = run.governing_stage
    if stage is None:
        return joined([tag("p", "No step was saved", class_="headline"), notices])
    keys = ["name", "stop_reason", "failure_mode", "failure_load_N", "peak_load_N", "peak_axial_load_N"]
    keys += ["peak_resistance_N", "earlier_load_N", "earlier_axial_load_N"]
    keys += ["max_deflection_mm", "final_deflection_mm", "damage_level"]
    overview = row_table([overview_row(each) for each in run.stages], keys) if stage.summary else None
    return joined(
        [
            tag("p", headline(stage), class_="headline"),
            tag("p", explanation(run, stage)),
            notices,
            carry_notices(run),
            second_peak_notice(stage),
            end_notices(run),
            key_figures(stage),
            overview if len(run.stages) > 1 else None,
        ]
    )


def event_table(run: RunView) -> Markup:
    stages = {stage.name: stage for stage in run.stages}
    rows = []
    for index, event in enumerate(run.events.head(MOST_EVENTS).to_dict("records")):
        stage = stages[event["stage"]]
        load = {
            "load_N": {"load_N": event["load_N"]},
            "resistance_N": {"resistance_N": event["load_N"], "time_s": event["time_s"]},
        }.get(stage.load_column, {"load_factor": event["load_factor"]}) | earlier_columns(stage)
        if stage.summary.get("load_is_axial"):
            load["axial_load_N"] = event["load_N"]
        event |= dict.fromkeys(("time_s", "load_N", "load_factor"))
        part = event["reinforcement"] or "beam"
        rows.append({**event, **load, "number": index + 1, "event": sentence(event["kind"]), "part": part})
    keys = ["number", "event", "part", *(["stage"] if len(run.stages) > 1 else []), "x_mm", "height_mm"]
    more = len(run.events) - len(rows)
    loads = [
        "load_factor",
        "load_N",
        "axial_load_N",
        "resistance_N",
        "earlier_load_N",
        "earlier_axial_load_N",
    ]
    listing = row_table(rows, [*keys, "time_s", *loads, "deflection_mm"])
    return joined([listing, more and note(f"`lamella export` lists {more} more.")])


def sdof_table(stage: Stage) -> Markup:
    sdof = stage.summary.get("one_mass")
    if not sdof:
        return Markup()
    beam = {**stage.summary, "period_s": stage.summary.get("first_period_s")}
    return comparison({"SDOF system": sdof, "Beam": {key: beam.get(key) for key in sdof}})


def pulse_text(stage: Stage) -> Markup:
    facts = {**(stage.summary.get("pulse") or {}), "first_period_s": stage.summary.get("first_period_s")}
    names = {
        "peak_kPa": "Peak",
        "impulse_kPa_ms": "impulse",
        "duration_ms": "duration",
        "first_period_s": "the beam's first period",
    }
    said = [f"{name} {with_unit(key, facts[key])}" for key, name in names.items() if known(facts.get(key))]
    return tag("p", ", ".join(said), ".") if "peak_kPa" in facts else Markup()


def blast_parts(run: RunView, charts: dict[str, Chart]) -> Markup:
    return joined(
        [
            tag("h3", stage.name) if len(run.stages) > 1 else None,
            pulse_text(stage),
            picture(f"blast:{stage.name}", charts[f"blast:{stage.name}"]),
            sdof_table(stage),
        ]
        for stage in run.begun_stages
        if stage.dynamic
    )


def reinforcement_tables(run: RunView, name: str) -> Markup:
    found = {each.name: each.summary["reinforcement"][name] for each in run.begun_stages if each.summary}
    ends = {
        f"{stage}, {words(side)}" if len(found) > 1 else sentence(side): part.get(side) or {}
        for stage, part in found.items()
        for side in ("left_end", "right_end")
    }
    bonded = {stage: part for stage, part in found.items() if known(part.get("max_force_N"))}
    end_table = comparison({label: end for label, end in ends.items() if known(end.get("x_mm"))})
    meaning = (
        "Stresses at the ends are averaged over the case's `averaging_length`. An index of 1 is failure."
    )
    tables = tag("div", comparison(bonded), end_table and tag("div", end_table, note(meaning)), class_="pair")
    return joined([tables, load_remarks(run)])


def reinforcement_part(run: RunView, name: str, charts: dict[str, Chart]) -> Markup:
    chart = picture(f"bond:{name}", charts.get(f"bond:{name}"))
    return joined([tag("h3", name), chart, reinforcement_tables(run, name)])


def load_remarks(run: RunView) -> Markup:
    """For tables, whose loads are each stage's own."""
    said = []
    for stage in run.begun_stages:
        if stage.summary.get("load_is_axial"):
            said.append(f"In “{stage.name}”, each load is the size of the axial load.")
        if earlier := stage.earlier_text:
            said.append(f"In “{stage.name}”, loads come on top of {earlier}.")
    return tag("p", " ".join(said), class_="note") if said else Markup()


def compared_name(key: str) -> str:
    """`reinforcement.plate.left_end.tsai_wu` with its owner in brackets."""
    owner, _, last = key.removeprefix("reinforcement.").rpartition(".")
    for side in ("left", "right"):
        owner = owner.replace(f".{side}_end", f", {side} end")
    return quantity(last).name + (f" ({owner})" if owner else "")


def verification_table(run: RunView) -> Markup:
    found = {stage.name: changes for stage in run.stages if (changes := stage.summary.get("verification"))}
    keys = dict.fromkeys(key for changes in found.values() for key in changes if key != "failure_mode_agrees")
    rows = [
        [compared_name(key), *(percentage(changes.get(key)) for changes in found.values())] for key in keys
    ]
    verdicts = {True: "agrees", False: "differs", None: "not verified"}
    rows.append(["Failure mode", *(verdicts[changes["failure_mode_agrees"]] for changes in found.values())])
    meaning = "The change of each figure with elements and steps of half the size. Over 3% brings a warning."
    return joined([table(["", *found], rows), note(meaning)]) if found else Markup()


def percentage(change: float | None) -> str:
    return "–" if change is None else f"{round(100 * change, 2) + 0.0:+.2f}%".replace("-", "−")


def every_figure(run: RunView) -> Markup:
    summaries = {stage.name: stage.summary for stage in run.stages if stage.summary}
    if not summaries:
        return Markup()
    return folded("Every figure of each stage", comparison(summaries, skip=["name"]), load_remarks(run))


def run_page(result: Result, charts: dict[str, Chart], notices: Markup) -> tuple[Markup, Markup]:
    run = RunView(result)
    sections = [
        section("Verification", verification_table(run)),
        section("Beam", drawings(run)),
        section("Load and deflection", pictures(charts, "load-deflection")),
        section("Blast", blast_parts(run, charts)),
        section("Events", event_table(run)),
        section("Stress and damage", viewer(run)),
        section("Reinforcement", (reinforcement_part(run, part.name, charts) for part in run.reinforcements)),
        section("Along the beam", pictures(charts, "forces")),
        section("Energy", pictures(charts, "energy")),
        section("Summary", every_figure(run)),
    ]
    return verdict(run, notices), joined(sections)
