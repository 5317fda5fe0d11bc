"""Seeded beams in which every pair of features meets, and the relations that their results must keep.

As a script: mixed_beams.py [FIRST [COUNT]] runs that many, and lists those that do not pass.
"""

import copy
import random
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from harness import run_case
from random_beams import bond, frp, loads_on, mm, mpa, placement, steel, timber
from relations import RELATIONS, number

TIME_LIMIT = 120  # seconds a run
# From the warnings that say why a figure is in doubt. A broken relation still fails with one.
DOUBTS = ("failed in several places", "no real bond can", "is one of several")
SYSTEMS = {
    "simple": ["pin", "roller"],
    "propped": ["fixed", "roller"],
    "two spans": ["pin", "roller", "roller"],
    "cantilever": ["fixed"],
}


@dataclass
class Beam:
    case: dict
    width: float
    depth: float
    span: float
    length: float
    load_factor: float  # at which the bare timber would reach about its strength
    features: set


def bare_beam(draw):
    depth = draw.randrange(160, 420, 20)
    width, span = max(80, round(depth * draw.uniform(0.3, 0.6))), 6 * round(depth * draw.uniform(10, 18) / 6)
    system = draw.choice(["simple"] * 4 + list(SYSTEMS))
    span //= 3 if system == "cantilever" else 1
    length = 2 * span if system == "two spans" else span
    loads = loads_on(draw, 0, span) + (loads_on(draw, span, span) if system == "two spans" else [])
    wood = {**timber(draw), "creep_factor": 0.6, "moisture_expansion": 0.01}
    case = {
        "lamella": 1,
        "materials": {"wood": wood},
        "beam": {
            "length": mm(length),
            "section": {"width": mm(width), "depth": mm(depth), "material": "wood"},
        },
        "supports": [{"at": mm(i * span), "type": kind} for i, kind in enumerate(SYSTEMS[system])],
        "monitor": mm(span if system == "cantilever" else span / 2),
        "output": {"fields": "none"},
        "stages": [{"name": "bending", "loads": loads, "until": {"deflection": mm(span / 30)}}],
    }
    total = sum(1e3 if "force" in load else span for load in loads) * span / length
    moment = total * span * (0.75 if system == "cantilever" else 0.25)
    strength = min(number(wood["tensile_strength"]), number(wood["compressive_strength"]))
    return Beam(case, width, depth, span, length, strength * width * depth**2 / 6 / moment, set())


def shape(draw, beam, kind, is_steel, top):
    if kind != "sides":
        return placement(draw, kind, beam.width, beam.depth, is_steel, top)
    height = beam.depth * draw.choice([0.25, 0.5, 0.95])
    centre = height / 2 + beam.depth * 0.02
    return {
        "count": 2,
        "plate": {"width": mm(height), "thickness": mm(draw.uniform(1, 3))},
        "face": "sides",
        "height": mm(beam.depth - centre if top else centre),
    }


def add_reinforcement(draw, beam):
    case, has = beam.case, beam.features
    kind, is_steel = draw.choice(["plate", "plate", "plate", "bars", "bars", "sides"]), draw.random() < 0.4
    case["materials"]["strong"] = steel(draw) if is_steel else frp(draw)
    # A fifth lie on the side that is mostly compressed.
    top = (len(case["supports"]) == 1) != (draw.random() < 0.2)
    piece = {**shape(draw, beam, kind, is_steel, top), "material": "strong", "bond": "perfect"}
    case["reinforcement"] = {"piece": piece}
    has.add(kind)
    if draw.random() < 0.6:
        piece["from"], piece["to"] = (
            mm(beam.length * draw.uniform(*ends)) for ends in ((0.02, 0.25), (0.75, 0.98))
        )
    if draw.random() < 0.85:
        glue = bond(draw, kind == "plate")
        case["bonds"], piece["bond"] = {"glue": glue}, "glue"
        if glue["law"] == "bilinear" and draw.random() < 0.3:
            glue["friction"] = mpa(number(glue["shear"]["strength"]) * draw.uniform(0.05, 0.3))
        has.update({glue["law"]}, {"peel", "friction"} & set(glue))
        if draw.random() < 0.3:
            piece["anchorage"] = draw.choice(
                [{"type": "clamp"}, {"type": "spring", "stiffness": "100 kN/mm"}]
            )
            if draw.random() < 0.4:
                piece["anchorage"]["capacity"] = f"{draw.uniform(10, 60):.3g} kN"
            has.add("anchor")
    else:
        has.add("perfect")
    if kind == "plate" and draw.random() < 0.25:
        thickness = number(piece["plate"]["thickness"])
        piece["taper"] = {
            "length": mm(beam.length / 25),
            "end_thickness": mm(thickness * draw.uniform(0.3, 0.7)),
        }
        has.add("taper")
    if draw.random() < 0.25:
        piece["prestress"] = f"{prestress_that_holds(beam) * draw.uniform(0.3, 1):.5g} N"
        has.add("prestress")


def prestress_that_holds(beam):
    """A fifth of the piece's strength, and no more than 1.5 MPa on the timber."""
    piece, material = beam.case["reinforcement"]["piece"], beam.case["materials"]["strong"]
    plate = piece.get("plate")
    area = (
        number(plate["width"]) * number(plate["thickness"])
        if plate
        else 0.785 * number(piece["bar"]["diameter"]) ** 2
    )
    strength = number(material.get("yield_strength") or material["tensile_strength"])
    return min(0.2 * strength * area * piece.get("count", 1), 1.5 * beam.width * beam.depth)


def vary_timber(draw, beam):
    case, has = beam.case, beam.features
    if draw.random() < 0.2:
        start = beam.length * draw.uniform(0.1, 0.8)
        factor = round(draw.uniform(0.6, 0.9), 2)
        case["beam"]["defects"] = [
            {"from": mm(start), "to": mm(start + beam.depth / 2), "strength_factor": factor}
        ]
        has.add("defect")
    if draw.random() < 0.2:
        core = copy.deepcopy(case["materials"]["wood"])
        core.update(
            {key: mpa(0.8 * number(core[key])) for key in ("E", "tensile_strength", "compressive_strength")}
        )
        case["materials"]["core"] = core
        layers = [(0.2, "wood"), (0.6, "core"), (0.2, "wood")]
        laminations = [{"thickness": mm(share * beam.depth), "material": name} for share, name in layers]
        case["beam"]["section"] = {"width": mm(beam.width), "laminations": laminations}
        has.add("layup")
    if draw.random() < 0.2:
        case["supports"][-1]["stiffness"] = f"{draw.uniform(5, 100):.3g} kN/mm"
        has.add("springs")
    if draw.random() < 0.25:
        case["beam"]["geometry"] = "corotational"
        has.add("corotational")


def add_earlier_stages(draw, beam):
    case, has, earlier = beam.case, beam.features, []
    if draw.random() < 0.2:
        force = beam.width * beam.depth * draw.choice([-1.5, -0.5, 1])
        loads = [{"at": mm(beam.length), "axial": f"{force:.5g} N"}]
        earlier.append({"name": "axial", "loads": loads, "until": {"load_factor": 1}})
        has.add("axial")
    history = {name for name in ("late bonding", "creep", "unloading") if draw.random() < 0.22}
    if history:
        until = {"load_factor": float(f"{beam.load_factor * draw.uniform(0.15, 0.4):.4g}")}
        earlier.append({"name": "dead", "loads": copy.deepcopy(case["stages"][0]["loads"]), "until": until})
    if "creep" in history:
        earlier.append({"name": "years", "type": "long-term"})
    if "unloading" in history:
        earlier.append({"name": "off", "unload": "dead"})
    case["stages"][:0] = earlier
    if "late bonding" in history:
        case["reinforcement"]["piece"]["bonded_at"] = case["stages"][len(earlier) - len(history) + 1]["name"]
    has.update(history)


def mixed_beam(seed):
    draw = random.Random(seed)
    beam = bare_beam(draw)
    add_reinforcement(draw, beam)
    vary_timber(draw, beam)
    add_earlier_stages(draw, beam)
    return beam


def relation_for(seed, beam):
    return random.Random(f"relation {seed}").choice([each for each in RELATIONS if each.applies(beam)])


class Unfinished(Exception):
    pass


def run_to_end(case, folder):
    try:
        result = run_case(case, folder, status=None, timeout=TIME_LIMIT)
    except subprocess.TimeoutExpired as late:
        raise Unfinished(f"no end in {TIME_LIMIT} s") from late
    if result.returncode != 0:
        raise Unfinished(f"exit status {result.returncode}: {result.summary.get('message') or result.stderr}")
    return result.summary


def audit_findings(summary):
    """A loose length that buckles is a fact about the beam; any other finding is a fault of the model."""
    findings = [text for text in summary["warnings"] if "audit:" in text or "energy balances" in text]
    return [text for text in findings if "cannot prise" not in text]


def verdict(seed, folder):
    """None for a beam that passes; else its kind of fault, and what is wrong."""
    beam = mixed_beam(seed)
    relation = relation_for(seed, beam)
    try:
        one, other = (run_to_end(case, folder) for case in relation.cases(beam))
    except Unfinished as reason:
        return "unfinished", f"{relation.name}: {reason}"
    if findings := audit_findings(one) + audit_findings(other):
        return "warned", f"{relation.name}: {findings[0]}"
    broken = relation.broken_by(one, other)
    doubted = any(words in text for text in one["warnings"] + other["warnings"] for words in DOUBTS)
    return broken and ("warned" if doubted else "silent", f"{relation.name}: {broken}")


def faults(seeds, folder):
    """Yields a line for each beam that does not pass."""
    with ThreadPoolExecutor(2) as pool:
        for seed, fault in zip(seeds, pool.map(lambda seed: verdict(seed, folder), seeds), strict=True):
            if fault:
                yield f"beam {seed}: {': '.join(fault)}"


if __name__ == "__main__":
    first, count = (int(word) for word in [*sys.argv[1:], *["0", "1000"][len(sys.argv) - 1 :]])
    passed = count
    with tempfile.TemporaryDirectory() as scratch:
        for line in faults(range(first, first + count), scratch):
            print(line, flush=True)
            passed -= 1
    print(f"{passed} of {count} passed")
