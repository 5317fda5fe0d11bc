"""1,000 beams to their peak load on one core. Each program takes its fastest mesh and steps that keep every
peak within 0.5% of a converged OpenSees model. Building each model counts, and so does starting lamella."""

import csv
import itertools
import json
import sys
import tempfile
import time
from dataclasses import replace
from functools import partial

import opensees_beam as peer
from timed_command import parser_with_repeats, processor_timed, spread, timed

TOLERANCE = 0.005
GRID = {
    "materials.spruce.E": ("MPa", [11000 + 500 * i for i in range(10)]),
    "materials.spruce.tensile_strength": ("MPa", [45 + 2.5 * i for i in range(10)]),
    "reinforcement.bars.bar.area": ("mm2", [110 + 10 * i for i in range(10)]),
}
BEAMS = [
    peer.Beam(E=modulus, tensile_strength=strength, bar_area=area)
    for modulus, strength, area in itertools.product(*(values for _, values in GRID.values()))
]
ALL = range(len(BEAMS))
SAMPLE = ALL[::37]
COARSEST = peer.Settings(elements=3, points=3, test=("NormUnbalance", 1.0))


def peer_peaks(settings, increment, chosen=ALL):
    """The peak load by beam number, and the seconds for each."""
    start = time.perf_counter()
    peaks = {index: peer.peak_load(BEAMS[index], settings, increment) for index in chosen}
    return peaks, (time.perf_counter() - start) / len(peaks)


def our_peaks(layers, step_size):
    vary = {path: [f"{value} {unit}" for value in values] for path, (unit, values) in GRID.items()}
    stage = {
        "name": "bending",
        "type": "static",
        "step_size": step_size,
        "loads": [{"at": f"{at} mm", "force": "0.5 kN"} for at in (745, 1490)],
        "until": {"load_drop": 0.001},
    }
    mesh = {"elements": 3, "points": 3, "layers": layers}
    settings = {"stages": [stage], "mesh": mesh, "study": {"vary": vary}}
    with tempfile.NamedTemporaryFile("r", suffix=".csv") as table:
        changes = {path: json.dumps(value) for path, value in settings.items()}
        done = timed("bench-static", changes, "--csv", table.name, "--force", command="study")
        with open(table.name, encoding="utf-8") as stream:
            rows = sorted(csv.DictReader(stream), key=lambda row: [float(row[p].split()[0]) for p in GRID])
    return dict(enumerate(float(row["peak_load_N"] or 0) for row in rows)), done.seconds / len(rows)


def worst_error(peaks, converged):
    return max(abs(peak / converged[index] - 1) for index, peak in peaks.items())


def tune_peer(law, all_layers, increments, converged, chosen):
    """Ranks the choices on a sample, and takes the first that holds for every chosen beam."""
    ranked = []
    for layers in all_layers:
        settings = replace(COARSEST, timber=law, layers=layers)
        for increment in increments:
            peaks, seconds = processor_timed(peer_peaks, settings, increment, SAMPLE)
            if worst_error(peaks, converged) <= TOLERANCE:
                ranked.append((seconds, increment, settings))
    for _, increment, settings in sorted(ranked, key=lambda choice: choice[0]):
        analyse = partial(peer_peaks, settings, increment, chosen)
        if worst_error(analyse()[0], converged) <= TOLERANCE:
            return f"{settings.layers} layers, steps of {increment} mm, {len(chosen)} beams", analyse
    sys.exit(f"No choice with {law} is within {TOLERANCE:.1%}.")


def tune_ours(converged):
    ranked = []
    for layers, step_size in itertools.product((8, 12, 16), (1, 4, 10)):
        peaks, seconds = processor_timed(our_peaks, layers, step_size)
        if worst_error(peaks, converged) <= TOLERANCE:
            ranked.append((seconds, layers, step_size))
    if not ranked:
        sys.exit(f"lamella is not within {TOLERANCE:.1%} of OpenSees with any choice.")
    _, layers, step_size = min(ranked)
    return f"{layers} layers, step_size {step_size}", partial(our_peaks, layers, step_size)


def main(repeats):
    converged, _ = peer_peaks(replace(COARSEST, timber="ElasticMultiLinear", layers=100), 0.5)
    programs = {
        "lamella": tune_ours(converged),
        # So slow that it is timed on the sample alone, where the tolerance is also easier to meet.
        "OpenSees, fibres that break": tune_peer("Hysteretic", (100, 125), (0.25, 0.15), converged, SAMPLE),
        "OpenSees, rupture interpolated by the script": tune_peer(
            "ElasticMultiLinear", (8, 12, 16, 24, 32), (8, 6, 4, 3, 2, 1), converged, ALL
        ),
    }
    rounds = [{name: analyse() for name, (_, analyse) in programs.items()} for _ in range(repeats)]
    print(f"{len(BEAMS)} beams, 3 elements of 3 points, OpenSees {peer.VERSION}")
    for name, (choice, _) in programs.items():
        print(f"  {name}: {choice}; worst error {worst_error(rounds[0][name][0], converged):.2%}")
        print(f"    cases per second per core: {spread([1 / each[name][1] for each in rounds])}")
        if name != "lamella":
            print(f"    ratio: {spread([each[name][1] / each['lamella'][1] for each in rounds])}")


if __name__ == "__main__":
    main(parser_with_repeats(__doc__, 3).parse_args().repeats)
