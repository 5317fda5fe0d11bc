"""The mean stresses at a plate's end, by `lamella solid` and by CalculiX.

Needs the commands gmsh and ccx (Debian: gmsh, calculix-ccx). The beam is that of plate_against_calculix.py,
with its own mesh of 8-node elements. CalculiX's mean tractions are the forces in its plate and glue at a
cut, so they share nothing with lamella's links. `--store` rewrites the values that the tests compare with.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from plate_against_calculix import (
    DEPTH,
    GLUE,
    GLUE_LINE,
    LOAD,
    LOAD_AT,
    MIDDLE,
    PLATE_END,
    PLATES,
    TIMBER,
    WIDTH,
    deck,
    load_case,
    mesh,
    run_case,
    spread_over_depth,
)

STORED = Path(__file__).with_name("solid_calculix.json")
AVERAGING, TAPER, TIP_SHARE = DEPTH / 10, 100, 0.25
THIN = 0.5  # the columns beside the cut, whose mean stresses give its forces
KEYS = ("timber_shear_MPa", "timber_across_MPa", "timber_along_MPa", "stress_concentration_factor")


@dataclass(frozen=True)
class Plate:
    material: str
    tapered: bool

    def __str__(self):
        return f"{self.material}, {'tapered' if self.tapered else 'square'}"

    @property
    def thickness(self):
        return PLATES[self.material][0]

    @property
    def moduli(self):
        return PLATES[self.material][1]


CASES = [Plate(material, tapered) for material in PLATES for tapered in (False, True)]


def lamella_case(plate):
    def elastic(moduli):
        along, across, poisson, shear = moduli
        stiffness = {"E": f"{along} MPa", "E_across": f"{across} MPa", "G": f"{shear} MPa"}
        return {"law": "elastic", "poisson": poisson, **stiffness}

    case = load_case("plate-end-stresses")
    case["materials"] = {"glulam": elastic(TIMBER), "cfrp": elastic(plate.moduli)}
    if plate.moduli[0] == plate.moduli[1]:
        del case["materials"]["cfrp"]["E_across"]
    adhesive = {"E": f"{GLUE[0]} MPa", "G": f"{GLUE[3]} MPa", "thickness": f"{GLUE_LINE} mm"}
    case["bonds"]["glue"] = {"law": "elastic", "adhesive": adhesive, "peel": {}}
    piece = case["reinforcement"]["plate"]
    piece["plate"] = {"width": f"{WIDTH} mm", "thickness": f"{plate.thickness} mm"}
    if plate.tapered:
        piece["taper"] = {"length": f"{TAPER} mm", "end_thickness": f"{TIP_SHARE * plate.thickness} mm"}
    return case


def geometry(plate, corner, growth):
    """Half the beam in structured blocks. Elements grow from `corner` mm at the plate's end."""
    cut = [PLATE_END + AVERAGING + side * THIN for side in (-1, 0, 1)]
    xs = [0, PLATE_END - AVERAGING, PLATE_END, *cut, PLATE_END + TAPER, LOAD_AT, MIDDLE]
    ys = [-GLUE_LINE - plate.thickness, -GLUE_LINE, 0, DEPTH]

    def grading(start, end, origin):
        near, far = sorted(corner + (growth - 1) * abs(place - origin) for place in (start, end))
        count = max(1, int(np.ceil(np.log(far / near) / np.log(growth))))
        return count, (far / near) ** (np.sign(abs(end - origin) - abs(start - origin)) / count)

    along = [grading(*xs[i : i + 2], PLATE_END) for i in range(len(xs) - 1)]
    along[-1] = (max(4, along[-1][0]), 1)
    up = [grading(*ys[j : j + 2], 0) for j in range(3)]
    lines = []

    def curve(tag, start, end, count, ratio):
        lines.append(f"Line({tag}) = {{{start}, {end}}};")
        lines.append(f"Transfinite Curve{{{tag}}} = {count + 1} Using Progression {ratio};")

    points = {11 + 10 * i + j: (i, j) for i in range(len(xs)) for j in range(4)}
    for tag, (i, j) in points.items():
        left = (
            TIP_SHARE + (1 - TIP_SHARE) * np.clip((xs[i] - PLATE_END) / TAPER, 0, 1) if plate.tapered else 1
        )
        lines.append(f"Point({tag}) = {{{xs[i]}, {ys[j] if j else -GLUE_LINE - left * plate.thickness}, 0}};")
    for tag, (i, j) in points.items():
        if i < len(along):
            curve(100 + tag, tag, tag + 10, *along[i])
        if j < 3:
            curve(200 + tag, tag, tag + 1, *up[j])
    for j in range(3):
        blocks = [11 + 10 * i + j for i in range(0 if j == 2 else 2, len(along))]
        for tag in blocks:
            lines.append(f"Curve Loop({tag}) = {{{100 + tag}, {210 + tag}, -{101 + tag}, -{200 + tag}}};")
            lines.append(f"Plane Surface({tag}) = {{{tag}}}; Transfinite Surface{{{tag}}};")
        lines.append(f"Physical Surface({j + 1}) = {{{', '.join(map(str, blocks))}}};")
    return "\n".join([*lines, "Mesh.RecombineAll = 1; Mesh.SecondOrderIncomplete = 1;", ""])


def mirrored(nodes, elements):
    """The whole beam, from its left half."""
    offset = int(nodes[:, 0].max())
    twin = {int(n): int(n) + offset * (abs(x - MIDDLE) > 1e-5) for n, x, _ in nodes}
    more_nodes = [(twin[int(n)], 2 * MIDDLE - x, y) for n, x, y in nodes if twin[int(n)] != n]
    more_elements = [
        (row[0] + elements[:, 0].max(), row[1], *(twin[row[2 + k]] for k in (1, 0, 3, 2, 4, 7, 6, 5)))
        for row in elements
    ]
    return np.vstack([nodes, more_nodes]).round(7), np.vstack([elements, more_elements])


def write_deck(plate, folder, corner, growth, whole=False):
    """Asks for the stresses of glue and plate beside the cut, and for the face's displacements."""
    nodes, elements = mesh(geometry(plate, corner, growth), folder)
    if whole:
        nodes, elements = mirrored(nodes, elements)
    x_of = dict(zip(nodes[:, 0].astype(int), nodes[:, 1], strict=True))
    cut = PLATE_END + AVERAGING
    beside = [row for row in elements if row[1] < 3 and any(abs(x_of[n] - cut) < 1e-5 for n in row[2:6])]
    face = [
        int(nodes[(abs(nodes[:, 1] - x) < 1e-5) & (nodes[:, 2] == 0), 0][0])
        for x in (PLATE_END - AVERAGING, PLATE_END, cut)
    ]
    sets = [
        "*ELSET, ELSET=CUT",
        *(str(row[0]) for row in beside),
        "*NSET, NSET=FACE",
        *map(str, face),
        "*BOUNDARY",
    ]
    text = deck(nodes, elements, plate.moduli).replace("*BOUNDARY", "\n".join(sets))
    text = text.replace("*EL PRINT, ELSET=P1\nS", "*NODE PRINT, NSET=FACE\nU\n*EL PRINT, ELSET=CUT\nS")
    if whole:
        force = LOAD * 0.1 / WIDTH
        loads = spread_over_depth(nodes, 2 * MIDDLE, force) + spread_over_depth(
            nodes, 2 * MIDDLE - LOAD_AT, -force
        )
        text = text.replace("*CLOAD", "\n".join(["*CLOAD", *loads]))
    (folder / "beam.inp").write_text(text)
    return nodes, beside, face


def solve(folder):
    subprocess.run(["ccx", "beam"], cwd=folder, check=True, capture_output=True)


def read_ends(folder, nodes, beside, face):
    rows = [line.split() for line in (folder / "beam.dat").read_text().splitlines()]
    moved = {int(row[0]): float(row[1]) for row in rows if len(row) == 4 and row[0].isdigit()}
    points = np.array([row[:8] for row in rows if len(row) >= 8 and row[0].isdigit()], dtype=float)
    at = {int(node): (x, y) for node, x, y in nodes}
    gauss = np.array([5, 8, 5]) / 18
    weights = np.einsum("i,j,k", gauss, gauss, gauss).ravel()
    columns = {}
    for row in beside:
        corners = np.array([at[n] for n in row[2:6]])
        area = abs(np.cross(corners[2] - corners[0], corners[3] - corners[1])) / 2
        stress = weights @ points[points[:, 0] == row[0]][:, [2, 5]]
        centre = round(corners[:, 0].mean(), 4)
        columns[centre] = columns.get(centre, 0) + stress * area / np.ptp(corners[:, 0])
    centres = sorted(columns)
    axial, shear = (
        np.interp(PLATE_END + AVERAGING, centres, [columns[c][k] for c in centres]) for k in (0, 1)
    )
    outside, inside = TIMBER[0] * np.diff([moved[node] for node in face]) / AVERAGING
    nominal = LOAD * (PLATE_END - AVERAGING / 2) / (WIDTH * DEPTH**2 / 6)
    peel = -shear / AVERAGING
    return dict(
        zip(KEYS, (axial / AVERAGING, peel, inside + TIMBER[2] * peel, outside / nominal), strict=True)
    )


def calculix_ends(plate, folder, corner=0.005, growth=1.3):
    written = write_deck(plate, folder, corner, growth)
    solve(folder)
    return read_ends(folder, *written)


def lamella_ends(plate, folder, refinement=1):
    result = run_case(lamella_case(plate), folder, command="solid", set={"mesh.refinement": refinement})
    return result.stage["reinforcement"]["plate"]["left_end"]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--store", action="store_true")
    store = parser.parse_args().store
    peers, worst = {}, 0
    for plate in CASES:
        with tempfile.TemporaryDirectory() as folder:
            peer = peers[str(plate)] = calculix_ends(plate, Path(folder))
            own, finer = (lamella_ends(plate, folder, refinement) for refinement in (1, 3))
        print(f"{plate}\n{'CalculiX':>39}{'solid':>9}  from refinement 3")
        for key in KEYS:
            worst = max(worst, abs(own[key] / peer[key] - 1))
            print(
                f"  {key:28}{peer[key]:9.4f}{own[key] / peer[key] - 1:+9.2%}{own[key] / finer[key] - 1:+9.2%}"
            )
    if store:
        rounded = {
            name: {key: float(f"{value:.5g}") for key, value in peer.items()} for name, peer in peers.items()
        }
        STORED.write_text(json.dumps(rounded, indent=1) + "\n")
    return int(worst > 0.02)


if __name__ == "__main__":
    sys.exit(main())
