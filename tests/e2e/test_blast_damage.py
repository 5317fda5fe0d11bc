"""What a shot's damage is judged by, its damped reactions, and loads on a beam without mass."""

import math

import numpy as np
import pytest
from blast_beams import (
    LENGTH,
    MASS,
    OMEGA,
    PERIOD,
    STIFFNESS,
    YIELD_DEFLECTION,
    YIELD_FORCE,
    beam,
    central_load,
    kick,
    oscillator,
    plastic_deflection,
    plastic_oscillator,
    shot,
    triangle,
    uniform,
)
from pytest import approx

PRELOAD = central_load("preload", 0.75 * YIELD_FORCE)


def swing(amplitude):
    """The kick that gives the elastic oscillator this amplitude."""
    return kick(amplitude * MASS * OMEGA)


def test_the_largest_swing_counts_though_a_higher_crest_follows(run, tmp_path):
    """A kick of 10 mm, then one of 20 mm backward half a period later, swing the mass 30 mm back."""
    width, peak = 1e-4, 2 * MASS * OMEGA * 10 / 1e-4 / 1e3
    rows = [(0, peak), (width, 0), (PERIOD / 2, 0), (PERIOD / 2, -peak / 2), (PERIOD / 2 + 4 * width, 0)]
    record = tmp_path / "record.csv"
    record.write_text("t (s),p (kPa)\n" + "".join(f"{time},{pressure}\n" for time, pressure in rows))
    limits = [{"name": "bad", "deflection": "25 mm"}]
    # The stage ends on the way up to the second crest, at 30 sin(0.2 pi) = 17.6 mm.
    stage = run(
        oscillator(shot({"file": str(record)}, 1.1 * PERIOD, damage_limits=limits, one_mass=True))
    ).stage
    assert stage["damage_level"] == "bad"
    for summary in (stage, stage["one_mass"]):
        assert summary["max_deflection_mm"] == approx(30 * math.sin(0.2 * math.pi), rel=0.02)
        assert summary["rebound_deflection_mm"] == approx(-30, rel=0.005)


@pytest.mark.parametrize("impulse", [10, 100], ids=["harmless", "damaging"])
def test_a_preload_between_shots_shortens_the_elastic_limit(run, impulse):
    first = shot(kick(impulse), PERIOD, name="first")
    stage = run(plastic_oscillator(first, PRELOAD, shot(kick(5), PERIOD))).stage
    assert stage["yield_deflection_mm"] == approx(YIELD_DEFLECTION / 4, rel=0.002)


def test_a_damaged_beam_keeps_its_sound_elastic_limit(run):
    blast = shot(kick(100), 1.5 * PERIOD)
    stage = run(plastic_oscillator(blast | {"name": "first"}, blast)).stage
    assert stage["ductility"] == approx(plastic_deflection(100) / YIELD_DEFLECTION, rel=0.01)


def test_each_direction_has_its_own_elastic_limit(run):
    """The preload leaves 1/4 of the limit downward and 7/4 upward. A swing of 1/2 yields on the way back
    down, and by energy balance goes on by (1/2^2 - 1/4^2) / (2 * 1/4) = 3/8."""
    limits = [{"name": "yielded", "ductility": 1}]
    suction = shot(swing(-YIELD_DEFLECTION / 2), 1.2 * PERIOD, damage_limits=limits, one_mass=True)
    stage = run(plastic_oscillator(PRELOAD, suction)).stage
    assert stage["yield_deflection_mm"] == approx(7 / 4 * YIELD_DEFLECTION, rel=0.002)
    assert (stage["ductility"], stage["one_mass"]["ductility"]) == approx((2.5, 2.5), rel=0.01)
    assert stage["damage_level"] == "yielded"


@pytest.mark.parametrize("model", ["beam", "one-mass"])
def test_a_diagram_meets_the_elastic_limit_of_the_rebound(run, model):
    case = plastic_oscillator(PRELOAD, shot(swing(-1), PERIOD))
    case["pi"] = {"model": model, "points": 2, "limits": {"yielded": {"ductility": 1}}}
    point = run(case, command="pi").summary["curves"][0]["points"][0]
    assert point["cause"] == "rebound"
    assert point["impulse_kPa_ms"] == approx(YIELD_DEFLECTION / 4 * MASS * OMEGA, rel=0.02)


@pytest.mark.parametrize("spring", [{}, {"stiffness": "1000 kN/mm"}])
def test_limits_at_a_monitor_on_a_support_get_a_warning(run, spring):
    case = beam(uniform(shot(kick(10), 0.002, damage_limits=[{"name": "bad", "deflection": "1 mm"}])))
    case["supports"].append({"at": f"{LENGTH / 2} mm", "type": "roller"} | spring)
    assert any("the monitor is on a support" in warning for warning in run(case).summary["warnings"])


DAMPED = shot(triangle(0.3, PERIOD / 2), PERIOD, damping={"ratio": 0.2, "modes": [1, 1]})


def test_a_spring_support_bears_its_damping_force(run):
    """Half of the damping comes from stiffness, with the factor ratio / omega."""
    history = run(plastic_oscillator(DAMPED)).history
    force = STIFFNESS * (history["deflection_mm"] + 0.2 / OMEGA * history["velocity_mm_per_s"])
    assert 2 * history["support.0.reaction_N"] == approx(force, abs=0.005 * force.max())


def test_a_damped_cantilevers_moment_is_its_reaction_times_the_arm(run):
    history = run(oscillator(DAMPED) | {"supports": [{"at": "0 mm", "type": "fixed"}]}).history
    moment = history["support.0.reaction_N"] * LENGTH / 2
    assert history["support.0.moment_Nmm"] == approx(moment, abs=1e-4 * np.abs(moment).max())


@pytest.mark.parametrize("steps_per_period", [100, 10000])
def test_a_beam_without_mass_passes_the_whole_impulse_on(run, steps_per_period):
    """Held still, the mass is the middle support of two spans, which takes 5/8 of a uniform load."""
    blast = uniform(shot(kick(20), 0.3 * PERIOD, time_step=f"{PERIOD / steps_per_period} s"))
    result = run(oscillator(blast) | {"mesh": {"elements": 16}})
    assert result.stage["max_deflection_mm"] == approx(5 / 8 * 20 / (MASS * OMEGA), rel=0.005)
    assert result.stage["energy_error"] < 0.01
