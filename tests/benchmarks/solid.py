"""`lamella solid` on one core: an elastic solid against CalculiX, and debonding.

The aims are 2 s and 5 times CalculiX's speed for the first, 20 s for the second, and under 1 GB. Needs
gmsh and ccx. Times are processor times of the whole process; CalculiX's leaves out its meshing.
"""

import json
import resource
import statistics
import sys
import tempfile
from pathlib import Path

import yaml
from timed_command import parser_with_repeats, spread, timed

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "validation"))
from solid_against_calculix import CASES, KEYS, STORED, lamella_case, read_ends, solve, write_deck

# CalculiX's meshes, coarsest first: the element at the corner, in mm, and the growth from it.
MESHES = [(0.02, 2.5), (0.01, 2.5), (0.01, 2), (0.01, 1.7), (0.01, 1.5), (0.005, 1.4)]
DEBONDING = {
    "through the peak, to a fall of 10%": {},
    "the same with the exponential law": {"bonds.epoxy.law": "exponential"},
    "on until 94% of the plate is off": {"stages.bending.until": "{deflection: 60 mm}"},
}


def with_seconds(work, *arguments, **options):
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    answer = work(*arguments, **options)
    return answer, sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def coarsest_mesh(plate, error, tolerance, folder):
    for mesh in MESHES:
        written = write_deck(plate, folder, *mesh)
        solve(folder)
        if error(read_ends(folder, *written)) <= tolerance:
            break
    return mesh


def against_calculix(plate, repeats, folder):
    converged = json.loads(STORED.read_text())[str(plate)]

    def error(ends):
        return max(abs(ends[key] / converged[key] - 1) for key in KEYS)

    case = lamella_case(plate)
    blocks = ("materials", "bonds", "reinforcement")
    settings = {key: yaml.safe_dump(case[key], default_flow_style=True) for key in blocks}
    run = timed("plate-end-stresses", settings, command="solid")
    own_error = error(run.stage["reinforcement"]["plate"]["left_end"])
    print(f"{plate}: within {own_error:.2%}, in {run.megabytes:.0f} MB")
    for tolerance in (own_error, 0.01):
        mesh = coarsest_mesh(plate, error, tolerance, folder)
        for whole in (True, False):
            written = write_deck(plate, folder, *mesh, whole=whole)
            own, peer = [], []
            for _ in range(repeats):
                own.append(with_seconds(timed, "plate-end-stresses", settings, command="solid")[1])
                peer.append(with_seconds(solve, folder)[1])
            ratio = statistics.median(theirs / ours for ours, theirs in zip(own, peer, strict=True))
            reached = error(read_ends(folder, *written))
            print(f"CalculiX, {'whole' if whole else 'half'} beam, within {reached:.2%}")
            print(f"  {spread(peer)} s against {spread(own)} s: {ratio:.1f} times", flush=True)


if __name__ == "__main__":
    repeats = parser_with_repeats(__doc__, 3).parse_args().repeats
    with tempfile.TemporaryDirectory() as scratch:
        against_calculix(CASES[0], repeats, Path(scratch))
    for name, settings in DEBONDING.items():
        run, seconds = with_seconds(timed, "plate-length", settings, command="solid")
        debonded = run.stage["reinforcement"]["plate"]["debonded_length_mm"]
        print(f"{name}: {seconds:.1f} s, {run.megabytes:.0f} MB, {debonded:.0f} mm off")
