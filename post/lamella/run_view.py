"""A run's tables, arranged as the charts, the report and the export need them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .quantities import magnitude
from .result import Result

ELASTIC, YIELDED, CRUSHED, BROKEN, ABSENT = range(5)
BOND_FIELDS = ("force_N", "slip_mm", "opening_mm", "shear_MPa", "peel_MPa", "damage")
CUT_SHORT = (None, "interrupted", "step_budget", "no_convergence")


@dataclass(frozen=True)
class Stage:
    name: str
    given: dict[str, Any]
    summary: dict[str, Any]  # empty for a run that was killed
    rows: pd.DataFrame  # of the history
    events: pd.DataFrame
    earlier_load: float  # that the static stages before it left on the beam

    @property
    def dynamic(self) -> bool:
        return self.given.get("type") == "dynamic"

    @property
    def finished(self) -> bool:
        return self.summary.get("stop_reason") not in CUT_SHORT

    @property
    def past_peak(self) -> bool:
        """Whether a static stage went on until the beam could carry no more."""
        loads = self.rows[self.load_column].abs()
        gave_way = self.summary.get("stop_reason") in ("collapse", "load_drop")
        return not self.dynamic and (gave_way or bool(loads.iloc[-1] < 0.99 * loads.max()))

    @property
    def recovering(self) -> bool:
        """Whether the load, having fallen, was rising again at the end."""
        rise = self.rows[self.load_column].abs().diff().iloc[-1]
        return self.past_peak and self.summary.get("stop_reason") != "collapse" and bool(rise > 0)

    @property
    def failed(self) -> bool:
        return bool(self.summary.get("failure_mode")) or self.past_peak

    @property
    def load_column(self) -> str:
        """What best measures how hard the beam is pushed."""
        if self.dynamic:
            return "resistance_N"
        pushing = (name for name in ("load_N", "axial_load_N") if self.rows[name].abs().max() > 0)
        return next(pushing, "load_factor")

    @property
    def motion_column(self) -> str:
        return "load_displacement_mm" if self.load_column == "axial_load_N" else "deflection_mm"


@dataclass(frozen=True)
class Part:
    """One reinforcement."""

    name: str
    index: int
    start: float
    end: float
    height: float
    slips: bool


class RunView:
    def __init__(self, result: Result) -> None:
        self.result = result
        self.history, self.events = result.table("history"), result.table("events")
        self.length = magnitude(result.case["beam"]["length"])
        self.has_fibres = "fibres/stress" in result.arrays
        self._fields: dict[str, NDArray[Any]] = {}

    @cached_property
    def stages(self) -> list[Stage]:
        stages, earlier = [], 0.0
        rounding = 1e-6 * self.history["load_N"].abs().max()  # is all that an unloading leaves
        summaries = self.result.summary.get("stages")
        for index, name in enumerate(self.result.array("names/stages")):
            rows, events = (table[table["stage"] == name] for table in (self.history, self.events))
            given = self.result.case["stages"][index]
            stages.append(Stage(name, given, summaries[index] if summaries else {}, rows, events, earlier))
            if len(rows) and not stages[-1].dynamic:
                earlier += float(np.nan_to_num(rows["load_N"].iloc[-1]))
                earlier = earlier if abs(earlier) > rounding else 0.0
        return stages

    @cached_property
    def begun_stages(self) -> list[Stage]:
        return [stage for stage in self.stages if len(stage.rows)]

    @cached_property
    def governing_stage(self) -> Stage | None:
        """The first in which something failed, or else the last that did more than take loads off."""
        failed = [stage for stage in self.begun_stages if stage.failed]
        others = [stage for stage in self.begun_stages if not ("unload" in stage.given and stage.finished)]
        return next(iter(failed + others[-1:]), None)

    @cached_property
    def peak_step(self) -> int:
        stage = self.governing_stage
        if stage is None:
            return 0
        if not stage.given.get("loads"):
            return int(stage.rows.index[-1])
        return int(stage.rows[stage.load_column].abs().fillna(0).idxmax())

    @cached_property
    def frame_steps(self) -> NDArray[np.int64]:
        if "fields/step" not in self.result.arrays:
            return np.zeros(0, np.int64)
        return self.field("step").astype(np.int64)

    def nearest_frame(self, step: int) -> int:
        return int(np.argmin(np.abs(self.frame_steps - step)))

    def describe_step(self, step: int) -> tuple[Stage, str]:
        """Its stage, and the column that says how far that had come."""
        stage = next(stage for stage in self.begun_stages if step <= stage.rows.index[-1])
        return stage, "time_s" if stage.dynamic else stage.load_column

    def field(self, name: str) -> NDArray[Any]:
        if name not in self._fields:
            self._fields[name] = self.result.array(f"fields/{name}")
        return self._fields[name]

    def bond_field(self, part: Part, name: str) -> NDArray[Any]:
        return self.field(f"reinforcement.{part.name}.{name}")

    @cached_property
    def node_x(self) -> NDArray[np.float64]:
        return self.result.array("layout/node_x")

    @cached_property
    def point_x(self) -> NDArray[np.float64]:
        return self.result.array("layout/point_x")

    @cached_property
    def point_edges(self) -> NDArray[np.float64]:
        """The lengths that the points stand for lie end to end."""
        return np.concatenate([[0], np.cumsum(self.result.array("layout/point_weight"))])

    @cached_property
    def fibre_reinforcement(self) -> NDArray[np.int32]:
        return self.result.array("layout/fibre_reinforcement")

    @cached_property
    def fibre_strips(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """Bottoms and tops. A bar is one fibre of no height, so it is given some to be seen."""
        bottom, top = self.result.array("layout/fibre_bottom"), self.result.array("layout/fibre_top")
        margin = np.where(top > bottom, 0, top.max() / 50)
        return bottom - margin, top + margin

    @cached_property
    def depth(self) -> float:
        return float(self.fibre_strips[1][self.fibre_reinforcement < 0].max())

    @cached_property
    def reinforcements(self) -> list[Part]:
        parts = []
        for index, (name, given) in enumerate((self.result.case.get("reinforcement") or {}).items()):
            bottom, top = (edge[self.fibre_reinforcement == index] for edge in self.fibre_strips)
            span = magnitude(given.get("from", 0)), magnitude(given.get("to", self.length))
            height = float(bottom.min() + top.max()) / 2
            parts.append(Part(name, index, *span, height, given.get("bond", "perfect") != "perfect"))
        return parts

    def along(self, part: Part) -> NDArray[np.bool_]:
        """The points of the elements that it runs through."""
        middles = (self.point_edges[1:] + self.point_edges[:-1]) / 2
        return (part.start < middles) & (middles < part.end)
