"""Pressure-impulse diagrams, against energy balance, closed forms and single runs."""

import math

import numpy as np
import pytest
from blast_beams import (
    AREA,
    COARSE,
    LENGTH,
    MASS,
    PERIOD,
    STIFFNESS,
    YIELD_DEFLECTION,
    YIELD_FORCE,
    breaking_deflection,
    brittle,
    central_load,
    oscillator,
    plastic_oscillator,
    shot,
    triangle,
    triangle_response,
)
from harness import case_path, lamella, load_case
from pytest import approx

SHOT = shot(triangle(5, 0.01), 0.1)
MODELS = ["beam", "one-mass"]


@pytest.fixture
def draw(run):
    def drawn(case, *arguments, status=0, ranks=None, **block):
        return run(case | {"pi": {"points": 4} | block}, *arguments, command="pi", status=status, ranks=ranks)

    return drawn


def elastic(deflection):
    return deflection, STIFFNESS * deflection**2 / 2


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(
    ("case", "limit", "balance"),
    [
        (oscillator(SHOT), {"deflection": "20 mm"}, elastic(20)),
        (oscillator(SHOT), {"support_rotation": "0.01 rad"}, elastic(0.01 * LENGTH / 2)),
        (oscillator(SHOT, **brittle()), {"rupture": True}, elastic(breaking_deflection())),
        (
            plastic_oscillator(SHOT),
            {"ductility": 3},
            (3 * YIELD_DEFLECTION, 2.5 * YIELD_FORCE * YIELD_DEFLECTION),
        ),
    ],
    ids=["deflection", "rotation", "rupture", "ductility"],
)
def test_asymptotes_balance_energy(draw, model, case, limit, balance):
    deflection, energy = balance
    pressure, impulse = 1e3 * energy / deflection / AREA, 1e6 * math.sqrt(2 * MASS * energy) / AREA
    (curve,) = draw(case, model=model, limits={"limit": limit}, tolerance=0.003).summary["curves"]
    assert curve["pressure_asymptote_kPa"] == approx(pressure, rel=0.005)
    assert curve["impulse_asymptote_kPa_ms"] == approx(impulse, rel=0.005)
    assert curve["points"][0]["impulse_kPa_ms"] == approx(impulse, rel=0.01)
    assert curve["points"][-1]["pressure_kPa"] == approx(pressure, rel=0.01)


@pytest.mark.parametrize("model", MODELS)
def test_whole_elastic_curve(draw, model):
    table = draw(oscillator(SHOT), model=model, points=9, limits={"=a/b": {"deflection": "20 mm"}}).history
    time = np.linspace(0, PERIOD, 2000)
    factors = np.array([triangle_response(time, duration / 1e3).max() for duration in table["duration_ms"]])
    assert table["pressure_kPa"] == approx(1e3 * 20 * STIFFNESS / AREA / factors, rel=0.007)
    assert table["impulse_kPa_ms"] == approx(table["pressure_kPa"] * table["duration_ms"] / 2)
    assert not table["limit"][0].startswith("=")


@pytest.mark.parametrize("model", MODELS)
def test_a_slow_rise_loses_the_dynamic_factor_of_two(draw, model):
    rising = shot(triangle(5, 0.01) | {"rise_time": "5 ms"}, 0.1)
    table = draw(oscillator(rising), model=model, points=2, limits={"a": {"deflection": "20 mm"}}).history
    assert table["pressure_kPa"][-1] == approx(1e3 * 20 * STIFFNESS / AREA, rel=0.03)


def test_points_of_the_reinforced_beam_divide_runs_that_break_from_runs_that_do_not(run, draw):
    case = load_case("nsm-15m-blast") | COARSE
    del case["stages"][0]["time_step"]
    (curve,) = draw(case, points=2).summary["curves"]
    assert curve["limit"] == "rupture"
    # The bars are all at the bottom, so a short pulse breaks the top as the beam swings back.
    assert [curve["points"][end]["cause"] for end in (0, -1)] == ["rebound", "inbound"]
    for point in curve["points"]:
        for factor, breaks in ((0.985, False), (1.015, True)):
            case["stages"][0] |= {
                "pulse": triangle(factor * point["pressure_kPa"], point["duration_ms"] / 1e3),
                "duration": "55 ms",
            }
            assert any(event["kind"] == "timber_rupture" for event in run(case).stage["events"]) == breaks


def test_a_ductility_that_cannot_be_measured_brings_a_warning(draw):
    limits = {"heavy": {"deflection": "20 mm", "ductility": 2}}
    result = draw(oscillator(SHOT), model="one-mass", points=2, limits=limits)
    assert "ductility of 'heavy' is not checked" in result.stderr


def test_ranks_and_files_agree(draw):
    limits = [{"name": "moderate", "ductility": 1}, {"name": "heavy", "ductility": 4}]
    case = plastic_oscillator(SHOT | {"damage_limits": limits})
    alone, shared = draw(case), draw(case, ranks=2)
    assert shared.summary["curves"] == alone.summary["curves"]
    assert list(alone.history["limit"]) == ["moderate"] * 4 + ["heavy"] * 4
    with shared.open() as file:
        assert (file.attrs["kind"], file["pi"].attrs["model"], file["pi/impulse"].attrs["units"]) == (
            "pi",
            "beam",
            "kPa ms",
        )
        assert file["pi/pressure"][:].ravel().tolist() == list(alone.history["pressure_kPa"])


def test_a_finished_diagram_resumes_and_a_changed_one_is_refused(tmp_path):
    case = case_path(
        oscillator(SHOT) | {"pi": {"points": 2, "limits": {"a": {"deflection": "9 mm"}}}}, tmp_path
    )
    first = lamella("pi", case, cwd=tmp_path).stdout
    assert lamella("pi", case, "--resume", cwd=tmp_path).stdout == first
    lamella("pi", case, "--resume", "--set", "pi.points=3", cwd=tmp_path, status=2)


@pytest.mark.parametrize(
    ("block", "words"),
    [
        ({}, "does not reach the limit"),
        ({"stage": "weight"}, 'no dynamic stage is called "weight"'),
        ({"limits": {"a": {}}}, "needs a `deflection`"),
        ({"limits": {"a": {"deflection": "2 mm"}}}, "already passed"),
    ],
)
def test_refusals(draw, block, words):
    result = draw(oscillator(central_load("weight", 1000), SHOT), status=2, **block)
    assert words in result.stderr
    assert not result.path.exists()
