"""The shipped cases against OpenSees 3.8.0 and the independent solutions of references.py."""

import numpy as np
import pytest
from plated_beam import Theory
from pytest import approx
from references import end_shear_without_peel, nsm_curve, plate_on_springs


def loads_at(result, deflections):
    return np.interp(deflections, result.history["deflection_mm"], result.history["load_N"]) / 1e3


def test_static_benchmark(run):
    result = run("bench-static")
    loads, deflections = nsm_curve(64)
    by_opensees = [60.68, 119.02, 145.73]  # the beam of tests/benchmarks/opensees_beam.py
    for expected in (by_opensees, np.interp([10, 20, 30], deflections, loads) / 1e3):
        assert loads_at(result, [10, 20, 30]) == approx(expected, rel=3e-4)
    assert result.stage["steps"] == 200
    assert result.stage["final_deflection_mm"] == approx(30, rel=1e-12)


def test_blast_benchmark(run):
    stage = run("bench-blast").stage
    assert (stage["max_deflection_mm"], stage["time_at_max_deflection_s"]) == approx(
        (37.34, 0.01688), rel=0.01
    )
    assert stage["steps"] == 2000


def test_nsm_beam_with_perfect_bond(run):
    result = run("nsm-15m-static", set={"reinforcement.bars.bond": "perfect"})
    figures = [result.stage[key] for key in ("stiffness_N_per_mm", "peak_load_N", "deflection_at_peak_mm")]
    loads, deflections = nsm_curve(1.3 * 49.2)
    assert figures == approx([loads[0] / deflections[0], loads[-1], deflections[-1]], rel=1e-3)
    # A layered section with Gharaibeh's Eq. 5.2: a hand method, which is good to about 10%.
    assert loads_at(result, [45, 60, 100, 150]) == approx([108, 92, 85, 76], rel=0.1)


@pytest.mark.parametrize("name", ["nsm-15m-static", "nsm-15m-blast"])
def test_nsm_beam_breaks_and_balances(run, name):
    result = run(name)
    assert result.stage["failure_mode"] == "timber_rupture"
    assert 745 <= result.stage["failure_x_mm"] <= 1490
    assert result.stage["energy_error"] < 0.01
    assert {"yield", "crushing", "timber_rupture"} <= {event["kind"] for event in result.stage["events"]}


def test_reactions_and_work_agree_with_the_history(run):
    result = run("nsm-15m-static")
    history = result.history
    assert history["support.0.reaction_N"] + history["support.1.reaction_N"] == approx(
        history["load_N"], abs=1
    )
    mean_load = (history["load_N"][1:] + history["load_N"][:-1]) / 2
    assert mean_load @ np.diff(history["load_displacement_mm"]) == approx(result.stage["work_Nmm"], rel=0.01)


def test_plate_end_stresses(run):
    shear, peel, force = plate_on_springs()
    result = run("plate-end-stresses")
    plate = result.stage["reinforcement"]["plate"]
    assert (plate["max_shear_MPa"], plate["max_peel_MPa"]) == approx((shear, peel), rel=1e-3)
    with result.open() as file:
        middle = np.abs(file["layout/point_x"][:] - 1500).argmin()
        assert file["fields"][-1]["reinforcement.plate.force_N"][middle] == approx(force, rel=1e-4)
    # Under each load the kink in the beam's shear strain adds a little to the plate's force.
    assert force < plate["max_force_N"] < 1.01 * force


def test_plate_end_shear_without_peel(run):
    plate = run("plate-end-stresses", set={"bonds.glue.peel": "null"}).stage["reinforcement"]["plate"]
    assert (plate["max_shear_MPa"], plate["max_force_N"]) == approx(
        (end_shear_without_peel(30e3), Theory().force_for_moment(15e6)), rel=5e-4
    )
    assert plate["max_peel_MPa"] is None
