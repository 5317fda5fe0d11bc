"""Beams whose response to a pulse has a closed form. Units: N, mm, s, tonne."""

import math

import numpy as np

LENGTH, WIDTH, DEPTH = 3000.0, 100.0, 100.0
E, DENSITY = 12000.0, 5e-10
EI = E * WIDTH * DEPTH**3 / 12
MASS, AREA = 0.2, 1e6
STIFFNESS = 48 * EI / LENGTH**3  # under a central load
OMEGA = math.sqrt(STIFFNESS / MASS)
PERIOD = 2 * math.pi / OMEGA


COARSE = {"mesh": {"elements": 6, "layers": 24}}


def triangle(peak_kpa, duration):
    return {"shape": "triangular", "peak": f"{peak_kpa} kPa", "duration": f"{duration} s"}


def kick(impulse):
    """A pulse of this many N s on AREA, far shorter than any period here."""
    return triangle(2e3 * impulse / AREA / 1e-4, 1e-4)


def shot(pulse, duration, **keys):
    loads = [{"at": f"{LENGTH / 2} mm", "area": f"{AREA} mm2"}]
    return {
        "name": "shot",
        "type": "dynamic",
        "pulse": pulse,
        "loads": loads,
        "duration": f"{duration} s",
    } | keys


def central_load(name, force):
    loads = [{"at": f"{LENGTH / 2} mm", "force": f"{force} N"}]
    return {"name": name, "loads": loads, "until": {"load_factor": 1}}


def beam(*stages, **material):
    """Simply supported, with its own mass and next to no shear deformation."""
    wood = {"law": "elastic", "E": f"{E} MPa", "G": "1e8 MPa", "density": f"{DENSITY} t/mm3"}
    section = {"width": f"{WIDTH} mm", "depth": f"{DEPTH} mm", "material": "wood"}
    return {
        "lamella": 1,
        "materials": {"wood": wood | material},
        "beam": {"length": f"{LENGTH} mm", "section": section},
        "supports": [{"at": "0 mm", "type": "pin"}, {"at": f"{LENGTH} mm", "type": "roller"}],
        "stages": list(stages),
        "output": {"fields": "none"},
    }


def uniform(stage):
    return stage | {"loads": [{"width": f"{AREA / LENGTH} mm"}]}


def oscillator(*stages, **material):
    """All the mass is at mid-span, so there is one mode."""
    case = beam(*stages, density="0 kg/m3", **material)
    return case | {
        "masses": [{"at": f"{LENGTH / 2} mm", "mass": f"{MASS} t"}],
        "mesh": {"elements": 2, "points": 3},
    }


YIELD_FORCE = 1250.0
YIELD_DEFLECTION = YIELD_FORCE / STIFFNESS


def plastic_deflection(impulse):
    """Where the plastic oscillator has dissipated the energy of a kick."""
    return impulse**2 / (2 * MASS * YIELD_FORCE) + YIELD_DEFLECTION / 2


def plastic_oscillator(*stages):
    """A rigid beam on two yielding supports: elastic, then perfectly plastic, with the same period."""
    case = oscillator(*stages, E=f"{1e5 * E} MPa", G=f"{1e5 * E} MPa")
    for support in case["supports"]:
        support |= {"stiffness": f"{STIFFNESS / 2} N/mm", "capacity": f"{YIELD_FORCE / 2} N"}
    return case


def breaking_deflection(strength=40):
    """Of the oscillator, when a face reaches this stress."""
    return strength * WIDTH * DEPTH**2 / 6 * 4 / LENGTH / STIFFNESS


def brittle(strength=40):
    return {"law": "timber", "tensile_strength": f"{strength} MPa", "compressive_strength": "400 MPa"}


def triangle_response(time, duration):
    """Deflection of an elastic oscillator over the static one (Biggs 1964, section 2.3)."""
    phase, end = OMEGA * time, OMEGA * duration
    during = 1 - np.cos(phase) + np.sin(phase) / end - time / duration
    after = (np.sin(phase) - np.sin(phase - end)) / end - np.cos(phase)
    return np.where(time < duration, during, after)
