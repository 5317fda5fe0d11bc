"""Plate ends that are no plain free corner: built in, in a defect, or beside locked-in stresses."""

import pytest
from glued_plates import static
from harness import case_path, lamella
from pytest import approx

MODULI = {"E": "11500 MPa", "G": "650 MPa", "E_across": "300 MPa"}
STRENGTHS = {
    "tensile_strength": "40 MPa",
    "compressive_strength": "36 MPa",
    "shear_strength": "5 MPa",
    "tensile_strength_across": "1 MPa",
    "compressive_strength_across": "4 MPa",
}
GLUE = {"law": "elastic", "adhesive": {"E": "3000 MPa", "G": "1100 MPa", "thickness": "1 mm"}, "peel": {}}
PLATE = {"material": "cfrp", "plate": {"width": "100 mm", "thickness": "1.4 mm"}, "bond": "glue"}
BOTH = pytest.mark.parametrize("command", ["run", "solid"])


def plated(start=600, end=3400, face="bottom"):
    return {
        "lamella": 1,
        "materials": {
            "wood": {"law": "timber"} | MODULI | STRENGTHS,
            "cfrp": {"law": "elastic", "E": "165 GPa", "G": "5 GPa", "E_across": "10 GPa"},
        },
        "bonds": {"glue": GLUE},
        "beam": {"length": "4 m", "section": {"width": "100 mm", "depth": "240 mm", "material": "wood"}},
        "reinforcement": {"plate": PLATE | {"face": face, "from": f"{start} mm", "to": f"{end} mm"}},
        "supports": [{"at": "0 m", "type": "pin"}, {"at": "4 m", "type": "roller"}],
        "stages": [static("load", {"at": "2 m", "force": "15 kN"})],
        "output": {"fields": "none"},
    }


def cantilever(length):
    return plated(0, length, "top") | {
        "supports": [{"at": "0 m", "type": "fixed"}],
        "stages": [static("load", {"at": "4 m", "force": "3 kN"})],
        "monitor": "4 m",
    }


def ends(result):
    plate = result.stage["reinforcement"]["plate"]
    return plate["left_end"], plate["right_end"]


def test_a_built_in_end_has_the_stress_of_the_transformed_section(tmp_path, run):
    timber, plate, arm = 11500 * 100 * 240, 165e3 * 100 * 1.4, 120 + 1.7
    bending = timber * 240**2 / 12 + arm**2 / (1 / timber + 1 / plate)
    stress = 165e3 * 3000 * (4000 - 12) / bending * arm * timber / (timber + plate)
    held, free = ends(run(cantilever(2000)))
    assert held["reinforcement_along_MPa"] == approx(stress, rel=0.02)
    assert held["timber_shear_MPa"] < 1.4 * stress / 4000  # that of the shear force, with no slip
    assert [(end["stresses_from"], end["caveat"]) for end in (held, free)] == [
        ("beam", None),
        ("local_solid", None),
    ]
    words = lamella("run", case_path(cantilever(2000), tmp_path), cwd=tmp_path).stdout
    assert "built in at its left end" in words
    assert "mean stresses at its right end" in words


def test_the_free_end_of_a_short_built_in_plate_has_a_caveat(run):
    assert ends(run(cantilever(250)))[1]["caveat"] == "short_built_in"


@BOTH
def test_a_defect_that_reaches_into_the_averaging_length_raises_the_indices(run, command):
    case = plated()
    case["beam"]["defects"] = [{"from": "612 mm", "to": "700 mm", "strength_factor": 0.5}]
    weak, sound = ends(run(case, command=command))
    assert weak["maximum_stress"] == approx(weak["timber_shear_MPa"] / (0.5 * 5))
    assert weak["tsai_wu"] == approx(2 * sound["tsai_wu"], rel=0.02)


@pytest.mark.parametrize(("core", "caveat"), [(0.01, "locked_in_stress"), (0.02, None)])
def test_laminations_that_shrink_unequally_give_a_caveat_near_the_beams_end(run, core, caveat):
    case = plated(50, 3000, "top")
    materials = case["materials"]
    materials["core"] = materials["wood"] | {"moisture_expansion": core}
    materials["wood"]["moisture_expansion"], materials["cfrp"]["moisture_expansion"] = 0.02, 0
    layers = [("wood", 40), ("core", 160), ("wood", 40)]
    laminations = [{"material": name, "thickness": f"{thickness} mm"} for name, thickness in layers]
    case["beam"]["section"] = {"width": "100 mm", "laminations": laminations}
    case["stages"] = [{"name": "drying", "type": "long-term", "moisture_change": "-5 %"}]
    assert [end["caveat"] for end in ends(run(case))] == [caveat, None]


def test_a_prestressed_end_on_the_other_face_is_a_neighbour(run):
    case = plated(650, 2400, "top")
    other = PLATE | {"face": "bottom", "from": "600 mm", "to": "3400 mm", "prestress": "25 kN"}
    case["reinforcement"]["other"] = other
    case["stages"] = [static("load", {"at": "2 m", "force": "1 kN"})]
    assert [end["caveat"] for end in ends(run(case))] == ["neighbour", None]


@BOTH
def test_without_strengths_an_opening_peel_makes_a_step_the_worst(run, command):
    case = plated()
    case["materials"]["wood"] = {"law": "elastic"} | MODULI
    case["stages"] = [
        static(name, {"at": "2 m", "force": force}) for name, force in (("up", "-15 kN"), ("down", "29 kN"))
    ]
    end = ends(run(case, command=command))[0]
    assert end["load_N"] == approx(29e3)
    assert end["timber_across_MPa"] > 0


def test_an_unstressed_end_has_no_concentration_factor(run):
    case = plated() | {"stages": [static("pull", {"at": "630 mm", "axial": "100 kN"})]}
    pulled, idle = ends(run(case, command="solid"))
    assert pulled["stress_concentration_factor"] > 1
    assert idle["stress_concentration_factor"] is None


def test_an_unbonded_side_sheet_is_told_that_it_has_no_release_rate(run):
    case = plated(face="sides") | {"mesh": {"refinement": 0.5}}
    case["bonds"]["glue"] = {"law": "elastic", "adhesive": GLUE["adhesive"]}
    case["reinforcement"]["plate"] |= {"height": "50 mm", "unbonded": [{"from": "600 mm", "to": "900 mm"}]}
    assert "gets no energy release rate" in run(case, command="solid").stderr


@pytest.mark.parametrize(("start", "caveat"), [("610 mm", "bearing"), ("1500 mm", None)])
def test_a_line_load_that_starts_beside_the_end_of_a_top_plate(run, start, caveat):
    case = plated(face="top")
    case["stages"] = [static("load", {"force_per_length": "20 kN/m", "from": start, "to": "2 m"})]
    assert ends(run(case))[0]["caveat"] == caveat


def test_side_plates_are_neighbours(run):
    case = plated()
    sheets = {"count": 2, "plate": {"width": "120 mm", "thickness": "6 mm"}, "height": "60 mm"}
    case["reinforcement"]["sides"] = sheets | {"material": "cfrp", "face": "sides", "bond": "perfect"}
    assert ends(run(case))[0]["caveat"] == "neighbour"


def test_the_energy_release_rate_is_the_stages_largest(run):
    """It goes with the square of the load, here from 10 kN down to 12 kN up."""
    case = plated()
    case["reinforcement"]["plate"] |= {"unbonded": [{"from": "600 mm", "to": "650 mm"}]}
    case["stages"] = [
        static(name, {"at": "2 m", "force": load}) for name, load in (("a", "10 kN"), ("b", "-22 kN"))
    ]
    down, up = (
        stage["reinforcement"]["plate"]["left_end"] for stage in run(case, command="solid").summary["stages"]
    )
    assert up["energy_release_rate_N_per_mm"] == approx(
        1.2**2 * down["energy_release_rate_N_per_mm"], rel=0.03
    )


def test_a_perfectly_bonded_plate_that_ends_on_the_far_face_is_a_neighbour(run):
    case = plated()
    case["reinforcement"]["upper"] = case["reinforcement"]["plate"] | {"face": "top", "bond": "perfect"}
    assert ends(run(case))[0]["caveat"] == "neighbour"


def test_the_solid_warns_of_a_flitch_and_of_a_crack_with_friction(run):
    case = plated()
    flitch = {"width": "200 mm", "thickness": "10 mm", "orientation": "upright"}
    shear = {"stiffness": "50 MPa/mm", "strength": "5 MPa", "energy": "0.5 N/mm"}
    case["bonds"] = {"glue": {"law": "bilinear", "shear": shear, "friction": "1 MPa"}}
    piece = case["reinforcement"]["plate"]
    del piece["face"]
    piece |= {"plate": flitch, "height": "120 mm", "unbonded": [{"from": "600 mm", "to": "700 mm"}]}
    said = run(case, command="solid").stderr
    assert "a deep let-in plate" in said
    assert "take it from a run with an elastic bond" in said
