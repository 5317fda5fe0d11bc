"""When a shot ends by itself, and the warnings of a duration that is too short."""

import math

import numpy as np
import pytest
from blast_beams import (
    AREA,
    COARSE,
    LENGTH,
    MASS,
    OMEGA,
    PERIOD,
    STIFFNESS,
    YIELD_DEFLECTION,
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
)
from harness import load_case
from pytest import approx


def open_ended(pulse, **keys):
    return {key: value for key, value in shot(pulse, 1, **keys).items() if key != "duration"}


def swing(amplitude):
    return kick(amplitude * MASS * OMEGA)


def extremes(summary):
    return summary["max_deflection_mm"], summary["rebound_deflection_mm"]


def about_the_end(result):
    return [text for text in result.summary["warnings"] if "duration`" in text]


def record_of_kicks(folder, *kicks):
    """Each is a time, and the amplitude that it alone would give the oscillator."""
    rows = ["time (s),pressure (MPa)"]
    for time, amplitude in kicks:
        rows += [f"{time},0", f"{time + 1e-3},{amplitude * MASS * OMEGA / AREA / 1e-3}", f"{time + 2e-3},0"]
    (folder / "kicks.csv").write_text("\n".join(rows))
    return {"file": str(folder / "kicks.csv")}


def two_spans(stage, **material):
    case = beam(stage | {"loads": [{"to": f"{LENGTH / 2} mm", "width": "1 m"}]}, **material)
    case["supports"].append({"at": f"{LENGTH / 2} mm", "type": "roller"})
    return case | {"monitor": f"{LENGTH / 4} mm"}


@pytest.mark.parametrize("periods", [0.3, 1.2, 4])
def test_an_elastic_swing_and_its_rebound_after_the_pulse(run, periods):
    result = run(oscillator(open_ended(triangle(3, periods * PERIOD), one_mass=True)))
    time = np.linspace(0, (periods + 1) * PERIOD, 9000)
    exact = 3e-3 * AREA / STIFFNESS * triangle_response(time, periods * PERIOD)
    for summary in (result.stage, result.stage["one_mass"]):
        assert extremes(summary) == approx((exact.max(), exact.min()), rel=0.003)
    assert result.history["time_s"][-1] < (periods + 2) * PERIOD
    assert (result.stage["stop_reason"], about_the_end(result)) == ("duration", [])


@pytest.mark.parametrize("ratio", [0.1, 0.9])
def test_damping_about_a_preload(run, ratio):
    stages = central_load("weight", 5 * STIFFNESS), open_ended(swing(12), damping={"ratio": ratio})
    result = run(oscillator(*stages))
    decay = ratio / math.sqrt(1 - ratio**2)
    first = 12 * math.exp(-decay * math.acos(ratio))
    assert extremes(result.stage) == approx((5 + first, 5 - first * math.exp(-decay * math.pi)), rel=0.005)
    assert result.stage["residual_deflection_mm"] == approx(5)
    assert not about_the_end(result)


def test_a_plastic_drift_longer_than_a_swing(run):
    stage = run(plastic_oscillator(open_ended(kick(400)))).stage
    farthest = plastic_deflection(400)
    assert stage["time_at_max_deflection_s"] > 0.7 * PERIOD
    assert stage["max_deflection_mm"] == approx(farthest, rel=0.003)
    assert stage["max_deflection_mm"] - stage["rebound_deflection_mm"] == approx(
        2 * YIELD_DEFLECTION, rel=0.01
    )


def test_a_weak_long_suction_is_waited_for(run):
    """It is under 1% of the peak, and slow enough to act as a static load."""
    suction = {"peak": "2 kPa", "duration": f"{8 * PERIOD} s"}
    stage = run(oscillator(open_ended(kick(15) | {"negative_phase": suction}))).stage
    assert stage["rebound_deflection_mm"] < -2e-3 * AREA / STIFFNESS


def test_a_late_second_pulse(run, tmp_path):
    """In phase with the first, it adds its amplitude."""
    pulse = record_of_kicks(tmp_path, (0, 10), (7 * PERIOD, 4))
    assert extremes(run(oscillator(open_ended(pulse))).stage) == approx((14, -14), rel=0.005)
    assert "the pulse acts until" in run(oscillator(shot(pulse, 3 * PERIOD))).stderr


def test_a_crest_that_just_beats_the_first_keeps_the_rebound(run, tmp_path):
    pulse = record_of_kicks(tmp_path, (0, 10), (PERIOD, 0.1))
    stage = run(oscillator(shot(pulse, 1.4 * PERIOD, one_mass=True))).stage
    for summary in (stage, stage["one_mass"]):
        assert extremes(summary) == approx((10.1, -10), rel=0.003)


@pytest.mark.parametrize("followed", [False, True])
@pytest.mark.parametrize(
    ("periods", "words"),
    [
        (0.2, "still moving outward"),
        (0.3, "rebound is cut"),
        (0.7, "rebound is cut"),
        (0.9, None),
        (1.6, None),
    ],
)
def test_a_short_duration_warns(run, periods, words, followed):
    stages = [shot(swing(10), periods * PERIOD)] + [central_load("test", 100)] * followed
    assert [words in text for text in about_the_end(run(oscillator(*stages)))] == [True] * bool(words)


def test_the_slow_rebound_of_a_broken_beam_is_followed(run):
    case = load_case("nsm-15m-blast") | COARSE
    stage = case["stages"][0] | {"pulse": triangle(44.4, 0.0203), "time_step": "0.2 ms"}
    stage.pop("duration", None)
    own, short, long = (
        run(case | {"stages": [stage | given]}) for given in ({}, {"duration": "40 ms"}, {"duration": "2 s"})
    )
    assert "rebound is cut short" in short.stderr
    assert own.stage["rebound_deflection_mm"] < 2 * short.stage["rebound_deflection_mm"]
    assert extremes(own.stage) == approx(extremes(long.stage), rel=0.02)


def test_pi_sees_the_other_span_break_late(run):
    case = two_spans(open_ended(triangle(50, 0.004)), **brittle()) | {"mesh": {"elements": 12, "layers": 12}}
    diagram = run(case | {"pi": {"points": 4, "tolerance": 0.02}}, command="pi")
    point = diagram.summary["curves"][0]["points"][1]
    for factor, breaks in ((0.97, False), (1.03, True)):
        pulse = triangle(factor * point["pressure_kPa"], point["duration_ms"] / 1e3)
        case["stages"][0] |= {"pulse": pulse, "duration": "60 ms"}
        assert bool(run(case).stage["failure_mode"]) == breaks
    (curve,) = diagram.summary["curves"]
    assert curve["impulse_asymptote_kPa_ms"] == min(each["impulse_kPa_ms"] for each in curve["points"])
    assert "below its impulse asymptote" in diagram.stderr
