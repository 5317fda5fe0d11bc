"""Keys and numbers of a result in the words and units that engineers read."""

import math
from dataclasses import dataclass
from typing import Any

# The end of a key, the unit shown, and the factor to it. The first that fits is taken.
SUFFIXES = [
    ("_N_per_mm", "kN/mm", 1e-3),
    ("_mm_per_s", "m/s", 1e-3),
    ("_per_mm", "1/m", 1e3),
    ("_per_s", "1/s", 1.0),
    ("_kPa_ms", "kPa·ms", 1.0),
    ("_Nmm2", "kN·m²", 1e-9),
    ("_Nmm", "kN·m", 1e-6),
    ("_N", "kN", 1e-3),
    ("_mm2", "mm²", 1.0),
    ("_mm3", "mm³", 1.0),
    ("_mm4", "mm⁴", 1.0),
    ("_rad", "°", 180 / math.pi),
    ("_s", "ms", 1e3),
    ("_percent", "%", 1.0),
    *((f"_{unit}", unit, 1.0) for unit in ("mm", "MPa", "kPa", "ms", "kg")),
]
SPELLINGS = {"frp": "FRP", "mor": "MOR", "moe": "MOE", "cov": "COV", "max": "largest"}
ROUNDING = 1e-9  # in any unit shown, less than this is what arithmetic left of a zero


@dataclass(frozen=True)
class Quantity:
    name: str
    unit: str
    factor: float

    @property
    def label(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name


SPECIAL = {
    "work_Nmm": Quantity("Work done", "J", 1e-3),
    "energy_error": Quantity("Energy error", "%", 100),
    "solve_seconds": Quantity("Solving time", "s", 1),
    "pressure_MPa": Quantity("Pressure", "kPa", 1e3),
    "failure_x_mm": Quantity("Failure at x", "mm", 1),
    "earlier_load_N": Quantity("Load of earlier stages", "kN", 1e-3),
    "earlier_axial_load_N": Quantity("Axial load of earlier stages", "kN", 1e-3),
    "failure_load_N": Quantity("Load at first failure", "kN", 1e-3),
    "x_mm": Quantity("x", "mm", 1),
    "timber_along_MPa": Quantity("Timber, along the grain", "MPa", 1),
    "timber_shear_MPa": Quantity("Timber, shear", "MPa", 1),
    "timber_across_MPa": Quantity("Timber, across the grain", "MPa", 1),
    "reinforcement_along_MPa": Quantity("Reinforcement, along it", "MPa", 1),
    "energy_release_rate_N_per_mm": Quantity("Energy release rate", "N/mm", 1),
    "puck_fibre": Quantity("Puck fibre index", "", 1),
    "puck_interfibre": Quantity("Puck inter-fibre index", "", 1),
    "tsai_wu": Quantity("Tsai–Wu index", "", 1),
    "maximum_stress": Quantity("Maximum-stress index", "", 1),
}


def words(name: str) -> str:
    """`frp_rupture` as "FRP rupture". Not for the user's own names."""
    return " ".join(SPELLINGS.get(word, word) for word in name.split("_"))


def sentence(name: str) -> str:
    text = words(name)
    return text[:1].upper() + text[1:]


def quantity(key: str) -> Quantity:
    if key in SPECIAL:
        return SPECIAL[key]
    for suffix, unit, factor in SUFFIXES:
        if key.endswith(suffix):
            return Quantity(sentence(key.removesuffix(suffix)), unit, factor)
    return Quantity(sentence(key), "", 1.0)


def magnitude(value: str | float) -> float:
    """The number of a quantity in a resolved case, which gives all lengths in mm."""
    return float(str(value).split()[0])


def tidy(value: Any) -> str:
    """A quantity of a resolved case, short enough for a drawing."""
    unit = str(value).partition(" ")[2].replace("*", "·").replace("m2", "m²")
    return f"{number(magnitude(value))} {unit}".strip()


def known(value: Any) -> bool:
    return value is not None and value == value and value != ""


def number(value: float | None, digits: int = 4) -> str:
    """To `digits` significant figures, but never rounding whole numbers."""
    if value is None or not math.isfinite(value):
        return "–"
    if value and not 1e-4 <= abs(value) < 1e7:
        return f"{value:.{digits - 1}e}".replace("-", "−")
    text = f"{value + 0.0:.0f}" if abs(value) >= 10 ** (digits - 1) else f"{value + 0.0:.{digits}g}"
    return text.replace("-", "−")


def as_text(value: str | float) -> str:
    return value if isinstance(value, str) else number(value)


def figure(key: str, value: Any) -> str:
    """The value of a key in the unit shown for it."""
    if not known(value):
        return "–"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return (
            words(value)
            if key.endswith(("_mode", "_reason", "kind", "status", "cause", "_from", "caveat"))
            else value
        )
    shown = value * quantity(key).factor
    if key == "energy_error":
        return number(shown, 2) if abs(shown) >= 0.01 else "<0.01"
    return number(0 if abs(shown) < ROUNDING else shown)


def with_unit(key: str, value: Any) -> str:
    unit = quantity(key).unit if known(value) else ""
    return figure(key, value) + (unit if unit in ("", "°", "%") else f"\N{NO-BREAK SPACE}{unit}")
