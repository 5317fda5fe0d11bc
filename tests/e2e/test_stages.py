"""What one stage leaves to the next, and when events are reported."""

import pytest
from plain_beams import (
    AREA,
    DEPTH,
    EI,
    ELASTIC,
    GA,
    INERTIA,
    LENGTH,
    STEEL,
    TIMBER,
    WIDTH,
    E,
    beam,
    force,
    static,
    with_plate,
)
from pytest import approx

MIDDLE = LENGTH / 2
MODULUS = WIDTH * DEPTH**2 / 6
BREAKING_LOAD = 4 * 40 * MODULUS / LENGTH
TO_FAILURE = {"until": {"load_drop": 0.5}}
ACROSS = {"tensile_strength_across": "1 MPa", "compressive_strength_across": "3 MPa"}
STIFF = {"law": "elastic", "E": "210 GPa", "G": "80 GPa"}
WEAK_BOND = {
    "law": "bilinear",
    "shear": {"stiffness": "50 MPa/mm", "strength": "3 MPa", "energy": "0.5 N/mm"},
}


def short_plate(material, *stages, **keys):
    ends = {"from": "750 mm", "to": "2250 mm"}
    return with_plate(beam(material, *stages), STIFF, WEAK_BOND, thickness=2, **ends, **keys)


def event_of(stage, kind):
    return next(event for event in stage["events"] if event["kind"] == kind)


def debonding_load(run):
    result = run(short_plate(ELASTIC, static([force(MIDDLE)], until={"load_drop": 0.01})))
    return result.stage["peak_load_N"]


def test_a_load_is_carried_alike_in_one_stage_or_two(run):
    first = 0.99 * debonding_load(run)
    whole = run(short_plate(ELASTIC, static([force(MIDDLE, 2 * first)]))).stage
    split = run(short_plate(ELASTIC, static([force(MIDDLE, first)], "dead"), static([force(MIDDLE, first)])))
    assert split.history["load_N"].min() < 0  # the dip takes more than the second stage had put on
    assert split.stage["stop_reason"] == whole["stop_reason"] == "load_factor"
    assert split.stage["final_deflection_mm"] == approx(whole["final_deflection_mm"], rel=1e-4)


def test_half_the_peak_is_found_where_the_stage_stops_at_it(run):
    peak = debonding_load(run)
    for share in (0.8, 0.85, 0.9, 0.95):
        dead = static([force(MIDDLE, share * peak)], "dead")
        stage = run(short_plate(ELASTIC, dead, static([force(MIDDLE)], **TO_FAILURE))).stage
        assert stage["deflection_at_half_peak_mm"] == approx(stage["final_deflection_mm"])


def test_no_stage_runs_on_a_beam_that_cannot_carry_its_dead_load(run):
    dead, live = static([force(MIDDLE, 0.75 * BREAKING_LOAD)], "dead"), static([force(MIDDLE)], **TO_FAILURE)
    result = run(beam(TIMBER, dead, live, static([force(MIDDLE)], "more")))
    assert [stage["stop_reason"] for stage in result.summary["stages"]] == [
        "load_factor",
        "collapse",
        "not_run",
    ]
    assert "no longer carries" in result.stderr
    assert "no longer carries" in run(beam(TIMBER, dead, live)).stderr


def test_unloading_is_no_failure(run):
    loading = static([force(MIDDLE)], until={"deflection": "40 mm"})
    first, second = run(short_plate(ELASTIC, loading, {"name": "off", "unload": "load"})).summary["stages"]
    assert (first["failure_mode"], second["failure_mode"]) == ("debonding", None)


def test_a_plate_adds_no_shear_strength_before_it_is_bonded(run):
    timber = {**TIMBER, "shear_strength": "0.5 MPa"}
    case = beam(timber, static([force(MIDDLE)], **TO_FAILURE), static([force(MIDDLE)], "later"))
    first = run(with_plate(case, STIFF, thickness=10, bonded_at="later")).summary["stages"][0]
    assert first["failure_mode"] == "timber_shear"
    assert first["peak_load_N"] == approx(2 * 0.5 * AREA / 1.5, rel=1e-3)


def test_end_indices_rest_on_the_dynamic_strengths(run):
    timber = {**TIMBER, **ACROSS, "shear_strength": "20 MPa", "dynamic_increase": 1.4}
    case = beam(timber, static([force(MIDDLE)], dynamic_strengths=True, **TO_FAILURE))
    stage = run(with_plate(case, STIFF, **{"from": "1300 mm", "to": "1700 mm"})).stage
    assert stage["failure_x_mm"] in (approx(1300), approx(1700))
    assert stage["reinforcement"]["plate"]["left_end"]["maximum_stress"] == approx(1, rel=1e-3)


def test_an_end_torn_off_by_prestress_shows_the_stress_that_did_it(run):
    plate = run(short_plate(ELASTIC, static([force(MIDDLE)]), prestress="100 kN")).stage["reinforcement"][
        "plate"
    ]
    assert plate["debonded_length_mm"] > 750
    assert 0.7 * 3 < plate["left_end"]["timber_shear_MPa"] <= 3


def test_a_support_yields_at_its_own_load(run):
    case = beam(TIMBER, static([force(MIDDLE)], **TO_FAILURE), held=("fixed", "roller"))
    case["supports"][0] |= {"rotational_stiffness": "1e11 N*mm/rad", "moment_capacity": "5e6 N*mm"}
    moment_per_load = LENGTH**2 / (16 * EI) / (LENGTH / (3 * EI) + 1 / (GA * LENGTH) + 1e-11)
    assert event_of(run(case).stage, "support_yield")["load_N"] == approx(5e6 / moment_per_load, rel=1e-4)


def test_a_layup_reports_both_its_yield_and_its_crushing(run):
    case = beam({**TIMBER, "compressive_strength": "25 MPa"}, static([force(MIDDLE)], **TO_FAILURE))
    case["materials"]["steel"] = {**STEEL, "yield_strength": "200 MPa"}
    layers = [{"thickness": "3 mm", "material": "steel"}, {"thickness": "197 mm", "material": "main"}]
    case["beam"]["section"] = {"width": f"{WIDTH} mm", "laminations": layers}
    stage = run(case).stage
    assert event_of(stage, "yield")["load_N"] < event_of(stage, "crushing")["load_N"] < stage["peak_load_N"]


def test_heat_crushes_a_held_beam_before_it_moves(run):
    """A linear beam keeps its deflection until it crushes."""
    timber = {**TIMBER, "tensile_strength": "90 MPa", "thermal_expansion": "50e-6 1/K", "creep_factor": 0}
    load = 4 * 20 * INERTIA / (DEPTH / 2) / LENGTH  # 20 MPa, to which the heat adds 1.4 times the rest
    heat = {"name": "heat", "type": "long-term", "temperature_change": f"{1.4 * 25 / (E * 50e-6)} K"}
    stage = run(beam(timber, static([force(MIDDLE, load)]), heat, held=("pin", "pin"))).stage
    moved = stage["final_deflection_mm"] - stage["initial_deflection_mm"]
    assert event_of(stage, "crushing")["deflection_mm"] - stage["initial_deflection_mm"] < 0.05 * moved


def test_a_swing_back_under_suction_is_no_loss_of_strength(run):
    pulse = {"shape": "triangular", "peak": "-5 kPa", "duration": "10 ms"}
    shot = {"type": "dynamic", "loads": [{"width": "1 m"}], "pulse": pulse, "duration": "60 ms"}
    assert run(beam(ELASTIC, static([force(MIDDLE, 20e3)]), shot)).stage["deflection_at_half_peak_mm"] is None


@pytest.mark.parametrize(("target", "warns"), [("5 mm", True), ("-5 mm", False)])
def test_loads_reversed_by_a_rising_monitor_get_a_warning(run, target, warns):
    case = beam(ELASTIC, static([force(LENGTH)], until={"deflection": target}))
    case["supports"][1]["at"] = "2200 mm"
    assert ("reversed" in run(case).stderr) == warns
