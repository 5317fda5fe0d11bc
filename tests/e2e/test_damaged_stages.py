"""What a stage or a study says of a beam that an earlier stage has damaged, and of damage in creep."""

import pytest
from harness import lamella
from plain_beams import DEPTH, EI, GA, LENGTH, TIMBER, WIDTH, beam, force, static, with_plate
from pytest import approx

CFRP = {"law": "frp", "E": "165 GPa", "tensile_strength": "2800 MPa"}
GLUE = {"law": "bilinear", "shear": {"stiffness": "50 MPa/mm", "strength": "5 MPa", "energy": "0.5 N/mm"}}
BARE_LOAD = 4 * 40 * WIDTH * DEPTH**2 / 6 / LENGTH  # at mid-span
MIDDLE = [force(LENGTH / 2)]


def test_a_crushed_beam_unloads_at_its_elastic_stiffness(run):
    timber = {**TIMBER, "tensile_strength": "200 MPa", "compressive_strength": "25 MPa", "softening": 0.1}
    case = beam(timber, static(MIDDLE, "on", until={"load_drop": 0.1}), {"unload": "on"})
    on, off = run(case).summary["stages"]
    assert on["failure_mode"] == "timber_crushing"
    assert off["stiffness_N_per_mm"] == approx(1 / (LENGTH**3 / (48 * EI) + LENGTH / (4 * GA)), rel=0.01)


def test_a_study_says_which_beams_failed_before_the_last_stage(run):
    service = static([force(LENGTH / 2, 0.9 * BARE_LOAD)], "service")
    case = with_plate(beam(TIMBER, service, static(MIDDLE, "more")), CFRP)
    case["study"] = {"vary": {"materials.main.tensile_strength": ["40 MPa", "15 MPa"]}}
    (said,) = (text for text in run(case, command="study").summary["warnings"] if "had failed" in text)
    assert "timber_rupture in stage service" in said
    assert said.startswith("case 1:")


def test_a_plate_that_came_off_earlier_does_not_hide_the_rupture(run):
    ends = {"from": "300 mm", "to": "2700 mm", "prestress": "150 kN"}
    stages = static([force(LENGTH / 2, 100)], "release"), static(MIDDLE, "live", until={"load_drop": 0.2})
    result = run(with_plate(beam(TIMBER, *stages), CFRP, GLUE, 1.4, **ends))
    assert [stage["failure_mode"] for stage in result.summary["stages"]] == ["debonding", "timber_rupture"]
    assert result.stage["failure_load_N"] == approx(BARE_LOAD - 100, rel=0.05)
    folder = result.path.parent
    assert "Further failure" in lamella("run", folder / "case.yaml", "-o", folder / "words.h5").stdout


def test_a_plate_that_comes_off_in_creep_keeps_its_largest_force(run):
    """On its way to more creep, the beam passes through about the state that less creep leaves."""

    def after_creep(factor):
        stages = static([force(LENGTH / 2, 20e3)], "dead"), {"type": "long-term"}
        timber = {**TIMBER, "creep_factor": factor}
        case = with_plate(beam(timber, *stages), CFRP, GLUE, 1.4, **{"from": "1000 mm", "to": "2000 mm"})
        return run(case).stage["reinforcement"]["plate"]

    holds, comes_off = after_creep(0.3), after_creep(3)
    assert holds["debonded_length_mm"] == 0 < comes_off["debonded_length_mm"]
    assert comes_off["max_force_N"] > holds["max_force_N"]


@pytest.mark.parametrize("bond", ["perfect", "glue"])
def test_a_flitch_plate_leaves_a_slot_at_its_end(run, bond):
    plate = {"width": f"{DEPTH} mm", "thickness": "15 mm", "orientation": "upright"}
    flitch = {"material": "steel", "plate": plate, "height": "100 mm", "from": "1000 mm", "to": "2000 mm"}
    case = beam(
        TIMBER,
        static(MIDDLE, until={"load_drop": 0.05}),
        materials={"steel": {"law": "elastic", "E": "200 GPa"}},
        bonds={"glue": GLUE},
        reinforcement={"flitch": {**flitch, "bond": bond}},
    )
    assert run(case).stage["failure_load_N"] == approx(2 * 40 * (WIDTH - 15) * DEPTH**2 / 6 / 1000, rel=1e-3)


@pytest.mark.parametrize("control", [{}, {"control": "displacement", "steps": 10}])
def test_a_plate_that_comes_off_in_a_jump_fails_before_the_timber(run, control):
    """It holds until past the load that the bare beam can take at that deflection."""
    stage = static(MIDDLE, until={"deflection": "45 mm"}, **control)
    stage = run(with_plate(beam(TIMBER, stage), CFRP, GLUE, 1.4, **{"from": "900 mm", "to": "2100 mm"})).stage
    assert stage["failure_mode"] == "debonding"
    assert any(event["kind"] == "timber_rupture" for event in stage["events"])


def test_a_straight_column_fails_at_the_squash_load_of_its_defect(run):
    stage = static([{"at": f"{LENGTH} mm", "axial": "-1 kN"}], until={"load_drop": 0.5})
    case = beam({**TIMBER, "softening": 0.2}, stage, geometry="corotational")
    case["beam"]["defects"] = [{"from": "1000 mm", "to": "1100 mm", "strength_factor": 0.4}]
    assert run(case).stage["failure_load_N"] == approx(0.4 * 45 * WIDTH * DEPTH, rel=1e-3)
