"""A run's tables, arranged as the charts, the report and the export need them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .quantities import known, magnitude, with_unit
from .result import Result

ELASTIC, YIELDED, CRUSHED, BROKEN, ABSENT = range(5)
BOND_FIELDS = ("force_N", "slip_mm", "opening_mm", "shear_MPa", "peel_MPa", "damage")
CUT_SHORT = (None, "interrupted", "step_budget", "no_convergence")
BEAM_BREAKS = ("timber_rupture", "timber_shear", "crushing_hinge")


@dataclass(frozen=True)
class Stage:
    name: str
    given: dict[str, Any]
    summary: dict[str, Any]  # empty for a run that was killed
    rows: pd.DataFrame  # of the history
    events: pd.DataFrame
    earlier_load: float  # that the static stages before it left on the beam
    earlier_axial_load: float
    beam_broken: bool  # the beam itself, in this stage or an earlier one
    timber_is_linear: bool  # so that no peak is the beam's capacity

    @property
    def dynamic(self) -> bool:
        return self.given.get("type") == "dynamic"

    @property
    def finished(self) -> bool:
        return self.summary.get("stop_reason") not in CUT_SHORT

    @property
    def past_peak(self) -> bool:
        """Whether the load of a static stage rose and then fell."""
        loads = self.rows[self.load_column].abs()
        gave_way = self.summary.get("stop_reason") in ("collapse", "load_drop")
        fell = gave_way or bool(loads.iloc[-1] < 0.99 * loads.max())
        return not self.dynamic and bool(loads.max() > 0) and fell

    @property
    def recovering(self) -> bool:
        """Whether the load, having fallen, was rising again at the end."""
        rise = self.rows[self.load_column].abs().diff().iloc[-1]
        return self.past_peak and self.summary.get("stop_reason") != "collapse" and bool(rise > 0)

    @property
    def can_carry_more(self) -> bool:
        if "can_carry_more" in self.summary:
            return bool(self.summary["can_carry_more"])
        return self.summary.get("stop_reason") == "load_drop" and not self.beam_gave_way  # from lamella 0.1

    @property
    def beam_gave_way(self) -> bool:
        return self.beam_broken or self.summary.get("failure_mode") in ("plastic_collapse", "buckling")

    @property
    def reached_capacity(self) -> bool:
        """A fall of load that leaves the beam itself whole, as in debonding, may lead to a higher peak."""
        ended = self.beam_gave_way or self.summary.get("stop_reason") in ("collapse", "deflection_limit")
        goes_on = self.recovering or self.can_carry_more
        return self.past_peak and ended and not goes_on and not self.timber_is_linear

    @property
    def failure_load(self) -> float | None:
        """At the first failure, in `load_column`."""
        if self.load_column == "load_factor":
            return None
        load = self.summary.get("failure_load_N")
        if "failure_load_N" not in self.summary and self.load_column == "load_N":  # from lamella 0.1
            mode = self.summary.get("failure_mode") or ""
            kind = {"debonding": "debonding_instability", "timber_crushing": "crushing_hinge"}.get(mode, mode)
            load = next(iter(self.events["load_N"][self.events["kind"] == kind]), None)
        if load is not None and self.load_column == "axial_load_N":  # the summary has its size
            return float(np.copysign(load, self.rows["axial_load_N"].sum()))
        return load

    @property
    def failed(self) -> bool:
        return bool(self.summary.get("failure_mode")) or self.past_peak

    @property
    def load_column(self) -> str:
        """What best measures how hard the beam is pushed."""
        if self.dynamic:
            return "resistance_N"
        if self.summary.get("load_is_axial"):
            return "axial_load_N"
        pushing = (name for name in ("load_N", "axial_load_N") if self.rows[name].abs().max() > 0)
        return next(pushing, "load_factor")

    def earlier(self, column: str) -> float:
        """What earlier stages add to a column of this one's history."""
        return {"load_N": self.earlier_load, "axial_load_N": self.earlier_axial_load}.get(column, 0.0)

    @property
    def earlier_text(self) -> str:
        """The loads that earlier stages left on, or nothing."""
        loads = [with_unit("load_N", self.earlier_load)] if self.earlier_load else []
        if self.earlier_axial_load:
            loads.append(f"an axial load of {with_unit('load_N', self.earlier_axial_load)}")
        if not loads and known(self.summary.get("earlier_load_N")):
            loads.append("loads with no net force")
        return f"{' and '.join(loads)} from earlier stages" if loads else ""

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
    bottom: float
    top: float
    has_bond_stresses: bool

    @property
    def height(self) -> float:
        return (self.bottom + self.top) / 2


class RunView:
    timber_is_linear = False

    def __init__(self, result: Result) -> None:
        self.result = result
        self.history, self.events = result.table("history"), result.table("events")
        self.length = magnitude(result.case["beam"]["length"])
        self.has_fibres = "fibres/stress" in result.arrays
        self._fields: dict[str, NDArray[Any]] = {}

    @cached_property
    def stages(self) -> list[Stage]:
        stages, earlier, broken = [], np.zeros(2), False
        loads = ["load_N", "axial_load_N"]
        rounding = 1e-6 * self.history[loads].abs().max().to_numpy()  # is all that an unloading leaves
        summaries = self.result.summary.get("stages")
        for index, name in enumerate(self.result.array("names/stages")):
            rows, events = (table[table["stage"] == name] for table in (self.history, self.events))
            given, summary = self.result.case["stages"][index], summaries[index] if summaries else {}
            broken |= bool(events["kind"].isin(BEAM_BREAKS).any())
            transverse, axial = earlier.tolist()
            stages.append(
                Stage(name, given, summary, rows, events, transverse, axial, broken, self.timber_is_linear)
            )
            if len(rows) and not stages[-1].dynamic:
                earlier += np.nan_to_num(rows[loads].iloc[-1].to_numpy())
                earlier[np.abs(earlier) <= rounding] = 0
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

    def reinforcement_heights(self, index: int) -> tuple[float, float]:
        bottom, top = (edge[self.fibre_reinforcement == index] for edge in self.fibre_strips)
        return float(bottom.min()), float(top.max())

    def has_bond_stresses(self, given: dict[str, Any]) -> bool:
        return given.get("bond", "perfect") != "perfect"

    @cached_property
    def reinforcements(self) -> list[Part]:
        parts = []
        for index, (name, given) in enumerate((self.result.case.get("reinforcement") or {}).items()):
            span = magnitude(given.get("from", 0)), magnitude(given.get("to", self.length))
            parts.append(
                Part(name, index, *span, *self.reinforcement_heights(index), self.has_bond_stresses(given))
            )
        return parts

    def along(self, part: Part) -> NDArray[np.bool_]:
        """The points of the elements that it runs through."""
        middles = (self.point_edges[1:] + self.point_edges[:-1]) / 2
        return (part.start < middles) & (middles < part.end)
