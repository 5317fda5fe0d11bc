"""Options, exit statuses, and what the command prints."""

import contextlib
import json
import os
import pty
import re
import shutil
import subprocess

import pytest
import yaml
from harness import CASES, COMMAND, ROOT, case_path, lamella, load_case

STATIC = CASES / "bench-static.yaml"


def test_help_names_every_command_and_option():
    text = lamella("--help").stdout
    commands = "run check section study pi characterise report export example"
    options = "-o --force --resume --json --csv --set --quiet"
    assert {*commands.split(), *options.split()} <= set(text.split())
    assert "--csv" in lamella("run", "--help").stdout
    assert "--csv" not in lamella("check", "-h").stdout
    assert re.fullmatch(r"lamella \d+\.\d+\.\d+\n", lamella("--version").stdout)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "no command"),
        (["rn", STATIC], "unknown command rn"),
        (["run"], "CASE is missing"),
        (["run", "absent.yaml"], "absent.yaml"),
        (["run", STATIC, STATIC], "takes one CASE"),
        (["run", STATIC, "--jsn"], "unknown option --jsn"),
        (["run", STATIC, "--resume"], "--resume does not apply to run"),
        (["run", STATIC, "--csv", "--json"], "--csv needs a value"),
        (["run", STATIC, "--force=no"], "takes no value"),
        (["run", STATIC, "-o", "a.h5", "-o", "b.h5"], "given twice"),
        (["run", STATIC, "-ksp_view"], "go after --"),
        (["run", STATIC, "--set", "beam.lenth=2 m"], "length"),
        (["run", STATIC, "-o", "no/folder.h5"], "folder does not exist"),
        (["run", STATIC, "--csv", "no/folder.csv"], "folder does not exist"),
        (["run", STATIC, "-o", ".", "--force"], "a folder"),
        (["run", STATIC, "-o", "same", "--csv", "./same"], "its own name"),
        (["check", STATIC, "-o", "a.h5"], "-o does not apply to check"),
        (["check", STATIC, "--", "-ksp_view"], "does not use PETSc"),
        (["example", "absent"], "no example"),
    ],
)
def test_bad_usage_is_refused_and_leaves_nothing(tmp_path, words, message):
    done = lamella(*words, status=2, cwd=tmp_path)
    assert message in done.stderr
    assert done.stdout == ""
    assert not list(tmp_path.iterdir())


def test_every_shipped_case_is_an_example():
    listed = [line.split()[0] for line in lamella("example").stdout.splitlines()]
    assert sorted(listed) == sorted(path.stem for path in CASES.glob("*.yaml"))
    assert lamella("example", "nsm-15m-blast").stdout == (CASES / "nsm-15m-blast.yaml").read_text()


def test_check_prints_a_case_that_runs_to_the_same_result(run, tmp_path):
    text = lamella("check", STATIC, "--set", "beam.section.width=15 cm", cwd=tmp_path).stdout
    assert not list(tmp_path.iterdir())
    assert "12 elements" in text
    assert "mean strengths" in text
    understood = yaml.safe_load(text)
    assert understood["beam"]["geometry"] == "linear"
    direct = run(STATIC, set={"beam.section.width": "150 mm"})
    assert run(understood).stage["peak_load_N"] == direct.stage["peak_load_N"]


def test_check_as_json_gives_the_model_and_echoes_the_pulse():
    facts = json.loads(lamella("check", CASES / "bench-blast.yaml", "--json").stdout)
    assert facts["hinge_length_mm"] == pytest.approx(2235 / 3)
    assert facts["model"]["elements"] == 12
    pulse = {"peak_kPa": 60, "impulse_kPa_ms": 450, "duration_ms": 15, "net_impulse_kPa_ms": 450}
    assert facts["model"]["pulses"]["shot"] == pytest.approx(pulse)
    assert facts["case"]["stages"][0]["name"] == "shot"


def test_check_takes_a_section_without_stages_but_not_a_beam(tmp_path):
    case = load_case("bench-static")
    del case["stages"]
    assert "stages" in lamella("check", case_path(case, tmp_path), status=2).stderr
    del case["supports"]
    assert "no stages" in lamella("check", case_path(case, tmp_path)).stdout


def test_the_summary_and_history_have_the_promised_keys(run):
    result = run(STATIC)
    assert result.summary.items() >= {"lamella": 1, "status": "completed", "strength_basis": "mean"}.items()
    stage = result.stage
    assert stage.items() >= {"name": "bending", "stop_reason": "deflection", "steps": 200}.items()
    numbers = """iterations solve_seconds stiffness_N_per_mm peak_load_N deflection_at_peak_mm
        final_deflection_mm max_deflection_mm"""
    assert all(stage[key] > 0 for key in numbers.split())
    assert abs(stage["energy_error"]) < 0.01
    nulls = (
        "failure_mode deflection_at_half_peak_mm peak_resistance_N time_at_peak_s time_at_max_deflection_s"
    )
    assert all(stage[key] is None for key in nulls.split())
    bars = stage["reinforcement"]["bars"]
    assert bars["max_force_N"] == pytest.approx(2 * 200 * 403)
    assert bars.keys() >= {"max_slip_mm", "max_shear_MPa", "max_peel_MPa", "debonded_length_mm"}
    assert "yield" in [event["kind"] for event in stage["events"]]

    history = result.history
    assert list(history)[:4] == ["stage", "time_s", "load_N", "deflection_mm"]
    assert set(history["stage"]) == {"bending"}
    assert history["load_N"].max() == stage["peak_load_N"]


def test_every_key_of_the_summary_is_documented(run):
    def keys(value):
        items = (
            value.items() if isinstance(value, dict) else enumerate(value if isinstance(value, list) else [])
        )
        return {key for name, item in items for key in {name, *keys(item)} if isinstance(key, str)}

    result = run("bench-blast", set={"stages.shot.one_mass": "true"})
    page = (ROOT / "docs/commands.md").read_text()
    assert {key for key in keys(result.summary) if f"`{key}`" not in page} == {"bars"}


def test_the_summary_in_words_and_quiet(tmp_path):
    case = tmp_path / "poutre d'été.v2.yaml"
    shutil.copy(CASES / "nsm-15m-static.yaml", case)
    text = lamella("run", case, "--set", "reinforcement.bars.bond=perfect", cwd=tmp_path).stdout
    assert re.search(r"Peak load 148\.\d kN", text)
    for phrase in [
        "Failure: timber rupture",
        "mean strengths",
        "hinge length of 745 mm",
        "poutre d'été.v2.h5",
    ]:
        assert phrase in text
    assert (tmp_path / "poutre d'été.v2.h5").exists()
    quiet = lamella("run", STATIC, "--quiet", cwd=tmp_path)
    assert quiet.stdout + quiet.stderr == ""


def test_a_warning_reaches_the_terminal_and_the_summary(run):
    result = run(STATIC, "--quiet", set={"materials.spruce.density": "0.56 kg/m3"})
    (warning,) = result.summary["warnings"]
    assert "density" in warning
    assert warning in result.stderr


def test_a_name_never_becomes_a_formula(run):
    assert set(run(STATIC, set={"stages.0.name": "-1-2"}).history["stage"]) == {"'-1-2"}


def test_options_reach_petsc_and_its_output_stays_out_of_the_json(run):
    result = run(STATIC, "--", "-log_view", "-ksp_typo", "gmres")
    assert result.summary["status"] == "completed"
    assert "PETSc Performance Summary" in result.stderr
    assert re.findall(r"did not use the option (\S+);", result.stderr) == ["-ksp_typo"]


def test_under_mpirun_a_run_writes_and_prints_once(run):
    result = run(STATIC, ranks=3)
    assert result.stage["peak_load_N"] == run(STATIC).stage["peak_load_N"]
    assert sorted(path.name for path in result.path.parent.iterdir()) == ["result.csv", "result.h5"]


def test_a_terminal_gets_a_progress_bar(tmp_path):
    case = load_case("bench-blast")
    case["stages"][0]["duration"] = "100 s"
    screen, device = pty.openpty()
    words = [COMMAND, "run", case_path(case, tmp_path)]
    shown = b""
    with subprocess.Popen(words, cwd=tmp_path, stderr=device, env=os.environ | {"TERM": "xterm"}) as process:
        os.close(device)
        with contextlib.suppress(OSError):  # the run has ended
            while b"left" not in shown:
                shown += os.read(screen, 1000)
        process.kill()
    os.close(screen)
    assert re.search(rb"\rshot \[[#.]+\] \d+%, [\d.]+ \w+ left", shown)


def test_a_report_keeps_out_of_the_json_and_runs_no_file_of_the_folder(tmp_path):
    (tmp_path / "lamella.py").write_text("raise SystemExit('the wrong module')")
    done = lamella("run", STATIC, "-o", "a $(b).h5", "--report", "--json", cwd=tmp_path)
    assert json.loads(done.stdout)["status"] == "completed"
    assert "Static benchmark" in (tmp_path / "a $(b).html").read_text()


def test_a_failure_that_saves_nothing_reports_no_earlier_result(tmp_path):
    lamella("section", STATIC, "-o", "old.h5", cwd=tmp_path)
    stuck = [CASES / "column-blast.yaml", "--set", "stages.gravity.max_steps=1"]
    lamella("pi", *stuck, "-o", "old.h5", "--force", "--report", status=3, cwd=tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["old.h5"]


def test_resuming_replaces_the_report(tmp_path):
    page = tmp_path / "column-blast.html"
    page.write_text("of the unfinished diagram")
    lamella("pi", CASES / "column-blast.yaml", "--set", "pi.points=2", "--resume", "--report", cwd=tmp_path)
    assert "Glulam column" in page.read_text(encoding="utf-8")


def test_without_the_report_tool_it_says_how_to_get_it(tmp_path):
    alone = shutil.copy(COMMAND, tmp_path)
    environment = {"PATH": "", "PYTHONHOME": str(tmp_path)}  # hides a package installed on this machine
    done = subprocess.run(
        [alone, "report", "a.h5"], env=environment, capture_output=True, text=True, check=False
    )
    assert done.returncode == 1
    assert "pip install" in done.stderr
