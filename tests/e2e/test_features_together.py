"""Features that are each right alone, used together. Expected values are closed forms, or the same beam
without a feature that must not matter."""

import mixed_beams
import numpy as np
import pytest
from harness import load_case
from pytest import approx
from scipy.integrate import cumulative_trapezoid

WIDTH, DEPTH, E, STRENGTH = 100, 240, 11500, 36
MODULUS, BENDING = WIDTH * DEPTH**2 / 6, E * WIDTH * DEPTH**3 / 12
BARE_LOAD = 2 * STRENGTH * MODULUS / 1400
E_CFRP = 165e3
SHEAR = {"strength": "5 MPa", "energy": "0.5 N/mm"}
SLIP = {
    "law": "bilinear",
    "adhesive": {"E": "3000 MPa", "G": "1100 MPa", "thickness": "1 mm"},
    "shear": SHEAR,
}
PEEL = {**SLIP, "peel": {"strength": "2 MPa", "energy": "0.3 N/mm"}}
ELASTIC_TIMBER = {"law": "elastic", "E": f"{E} MPa", "G": "650 MPa", "E_across": "300 MPa"}


def plated(bond, until, start=1100, end=3100, **piece):
    """The beam of plate-length, with a CFRP plate under it."""
    case = load_case("plate-length")
    case["bonds"] = {"glue": bond}
    plate = {
        "material": "cfrp",
        "plate": {"width": "80 mm", "thickness": "1.4 mm"},
        "face": "bottom",
        "bond": "glue",
    }
    case["reinforcement"] = {"plate": {**plate, "from": f"{start} mm", "to": f"{end} mm", **piece}}
    case["stages"][0]["until"] = until
    return case


def plate_of(result):
    return result.stage["reinforcement"]["plate"]


def first(result, kind):
    return next(event for event in result.stage["events"] if event["kind"] == kind)


def audit_of(result):
    return [text for text in result.summary["warnings"] if "audit:" in text]


def test_a_clamped_prestressed_plate_is_as_strong_with_peel(run):
    clamped = {"start": 200, "end": 4000, "prestress": "80 kN", "anchorage": {"type": "clamp"}}
    without, with_peel = (run(plated(bond, {"load_drop": 0.2}, **clamped)) for bond in (SLIP, PEEL))
    assert with_peel.stage["failure_mode"] == "timber_rupture"
    assert with_peel.stage["peak_load_N"] == approx(without.stage["peak_load_N"], rel=0.01)
    assert not audit_of(with_peel)


def test_an_anchored_plate_does_not_curl(run):
    case = plated(PEEL, {"deflection": "120 mm"}, anchorage={"type": "spring", "stiffness": "50 kN/mm"})
    case["materials"]["glulam"] = ELASTIC_TIMBER
    result = run(case)
    case["bonds"]["glue"] = SLIP
    assert result.stage["final_load_N"] == approx(run(case).stage["final_load_N"], rel=0.01)
    assert plate_of(result)["debonded_length_mm"] > 1000
    assert plate_of(result)["max_opening_mm"] < DEPTH / 10


def test_friction_needs_contact(run):
    result = run(plated({**PEEL, "friction": "1 MPa"}, {"deflection": "80 mm"}))
    with result.open() as file:
        opening, shear = (
            file["fields"][-1][f"reinforcement.plate.{name}"] for name in ("opening_mm", "shear_MPa")
        )
    assert np.nanmax(opening) < DEPTH
    assert (opening > 1).any()
    assert np.abs(shear[opening > 1]).max() == 0


def test_a_loose_plate_buckles(run):
    case = plated(
        SLIP, {"deflection": "65 mm"}, face="top", anchorage={"type": "spring", "stiffness": "50 kN/mm"}
    )
    case["materials"]["glulam"] = ELASTIC_TIMBER
    result = run(case)
    loose = result.history["reinforcement.plate.debonded_length_mm"][-1]
    # It is loose in one length, or in one at each end.
    euler = 4 * np.pi**2 * E_CFRP * 80 * 1.4**3 / 12 / (loose / 2) ** 2
    assert loose > 1000
    assert result.history["reinforcement.plate.force_N"][-1] < euler
    assert any("buckles" in text for text in audit_of(result))


def test_side_sheets_debond_in_bending(run):
    feeble = {
        "law": "bilinear",
        "shear": {"stiffness": "50 MPa/mm", "strength": "0.5 MPa", "energy": "0.02 N/mm"},
    }
    sheets = {
        "count": 2,
        "plate": {"width": "240 mm", "thickness": "1 mm"},
        "face": "sides",
        "height": "120 mm",
    }
    result = run(plated(feeble, {"load_drop": 0.3}, **sheets))
    stiffer = BENDING + E_CFRP * 2 * DEPTH**3 / 12
    steady_moment = np.sqrt(2 * 0.02 * 2 * DEPTH / (1 / BENDING - 1 / stiffer))
    # The front lies between the sheet's end and the load.
    assert (
        2 * steady_moment / 1400 < plate_of(result)["debonding_instability_load_N"] < 2 * steady_moment / 1100
    )
    assert result.stage["peak_load_N"] == approx(BARE_LOAD, rel=0.005)


def test_a_plate_has_the_force_that_its_bond_gives(run):
    case = plated(
        {"law": "elastic", "shear": {"stiffness": "0.0001 MPa/mm"}}, {"deflection": "150 mm"}, 100, 4100
    )
    result = run(case)
    with result.open() as file:
        force, shear = (
            file["fields"][-1][f"reinforcement.plate.{name}"] for name in ("force_N", "shear_MPa")
        )
        x, inside = file["layout/point_x"][:], np.isfinite(force)
        in_plate = file["layout/fibre_reinforcement"][:] == 0
        stress = file["fibres/stress"][-1][inside][:, in_plate]
    passed = 80 * cumulative_trapezoid(shear[inside], x[inside], initial=0)
    assert force[inside] == approx(passed, abs=0.01 * passed.max())
    assert 112 * stress.mean(axis=1) == approx(passed, abs=0.01 * passed.max())
    assert result.stage["peak_load_N"] == approx(BARE_LOAD, rel=0.005)


def test_beside_a_crack_a_plate_has_the_force_that_its_bond_gives(run):
    """The bond stress is read as the quartic through an element's five points."""
    bond = {"law": "elastic", "shear": {"stiffness": "400 MPa/mm"}}
    result = run(plated(bond, {"deflection": "110 mm"}, 0, 4200))
    assert result.stage["failure_mode"] == "timber_rupture"
    with result.open() as file:
        force, shear = (
            file["fields"][-1][f"reinforcement.plate.{name}"].reshape(-1, 5)
            for name in ("force_N", "shear_MPa")
        )
        points = file["layout/point_x"][:].reshape(-1, 5)
    passed = np.zeros(5)
    for x, in_fibres, stress in zip(points, force, shear, strict=True):
        passed = passed[-1] + 80 * np.polynomial.Polynomial.fit(x, stress, 4).integ(lbnd=x[0])(x)
        assert in_fibres == approx(passed, abs=0.01 * force.max())


def test_a_bond_too_stiff_for_the_mesh_beside_a_crack_is_warned_of(run):
    bond = {"law": "elastic", "shear": {"stiffness": "20000 MPa/mm"}}
    stiff = run(plated(bond, {"deflection": "110 mm"}, 0, 4200))
    case = plated(bond, {"deflection": "110 mm"}, 0, 4200)
    case["reinforcement"]["plate"]["bond"] = "perfect"
    perfect = run(case)
    assert plate_of(stiff)["max_force_N"] == approx(plate_of(perfect)["max_force_N"], rel=0.02)
    assert any("largest shear and slip are too low" in text for text in stiff.summary["warnings"])


def test_a_buckled_plate_has_no_friction(run):
    case = plated({**SLIP, "friction": "0.5 MPa"}, {"deflection": "90 mm"}, face="top")
    case["materials"]["glulam"] = ELASTIC_TIMBER
    result = run(case)
    loose = result.history["reinforcement.plate.debonded_length_mm"][-1]
    assert loose > 1000
    # The bare beam's, under loads at its third points.
    flexibility = 23 * 4200**3 / (1296 * BENDING) + 1400 / (2 * 5 / 6 * 650 * WIDTH * DEPTH)
    assert result.stage["final_load_N"] == approx(90 / flexibility, rel=0.01)


def test_a_broken_plate_leaves_the_timber_its_strength(run):
    case = plated(SLIP, {"deflection": "60 mm"}, 100, 4100, plate={"width": "80 mm", "thickness": "0.3 mm"})
    case["materials"]["cfrp"] |= {"E": "400 GPa", "tensile_strength": "800 MPa"}
    case["materials"]["glulam"]["bridging_factor"] = 1
    result = run(case)
    assert result.stage["failure_mode"] == "frp_rupture"
    assert first(result, "timber_rupture")["load_N"] == approx(BARE_LOAD, rel=0.005)


@pytest.mark.parametrize("start", [600, 1200])
def test_a_plate_does_not_stop_a_crack_beyond_its_end(run, start):
    """From 600 mm the bare timber is shorter than a hinge zone."""
    case = plated(SLIP, {"deflection": "75 mm"}, start, 4200)
    case["reinforcement"]["plate"]["bond"] = "perfect"
    case["beam"]["defects"] = [{"from": "0 mm", "to": f"{start} mm", "strength_factor": start / 1200}]
    stage = run(case).stage
    assert stage["peak_load_N"] == approx(2 * STRENGTH * MODULUS / 1200, rel=0.002)
    assert stage["final_load_N"] < 0.1 * stage["peak_load_N"]


@pytest.mark.parametrize(("thickness", "start"), [(0.001, 0), (0.5, 0), (4, 0), (4, 500)])
def test_a_soffit_plate_does_not_weaken_a_propped_beam(run, thickness, start):
    """It cracks at the wall first, where the plate is in compression."""
    case = plated(
        SLIP, {"deflection": "80 mm"}, start, 4200, plate={"width": "80 mm", "thickness": f"{thickness} mm"}
    )
    case["reinforcement"]["plate"]["bond"] = "perfect"
    case["supports"][0]["type"] = "fixed"
    case["stages"][0]["loads"] = [{"force_per_length": "1 kN/m"}]
    reinforced = run(case).stage["peak_load_N"]
    del case["reinforcement"], case["bonds"]
    assert reinforced > 0.995 * run(case).stage["peak_load_N"]


@pytest.mark.parametrize("length", [100, 200, 300])
def test_a_short_plate_at_the_wall_does_not_weaken_a_propped_beam(run, length):
    """Even a free hinge at the wall leaves a simple span."""
    case = plated(SLIP, {"deflection": "80 mm"}, 0, length, face="top")
    case["reinforcement"]["plate"]["bond"] = "perfect"
    case["supports"][0]["type"] = "fixed"
    case["stages"][0]["loads"] = [{"force_per_length": "1 kN/m"}]
    result = run(case)
    late = result.history["deflection_mm"] > 1.05 * first(result, "timber_rupture")["deflection_mm"]
    assert result.history["load_N"][late].max() > 8 * STRENGTH * MODULUS / 4200


def test_a_hinge_at_the_wall_is_not_the_end_of_a_propped_beam(run):
    """A top plate that stops just short of the wall leaves a pin there, and so a simple span."""
    case = plated(SLIP, {}, 20, 1000, face="top")
    case["supports"][0]["type"] = "fixed"
    case["stages"][0] = {"name": "bending", "loads": [{"force_per_length": "1 kN/m"}]}
    result = run(case)
    assert result.stage["failure_x_mm"] < 30
    assert result.stage["peak_load_N"] > 0.99 * 8 * STRENGTH * MODULUS / 4200
    assert [event["kind"] for event in result.stage["events"]].count("timber_rupture") == 2


def test_dead_load_does_not_end_a_stage_at_its_first_crack(run):
    case = plated(SLIP, {}, 0, 4200, plate={"width": "100 mm", "thickness": "2.4 mm"})
    case["reinforcement"]["plate"]["bond"] = "perfect"
    del case["stages"][0]["until"]
    alone = run(case)
    cracking = first(alone, "timber_rupture")
    assert alone.stage["peak_load_N"] > 1.05 * cracking["load_N"]
    factor = 0.95 * cracking["load_N"] * alone.stage["peak_load_factor"] / alone.stage["peak_load_N"]
    case["stages"].insert(0, {**case["stages"][0], "name": "dead", "until": {"load_factor": factor}})
    last = run(case).summary["stages"][1]
    assert last["earlier_load_N"] + last["peak_load_N"] == approx(alone.stage["peak_load_N"], rel=0.01)


def test_a_fall_that_the_hinge_length_causes_is_warned_of(run):
    case = plated(SLIP, {})
    del case["reinforcement"], case["bonds"]
    case["supports"][0]["type"] = "fixed"
    case["beam"]["defects"] = [{"from": "0 mm", "to": "300 mm", "strength_factor": 0.4}]
    case["stages"][0] = {"name": "bending", "loads": [{"force_per_length": "1 kN/m"}]}
    result = run(case)
    warned = any("shorter beam.hinge_length" in text for text in result.summary["warnings"])
    assert warned == (result.stage["peak_load_N"] < 0.99 * 8 * STRENGTH * MODULUS / 4200)


def test_frp_that_cannot_crush_is_warned_of(run):
    case = plated(SLIP, {"deflection": "250 mm"}, 0, 4200, face="top")
    case["reinforcement"]["plate"]["bond"] = "perfect"
    case["materials"]["glulam"] = ELASTIC_TIMBER
    case["materials"]["cfrp"] = {"law": "frp", "E": "165 GPa", "tensile_strength": "2800 MPa"}
    assert any("compressive_strength" in text for text in run(case).summary["warnings"])


def test_earlier_debonding_is_not_a_later_stage_s_failure(run):
    case = plated(SLIP, {"deflection": "50 mm"}, 1300, 2900)
    case["stages"].append({**case["stages"][0], "name": "on", "until": {"load_factor": 1e-3}})
    debonds, later = run(case).summary["stages"]
    assert (debonds["failure_mode"], later["failure_mode"]) == ("debonding", None)


def test_plates_that_butt_are_warned_of(run):
    case = plated(SLIP, {"load_drop": 0.2}, 0, 2100)
    case["reinforcement"]["plate"]["bond"] = "perfect"
    case["reinforcement"]["next"] = case["reinforcement"]["plate"] | {"from": "2100 mm", "to": "4200 mm"}
    assert any("leave a gap" in text for text in run(case).summary["warnings"])
    case["reinforcement"]["next"]["from"] = "2101 mm"
    assert first(run(case), "timber_rupture")["load_N"] == approx(BARE_LOAD, rel=0.005)


def test_a_kink_in_the_timber_does_not_break_a_plate(run):
    bond = {"law": "bilinear", "shear": {"stiffness": "100 MPa/mm", "strength": "8 MPa", "energy": "30 N/mm"}}
    case = plated(bond, {"load_drop": 0.5}, 100, 4100, plate={"width": "100 mm", "thickness": "6 mm"})
    case["materials"]["cfrp"] = {"law": "frp", "E": "25 GPa", "tensile_strength": "450 MPa"}
    case["beam"]["defects"] = [{"from": "2050 mm", "to": "2150 mm", "strength_factor": 0.6}]
    result = run(case)
    assert first(result, "frp_rupture")
    # Bending over its own thickness takes a few per cent of its strength.
    assert 0.95 * 450 * 600 < plate_of(result)["max_force_N"] < 450 * 600


def test_a_thread_changes_nothing(run):
    case = load_case("nsm-15m-static")
    case["stages"][0].update(loads=[{"force_per_length": "1 kN/m"}], until={"deflection": "80 mm"})
    without = run(case).stage
    case["materials"]["thread"] = {"law": "frp", "E": "165 GPa", "tensile_strength": "2800 MPa"}
    thread = {"material": "thread", "plate": {"width": "5 mm", "thickness": "0.1 mm"}, "face": "top"}
    case["reinforcement"]["thread"] = {**thread, "bond": "perfect", "from": "1070 mm", "to": "1170 mm"}
    assert run(case).stage["final_load_N"] == approx(without["final_load_N"], rel=0.01)


@pytest.mark.parametrize(
    "piece",
    [
        {"start": 2089, "end": 2111},
        {"start": 0, "end": 4200, "plate": {"width": "1 mm", "thickness": "0.1 mm"}, "bond": "perfect"},
    ],
)
def test_what_carries_little_bridges_little(run, piece):
    case = plated(PEEL, {"load_drop": 0.1}, **{key: value for key, value in piece.items() if key != "bond"})
    case["reinforcement"]["plate"]["bond"] = piece.get("bond", "glue")
    case["beam"]["defects"] = [{"from": "2090 mm", "to": "2110 mm", "strength_factor": 0.6}]
    assert run(case).stage["peak_load_N"] == approx(0.6 * BARE_LOAD, rel=0.01)


def test_debonding_from_a_crack_is_reported_there(run):
    case = plated(PEEL, {"deflection": "75 mm"}, 100, 4100)
    case["beam"]["hinge_length"] = "480 mm"
    result = run(case)
    assert first(result, "debonding_onset")["x_mm"] == approx(
        first(result, "timber_rupture")["x_mm"], abs=240
    )
    assert plate_of(result)["max_shear_MPa"] == approx(5, rel=0.01)


def test_with_no_until_a_stage_goes_on_past_debonding(run):
    weak = {
        "law": "bilinear",
        "shear": {"stiffness": "100 MPa/mm", "strength": "5 MPa", "energy": "0.2 N/mm"},
    }
    case = plated(weak, {"load_drop": 0.05})
    stopped = run(case).stage
    assert stopped["can_carry_more"] is True
    assert stopped["peak_load_N"] < 0.8 * BARE_LOAD
    del case["stages"][0]["until"]
    whole = run(case).stage
    assert whole["can_carry_more"] is False
    assert whole["peak_load_N"] == approx(BARE_LOAD, rel=0.005)


def column(stages, elements=None):
    return {
        "lamella": 1,
        "materials": {
            "wood": {"law": "elastic", "E": "11000 MPa", "G": "690 MPa", "thermal_expansion": "1e-4 1/K"}
        },
        "beam": {
            "length": "4 m",
            "geometry": "corotational",
            "section": {"width": "100 mm", "depth": "200 mm", "material": "wood"},
        },
        "supports": [{"at": "0 m", "type": "pin"}, {"at": "4 m", "type": "roller"}],
        "mesh": {"elements": elements} if elements else {},
        "stages": stages,
    }


COLUMN_BENDING, COLUMN_SHEAR = 11000 * 100 * 200**3 / 12, 5 / 6 * 690 * 100 * 200
EULER = np.pi**2 * COLUMN_BENDING / 4000**2


def push(force):
    return {"name": "push", "loads": [{"at": "4 m", "axial": f"{-force} N"}], "until": {"load_factor": 1}}


def test_four_elements_follow_a_beam_column(run):
    axial = 0.9 * EULER
    side = {"name": "side", "loads": [{"at": "2 m", "force": "10 N"}], "until": {"load_factor": 1}}
    # Timoshenko's solution for a central load, with Engesser's allowance for shear.
    left = 1 - axial / COLUMN_SHEAR
    k = np.sqrt(axial / left / COLUMN_BENDING)
    exact = 10 / (2 * axial) * (np.tan(2000 * k) / (k * left) - 2000)
    assert run(column([push(axial), side], 4)).stage["final_deflection_mm"] == approx(exact, rel=0.03)


def test_a_column_buckles_when_its_plates_yield(run):
    """The timber alone is far too slender for the load at which the steel yields."""
    case = column([push(1.5e6)])
    case["materials"]["steel"] = {"law": "steel", "E": "200 GPa", "yield_strength": "250 MPa"}
    plate = {"material": "steel", "plate": {"width": "100 mm", "thickness": "6 mm"}, "bond": "perfect"}
    case["reinforcement"] = {face: {**plate, "face": face} for face in ("top", "bottom")}
    stage = run(case).stage
    assert (stage["stop_reason"], stage["failure_mode"], stage["load_is_axial"]) == (
        "collapse",
        "buckling",
        True,
    )
    assert stage["peak_load_N"] == approx(250 * 1200 + 250 / 200e3 * 11000 * 20000, rel=0.002)


@pytest.mark.parametrize(("share", "mode"), [(0.8, None), (1.2, "buckling")])
def test_a_held_column_buckles_as_it_warms(run, share, mode):
    warming = share * EULER / (11000 * 20000 * 1e-4)
    case = column([{"name": "summer", "type": "long-term", "temperature_change": f"{warming} K"}])
    case["supports"][1]["type"] = "pin"
    assert run(case).stage["failure_mode"] == mode


@pytest.mark.parametrize(("share", "mode"), [(0.9, None), (1.1, "buckling")])
def test_a_straight_column_buckles_in_creep(run, share, mode):
    case = column(
        [push(share / (1 / EULER + 1 / COLUMN_SHEAR) / 1.8), {"name": "years", "type": "long-term"}]
    )
    case["materials"]["wood"]["creep_factor"] = 0.8
    assert run(case).stage["failure_mode"] == mode


def test_a_column_that_breaks_in_creep_has_collapsed(run):
    """It is at half its buckling load at first, and at nine tenths of that with E / 1.8."""
    loading = push(210e3)
    loading["loads"].append({"at": "2 m", "force": "10 kN"})
    case = column([loading, {"name": "years", "type": "long-term"}])
    strengths = {"tensile_strength": "30 MPa", "compressive_strength": "60 MPa"}
    case["materials"]["wood"] |= {"law": "timber", "creep_factor": 0.8, **strengths}
    stage = run(case).stage
    assert (stage["stop_reason"], stage["failure_mode"]) == ("collapse", "timber_rupture")


def test_a_load_on_a_support_is_its_reaction(run):
    wheel = {"name": "wheel", "loads": [{"at": "0 m", "force": "5 kN"}], "until": {"load_factor": 1}}
    result = run(column([wheel]))
    reactions = [result.history[f"support.{index}.reaction_N"][-1] for index in (0, 1)]
    assert reactions == approx([5000, 0])
    assert result.stage["final_deflection_mm"] == 0
    wheel["until"] = {"deflection": "5 mm"}
    assert "move nothing" in run(column([wheel]), status=2).stderr


def test_the_audit_finds_a_bond_that_the_mesh_cannot_resolve(run):
    stiff = {
        "law": "bilinear",
        "shear": {"stiffness": "2000 MPa/mm", "strength": "90 MPa", "energy": "90 N/mm"},
    }
    case = plated(stiff, {"deflection": "90 mm"}, 0, 4200)
    case["mesh"] = {"elements": 6}
    assert any("where its bond gives" in text for text in audit_of(run(case)))


def test_the_audit_finds_a_long_bowed_element(run):
    side = {"name": "side", "loads": [{"at": "2 m", "force": "10 N"}], "until": {"load_factor": 1}}
    assert any("use more elements" in text for text in audit_of(run(column([push(0.9 * EULER), side], 2))))


def test_mixed_beams_keep_their_relations(tmp_path):
    assert list(mixed_beams.faults(range(12), tmp_path)) == []


def test_the_hardest_mixed_beams_keep_their_relations(tmp_path):
    """A buckling plate with friction, a crack in a column, a snap across a peak moment, and a zone beside a
    debonding front or at the end of a bar."""
    assert list(mixed_beams.faults([358, 140, 427, 620, 622], tmp_path)) == []
