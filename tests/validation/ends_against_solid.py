"""The mean stresses at a plate's ends: `lamella run` against `lamella solid`, over seeded beams.

Each figure is the difference from the solid, at the end where that is larger. "Springs" is the same
beam with the bond's stiffnesses given in place of its adhesive, which leaves its ends uncorrected.
Exits with 1 if shear is off by more than 10%, or peel by more than 15%.
"""

import argparse
import copy
import json
import sys
import tempfile
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "e2e"))
from glued_plates import TOLERANCES, glued_plate
from harness import case_path, lamella, run_case

KEYS = ["timber_shear_MPa", "timber_across_MPa", "timber_along_MPa", "reinforcement_along_MPa"]
HEADINGS = ["Shear, %", "Peel, %", "Along, MPa", "Plate, %", "Springs: shear, %", "Springs: peel, %"]
ALONG = KEYS.index("timber_along_MPa")  # it can pass through zero, so it gets no percentage


def on_springs(case, folder):
    model = json.loads(lamella("check", case_path(case, folder), "--json").stdout)["model"]
    springs, case = model["reinforcement"]["plate"], copy.deepcopy(case)
    bond = case["bonds"]["glue"]
    case["reinforcement"]["plate"]["glue_line"] = bond.pop("adhesive")["thickness"]
    for mode in ("shear", "peel") if "peel" in bond else ("shear",):
        bond.setdefault(mode, {})["stiffness"] = f"{springs[f'{mode}_stiffness_MPa_per_mm']} MPa/mm"
    return case


def end_stresses(case, folder, command="run"):
    plate = run_case(case, folder, command=command).stage["reinforcement"]["plate"]
    return np.array([[plate[end][key] for key in KEYS] for end in ("left_end", "right_end")], dtype=float)


def differences(case, folder):
    solid, beam = end_stresses(case, folder, "solid"), end_stresses(case, folder)
    springs = end_stresses(on_springs(case, folder), folder)
    found = np.hstack([100 * (beam / solid - 1), 100 * (springs / solid - 1)[:, :2]])
    found[:, ALONG] = abs(beam[:, ALONG]) - abs(solid[:, ALONG])
    return np.array([max(ends, key=abs) for ends in found.T])


def print_row(name, values):
    cells = ("" if np.isnan(value) else f"{value:+.1f}" for value in values)
    print(f"| {name} | {' | '.join(cells)} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=0, help="seed")
    parser.add_argument("--count", type=int, default=80)
    options = parser.parse_args()
    print("| Plate | " + " | ".join(HEADINGS) + " |\n" + "|---" * (1 + len(HEADINGS)) + "|")
    rows = []
    for seed in range(options.first, options.first + options.count):
        case, words = glued_plate(seed)
        with tempfile.TemporaryDirectory() as folder:
            rows.append(differences(case, folder))
        print_row(f"{seed}: {words}", rows[-1])
    for name, statistic in (("lowest", np.nanmin), ("median", np.nanmedian), ("highest", np.nanmax)):
        print_row(name, statistic(rows, axis=0))
    return int(
        not all(abs(row[KEYS.index(key)]) <= 100 * most for row in rows for key, most in TOLERANCES.items())
    )


if __name__ == "__main__":
    sys.exit(main())
