"""What a run leaves on disk, however it ends."""

import contextlib
import gzip
import json
import random
import re
import resource
import signal
import subprocess
import time
from pathlib import Path

import h5py
import numpy as np
import pytest
import yaml
from harness import CASES, COMMAND, ROOT, lamella, load_case, read_csv

STATIC = CASES / "bench-static.yaml"
ENDLESS = [CASES / "bench-blast.yaml", "--set", "stages.shot.duration=100 s", "--set", "output.fields=20"]
FIXTURES = ROOT / "tests" / "fixtures"


def open_result(path):
    return h5py.File(path, "r", locking=False)


def datasets(file):
    found = {}
    file.visititems(lambda name, item: found.update({name: item}) if isinstance(item, h5py.Dataset) else None)
    return found


def committed_steps(path):
    try:
        with open_result(path) as file:
            return file["committed"][0]
    except (OSError, KeyError):  # not made yet
        return 0


@contextlib.contextmanager
def endless_run(folder, *arguments, written="out.h5"):
    """A run that has committed steps, and is still going."""
    words = [COMMAND, "run", *ENDLESS, "-o", "out.h5", *arguments]
    with subprocess.Popen(
        words, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        try:
            deadline = time.monotonic() + 60
            while not committed_steps(folder / written):
                assert process.poll() is None, process.stderr.read()
                assert time.monotonic() < deadline
                time.sleep(0.02)
            yield process
        finally:
            process.kill()


def assert_whole_steps(path, status):
    """The committed part of a blast run reads, and has no gaps."""
    with open_result(path) as file:
        assert file.attrs["status"].decode() == status
        steps, frames, events = file["committed"]
        history, fields = file["history"][:steps], file["fields"][:frames]
        assert len(history) == steps > 0
        assert np.diff(history["time_s"]) == pytest.approx(2e-5)
        middle = np.argmin(abs(file["layout/node_x"][:] - 2235 / 2))
        assert fields["deflection_mm"][:, middle] == pytest.approx(history["deflection_mm"][fields["step"]])
        assert np.all(abs(file["fibres/stress"][1:frames]).max(axis=(1, 2)) > 0)
        assert all(file["events"][:events]["kind"])
        return steps


def test_the_file_holds_the_input_the_summary_and_units(run):
    result = run(STATIC, set={"title": "Poutre d'été"})
    with result.open() as file:
        expected = {"lamella": 1, "kind": "run", "status": b"completed", "title": "Poutre d'été"}
        assert dict(file.attrs).items() >= expected.items()
        assert file["input/given"].asstr()[()] == STATIC.read_text()
        assert list(file["input/settings"].asstr()) == ["title=Poutre d'été"]
        assert yaml.safe_load(file["input/resolved"][()])["beam"]["geometry"] == "linear"
        assert json.loads(file["input/json"][()])["title"] == "Poutre d'été"
        assert json.loads(file["summary"][()]) == result.summary
        for dataset in datasets(file).values():
            assert np.size(dataset.attrs["units"]) == len(dataset.dtype.names or [0])
        history = file["history"][:]
        assert list(history.dtype.names) == list(result.history)
        for name in history.dtype.names[1:]:
            np.testing.assert_array_equal(history[name], result.history[name])
        kinds = [kind.decode() for kind in file["events"]["kind"]]
        assert kinds == [event["kind"] for event in result.stage["events"]]


def test_fields_agree_with_statics_and_with_their_fibres(run):
    with run(STATIC).open() as file:
        frame, x = file["fields"][-1], file["layout/point_x"][:]
        step = file["history"][frame["step"]]
        half = step["load_N"] / 2
        assert step["deflection_mm"] == pytest.approx(30)
        assert step["support.1.reaction_N"] == pytest.approx(half)
        assert frame["moment_Nmm"] == pytest.approx(
            half * np.minimum(np.minimum(x, 2235 - x), 745), abs=half * 0.1
        )
        middle = np.argmin(abs(x - 2235 / 2))
        bars = file["layout/fibre_reinforcement"][:] == 0
        assert file["fibres/stress"][-1, middle][bars] == pytest.approx(403)
        assert file["fibres/condition"][-1, middle][bars] == 1
        assert frame["reinforcement.bars.force_N"][middle] == pytest.approx(2 * 200 * 403)


def test_thinning_the_fields_changes_nothing_else(run):
    default = run(STATIC)
    none = run(STATIC, set={"output.fields": "none"})
    tenth = run(STATIC, set={"output.fields": 10, "output.fibres": "false"})
    with none.open() as empty, tenth.open() as thin:
        assert len(empty["fields"]) == 0
        assert set(range(10, 200, 10)) <= set(thin["fields"]["step"])
        assert "fibres" not in thin
    assert none.csv_path.read_text() == tenth.csv_path.read_text() == default.csv_path.read_text()


def test_the_sdof_history_stands_beside_the_beams(run):
    result = run("bench-blast", set={"stages.shot.one_mass": "true"})
    largest = result.stage["one_mass"]["max_deflection_mm"]
    assert np.nanmax(result.history["one_mass.deflection_mm"]) == pytest.approx(largest, rel=1e-3)
    with result.open() as file:
        assert file["one_mass/0"]["deflection_mm"].max() == pytest.approx(largest, rel=1e-3)
        assert len(file["one_mass_curve/0"]) > 2


@pytest.mark.parametrize("name", ["out.h5", "out.csv"])
def test_an_existing_file_is_replaced_only_by_force(tmp_path, name):
    (tmp_path / name).write_text("earlier")
    words = ["run", STATIC, "-o", "out.h5", "--csv", "out.csv"]
    assert "--force" in lamella(*words, cwd=tmp_path, status=2).stderr
    lamella(*words, "--force", "--set", "supports.0.type=hinge", cwd=tmp_path, status=2)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {name: "earlier"}
    lamella(*words, "--force", cwd=tmp_path)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out.csv", "out.h5"]
    assert committed_steps(tmp_path / "out.h5") == len(read_csv(tmp_path / "out.csv")["stage"])


@pytest.mark.parametrize("output", [["-o", "case.yaml"], ["--csv", "shot.csv"]])
def test_not_even_force_replaces_an_input(tmp_path, output):
    case = load_case("bench-blast")
    case["stages"][0]["pulse"] = {"file": "shot.csv"}
    (tmp_path / "case.yaml").write_text(yaml.safe_dump(case))
    (tmp_path / "shot.csv").write_text("time (ms),pressure (kPa)\n0,60\n5,40\n15,0\n")
    assert "is an input" in lamella("run", "case.yaml", *output, "--force", cwd=tmp_path, status=2).stderr


def test_a_solver_that_gives_up_leaves_its_steps(run):
    case = load_case("nsm-15m-static")
    case["stages"].append(case["stages"][0] | {"name": "again"})
    case["stages"][0]["max_steps"] = 5
    result = run(case, status=3)
    assert result.summary["status"] == "solver_failed"
    assert [stage["stop_reason"] for stage in result.summary["stages"]] == ["step_budget", "not_run"]
    assert result.stage["peak_load_N"] is None
    with result.open() as file:
        assert file.attrs["status"] == b"solver_failed"
        assert file["committed"][0] == len(result.history["load_N"]) >= 5


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_run_keeps_every_step(tmp_path, number):
    with endless_run(tmp_path, "--json", "--csv", "out.csv") as process:
        process.send_signal(number)
        printed, _ = process.communicate(timeout=60)
    assert process.returncode == 1
    summary = json.loads(printed)
    assert summary["status"] == summary["stages"][0]["stop_reason"] == "interrupted"
    steps = assert_whole_steps(tmp_path / "out.h5", "interrupted")
    assert steps == len(read_csv(tmp_path / "out.csv")["time_s"]) >= summary["stages"][0]["steps"]


@pytest.mark.parametrize("seed", range(4))
def test_a_killed_run_opens_with_its_committed_steps(tmp_path, seed):
    with endless_run(tmp_path):
        seen = committed_steps(tmp_path / "out.h5")
        time.sleep(random.Random(seed).uniform(0, 0.6))
    assert assert_whole_steps(tmp_path / "out.h5", "running") >= seen


@pytest.mark.parametrize(("number", "status"), [(signal.SIGKILL, "running"), (signal.SIGINT, "interrupted")])
def test_an_unfinished_run_spares_the_earlier_result(tmp_path, number, status):
    lamella("run", STATIC, "-o", "out.h5", cwd=tmp_path)
    earlier = (tmp_path / "out.h5").read_bytes()
    with endless_run(tmp_path, "--force", written="out.h5.partial") as process:
        assert (
            "another run" in lamella("run", STATIC, "-o", "out.h5", "--force", cwd=tmp_path, status=2).stderr
        )
        process.send_signal(number)
        process.communicate(timeout=60)
    assert (tmp_path / "out.h5").read_bytes() == earlier
    assert_whole_steps(tmp_path / "out.h5.partial", status)
    lamella("run", STATIC, "-o", "out.h5", "--force", cwd=tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["out.h5"]


def test_a_kill_at_any_moment_of_a_short_run_leaves_one_whole_result(tmp_path):
    start = time.monotonic()
    lamella("run", STATIC, "-o", "out.h5", cwd=tmp_path)
    whole = time.monotonic() - start
    moments = random.Random(1)
    for _ in range(20):
        with subprocess.Popen(
            [COMMAND, "run", STATIC, "-o", "out.h5", "--force", "--quiet"], cwd=tmp_path
        ) as process:
            time.sleep(moments.uniform(0.5, 1.1) * whole)
            process.kill()
        with open_result(tmp_path / "out.h5") as file:
            assert file.attrs["status"] == b"completed"
            assert file["history"][-1]["deflection_mm"] == pytest.approx(30)


def test_a_second_run_on_one_output_is_refused(tmp_path):
    with endless_run(tmp_path):
        assert (
            "another run" in lamella("run", STATIC, "-o", "out.h5", "--force", cwd=tmp_path, status=2).stderr
        )
    assert_whole_steps(tmp_path / "out.h5", "running")


def with_file_limit(size):
    return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))}


@pytest.mark.parametrize("size", [1000, 600_000])
def test_a_full_disk_is_a_clear_error_and_spares_the_earlier_result(tmp_path, size):
    (tmp_path / "out.h5").write_text("earlier")
    done = lamella("run", STATIC, "-o", "out.h5", "--force", cwd=tmp_path, status=1, **with_file_limit(size))
    assert "cannot write out.h5" in done.stderr
    assert "disk is full" in done.stderr
    assert "HDF5" not in done.stderr
    assert (tmp_path / "out.h5").read_text() == "earlier"


def test_a_disk_that_fills_leaves_the_committed_steps(tmp_path):
    done = lamella(
        "run", *ENDLESS, "-o", "out.h5", "--json", cwd=tmp_path, status=1, **with_file_limit(6_000_000)
    )
    assert json.loads(done.stdout)["status"] == "failed"
    rows = assert_whole_steps(tmp_path / "out.h5", "failed")
    assert f"{rows} rows of history are saved in out.h5" in done.stderr


def test_memory_does_not_grow_with_what_is_written(tmp_path):
    def peak_kilobytes_at(size):
        while (tmp_path / "out.h5").stat().st_size < size:
            assert process.poll() is None
            time.sleep(0.02)
        return int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1])

    with endless_run(tmp_path, "--set", "output.fields=1") as process:
        early = peak_kilobytes_at(0)
        assert peak_kilobytes_at((tmp_path / "out.h5").stat().st_size + 50e6) < early + 5000


def test_a_csv_file_that_cannot_be_written_is_an_error(tmp_path):
    assert "No space left" in lamella("run", STATIC, "--csv", "/dev/full", cwd=tmp_path, status=1).stderr
    assert committed_steps(tmp_path / "bench-static.h5") >= 200


def test_a_stored_format_1_result_opens_and_its_case_still_runs(run, tmp_path):
    stored = tmp_path / "stored.h5"
    stored.write_bytes(gzip.decompress((FIXTURES / "format-1.h5.gz").read_bytes()))
    lamella("export", stored, "-o", tmp_path / "exported")
    assert list((tmp_path / "exported").glob("*.csv"))
    fresh = run(FIXTURES / "format-1.yaml")
    with open_result(stored) as old, fresh.open() as new:
        assert set(old.attrs) <= set(new.attrs)
        for name, dataset in datasets(old).items():
            assert set(dataset.dtype.names or []) <= set(new[name].dtype.names or [])
        summary = json.loads(old["summary"][()])
        again = run(yaml.safe_load(old["input/resolved"][()]))
    assert summary["stages"][-1].keys() <= fresh.stage.keys()
    assert again.stage["max_deflection_mm"] == fresh.stage["max_deflection_mm"]
