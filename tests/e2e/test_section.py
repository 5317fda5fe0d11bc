"""`lamella section` against closed forms and published figures."""

import json

import numpy as np
import pytest
from harness import CASES, lamella, load_case
from pytest import approx
from references import nsm_curve

B, H, E, G, E_FRP = 100, 200, 12000, 750, 150000


def beam(compressive=30, tensile=40, softening=0, **reinforcement):
    timber = {"law": "timber", "E": f"{E} MPa", "G": f"{G} MPa", "softening": softening}
    timber |= {"compressive_strength": f"{compressive} MPa", "tensile_strength": f"{tensile} MPa"}
    return {
        "lamella": 1,
        "materials": {
            "timber": timber,
            "frp": {"law": "frp", "E": f"{E_FRP} MPa", "G": "5 GPa", "tensile_strength": "2500 MPa"},
            "steel": {"law": "steel", "E": "200 GPa", "G": "77 GPa", "yield_strength": "300 MPa"},
        },
        "beam": {"length": "3 m", "section": {"width": f"{B} mm", "depth": f"{H} mm", "material": "timber"}},
        **({"reinforcement": reinforcement} if reinforcement else {}),
    }


def bar(area, height, material="frp", **more):
    return {"material": material, "bar": {"area": f"{area} mm2"}, "height": f"{height} mm"} | {
        "bond": "perfect",
        **more,
    }


def plate(thickness, **more):
    size = {"width": f"{B} mm", "thickness": f"{thickness} mm"}
    return {"material": "frp", "plate": size, "face": "bottom", "bond": "perfect", **more}


def transformed(extra):
    """EA, the neutral axis and EI of the timber with more (EA, height) pairs."""
    stiffness, height = np.array([(E * B * H, H / 2), *extra]).T
    axis = stiffness @ height / stiffness.sum()
    return stiffness.sum(), axis, E * B * H**3 / 12 + stiffness @ (height - axis) ** 2


@pytest.fixture
def section(run):
    return lambda case, **options: run(case, command="section", **options)


@pytest.mark.parametrize("path", sorted(CASES.glob("*.yaml")), ids=lambda path: path.stem)
def test_every_shipped_case_has_a_section(section, path):
    summary = section(path).summary
    assert summary["bending_stiffness_Nmm2"] > 0
    assert summary["strength_basis"] in ("mean", "characteristic", "design", "mixed")


def test_mode_1_with_bars_at_both_faces(section):
    summary = section(beam(60, 40, low=bar(150, 20), high=bar(50, 185))).summary
    axial, axis, bending = transformed([((E_FRP - E) * 150, 20), ((E_FRP - E) * 50, 185)])
    assert summary["axial_stiffness_N"] == approx(axial)
    assert summary["neutral_axis_mm"] == approx(axis)
    assert summary["bending_stiffness_Nmm2"] == approx(bending, rel=1e-4)
    assert summary["reinforcement_ratio"] == approx(0.01)
    assert summary["capacity_Nmm"] == approx(40 / E * bending / axis, rel=1e-4)
    assert summary["MOR_MPa"] == approx(summary["capacity_Nmm"] / (B * H**2 / 6))
    assert (summary["failure_mode"], summary["failure_cause"]) == (1, "timber_rupture")
    assert summary["first_rupture"]["moment_Nmm"] == summary["capacity_Nmm"]


def mode_2(fc, ft, m, area, height, axial=0):
    """The moment about mid-depth, and the neutral axis c, from the quadratic of equilibrium times c."""
    c = np.polynomial.Polynomial([0, 1])
    elastic = c * fc / ft
    crushed = H - c - elastic
    bar_force = (E_FRP / E - 1) * area * ft * (c - height)
    balance = B * c * (ft * c / 2 - fc * elastic / 2 - fc * crushed) + B * m * ft * crushed**2 / 2
    c = max(root for root in (balance + bar_force - axial * c).roots() if 0 < root < H / (1 + fc / ft))
    elastic, crushed = elastic(c), crushed(c)
    forces = [  # and their heights
        (B * ft * c / 2, c / 3),
        (-B * fc * elastic / 2, c + 2 * elastic / 3),
        (-B * fc * crushed, H - crushed / 2),
        (B * m * ft * crushed**2 / (2 * c), H - crushed / 3),
        (bar_force(c) / c, height),
    ]
    return sum(force * (H / 2 - y) for force, y in forces), c


@pytest.mark.parametrize(("softening", "axial"), [(0, 0), (0.1, 0), (0.05, -60e3), (0.1, 40e3)])
def test_mode_2_with_and_without_axial_force(section, softening, axial):
    case = beam(30, 40, softening, low=bar(150, 20)) | {"section": {"axial_force": f"{axial} N"}}
    result = section(case)
    moment, axis = mode_2(30, 40, softening, 150, 20, axial)
    assert result.summary["capacity_Nmm"] == approx(moment, rel=3e-4)
    assert result.summary["curvature_at_capacity_per_mm"] == approx(40 / E / axis, rel=3e-4)
    assert result.summary["failure_mode"] == 2
    with result.open() as file:
        forces = file["profile/stress_MPa"][:] * file["profile/area_mm2"][:]
    assert forces.sum() == approx(axial, abs=1e-2)


def test_first_yield_and_crushing_are_met_exactly(section):
    _, axis, bending = transformed([((200000 - E) * 400, 20)])
    for fc, key, strain, lever in [
        (50, "first_yield", 300 / 200000, axis - 20),
        (15, "first_crushing", 15 / E, H - axis),
    ]:
        point = section(beam(fc, 60, low=bar(400, 20, "steel"))).summary[key]
        assert point["curvature_per_mm"] == approx(strain / lever, rel=1e-5)
        assert point["moment_Nmm"] == approx(bending * strain / lever, rel=3e-4)


def test_a_brittle_rectangle_sheds_moment_as_its_crack_grows(section):
    result = section(beam(60, 40))
    curvature, moment = result.history["curvature_per_mm"], result.history["moment_Nmm"]
    sound_depth = np.minimum(H, 2 * 40 / E / curvature[1:])
    assert moment[1:] == approx(E * B * sound_depth**3 / 12 * curvature[1:], rel=5e-3)
    assert result.summary["MOR_MPa"] == approx(40)
    assert result.summary["stop_reason"] == "moment_drop"


def test_other_causes_of_failure(section):
    steel = section(beam(), set={"beam.section.material": "steel"}).summary
    assert steel["capacity_Nmm"] == approx(300 * B * H**2 / 4, rel=1e-3)
    assert (steel["failure_mode"], steel["failure_cause"]) == (None, "yield")

    assert section(beam(20, 200, 0.3)).summary["failure_cause"] == "crushing"

    weak = section(beam(90, 60, low=bar(600, 20)), set={"materials.frp.tensile_strength": "400 MPa"})
    _, axis, bending = transformed([((E_FRP - E) * 600, 20)])
    assert weak.summary["capacity_Nmm"] == approx(400 / E_FRP * bending / (axis - 20), rel=1e-3)
    assert weak.summary["failure_cause"] == "frp_rupture"
    assert section("plate-end-stresses").summary["capacity_Nmm"] is None


def test_hogging_mirrors_sagging_and_bridging_needs_the_tension_side(section):
    bridged = {"materials.timber.bridging_factor": 1.25}
    sagging = section(beam(90, 40, low=bar(150, 20)), set=bridged).summary
    hogging = section(beam(90, 40, high=bar(150, 180)), set=bridged | {"section.bending": "hogging"}).summary
    wrong_side = section(beam(90, 40, high=bar(150, 180)), set=bridged).summary
    _, axis, bending = transformed([((E_FRP - E) * 150, 20)])
    assert sagging["capacity_Nmm"] == approx(50 / E * bending / axis, rel=1e-4)
    assert hogging["capacity_Nmm"] == approx(-sagging["capacity_Nmm"])
    assert wrong_side["capacity_Nmm"] == approx(40 / E * bending / (H - axis), rel=1e-4)


def test_cracked_timber_on_an_frp_tie_has_a_second_peak(section):
    """The tie breaks under a plastic block, in timber that keeps a sliver of elastic depth."""
    result = section(beam(30, 20, plate=plate(0.5)))
    force = 2500 * B * 0.5
    assert result.summary["second_peak_Nmm"] == approx(force * (H + 0.25 - force / (2 * 30 * B)), rel=0.02)
    assert result.summary["capacity_Nmm"] == result.summary["first_rupture"]["moment_Nmm"]
    assert section(beam(30, 20)).summary["second_peak_Nmm"] is None


def test_a_broken_plate_bridges_nothing(section):
    settings = {"materials.frp.tensile_strength": "300 MPa", "materials.timber.bridging_factor": 1.3}
    summary = section(beam(90, 40, plate=plate(0.2)), set=settings).summary
    assert summary["failure_cause"] == "frp_rupture"
    assert summary["second_peak_Nmm"] == approx(40 * B * H**2 / 6, rel=1e-4)


def test_the_place_decides_what_is_in_the_section(section):
    case = beam(60, 40, plate=plate(1, **{"from": "1 m", "to": "2 m"}))
    case["beam"]["defects"] = [{"from": "0.2 m", "to": "0.4 m", "strength_factor": 0.5}]
    assert section(case, set={"section.at": "0.3 m"}).summary["MOR_MPa"] == approx(20)
    assert section(case, set={"section.at": "2 m"}).summary["reinforcement_ratio"] == approx(1 / H)
    assert "section.at" in section(case, set={"section.at": "4 m"}, status=2).stderr


def test_a_defect_lowers_the_knee_of_a_hybrid_with_its_strength(section):
    def hybrid(factor):
        strengths = {"knee_stress": f"{300 * factor} MPa", "tensile_strength": f"{500 * factor} MPa"}
        case = beam(60, 40)
        case["materials"]["timber"] = {
            "law": "frp",
            "E": "100 GPa",
            "G": "5 GPa",
            "E_after_knee": "20 GPa",
        } | strengths
        return case

    flawed = hybrid(1)
    flawed["beam"]["defects"] = [{"from": "1 m", "to": "2 m", "strength_factor": 0.5}]
    assert section(flawed).summary["capacity_Nmm"] == approx(section(hybrid(0.5)).summary["capacity_Nmm"])


def test_prestress_cambers_the_section_and_delays_rupture(section):
    force = 60e3
    summary = section(beam(90, 40, plate=plate(1, prestress=f"{force} N"))).summary
    axial, axis, bending = transformed([(E_FRP * B, -0.5)])
    assert summary["initial_curvature_per_mm"] == approx(-force * (axis + 0.5) / bending, rel=1e-4)
    moment = (40 / E + force / axial) * bending / axis + force * (axis + 0.5)
    assert summary["capacity_Nmm"] == approx(moment, rel=1e-4)


def test_a_plate_bonded_under_load_keeps_the_timber_s_strain(section):
    case = beam(90, 40, plate=plate(1, bonded_at="use"))
    case["supports"] = [{"at": "0 m", "type": "pin"}, {"at": "3 m", "type": "roller"}]
    case["stages"] = [
        {"name": "dead", "loads": [{"force_per_length": "4 kN/m"}], "until": {"load_factor": 2}},
        {"name": "use", "loads": [{"at": "1.5 m", "force": "1 kN"}], "until": {"load_drop": 0.2}},
    ]
    _, axis, bending = transformed([(E_FRP * B, -0.5)])
    for before, settings in [(9e6, {}), (-5e6, {"section.moment_at_bonding": "-5 kNm"})]:
        summary = section(case, set=settings).summary
        assert summary["moment_at_bonding_Nmm"] == approx(before)
        left = 40 - before / (B * H**2 / 6)
        assert summary["capacity_Nmm"] == approx(before + left / E * bending / axis, rel=1e-4)
    assert "moment_at_bonding" in section(case, set={"stages.dead.until": "{deflection: 5 mm}"}).stderr
    assert (
        "before it is reinforced"
        in section(case, set={"section.moment_at_bonding": "40 kNm"}, status=2).stderr
    )


def test_warnings_say_what_the_curve_leaves_out(section):
    column = section("column-blast")
    (warning,) = column.summary["warnings"]
    assert "section.axial_force" in warning
    assert warning in column.stderr
    assert (
        "shear strength" in section("bench-static", set={"materials.spruce.shear_strength": "3 MPa"}).stderr
    )
    assert not section("bench-static", set={"materials.spruce.shear_strength": "6 MPa"}).stderr


def test_an_axial_force_beyond_the_section_is_refused(section):
    for force in ("-601 kN", "801 kN"):
        assert "axial force" in section(beam(30, 40), set={"section.axial_force": force}, status=2).stderr
    assert section(beam(30, 40), set={"section.axial_force": "-590 kN"}).summary["capacity_Nmm"] > 0


@pytest.mark.parametrize("height", [200, 120, 40])
def test_side_sheets_follow_schober(section, height):
    thickness, force = 1.5, 30e3
    size = {"width": f"{height} mm", "thickness": f"{thickness} mm"}
    case = beam(sheets=plate(1, plate=size, face="sides", count=2, height="100 mm"))
    case["materials"]["timber"]["shear_strength"] = "4 MPa"
    case["materials"]["frp"]["shear_strength"] = "60 MPa"
    shear = section(case, set={"section.shear_force": f"{force} N"}).summary["shear"]

    n, alpha, ratio = E_FRP / E, 2 * thickness * height / (B * H), height / H
    plain = 1.5 * force / (B * H) / (1 + n * ratio**2 * alpha)
    flow = B * plain * (1 + n * ratio * alpha)
    timber = flow / (B * (1 + n * alpha / ratio))
    largest = max(timber, plain * (1 - ratio**2))
    assert shear["timber_at_neutral_axis_MPa"] == approx(timber, rel=1e-6)
    assert shear["timber_MPa"] == approx(largest, rel=1e-6)
    assert shear["sheets_MPa"] == approx(n * timber, rel=1e-6)
    assert shear["sheets_cracked_MPa"] == approx(flow / (2 * thickness), rel=1e-6)
    assert shear["capacity_N"] == approx(force * min(4 / largest, 60 / (n * timber)), rel=1e-6)
    assert shear["capacity_cracked_N"] == approx(force * 60 * 2 * thickness / flow, rel=1e-6)


@pytest.mark.parametrize(("dynamic", "strength"), [("false", 4), ("true", 5)])
def test_the_shear_capacity_takes_the_dynamic_increase(section, dynamic, strength):
    case = beam()
    case["materials"]["timber"] |= {"shear_strength": "4 MPa", "dynamic_increase": 1.25}
    shear = section(case, set={"section.dynamic_strengths": dynamic}).summary["shear"]
    assert shear["capacity_N"] == approx(strength * B * H / 1.5, rel=1e-6)


def test_the_hand_method_meets_the_layered_references(section):
    """Independent layered-section results, which OpenSees confirms for bench-static."""
    curve = section("bench-static").history
    loads = np.interp([10, 20, 30], curve["deflection_mm"], curve["load_N"])
    layered, deflections = nsm_curve(64)
    assert loads == approx(np.interp([10, 20, 30], deflections, layered), rel=1e-3)

    result = section("nsm-15m-static")
    hand, curve = result.summary["hand_method"], result.history
    layered, deflections = nsm_curve(1.3 * 49.2)
    assert hand["stiffness_N_per_mm"] == approx(layered[0] / deflections[0], rel=1e-4)
    assert hand["peak_load_N"] == approx(layered[-1], rel=2e-4)
    assert hand["deflection_at_peak_mm"] == approx(deflections[-1], rel=1e-3)
    loads = np.interp([45, 60, 100, 150], curve["deflection_mm"], curve["load_N"])
    assert loads == approx([108e3, 92e3, 85e3, 76e3], rel=0.015)  # a layered section, by Eq. 5.2


def test_the_hand_method_checks_the_beam_model(run, section):
    perfect = {"reinforcement.bars.bond": "perfect"}
    hand, beam_model = section("nsm-15m-static"), run("nsm-15m-static", set=perfect)
    for key in ("stiffness_N_per_mm", "peak_load_N", "deflection_at_peak_mm"):
        assert beam_model.stage[key] == approx(hand.summary["hand_method"][key], rel=2e-3)
    by_hand = np.interp(150, hand.history["deflection_mm"], hand.history["load_N"])
    assert beam_model.stage["final_load_N"] == approx(by_hand, rel=0.1)


def test_the_hand_method_under_a_line_load_and_where_it_does_not_apply(section):
    case = beam(60, 40) | {"supports": [{"at": "0 m", "type": "pin"}, {"at": "3 m", "type": "roller"}]}
    case["stages"] = [{"loads": [{"force_per_length": "1 kN/m"}], "until": {"load_drop": 0.5}}]
    hand = section(case).summary["hand_method"]
    flexibility = 5 * 3000**3 / (384 * E * B * H**3 / 12) + 3000 / (8 * 5 / 6 * G * B * H)
    assert hand["stiffness_N_per_mm"] == approx(1 / flexibility, rel=1e-5)
    assert hand["peak_load_N"] == approx(8 * 40 * B * H**2 / 6 / 3000, rel=1e-5)
    assert hand["deflection_at_peak_mm"] == approx(hand["peak_load_N"] * flexibility, rel=1e-5)

    assert section(case, set={"section.bending": "hogging"}).summary["hand_method"] is None
    assert section("plate-end-stresses").summary["hand_method"] is None
    case["supports"][0]["type"] = "fixed"
    assert section(case).summary["hand_method"] is None


# Gharaibeh's 17 beams before reinforcement: measured stiffness in N/mm, and the modulus of Table A.1 in MPa.
TABLE_A1 = {
    4323: 12224, 4697: 13401, 4388: 12429, 4708: 13435, 4990: 14336, 4582: 13037, 4848: 13881, 4775: 13649,
    4741: 13540, 4801: 13730, 4890: 14014, 4361: 12345, 4664: 13295, 4637: 13211, 4588: 13056, 4417: 12520,
    4311: 12187,
}  # fmt: skip


def test_table_a1_from_the_measured_stiffnesses(section):
    case = load_case("nsm-15m-static")
    case["materials"]["spruce"]["G"] = f"{13100 / 16} MPa"
    for stiffness, modulus in TABLE_A1.items():
        summary = section(case, set={"section.measured_stiffness": f"{stiffness} N/mm"}).summary
        assert summary["shear_free_modulus_MPa"] == approx(modulus, rel=3e-4)
    assert "shear alone" in section(case, set={"section.measured_stiffness": "4708 kN/mm"}, status=2).stderr


def test_outputs_agree_and_are_not_overwritten(section, tmp_path):
    result = section("nsm-15m-blast", set={"section.dynamic_strengths": "true"})
    assert result.summary["capacity_Nmm"] > 1.05 * section("nsm-15m-blast").summary["capacity_Nmm"]
    with result.open() as file:
        assert file.attrs["kind"] in ("section", b"section")
        assert json.loads(file["summary"][()]) == result.summary
        for name, values in result.history.items():
            np.testing.assert_array_equal(file["curve"][name], values)
    case = CASES / "bench-static.yaml"
    assert "mean strengths" in lamella("section", case, cwd=tmp_path).stdout
    assert "--force" in lamella("section", case, cwd=tmp_path, status=2).stderr
    assert [path.name for path in tmp_path.iterdir()] == ["bench-static.h5"]
