"""The beams of mixed_beams.py under blast, from shots that leave them elastic to those that destroy them.

As a script: mixed_shots.py [FIRST [COUNT [SECONDS]]] runs that many, each for at most so much processor time.
It lists those that do not pass, and then the slowest.
"""

import json
import math
import os
import random
import resource
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from harness import COMMAND, case_path
from mixed_beams import audit_findings, mixed_beam
from random_beams import mm
from relations import number

ENERGY_ERROR = 0.02
TIME_LIMIT = 60  # seconds of processor time a run
SEVERITY = (0.3, 5)  # the elastic response, over that at which the bare timber would break
DENSITY = 480e-12  # t/mm3


def first_period(beam, added_mass):
    """Of the bare timber, with `added_mass` tonnes spread over each span."""
    kinds = [support["type"] for support in beam.case["supports"]]
    root = {("fixed",): 1.875, ("fixed", "roller"): 3.927}.get(tuple(kinds), math.pi)
    stiffness = number(beam.case["materials"]["wood"]["E"]) * beam.width * beam.depth**3 / 12
    mass = DENSITY * beam.width * beam.depth + added_mass / beam.span
    return 2 * math.pi * (beam.span / root) ** 2 * math.sqrt(mass / stiffness)


def add_masses(draw, beam):
    """Returns the mass on a span."""
    if draw.random() < 0.6:
        return 0
    mass = DENSITY * beam.width * beam.depth * beam.span * draw.uniform(0.5, 6)
    places = [beam.span * (i + 0.5) / 3 for i in range(3 * round(beam.length / beam.span))]
    beam.case["masses"] = [{"at": mm(x), "mass": f"{mass / 3:.4g} t"} for x in places]
    return mass


def exposed(load):
    """What takes the static load from a pressure of 1 kPa."""
    if "force" in load:
        return {"at": load["at"], "area": "1 m2"}
    return {"from": load["from"], "to": load["to"], "width": "1 m"}


def shot(draw, beam, name, loads, period):
    severity = math.exp(draw.uniform(*map(math.log, SEVERITY)))
    lasts = period * math.exp(draw.uniform(math.log(0.05), 0))
    # Between its impulsive and its sudden limit, the dynamic load factor of a triangular pulse.
    peak = severity * beam.load_factor * math.hypot(0.5, period / (math.pi * lasts))
    pulse = {"shape": "triangular", "peak": f"{peak:.5g} kPa", "duration": f"{lasts:.4g} s"}
    if draw.random() < 0.25:
        pulse["negative_phase"] = {"peak": f"{min(0.1 * peak, 50):.4g} kPa", "duration": f"{3 * lasts:.4g} s"}
    stage = {"name": name, "type": "dynamic", "pulse": pulse, "loads": [exposed(load) for load in loads]}
    stage["duration"] = f"{period:.4g} s"
    if draw.random() < 0.4:
        stage["damping"] = {"ratio": draw.choice([0.01, 0.02, 0.05])}
    if draw.random() < 0.1:
        stage["generalised_alpha"] = {"spectral_radius": 0.7}
    return stage


def mixed_shot(seed):
    """The beam keeps its earlier stages, as its preload. Shots take the place of its last."""
    beam, draw = mixed_beam(seed), random.Random(f"shot {seed}")
    case = beam.case
    bending = case["stages"].pop()
    period = first_period(beam, add_masses(draw, beam))
    for name in [bending["name"], "again"][: 1 + (draw.random() < 0.2)]:
        case["stages"].append(shot(draw, beam, name, bending["loads"], period))
    if draw.random() < 0.3:
        until = {"load_factor": float(f"{beam.load_factor / 2:.4g}")}
        case["stages"].append({"name": "after", "loads": bending["loads"], "until": until})
    return case


@dataclass
class Verdict:
    seed: int
    seconds: float  # of processor time
    fault: str | None  # why it does not pass
    finding: str | None = None  # the audit's first

    def __str__(self):
        return f"shot {self.seed} ({self.seconds:.1f} s): {self.fault or self.finding}"


def verdict(seed, folder, time_limit):
    folder = tempfile.mkdtemp(dir=folder)
    words = [COMMAND, "run", case_path(mixed_shot(seed), folder), "-o", f"{folder}/result.h5", "--json"]
    with subprocess.Popen([*words, "--quiet"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        resource.prlimit(process.pid, resource.RLIMIT_CPU, (time_limit, time_limit))
        printed = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    seconds, status = usage.ru_utime + usage.ru_stime, os.waitstatus_to_exitcode(status)
    summary = json.loads(printed or "{}")
    if status != 0:
        return Verdict(seed, seconds, f"exit status {status}: {summary.get('message', 'no end')}")
    error = max(stage["energy_error"] or 0 for stage in summary["stages"])
    fault = f"an energy error of {error:.1%}" if error >= ENERGY_ERROR else None
    return Verdict(seed, seconds, fault, next(iter(audit_findings(summary)), None))


def verdicts(seeds, folder, time_limit=TIME_LIMIT):
    with ThreadPoolExecutor(min(2, len(os.sched_getaffinity(0)))) as pool:
        yield from pool.map(lambda seed: verdict(seed, folder, time_limit), seeds)


def main(first=0, count=500, time_limit=TIME_LIMIT):
    done = []
    with tempfile.TemporaryDirectory() as scratch:
        for each in verdicts(range(first, first + count), scratch, time_limit):
            done.append(each)
            if each.fault or each.finding:
                print("FAILED" if each.fault else "warned", each, flush=True)
    passed, warned = sum(not each.fault for each in done), sum(bool(each.finding) for each in done)
    print(f"{passed} of {count} passed, and the audit warned of {warned}")
    slowest = sorted(done, key=lambda each: -each.seconds)[:5]
    listed = ", ".join(f"{each.seconds:.1f} s (shot {each.seed})" for each in slowest)
    print(f"processor time: {sum(each.seconds for each in done):.0f} s in all; the slowest took {listed}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
