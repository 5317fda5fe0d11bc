"""`lamella solid` while it is linear: against beam theory where that holds, and what it refuses."""

import numpy as np
import pytest
from harness import case_path, lamella, load_case
from plated_beam import (
    DEPTH,
    NO_LOAD,
    PLATE_END,
    PLATE_STIFFNESS,
    PLATE_WIDTH,
    SPAN,
    WIDTH,
    Theory,
    plate_of,
    plated_case,
)

E, G, LOAD = 11500, 650, 15000
EI, GA = E * WIDTH * DEPTH**3 / 12, 5 / 6 * G * WIDTH * DEPTH
GLUE = {"law": "elastic", "adhesive": {"E": "3000 MPa", "G": "1100 MPa", "thickness": "1 mm"}, "peel": {}}
TIMBER = {"law": "timber", "tensile_strength": "30 MPa", "compressive_strength": "40 MPa"}


@pytest.fixture
def solid(run):
    return lambda case, *arguments, **options: run(case, *arguments, command="solid", **options)


def beam(stages=None, **plate):
    case = plated_case(stages, **plate)
    case["materials"]["glulam"]["E_across"] = "300 MPa"
    return case


def bare_beam(loads, supports=None):
    case = beam([{"loads": loads, "until": {"load_factor": 1}}])
    del case["reinforcement"], case["bonds"]
    return case | ({"supports": supports} if supports else {})


def field_at(result, name, x, frame=-1):
    with result.open() as file:
        return np.interp(x, file["layout/point_x"][:], file["fields"][frame][name])


TIP_LOAD = [{"at": "3 m", "force": "1 kN"}]
SPRUNG = {"at": "0 m", "type": "pin", "stiffness": "100 N/mm", "rotational_stiffness": "500 kNm/rad"}
CANTILEVER = 1000 * (SPAN**3 / (3 * EI) + SPAN / GA)
WEIGHT = (450e-12 * WIDTH * DEPTH + 20e-6) * 9806.65


@pytest.mark.parametrize(
    ("loads", "supports", "monitor", "deflection"),
    [
        (TIP_LOAD, [{"at": "0 m", "type": "fixed"}], 3, CANTILEVER),
        (TIP_LOAD, [SPRUNG], 3, CANTILEVER + 10 + 1000 * SPAN**2 / 5e8),
        ([{"at": "0 m", "moment": "5 kNm"}], None, 1.5, 5e6 * SPAN**2 / (16 * EI)),
        ([{"self_weight": True}], None, 1.5, WEIGHT * (5 * SPAN**4 / (384 * EI) + SPAN**2 / (8 * GA))),
    ],
)
def test_a_bare_beam_deflects_as_timoshenko_says(solid, loads, supports, monitor, deflection):
    case = bare_beam(loads, supports) | {
        "monitor": f"{monitor} m",
        "masses": [{"mass_per_length": "20 kg/m"}],
    }
    case["materials"]["glulam"]["density"] = "450 kg/m3"
    assert solid(case).stage["final_deflection_mm"] == pytest.approx(deflection, rel=0.005)


def test_a_continuous_beam_has_its_reactions_and_moments(solid):
    supports = [{"at": f"{x} m", "type": kind} for x, kind in ((0, "pin"), (1.5, "roller"), (3, "roller"))]
    result = solid(bare_beam([{"force_per_length": "10 kN/m"}], supports) | {"monitor": "0.75 m"})
    middle = 10 * (5 * SPAN**4 / (384 * EI) + SPAN**2 / (8 * GA)) / (SPAN**3 / (48 * EI) + SPAN / (4 * GA))
    assert result.history["support.1.reaction_N"][-1] == pytest.approx(middle, rel=0.005)
    outer = result.history["support.0.reaction_N"][-1]
    assert outer == pytest.approx((10 * SPAN - middle) / 2, rel=0.01)
    assert result.history["moment_Nmm"][-1] == pytest.approx(outer * 750 - 10 * 750**2 / 2, rel=0.01)


def test_laminations_take_stress_by_their_moduli(solid):
    case = bare_beam([{"at": "0 m", "moment": "5 kNm"}, {"at": "3 m", "moment": "-5 kNm"}])
    case["materials"]["soft"] = {"law": "elastic", "E": "6000 MPa", "G": "400 MPa", "E_across": "200 MPa"}
    plies = [{"thickness": "50 mm", "material": "glulam"}, {"thickness": "150 mm", "material": "soft"}]
    case["beam"]["section"] = {"width": "100 mm", "laminations": plies}
    axial, middles, heights = np.array([E * 50, 6000 * 150]) * WIDTH, np.array([25, 125]), np.array([50, 150])
    axis = axial @ middles / axial.sum()
    curvature = 5e6 / (axial @ ((middles - axis) ** 2 + heights**2 / 12))
    with solid(case).open() as file:
        x, y = file["solid/nodes"][:][file["solid/elements"][:]].T
        modulus = np.array([E, 6000])[file["solid/element_region"][:]]
        away = abs(x - SPAN / 2) < 300
        expected = modulus * curvature * (axis - y)
        assert file["solid/stress_along"][-1].T[away] == pytest.approx(expected[away], abs=0.02)


def test_a_bearing_presses_on_its_own_length(solid):
    case = bare_beam([{"at": "1.5 m", "force": "20 kN", "bearing_length": "200 mm"}])
    case["supports"] = [
        {"at": "0.1 m", "type": "pin", "bearing_length": "100 mm"},
        {"at": "2.9 m", "type": "roller"},
    ]
    result = solid(case)
    with result.open() as file:
        x, y = file["solid/nodes"][:][file["solid/elements"][:]].T
        across = file["solid/stress_across"][-1].T
    for at, height in ((1500, DEPTH), (100, 0)):
        assert across[(abs(x - at) < 10) & (y == height)] == pytest.approx(-1, rel=0.03)
    assert result.history["moment_Nmm"][-1] == pytest.approx(10e3 * (1400 - 200 / 4), rel=0.005)


def test_a_bearing_past_the_end_keeps_the_span_and_says_so(solid):
    result = solid(beam(), set={"supports.0.bearing_length": "100 mm"})
    assert result.history["support.0.reaction_N"][-1] == pytest.approx(LOAD, rel=1e-6)
    assert "reaches 50 mm past the beam's end" in result.stderr


def test_prestress_late_bonding_and_temperature_load_the_plate_as_in_beam_theory(solid):
    service = load_case("plate-end-stresses")["stages"][0]
    stages = [service, NO_LOAD, {"type": "long-term", "temperature_change": "40 K"}, {"unload": "service"}]
    case = beam(stages, bonded_at="release", prestress="20 kN", prestress_grading={"length": "300 mm"})
    case["materials"]["glulam"]["thermal_expansion"] = "5e-6 1/K"
    case["materials"]["cfrp"]["thermal_expansion"] = "-1e-6 1/K"
    result, theory = solid(case), Theory()
    released = theory.force_for_mismatch(20e3 / PLATE_STIFFNESS)
    heated = released + theory.force_for_mismatch(40 * 6e-6)
    stages = result.summary["stages"]
    assert stages[0]["final_deflection_mm"] == pytest.approx(
        LOAD * 1000 * (23e6 / (24 * EI) + 1 / GA), rel=0.002
    )
    assert plate_of(stages[1])["prestress_after_release_N"] == pytest.approx(released, rel=0.01)
    assert plate_of(stages[2])["max_force_N"] == pytest.approx(heated, rel=0.01)
    left = heated - theory.force_for_moment(LOAD * 1000)
    assert field_at(result, "reinforcement.plate.force_N", SPAN / 2) == pytest.approx(left, abs=0.01 * heated)
    assert max(stage["energy_error"] for stage in stages) < 1e-4


BAR = {
    "bar": {"diameter": "12 mm"},
    "count": 2,
    "face": "bottom",
    "groove": {"width": "16 mm", "depth": "16 mm"},
}
SHEET = {"plate": {"width": "80 mm", "thickness": "1 mm"}, "count": 2, "face": "sides", "height": "40 mm"}
ON_TOP = {"plate": {"width": "50 mm", "thickness": "2 mm"}, "face": "top"}


@pytest.mark.parametrize(
    ("piece", "bond", "area", "height", "own_inertia", "groove"),
    [
        (BAR, "glue", 72 * np.pi, 8, 0, 512),
        (SHEET, "glue", 160, 40, 160 * 80**2 / 12, 0),
        (ON_TOP, "perfect", 100, 201, 0, 0),
    ],
)
def test_each_kind_of_layer_takes_its_share_of_the_moment(
    solid, piece, bond, area, height, own_inertia, groove
):
    case = beam()
    case["reinforcement"]["plate"] = {
        "material": "cfrp",
        "bond": bond,
        "from": "200 mm",
        "to": "2800 mm",
        **piece,
    }
    axial, heights = np.array([E * WIDTH * DEPTH, 165000 * area, -E * groove]), np.array([100, height, 8])
    axis = axial @ heights / axial.sum()
    bending = EI + 165000 * own_inertia + axial @ (heights - axis) ** 2
    force = LOAD * 1000 / bending * axial[1] * (axis - height)
    assert field_at(solid(case), "reinforcement.plate.force_N", SPAN / 2) == pytest.approx(force, rel=0.01)


def test_a_soft_bond_gives_the_force_of_two_beams_on_springs(solid):
    case = beam([NO_LOAD], prestress="20 kN")
    case["bonds"]["glue"]["shear"]["stiffness"] = "1 MPa/mm"
    theory = Theory(bond_stiffness=1)
    share = 1 - 1 / np.cosh(theory.decay * (SPAN / 2 - PLATE_END))
    expected = share * theory.force_for_mismatch(20e3 / PLATE_STIFFNESS)
    assert plate_of(solid(case).stage)["prestress_after_release_N"] == pytest.approx(expected, rel=0.01)


def test_clamps_hold_the_prestress_that_a_feeble_bond_cannot(solid):
    case = beam([NO_LOAD], prestress="20 kN", anchorage={"type": "clamp", "capacity": "10 kN"})
    case["bonds"]["glue"]["shear"]["stiffness"] = "0.001 MPa/mm"
    result = solid(case)
    expected = Theory().force_for_mismatch(20e3 / PLATE_STIFFNESS)
    assert plate_of(result.stage)["prestress_after_release_N"] == pytest.approx(expected, rel=0.01)
    assert "under the prestress, an anchorage passes its capacity" in result.stderr


def test_the_default_mesh_is_within_a_percent_of_a_finer_one(solid):
    case = beam(plate={"width": "80 mm", "thickness": "6 mm"})
    case["materials"]["cfrp"] = {"law": "elastic", "E": "210 GPa", "G": "81 GPa"}
    changes = solid(case | {"bonds": {"glue": GLUE}}, "--verify").stage["verification"]
    assert changes.pop("failure_mode_agrees")
    assert "reinforcement.plate.left_end.timber_across_MPa" in changes
    assert 0 < max(map(abs, changes.values())) < 0.01


def test_the_result_holds_the_mesh_the_tractions_and_the_beam_model(solid, run):
    case = beam() | {"bonds": {"glue": GLUE}}
    case["materials"]["glulam"] |= TIMBER
    result = solid(case)
    end = plate_of(result.stage)["left_end"]
    assert plate_of(result.stage)["max_shear_MPa"] is None
    with result.open() as file, run(case).open() as of_beam:
        assert file.attrs["kind"] == "solid"
        corners = file["solid/nodes"][:][file["solid/elements"][:, :4]]
        areas = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]) / 2
        kinds = file["solid/region_kind"][:][file["solid/element_region"][:]]
        assert np.bincount(kinds, areas) == pytest.approx([SPAN * DEPTH, 2200, 2200 * 1.4])
        x, weight, frame = file["layout/point_x"][:], file["layout/point_weight"][:], file["fields"][-1]
        middles = np.repeat(x[1::3], 3)
        near = (middles > PLATE_END) & (middles < PLATE_END + DEPTH / 10)
        shear = frame["reinforcement.plate.shear_MPa"][near] @ weight[near]
        assert shear == pytest.approx(end["timber_shear_MPa"] * DEPTH / 10)
        force = np.interp(PLATE_END + DEPTH / 10, x, frame["reinforcement.plate.force_N"])
        assert force == pytest.approx(shear * PLATE_WIDTH, rel=0.03)
        under_load = file["solid/nodes"][:, 0] == SPAN / 2
        assert file["solid/displacement"][-1][under_load, 1] == pytest.approx(
            result.stage["final_deflection_mm"], rel=0.01
        )
        along, index = file["solid/stress_along"][-1][kinds == 0], file["solid/failure_index"][-1][kinds == 0]
        assert index == pytest.approx(np.maximum(along / 30, -along / 40), abs=1e-5)
        name = "reinforcement.plate.slip_mm"
        assert file["beam/fields"][-1][name] == pytest.approx(
            of_beam["fields"][-1][name], nan_ok=True, abs=1e-9
        )


def test_a_stage_without_a_target_ends_at_the_timbers_strength(solid):
    case = bare_beam([{"at": "1 m", "force": "1 kN"}, {"at": "2 m", "force": "1 kN"}])
    case["materials"]["glulam"] |= TIMBER
    case["beam"]["defects"] = [{"from": "1.4 m", "to": "1.6 m", "strength_factor": 0.8}]
    del case["stages"][0]["until"]
    stage = solid(case).stage
    assert (stage["stop_reason"], stage["failure_mode"]) == ("strength", None)
    assert stage["peak_load_N"] == pytest.approx(2 * 0.8 * 30 * WIDTH * DEPTH**2 / 6 / 1000, rel=0.005)


def test_passing_a_strength_warns_with_its_load_but_a_corner_does_not(solid):
    case = beam() | {"bonds": {"glue": GLUE}}
    case["materials"]["glulam"] |= TIMBER | {"shear_strength": "3 MPa"}
    assert solid(case).summary["warnings"] == []
    case = bare_beam([{"force_per_length": "25 kN/m"}])
    case["materials"]["glulam"] |= TIMBER
    tension, compression = solid(case).summary["warnings"]
    for warning, strength, name in ((tension, 30, "tensile"), (compression, 40, "compressive")):
        load = float(warning.split("at a load of ")[1].split()[0])
        assert f"passes its {name} strength" in warning
        assert load == pytest.approx(8 * strength * WIDTH * DEPTH**2 / 6 / SPAN / 1000, rel=0.02)


SHOT = "{type: dynamic, loads: [{width: 1 m}], pulse: {shape: triangular, peak: 10 kPa, duration: 5 ms}}"
HEAVY = "materials.glulam.density=450 kg/m3"
ADHESIVE = "bonds.glue={law: elastic, adhesive: {E: 3 GPa, G: 1.1 GPa, thickness: 2 mm}}"
VOID = "reinforcement.plate.unbonded=[{from: 1 m, to: 1.1 m}]"


@pytest.mark.parametrize(
    ("command", "settings", "words"),
    [
        ("solid", ["beam.geometry=corotational"], "beam.geometry: the solid follows small rotations"),
        ("solid", [HEAVY, f"stages.0={SHOT}"], "type: the solid has no dynamics"),
        ("solid", ["materials.glulam.creep_factor=0.6", "stages.1={type: long-term}"], "does not creep"),
        ("solid", [ADHESIVE], "glue_line: the solid meshes the glue"),
        (
            "solid",
            [ADHESIVE, "reinforcement.plate.glue_line=null", "stages.0.until={slip: 1 mm}"],
            "nothing slips",
        ),
        (
            "solid",
            ["materials.cfrp.E=10 GPa", "materials.cfrp.E_across=25 GPa", "materials.cfrp.poisson=0.8"],
            "poisson",
        ),
        ("solid", ["stages.0.loads.0={at: 1 m, moment: 1 kNm, bearing_length: 50 mm}"], "only a `force`"),
        ("solid", ["reinforcement.plate.unbonded=[{from: 0 m, to: 1 m}]"], "runs only from 400 to 2600 mm"),
        ("solid", ["reinforcement.plate.unbonded=[{from: 400 mm, to: 2600 mm}]"], "leaves no bond"),
        ("solid", [VOID, "reinforcement.plate.unbonded.1={from: 1.05 m, to: 1.2 m}"], "must lie beyond"),
        ("solid", ["mesh.refinement=12"], "mesh.refinement: the solid would have"),
        ("run", [VOID], "unbonded: only `lamella solid`"),
        ("section", [VOID], "unbonded: only `lamella solid`"),
    ],
)
def test_what_cannot_be_modelled_is_refused_by_its_key(command, settings, words, tmp_path):
    changes = [word for setting in settings for word in ("--set", setting)]
    said = lamella(command, case_path(beam(), tmp_path), *changes, status=2, cwd=tmp_path).stderr
    assert words in said
    assert "case.yaml" in said
    assert not list(tmp_path.glob("*.h5*"))


def test_what_has_no_effect_is_warned_of(solid, run, tmp_path):
    settings = {"mesh.elements": 12, "beam.hinge_length": "500 mm", "materials.glulam.density": "450 kg/m3"}
    result = solid("plate-end-stresses", set=settings | {"stages.1": SHOT})
    for words in ("elements: has no effect", "hinge_length: has no effect", "assumes E / 30", "is not run"):
        assert any(words in warning for warning in result.summary["warnings"])
    assert [stage["stop_reason"] for stage in result.summary["stages"]] == ["load_factor", "not_run"]
    assert (
        "bearing_length: has no effect"
        in run(beam(), set={"stages.0.loads.0.bearing_length": "80 mm"}).stderr
    )
    checked = lamella("check", case_path(beam(), tmp_path), "--set", VOID).stdout
    assert "poisson: 0.3" in checked
    assert "one for lamella solid" in checked


def test_a_plate_that_is_built_in_takes_its_share_at_the_wall(solid):
    case = beam([{"loads": TIP_LOAD, "until": {"load_factor": 1}}], **{"from": "0 mm", "bond": "perfect"})
    result = solid(case | {"supports": [{"at": "0 m", "type": "fixed"}], "monitor": "3 m"})
    stage = result.stage
    force = Theory().force_for_moment(1000 * SPAN)
    assert plate_of(stage)["left_end"]["reinforcement_along_MPa"] == pytest.approx(
        -force / (80 * 1.4), rel=0.06
    )
    with result.open() as file:
        x, height = file["solid/nodes"][:].T
        assert file["solid/displacement"][-1][(x == 0) & (height >= 0), 0] == pytest.approx(0, abs=1e-4)
