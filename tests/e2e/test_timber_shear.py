"""Timber shear with let-in pieces and side sheets, in `run` and `section`, against V Q / (I b)."""

import math
import re

import numpy as np
import pytest
from harness import lamella
from plain_beams import DEPTH, INERTIA, STEEL, TIMBER, WIDTH, E, beam, force, static
from pytest import approx
from scipy.optimize import brentq

STRENGTH, N = 1, 200e3 / E
TO_FAILURE = {"until": {"load_drop": 0.2}}


def reinforced(*stages, geometry="linear", **piece):
    """Loaded at mid-span, so that the shear force is half the load."""
    return beam(
        {**TIMBER, "shear_strength": f"{STRENGTH} MPa"},
        *(stages or [static([force(1500)], **TO_FAILURE)]),
        geometry=geometry,
        materials={"steel": STEEL},
        reinforcement={"piece": {"material": "steel", "bond": "perfect", **piece}},
    )


def plate(width, thickness, **more):
    return {"width": f"{width} mm", "thickness": f"{thickness} mm", **more}


@pytest.mark.parametrize("height", [180, 60])
def test_a_flitch_plate_takes_its_share_of_the_shear(run, height):
    extra = (N - 1) * 6
    inertia = INERTIA + extra * height**3 / 12
    at_axis = (WIDTH + extra) * inertia / (WIDTH * DEPTH**2 / 8 + extra * height**2 / 8)
    at_edge = inertia / ((DEPTH**2 - height**2) / 8)
    capacity = STRENGTH * min(at_axis, at_edge)
    case = reinforced(plate=plate(height, 6, orientation="upright"), height="100 mm")
    case["materials"]["steel"] = {**STEEL, "yield_strength": "700 MPa"}  # so that it stays elastic
    result = run(case)
    assert result.stage["failure_mode"] == "timber_shear"
    assert result.stage["failure_load_N"] == approx(2 * capacity, rel=1e-4)
    assert "net width" not in result.stderr
    section = run(case, command="section")
    assert section.summary["shear"]["capacity_N"] == approx(capacity, rel=1e-5)


def grooved(*stages, **keys):
    """Bars on the neutral axis, in grooves that leave 40 mm of timber."""
    groove = {"width": "20 mm", "depth": "30 mm"}
    bars = {"bar": {"diameter": "10 mm"}, "count": 2, "face": "sides", "height": "100 mm", "groove": groove}
    return reinforced(*stages, **keys, **bars)


LEVER = (INERTIA - 60 * 20**3 / 12) / (WIDTH * DEPTH**2 / 8 - 60 * 20**2 / 8)  # I / Q of `grooved`


@pytest.mark.parametrize("geometry", ["linear", "corotational"])
def test_grooves_fail_on_the_gross_width_and_warn_of_the_net(run, geometry):
    result = run(grooved(geometry=geometry))
    assert result.stage["failure_load_N"] == approx(2 * STRENGTH * WIDTH * LEVER, rel=1e-4)
    words = r"the (\S+) kN .* net width of 40 mm.*section.* gross width of 100 mm"
    (said,) = re.findall(words, result.stderr)
    assert 1000 * float(said) == approx(STRENGTH * 40 * LEVER, rel=1e-3)


@pytest.mark.parametrize(("share", "warnings"), [(0.99, 0), (1.01, 1)])
def test_the_warning_starts_at_the_net_capacity(run, share, warnings):
    case = grooved(static([force(1500, share * 2 * STRENGTH * 40 * LEVER)]))
    assert run(case).stderr.count("net width") == warnings


@pytest.mark.parametrize("layers", [3, 30, 300])
def test_the_net_capacity_does_not_depend_on_the_layers(run, layers):
    """A slot 4 mm high, far from the axis, leaves 30 mm of timber. Its upper edge governs."""
    slot = {"width": "4 mm", "depth": "35 mm"}
    case = reinforced(bar={"diameter": "3 mm"}, count=2, face="sides", height="53 mm", groove=slot)
    case["mesh"] = {"layers": layers}
    bars, lost = N * 2 * math.pi * 1.5**2, 70 * 4
    axis = 100 - (bars - lost) * 47 / (WIDTH * DEPTH + bars - lost)
    inertia = (
        INERTIA + WIDTH * DEPTH * (axis - 100) ** 2 + (bars - lost) * (axis - 53) ** 2 - lost * 4**2 / 12
    )
    capacity = STRENGTH * 30 * inertia / (WIDTH * (DEPTH - 55) * ((DEPTH + 55) / 2 - axis))
    assert run(case, command="section").summary["shear"]["capacity_N"] == approx(capacity, rel=1e-5)
    (said,) = re.findall(r"the (\S+) kN .* net width of 30 mm", run(case).stderr)
    assert 1000 * float(said) == approx(capacity, rel=1e-3)


def test_sheets_without_a_strength_leave_the_timber_its_capacity(run):
    case = reinforced(plate=plate(DEPTH, 1), count=2, face="sides")
    result = run(case, command="section")
    capacity = STRENGTH * (WIDTH + 2 * N) * DEPTH / 1.5
    assert result.summary["shear"]["capacity_N"] == approx(capacity, rel=1e-6)
    assert result.summary["shear"]["capacity_cracked_N"] is None
    (said,) = re.findall(r"shear strength under (\S+) kN", result.stderr)
    assert 1000 * float(said) == approx(2 * capacity, rel=1e-3)
    folder = result.path.parent
    assert "not checked" in lamella("section", folder / "case.yaml", "-o", folder / "words.h5").stdout


BARE_CAPACITY = STRENGTH * WIDTH * DEPTH / 1.5
COVERS = 2 * N * WIDTH * 4  # a plate of 4 mm on each face, as timber


def covered(*stages, **piece):
    """The plates leave the neutral axis where it was, so the bare and the composite stresses add there."""
    case = reinforced(*stages, plate=plate(WIDTH, 4), face="bottom", **piece)
    case["reinforcement"]["upper"] = {**case["reinforcement"]["piece"], "face": "top"}
    inertia = INERTIA + COVERS * (102**2 + 4**2 / 12)
    return case, STRENGTH * WIDTH * inertia / (WIDTH * DEPTH**2 / 8 + COVERS / 2 * 102)


@pytest.mark.parametrize("dead_share", [0.3, 0.9])
def test_load_from_before_bonding_shears_the_bare_timber(run, dead_share):
    dead = static([force(1500, 2 * dead_share * BARE_CAPACITY)], "dead")
    case, capacity = covered(dead, static([force(1500)], "live", **TO_FAILURE), bonded_at="live")
    stage = run(case).stage
    assert stage["failure_mode"] == "timber_shear"
    assert stage["failure_load_N"] == approx(2 * (1 - dead_share) * capacity, rel=1e-3)
    assert "on the bare timber" in run(case, command="section").stderr


@pytest.mark.parametrize(("stiffness", "action"), [(1e-4, 0), (1e5, 1)])
def test_plates_take_shear_as_far_as_their_bond_lets_them(run, stiffness, action):
    case, capacity = covered(bond="glue")
    case["bonds"] = {"glue": {"law": "elastic", "shear": {"stiffness": f"{stiffness} MPa/mm"}}}
    assert run(case).stage["failure_load_N"] == approx(2 * (capacity if action else BARE_CAPACITY), rel=0.005)


def test_plates_that_have_yielded_take_no_more_shear(run):
    case, _ = covered()
    case["materials"]["steel"] = {**STEEL, "yield_strength": "50 MPa"}
    assert run(case).stage["failure_load_N"] == approx(2 * BARE_CAPACITY, rel=0.005)


def test_plates_that_have_come_off_take_no_shear(run):
    case, _ = covered(static([force(1500)], until={"deflection": "60 mm"}), bond="glue")
    shear = {"stiffness": "50 MPa/mm", "strength": "0.2 MPa", "energy": "0.001 N/mm"}
    case["bonds"] = {"glue": {"law": "bilinear", "shear": shear}}
    result = run(case)
    assert result.stage["final_load_N"] == approx(2 * BARE_CAPACITY, rel=0.005)
    folder = result.path.parent
    assert "Then: timber shear" in lamella("run", folder / "case.yaml", "-o", folder / "words.h5").stdout


@pytest.mark.parametrize("elements", [4, 24])
def test_a_line_load_shears_the_beam_at_its_support_with_large_rotations(run, elements):
    stage = static([{"force_per_length": "1 kN/m"}], **TO_FAILURE)
    case = beam({**TIMBER, "shear_strength": f"{STRENGTH} MPa"}, stage, geometry="corotational")
    case["mesh"] = {"elements": elements}
    assert run(case).stage["failure_load_N"] == approx(2 * BARE_CAPACITY, rel=1e-3)


def test_a_lamination_without_a_shear_strength_is_named(run):
    case = beam({**TIMBER, "shear_strength": "3 MPa"}, static([force(1500)]), materials={"core": TIMBER})
    layers = [
        {"thickness": f"{t} mm", "material": name} for t, name in ((40, "main"), (120, "core"), (40, "main"))
    ]
    case["beam"]["section"] = {"width": f"{WIDTH} mm", "laminations": layers}
    assert "materials.core.shear_strength: not given" in run(case).stderr


FLITCH = {"plate": plate(DEPTH, 10, orientation="upright"), "height": "100 mm"}
SLOTTED, FLITCHED = (STRENGTH * width * DEPTH / 1.5 for width in (WIDTH - 10, WIDTH - 10 + 10 * N))


def test_a_flitch_bonded_under_another_pattern_of_load(run):
    """The wheel stands within a depth of the support."""
    dead, live = (
        static([force(150, 8e3)], "dead"),
        static([{"force_per_length": "1 kN/m"}], "live", **TO_FAILURE),
    )
    stage = run(reinforced(dead, live, **FLITCH, bonded_at="live")).stage
    assert stage["failure_load_N"] == approx(2 * FLITCHED * (1 - 8e3 * 0.95 / SLOTTED), rel=1e-3)


def test_a_yielding_flitch_leaves_more_shear_to_the_timber(run):
    """At k times its yield curvature, the plate's tangent stiffness is 1 / k^3 of the elastic one."""
    case = reinforced(**FLITCH)
    case["materials"]["steel"] = {**STEEL, "yield_strength": "150 MPa"}
    case["mesh"] = {"layers": 300}
    timber, steel = WIDTH - 10, 10 * N

    def shear_in_bending(k):
        return 150 / N * DEPTH**2 / 6 * (timber * k + steel * (1.5 - 0.5 / k**2)) / 1500

    k = brentq(lambda k: shear_in_bending(k) * timber / (timber + steel / k**3) - SLOTTED, 1, 5)
    assert run(case).stage["failure_load_N"] == approx(2 * shear_in_bending(k), rel=0.01)


def test_a_slot_carries_no_shear_beside_its_plates_tip(run):
    flitch = {
        "plate": plate(DEPTH, 20, orientation="upright"),
        "height": "100 mm",
        "from": "100 mm",
        "to": "2900 mm",
    }
    assert run(reinforced(**flitch)).stage["failure_load_N"] == approx(2 * BARE_CAPACITY * 0.8, rel=1e-3)


def test_a_slot_carries_no_shear_before_its_plate_is_bonded(run):
    dead = static([force(1500, 2 * BARE_CAPACITY)], "dead")
    flitch = {"plate": plate(DEPTH, 20, orientation="upright"), "height": "100 mm", "bonded_at": "live"}
    stage = run(reinforced(dead, static([force(1500)], "live"), **flitch)).summary["stages"][0]
    assert stage["failure_mode"] == "timber_shear"
    assert stage["failure_load_N"] == approx(2 * BARE_CAPACITY * (WIDTH - 20) / WIDTH, rel=1e-3)


def test_a_prop_before_bonding_adds_its_own_shear_stress_at_each_height(run):
    """The prop relieves mid-depth, but not the soffit, where the plate's force enters."""
    prop = static([force(1500, -8e3)], "prop")
    live = static([force(1500)], "live", **TO_FAILURE)
    case = reinforced(prop, live, plate=plate(WIDTH, 12), face="bottom", bonded_at="live")
    steel, height = N * WIDTH * 12, np.linspace(0, DEPTH, 401)
    axis = (WIDTH * DEPTH**2 / 2 - 6 * steel) / (WIDTH * DEPTH + steel)
    inertia = INERTIA + WIDTH * DEPTH * (DEPTH / 2 - axis) ** 2 + steel * ((axis + 6) ** 2 + 12)
    bare = height * (DEPTH - height) / (2 * INERTIA)
    composite = (DEPTH - height) * ((DEPTH + height) / 2 - axis) / inertia
    capacity = np.min((STRENGTH + 4e3 * bare[:-1]) / composite[:-1])
    assert run(case).stage["failure_load_N"] == approx(2 * capacity, rel=0.01)
