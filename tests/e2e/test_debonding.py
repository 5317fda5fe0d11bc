"""Debonding and pull-out against fracture mechanics."""

import numpy as np
import pytest
from harness import load_case
from plain_beams import DEPTH, EI, ELASTIC, GA, STEEL, TIMBER, WIDTH, beam, force, static, with_plate
from pytest import approx
from references import debonding_curve, end_shear_without_peel, snap_back_loads

ENERGY = 0.5


def cohesive(law, peel=False):
    bond = {"law": law, "shear": {"strength": "6 MPa", "energy": f"{ENERGY} N/mm"}}
    if peel:
        bond["peel"] = {"strength": "4 MPa", "energy": f"{ENERGY} N/mm"}
    for mode, stiffness in (("shear", 500), ("peel", 1500)):
        if law == "bilinear" and mode in bond:
            bond[mode]["stiffness"] = f"{stiffness} MPa/mm"
    return bond


def plated(bond, **stage):
    case = load_case("plate-end-stresses")
    case["bonds"]["glue"] = bond
    case["stages"][0].update({"until": {"deflection": "60 mm"}, **stage})
    return case


def test_peak_and_snap_back(run):
    loads, deflections = debonding_curve(6, ENERGY)
    result = run(plated(cohesive("bilinear")))
    load, deflection = result.history["load_N"], result.history["deflection_mm"]
    peak, turn = np.argmax(np.diff(load) < 0), np.argmin(np.where(np.diff(load) < 0, deflection[1:], np.inf))
    assert (load[peak], deflection[peak]) == approx((loads.max(), deflections[loads.argmax()]), rel=1e-3)
    assert np.interp([36.1, 27.0], deflection[turn:peak:-1], load[turn:peak:-1]) == approx(
        snap_back_loads(loads, deflections, [36.1, 27.0]), rel=2e-3
    )
    plate = result.stage["reinforcement"]["plate"]
    assert plate["debonding_instability_load_N"] == approx(load[peak])
    # The onset is interpolated within a step, over which the end has begun to soften.
    assert plate["debonding_onset_load_N"] == approx(6 / end_shear_without_peel(1), rel=0.005)
    assert result.stage["failure_mode"] == "debonding"


@pytest.mark.parametrize("law", ["bilinear", "exponential"])
@pytest.mark.parametrize("peel", [False, True])
def test_steady_debonding_moment(run, law, peel):
    result = run(plated(cohesive(law, peel)))
    apart = EI + 165e3 * 80 * 1.4**3 / 12
    joined = apart + 101.7**2 / (1 / (11500 * 20000) + 1 / (165e3 * 80 * 1.4))
    debonded = result.history["reinforcement.plate.debonded_length_mm"]
    # Both fronts are then between the loads, where the moment is uniform.
    steady = result.history["load_N"][(debonded > 1450) & (debonded < 1800)]
    assert np.median(steady) * 500 == approx(np.sqrt(2 * 80 * ENERGY / (1 / apart - 1 / joined)), rel=0.02)
    assert result.stage["energy_error"] < 0.01


@pytest.mark.parametrize("elements", [60, 120, 240])
def test_spent_energy_is_toughness_times_area(run, elements):
    """From the work done and the energy left in the beam, not from the bond's own books."""
    result = run(plated(cohesive("bilinear")), set={"mesh": f"{{elements: {elements}, layers: 4}}"})
    load, moved = result.history["load_N"], result.history["load_displacement_mm"]
    dissipated = (load[1:] + load[:-1]) / 2 @ np.diff(moved) - load[-1] * moved[-1] / 2
    debonded = result.stage["reinforcement"]["plate"]["debonded_length_mm"]
    assert debonded > 2000
    assert dissipated == approx(ENERGY * 80 * debonded, rel=0.02)


def test_displacement_control_jumps_the_snap_back(run):
    result = run(plated(cohesive("bilinear"), control="displacement", steps=60))
    assert np.diff(result.history["deflection_mm"]).min() >= 0
    assert result.stage["reinforcement"]["plate"]["debonding_instability_load_N"] == approx(
        debonding_curve(6, ENERGY)[0].max(), rel=1e-3
    )
    assert result.stage["final_load_N"] == approx(60 / (23 * 3000**3 / (1296 * EI) + 500 / GA), rel=1e-3)


def test_the_weaker_end_runs_alone(run):
    result = run(
        plated(cohesive("bilinear"), until={"load_drop": 0.3}), set={"reinforcement.plate.to": "2450 mm"}
    )
    with result.open() as file:
        x, damage = file["layout/point_x"][:], file["fields"][-1]["reinforcement.plate.damage"]
    assert result.stage["failure_x_mm"] > 1500
    assert np.nanmax(damage[x < 1500]) < 1 == np.nanmax(damage[x > 1500])


def test_debonding_in_a_blast(run):
    case = plated(cohesive("bilinear"))
    case["materials"]["glulam"]["density"] = case["materials"]["cfrp"]["density"] = "500 kg/m3"
    pulse = {"shape": "triangular", "peak": "150 kPa", "impulse": "400 kPa*ms"}
    loads = [{"width": "0.5 m"}]
    case["stages"] = [
        {"name": "shot", "type": "dynamic", "pulse": pulse, "loads": loads, "duration": "15 ms"}
    ]
    result = run(case)
    debonded = result.stage["reinforcement"]["plate"]["debonded_length_mm"]
    assert result.stage["failure_mode"] == "debonding"
    assert result.history["energy.bond_Nmm"][-1] == approx(ENERGY * 80 * debonded, rel=0.05)
    assert result.stage["energy_error"] < 0.01


def test_debonding_starts_at_a_timber_rupture(run):
    case = beam(TIMBER, static([force(1000), force(2000)], until={"deflection": "120 mm"}))
    events = run(with_plate(case, {"law": "elastic", "E": "165 GPa"}, cohesive("bilinear"), 1.4)).stage[
        "events"
    ]
    kinds = [event["kind"] for event in events]
    assert kinds.index("timber_rupture") < kinds.index("debonding")


def test_double_cantilever(run):
    """Two equal arms prised apart: Gc = P^2 a^2 / (b EI), and the opening is 2 P a^3 / (3 EI)."""
    arm = {"law": "elastic", "E": "11500 MPa", "G": "1e5 MPa"}
    pull = [{**force(3000), "reinforcement": "plate"}, force(3000, -1000)]
    case = with_plate(
        beam(arm, static(pull, until={"load_drop": 0.92}), held=["fixed"]),
        arm,
        cohesive("bilinear", True),
        20,
        **{"from": "2200 mm"},
    )
    case["beam"]["section"]["depth"] = "20 mm"
    result = run(case)
    load, opening = 1000 * result.history["load_factor"], 2 * result.history["load_displacement_mm"]
    # Beam theory holds once the crack is long beside the cohesive zone.
    growing = result.history["reinforcement.plate.debonded_length_mm"] > 200
    # Beam theory, with the crack length eliminated: opening = (2/3) (b Gc)^1.5 EI^0.5 / P^2.
    expected = 2 / 3 * (WIDTH * ENERGY) ** 1.5 * np.sqrt(11500 * WIDTH * 20**3 / 12) / load[growing] ** 2
    assert growing.sum() > 5
    assert opening[growing] == approx(expected, rel=0.02)
    assert result.stage["reinforcement"]["plate"]["max_shear_MPa"] < 1e-3


@pytest.mark.parametrize("law", ["bilinear", "exponential"])
def test_pull_out_traces_its_snap_back(run, law):
    """A long joint on a rigid base carries b sqrt(2 Gc E t)."""
    pull = static([{"at": "3 m", "axial": "1 kN", "reinforcement": "plate"}], until={"load_drop": 0.98})
    base = beam({"law": "elastic", "E": "1e8 MPa", "G": "1e8 MPa"}, pull, held=["fixed"])
    result = run(with_plate(base, {"law": "elastic", "E": "165 GPa"}, cohesive(law), 1.4, **{"from": "2 m"}))
    load, slip = result.history["axial_load_N"], result.history["load_displacement_mm"]
    assert load.max() == approx(WIDTH * np.sqrt(2 * ENERGY * 165e3 * 1.4), rel=0.005)
    assert load[-1] == approx(0.02 * load.max(), rel=1e-3)
    assert slip[-1] < slip.max() / 3
    assert (load[1:] + load[:-1]) / 2 @ np.diff(slip) == approx(ENERGY * WIDTH * 1000, rel=1e-3)


def test_a_short_bar_slides_on_its_friction(run):
    bond = {**cohesive("bilinear"), "friction": "2 MPa"}
    pull = static([{"at": "3 m", "axial": "1 kN", "reinforcement": "rod"}], until={"slip": "3 mm"})
    rod = {
        "material": "steel",
        "bar": {"diameter": "16 mm"},
        "height": f"{DEPTH / 2} mm",
        "from": "2900 mm",
        "bond": "glue",
    }
    steel = {"steel": {"law": "elastic", "E": "200 GPa"}}
    result = run(
        beam(ELASTIC, pull, held=["fixed"], materials=steel, reinforcement={"rod": rod}, bonds={"glue": bond})
    )
    assert (result.stage["stop_reason"], result.stage["failure_mode"]) == ("slip", "pull_out")
    assert result.history["axial_load_N"][-1] == approx(2 * np.pi * 16 * 100)
    assert result.stage["reinforcement"]["rod"]["max_end_slip_mm"] == approx(3, rel=1e-5)


HARDENING = {"ultimate_strength": "430 MPa", "hardening_strain": 0.01, "ultimate_strain": 0.15}


@pytest.mark.parametrize(
    ("hardening", "length", "mode", "peak"),
    [
        ({}, 800, "plastic_collapse", 300 * np.pi * 8**2),
        (HARDENING, 800, "steel_rupture", 430 * np.pi * 8**2),
        (HARDENING, 260, "pull_out", None),
    ],
)
def test_a_pulled_bar_that_yields_fails_by_what_limits_its_load(run, hardening, length, mode, peak):
    shear = {"stiffness": "60 MPa/mm", "strength": "5 MPa", "energy": "10 N/mm"}
    bonds = {"glue": {"law": "bilinear", "shear": shear, "friction": "2 MPa"}}
    pull = static([{"at": "3 m", "axial": "1 kN", "reinforcement": "rod"}], until={"slip": "40 mm"})
    rod = {"material": "steel", "bar": {"diameter": "16 mm"}, "height": "100 mm", "bond": "glue"}
    pieces, steel = ({"rod": rod | {"from": f"{3000 - length} mm"}}, {"steel": STEEL | hardening})
    stage = run(beam(ELASTIC, pull, held=["fixed"], materials=steel, reinforcement=pieces, bonds=bonds)).stage
    (first_yield,) = (event for event in stage["events"] if event["kind"] == "yield")
    assert first_yield["load_N"] == approx(300 * np.pi * 8**2, rel=0.002)
    assert (stage["failure_mode"], stage["failure_reinforcement"]) == (mode, "rod")
    assert stage["peak_load_N"] < 5 * np.pi * 16 * length
    assert not peak or stage["peak_load_N"] == approx(peak, rel=0.002)


def test_a_loose_plate_carries_nothing_beside_a_crack(run):
    """Debonded up to its end, it has nothing to pull against."""
    case = plated(cohesive("bilinear"), until={"deflection": "80 mm"})
    case["materials"][case["beam"]["section"]["material"]] = TIMBER
    result = run(case)
    with result.open() as file:
        last, x = file["fields"][-1], file["layout/point_x"][:]
    plate_force, damage = last["reinforcement.plate.force_N"], last["reinforcement.plate.damage"]
    crack = next(event["x_mm"] for event in result.stage["events"] if event["kind"] == "timber_rupture")
    near = np.abs(x - crack) < DEPTH
    assert (damage[near] == 1).all()
    assert np.abs(plate_force[near]).max() < 1e-3 * result.stage["reinforcement"]["plate"]["max_force_N"]


def test_a_plate_with_peel_traces_its_whole_snap_back(run):
    """On the path, debonding takes all the work that is not stored; a jump would release some."""
    shear = "shear: {stiffness: 500 MPa/mm, strength: 6 MPa, energy: 0.5 N/mm}"
    peel = "peel: {stiffness: 1500 MPa/mm, strength: 3 MPa, energy: 0.3 N/mm}"
    bond = f"{{law: bilinear, {shear}, {peel}}}"
    result = run(
        "plate-end-stresses", set={"bonds.glue": bond, "stages.service.until": "{deflection: 50 mm}"}
    )
    assert result.history["energy.released_Nmm"][-1] < 0.01 * result.history["energy.bond_Nmm"][-1]
