"""The equivalent SDOF system, against Biggs (1964), closed forms and the beam itself."""

import numpy as np
import pytest
from blast_beams import (
    AREA,
    COARSE,
    EI,
    LENGTH,
    MASS,
    OMEGA,
    PERIOD,
    STIFFNESS,
    YIELD_DEFLECTION,
    YIELD_FORCE,
    beam,
    brittle,
    central_load,
    kick,
    oscillator,
    plastic_deflection,
    plastic_oscillator,
    shot,
    triangle,
    triangle_response,
    uniform,
)
from harness import load_case
from pytest import approx

STEEL = {"law": "steel", "yield_strength": "40 MPa"}


@pytest.fixture
def sdof(run):
    def summary(case, **settings):
        return run(case, set={"stages.shot.one_mass": "true"} | settings).stage["one_mass"]

    return summary


def test_shock_tube(run):
    result = run("bench-blast", set={"stages.shot.one_mass": "true"})
    beam_response, simple = result.stage, result.stage["one_mass"]
    # Biggs's 0.87 is for masses at the load points alone. The beam's own tenth of the mass has about 0.57.
    assert simple["load_mass_factor"] == approx(0.87, rel=0.02)
    assert simple["mass_kg"] == approx(283.6 + 560e-9 * 136 * 189.5 * 2235, rel=0.005)
    assert simple["period_s"] == approx(beam_response["first_period_s"], rel=0.005)
    assert simple["max_deflection_mm"] == approx(37.34, rel=0.02)  # OpenSees
    assert result.history["one_mass.deflection_mm"] == approx(
        result.history["deflection_mm"], abs=0.15 * 37.34
    )
    with result.open() as file:
        assert file["one_mass/0"]["deflection_mm"].max() == approx(simple["max_deflection_mm"], rel=1e-4)


def test_load_mass_factor_of_masses_at_the_third_points(sdof):
    bare = {
        "materials.spruce.density": "0 kg/m3",
        "materials.rebar.density": "0 kg/m3",
        "materials.spruce.G": "1e8 MPa",
    }
    assert sdof("bench-blast", **bare)["load_mass_factor"] == approx(20 / 23, rel=1e-4)


@pytest.mark.parametrize(
    ("support", "spread", "elastic", "plastic"),
    [("roller", True, 0.78, 0.66), ("roller", False, 0.49, 0.33), ("fixed", True, 0.77, 0.66)],
)
def test_biggs_load_mass_factors(sdof, support, spread, elastic, plastic):
    stage = shot(kick(5), 0.002)
    case = beam(uniform(stage) if spread else stage, **STEEL) | {"mesh": {"elements": 24}}
    if support == "fixed":
        case["supports"] = [end | {"type": "fixed"} for end in case["supports"]]
    simple = sdof(case)
    assert simple["load_mass_factor"] == approx(elastic, abs=0.01)
    assert simple["plastic_load_mass_factor"] == approx(plastic, abs=0.04)  # his hinges have no length


def test_elastic_history(run):
    result = run(oscillator(shot(triangle(3, PERIOD), 2 * PERIOD, one_mass=True)))
    with result.open() as file:
        history = file["one_mass/0"][:]
    expected = 3e-3 * AREA / STIFFNESS * triangle_response(history["time_s"], PERIOD)
    assert history["deflection_mm"] == approx(expected, abs=1e-4 * expected.max())
    assert result.stage["one_mass"]["plastic_load_mass_factor"] is None


@pytest.mark.parametrize("sign", [1, -1])
def test_plastic_swing_and_rebound(sdof, sign):
    simple = sdof(plastic_oscillator(shot(kick(sign * 100), 1.5 * PERIOD)))
    farthest = plastic_deflection(100)
    assert simple["max_deflection_mm"] == approx(sign * farthest, rel=0.005)
    assert simple["rebound_deflection_mm"] == approx(sign * (farthest - 2 * YIELD_DEFLECTION), rel=0.015)
    assert simple["ductility"] == approx(farthest / YIELD_DEFLECTION, rel=0.01)


def test_yielding_both_ways_follows_the_beam(run):
    pulse = triangle(12, 0.2 * PERIOD) | {"negative_phase": {"peak": "6 kPa", "duration": f"{PERIOD} s"}}
    history = run(plastic_oscillator(shot(pulse, 2.5 * PERIOD, one_mass=True))).history
    assert history["resistance_N"].min() == approx(-YIELD_FORCE)
    assert history["resistance_N"].max() == approx(YIELD_FORCE)
    reach = np.abs(history["deflection_mm"]).max()
    assert history["one_mass.deflection_mm"] == approx(history["deflection_mm"], abs=0.02 * reach)


def test_preload_and_damping(sdof):
    weight = central_load("weight", 5 * STIFFNESS)
    simple = sdof(oscillator(weight, shot(kick(12 * MASS * OMEGA), PERIOD, damping={"ratio": 0.1})))
    decay = 0.1 / np.sqrt(1 - 0.1**2)
    first = 12 * np.exp(-decay * np.arccos(0.1))
    assert simple["max_deflection_mm"] == approx(5 + first, rel=0.002)
    assert simple["rebound_deflection_mm"] == approx(5 - first * np.exp(-decay * np.pi), rel=0.005)


def test_membrane_action_gives_back_no_more_than_it_took(sdof):
    held = {"supports.1.type": "pin", "beam.geometry": "corotational"}
    simple = sdof(oscillator(shot(kick(600), 0.6 * PERIOD)), **held)
    assert simple["max_deflection_mm"] < 0.8 * 600 / (MASS * OMEGA)
    assert simple["rebound_deflection_mm"] == approx(-simple["max_deflection_mm"], rel=0.002)


def test_stiffness_and_dynamic_strength(sdof):
    case = beam(uniform(shot(kick(400), 0.05)), dynamic_increase=1.25, **brittle())
    simple = sdof(case | {"mesh": {"elements": 24}})
    assert simple["stiffness_N_per_mm"] == approx(384 * EI / (5 * LENGTH**3), rel=1e-3)
    assert simple["peak_resistance_N"] == approx(1.25 * 40 * 100**3 / 6 * 8 / LENGTH, rel=0.01)
    assert simple["collapsed"]


def test_follows_the_beam_past_rupture(run):
    case = load_case("nsm-15m-blast") | COARSE
    case["stages"][0] |= {"pulse": triangle(70, 0.014), "duration": "40 ms", "one_mass": True}
    stage = run(case).stage
    assert stage["failure_mode"] and not stage["one_mass"]["collapsed"]
    assert stage["one_mass"]["peak_resistance_N"] == approx(stage["peak_resistance_N"], rel=0.03)
    assert stage["one_mass"]["max_deflection_mm"] == approx(stage["max_deflection_mm"], rel=0.1)
