"""Reactions and shear under short pulses, against the modal sum of a beam that deforms in shear."""

import numpy as np
import pytest
from blast_beams import triangle
from harness import case_path, lamella
from pytest import approx

SPAN, WIDTH, DEPTH, E, G, DENSITY = 1800.0, 140.0, 240.0, 13000.0, 800.0, 5e-10
EI, GA, OWN_MASS = E * WIDTH * DEPTH**3 / 12, 5 / 6 * G * WIDTH * DEPTH, DENSITY * WIDTH * DEPTH
LOADED_WIDTH = 1000.0


def glulam(pulse, duration, **strengths):
    wood = {"law": "timber", "E": f"{E} MPa", "G": f"{G} MPa", "density": f"{DENSITY} t/mm3"}
    wood |= {"tensile_strength": "200 MPa", "compressive_strength": "200 MPa"} | strengths
    section = {"width": f"{WIDTH} mm", "depth": f"{DEPTH} mm", "material": "wood"}
    loads = [{"width": f"{LOADED_WIDTH} mm"}]
    stage = {"name": "shot", "type": "dynamic", "pulse": pulse, "loads": loads, "duration": f"{duration} s"}
    return {
        "lamella": 1,
        "materials": {"wood": wood},
        "beam": {"length": f"{SPAN} mm", "section": section},
        "supports": [{"at": "0 mm", "type": "pin"}, {"at": f"{SPAN} mm", "type": "roller"}],
        "stages": [stage],
        "output": {"fields": "none"},
    }


def modal_reaction(peak_kpa, lasts, until, mass=OWN_MASS):
    """Without rotary inertia the modes are sin(k x), of flexibility 1 / (EI k^4) + 1 / (GA k^2). A uniform
    load q has the amplitude 4 q / (k L) in each odd one, which held still gives an end shear of that over k.
    Each is multiplied by its response to the triangle; those past the last follow the load."""
    k = np.arange(1, 1200, 2) * np.pi / SPAN
    omega, shares = 1 / np.sqrt(mass * (1 / (EI * k**4) + 1 / (GA * k**2))), 4 / (SPAN * k**2)
    time = np.linspace(0, until, 3000)
    phase, end, load = np.outer(time, omega), omega * lasts, np.maximum(0, 1 - time / lasts)
    factors = load[:, None] - np.cos(phase) + (np.sin(phase) - np.sin(np.maximum(0, phase - end))) / end
    return 1e-3 * peak_kpa * LOADED_WIDTH * (factors @ shares + load * (SPAN / 2 - shares.sum()))


def about_coarseness(result):
    return [text for text in result.summary["warnings"] if "so short a pulse" in text]


@pytest.mark.parametrize("lasts", [1e-4, 2e-4, 5e-4, 2e-3, 1e-2])
def test_reaction_shear_and_uplift_meet_the_modal_sum(run, lasts):
    peak, until = 0.1 / lasts, 0.007 + lasts
    result, expected = run(glulam(triangle(peak, lasts), until)), modal_reaction(peak, lasts, until)
    assert result.stage["max_reaction_N"] == approx(np.abs(expected).max(), rel=0.05)
    assert result.stage["max_shear_N"] == approx(np.abs(expected).max(), rel=0.05)
    assert result.stage["max_uplift_N"] == approx(-expected.min(), rel=0.05)
    assert result.stage["energy_error"] < 1e-3
    assert not about_coarseness(result) + about_high_modes(result)


def test_cladding_slows_the_waves_and_the_mesh_follows(run):
    case = glulam(triangle(200, 5e-4), 0.014) | {"masses": [{"mass_per_length": f"{3 * OWN_MASS} t/mm"}]}
    expected = modal_reaction(200, 5e-4, 0.014, 4 * OWN_MASS)
    assert run(case).stage["max_reaction_N"] == approx(np.abs(expected).max(), rel=0.05)


@pytest.mark.parametrize("lasts", [1e-4, 1e-2])
@pytest.mark.parametrize(("demand", "mode"), [(0.96, None), (1.04, "timber_shear")])
def test_shear_fails_where_the_modal_sum_passes_the_capacity(run, lasts, demand, mode):
    until = 0.002 if lasts < 1e-3 else 0.005
    peak = demand * 4 * WIDTH * DEPTH / 1.5 / modal_reaction(1, lasts, until).max()
    stage = run(glulam(triangle(peak, lasts), until, shear_strength="4 MPa")).stage
    assert stage["failure_mode"] == mode
    assert stage["failure_load_N"] == (mode and approx(2 * 4 * WIDTH * DEPTH / 1.5, rel=0.02))


def test_a_coarse_mesh_warns_and_puts_no_spike_on_the_supports(run, tmp_path):
    """Lumping puts 300 kN on each support at once. The wave brings the impulse times its speed."""
    case = glulam(triangle(4000, 5e-5), 2e-4) | {"mesh": {"elements": 12}}
    result = run(case)
    assert ["leave out mesh.elements" in text for text in about_coarseness(result)] == [True]
    assert result.stage["max_reaction_N"] < 1.5 * 0.1 * np.sqrt(GA / OWN_MASS)
    assert "so short a pulse" in lamella("check", case_path(case, tmp_path)).stderr


def about_high_modes(result):
    return [text for text in result.summary["warnings"] if "how many high modes" in text]


def test_a_slender_bar_warns_of_its_later_reactions_until_damping_settles_them(run):
    case = glulam(triangle(1, 0.004), 0.1)
    case["materials"]["wood"] = {"law": "elastic", "E": "200 GPa", "G": "77 GPa", "density": "7850 kg/m3"}
    case["beam"]["section"]["depth"] = "10 mm"
    assert about_high_modes(run(case))
    damped = {"stages.shot.damping": "{ratio: 0.01}"}
    usual, fine = run(case, set=damped), run(case | {"mesh": {"refinement": 3}}, set=damped)
    assert not about_high_modes(usual)
    for key in ("max_reaction_N", "max_uplift_N"):
        assert usual.stage[key] == approx(fine.stage[key], rel=0.02)


def test_a_coarse_step_warns(run):
    result = run(glulam(triangle(200, 5e-4), 0.002), set={"stages.shot.time_step": "0.1 ms"})
    assert ["give a time_step" in text for text in about_coarseness(result)] == [True]


def test_a_long_pulse_keeps_the_mesh_of_a_static_stage(run):
    case = glulam(triangle(10, 0.01), 0.001)
    static = case | {"stages": [{"loads": [{"force_per_length": "1 kN/m"}], "until": {"load_factor": 1}}]}
    with run(case).open() as shot, run(static).open() as still:
        assert len(shot["layout/node_mass"]) == len(still["layout/node_mass"])
