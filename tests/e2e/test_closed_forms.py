"""Statics and dynamics against closed forms."""

import numpy as np
import pytest
from plain_beams import (
    AREA,
    DEPTH,
    EI,
    ELASTIC,
    GA,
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

UNIFORM = [{"force_per_length": "10 kN/m"}]
PLASTIC_MOMENT = 300 * WIDTH * DEPTH**2 / 4
SHEAR_RIGID = {**ELASTIC, "G": "1e6 GPa"}


@pytest.mark.parametrize("stiffness", [0.5, 20])
def test_partial_interaction(run, stiffness):
    """Newmark, Siess and Viest's beam under a uniform load, plus the shear deflection."""
    bond = {"law": "elastic", "shear": {"stiffness": f"{stiffness} MPa/mm"}}
    result = run(with_plate(beam(ELASTIC, static(UNIFORM)), {"law": "elastic", "E": "200 GPa"}, bond))
    apart, axial, arm = (
        EI + 2e5 * WIDTH * 4**3 / 12,
        1 / (1 / (E * AREA) + 1 / (2e5 * WIDTH * 4)),
        DEPTH / 2 + 2,
    )
    joined = apart + axial * arm**2
    alpha = np.sqrt(stiffness * WIDTH * joined / (axial * apart))
    slip = (joined / apart - 1) / alpha**4 * (1 / np.cosh(alpha * LENGTH / 2) + (alpha * LENGTH) ** 2 / 8 - 1)
    expected = 10 * ((5 * LENGTH**4 / 384 + slip) / joined + LENGTH**2 / (8 * GA))
    assert result.stage["final_deflection_mm"] == approx(expected, rel=1e-5)


def test_a_very_stiff_bond_is_a_perfect_one(run):
    short = {"stages.bending.until.deflection": "60 mm"}
    stiff = run(
        "nsm-15m-static", set={**short, "bonds.epoxy": "{law: elastic, shear: {stiffness: 1e7 MPa/mm}}"}
    )
    perfect = run("nsm-15m-static", set={**short, "reinforcement.bars.bond": "perfect"})
    for key in ("stiffness_N_per_mm", "peak_load_N", "deflection_at_peak_mm"):
        assert stiff.stage[key] == approx(perfect.stage[key], rel=1e-4)
    assert stiff.stage["final_load_N"] == approx(perfect.stage["final_load_N"], rel=1e-3)


@pytest.mark.parametrize(
    ("held", "loads", "factor"),
    [
        (("fixed", "roller"), [force(1500)], 6),
        (("fixed", "fixed"), UNIFORM, 16),
        (("fixed", "roller"), UNIFORM, 6 + 4 * np.sqrt(2)),
        (("pin", "roller", "roller"), [force(750), force(2250)], 24),
    ],
)
@pytest.mark.parametrize("control", ["arc-length", "displacement"])
def test_plastic_collapse(run, held, loads, factor, control):
    stage = static(loads, control=control, until={"deflection": "150 mm"})
    result = run(beam(STEEL, stage, held=held, monitor="750 mm" if len(held) == 3 else "1500 mm"))
    assert result.stage["peak_load_N"] == approx(factor * PLASTIC_MOMENT / LENGTH, rel=1e-3)
    assert (result.stage["stop_reason"], result.stage["failure_mode"]) == ("deflection", "plastic_collapse")
    assert result.stage["energy_error"] < 0.01


def test_unloading_leaves_the_plastic_deflection(run):
    """Under a uniform moment M = Mp (1 - (ky/k)^2 / 3), and the beam unloads elastically."""
    ends = [{"at": "0 mm", "moment": "1 kN*m"}, {"at": "3 m", "moment": "-1 kN*m"}]
    yield_deflection = 300 / 2e5 / (DEPTH / 2) * LENGTH**2 / 8
    bend = static(ends, until={"deflection": f"{3 * yield_deflection} mm"})
    again = static(ends, "again", until={"deflection": f"{3 * yield_deflection} mm"})
    first, rest, last = run(
        beam(STEEL, bend, {"name": "off", "type": "static", "unload": "load"}, again)
    ).summary["stages"]
    ratio = 1.5 * (1 - 1 / 27)
    assert first["peak_load_factor"] * 1e6 == approx(ratio * PLASTIC_MOMENT / 1.5, rel=1e-3)
    assert rest["final_deflection_mm"] == approx((3 - ratio) * yield_deflection, rel=1e-3)
    assert last["peak_load_factor"] == approx(first["peak_load_factor"], rel=1e-6)


def test_a_yielding_support_caps_the_load(run):
    case = beam(ELASTIC, static([force(1500)], until={"deflection": "60 mm"}))
    for support in case["supports"]:
        support.update(stiffness="2 kN/mm", capacity="10 kN")
    stage = run(case).stage
    assert 1 / stage["stiffness_N_per_mm"] == approx(LENGTH**3 / (48 * EI) + LENGTH / (4 * GA) + 1 / 4000)
    assert stage["peak_load_N"] == approx(20e3)
    assert [event["kind"] for event in stage["events"]] == ["support_yield"] * 2


def test_p_delta(run):
    """Timoshenko and Gere's beam-column with a central load, at half its Euler load."""
    thrust = np.pi**2 * EI / LENGTH**2 / 2
    push = static([{"at": "3 m", "axial": f"{-thrust} N"}], "push")
    deep = run(beam(SHEAR_RIGID, push, static([force(1500, 100)]), geometry="corotational")).stage
    shortening = 1 - thrust / (E * AREA)
    u = LENGTH / 2 * np.sqrt(thrust * shortening / EI)
    expected = 100 * LENGTH**3 * shortening**2 / (48 * EI) * 3 * (np.tan(u) - u) / u**3
    assert deep["final_deflection_mm"] == approx(expected, rel=1e-5)
    assert "corotational" in run(beam(SHEAR_RIGID, push)).stderr


def test_a_straight_column_buckles(run):
    stage = run(
        beam(SHEAR_RIGID, static([{"at": "3 m", "axial": "-2000 kN"}]), geometry="corotational")
    ).stage
    assert (stage["stop_reason"], stage["failure_mode"]) == ("collapse", "buckling")
    euler = np.pi**2 * EI / LENGTH**2
    shortened = E * AREA / 2 * (1 - np.sqrt(1 - 4 * euler / (E * AREA)))  # P (1 - P / EA) is Euler's load
    assert stage["peak_load_factor"] * 2e6 == approx(shortened, rel=2e-4)


def test_a_cantilever_rolls_up(run):
    stage = static([{"at": "3 m", "moment": f"{1.5 * np.pi * EI / LENGTH} N*mm"}])
    rolled = run(beam(ELASTIC, stage, held=["fixed"], geometry="corotational", monitor="3 m"))
    assert rolled.stage["final_deflection_mm"] == approx(LENGTH / (1.5 * np.pi), rel=1e-6)
    turns = np.linspace(0.1, 1.5 * np.pi, 10000)  # the tip of a circular arc, on the way there
    assert rolled.stage["max_deflection_mm"] == approx(LENGTH * max((1 - np.cos(turns)) / turns), rel=5e-4)
    assert "rotations pass" in run(beam(ELASTIC, stage, held=["fixed"], monitor="3 m")).stderr


def test_the_elastica(run):
    """Mattiasson (1981): at P L^2 / EI = 2 the tip has dropped 0.49346 L."""
    stage = static([force(3000, 2 * EI / LENGTH**2)])
    tip = run(beam(SHEAR_RIGID, stage, held=["fixed"], geometry="corotational", monitor="3 m")).stage
    assert tip["final_deflection_mm"] == approx(0.49346 * LENGTH, rel=2e-3)


def test_timber_ruptures_at_its_strength_whatever_the_layers(run):
    for layers in (3, 200):
        stage = run(
            beam(TIMBER, static([force(1500)], until={"load_drop": 0.5}), mesh={"layers": layers})
        ).stage
        assert stage["peak_load_N"] == approx(40 * WIDTH * DEPTH**2 / 6 * 4 / LENGTH, rel=1e-5)
        assert stage["final_load_N"] <= stage["peak_load_N"] / 2


def test_timber_splits_in_shear(run):
    stage = run(
        beam({**TIMBER, "shear_strength": "2 MPa"}, static([force(300)], until={"deflection": "90 mm"}))
    ).stage
    assert (stage["stop_reason"], stage["failure_mode"]) == ("collapse", "timber_shear")
    assert stage["peak_load_N"] * 0.9 == approx(2 * AREA / 1.5, rel=1e-4)
    assert stage["failure_x_mm"] <= 300


def test_load_control_past_the_capacity_is_a_result(run):
    result = run(beam(TIMBER, static([force(1500, 50e3)], control="load", steps=10)))
    assert (result.stage["stop_reason"], result.stage["failure_mode"]) == ("collapse", "timber_rupture")
    assert result.history["load_N"][:8] == approx(np.arange(8) * 5e3)
    assert "cannot carry" in result.stderr


def modal_deflection(times):
    """At mid-span under 10 N/mm reached in 4 ms and gone at 8 ms. Shear deforms; rotation has no inertia."""
    wave = np.arange(1, 200, 2)[:, None] * np.pi / LENGTH
    stiffness = 1 / (1 / (EI * wave**4) + 1 / (GA * wave**2))
    omega = np.sqrt(stiffness / (500e-12 * AREA))

    def ramp(start):
        since = np.maximum(times - start, 0)
        return (since - np.sin(omega * since) / omega) / 0.004

    response = ramp(0) - 2 * ramp(0.004) + ramp(0.008)
    return (4 * 10 / (wave * LENGTH) * np.sin(wave * LENGTH / 2) / stiffness * response).sum(axis=0)


def test_an_elastic_pulse_meets_its_modal_sum_to_second_order(run):
    errors = []
    for step in (0.4, 0.2, 0.1, 0.02):
        shot = {
            "name": "shot",
            "type": "dynamic",
            "pulse": {"shape": "triangular", "peak": "10 kPa", "impulse": "40 kPa*ms", "rise_time": "4 ms"},
            "loads": [{"width": "1 m"}],
            "duration": "40 ms",
            "time_step": f"{step} ms",
        }
        result = run(beam(ELASTIC, shot, mesh={"elements": 96, "points": 3}, output={"fields": "none"}))
        expected = modal_deflection(result.history["time_s"])
        errors.append(np.sqrt(np.mean((result.history["deflection_mm"] - expected) ** 2)) / expected.max())
        assert result.stage["energy_error"] < 1e-6
    assert errors[3] < 1e-3
    assert np.log2(errors[0] / errors[2]) / 2 == approx(2, abs=0.2)
