"""--verify, against runs that are refined by hand."""

from functools import reduce

import lamella as package
import pytest
from harness import COMMAND, case_path, lamella, load_case
from lamella.page import run_page
from lamella.run_view import RunView
from plain_beams import DEPTH, EI, ELASTIC, LENGTH, STEEL, TIMBER, WIDTH, beam, force, static, with_plate
from pytest import approx

BREAK = static([force(LENGTH / 2)], until={"load_drop": 0.2})
SHOT = {
    "name": "shot",
    "type": "dynamic",
    "loads": [{"at": f"{LENGTH / 2} mm", "area": "1 m2"}],
    "pulse": {"shape": "triangular", "peak": "10 kPa", "duration": "5 ms"},
    "duration": "40 ms",
}


def column(elements):
    """So near Euler's load, the deflection is sensitive to the mesh."""
    push = {"at": f"{LENGTH} mm", "axial": f"{-0.9 * 9.87 * EI / LENGTH**2} N"}
    stages = static([push], "axial"), static([force(LENGTH / 2, 10)], "side")
    return beam(ELASTIC, *stages, geometry="corotational", mesh={"elements": elements})


def timeless(stage):
    return {key: value for key, value in stage.items() if key not in ("solve_seconds", "verification")}


def figure(result, key):
    return reduce(dict.get, key.split("."), result.stage)


def assert_changes(checked, finer):
    changes = dict(checked.stage["verification"])
    assert changes.pop("failure_mode_agrees") is True
    assert changes
    for key, change in changes.items():
        assert change == approx(figure(finer, key) / figure(checked, key) - 1, abs=1e-9), key
        warned = any(f" {key} changes" in text for text in checked.summary["warnings"])
        assert warned == (abs(change) > 0.03), key
    assert all(text in checked.stderr for text in checked.summary["warnings"])


def test_given_elements_are_doubled(run):
    halves = {"stages.axial.step_size": 0.5, "stages.side.step_size": 0.5}
    assert_changes(run(column(2), "--verify"), run(column(4), set=halves))


def test_the_automatic_mesh_and_steps_are_halved_and_the_result_is_the_first_run(run):
    checked, plain = run("plate-length", "--verify"), run("plate-length")
    assert_changes(checked, run("plate-length", set={"mesh.refinement": 2, "stages.0.step_size": 0.5}))
    assert "peak_load_N" in checked.stage["verification"]
    assert "verification" not in plain.stage
    assert timeless(checked.stage) == timeless(plain.stage)
    assert checked.csv_path.read_bytes() == plain.csv_path.read_bytes()


def test_a_mesh_too_coarse_for_a_plate_s_end_warns_of_its_stresses(run):
    coarse = run("plate-end-stresses", "--verify", set={"mesh.elements": 15})
    assert abs(coarse.stage["verification"]["max_deflection_mm"]) < 0.01
    assert "reinforcement.plate.max_peel_MPa changes" in coarse.stderr
    graded = run("plate-end-stresses", "--verify")
    assert graded.summary["warnings"] == []
    for key in ("max_force_N", "max_slip_mm", "max_peel_MPa", "left_end.timber_shear_MPa"):
        assert abs(graded.stage["verification"][f"reinforcement.plate.{key}"]) < 0.01


@pytest.mark.parametrize("given", [{}, {"time_step": "5 ms"}])
def test_the_time_step_is_halved(run, given):
    checked = run(beam(ELASTIC, SHOT | given), "--verify")
    half = {"time_step": f"{checked.stage['time_step_s'] / 2} s"}
    assert_changes(checked, run(beam(ELASTIC, SHOT | half, mesh={"refinement": 2})))
    assert not given or any("max_deflection_mm changes" in text for text in checked.summary["warnings"])


@pytest.fixture(scope="module")
def borderline(run):
    """A coarse time step misses part of the crest. The strength lies between that and the finer run's."""
    coarse, fine = (SHOT | {"time_step": f"{step} ms"} for step in (10, 5))
    crests = [abs(run(beam(ELASTIC, shot)).history["moment_Nmm"]).max() for shot in (coarse, fine)]
    return beam(TIMBER | {"tensile_strength": f"{sum(crests) / 2 / (WIDTH * DEPTH**2 / 6)} MPa"}, coarse)


def test_a_failure_that_only_one_run_finds_warns(run, borderline):
    checked = run(borderline, "--verify")
    assert checked.stage["verification"]["failure_mode_agrees"] is False
    assert "failure_mode changes from none to timber_rupture" in checked.stderr


def test_figures_near_zero_raise_no_alarm(run):
    opposed = static([force(LENGTH / 3), force(2 * LENGTH / 3, -1000)], "opposed")
    checked = run(beam(ELASTIC, opposed, static([force(1000)]), {"unload": ["load", "opposed"]}), "--verify")
    assert checked.summary["warnings"] == []
    assert all(stage["verification"]["failure_mode_agrees"] for stage in checked.summary["stages"])


def test_steps_at_their_limits_are_still_halved(run):
    stage = static([force(LENGTH / 2)], control="load", steps=30, max_steps=31)
    checked = run(beam(ELASTIC, stage, mesh={"elements": 2}), "--verify")
    assert checked.stage["verification"]["max_deflection_mm"] == approx(0, abs=1e-9)


def test_a_finer_run_that_cannot_be_made_warns_and_leaves_the_result(run):
    """Its mesh would pass the limit of 40,000 elements."""
    case = load_case("plate-length") | {"mesh": {"refinement": 45, "layers": 2, "points": 3}}
    case["stages"][0] |= {"until": {"load_factor": 1}, "step_size": 100}
    del case["bonds"]["epoxy"]["peel"]
    case["reinforcement"]["plate"] |= {"from": "100 mm", "to": "4100 mm"}
    checked = run(case | {"output": {"fields": "none"}}, "--verify")
    assert checked.summary["status"] == "completed"
    assert checked.stage["verification"] == {"failure_mode_agrees": None}
    assert "is not verified" in checked.stderr


def test_a_first_run_that_gives_up_is_not_verified(run):
    checked = run(beam(TIMBER, BREAK | {"max_steps": 2}), "--verify", status=3)
    assert checked.stage["verification"] is None


def test_it_reaches_the_words_the_file_the_report_and_python(tmp_path, monkeypatch):
    monkeypatch.setenv("LAMELLA_COMMAND", str(COMMAND))
    case = with_plate(beam(TIMBER, BREAK), STEEL)
    said = lamella("run", case_path(case, tmp_path), "--verify", cwd=tmp_path).stdout
    assert "Verification: with elements and steps of half the size, the failure mode agrees" in said
    result = package.run(case, verify=True)
    assert result.summary["stages"][0]["verification"]["peak_load_N"] == approx(0, abs=1e-3)
    table = run_page.verification_table(RunView(result))
    assert "Peak load" in table
    assert "force (plate)" in table
    assert "agrees" in table
