"""Runs the 17 test beams of cases/validation and compares them with their measurements."""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "e2e"))
from harness import CASES, run_case

STIFFNESS, PEAK, AT_PEAK, AT_HALF = (
    "stiffness_N_per_mm",
    "peak_kN",
    "deflection_at_peak_mm",
    "deflection_at_half_peak_mm",
)
QUANTITIES = [STIFFNESS, PEAK, AT_PEAK, AT_HALF]
MEASURED = pd.read_csv(CASES / "validation/measurements.csv", comment="#", index_col="specimen")
REINFORCED = MEASURED["reinforcement"] != "none"
STATIC = REINFORCED & (MEASURED["loading"] == "static")
BLAST = MEASURED["loading"] == "blast"


def run_beam(specimen, settings):
    """The summary of the stage, and its curve of force in kN against deflection."""
    with tempfile.TemporaryDirectory() as folder:
        result = run_case(f"validation/{specimen}", folder, set={"output.fields": "none", **settings})
        force = result.history["resistance_N" if BLAST[specimen] else "load_N"] / 1000
        return result.stage, (result.history["deflection_mm"], force)


def read_curve(deflection, force):
    """The four quantities, read as the tests' were. Only loading counts: a beam that turns back with more
    than half its peak has no deflection at half peak."""
    last = np.argmax(deflection)
    peak = np.argmax(force[: last + 1])
    low, high = (np.argmax(force >= share * force[peak]) for share in (0.1, 0.4))
    stiffness = 1000 * (force[high] - force[low - 1]) / (deflection[high] - deflection[low - 1])
    below = peak + np.flatnonzero(force[peak : last + 1] <= force[peak] / 2)
    at_half = np.nan
    if below.size:
        # The drop at a rupture is at the deflection where it starts, whatever path a snap-back takes.
        pair = [below[0], below[0] - 1]
        at_half = max(np.interp(force[peak] / 2, force[pair], deflection[pair]), deflection[: below[0]].max())
    return dict(zip(QUANTITIES, (stiffness, force[peak], deflection[peak], at_half), strict=True))


def predict(settings=lambda specimen: {}):
    """A table like MEASURED, and each beam's curve. `settings` gives a beam's values for --set."""
    rows, curves = {}, {}
    for specimen in MEASURED.index:
        stage, curves[specimen] = run_beam(specimen, settings(specimen))
        rows[specimen] = read_curve(*curves[specimen]) | {
            "time_at_peak_ms": 1000 * (stage["time_at_peak_s"] or np.nan),
            "end_slip_mm": stage["reinforcement"].get("steel", {}).get("max_end_slip_mm"),
            "energy_error": stage["energy_error"],
        }
    return pd.DataFrame.from_dict(rows, orient="index"), curves


def mean_and_cov(predicted, quantity, group):
    ratios = (predicted[quantity] / MEASURED[quantity])[group]
    return ratios.mean(), ratios.std() / ratios.mean()


def half_peak_hits(predicted):
    """How many deflections at half peak lie within a factor of 1.5."""
    return int((predicted[AT_HALF] / MEASURED[AT_HALF])[REINFORCED].between(1 / 1.5, 1.5).sum())
