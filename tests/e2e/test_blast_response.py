"""The dynamic stage against closed forms: periods, damping, rebound, sequences and what it reports."""

import math

import numpy as np
import pytest
from blast_beams import (
    AREA,
    COARSE,
    DENSITY,
    DEPTH,
    EI,
    LENGTH,
    MASS,
    OMEGA,
    PERIOD,
    STIFFNESS,
    WIDTH,
    YIELD_DEFLECTION,
    YIELD_FORCE,
    beam,
    breaking_deflection,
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

FIRST_PERIOD = 2 * LENGTH**2 / math.pi * math.sqrt(DENSITY * WIDTH * DEPTH / EI)


def periods(stage):
    return [stage[f"{mode}_period_s"] for mode in ("first", "second", "third")]


def crests(values):
    inner = values[1:-1]
    return inner[(inner > values[:-2]) & (inner >= values[2:])]


@pytest.mark.parametrize(
    ("left", "right", "roots"),
    [("pin", "roller", [math.pi, 2 * math.pi, 3 * math.pi]), ("fixed", "fixed", [4.7300, 7.8532, 10.9956])],
)
def test_periods(run, left, right, roots):
    case = beam(uniform(shot(kick(10), 0.002)))
    stage = run(case, set={"supports.0.type": left, "supports.1.type": right}).stage
    assert periods(stage) == approx([FIRST_PERIOD * (math.pi / root) ** 2 for root in roots], rel=0.005)


def test_axial_preload_lengthens_the_period_and_the_swing(run):
    euler = math.pi**2 * EI / LENGTH**2
    squeeze = {"loads": [{"at": f"{LENGTH} mm", "axial": f"{-euler / 2} N"}], "until": {"load_factor": 1}}
    blast = uniform(shot(kick(5), FIRST_PERIOD, damping={"ratio": 0.02}, time_step=f"{FIRST_PERIOD / 200} s"))
    settings = {"beam.geometry": "corotational", "mesh.elements": 24}
    free, squeezed = (run(beam(*stages), set=settings).stage for stages in ([blast], [squeeze, blast]))
    assert squeezed["first_period_s"] == approx(FIRST_PERIOD * math.sqrt(2), rel=0.005)
    assert squeezed["max_deflection_mm"] == approx(free["max_deflection_mm"] * math.sqrt(2), rel=0.03)


def test_gravity_preload_is_the_centre_of_the_swing(run):
    weight = central_load("weight", 5 * STIFFNESS)
    stage = run(oscillator(weight, shot(kick(12 * MASS * OMEGA), PERIOD))).stage
    assert (stage["max_deflection_mm"], stage["rebound_deflection_mm"]) == approx((5 + 12, 5 - 12), rel=0.003)


def test_plastic_swing_and_rebound(run):
    stage = run(plastic_oscillator(shot(kick(100), 1.5 * PERIOD))).stage
    farthest = plastic_deflection(100)
    assert stage["max_deflection_mm"] == approx(farthest, rel=0.003)
    assert stage["rebound_deflection_mm"] == approx(farthest - 2 * YIELD_DEFLECTION, abs=0.005 * farthest)
    assert stage["ductility"] == approx(farthest / YIELD_DEFLECTION, rel=0.01)
    assert stage["max_reaction_N"] == approx(YIELD_FORCE / 2, rel=1e-6)


def test_shots_add_their_sets_and_a_static_test_starts_from_there(run):
    blast = shot(kick(100), 1.5 * PERIOD)
    test = central_load("test", 1000)
    _, second, last = run(plastic_oscillator(blast, blast | {"name": "again"}, test)).summary["stages"]
    permanent = plastic_deflection(100) - YIELD_DEFLECTION
    assert second["max_deflection_mm"] == approx(permanent + plastic_deflection(100), rel=0.005)
    assert last["final_deflection_mm"] == approx(2 * permanent + 1000 / STIFFNESS, rel=0.005)


def test_a_ruptured_beam_stays_damaged(run):
    case = load_case("nsm-15m-blast") | COARSE
    blast = case["stages"][0] | {"pulse": triangle(70, 0.014), "duration": "30 ms", "time_step": "0.05 ms"}
    test = load_case("nsm-15m-static")["stages"][0] | {"until": {"deflection": "50 mm"}}
    sound = run(case | {"stages": [test]}).stage
    tap = blast | {"name": "tap", "pulse": triangle(5, 0.014)}
    first, second, left = run(case | {"stages": [blast, tap, test]}).summary["stages"]
    assert "timber_rupture" in [event["kind"] for event in first["events"]]
    assert second["first_period_s"] > first["first_period_s"]
    assert left["stiffness_N_per_mm"] < 0.95 * sound["stiffness_N_per_mm"]
    assert left["peak_load_N"] < 0.9 * sound["peak_load_N"]
    assert max(stage["energy_error"] for stage in (first, second, left)) < 0.02


def test_rebound_breaks_the_weaker_face(run):
    """The swing back is as far as the swing out, and only the top lamination is weak."""
    breaking = breaking_deflection(20)
    case = oscillator(shot(kick(1.2 * breaking * MASS * OMEGA), PERIOD), **brittle(60))
    case["materials"]["weak"] = case["materials"]["wood"] | brittle(20)
    layup = [{"thickness": f"{DEPTH / 2} mm", "material": name} for name in ("wood", "weak")]
    case["beam"]["section"] = {"width": f"{WIDTH} mm", "laminations": layup}
    event = run(case).stage["events"][0]
    assert (event["kind"], event["height_mm"]) == ("timber_rupture", approx(DEPTH, abs=2))
    assert event["deflection_mm"] == approx(-breaking, rel=0.01)


@pytest.mark.parametrize(("modes", "share"), [([1, 3], 1), ([2, 3], (36 + 1) / 13)])
def test_rayleigh_decay(run, modes, share):
    """With frequencies 1 : 4 : 9, damping at modes 2 and 3 gives mode 1 (4 * 9 + 1) / (4 + 9) of it."""
    stage = uniform(
        shot(triangle(2, FIRST_PERIOD), 8 * FIRST_PERIOD, damping={"ratio": 0.02, "modes": modes})
    )
    result = run(beam(stage | {"time_step": f"{FIRST_PERIOD / 100} s"}))
    late = crests(result.history["deflection_mm"][result.history["time_s"] > 2 * FIRST_PERIOD])
    decrement = math.log(late[0] / late[4]) / 4
    assert decrement / math.hypot(2 * math.pi, decrement) == approx(0.02 * share, rel=0.02)
    assert result.stage["energy_error"] < 0.01


def test_broken_fibres_give_no_damping_force(run):
    """Once the beam has snapped, nothing but the mass term of the damping may slow the mass."""
    case = oscillator(shot(kick(900), 0.1, damping={"ratio": 0.05}), **brittle())
    result = run(case)
    assert (result.stage["failure_mode"], result.stage["stop_reason"]) == ("timber_rupture", "duration")
    assert abs(result.history["support.0.reaction_N"][-1]) < 0.01 * result.stage["peak_resistance_N"]


def test_a_debonded_plate_takes_no_damping_force(run):
    case = beam(uniform(shot(triangle(20, 0.01), 0.05, damping={"ratio": 0.05})))
    case["materials"]["strip"] = {"law": "elastic", "E": "150 GPa", "density": "0 kg/m3"}
    shear = {"stiffness": "50 MPa/mm", "strength": "0.02 MPa", "energy": "1e-5 N/mm"}
    case["bonds"] = {"glue": {"law": "bilinear", "shear": shear}}
    plate = {"width": "80 mm", "thickness": "1 mm"}
    case["reinforcement"] = {"plate": {"material": "strip", "plate": plate, "face": "bottom", "bond": "glue"}}
    result = run(case | {"mesh": {"elements": 12}})
    late = result.history["time_s"] > 0.01
    assert result.stage["reinforcement"]["plate"]["debonded_length_mm"] > 0.9 * LENGTH
    assert result.history["reinforcement.plate.force_N"][late].max() < 0.02 * 80 * 0.1 * LENGTH


def test_newmark_parameters_damp_as_their_theory_says(run):
    """The damping ratio is (gamma - 1/2) omega dt / 2."""
    stage = shot(kick(20), 6 * PERIOD, time_step=f"{PERIOD / 100} s", newmark={"beta": 0.3025, "gamma": 0.6})
    swings = crests(run(oscillator(stage)).history["deflection_mm"])
    assert math.log(swings[1] / swings[5]) / (8 * math.pi) == approx(0.1 * math.pi / 100, rel=0.05)


def test_generalised_alpha_quiets_the_noise_and_keeps_the_swing(run):
    def noise_and_swing(settings):
        result = run("nsm-15m-blast", set={"stages.shot.time_step": "0.05 ms"} | settings)
        late = result.history["support.0.reaction_N"][result.history["time_s"] > 0.015]
        return np.std(np.diff(late, 2)), result.history["deflection_mm"][-1], result.stage["energy_error"]

    noise, swing, _ = noise_and_swing({})
    quiet, same_swing, energy_error = noise_and_swing({"stages.shot.generalised_alpha.spectral_radius": 0.5})
    assert quiet < noise / 2
    assert same_swing == approx(swing, rel=0.02)
    assert energy_error < 0.02


@pytest.mark.parametrize("name", ["bench-blast", "nsm-15m-blast", "uniform"])
def test_default_time_step_is_converged(run, name):
    case = beam(uniform(shot(triangle(30, 0.002), FIRST_PERIOD))) if name == "uniform" else load_case(name)
    case |= COARSE if name == "nsm-15m-blast" else {}
    case["stages"][0].pop("time_step", None)
    default = run(case).stage
    fine = run(case, set={"stages.shot.time_step": f"{default['time_step_s'] / 4} s"}).stage
    for key in ("max_deflection_mm", "peak_resistance_N"):
        assert default[key] == approx(fine[key], rel=0.01)


def test_histories_of_an_elastic_swing(run):
    duration = 0.7 * PERIOD
    result = run(oscillator(shot(triangle(3, duration), 1.5 * PERIOD)))
    history, stage = result.history, result.stage
    deflection = 3e-3 * AREA / STIFFNESS * triangle_response(history["time_s"], duration)
    assert history["deflection_mm"] == approx(deflection, abs=0.005 * deflection.max())
    assert history["resistance_N"] == approx(STIFFNESS * history["deflection_mm"], rel=1e-4, abs=0.1)
    assert history["support.1.reaction_N"] == approx(history["resistance_N"] / 2, rel=1e-4, abs=0.1)
    assert stage["max_support_rotation_rad"] == approx(deflection.max() / (LENGTH / 2), rel=0.005)
    strain_per_deflection = 6 * DEPTH / LENGTH**2
    assert stage["max_strain_rate_per_s"] == approx(
        strain_per_deflection * np.abs(history["velocity_mm_per_s"]).max(), rel=0.03
    )


@pytest.mark.parametrize(
    ("impulse", "level"), [(30, "none"), (70, "moderate"), (100, "heavy"), (140, "hazardous")]
)
def test_damage_level(run, impulse, level):
    """The ductilities are 0.7, 1.8, 3.3 and 5.9."""
    limits = [
        {"name": "moderate", "ductility": 1},
        {"name": "heavy", "deflection": f"{3 * YIELD_DEFLECTION} mm"},
        {"name": "hazardous", "deflection": f"{9 * YIELD_DEFLECTION} mm", "ductility": 5},
    ]
    assert (
        run(plastic_oscillator(shot(kick(impulse), PERIOD, damage_limits=limits))).stage["damage_level"]
        == level
    )


def test_resistance_against_gharaibehs_equations(run):
    """Eqs. 4.3 and 4.4 of the thesis give the resistance from a reaction and the applied force."""
    history = run("bench-blast").history
    span, per_length, device = 2235, 560e-12 * 136 * 189.5, 0.1418
    arm = (0.102 * per_length * span**2 + 0.290 * device * span) / (
        0.319 * per_length * span + 0.870 * device
    )
    force = history["pressure_MPa"] * 3.55e6
    resistance = 6 / span * (history["support.0.reaction_N"] * arm + force / 2 * (span / 3 - arm))
    peak = history["resistance_N"].max()
    assert np.sqrt(np.mean((resistance - history["resistance_N"]) ** 2)) < 0.03 * peak
    assert resistance.max() == approx(peak, rel=0.05)
