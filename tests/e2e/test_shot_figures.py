"""What a shot reports: resistance, connections, residual deflection, strain rate, cladding and suction."""

import json
import math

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
from harness import case_path, lamella, load_case
from pytest import approx

OWN_MASS = DENSITY * WIDTH * DEPTH
STEEL = {"law": "steel", "yield_strength": "40 MPa"}
PLASTIC_MOMENT = 40 * WIDTH * DEPTH**2 / 4


def supports(*kinds):
    return [{"at": f"{share * LENGTH} mm", "type": kind} for share, kind in kinds]


def slowly(force):
    pulse = triangle(1e3 * force / AREA, 4) | {"rise_time": "2 s"}
    return uniform(shot(pulse, 2, time_step="4 ms", damping={"ratio": 0.2}))


@pytest.mark.parametrize(
    ("held", "monitor", "collapse"),
    [
        (supports((0, "fixed"), (1, "fixed")), 0.5, 16),
        (supports((0, "fixed"), (1, "roller")), 0.3, 11.66),
        (supports((0, "pin"), (0.5, "roller"), (1, "roller")), 0.25, 4 * 11.66),
        (supports((0, "pin"), (0.5, "roller"), (1, "roller")), 0.5, 4 * 11.66),
        (supports((0, "fixed")), 1, 2),
        (supports((1, "fixed")), 0.5, 2),
    ],
    ids=["fixed", "propped", "two spans", "over a support", "cantilever", "cantilever to the left"],
)
def test_resistance_equals_a_slow_load_that_redistributes_the_moments(run, held, monitor, collapse):
    force = 0.9 * collapse * PLASTIC_MOMENT / LENGTH
    stage = run(beam(slowly(force), **STEEL) | {"supports": held, "monitor": f"{monitor * LENGTH} mm"}).stage
    assert stage["events"][0]["kind"] == "yield"
    assert stage["peak_resistance_N"] == approx(force, rel=0.01)


def test_resistance_of_a_column_leaves_out_the_moment_of_its_axial_load(run):
    half_euler = math.pi**2 * EI / LENGTH**2 / 2
    squeeze = {"loads": [{"at": f"{LENGTH} mm", "axial": f"{-half_euler} N"}], "until": {"load_factor": 1}}
    stage = run(beam(squeeze, slowly(1000)), set={"beam.geometry": "corotational"}).stage
    assert stage["peak_resistance_N"] == approx(1000, rel=0.01)
    assert stage["max_shear_N"] > 500


def test_connections_yield_in_each_shot_that_slides_them_and_leave_a_set(run):
    blast = shot(kick(100), PERIOD)
    stages = blast, shot(kick(10), PERIOD, name="tap"), blast | {"name": "again"}
    summaries = run(plastic_oscillator(*stages)).summary["stages"]
    assert [stage["failure_mode"] for stage in summaries] == ["support_yield", None, "support_yield"]
    assert [len(stage["events"]) for stage in summaries] == [2, 0, 2]
    permanent = plastic_deflection(100) - YIELD_DEFLECTION
    assert [stage["residual_deflection_mm"] for stage in summaries] == approx(
        [permanent, permanent, 2 * permanent], rel=0.005
    )


@pytest.mark.parametrize("damping", [0, 0.05])
def test_the_residual_deflection_is_where_the_next_stage_starts(run, damping):
    case = load_case("nsm-15m-blast") | COARSE
    blast = case["stages"][0] | {"pulse": triangle(70, 0.014), "duration": "45 ms", "time_step": "0.1 ms"}
    stages = [blast | {"damping": {"ratio": damping}}, central_load("test", 100)]
    first, after = run(case | {"stages": stages}).summary["stages"]
    assert first["failure_mode"]
    assert first["residual_deflection_mm"] == approx(after["initial_deflection_mm"], rel=0.02)
    assert after["residual_deflection_mm"] is None


@pytest.mark.parametrize(("preload", "uplift"), [(5, 7), (15, 0)])
def test_shear_and_uplift_include_the_preload(run, preload, uplift):
    stages = central_load("weight", preload * STIFFNESS), shot(kick(12 * MASS * OMEGA), PERIOD)
    stage = run(oscillator(*stages)).stage
    assert stage["max_shear_N"] == approx((preload + 12) * STIFFNESS / 2, rel=0.003)
    assert stage["max_uplift_N"] == approx(uplift * STIFFNESS / 2, rel=0.005)


def test_the_strain_rate_of_a_beam_that_breaks_converges(run):
    case = load_case("nsm-15m-blast") | COARSE
    blast = case["stages"][0] | {"duration": "9 ms"}
    coarse, fine = (run(case | {"stages": [blast | {"time_step": f"{step} us"}]}).stage for step in (20, 2))
    assert coarse["failure_mode"]
    assert coarse["max_strain_rate_per_s"] == approx(fine["max_strain_rate_per_s"], rel=0.05)


def test_cladding_has_inertia_and_weight(run):
    weight = {"loads": [{"self_weight": True}], "until": {"load_factor": 1}}
    case = beam(weight, uniform(shot(triangle(1, 0.05), 0.01, one_mass=True)))
    each = {"mass_per_length": f"{1.5e6 * OWN_MASS} kg/m"}
    result = run(case | {"masses": [each, each | {"to": "1.1 m"}, each | {"from": "1.1 m"}]})
    standing, blast = result.summary["stages"]
    assert standing["final_load_N"] == approx(4 * OWN_MASS * LENGTH * 9806.65)
    assert blast["first_period_s"] == approx(2 * LENGTH**2 / math.pi * math.sqrt(4 * OWN_MASS / EI), rel=1e-3)
    assert blast["one_mass"]["mass_kg"] == approx(4e3 * OWN_MASS * LENGTH)
    lamella("report", result.path)
    assert "cladding 7.5 kg/m" in result.path.with_suffix(".html").read_text(encoding="utf-8")


def test_cladding_over_part_of_a_beam(tmp_path):
    case = beam(uniform(shot(triangle(1, 0.05), 0.01)), density="1 kg/m3")
    case["masses"] = [{"mass_per_length": "10 lb/ft", "from": "1 ft", "to": "4 ft"}]
    model = json.loads(lamella("check", case_path(case, tmp_path), "--json").stdout)["model"]
    assert model["mass_kg"] == approx(30 * 0.45359237 + 0.03)


@pytest.mark.parametrize(
    ("mass", "key"),
    [
        ({"mass_per_length": "5 kg/m", "at": "1 m"}, "at"),
        ({"mass_per_length": "5 kg/m", "mass": "1 kg"}, "mass"),
        ({"mass_per_length": "5 kg/m2"}, "mass_per_length"),
        ({"mass_per_length": "5 kg/m", "from": "2 m", "to": "1 m"}, "from"),
        ({"mass": "5 kg", "from": "1 m"}, "from"),
        ({"mass": "5 kg"}, "at"),
        ({"at": "1 m"}, "mass"),
    ],
)
def test_a_mass_of_neither_form_is_refused(tmp_path, mass, key):
    case = oscillator(shot(kick(1), PERIOD)) | {"masses": [mass]}
    assert f"masses.0.{key}:" in lamella("check", case_path(case, tmp_path), status=2).stderr


def warnings_of(pulse, folder):
    return lamella("check", case_path(oscillator(shot(pulse, PERIOD)), folder)).stderr


@pytest.mark.parametrize(("peak", "warns"), [(220, False), (235, True)])
def test_suction_beyond_a_vacuum_warns(tmp_path, peak, warns):
    """Friedlander's suction is exp(-1 - decay) / decay of the peak: 0.446 here."""
    pulse = triangle(peak, 0.005) | {"shape": "friedlander", "decay": 0.5, "negative_phase": True}
    assert ("beyond a vacuum," in warnings_of(pulse, tmp_path)) == warns


def test_the_suction_of_a_charge_is_called_an_assumption(tmp_path):
    pulse = {"charge": "100 kg", "standoff": "50 m"}
    assert "is assumed" not in warnings_of(pulse, tmp_path)
    case = case_path(oscillator(shot(pulse | {"negative_phase": True}, PERIOD)), tmp_path)
    done = lamella("check", case, "--json")
    read = json.loads(done.stdout)["model"]["pulses"]["shot"]
    assert "assumed" in done.stderr
    assert f"impulse is {1 - read['net_impulse_kPa_ms'] / read['impulse_kPa_ms']:.3g};" in done.stderr


def test_pi_warns_of_a_suction_scaled_beyond_a_vacuum(run):
    pulse = triangle(5, 0.01) | {"negative_phase": {"peak": "4 kPa", "duration": "1 ms"}}
    block = {"model": "one-mass", "points": 3, "limits": {"far": {"deflection": "100 mm"}}}
    assert "passes a vacuum" in run(oscillator(shot(pulse, PERIOD)) | {"pi": block}, command="pi").stderr
