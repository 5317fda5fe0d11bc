"""Whether two builds give the same answers, on every shipped case and on random beams.

LAMELLA=OTHER_BUILD same_answers.py collect other.json [BEAMS]
same_answers.py collect this.json [BEAMS]
same_answers.py compare other.json this.json
"""

import json
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import yaml

sys.path.insert(0, str(Path(__file__).parents[1] / "e2e"))
from harness import CASES, run_case
from random_beams import mm, random_beam

PEAKS = ("peak_load_N", "peak_resistance_N")
TIME_LIMIT = 120  # seconds a run


def answer(case, folder):
    """The exit status, and each stage's summary less its timing."""
    try:
        result = run_case(case, folder, status=None, timeout=TIME_LIMIT)
    except subprocess.TimeoutExpired:
        return {"status": "timed out", "stages": []}
    stages = [{**stage, "solve_seconds": None} for stage in result.summary.get("stages", [])]
    return {"status": result.returncode, "stages": stages}


def random_answers(seed, folder):
    """A random beam to its first fall of load, and far beyond."""
    case, span = random_beam(seed)
    answers = {}
    for name, until in ("drop", {"load_drop": 0.2}), ("far", {}):
        case["stages"][0]["until"] = {**until, "deflection": mm(span / 15)}
        answers[f"beam {seed} {name}"] = answer(case, folder)
    return answers


def collect(path, beams="100"):
    shipped = [
        case for case in sorted(CASES.rglob("*.yaml")) if "stages" in yaml.safe_load(case.read_bytes())
    ]
    answers = {}
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(2) as pool:
        answers.update(
            zip(
                (case.stem for case in shipped),
                pool.map(lambda case: answer(case, folder), shipped),
                strict=True,
            )
        )
        for pair in pool.map(lambda seed: random_answers(seed, folder), range(int(beams))):
            answers.update(pair)
    Path(path).write_text(json.dumps(answers))


def peak_change(old, new):
    pairs = [
        (a.get(key), b.get(key)) for a, b in zip(old["stages"], new["stages"], strict=False) for key in PEAKS
    ]
    return max((abs(b / a - 1) for a, b in pairs if a and b), default=0)


def has_failed(run):
    return run["status"] != 0 or any((stage.get("energy_error") or 0) > 0.02 for stage in run["stages"])


def compare(old_path, new_path):
    old, new = (json.loads(Path(path).read_text()) for path in (old_path, new_path))
    names = [name for name in old if name in new]
    changes = {name: peak_change(old[name], new[name]) for name in names}
    for name in names:
        modes = [[stage.get("failure_mode") for stage in side[name]["stages"]] for side in (old, new)]
        if changes[name] > 0.005 or modes[0] != modes[1] or has_failed(old[name]) != has_failed(new[name]):
            print(f"{name}: peak {changes[name]:.2%}, modes {modes}, status {new[name]['status']}")
    print(f"{sum(old[name] == new[name] for name in names)} of {len(names)} runs agree to the last digit")
    print(f"largest change of a peak: {max(changes.values()):.3%}")
    for label, side in (old_path, old), (new_path, new):
        iterations = sum(stage.get("iterations") or 0 for name in names for stage in side[name]["stages"])
        print(f"{label}: {sum(has_failed(side[name]) for name in names)} fail, {iterations} iterations")


if __name__ == "__main__":
    {"collect": collect, "compare": compare}[sys.argv[1]](*sys.argv[2:])
