"""The beam model's debonding load over the solid's, for a grid of plates and bonds.

The beam is that of plate-length, with elastic timber. All values are assumed.
Prints the tables of docs/solid.md.
"""

import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "e2e"))
from harness import load_case, run_case

CFRP = {"E": "165 GPa", "E_across": "9 GPa", "G": "5 GPa"}
STEEL = {"E": "210 GPa", "G": "81 GPa"}
PLATES = {
    "GFRP, 3 mm": ({"E": "40 GPa", "E_across": "8 GPa", "G": "4 GPa"}, 3),
    "CFRP, 1.4 mm": (CFRP, 1.4),
    "CFRP, 2.8 mm": (CFRP, 2.8),
    "steel, 6 mm": (STEEL, 6),
}
GLUE = {"E": "3000 MPa", "G": "1100 MPa", "thickness": "1 mm"}


def mode(strength, energy):
    return {"strength": f"{strength} MPa", "energy": f"{energy} N/mm"}


BONDS = {
    "slip alone": {"law": "bilinear", "adhesive": GLUE, "shear": mode(5, 0.5)},
    "equal energies": {"law": "bilinear", "adhesive": GLUE, "shear": mode(5, 0.5), "peel": mode(3, 0.5)},
    "plate-length": {"law": "bilinear", "adhesive": GLUE, "shear": mode(5, 0.5), "peel": mode(2, 0.3)},
    "tough": {"law": "bilinear", "adhesive": GLUE, "shear": mode(6, 1.5), "peel": mode(3, 0.5)},
    "exponential": {"law": "exponential", "shear": mode(5, 0.5), "peel": mode(2, 0.3)},
}


def plated_case(plate, bond):
    material, thickness = plate
    case = load_case("plate-length")
    case["materials"] = {
        "glulam": {"law": "elastic", "E": "11500 MPa", "E_across": "300 MPa", "G": "650 MPa"},
        "plate": {"law": "elastic", **material},
    }
    case["bonds"]["epoxy"] = bond
    case["reinforcement"]["plate"] |= {"material": "plate", "glue_line": "1 mm"}
    case["reinforcement"]["plate"]["plate"]["thickness"] = f"{thickness} mm"
    case["stages"][0]["until"] = {"load_drop": 0.02}
    case["output"] = {"fields": "none"}
    return case


def debonding_load(command, plate, bond, folder):
    return run_case(plated_case(plate, bond), folder, command=command).stage["peak_load_N"]


def judge_the_laws(folder):
    """Sets each law beside linear fracture mechanics, for a crack of 2 mm at the plate's end."""
    plate = PLATES["CFRP, 1.4 mm"]
    case = plated_case(plate, {"law": "elastic", "adhesive": GLUE, "peel": {}})
    case["reinforcement"]["plate"]["unbonded"] = [{"from": "1100 mm", "to": "1102 mm"}]
    case["stages"][0]["until"] = {"load_factor": 1}
    end = run_case(case, folder, command="solid").stage["reinforcement"]["plate"]["left_end"]
    rate, share = end["energy_release_rate_N_per_mm"], end["mode_II_share"]
    print(f"\nShare of mode II: {share:.2f}. Loads in kN.")
    for strength, energy in ((2, 0.3), (0.5, 0.02)):
        rules = {"Benzeggagh-Kenane": energy + (0.5 - energy) * share**2}
        rules["linear interaction"] = 1 / ((1 - share) / energy + share / 0.5)
        print(f"Peel of {strength} MPa and {energy} N/mm")
        for name, toughness in rules.items():
            print(f"  fracture mechanics, {name}: {(toughness / rate) ** 0.5:.1f}")
        for bond in (BONDS["plate-length"], BONDS["exponential"]):
            weakened = bond | {"peel": mode(strength, energy)}
            beam, solid = (debonding_load(command, plate, weakened, folder) for command in ("run", "solid"))
            print(f"  {bond['law']}: beam {beam / 1000:.1f}, solid {solid / 1000:.1f}", flush=True)
    strong = BONDS["plate-length"] | {"shear": mode(12.5, 0.5), "peel": mode(5, 0.3)}
    load = debonding_load("solid", plate, strong, folder)
    print(f"The first with 2.5 times its strengths: solid {load / 1000:.1f}")


def main():
    print("| Plate |", " | ".join(BONDS), "|\n|" + "---|" * (1 + len(BONDS)))
    with tempfile.TemporaryDirectory() as folder:
        for name, plate in PLATES.items():
            cells = []
            for bond in BONDS.values():
                beam, solid = (debonding_load(command, plate, bond, folder) for command in ("run", "solid"))
                cells.append(f"{beam / solid:.3f} ({solid / 1000:.1f})")
            print(f"| {name} |", " | ".join(cells), "|", flush=True)
        judge_the_laws(folder)


if __name__ == "__main__":
    main()
