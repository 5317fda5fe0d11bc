"""Simulated beams against closed forms and against the beam model."""

import copy
import math

import numpy as np
import pytest
from harness import load_case
from scipy import stats

WIDTH, LAMINATION, SPAN = 100, 30, 4500


def population(laminations=8, span=SPAN, samples=1, **grade):
    """A plain beam loaded at its third points, whose boards are all alike unless `grade` says otherwise."""
    constant = {name: {"cov": 0} for name in ("E", "tensile_strength", "compressive_strength")}
    timber = {"law": "timber", "E": "12000 MPa", "G": "750 MPa", "softening": 0.1}
    loads = [{"at": f"{span * i / 3} mm", "force": "1 kN"} for i in (1, 2)]
    return {
        "lamella": 1,
        "materials": {
            "wood": {**timber, "tensile_strength": "30 MPa", "compressive_strength": "900 MPa"},
            "glass": {"law": "frp", "E": "48000 MPa", "G": "4 GPa", "tensile_strength": "900 MPa"},
        },
        "beam": {
            "length": f"{span} mm",
            "section": {
                "width": f"{WIDTH} mm",
                "laminations": [{"thickness": f"{LAMINATION} mm", "material": "wood", "count": laminations}],
            },
        },
        "supports": [{"at": "0 mm", "type": "pin"}, {"at": f"{span} mm", "type": "roller"}],
        "stages": [{"name": "test", "type": "static", "loads": loads, "until": {"load_drop": 0.3}}],
        "characterise": {"samples": samples, "grades": {"wood": {**constant, "test_length": "2 m", **grade}}},
    }


def plate(thickness, **more):
    return {
        "plate": {
            "material": "glass",
            "plate": {"width": f"{WIDTH} mm", "thickness": f"{thickness} mm"},
            "bond": "perfect",
            **more,
        }
    }


def transformed(layers):
    """The neutral axis and the bending stiffness of layers given as (bottom, top, E)."""
    area, first, second = (
        sum(E * WIDTH * (top**n - bottom**n) / n for bottom, top, E in layers) for n in (1, 2, 3)
    )
    return first / area, second - first**2 / area


def example(cell, samples):
    case = load_case("characterise-d7199")
    case["characterise"].update(samples=samples, cells={cell: case["characterise"]["cells"][cell]})
    return case


@pytest.mark.parametrize("method", ["automatic", "beam-model"])
def test_a_uniform_beam_with_a_bumper_matches_its_transformed_section(run, method):
    case = population(laminating_factor=1.2) | {"reinforcement": plate(6, above_lamination=1)}
    case["characterise"]["method"] = method
    cell = run(case, command="characterise").summary["cells"][0]
    layers = [(0, 30, 12000), (30, 36, 48000), (36, 240, 12000)]
    axis, stiffness = transformed(layers)
    inertia = WIDTH * 240**3 / 12
    assert cell["tension_ratio_percent"] == pytest.approx(100 * 6 / (240 - 33))
    assert cell["moe_MPa"]["mean"] == pytest.approx(stiffness / inertia, rel=1e-4)
    assert cell["moe_after_bumper_MPa"]["mean"] == pytest.approx(
        transformed(layers[1:])[1] / inertia, rel=1e-4
    )
    assert cell["bumper_mor_MPa"]["mean"] == pytest.approx(
        1.2 * 30 / 12000 / axis * stiffness / (inertia / 120), rel=2e-3
    )
    shear = (SPAN / 6 / (5 / 6 * 750 * WIDTH * 240)) / (23 * SPAN**3 / (1296 * stiffness))
    assert cell["apparent_moe_MPa"]["mean"] == pytest.approx(stiffness / inertia / (1 + shear), rel=1e-4)


@pytest.mark.parametrize(
    ("softening", "tension", "mode"), [(0, 45, "timber_rupture"), (0.25, 500, "crushing")]
)
def test_yielding_in_compression_matches_the_closed_forms(run, softening, tension, mode):
    case = population()
    case["materials"]["wood"].update(
        softening=softening, compressive_strength="30 MPa", tensile_strength=f"{tension} MPa"
    )
    cell = run(case, command="characterise").summary["cells"][0]
    # In units of the yield strain and stress: the top's strain, and the bottom's that balances it.
    past = np.linspace(0, 1 / softening if softening else 0.625, 100001)
    bottom = np.sqrt(1 + 2 * past - softening * past**2)
    moment = (bottom**3 + 1) / 3 + past + (1 - softening) * past**2 / 2 - softening * past**3 / 3
    assert cell["mor_MPa"]["mean"] == pytest.approx(
        (6 * 30 * moment / (1 + past + bottom) ** 2).max(), rel=1e-3
    )
    assert list(cell["failure_modes"]) == [mode]


@pytest.mark.parametrize("method", ["automatic", "beam-model"])
def test_a_broken_plate_bridges_nothing(run, method):
    case = population() | {"reinforcement": plate(0.2, face="bottom")}
    case["materials"]["wood"]["bridging_factor"] = 1.3
    case["materials"]["glass"]["tensile_strength"] = "100 MPa"  # at 5/6 of the bare timber's breaking strain
    case["characterise"]["method"] = method
    peak = run(case, command="characterise").history["peak_load_N"]
    assert peak == pytest.approx([30 * WIDTH * 240**2 / SPAN], rel=0.005)


@pytest.mark.parametrize(("laminations", "span"), [(4, 2000), (12, 9000)])
def test_the_first_rupture_has_weibulls_size_effect(run, laminations, span):
    shape, samples = 6, 1500
    cov = math.sqrt(math.gamma(1 + 2 / shape) / math.gamma(1 + 1 / shape) ** 2 - 1)
    strength = {"distribution": "weibull", "cov": cov}
    case = population(
        laminations,
        span,
        samples,
        tensile_strength=strength,
        variance_within_boards=1,
        weak_section_spacing="30 mm",
    )
    case["stages"][0]["until"] = {"load_drop": 0.01}
    first = run(case, command="characterise").history["first_rupture_mor_MPa"]
    stressed = sum((1 - 2 * i / laminations) ** shape for i in range(laminations // 2))
    length = stressed * span / 3 * (1 + 2 / (shape + 1))
    weakest_link = stats.weibull_min(
        shape, scale=30 / math.gamma(1 + 1 / shape) * (2000 / length) ** (1 / shape)
    )
    assert first.mean() == pytest.approx(weakest_link.mean(), rel=4 * cov / math.sqrt(samples))
    assert stats.kstest(first, weakest_link.cdf).pvalue > 0.001


def test_finger_joints_fail_a_beam_only_where_they_are_stressed(run):
    joints = {"spacing": {"mean": "6 m", "cov": 0}, "strength": {"mean": "15 MPa", "cov": 0}}
    table = run(population(2, samples=2000, finger_joints=joints), command="characterise").history
    at_joint = table["failure_mode"] == "finger_joint_rupture"
    assert at_joint.mean() == pytest.approx(2 / 3 * SPAN / 6000, abs=0.04)  # where the moment is over half
    x = table["failure_x_mm"][at_joint]
    assert table["mor_MPa"][at_joint] == pytest.approx(
        15 / np.minimum(1, np.minimum(x, SPAN - x) / (SPAN / 3))
    )
    assert table["mor_MPa"][~at_joint] == pytest.approx(30)


def test_reinforcement_lowers_the_scatter_and_the_size_effect(run):
    result = run("characterise-d7199", command="characterise", set={"characterise.samples": 200}, ranks=2)
    cells = {cell["name"]: cell for cell in result.summary["cells"]}
    mor = {name: cell["mor_MPa"] for name, cell in cells.items()}
    for name, cell in cells.items():
        assert cell["tension_ratio_percent"] == pytest.approx(int(name[-1]), abs=0.002)
        assert cell["method"] == "sections"
        assert cell["unfinished"] == 0
    for size in ("small", "large"):
        assert mor[f"{size}-3"]["cov"] < 0.9 * mor[f"{size}-0"]["cov"]
    plain, reinforced = (
        1 - mor[f"large-{ratio}"]["mean"] / mor[f"small-{ratio}"]["mean"] for ratio in (0, 3)
    )
    assert abs(reinforced) < plain / 2

    values = np.sort(result.history["mor_MPa"][result.history["cell"] == "small-1"])
    factor = stats.nct.ppf(0.75, 199, stats.norm.ppf(0.95) * math.sqrt(200)) / math.sqrt(200)
    logs = np.log(values)
    assert mor["small-1"]["tolerance_limit"] == pytest.approx(
        {
            "normal": values.mean() - factor * values.std(ddof=1),
            "lognormal": math.exp(logs.mean() - factor * logs.std(ddof=1)),
            "order_statistics": values[int(stats.binom.ppf(0.25, 200, 0.05)) - 1],
        }
    )


def test_reinforcement_may_be_written_as_a_lamination(run):
    case = population(samples=20, tensile_strength={"cov": 0.3})
    as_plate = run(case | {"reinforcement": plate(6, above_lamination=1)}, command="characterise").history
    layers = [(30, "wood"), (6, "glass"), (24, "wood"), *[(30, "wood")] * 6]
    case["beam"]["section"]["laminations"] = [
        {"thickness": f"{t} mm", "material": name} for t, name in layers
    ]
    as_lamination = run(case, command="characterise").history
    for column in ("mor_MPa", "bumper_mor_MPa", "moe_after_bumper_MPa"):
        assert as_lamination[column] == pytest.approx(as_plate[column], rel=1e-3)


def test_the_beams_depend_on_neither_mesh_nor_ranks(run):
    case = example("small-2", 100)
    alone, spread = (run(case, command="characterise", ranks=ranks) for ranks in (None, 3))
    assert spread.csv_path.read_bytes() == alone.csv_path.read_bytes()
    refined = run(case, command="characterise", set={"mesh": "{elements: 50, layers: 256}"})
    assert refined.history["mor_MPa"] == pytest.approx(alone.history["mor_MPa"], rel=0.005)


def test_no_beam_hangs_on_round_off(run):
    case = example("small-1", 200)
    in_feet = run(case, command="characterise").history
    for nudge in (-1e-9, 1e-9):
        places = {"stages.test.loads.0.at": f"{2133.6 + nudge} mm", "stages.test.loads.1.at": "4267.2 mm"}
        nudged = run(case, command="characterise", set=places).history
        assert nudged["mor_MPa"] == pytest.approx(in_feet["mor_MPa"], rel=1e-6)
        assert nudged["failure_x_mm"] == pytest.approx(in_feet["failure_x_mm"], rel=1e-6)
        assert list(nudged["failure_mode"]) == list(in_feet["failure_mode"])


@pytest.mark.parametrize("monitor", [SPAN / 2, 0.4 * SPAN])
def test_a_crack_starts_in_the_middle_of_an_evenly_worked_length(run, monitor):
    table = run(population(samples=5) | {"monitor": f"{monitor} mm"}, command="characterise").history
    assert table["failure_x_mm"] == pytest.approx(SPAN / 2)


# Once cracked, a reinforced beam is stronger in the beam model, which shares crushing along its hinge zone.
@pytest.mark.parametrize(("cell", "tolerance"), [("small-0", 0.01), ("small-2", 0.05)])
def test_sections_and_the_beam_model_agree(run, cell, tolerance):
    case = example(cell, 16)
    sections = run(case, command="characterise").history
    model = run(case, command="characterise", set={"characterise.method": "beam-model"}).history
    assert model["moe_MPa"] == pytest.approx(sections["moe_MPa"], rel=0.005)
    assert np.median(abs(model["first_rupture_mor_MPa"] / sections["first_rupture_mor_MPa"] - 1)) < 0.01
    assert model["mor_MPa"].mean() == pytest.approx(sections["mor_MPa"].mean(), rel=tolerance)


def alike(cell):
    case = example(cell, 1)
    case["characterise"]["grades"] = dict.fromkeys(
        ["outer", "core"], population()["characterise"]["grades"]["wood"]
    )
    return case


@pytest.mark.parametrize(("cell", "tolerance"), [("small-1", 0.02), ("small-3", 0.005)])
def test_they_agree_closely_where_the_boards_are_all_alike(run, cell, tolerance):
    sections = run(alike(cell), command="characterise").history
    model = run(alike(cell), command="characterise", set={"characterise.method": "beam-model"}).history
    assert model["first_rupture_mor_MPa"] == pytest.approx(sections["first_rupture_mor_MPa"], rel=0.002)
    assert model["mor_MPa"] == pytest.approx(sections["mor_MPa"], rel=tolerance)


def test_a_weak_core_does_not_end_the_test_before_the_load_has_dropped(run):
    case = alike("small-2")
    case["materials"]["core"]["tensile_strength"] = "17 MPa"
    case["stages"][0]["until"] = {"load_drop": 0.4}
    sections = run(case, command="characterise").history
    model = run(case, command="characterise", set={"characterise.method": "beam-model"}).history
    assert model["mor_MPa"] > 1.5 * model["first_rupture_mor_MPa"]
    assert sections["mor_MPa"] == pytest.approx(model["mor_MPa"], rel=0.005)


def test_the_ends_of_partial_length_reinforcement_can_govern(run):
    case = population() | {
        "reinforcement": plate(6, face="bottom", bond="glue", **{"from": "1200 mm", "to": "3300 mm"})
    }
    case["bonds"] = {
        "glue": {"law": "elastic", "shear": {"stiffness": "100 MPa/mm"}, "peel": {"stiffness": "100 MPa/mm"}}
    }
    unchecked = run(case, command="characterise")
    assert "not checked" in unchecked.stderr
    assert unchecked.summary["cells"][0]["method"] == "beam-model"
    # The bare timber at the plate's end carries 0.8 of the largest moment.
    assert unchecked.history["mor_MPa"][0] == pytest.approx(30 / 0.8 * (240 / 246) ** 2, rel=1e-4)

    checked = copy.deepcopy(case)
    checked["materials"]["wood"].update(
        shear_strength="4 MPa", tensile_strength_across="0.5 MPa", compressive_strength_across="5 MPa"
    )
    table = run(checked, command="characterise").history
    assert table["failure_mode"][0] == "reinforcement_end"
    factor = table["peak_load_N"][0] / 2000
    end = run(checked, set={"stages.test.until": f"{{load_factor: {factor}}}"}).stage["reinforcement"][
        "plate"
    ]["left_end"]
    assert max(end["tsai_wu"], end["maximum_stress"]) == pytest.approx(1, rel=1e-4)


def test_a_grade_is_fitted_to_board_tests(run, tmp_path):
    generator = np.random.default_rng(1)
    modulus = generator.normal(11, 1.5, 120)
    strength = 3 * modulus + generator.normal(0, 5, 120)
    rows = [
        f"{i};{e:.9f};{f:.9f};" if i < 60 else f"{i};{e:.9f};;{f:.9f}"
        for i, (e, f) in enumerate(zip(modulus, strength, strict=True))
    ]
    path = tmp_path / "boards.csv"
    path.write_text(
        "\n".join(["Board;MOE (GPa);UTS [N/mm²];compressive_strength_MPa", *rows]).replace(".", ","),
        encoding="cp1252",
    )
    case = population()
    case["characterise"]["grades"]["wood"] = {
        "tests": str(path),
        "test_length": "2 m",
        "variance_within_boards": 0.3,
        "tensile_strength": {"distribution": "weibull"},
    }
    grade = run(case, command="characterise").summary["cells"][0]["grades"]["wood"]
    assert grade["E"]["mean_MPa"] == pytest.approx(1000 * modulus.mean())
    assert grade["tensile_strength"]["distribution"] == "weibull"
    assert grade["tensile_strength"]["cov"] == pytest.approx(stats.variation(strength[:60], ddof=1))
    assert grade["compressive_strength"]["tests"] == 60
    assert grade["correlations"]["E_tension"] == pytest.approx(np.corrcoef(modulus[:60], strength[:60])[0, 1])
    assert grade["correlations"]["E_compression"] == pytest.approx(
        np.corrcoef(modulus[60:], strength[60:])[0, 1]
    )


@pytest.mark.parametrize(
    ("heading", "last_row", "words"),
    [
        ("UTS (MPa)", "Average,30", "boards.csv:22: the row"),
        ("UTS (MPa)", "20,-4", "boards.csv:22: UTS (MPa) is -4"),
        ("UTS (MPa)", "20,3100", "slip of a digit"),
        ("UTS", "20,30", "has no unit"),
    ],
)
def test_faulty_board_tests_are_refused(run, tmp_path, heading, last_row, words):
    path = tmp_path / "boards.csv"
    path.write_text("\n".join([f"board,{heading}", *(f"{i},{20 + i}" for i in range(20)), last_row]))
    assert (
        words
        in run(population(tests=str(path), tensile_strength=None), command="characterise", status=2).stderr
    )


def test_beam_tests_are_compared_cell_by_cell(run, tmp_path):
    near, far = np.linspace(30, 34, 10), np.linspace(24, 27, 5)
    rows = [f"near,{mor},12.5,timber rupture" for mor in near] + [f"far,{mor},10,crushing" for mor in far]
    path = tmp_path / "beams.csv"
    path.write_text("\n".join(["cell,MOR (MPa),MOE (GPa),failure_mode", *rows]))
    case = population(samples=30)
    case["characterise"].update(cells={"near": {}, "far": {}, "spare": {}}, beam_tests={"file": str(path)})
    acceptance = run(case, command="characterise").summary["acceptance"]
    differences = []
    for row, tests, met in zip(acceptance["cells"], (near, far), (True, False), strict=True):
        count = len(tests)
        factor = stats.nct.ppf(0.5, count - 1, stats.norm.ppf(0.95) * math.sqrt(count)) / math.sqrt(count)
        differences.append(1 - (tests.mean() - factor * tests.std(ddof=1)) / 30)
        assert row["exclusion_limit"]["difference"] == pytest.approx(differences[-1])
        assert [row[key]["met"] for key in ("exclusion_limit", "moe", "failure_mode")] == [met] * 3
        assert row["enough_tests"] == met
    assert acceptance["exclusion_limit"] == {
        "mean_difference": pytest.approx(np.mean(differences)),
        "met": False,
    }
    assert acceptance["moe"] == {"mean_difference": pytest.approx((2000 - 500) / 2 / 12000), "met": False}
    assert acceptance["untested_cells"] == ["spare"]


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ("characterise.grades.core", "null", "add core"),
        ("characterise.grades.core.correlations.E_tension", "0.9", "variance_within_boards"),
        ("characterise.grades.core.correlations.E_tension", "null", "give E_tension"),
        ("characterise.grades.core.E", "null", "give its scatter"),
        ("materials.core.size_factor", "0.9", "size effect"),
        ("supports.0.type", "fixed", "simple span"),
        ("stages.test.loads.0.force", "-1 kN", "downward"),
        ("reinforcement.plate.prestress", "20 kN", "prestressed"),
        ("characterise.cells", "{odd: {beam.lenght: 3 m}}", "length"),
    ],
)
def test_what_the_simulation_does_not_cover_is_refused(run, path, value, words):
    assert words in run("characterise-d7199", command="characterise", set={path: value}, status=2).stderr


def test_both_methods_give_a_thin_sheet_the_same_part_of_the_bridging(run):
    def first_rupture(method, factor):
        case = population() | {"reinforcement": plate(0.1, face="bottom")}
        case["characterise"]["method"] = method
        case["materials"]["wood"]["bridging_factor"] = factor
        return run(case, command="characterise").history["first_rupture_mor_MPa"][0]

    by_sections = first_rupture("automatic", 1.2)
    assert 1.02 < by_sections / first_rupture("automatic", 1) < 1.18
    assert first_rupture("beam-model", 1.2) == pytest.approx(by_sections, rel=1e-4)
