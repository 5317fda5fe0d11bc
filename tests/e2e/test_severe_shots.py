"""Shots that yield, crack and debond a beam: its damping, its energy, and what is left of it at rest."""

import math

import mixed_shots
import numpy as np
import pytest
from blast_beams import (
    LENGTH,
    PERIOD,
    YIELD_DEFLECTION,
    YIELD_FORCE,
    brittle,
    central_load,
    kick,
    oscillator,
    plastic_deflection,
    plastic_oscillator,
    shot,
)
from harness import load_case
from pytest import approx


def plated_shot(refinement, **keys):
    """The plate peels off, and then the timber breaks under both masses."""
    case = load_case("plate-length")
    case["materials"]["glulam"]["density"], case["materials"]["cfrp"]["density"] = "450 kg/m3", "1600 kg/m3"
    pulse = {"shape": "triangular", "peak": "32 kPa", "impulse": "240 kPa*ms"}
    stage = {"name": "shot", "type": "dynamic", "pulse": pulse, "loads": [{"width": "1 m"}]}
    return case | {
        "masses": [{"at": f"{x} mm", "mass": "100 kg"} for x in (1400, 2800)],
        "stages": [stage | {"duration": "36 ms"} | keys],
        "mesh": {"refinement": refinement},
        "output": {"fields": "none"},
    }


def test_a_plate_that_peels_off_gives_one_deflection_whatever_the_mesh_and_step(run):
    coarse, fine = (
        run(plated_shot(*mesh, time_step=step)).stage for *mesh, step in [(0.5, "0.04 ms"), (0.7, "0.06 ms")]
    )
    assert {"debonding", "timber_rupture"} <= {event["kind"] for event in coarse["events"]}
    assert coarse["max_deflection_mm"] == approx(fine["max_deflection_mm"], rel=0.05)


def test_damping_feeds_no_energy_into_a_beam_that_breaks(run):
    pulse = {"shape": "triangular", "peak": "60 kPa", "impulse": "450 kPa*ms"}
    keys = {"pulse": pulse, "duration": "20 ms", "time_step": "0.03 ms"}
    free, damped = (run(plated_shot(0.4, damping={"ratio": ratio}, **keys)) for ratio in (0, 0.05))
    assert {"debonding", "timber_rupture"} <= {event["kind"] for event in damped.stage["events"]}
    work, taken = damped.history["energy.work_Nmm"], damped.history["energy.damped_Nmm"]
    assert np.diff(taken).min() > -1e-6 * work.max()
    assert damped.stage["energy_error"] < 0.002
    assert damped.stage["max_reaction_N"] < free.stage["max_reaction_N"]


def test_a_beam_that_slips_has_the_damping_ratio_that_is_asked_for(run):
    case = oscillator(shot(kick(20), 4 * PERIOD, damping={"ratio": 0.05}, time_step=f"{PERIOD / 400} s"))
    case["materials"]["strip"] = {"law": "elastic", "E": "200 GPa", "density": "0 kg/m3"}
    case["bonds"] = {"screws": {"law": "elastic", "shear": {"stiffness": "0.5 MPa/mm"}}}
    plate = {"plate": {"width": "80 mm", "thickness": "5 mm"}, "face": "bottom"}
    case["reinforcement"] = {"plate": plate | {"material": "strip", "bond": "screws"}}
    swing = run(case | {"mesh": {"elements": 6}}).history["deflection_mm"]
    crests = swing[1:-1][(swing[1:-1] > swing[:-2]) & (swing[1:-1] >= swing[2:])]
    decrement = math.log(crests[0] / crests[3]) / 3
    assert decrement / math.hypot(2 * math.pi, decrement) == approx(0.05, rel=0.01)


def test_damping_adds_no_strength_to_what_is_yielding(run):
    history = run(plastic_oscillator(shot(kick(300), PERIOD / 2, damping={"ratio": 0.05}))).history
    yielding = (history["deflection_mm"] > 1.5 * YIELD_DEFLECTION) & (history["velocity_mm_per_s"] > 0)
    assert yielding.sum() > 100
    assert 2 * history["support.0.reaction_N"][yielding] == approx(YIELD_FORCE, rel=1e-4)


def test_a_beam_comes_to_rest_at_its_permanent_set(run):
    blast = shot(kick(100), 1.5 * PERIOD)
    stage = run(plastic_oscillator(blast, central_load("after", 1))).stage
    assert stage["initial_deflection_mm"] == approx(plastic_deflection(100) - YIELD_DEFLECTION, rel=0.005)
    assert stage["energy_error"] < 1e-3


@pytest.mark.parametrize("geometry", ["linear", "corotational"])
def test_a_snapped_beam_comes_to_rest_and_carries_nothing(run, geometry):
    after = {"name": "after", "loads": [{"force_per_length": "1 kN/m"}], "until": {"load_factor": 1}}
    case = oscillator(shot(kick(900), 0.06), after, **brittle()) | {"mesh": {"elements": 12}}
    case["materials"]["wood"]["density"] = "500 kg/m3"
    snapped, rest = run(case, set={"beam.geometry": geometry}).summary["stages"]
    assert rest["peak_load_N"] < 0.05 * snapped["peak_resistance_N"]
    assert rest["energy_error"] < 0.02


def test_a_beam_that_a_shot_has_left_limp_is_pushed_steadily_on_and_carries_nothing(run):
    """It has cracked through over three hinge lengths, and its plate has broken: by statics, a chain."""
    case = mixed_shots.mixed_shot(212) | {"mesh": {"refinement": 0.4}}
    result = run(case, set={"stages.bending.time_step": "0.05 ms", "stages.after.max_steps": 1000})
    blast, after = result.summary["stages"]
    assert after["stop_reason"] in ("collapse", "deflection_limit")
    moves = np.diff(result.history["load_displacement_mm"][-after["steps"] :])
    assert moves.sum() == approx(np.abs(moves).sum(), rel=0.01)
    assert abs(after["peak_load_N"]) < 1e-3 * blast["max_shear_N"]  # what counts as no load
    assert after["energy_error"] < 0.01


def test_a_beam_that_is_torn_in_two_has_collapsed(run):
    pull = {"name": "pull", "loads": [{"at": f"{LENGTH} mm", "axial": "50 kN"}], "until": {"load_factor": 1}}
    case = oscillator(pull, shot(kick(900), PERIOD), **brittle())
    assert run(case).stage["stop_reason"] == "collapse"


def test_mixed_shots_finish_with_their_energy_in_balance(tmp_path):
    seeds = [*range(6), 100, 222]  # the last two fall as they come to rest, and crack while a plate comes off
    assert [str(each) for each in mixed_shots.verdicts(seeds, tmp_path) if each.fault] == []
