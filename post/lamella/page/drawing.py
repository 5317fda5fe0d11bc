"""The beam from the side, with its supports, reinforcement, masses and each stage's loads."""

import math
from itertools import pairwise
from typing import Any

from ..quantities import known, magnitude, number, tidy, words
from ..run_view import Part, RunView, Stage
from .cross_section import WOODS, Given, cross_section, part_colour
from .markup import Markup, joined, tag
from .sketch import LETTER, arrow, box, dimension, path, sheet, text

LEFT, RIGHT, SHEET_WIDTH = 70.0, 890.0, 960
MOST_ELEVATIONS = 4
BAND_PITCH = 38.0  # line loads are stacked, each a band and its label


def upright_arrow(x: float, top: float, bottom: float, upward: bool) -> Markup:
    tail, tip = (bottom, top) if upward else (top, bottom)
    return arrow((x, tail), (x, tip), min(9, (bottom - top) / 3))


class Elevation:
    """The beam's top is at y = 0."""

    def __init__(self, run: RunView) -> None:
        self.run, self.case = run, run.result.case
        self.true_depth = run.depth * (RIGHT - LEFT) / run.length
        self.depth = max(self.true_depth, 30.0)
        self.top = -12.0  # of all that is drawn
        self.labels: list[tuple[float, float, float]] = []

    def x(self, position: Any) -> float:
        return LEFT + (RIGHT - LEFT) * magnitude(position) / self.run.length

    def y(self, height: float) -> float:
        return self.depth * (1 - height / self.run.depth)

    def label(self, x: float, y: float, words: str, kind: str = "load-text") -> Markup:
        """Moves up until it is clear of the others."""
        half = LETTER * len(words) / 2 + 3
        x = min(max(x, half), SHEET_WIDTH - half)
        while any(
            abs(y - level) < 13 and abs(x - middle) < half + reach for middle, reach, level in self.labels
        ):
            y -= 14
        self.labels.append((x, half, y))
        self.top = min(self.top, y - 16)
        return text(x, y, words, kind=kind)

    def support(self, given: Given) -> Markup:
        x, y = self.x(given["at"]), self.depth
        springs = any(key.endswith("stiffness") for key in given)
        tagged = springs and text(x + 16, y + 16, "on springs", "start")
        if given["type"] == "fixed":
            sides = [-1] if x == LEFT else [1] if x == RIGHT else [-1, 1]
            ends = [x + 9 * side for side in sides] + [x]
            return joined([box(min(ends), -14.0, max(ends), y + 14, "ground"), tagged])
        ground = y + (22 if given["type"] == "roller" else 16)
        rollers = [tag("circle", cx=x + side, cy=y + 19, r=3, class_="support") for side in (-6, 6)]
        triangle = path((x, y), (x + 10, y + 16), (x - 10, y + 16), (x, y), kind="support")
        return joined(
            [triangle, ground > y + 16 and rollers, box(x - 16, ground, x + 16, ground + 4, "ground"), tagged]
        )

    def is_bonded(self, part: Part, stage: Stage | None) -> bool:
        names = [each.name for each in self.run.stages]
        first = self.case["reinforcement"][part.name].get("bonded_at", names[0])
        return stage is None or names.index(first) <= names.index(stage.name)

    def reinforcement(self, stage: Stage | None) -> Markup:
        shapes = []
        for part in self.run.reinforcements:
            if not self.is_bonded(part, stage):
                continue
            half, y = max((self.y(part.bottom) - self.y(part.top)) / 2, 1.6), self.y(part.height)
            y = max(y, self.depth + half) if part.height < 0 else y
            look = {"fill": part_colour(part.index), "opacity": "0.45" if half > 6 else None}
            shapes.append(box(self.x(part.start), y - half, self.x(part.end), y + half, "part", **look))
            if anchorage := self.case["reinforcement"][part.name].get("anchorage"):
                held = {"left": [part.start], "right": [part.end]}.get(
                    anchorage["ends"], [part.start, part.end]
                )
                shapes += [box(self.x(at) - 4, y - 6, self.x(at) + 4, y + 6, "support") for at in held]
        return joined(shapes)

    def point_load(self, load: Given, key: str, lift: float) -> Markup:
        x, sign, words = self.x(load["at"]), math.copysign(1, magnitude(load[key])), tidy(load[key])
        words = f"{number(magnitude(load[key]) / 1e6)} m²" if key == "area" else words
        parts = {part.name: part for part in self.run.reinforcements}
        target = load.get("reinforcement")
        y = self.y(parts[target].height) if target in parts else self.depth / 2
        words += f" on {target}" if target in parts else ""
        if key == "axial":
            start = x - 46 * sign if (x == LEFT and sign > 0) or (x == RIGHT and sign < 0) else x
            return joined(
                [arrow((start, y), (start + 46 * sign, y)), self.label(start + 23 * sign, -10.0, words)]
            )
        if key == "moment":
            arc = [
                (x + 24 * sign * math.sin(turn / 8), y - 24 * math.cos(turn / 8)) for turn in range(-14, 15)
            ]
            return joined(
                [
                    path(*arc[:-2], kind="load"),
                    arrow(arc[-4], arc[-1]),
                    self.label(x, min(y - 30, -lift - 8), words),
                ]
            )
        return joined([upright_arrow(x, -lift - 40, -lift - 1, sign < 0), self.label(x, -lift - 46, words)])

    def line_load(self, load: Given, key: str, lift: float) -> Markup:
        start, end = self.x(load.get("from", 0)), self.x(load.get("to", self.run.length))
        count, upward = max(1, round((end - start) / 28)), magnitude(load[key]) < 0
        places = [start + (end - start) * index / count for index in range(count + 1)]
        arrows = (upright_arrow(x, -lift - 19, -lift - 1, upward) for x in places)
        words = f"pressure on a width of {tidy(load[key])}" if key == "width" else tidy(load[key])
        band = box(start, -lift - 19, end, -lift - 1, "load-band")
        return joined([band, arrows, self.label((3 * start + end) / 4 + 30, -lift - 24, words)])

    def loads(self, stage: Stage | None) -> Markup:
        loads = stage.given.get("loads", []) if stage else []
        lines = [(load, key) for load in loads for key in ("force_per_length", "width") if key in load]
        points = [
            (load, key) for load in loads for key in ("force", "area", "axial", "moment") if key in load
        ]
        shapes = [self.line_load(load, key, BAND_PITCH * index) for index, (load, key) in enumerate(lines)]
        above_bands = max(0.0, BAND_PITCH * (len(lines) - 0.5))
        return joined([shapes, [self.point_load(load, key, above_bands) for load, key in points]])

    def mass(self, given: Given) -> Markup:
        middle = self.depth / 2
        if "mass_per_length" in given:
            left, right = self.x(given["from"]), self.x(given["to"])
            name = self.label(
                (left + right) / 2, middle + 4, f"cladding {tidy(given['mass_per_length'])}", ""
            )
            return joined([box(left, -3.0, right, 0.0, "mass"), name])
        x = self.x(given["at"])
        circle = tag("circle", cx=x, cy=middle, r=8, class_="mass")
        return joined([circle, text(x + 12, middle + 4, tidy(given["mass"]), "start")])

    def masses(self) -> Markup:
        return joined(self.mass(given) for given in self.case.get("masses") or [])

    def failure(self, stage: Stage | None) -> Markup:
        if not stage or not stage.summary.get("failure_mode") or not known(stage.summary["failure_x_mm"]):
            return Markup()
        x = self.x(stage.summary["failure_x_mm"])
        mark = path((x, -8), (x, self.depth + 8), kind="failure")
        near = [self.x(each["at"]) for each in self.case["supports"] if abs(self.x(each["at"]) - x) < 70]
        at, anchor = (
            (x, "middle") if not near else (near[0] + 22, "start") if x < LEFT + 70 else (near[0] - 22, "end")
        )
        return joined(
            [mark, text(at, self.depth + 21, words(stage.summary["failure_mode"]), anchor, "failure-text")]
        )

    def dimensions(self, stage: Stage | None) -> Markup:
        items = [*self.case["supports"], *(stage.given.get("loads", []) if stage else [])]
        items += (self.case.get("reinforcement") or {}).values()
        marks = {magnitude(item[key]) for item in items for key in ("at", "from", "to") if key in item}
        stations = sorted(marks | {0, self.run.length})
        chains = [stations, [0, self.run.length]] if len(stations) > 2 else [stations]
        return joined(
            dimension((self.x(start), level), (self.x(end), level), number(end - start))
            for chain, level in zip(chains, (self.depth + 52, self.depth + 74), strict=False)
            for start, end in pairwise(chain)
        )

    def draw(self, stage: Stage | None) -> Markup:
        defects = self.case["beam"].get("defects") or []
        shapes = [
            box(LEFT, 0.0, RIGHT, self.depth, "timber", fill=WOODS[0]),
            [box(self.x(each["from"]), 0.0, self.x(each["to"]), self.depth, "defect") for each in defects],
            self.reinforcement(stage),
            [self.support(given) for given in self.case["supports"]],
            self.masses() if stage and stage.dynamic else None,
            self.loads(stage),
            self.failure(stage),
            self.dimensions(stage),
        ]
        drawing = sheet(SHEET_WIDTH, self.top - 6, self.depth + 82, "The beam from the side", shapes)
        return tag("figure", drawing, tag("figcaption", self.caption(stage)))

    def caption(self, stage: Stage | None) -> str:
        said = [f"Stage “{stage.name}”."] if stage and len(self.run.stages) > 1 else []
        if stage and any(load.get("self_weight") for load in stage.given["loads"]):
            said.append("With self-weight.")
        if stage:
            said.append(
                "The pressure acts on the areas shown." if stage.dynamic else "Loads at a load factor of 1."
            )
        said.append(f"Lengths in mm; deflection is reported at x = {tidy(self.case['monitor'])}.")
        said += ["Shaded lengths have their own strength."] if self.case["beam"].get("defects") else []
        return " ".join(said + (["The depth is not to scale."] if self.depth > self.true_depth else []))


def drawings(run: RunView) -> Markup:
    """One elevation for each pattern of loads, that of the governing stage among them."""
    loaded = [stage for stage in run.stages if stage.given.get("loads")]
    ranked = sorted(loaded, key=lambda stage: stage is not run.governing_stage)
    patterns = {repr(stage.given["loads"]): stage.name for stage in reversed(ranked)}
    names = [stage.name for stage in ranked if stage.name in patterns.values()][:MOST_ELEVATIONS]
    shown: list[Stage | None] = [stage for stage in loaded if stage.name in names]
    return joined([[Elevation(run).draw(stage) for stage in shown or [None]], cross_section(run.result)])
