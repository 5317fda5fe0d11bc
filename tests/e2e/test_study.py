"""What a study runs, and what its table says."""

import itertools

import numpy as np
import pytest
from harness import CASES, lamella, load_case
from plain_beams import ELASTIC, TIMBER, E, beam, force, static, with_plate

DEPTH, DIAMETER = "beam.section.depth", "reinforcement.bars.bar.diameter"
STIFFNESS, STRENGTH = "materials.spruce.E", "materials.spruce.tensile_strength"


def with_study(**study):
    return {**load_case("study-grid"), "study": study}


def plain_beam(**study):
    """Elastic under a fixed load, so that its stiffness has a closed form."""
    case = with_study(**study)
    del case["reinforcement"]
    case["stages"][0].update(control="load", steps=1, until={"load_factor": 1})
    return case


def third_point_stiffness(modulus, depth, width=136, span=3000, shear_modulus=819):
    bending = 23 * span**3 / (1296 * modulus * width * depth**3 / 12)
    return 1 / (bending + span / 6 / (5 / 6 * shear_modulus * width * depth))


def test_a_grid_runs_every_combination_in_order(run):
    vary = {STIFFNESS: ["10 GPa", "12000 MPa"], DEPTH: {"from": "0.1 m", "to": "300 mm", "count": 3}}
    result = run(plain_beam(vary=vary), command="study")
    table = result.history
    assert list(table)[:4] == ["case", "status", STIFFNESS, DEPTH]
    assert list(table["case"]) == list(range(6))
    assert list(zip(table[STIFFNESS], table[DEPTH], strict=True)) == list(
        itertools.product([10, 12], [0.1, 0.2, 0.3])
    )
    expected = third_point_stiffness(1000 * table[STIFFNESS], 1000 * table[DEPTH])
    assert table["stiffness_N_per_mm"] == pytest.approx(expected, rel=1e-6)
    assert [parameter["unit"] for parameter in result.summary["parameters"]] == ["GPa", "m"]
    assert result.summary["statistics"]["stiffness_N_per_mm"]["mean"] == pytest.approx(expected.mean())
    with result.open() as file:
        assert list(file["cases"].dtype.names) == list(table)
        assert np.array_equal(file["cases"]["stiffness_N_per_mm"], table["stiffness_N_per_mm"])
        assert (file["solve_seconds"][:] > 0).all()


def test_a_printed_case_reruns_to_the_same_row_and_curve(run, tmp_path):
    random = {STRENGTH: {"distribution": "weibull", "mean": "50 MPa", "cov": 0.2}}
    vary = {"reinforcement.bars.material": ["steel", "glass"]}
    study = run(with_study(vary=vary, random=random, samples=3, curves=True), command="study")
    alone = tmp_path / "alone.yaml"
    alone.write_text(lamella("study", study.path.parent / "case.yaml", "--case", 4).stdout)
    rerun = run(alone)
    assert study.history["reinforcement.bars.material"][4] == "glass"
    assert study.history[STRENGTH][4] == study.history[STRENGTH][1]
    assert study.history["peak_load_N"][4] == rerun.stage["peak_load_N"]
    assert {key for key, value in rerun.stage.items() if isinstance(value, float)} <= set(study.history)
    with study.open() as file:
        start, end = file["curve_offsets"][4:6]
        assert np.array_equal(file["curves"]["load_N"][start:end], rerun.history["load_N"])


def test_cases_that_fail_keep_their_rows_and_are_counted(run):
    vary = {DEPTH: ["200 mm", "-5 mm"], "stages.bending.max_steps": [2, 1000]}
    result = run(with_study(vary=vary), command="study")
    table = result.history
    assert list(table["status"]) == ["solver_failed", "completed", "invalid", "invalid"]
    assert table["stop_reason"][0] == "step_budget"
    assert DEPTH in table["message"][2]
    assert np.isnan(table["peak_load_N"][2:]).all()
    peak = result.summary["statistics"]["peak_load_N"]
    assert (peak["count"], peak["left_out"], peak["min"]) == (1, 3, table["peak_load_N"][1])
    assert "3 of 4 cases did not complete" in result.stderr


def test_whole_blocks_can_be_swapped_or_removed(run):
    case = with_study()
    plate = {
        "material": "glass",
        "plate": {"width": "100 mm", "thickness": "3 mm"},
        "face": "bottom",
        "bond": "perfect",
    }
    case["reinforcement"] = {"plate": plate, **case["reinforcement"]}
    case["study"] = {
        "vary": {
            "reinforcement.plate.plate.thickness": ["6 mm"],
            "reinforcement.bars": [None],
            "reinforcement.plate": [plate],
        }
    }
    swapped = run(case, command="study").history
    alone = run(
        case,
        set={"study": "null", "reinforcement.bars": "null", "reinforcement.plate.plate.thickness": "6 mm"},
    )
    assert swapped["peak_load_N"][0] == alone.stage["peak_load_N"]
    case["study"] = {"vary": {"reinforcement.plate": [None, plate]}}
    table = run(case, command="study").history
    assert list(np.isnan(table["reinforcement.plate.max_force_N"])) == [True, False]
    assert (table["reinforcement.bars.max_force_N"] > 0).all()


@pytest.mark.parametrize(
    "text",
    [
        f"title,{DEPTH} (mm),{STIFFNESS}\n=A1,150.5,10 GPa\nB,200,\n".encode(),
        f"title;{DEPTH} [m];{STIFFNESS}\r\n=A1;0,1505;10,0 GPa\r\n\r\nB;0,2;\r\n".encode("utf-16"),
    ],
    ids=["plain", "European"],
)
def test_a_table_gives_a_case_for_each_row(run, tmp_path, text):
    (tmp_path / "cases.csv").write_bytes(text)
    table = run(plain_beam(table=str(tmp_path / "cases.csv")), command="study").history
    assert list(table["title"]) == ["'=A1", "B"]
    expected = [third_point_stiffness(10000, 150.5), third_point_stiffness(13435, 200)]
    assert table["stiffness_N_per_mm"] == pytest.approx(expected, rel=1e-6)


def test_samples_follow_the_seed_and_not_the_order_of_the_keys(run):
    random = {
        STIFFNESS: {"distribution": "lognormal", "cov": 0.13},
        DEPTH: {"distribution": "uniform", "mean": "200 mm", "cov": 0.05},
    }
    study = {
        "samples": 400,
        "sampling": "latin-hypercube",
        "correlations": [{"between": list(random), "coefficient": -0.7}],
    }
    result = run(plain_beam(random=random, **study), command="study")
    table = result.history
    assert table[STIFFNESS].mean() == pytest.approx(13435, rel=1e-3)
    assert table[STIFFNESS].std() == pytest.approx(0.13 * 13435, rel=0.02)
    assert np.corrcoef(table[STIFFNESS], table[DEPTH])[0, 1] == pytest.approx(-0.7, abs=0.08)
    stiffness = result.summary["statistics"]["stiffness_N_per_mm"]
    assert stiffness["percentile_5"] == pytest.approx(
        np.quantile(table["stiffness_N_per_mm"], 0.05, method="weibull")
    )
    reordered = run(plain_beam(random=dict(reversed(random.items())), **study), command="study").history
    assert np.array_equal(reordered[DEPTH], table[DEPTH])
    reseeded = run(plain_beam(random=random, seed=2, **study), command="study").history
    assert not np.isin(reseeded[DEPTH], table[DEPTH]).any()


def test_the_weak_tail_of_an_upward_load_is_the_one_nearest_to_zero(run):
    case = with_study(random={STRENGTH: {"distribution": "weibull", "cov": 0.2}}, samples=28)
    for load in case["stages"][0]["loads"]:
        load["force"] = "-0.5 kN"
    result = run(case, command="study")
    peaks, figures = np.sort(result.history["peak_load_N"]), result.summary["statistics"]["peak_load_N"]
    assert figures["tolerance_limit"] == figures["max"] == peaks[-1] < 0  # of 28, the weakest one
    assert figures["percentile_5"] == pytest.approx(np.percentile(peaks, 95, method="weibull"))
    assert (figures["min"], figures["mean"]) == pytest.approx((peaks[0], peaks.mean()))


def test_a_collapse_in_an_earlier_stage_is_not_counted_as_no_failure(run):
    case = plain_beam(vary={"stages.first.until.load_factor": [1, 1000]})
    case["stages"].insert(0, {**case["stages"][0], "name": "first", "until": {"load_factor": 1}})
    assert run(case, command="study").summary["failure_modes"] == {"none": 1, "earlier_collapse": 1}


def test_a_dynamic_stage_can_be_varied(run):
    study = {"vary": {"stages.shot.pulse.impulse": ["100 kPa*ms", "450 kPa*ms"]}}
    table = run({**load_case("bench-blast"), "study": study}, command="study").history
    assert table["max_deflection_mm"][1] == pytest.approx(37.34, rel=0.01)  # OpenSees 3.8.0
    assert table["max_deflection_mm"][0] < table["max_deflection_mm"][1] / 2


NORMAL = {"distribution": "normal", "cov": 0.1}


@pytest.mark.parametrize(
    ("study", "words"),
    [
        ({}, "nothing is varied"),
        ({"vary": {"beam.section.dept": ["1 m"]}}, "depth"),
        ({"vary": {DEPTH: [100, 200]}}, "unit"),
        ({"vary": {DEPTH: "200 mm"}}, "list of values"),
        ({"vary": {DEPTH: ["-1 mm"]}}, "every case is invalid"),
        ({"vary": {DEPTH: {"from": "1 m", "to": "2 kN", "count": 3}}}, "`to`"),
        ({"vary": {DEPTH: {"from": "1 m", "to": "2 m", "steps": 3}}}, "unknown key `steps`"),
        ({"vary": {"mesh.elements": {"from": 2, "to": 3, "count": 3}}}, "whole numbers"),
        ({"vary": {"stages.0.max_steps": [5], "stages.bending.max_steps": [6]}}, "varied twice"),
        (
            {"vary": {path: {"from": "1 m", "to": "2 m", "count": 10000} for path in (DEPTH, DIAMETER)}},
            "at most",
        ),
        ({"vary": {DEPTH: ["1 m"]}, "samples": 5}, "needs `random`"),
        ({"random": {DEPTH: NORMAL}}, "how many samples"),
        ({"random": {DEPTH: {**NORMAL, "mean": 200}}, "samples": 5}, "unit"),
        ({"random": {"mesh.layers": NORMAL}, "samples": 5}, "can be random"),
        (
            {
                "random": {DEPTH: NORMAL},
                "samples": 5,
                "correlations": [{"between": [DEPTH, DIAMETER], "coefficient": 0.5}],
            },
            "not among",
        ),
    ],
)
def test_a_faulty_study_is_refused_with_its_place(run, study, words):
    result = run(with_study(**study), command="study", status=2)
    assert words in result.stderr
    assert "case.yaml:" in result.stderr or "study.vary" in result.stderr


def test_the_table_can_be_had_again_from_the_result_alone(run, tmp_path):
    result = run("study-grid", command="study")
    assert result.summary["statuses"]["completed"] == 42
    again = tmp_path / "again.csv"
    done = lamella("study", CASES / "study-grid.yaml", "-o", result.path, "--csv", again, "--resume")
    assert "42 of 42 cases were already done" in done.stderr
    assert again.read_bytes() == result.csv_path.read_bytes()


def test_the_statistics_give_the_load_of_the_failure_mode(run):
    timber = {**TIMBER, "compressive_strength": "90 MPa"}
    stage = static([force(1500)], until={"load_drop": 0.2})
    case = with_plate(beam(timber, stage), {**ELASTIC, "E": f"{10 * E} MPa"}, thickness=2)
    result = run({**case, "study": {"vary": {DEPTH: ["200 mm", "240 mm"]}}}, command="study")
    depth, plate = np.array([200, 240]), 10 * 100 * 2
    axis = (100 * depth**2 / 2 - plate) / (100 * depth + plate)
    inertia = 100 * depth**3 / 12 + 100 * depth * (depth / 2 - axis) ** 2 + plate * (axis + 1) ** 2
    rupture = 4 * 40 * inertia / axis / 3000
    found = result.summary["statistics"]["failure_load_N"]
    assert result.summary["failure_modes"] == {"timber_rupture": 2}
    assert [found["min"], found["max"]] == pytest.approx(rupture, rel=5e-3)
    folder = result.path.parent
    said = lamella("study", folder / "case.yaml", "-o", folder / "words.h5").stdout
    assert "go with failure_load_N" in said
