"""Seeded beams with one glued plate, whose ends `run` and `solid` both report. All values are assumed."""

import random

TIMBERS = {
    "glulam": {"E": "11500 MPa", "E_across": "300 MPa", "G": "650 MPa"},
    "soft": {"E": "8000 MPa", "E_across": "230 MPa", "G": "450 MPa"},
    "hardwood": {"E": "16000 MPa", "E_across": "900 MPa", "G": "1000 MPa"},
}
# Moduli, thermal expansion and the range of thickness in mm
PLATES = {
    "cfrp": ({"E": "165 GPa", "E_across": "9 GPa", "G": "5 GPa"}, 0, (0.6, 4)),
    "steel": ({"E": "210 GPa", "G": "81 GPa"}, 12e-6, (2, 12)),
    "gfrp": ({"E": "40 GPa", "E_across": "8 GPa", "G": "3.5 GPa"}, 7e-6, (2, 8)),
}
# How far `run` may be from the solid
TOLERANCES = {"timber_shear_MPa": 0.10, "timber_across_MPa": 0.15}
ACTIONS = ("points", "line", "prestress", "graded", "late", "climate", "axial", "cohesive")


def mm(value):
    return f"{value:.6g} mm"


def static(name, *loads):
    return {"name": name, "loads": list(loads), "control": "load", "steps": 2, "until": {"load_factor": 1}}


def section(draw, width, depth):
    if draw.random() < 0.7:
        return {"width": mm(width), "depth": mm(depth), "material": draw.choice(list(TIMBERS))}
    layers = [("hardwood", 1), ("soft", 4), ("glulam", 1)]
    return {
        "width": mm(width),
        "laminations": [{"material": name, "thickness": mm(share * depth / 6)} for name, share in layers],
    }


def add_action(case, action, draw, span, moment):
    """Gives the case its stages. `moment` stresses the bare beam to 10 MPa."""
    plate = case["reinforcement"]["plate"]
    points = [{"at": mm(span * i / 3), "force": f"{3 * moment / span:.6g} N"} for i in (1, 2)]
    line = {"force_per_length": f"{8 * moment / span**2:.6g} N/mm"}
    case["stages"] = [static("load", *([line] if action == "line" else points))]
    if action in ("prestress", "graded"):
        plate["prestress"] = (
            f"{60 * moment / span:.6g} N" if action == "graded" else f"{20 * moment / span:.6g} N"
        )
    if action == "graded":
        plate["prestress_grading"] = {"length": mm(span / 16), **draw.choice([{}, {"steps": 3}])}
    if action == "late":
        plate["bonded_at"] = "load"
        case["stages"].insert(0, static("before", line))
    if action == "climate":
        case["stages"] = [
            {"name": "climate", "type": "long_term", "temperature_change": "-30 K", "moisture_change": "4 %"}
        ]
    if action == "axial":
        case["stages"] = [static("load", line, {"at": mm(span), "axial": f"{100 * moment / span:.6g} N"})]
    if action == "cohesive":
        bond = case["bonds"]["glue"]
        bond |= {"law": "bilinear", "shear": {"strength": "12 MPa", "energy": "12 N/mm"}}
        if "peel" in bond:
            bond["peel"] = {"strength": "6 MPa", "energy": "3 N/mm"}


def glued_plate(seed):
    """A case, and a few words on it."""
    draw = random.Random(seed)
    action, kind = ACTIONS[seed % len(ACTIONS)], draw.choice(["cfrp", "cfrp", "steel", "steel", "gfrp"])
    moduli, expansion, thicknesses = PLATES[kind]
    depth, width = 6 * draw.randint(20, 100), draw.randint(60, 200)
    span, thickness = depth * draw.randint(12, 20), round(draw.uniform(*thicknesses), 1)
    start = round(draw.choice([0.7 * depth, 2 * depth, span / 4]))
    length = span - 2 * start
    if action != "graded" and draw.random() < 0.2:
        start, length = round(span / 5), round(depth * draw.uniform(0.5, 2))
    plate = {
        "material": kind,
        "plate": {"width": mm(width * draw.choice([0.3, 0.6, 1, 1])), "thickness": mm(thickness)},
        "face": draw.choice(["bottom", "bottom", "top"]),
        "from": mm(start),
        "to": mm(start + length),
        "bond": "glue",
        "averaging_length": mm(depth * draw.choice([0.02, 0.1, 0.1, 0.1, 0.3])),
    }
    if draw.random() < 0.3:
        plate["taper"] = {"length": mm(min(length / 4, 40 * thickness)), "end_thickness": mm(thickness / 4)}
    glue = draw.choice([300, 3000, 3000, 11000])
    bond = {
        "law": "elastic",
        "adhesive": {
            "E": f"{glue} MPa",
            "G": f"{glue / 2.7:.0f} MPa",
            "thickness": mm(draw.choice([0.3, 1, 2])),
        },
        **({"peel": {}} if draw.random() < 0.6 else {}),
    }
    swelling = {"thermal_expansion": "4e-6 1/K", "moisture_expansion": 0.01}
    materials = {name: {"law": "elastic", **timber, **swelling} for name, timber in TIMBERS.items()}
    materials[kind] = {"law": "elastic", **moduli, "thermal_expansion": f"{expansion} 1/K"}
    case = {
        "lamella": 1,
        "materials": materials,
        "bonds": {"glue": bond},
        "beam": {"length": mm(span), "section": section(draw, width, depth)},
        "reinforcement": {"plate": plate},
        "supports": [{"at": "0 mm", "type": "pin"}, {"at": mm(span), "type": "roller"}],
        "output": {"fields": "none"},
    }
    add_action(case, action, draw, span, 10 * width * depth**2 / 6)
    if draw.random() < 0.4:
        for support in case["supports"]:
            support["bearing_length"] = mm(depth / 3)
    traits = [f"{kind} {thickness} mm", plate["face"], action]
    traits += ["tapered"] * ("taper" in plate) + ["short"] * (length <= 2 * depth)
    traits += ["no peel"] * ("peel" not in bond) + ["layup"] * ("laminations" in case["beam"]["section"])
    traits += ["bearings"] * ("bearing_length" in case["supports"][0])
    return case, ", ".join(traits)
