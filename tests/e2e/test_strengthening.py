"""Prestress, bonding under load, creep and free strains, against closed forms."""

import numpy as np
import pytest
from harness import load_case
from plain_beams import ELASTIC, STEEL, beam, force, static, with_plate
from plated_beam import (
    DEPTH,
    LEVER,
    NO_LOAD,
    PLATE_STIFFNESS,
    PLATE_WIDTH,
    SPAN,
    WIDTH,
    Theory,
    plate_of,
    plated_case,
)
from pytest import approx

PRESTRESS = 50e3
THEORY = Theory()
RETAINED = THEORY.force_for_mismatch(PRESTRESS / PLATE_STIFFNESS)
WHOLE = {"from": "0 m", "to": "3 m", "bond": "perfect"}


def third_points(name, load):
    loads = [{"at": f"{at} m", "force": f"{load / 2} N"} for at in (1, 2)]
    return {"name": name, "loads": loads, "until": {"load_factor": 1}}


def composite_deflection(theory, load):
    """With a perfectly bonded plate along the whole span."""
    relief = theory.force_for_moment(1) * LEVER * 23 * SPAN**3 / (1296 * theory.separate_bending)
    return theory.bare_deflection(load) - load * relief


def test_camber_and_loss_match_the_transformed_section(run):
    stage = run(plated_case([NO_LOAD], prestress=f"{PRESTRESS} N", **WHOLE)).stage
    timber = 11500 * WIDTH * DEPTH
    axial = timber + PLATE_STIFFNESS
    eccentricity = LEVER * timber / axial
    bending = THEORY.separate_bending + PLATE_STIFFNESS * LEVER * eccentricity
    loss = PRESTRESS * PLATE_STIFFNESS * (1 / axial + eccentricity**2 / bending)
    assert stage["initial_deflection_mm"] == approx(
        -PRESTRESS * eccentricity * SPAN**2 / (8 * bending), rel=1e-4
    )
    assert plate_of(stage)["prestress_after_release_N"] == approx(PRESTRESS - loss, rel=1e-4)


def test_prestress_passes_through_the_bond_at_the_ends(run):
    stage = run(plated_case([NO_LOAD], prestress=f"{PRESTRESS} N")).stage
    assert stage["initial_deflection_mm"] == approx(-THEORY.camber(RETAINED), rel=1e-5)
    assert plate_of(stage)["prestress_after_release_N"] == approx(RETAINED, rel=1e-3)
    assert plate_of(stage)["max_shear_MPa"] == approx(THEORY.end_shear(RETAINED), rel=1e-4)
    assert stage["energy_error"] < 1e-3


@pytest.mark.parametrize(("length", "steps"), [(50, None), (400, None), (60, 2), (400, 4)])
def test_graded_prestress_lowers_the_bond_stress(run, length, steps):
    grading = {"length": f"{length} mm"} | ({"steps": steps} if steps else {})
    stage = run(plated_case([NO_LOAD], prestress=f"{PRESTRESS} N", prestress_grading=grading)).stage
    decay = THEORY.decay
    share = -np.expm1(-decay * length) / (decay * length)
    if steps:  # each step and its image beyond the end give a peak that fades both ways
        x = np.arange(1, steps + 1) * length / steps
        peaks = np.exp(-decay * abs(x - x[:, None])) + np.exp(-decay * (x + x[:, None]))
        share = peaks.sum(axis=0).max() / (2 * steps)
    assert plate_of(stage)["max_shear_MPa"] == approx(share * THEORY.end_shear(RETAINED), rel=2e-4)
    assert plate_of(stage)["prestress_after_release_N"] == approx(RETAINED, rel=1e-3)


@pytest.mark.parametrize("name", ["plate-end-stresses", "nsm-15m-static"])
def test_bonding_at_zero_load_is_the_ordinary_case(run, name):
    case = load_case(name)
    if (
        name == "nsm-15m-static"
    ):  # beyond this, round-off picks the steps, and they move the bars' force by 1%
        case["stages"][0]["until"] = {"deflection": "100 mm"}
    ordinary = run(case).stage
    (reinforcement,) = case["reinforcement"]
    case["reinforcement"][reinforcement]["bonded_at"] = case["stages"][0]["name"]
    case["stages"].insert(0, NO_LOAD)
    late = run(case).stage
    for key in ("stiffness_N_per_mm", "peak_load_N", "deflection_at_peak_mm"):
        assert late[key] == approx(ordinary[key], rel=1e-3)
    for key in ("max_force_N", "max_shear_MPa", "max_peel_MPa"):
        assert late["reinforcement"][reinforcement][key] == approx(
            ordinary["reinforcement"][reinforcement][key], rel=5e-3
        )


@pytest.mark.parametrize("peel", [False, True])
def test_a_plate_bonded_under_load_takes_only_what_comes_later(run, peel):
    settings = {"bonds.glue.peel": "{stiffness: 1500 MPa/mm}"} if peel else {}
    alone = run(plated_case([third_points("use", 10e3)]), set=settings).stage
    stages = [third_points("dead", 20e3), third_points("use", 10e3)]
    dead, use = run(plated_case(stages, bonded_at="use"), set=settings).summary["stages"]
    assert dead["final_deflection_mm"] == approx(THEORY.bare_deflection(20e3), rel=1e-4)
    assert not plate_of(dead)["max_force_N"]
    assert use["final_deflection_mm"] - dead["final_deflection_mm"] == approx(
        alone["final_deflection_mm"], rel=1e-4
    )
    # With peel, the kink in the beam's shear strain under each load adds to the plate's force.
    assert plate_of(use)["max_force_N"] == approx(THEORY.force_for_moment(5e6), rel=1e-2 if peel else 5e-4)
    for key in ("max_shear_MPa", "max_peel_MPa"):
        assert plate_of(use)[key] == approx(plate_of(alone)[key], rel=1e-3)


def test_a_prop_precambers_with_a_low_constant_bond_stress(run):
    prop = 8e3
    stages = [
        {"name": "prop", "loads": [{"at": "1.5 m", "force": f"{-prop} N"}], "until": {"load_factor": 1}},
        {"name": "lower", "unload": "prop"},
    ]
    stage = run(plated_case(stages, bonded_at="lower", **WHOLE | {"bond": "glue"})).stage
    gradient = THEORY.force_for_moment(prop / 2)
    assert plate_of(stage)["max_shear_MPa"] == approx(gradient / PLATE_WIDTH, rel=1e-5)
    assert plate_of(stage)["max_force_N"] == approx(gradient * (SPAN / 2 - 1 / THEORY.decay), rel=2e-3)
    camber = gradient * LEVER / THEORY.separate_bending * SPAN**3 / 24
    assert stage["final_deflection_mm"] == approx(-camber, rel=2e-3)


def test_creep_follows_the_effective_modulus_and_later_loads_do_not(run):
    stages = [third_points("dead", 10e3), {"name": "years", "type": "long-term"}, third_points("use", 5e3)]
    case = plated_case(stages, **WHOLE)
    _, years, use = run(case, set={"materials.glulam.creep_factor": 0.8}).summary["stages"]
    crept = Theory(E=11500 / 1.8, G=650 / 1.8)
    assert years["final_deflection_mm"] == approx(composite_deflection(crept, 10e3), rel=1e-3)
    assert plate_of(years)["max_force_N"] == approx(crept.force_for_moment(5e6), rel=1e-3)
    added = use["final_deflection_mm"] - years["final_deflection_mm"]
    assert added == approx(composite_deflection(THEORY, 5e3), rel=1e-3)


def test_creep_costs_prestress_and_adds_camber(run):
    case = plated_case([NO_LOAD, {"name": "years", "type": "long-term"}], prestress=f"{PRESTRESS} N")
    result = run(case, set={"materials.glulam.creep_factor": 0.6})
    crept = Theory(E=11500 / 1.6)
    force = crept.force_for_mismatch(PRESTRESS / PLATE_STIFFNESS)
    assert result.history["reinforcement.plate.force_N"][-1] == approx(force, rel=1e-3)
    assert result.stage["final_deflection_mm"] == approx(-crept.camber(force), rel=1e-5)


@pytest.mark.parametrize(
    ("change", "mismatch"),
    [
        ({"moisture_change": "5 %"}, 0.05 * 0.01),
        ({"temperature_change": "-30 K"}, -30 * (5e-6 - 1e-6)),
        ({"moisture_change": "-4 %", "temperature_change": "54 degF"}, -0.04 * 0.01 + 30 * 4e-6),
    ],
)
def test_a_free_strain_bends_the_beam_and_stresses_the_bond(run, change, mismatch):
    case = plated_case([{"name": "climate", "type": "long-term", **change}])
    case["materials"]["glulam"] |= {"moisture_expansion": 0.01, "thermal_expansion": "5e-6 /K"}
    case["materials"]["cfrp"] |= {"moisture_expansion": 0, "thermal_expansion": "1e-6 /K"}
    result = run(case)
    force = THEORY.force_for_mismatch(mismatch)
    assert result.stage["final_deflection_mm"] == approx(-THEORY.camber(force), rel=1e-5)
    assert plate_of(result.stage)["max_shear_MPa"] == approx(THEORY.end_shear(abs(force)), rel=1e-4)
    with result.open() as file:
        middle = np.argmin(abs(file["layout/point_x"][:] - SPAN / 2))
        fields = file["fields"][-1]
    assert fields["reinforcement.plate.force_N"][middle] == approx(force, rel=1e-3)
    assert fields["curvature_per_mm"][middle] == approx(-force * LEVER / THEORY.separate_bending, rel=1e-3)


@pytest.mark.parametrize(
    ("grading", "place"),
    [
        (None, 0),
        ({"length": "100 mm"}, 100),
        ({"length": "100 mm", "steps": 4}, 100),
        ({"length": "200 mm"}, None),
    ],
)
def test_a_prestress_too_high_for_the_taper_gives_a_warning(run, grading, place):
    keys = {"prestress": "60 kN", "taper": {"length": "400 mm", "end_thickness": "1 mm"}}
    keys |= {"prestress_grading": grading} if grading else {}
    said = run(with_plate(beam(ELASTIC, static([force(1500)])), STEEL, **keys)).stderr
    if place is None:
        assert "taper" not in said
        return
    area = 100 * (1 + 3 * place / 400)
    assert f"{60e3 / area:.4g} MPa in the taper, {place} mm from each end" in said
    assert f"under {300 * area / 1000:.4g} kN" in said
    assert f"more than {400 * (60e3 / 300 / 100 - 1) / 3:.4g} mm" in said
