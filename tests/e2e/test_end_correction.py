"""The end stresses of `run`, from its local solid. The peer is `lamella solid`."""

import copy
import math

import pytest
from glued_plates import TOLERANCES, glued_plate, static
from harness import case_path, lamella, load_case
from pytest import approx

SHEAR, PEEL = TOLERANCES
GLUE = {"E": "3000 MPa", "G": "1100 MPa", "thickness": "1 mm"}
THIRD_POINTS = [{"at": "1.4 m", "force": "10 kN"}, {"at": "2.8 m", "force": "10 kN"}]


def plated(**plate):
    """The beam of plate-length, with an elastic bond, under 20 kN."""
    case = load_case("plate-length")
    case["bonds"]["epoxy"] = {"law": "elastic", "adhesive": GLUE, "peel": {}}
    case["reinforcement"]["plate"] |= plate
    return case | {"stages": [static("bending", *THIRD_POINTS)], "output": {"fields": "none"}}


def ends(result):
    plate = result.stage["reinforcement"]["plate"]
    return plate["left_end"], plate["right_end"]


def assert_agree(end, solid, scale=1):
    assert (end["stresses_from"], solid["stresses_from"]) == ("local_solid", "solid")
    for key, tolerance in TOLERANCES.items():
        assert end[key] == approx(scale * solid[key], rel=tolerance), key


@pytest.fixture(scope="module")
def solid_end(run):
    return ends(run(plated(), command="solid"))[0]


# Steps of prestress in a taper; prestress on stiff glue; late bonding near a bearing
@pytest.mark.parametrize("seed", [3, 10, 44], ids=lambda seed: glued_plate(seed)[1])
def test_the_ends_agree_with_the_solid(run, seed):
    case, _ = glued_plate(seed)
    for end, solid in zip(ends(run(case)), ends(run(case, command="solid")), strict=True):
        assert_agree(end, solid)


@pytest.mark.parametrize("mesh", [{}, {"elements": 12, "points": 3}])
def test_the_indices_and_stresses_agree_on_any_mesh_of_the_beam(run, solid_end, mesh):
    for end in ends(run(plated() | {"mesh": mesh})):
        assert_agree(end, solid_end)
        assert end["caveat"] is None
        for key in ("timber_along_MPa", "reinforcement_along_MPa", "puck_fibre"):
            assert end[key] == approx(solid_end[key], rel=0.1), key


def test_an_averaging_length_may_be_shorter_than_the_glue_is_thick(run):
    case = plated(averaging_length="0.2 mm")
    assert_agree(ends(run(case))[0], ends(run(case, command="solid"))[0])


def test_a_bearing_beside_the_end_counts(run):
    case = plated(**{"from": "300 mm"})
    case["supports"][0]["at"] = "200 mm"
    without = ends(run(case))[0]
    case["supports"][0]["bearing_length"] = "100 mm"
    result = run(case)
    assert_agree(ends(result)[0], ends(run(case, command="solid"))[0])
    assert (without["caveat"], ends(result)[0]["caveat"]) == ("bearing", None)
    assert without[SHEAR] < 0.8 * ends(result)[0][SHEAR]
    assert "no effect" not in result.stderr


def test_a_slow_pulse_gives_the_static_stresses(run, solid_end):
    case = plated()
    case["materials"]["glulam"]["density"] = "450 kg/m3"
    case["materials"]["cfrp"]["density"] = "1600 kg/m3"
    loads = [{"at": load["at"], "area": "1 m2"} for load in THIRD_POINTS]
    pulse = {"shape": "triangular", "peak": "10 kPa", "duration": "2 s", "rise_time": "1 s"}
    case["stages"] = [
        {
            "name": "shot",
            "type": "dynamic",
            "pulse": pulse,
            "loads": loads,
            "duration": "1.2 s",
            "time_step": "5 ms",
        }
    ]
    assert_agree(ends(run(case))[0], solid_end)


def test_creep_acts_as_softer_timber(run):
    case = plated()
    softer = copy.deepcopy(case)
    softer["materials"]["glulam"] |= {"E": f"{11500 / 1.6} MPa"}
    case["materials"]["glulam"]["creep_factor"] = 0.6
    case["stages"].append({"name": "years", "type": "long-term"})
    assert_agree(ends(run(case))[0], ends(run(softer, command="solid"))[0])


def test_a_softening_bond_is_named_and_its_stresses_stay_between_the_solids_and_its_strength(run):
    case = plated(**{"from": "1800 mm", "to": "2400 mm"}) | {"bonds": load_case("plate-length")["bonds"]}
    loads = [load | {"force": "4 kN"} for load in THIRD_POINTS]
    case["mesh"] = {"refinement": 0.5}  # most of a solid's time goes on a bond that can fail
    case["stages"] = [static(name, *loads) for name in ("intact", "soft_corner", "at_strength")]
    beams, solids = (
        [
            stage["reinforcement"]["plate"]["left_end"]
            for stage in run(case, command=command).summary["stages"]
        ]
        for command in ("run", "solid")
    )
    assert [end["caveat"] for end in beams] == [None, "softened_bond", "softened_bond"]
    assert_agree(beams[0], solids[0])
    for end, solid in zip(beams, solids, strict=True):
        assert end[SHEAR] >= solid[SHEAR]
        assert math.hypot(end[SHEAR] / 5, end[PEEL] / 2) <= 1


def test_an_end_that_has_come_off_has_no_stress_left(run):
    case = plated() | {"bonds": load_case("plate-length")["bonds"]}
    case["stages"] = [
        *load_case("plate-length")["stages"],
        {"name": "after", "type": "long-term", "temperature_change": "1 K"},
    ]
    case["materials"]["glulam"]["thermal_expansion"] = "4e-6 1/K"
    case["materials"]["cfrp"]["thermal_expansion"] = "0 1/K"
    for end in ends(run(case)):
        assert end["caveat"] == "softened_bond"
        assert end[SHEAR] < 0.1 * 5


@pytest.mark.parametrize(
    ("plate", "sources", "caveats", "words"),
    [
        ({"bond": "perfect"}, ["beam"] * 2, ["perfect_bond"] * 2, "may be too low: its bond is perfect"),
        (
            {"bond": "springs"},
            ["beam"] * 2,
            ["no_adhesive"] * 2,
            "may be too low: its bond has no `adhesive`",
        ),
        (
            {"anchorage": {"type": "clamp", "ends": "right"}},
            ["local_solid", "beam"],
            [None, "anchorage"],
            "stresses at its right end are beam theory's, and may be too low: it is anchored",
        ),
        ({"to": "4.2 m"}, ["local_solid"] * 2, [None, "bearing"], "only a guide, as a force bears"),
    ],
    ids=["perfect", "springs", "anchored", "on a support"],
)
def test_the_summary_says_where_it_does_not_correct(tmp_path, run, plate, sources, caveats, words):
    case = plated(**plate)
    case["bonds"]["springs"] = {"law": "elastic", "shear": {"stiffness": "50 MPa/mm"}}
    both = ends(run(case))
    assert [end["stresses_from"] for end in both] == sources
    assert [end["caveat"] for end in both] == caveats
    assert words in lamella("run", case_path(case, tmp_path), cwd=tmp_path).stdout


def test_a_study_gives_each_case_its_own_local_solid(run):
    path, thicknesses = "reinforcement.plate.plate.thickness", ["3 mm", "1.4 mm", "3 mm"]
    table = run(plated() | {"study": {"vary": {path: thicknesses}}}, command="study").history
    first, second, third = table[f"reinforcement.plate.left_end.{SHEAR}"]
    assert first == third
    assert second == approx(ends(run(plated()))[0][SHEAR], rel=1e-9)
    assert set(table["reinforcement.plate.left_end.stresses_from"]) == {"local_solid"}
