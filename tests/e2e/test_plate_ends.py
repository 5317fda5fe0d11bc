"""Anchorages, tapers, adhesives and the stresses at a plate's end, against closed forms."""

import numpy as np
import pytest
from plated_beam import (
    DEPTH,
    E_PLATE,
    HALF_PLATE,
    LEVER,
    PLATE_STIFFNESS,
    PLATE_WIDTH,
    THICKNESS,
    WIDTH,
    Theory,
    plate_of,
    plated_case,
)
from pytest import approx
from references import plate_on_springs
from scipy.integrate import solve_bvp

MOMENT = 10e6
END_MOMENTS = [{"at": "0 m", "moment": "10 kNm"}, {"at": "3 m", "moment": "-10 kNm"}]
UNIFORM = [{"name": "bending", "loads": END_MOMENTS, "until": {"load_factor": 1}}]
THEORY = Theory()
FORCE = THEORY.force_for_moment(MOMENT)
PEEL = {"bonds.glue.peel": "{stiffness: 1500 MPa/mm}"}


def plate_field(result, name):
    with result.open() as file:
        values = file["fields"][-1][f"reinforcement.plate.{name}"]
    return values[np.isfinite(values)]


def test_the_development_length(run):
    """At its end the plate has 95% of the strain of the plane section, which its own force lessens."""
    timber = THEORY.flexibility - 1 / PLATE_STIFFNESS
    share = 0.95 * THEORY.flexibility / (1 / PLATE_STIFFNESS + 0.95 * timber)
    length = plate_of(run(plated_case(UNIFORM)).stage)["development_length_mm"]
    assert length == approx(-np.log(1 - share) / THEORY.decay, rel=1e-2)


CLAMP = PLATE_STIFFNESS / (DEPTH / 1000)
BOND_AS_SPRING = 500 * PLATE_WIDTH / THEORY.decay


@pytest.mark.parametrize(
    ("anchorage", "held"),
    [
        ({"type": "spring", "stiffness": "500 kN/mm"}, FORCE * 500e3 / (500e3 + BOND_AS_SPRING)),
        ({"type": "spring", "stiffness": "500 kN/mm", "capacity": "3 kN"}, 3e3),
        ({"type": "clamp", "capacity": "12 kN"}, 12e3),
        ({"type": "clamp"}, FORCE * CLAMP / (CLAMP + BOND_AS_SPRING)),
    ],
)
def test_an_anchorage_shares_the_end_force_with_the_bond(run, anchorage, held):
    result = run(plated_case(UNIFORM, anchorage=anchorage))
    assert plate_field(result, "force_N")[[0, -1]] == approx([held, held], abs=5e-3 * FORCE)
    shear = plate_of(result.stage)["max_shear_MPa"]
    assert shear == approx(THEORY.end_shear(FORCE - held), abs=1e-4 * THEORY.end_shear(FORCE))
    kinds = {event["kind"] for event in result.stage["events"]}
    assert ("anchorage_yield" in kinds) == ("capacity" in anchorage)


def test_a_clamp_at_one_end_holds_its_opening_and_leaves_the_other(run):
    free = plate_field(run(plated_case(UNIFORM), set=PEEL), "peel_MPa")
    held = plate_field(
        run(plated_case(UNIFORM, anchorage={"type": "clamp", "ends": "left"}), set=PEEL), "peel_MPa"
    )
    assert abs(held[0]) < 0.01 * free[0]
    assert held[-1] == approx(free[-1], rel=1e-3)


def tapered_shear(length, tip):
    """The largest bond stress, from the two-beam equations with a varying thickness, by collocation."""

    def slopes(x, state):
        force, slip = state
        thickness = np.minimum(THICKNESS, tip + (THICKNESS - tip) * x / length)
        lever, axial = DEPTH / 2 + 1 + thickness / 2, E_PLATE * PLATE_WIDTH * thickness
        curvature = (MOMENT - force * lever) / (11500 * WIDTH * DEPTH**3 / 12 + axial * thickness**2 / 12)
        return [500 * PLATE_WIDTH * slip, force / axial + force / (11500 * WIDTH * DEPTH) - curvature * lever]

    x = np.concatenate([[0], np.geomspace(0.01, HALF_PLATE, 400)])
    solution = solve_bvp(slopes, lambda end, middle: [end[0], middle[1]], x, np.zeros((2, x.size)), tol=1e-5)
    assert solution.success
    return 500 * solution.y[1].max()


@pytest.mark.parametrize(("length", "tip"), [(200, 0.3), (40, 0.1)])
def test_a_taper_lowers_the_end_shear(run, length, tip):
    case = plated_case(UNIFORM, taper={"length": f"{length} mm", "end_thickness": f"{tip} mm"})
    assert plate_of(run(case).stage)["max_shear_MPa"] == approx(tapered_shear(length, tip), rel=5e-4)
    assert tapered_shear(length, tip) < 0.7 * THEORY.end_shear(FORCE)


def test_an_adhesive_gives_the_build_up_of_a_plane_stress_model(run):
    """The forces are CalculiX's, from tests/validation/plate_against_calculix.py."""
    case = plated_case(plate={"width": "100 mm", "thickness": "1.4 mm"})
    case["materials"]["glulam"]["E_across"] = "300 MPa"
    case["bonds"]["glue"] = {
        "law": "elastic",
        "adhesive": {"E": "3 GPa", "G": "1.1 GPa", "thickness": "1 mm"},
    }
    result = run(case, set={"mesh.refinement": 2})
    with result.open() as file:
        x = file["layout/point_x"][:][np.isfinite(file["fields"][-1]["reinforcement.plate.force_N"])]
    forces = np.interp([475, 500, 600, 800], x, plate_field(result, "force_N"))
    assert forces == approx([12.33e3, 13.96e3, 18.70e3, 25.99e3], rel=0.04)


def with_strengths(case):
    def strengths(along, against, across, squeezed, shear):
        names = ["tensile_strength", "compressive_strength"]
        names += [f"{name}_across" for name in names] + ["shear_strength"]
        values = (along, against, across, squeezed, shear)
        return {name: f"{value} MPa" for name, value in zip(names, values, strict=True)}

    case["materials"]["glulam"] |= {"law": "timber", **strengths(40, 30, 2, 5, 6)}
    case["materials"]["cfrp"] |= {"law": "frp", **strengths(2800, 1200, 50, 200, 70)}
    return case


def polynomial_index(along, across, shear, strengths):
    """Of the Tsai-Wu form: one over the factor on the stresses that takes it to 1."""
    tensile, compressive, tensile_across, compressive_across, shear_strength = strengths
    quadratic = along**2 / (tensile * compressive) + across**2 / (tensile_across * compressive_across)
    linear = along * (1 / tensile - 1 / compressive) + across * (1 / tensile_across - 1 / compressive_across)
    return 1 / np.roots([quadratic + (shear / shear_strength) ** 2, linear, -1]).max()


@pytest.mark.parametrize("length", [5, 20, 75])
def test_end_stresses_are_averages_over_the_stated_length(run, length):
    settings = {} if length == DEPTH / 10 else {"reinforcement.plate.averaging_length": f"{length} mm"}
    plate = plate_of(run(with_strengths(plated_case(UNIFORM)), set=settings).stage)
    taken_up = FORCE * -np.expm1(-THEORY.decay * length)
    mean_force = FORCE - taken_up / (THEORY.decay * length)
    curvature = (MOMENT - mean_force * LEVER) / THEORY.separate_bending
    for end, x in [(plate["left_end"], 400), (plate["right_end"], 2600)]:
        assert end["x_mm"] == approx(x)
        assert end["timber_shear_MPa"] == approx(taken_up / (PLATE_WIDTH * length), rel=2e-4)
        along = 11500 * curvature * DEPTH / 2 - mean_force / (WIDTH * DEPTH)
        assert end["timber_along_MPa"] == approx(along, rel=2e-4)
        assert end["reinforcement_along_MPa"] == approx(mean_force / (PLATE_WIDTH * THICKNESS), rel=2e-3)
        assert end["timber_across_MPa"] is None


def test_the_indices_follow_from_the_end_stresses(run):
    case = with_strengths(plated_case(averaging_length="1 mm"))
    result = run(case, set=PEEL)
    end = plate_of(result.stage)["left_end"]
    along, across, shear = (end[f"timber_{name}_MPa"] for name in ("along", "across", "shear"))
    assert 0.5 < across / plate_on_springs()[1] < 1
    assert end["tsai_wu"] == approx(polynomial_index(along, across, shear, (40, 30, 2, 5, 6)))
    assert end["maximum_stress"] == approx(max(along / 40, across / 2, shear / 6))
    inner = end["reinforcement_along_MPa"]
    assert end["puck_fibre"] == approx(inner / 2800)
    assert end["puck_interfibre"] == approx(polynomial_index(inner, across, shear, (3640, 1560, 50, 200, 70)))

    without = plate_of(run("plate-end-stresses").stage)["left_end"]
    assert [without[key] for key in ("tsai_wu", "maximum_stress", "puck_fibre", "puck_interfibre")] == [
        None
    ] * 4
