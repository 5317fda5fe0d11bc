"""Makes plate-end.png, the README's picture: a chart of the report of `lamella solid`.

It is the beam of cases/plate-length.yaml, with strengths across the grain and in shear, under 20 kN with a
bond that stays elastic. Run it with /usr/bin/python3 after ./quickstart.
"""

import os
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
sys.path.insert(0, str(ROOT / "post"))
os.environ.setdefault("LAMELLA_COMMAND", str(ROOT / "build" / "lamella"))

import lamella  # noqa: E402

SETTINGS = {
    "materials.glulam.shear_strength": "5 MPa",
    "materials.glulam.tensile_strength_across": "1.5 MPa",
    "materials.glulam.compressive_strength_across": "4 MPa",
    "bonds.epoxy": "{law: elastic, adhesive: {E: 3000 MPa, G: 1100 MPa, thickness: 1 mm}, peel: {}}",
    "stages.0.until": "{load_factor: 20}",
}

result = lamella.run(ROOT / "cases" / "plate-length.yaml", command="solid", set=SETTINGS)
result.plot("left-end").savefig(HERE / "plate-end.png", dpi=130)
