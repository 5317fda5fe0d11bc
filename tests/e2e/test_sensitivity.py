"""Figures that hang on an idealisation are warned of, and like beams whose figures do not are not."""

import re

import mixed_beams
import pytest
import relations
from plain_beams import (
    AREA,
    DEPTH,
    EI,
    ELASTIC,
    INERTIA,
    LENGTH,
    STEEL,
    TIMBER,
    WIDTH,
    E,
    force,
    static,
    with_plate,
)
from plain_beams import beam as plain_beam
from pytest import approx

WOOD = {"law": "timber", "E": "11500 MPa", "G": "650 MPa", "tensile_strength": "36 MPa"}
CFRP = {"law": "frp", "E": "165 GPa", "tensile_strength": "2800 MPa"}
PLATE = {"material": "cfrp", "plate": {"width": "100 mm", "thickness": "2.8 mm"}, "face": "bottom"}
SHEETS = {"count": 2, "plate": {"width": "230 mm", "thickness": "3 mm"}, "face": "sides", "height": "120 mm"}


def beam(piece, places, **wood):
    return {
        "lamella": 1,
        "materials": {"wood": {**WOOD, "compressive_strength": "36 MPa", **wood}, "cfrp": CFRP},
        "beam": {"length": "4200 mm", "section": {"width": "100 mm", "depth": "240 mm", "material": "wood"}},
        "reinforcement": {"piece": {**PLATE, "bond": "perfect", **piece}},
        "supports": [{"at": "0 mm", "type": "pin"}, {"at": "4200 mm", "type": "roller"}],
        "stages": [{"loads": [{"at": f"{x} mm", "force": "1 kN"} for x in places]}],
    }


def warns(result, words):
    return any(words in text for text in result.summary["warnings"])


def test_a_tendon_with_next_to_no_bond_does_not_bridge(run):
    def first_crack(bridging_factor):
        tendon = {"bond": "sleeve", "prestress": "60 kN", "anchorage": {"type": "clamp"}}
        case = beam(tendon, [2100], bridging_factor=bridging_factor, compressive_strength="90 MPa")
        case["bonds"] = {"sleeve": {"law": "elastic", "shear": {"stiffness": "1e-6 MPa/mm"}}}
        case["stages"][0]["until"] = {"load_drop": 0.05}
        return next(e["load_N"] for e in run(case).stage["events"] if e["kind"] == "timber_rupture")

    assert first_crack(1.3) == approx(first_crack(1), rel=0.002)


@pytest.mark.parametrize(("strength", "warned"), [("2800 MPa", True), ("700 MPa", False)])
def test_a_plate_that_breaks_at_a_kink(run, strength, warned):
    """The strong plate outlasts the crushing of a defect, which then turns at a constant moment."""
    case = beam({}, [2100], bridging_factor=1.25)
    case["materials"]["cfrp"] = {**CFRP, "tensile_strength": strength}
    case["beam"]["defects"] = [{"from": "2000 mm", "to": "2200 mm", "strength_factor": 0.5}]
    result = run(case)
    assert any(event["kind"] == "frp_rupture" for event in result.stage["events"])
    assert warns(result, "from a kink") == warned


@pytest.mark.parametrize(("compressive_strength", "warned"), [("20 MPa", True), ("200 MPa", False)])
def test_perfect_bond_at_the_edge_of_a_defect(run, compressive_strength, warned):
    """Only a defect that has crushed is less stiff than the timber beside it."""
    case = beam(SHEETS, [2100], compressive_strength=compressive_strength)
    case["beam"]["defects"] = [{"from": "1400 mm", "to": "1550 mm", "strength_factor": 0.55}]
    case["stages"][0]["until"] = {"load_drop": 0.02}
    result = run(case)
    assert result.stage["failure_x_mm"] == approx(1550)
    assert warns(result, "makes the force in 'piece' jump") == warned


@pytest.mark.parametrize(("places", "warned"), [([1400, 2800], True), ([2100], False)])
def test_a_peak_after_several_cracks(run, places, warned):
    case = beam(SHEETS, places, compressive_strength="60 MPa")
    case["stages"][0]["until"] = {"deflection": "140 mm"}
    result = run(case)
    assert sum(event["kind"] == "timber_rupture" for event in result.stage["events"]) > 1
    assert warns(result, "failed in several places") == warned


def test_a_snap_opens_its_zone_where_the_timber_was_crushing(run):
    """The beam is bent most between its loads, so no hinge may open outside them."""
    bars = mixed_beams.mixed_beam(699)
    relations.nudge_modulus(bars.case, bars)
    hinges = [event["x_mm"] for event in run(bars.case).stage["events"] if event["kind"] == "crushing_hinge"]
    assert hinges
    assert all(bars.span / 3 - 1 <= x <= 2 * bars.span / 3 + 1 for x in hinges)


def test_a_snap_back_to_no_load_is_no_collapse(run):
    """The plate is clamped, so once it is loose it holds the cracked beam as a tie."""
    case = mixed_beams.mixed_beam(153).case
    case["stages"][-1]["max_steps"] = 240
    assert run(case, status=None).stage["stop_reason"] == "step_budget"


SPRING = 2e7  # N mm/rad; so soft that the post buckles at 3% of the Euler load of a fixed one
POST_BUCKLES = 1 / (LENGTH / SPRING + (2 * LENGTH) ** 2 / (3.1416**2 * EI))


def post(axial_force, geometry):
    loads = [{"at": f"{LENGTH} mm", "axial": f"{-axial_force} N"}, force(LENGTH, 1)]
    case = plain_beam(TIMBER, static(loads), held=["pin"], geometry=geometry)
    case["supports"][0]["rotational_stiffness"] = f"{SPRING} N*mm/rad"
    return case


@pytest.mark.parametrize(("share", "warned"), [(0.04, False), (0.06, True)])
def test_a_linear_analysis_warns_of_sway_on_a_spring(run, share, warned):
    assert warns(run(post(share * POST_BUCKLES, "linear")), "axial compression") == warned


def test_a_post_that_sways_over_has_buckled(run):
    """Its foot crushes a little as it leans, which makes no mechanism."""
    case = post(2 * POST_BUCKLES, "corotational")
    case["materials"]["main"] = {**TIMBER, "compressive_strength": "5 MPa"}
    stage = run(case).stage
    assert [event["kind"] for event in stage["events"]] == ["crushing"]
    assert stage["failure_mode"] == "buckling"


def test_a_slight_fall_on_top_of_heavy_loads_is_no_capacity(run):
    bars = {"bar": {"diameter": "14 mm"}, "count": 2, "groove": {"width": "20 mm", "depth": "20 mm"}}
    case = beam(bars, [2100], compressive_strength="90 MPa")
    del case["reinforcement"]["piece"]["plate"]
    case["stages"][0]["until"] = {"load_drop": 0.02}
    whole = run(case)
    case["stages"].insert(0, static([force(2100, 0.95 * whole.stage["failure_load_N"])], "dead"))
    assert warns(run(case), "load_drop counts this stage's load alone")
    assert not warns(whole, "load_drop counts")


@pytest.mark.parametrize(("points", "warned"), [(4, True), (5, False)])
def test_a_mesh_that_misses_the_largest_moment(run, points, warned):
    case = plain_beam(TIMBER, static([{"force_per_length": "1 kN/m"}]), monitor="0 mm")
    case["mesh"] = {"elements": 1, "points": points}
    assert warns(run(case), "is 25% above any") == warned


def test_free_expansion_has_no_energy_error(run):
    summer = {"type": "long-term", "temperature_change": "30 K", "creep": False}
    result = run(plain_beam({**ELASTIC, "thermal_expansion": "5e-6 1/K"}, summer))
    assert not result.summary["warnings"]


def test_a_plate_does_not_bridge_the_far_face_of_a_tie(run):
    pull = static([{"at": f"{LENGTH} mm", "axial": "1 kN"}], until={"load_drop": 0.1})
    case = with_plate(
        plain_beam({**TIMBER, "bridging_factor": 1.3}, pull), {"law": "elastic", "E": "200 GPa"}
    )
    plate, arm = 200e3 / E * WIDTH * 4, DEPTH / 2 + 2
    shift = plate * arm / (AREA + plate)
    inertia = INERTIA + AREA * shift**2 + plate * ((arm - shift) ** 2 + 4**2 / 12)
    result = run(case)
    top_stress = 1 / (AREA + plate) + shift * (DEPTH / 2 + shift) / inertia
    assert result.stage["failure_load_N"] == approx(40 / top_stress, rel=1e-3)
    assert not warns(result, "jump")


def test_unloading_does_not_crack_a_beam_further(run):
    """The yielded bars lose their force on the way."""
    bars = {"bar": {"diameter": "16 mm"}, "count": 2, "groove": {"width": "20 mm", "depth": "24 mm"}}
    case = beam({**bars, "material": "steel"}, [1400, 2800], bridging_factor=1.3)
    del case["reinforcement"]["piece"]["plate"]
    case["materials"]["steel"] = {**STEEL, "yield_strength": "400 MPa"}
    case["stages"][0] |= {"name": "on", "until": {"deflection": "100 mm"}}
    case["stages"].append({"name": "off", "unload": "on"})
    on, off = run(case).summary["stages"]
    assert on["failure_mode"] == "timber_rupture"
    assert not off["events"]


@pytest.mark.parametrize(("places", "warned"), [([1500], True), ([1000, 2000], False)])
def test_a_second_peak_above_the_sections_capacity(run, places, warned):
    timber = {**TIMBER, "tensile_strength": "14 MPa", "compressive_strength": "30 MPa", "softening": 0}
    case = with_plate(
        plain_beam(timber, static([force(x) for x in places], until={"load_drop": 0.5})), STEEL, thickness=6
    )
    section = run(case, command="section").summary
    capacity = section["second_peak_Nmm"] or section["capacity_Nmm"]
    result = run(case)
    assert (result.stage["peak_load_N"] * places[0] / 2 > 1.02 * capacity) == warned
    assert warns(result, "tension above its strength") == warned


def shot(pulse):
    return {"name": "shot", "type": "dynamic", "pulse": pulse, "loads": [{"width": "1 m"}]}


@pytest.mark.parametrize(("capacity", "warned"), [("1 kN*m", True), ("100 kN*m", False)])
def test_a_shot_warns_of_compression_once_its_base_yields(run, capacity, warned):
    """The post carries 3% of its Euler load."""
    weight = static(
        [{"at": f"{LENGTH} mm", "axial": f"{-0.03 * 3.1416**2 * EI / (2 * LENGTH) ** 2} N"}], "weight"
    )
    pulse = {"shape": "triangular", "peak": "3 kPa", "duration": "15 ms"}
    case = plain_beam(ELASTIC, weight, shot(pulse), held=["pin"], monitor=f"{LENGTH} mm")
    case["supports"][0] |= {"rotational_stiffness": "1e5 kN*m/rad", "moment_capacity": capacity}
    assert warns(run(case), "to the work of the pulse") == warned


@pytest.mark.parametrize(("capacity", "warned"), [("1 kN*m", True), ("100 kN*m", False)])
def test_damping_that_brakes_a_mechanism(run, capacity, warned):
    pulse = {"shape": "triangular", "peak": "6 kPa", "duration": "15 ms"}
    case = plain_beam(
        ELASTIC, shot(pulse) | {"damping": {"ratio": 0.02}}, held=["pin"], monitor=f"{LENGTH} mm"
    )
    case["supports"][0] |= {"rotational_stiffness": "1e5 kN*m/rad", "moment_capacity": capacity}
    assert warns(run(case), "the mass term of the damping") == warned


@pytest.mark.parametrize(("loaded_to", "warned"), [(LENGTH / 3, True), (LENGTH, False)])
def test_a_later_shot_of_another_pattern(run, loaded_to, warned):
    first = shot({"shape": "triangular", "peak": "20 kPa", "duration": "20 ms"})
    second = first | {"name": "again", "loads": [{"width": "0.5 m", "to": f"{loaded_to} mm"}]}
    case = plain_beam({**TIMBER, "tensile_strength": "200 MPa", "softening": 0}, first, second)
    result = run(case)
    assert result.summary["stages"][0]["ductility"] > 1
    assert warns(result, "under another pattern of load") == warned


def test_a_straight_post_on_a_spring_is_warned_of(run):
    case = post(0.5 * POST_BUCKLES, "linear")
    del case["stages"][0]["loads"][1]
    assert warns(run(case), "passes 5% of the Euler load")


def test_steel_faces_do_not_stiffen_a_layup_in_shear(run):
    """The core carries a nearly even shear stress, so its G A is about the whole stiffness."""
    case = plain_beam(TIMBER, static([force(LENGTH / 2)]), materials={"steel": STEEL})
    layers = [
        {"thickness": f"{t} mm", "material": name} for t, name in ((6, "steel"), (200, "main"), (6, "steel"))
    ]
    case["beam"]["section"] = {"width": f"{WIDTH} mm", "laminations": layers}
    (share,) = re.findall(r"shear stiffness is only (\d+)%", run(case).stderr)
    assert float(share) / 100 == approx(650 * 206 / (5 / 6 * (650 * 200 + 80e3 * 12)), abs=0.01)


def test_an_elastic_shot_on_three_spans_has_no_ductility_above_one(run):
    """The outer spans hold the middle one up under a slow load, and not in a shot."""
    pulse = {"shape": "triangular", "peak": "8 kPa", "duration": "12 ms"}
    case = plain_beam(TIMBER, shot(pulse) | {"duration": "60 ms"}, held=["pin", "roller", "roller", "roller"])
    case["beam"]["length"] = "12 m"
    for index, support in enumerate(case["supports"]):
        support["at"] = f"{4 * index} m"
    stage = run(case).stage
    assert not stage["events"]
    assert 0.2 < stage["ductility"] < 1


@pytest.mark.parametrize(("other_load", "warned"), [(1000, True), (900, False)])
def test_hinges_that_crush_over_two_supports_at_once(run, other_load, warned):
    timber = {**TIMBER, "tensile_strength": "300 MPa", "compressive_strength": "25 MPa", "softening": 0.1}
    stage = static([force(0, 1000), force(LENGTH, other_load)], until={"load_drop": 0.2})
    case = plain_beam(timber, stage, monitor="0 mm")
    case["beam"]["hinge_length"] = "200 mm"
    case["supports"] = [{"at": "700 mm", "type": "pin"}, {"at": "2300 mm", "type": "roller"}]
    stage["loads"].append(force(LENGTH / 2, 1500))
    assert warns(run(case), "is one of several") == warned


def test_a_mesh_that_misses_the_span_moment_beside_a_larger_one(run):
    """The span's peak is at 3/8, between points at 1/4 and 1/2 that have 8/9 of its moment."""
    case = plain_beam(TIMBER, static([{"force_per_length": "1 kN/m"}]), held=["pin", "fixed"])
    case["mesh"] = {"elements": 2, "points": 3}
    assert warns(run(case), "above any that the mesh checks nearby")


@pytest.mark.parametrize(("top", "warned"), [("pin", True), ("roller", False)])
def test_an_axial_load_that_a_support_takes(run, top, warned):
    loads = [{"at": f"{LENGTH} mm", "axial": "-10 kN"}, force(LENGTH / 2)]
    assert warns(run(plain_beam(TIMBER, static(loads), held=["pin", top])), "gets none of it") == warned


def test_dropping_its_preload_is_no_resistance_to_suction(run):
    """The beam breaks on its way back down, so until then it is the elastic one."""
    dead = static([{"force_per_length": "18 kN/m"}], "dead")
    suction = shot({"shape": "triangular", "peak": "-10 kPa", "duration": "10 ms"}) | {"duration": "40 ms"}
    broken, elastic = (run(plain_beam(timber, dead, suction)).stage for timber in (TIMBER, ELASTIC))
    assert broken["failure_mode"] == "timber_rupture"
    assert broken["peak_resistance_N"] == approx(elastic["peak_resistance_N"], rel=0.03)


def test_a_later_shot_after_a_repair(run):
    first = shot({"shape": "triangular", "peak": "20 kPa", "duration": "20 ms"})
    case = plain_beam(
        {**TIMBER, "tensile_strength": "200 MPa", "softening": 0}, first, first | {"name": "again"}
    )
    assert warns(run(with_plate(case, STEEL, bonded_at="again")), "before it was strengthened")


def test_one_mass_curves_of_an_overhang_that_can_shear(run):
    case = plain_beam(
        {**TIMBER, "shear_strength": "30 MPa"},
        shot({"shape": "triangular", "peak": "20 kPa", "duration": "20 ms"}),
    )
    case["supports"][1]["at"] = "2400 mm"
    case["monitor"] = "1200 mm"
    case["pi"] = {"model": "one-mass", "points": 2, "limits": {"slight": {"deflection": "2 mm"}}}
    said = run(case, command="pi").stderr
    assert "misses the swing of an overhang" in said
    assert "misses the early shear" in said


@pytest.mark.parametrize(("far_end", "warned"), [("pin", True), ("roller", False)])
def test_an_elastic_limit_without_the_membrane_tension(run, far_end, warned):
    stage = shot({"shape": "triangular", "peak": "1 kPa", "duration": "20 ms"}) | {"duration": "2 ms"}
    case = plain_beam(TIMBER, stage, held=["pin", far_end], geometry="corotational")
    assert warns(run(case), "leaves out the membrane tension") == warned
