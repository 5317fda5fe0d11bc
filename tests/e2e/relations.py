"""Pairs of cases whose results must agree, whatever the beam. Each is made from a beam of mixed_beams.py."""

import copy
from collections.abc import Callable
from dataclasses import dataclass

from random_beams import mm, mpa


def number(text):
    return float(text.split()[0])


def glue(case):
    return case.get("bonds", {}).get("glue", {})


def piece(case):
    return case["reinforcement"]["piece"]


def unchanged(case, beam):
    pass


def add_thread(case, beam):
    case["materials"]["thread"] = {"law": "frp", "E": "40 GPa", "tensile_strength": "4000 MPa"}
    face = "top" if piece(case)["face"] == "bottom" else "bottom"
    ends = {"from": mm(0.47 * beam.span), "to": mm(0.52 * beam.span)}
    plate = {"width": "0.5 mm", "thickness": "0.1 mm"}
    case["reinforcement"]["thread"] = {
        "material": "thread",
        "plate": plate,
        "face": face,
        "bond": "perfect",
        **ends,
    }


def add_faint_preload(case, beam):
    loads = copy.deepcopy(case["stages"][-1]["loads"])
    case["stages"].insert(-1, {"name": "faint", "loads": loads, "until": {"load_factor": 1e-6}})


def add_faint_friction(case, beam):
    glue(case)["friction"] = "0.0001 MPa"


def add_faint_prestress(case, beam):
    piece(case)["prestress"] = "1 N"


def nudge_modulus(case, beam):
    wood = case["materials"]["wood"]
    wood["E"] = mpa(1.001 * number(wood["E"]))


def make_perfect(case, beam):
    piece(case)["bond"] = "perfect"
    piece(case).pop("anchorage", None)


def make_very_stiff(case, beam):
    case["bonds"]["glue"] = {"law": "elastic", "shear": {"stiffness": "20000 MPa/mm"}}
    piece(case).pop("anchorage", None)


def make_feeble(case, beam):
    case["bonds"]["glue"] = {"law": "elastic", "shear": {"stiffness": "1e-6 MPa/mm"}}


def make_bare(case, beam):
    """Any groove stays, with a piece of no stiffness in it."""
    make_perfect(case, beam)
    case["materials"]["strong"] = {"law": "elastic", "E": "0.001 MPa"}


def make_peel_very_strong(case, beam):
    """Stiff and strong, with the energy of shear, so that the mix of modes no longer matters."""
    shear, peel = glue(case)["shear"], glue(case)["peel"]
    stiffness = 10 * number(peel["stiffness"])
    strength = (number(shear["energy"]) * stiffness) ** 0.5
    peel.update(stiffness=f"{stiffness:.5g} MPa/mm", strength=mpa(strength), energy=shear["energy"])


def remove_peel(case, beam):
    del glue(case)["peel"]


def slips(beam):
    return "perfect" not in beam.features


def hangs_on_its_bond(beam):
    """A built-in end holds a reinforcement too."""
    built_in = beam.case["supports"][0]["type"] == "fixed" and "from" not in piece(beam.case)
    return slips(beam) and not built_in and not {"anchor", "prestress"} & beam.features


def last_run(summary):
    return [stage for stage in summary["stages"] if stage["stop_reason"] != "not_run"][-1]


@dataclass
class Relation:
    name: str
    applies: Callable
    one: Callable
    other: Callable
    tolerance: (
        float  # on the peak load; the work done, which measures what follows the peak, has five times it
    )
    same_mode: bool = True  # else a change of failure mode may explain a difference

    def cases(self, beam):
        for change in self.one, self.other:
            case = copy.deepcopy(beam.case)
            change(case, beam)
            yield case

    def broken_by(self, *summaries):
        """What disagrees, or None."""
        one, other = map(last_run, summaries)
        if one["name"] != other["name"]:
            return f"ends in stage {one['name']} against {other['name']}"
        if one["failure_mode"] != other["failure_mode"] and not self.same_mode:
            return None
        for key, tolerance in ("peak_load_N", self.tolerance), ("work_Nmm", 5 * self.tolerance):
            # A stage that has collapsed stops where it is, so its work is not that to the same deflection.
            # Nor is that of a beam which, at the same load, has failed in another way.
            alike = one["failure_mode"] == other["failure_mode"]
            comparable = key == "peak_load_N" or (
                alike and one["stop_reason"] == other["stop_reason"] == "deflection"
            )
            if comparable and one[key] and abs(other[key] / one[key] - 1) > tolerance:
                figures = (f"{stage[key]:.5g} ({stage['failure_mode']})" for stage in (one, other))
                return f"{key} {' against '.join(figures)}"
        return None


RELATIONS = [
    Relation("vanishing piece", lambda beam: True, unchanged, add_thread, 0.01),
    Relation("vanishing preload", lambda beam: True, unchanged, add_faint_preload, 0.01),
    Relation(
        "vanishing friction",
        lambda beam: "bilinear" in beam.features and "friction" not in beam.features,
        unchanged,
        add_faint_friction,
        0.01,
    ),
    Relation(
        "vanishing prestress",
        lambda beam: "prestress" not in beam.features,
        unchanged,
        add_faint_prestress,
        0.01,
    ),
    Relation("small change", lambda beam: True, unchanged, nudge_modulus, 0.01, same_mode=False),
    Relation("very stiff bond", slips, make_perfect, make_very_stiff, 0.03),
    Relation("feeble bond", hangs_on_its_bond, make_bare, make_feeble, 0.03),
    Relation(
        "very strong peel",
        lambda beam: {"bilinear", "peel"} <= beam.features and "friction" not in beam.features,
        remove_peel,
        make_peel_very_strong,
        0.03,
    ),
]
