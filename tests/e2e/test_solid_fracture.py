"""Cracks and debonding in `lamella solid`, against fracture mechanics."""

import numpy as np
import pytest
from harness import load_case
from plated_beam import PLATE_STIFFNESS, PLATE_WIDTH, plate_of

E, WIDTH, DEPTH, ENERGY = 11500, 100, 240, 0.5
ARM = 500  # from each support to its load; the plate lies between the loads, under a constant moment
BARE = E * WIDTH * DEPTH**3 / 12
PLATED = BARE + (DEPTH / 2 + 1.7) ** 2 / (1 / PLATE_STIFFNESS + 1 / (E * WIDTH * DEPTH))
GLUE = {"E": "3000 MPa", "G": "1100 MPa", "thickness": "1 mm"}
SHEAR = {"strength": "5 MPa", "energy": f"{ENERGY} N/mm"}


@pytest.fixture
def solid(run):
    return lambda case, *arguments, **options: run(case, *arguments, command="solid", **options)


def release_rate(load):
    return (load / 2 * ARM) ** 2 / (2 * PLATE_WIDTH) * (1 / BARE - 1 / PLATED)


def pure_bending(bond, until, **plate):
    case = load_case("plate-length")
    case["materials"]["glulam"] = {"law": "elastic", "E": f"{E} MPa", "G": "650 MPa", "E_across": "300 MPa"}
    case["bonds"]["epoxy"] = bond
    case["reinforcement"]["plate"] |= {"from": "1400 mm", "to": "2800 mm", "glue_line": "1 mm", **plate}
    loads = [{"at": f"{x} mm", "force": "0.5 kN"} for x in (ARM, 4200 - ARM)]
    return case | {"stages": [{"loads": loads, "until": until}], "output": {"fields": "none"}}


@pytest.mark.parametrize("bond", [{"law": "elastic"}, {"law": "bilinear", "shear": SHEAR, "peel": SHEAR}])
def test_a_long_unbonded_end_releases_the_energy_of_the_steady_state(solid, bond):
    cracks = [{"from": "1000 mm", "to": "1300 mm"}, {"from": "2900 mm", "to": "3200 mm"}]
    plate = {"from": "1000 mm", "to": "3200 mm", "unbonded": cracks}
    case = pure_bending({"adhesive": GLUE, "peel": {}} | bond, {"load_factor": 40}, **plate)
    ends = plate_of(solid(case).stage)
    for end, x in ((ends["left_end"], 1300), (ends["right_end"], 2900)):
        assert end["x_mm"] == x
        assert end["energy_release_rate_N_per_mm"] == pytest.approx(release_rate(end["load_N"]), rel=0.02)


def split_beam(load):
    """Two arms of 20 x 10 mm and 400 mm, of an isotropic material, with a crack of 120 mm."""
    arm = {"width": "20 mm", "thickness": "10 mm"}
    crack = [{"from": "0 mm", "to": "120 mm"}]
    return {
        "lamella": 1,
        "materials": {"m": {"law": "elastic", "E": "13 GPa", "G": "5 GPa"}},
        "bonds": {
            "b": {"law": "elastic", "shear": {"stiffness": "5e4 MPa/mm"}, "peel": {"stiffness": "5e4 MPa/mm"}}
        },
        "beam": {"length": "400 mm", "section": {"width": "20 mm", "depth": "10 mm", "material": "m"}},
        "reinforcement": {
            "plate": {"material": "m", "plate": arm, "face": "top", "bond": "b", "unbonded": crack}
        },
        "supports": [{"at": "0 mm", "type": "pin"}, {"at": "400 mm", "type": "roller"}],
        "stages": [{"loads": [load | {"reinforcement": "plate"}], "until": {"load_factor": 1}}],
    }


@pytest.mark.parametrize(
    ("load", "rate", "share"),
    [
        # The arms turn at the tip, as if the crack were longer by 0.67 and 0.28 of their depth.
        ({"at": "0 mm", "force": "-100 N"}, 12 * (120 + 6.7) ** 2, 0),
        ({"at": "200 mm", "force": "100 N"}, 9 / 16 * (120 + 2.8) ** 2, 1),
    ],
    ids=["double cantilever", "end-notched flexure, which needs contact"],
)
def test_the_fracture_specimens_have_their_energy_and_their_mode(solid, load, rate, share):
    end = plate_of(solid(split_beam(load)).stage)["left_end"]
    assert end["energy_release_rate_N_per_mm"] == pytest.approx(
        rate * 100**2 / (13000 * 20**2 * 10**3), rel=0.03
    )
    assert end["mode_II_share"] == pytest.approx(share, abs=0.01)


@pytest.mark.parametrize(
    "bond",
    [
        {"law": "bilinear", "adhesive": GLUE, "shear": SHEAR},
        {"law": "bilinear", "adhesive": GLUE, "shear": SHEAR, "peel": SHEAR},
        {"law": "exponential", "shear": SHEAR},
    ],
    ids=["slip", "slip and peel", "exponential"],
)
def test_steady_debonding_takes_the_moment_of_the_closed_form(solid, bond):
    stage = solid(pure_bending(bond, {"slip": "0.4 mm"})).stage
    assert (stage["stop_reason"], stage["failure_mode"]) == ("slip", "debonding")
    assert plate_of(stage)["debonded_length_mm"] > 100
    assert stage["final_load_N"] == pytest.approx(np.sqrt(ENERGY / release_rate(1)), rel=0.02)
    assert stage["energy_error"] < 0.002


def test_a_snap_back_is_followed_and_its_peak_has_a_frame(solid):
    result = solid("plate-length", set={"bonds.epoxy.friction": "0.5 MPa", "stages.0.until.load_drop": 0.05})
    stage, history = result.stage, result.history
    peak = history["load_N"].argmax()
    assert (stage["stop_reason"], stage["failure_mode"], stage["can_carry_more"]) == (
        "load_drop",
        "debonding",
        True,
    )
    assert stage["final_deflection_mm"] < 0.97 * stage["deflection_at_peak_mm"]
    assert history["energy.released_Nmm"][-1] == 0
    assert np.all(np.diff(history["energy.bond_Nmm"][peak:]) > 0)
    assert stage["events"][0]["kind"] == "debonding_onset"
    with result.open() as file:
        assert peak in file["fields"]["step"]


def test_damage_stays_through_unloading_and_displacement_control_shows_no_snap_back(solid):
    case = load_case("plate-length") | {"mesh": {"refinement": 0.5}, "output": {"fields": "none"}}
    del case["bonds"]["epoxy"]["peel"]
    case["stages"][0] |= {"control": "displacement", "steps": 9, "until": {"deflection": "45 mm"}}
    result = solid(case | {"stages": [*case["stages"], {"unload": "all"}]})
    loading, unloading = result.summary["stages"]
    assert np.all(np.diff(result.history["deflection_mm"][result.history["stage"] == "bending"]) > 0)
    assert plate_of(loading)["debonded_length_mm"] > 1500
    bare = 1 / (1400 / 2 * ((3 * 4200**2 - 4 * 1400**2) / (24 * BARE) + 1 / (5 / 6 * 650 * WIDTH * DEPTH)))
    assert bare < unloading["stiffness_N_per_mm"] < 1.03 * bare
    assert unloading["final_deflection_mm"] == pytest.approx(0, abs=1e-5)


def test_a_long_bar_pulls_out_at_the_force_of_its_fracture_energy(solid):
    bond = {"law": "bilinear", "shear": SHEAR | {"stiffness": "100 MPa/mm"}}
    case = pure_bending(bond, {"load_drop": 0.9})
    bar = {
        "material": "cfrp",
        "bar": {"diameter": "8 mm"},
        "height": "120 mm",
        "from": "3400 mm",
        "bond": "epoxy",
    }
    case["reinforcement"]["plate"] = bar
    case["stages"][0]["loads"] = [{"at": "4.2 m", "axial": "1 kN", "reinforcement": "plate"}]
    result = solid(case)
    stage, history = result.stage, result.history
    own, timber = 165000 * 16 * np.pi, E * WIDTH * DEPTH
    assert (stage["failure_mode"], stage["load_is_axial"]) == ("pull_out", True)
    steady = np.interp(300, history["reinforcement.plate.debonded_length_mm"], history["axial_load_N"])
    assert steady == pytest.approx(np.sqrt(2 * ENERGY * 8 * np.pi * own * (1 + own / timber)), rel=0.01)


def test_a_prestress_that_the_bond_cannot_hold_peels_the_plate_off(solid):
    bond = {"law": "bilinear", "adhesive": GLUE, "shear": SHEAR}
    compliance = 1 / PLATE_STIFFNESS + 1 / (E * WIDTH * DEPTH) + (DEPTH / 2 + 1.7) ** 2 / BARE
    most = PLATE_STIFFNESS * np.sqrt(2 * ENERGY * PLATE_WIDTH * compliance)
    kept, lost = (
        plate_of(solid(pure_bending(bond, {"load_factor": 0.001}, prestress=f"{share * most} N")).stage)
        for share in (0.97, 1.03)
    )
    assert kept["debonded_length_mm"] == 0
    assert lost["debonded_length_mm"] > 700


@pytest.mark.parametrize(
    ("height", "refinement"), [(60, 0.5), (200, 0.8)], ids=["condensed", "factorised whole"]
)
def test_the_bond_of_a_side_sheet_gives_no_more_than_its_strength(solid, height, refinement):
    tough = {"stiffness": "50 MPa/mm", "strength": "1 MPa", "energy": "500 N/mm"}
    case = pure_bending({"law": "bilinear", "shear": tough}, {"load_factor": 1})
    case["beam"]["length"] = case["supports"][1]["at"] = "600 mm"
    case["materials"]["glulam"]["poisson"] = 0
    sheet = {
        "plate": {"width": f"{height} mm", "thickness": "8 mm"},
        "count": 2,
        "face": "sides",
        "height": "120 mm",
    }
    case["reinforcement"]["plate"] = sheet | {
        "material": "cfrp",
        "bond": "epoxy",
        "from": "100 mm",
        "to": "500 mm",
    }
    case["stages"][0] |= {"loads": [{"at": "600 mm", "axial": "2000 kN"}], "step_size": 100}
    result = solid(case | {"mesh": {"refinement": refinement}}, "--", "-log_view")
    factorisations = int(result.stderr.split("MatLUFactorNum")[1].split()[0])
    assert (factorisations > 1) == (height == 200)
    assert plate_of(result.stage)["max_force_N"] == pytest.approx(1 * 2 * height * 200, rel=0.02)


def test_a_loose_length_that_would_buckle_is_warned_of(solid):
    plate = {"face": "top", "unbonded": [{"from": "2000 mm", "to": "2200 mm"}]}
    result = solid(pure_bending({"law": "elastic", "adhesive": GLUE}, {"load_factor": 30}, **plate))
    assert any(
        "200 mm of reinforcement 'plate' carries more than its Euler" in w for w in result.summary["warnings"]
    )


def test_a_weak_peel_under_the_bilinear_law_is_warned_of(run):
    settings = {
        "bonds.epoxy.peel": "{strength: 0.5 MPa, energy: 0.02 N/mm}",
        "stages.0.until": "{load_factor: 1}",
    }
    assert "compare `law: exponential`" in run("plate-length", set=settings).stderr


def test_a_mixed_mode_has_the_shares_of_its_two_specimens(solid):
    case = split_beam({"at": "0 mm", "force": "-45 N"})
    case["stages"][0]["loads"].append({"at": "200 mm", "force": "100 N"})
    # Each arm takes 25 N of the flexure, which leaves 20 N to open them.
    opening, sliding = 12 * (20 * (120 + 6.7)) ** 2, 9 / 16 * (100 * (120 + 2.8)) ** 2
    end = plate_of(solid(case).stage)["left_end"]
    assert end["mode_II_share"] == pytest.approx(sliding / (opening + sliding), abs=0.01)


def test_the_mode_between_unlike_materials_hangs_on_neither_mesh_nor_averaging_length(solid):
    bond = {"law": "elastic", "adhesive": GLUE, "peel": {}}
    crack = {"unbonded": [{"from": "1400 mm", "to": "1500 mm"}]}
    usual = solid(pure_bending(bond, {"load_factor": 1}, **crack) | {"mesh": {"refinement": 0.5}}, "--verify")
    short = solid(pure_bending(bond, {"load_factor": 1}, averaging_length="5 mm", **crack))
    shares = [plate_of(result.stage)["left_end"]["mode_II_share"] for result in (usual, short)]
    assert shares[0] == pytest.approx(shares[1], abs=0.005)
    assert "left_end.mode_II_share" in str(usual.stage["verification"])
