"""A result as CSV files and a ParaView time series."""

import csv
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .errors import LamellaError
from .output import check_target, publishing, staging
from .paraview import FRAME_FOLDER, write_series
from .result import STEPPED, Result
from .run_view import RunView
from .solid_view import SolidView, view_of

NODE_FIELDS = ("axial_displacement_mm", "deflection_mm", "rotation_rad")
# Where lists are separated by semicolons or tabs, a spreadsheet starts a cell after each of those too.
FORMULA_START = re.compile(r'(^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])')


def inert(value: Any) -> Any:
    return FORMULA_START.sub(r"\1'", value) if isinstance(value, str) else value


def write_csv(table: pd.DataFrame, path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as stream:
        writer = csv.writer(stream)
        writer.writerow(map(inert, table.columns))
        for row in table.itertuples(index=False, name=None):
            writer.writerow("" if pd.isna(value) else inert(value) for value in row)


def flattened(value: Any, key: str = "") -> Iterator[tuple[str, Any]]:
    if not isinstance(value, dict | list):
        yield key, value
        return
    for name, item in value.items() if isinstance(value, dict) else enumerate(value):
        yield from flattened(item, f"{key}.{name}" if key else str(name))


def field_table(run: RunView, x: str, arrays: list[str]) -> pd.DataFrame:
    """A row for each frame and each place in the array `x`."""
    places, steps = run.result.array(x), run.frame_steps
    columns = {"step": np.repeat(steps, len(places)), "x_mm": np.tile(places, len(steps))}
    return pd.DataFrame(
        columns | {name.partition("fields/")[2]: run.result.array(name).ravel() for name in arrays}
    )


def mesh_table(solid: SolidView) -> pd.DataFrame:
    """A row for each node, at the peak and the last frame. All frames would overfill a spreadsheet."""
    tables = []
    for frame in sorted({solid.nearest_frame(solid.peak_step), len(solid.frame_steps) - 1}):
        columns = {"step": solid.frame_steps[frame]}
        for name in ("kind", "material", "reinforcement"):
            label = "region_kind" if name == "kind" else name
            columns[label] = solid.result.array(f"solid/region_{name}")[solid.node_region]
        columns |= dict(zip(("x_mm", "height_mm"), solid.nodes.T, strict=True))
        columns |= dict(zip(NODE_FIELDS[:2], solid.displacement(frame).T, strict=True))
        tables.append(pd.DataFrame(columns | solid.nodal_fields(frame)))
    return pd.concat(tables)


def frame_tables(run: RunView) -> Iterator[tuple[str, pd.DataFrame]]:
    def arrays(table: str) -> list[str]:
        return [name for name in run.result.arrays if name.startswith(table) and name != f"{table}step"]

    nodal = [f"fields/{name}" for name in NODE_FIELDS]
    yield "nodes", field_table(run, "layout/node_x", nodal)
    yield (
        "points",
        field_table(run, "layout/point_x", [name for name in arrays("fields/") if name not in nodal]),
    )
    if "beam/point_x" in run.result.arrays:
        yield "beam_points", field_table(run, "beam/point_x", arrays("beam/fields/"))
    if isinstance(run, SolidView) and run.has_stresses:
        yield "solid", mesh_table(run)


def write_files(result: Result, folder: Path) -> None:
    for name in result.tables:
        write_csv(result.table(name), folder / f"{name.replace('/', '_')}.csv")
    if result.kind in STEPPED and len((run := view_of(result)).frame_steps):
        for name, table in frame_tables(run):
            write_csv(table, folder / f"{name}.csv")
        write_series(run, folder)
    facts = {"status": result.status, "strength_basis": result.strength_basis, **result.summary}
    facts["exported"] = sorted(path.name for path in folder.glob("*.csv"))
    write_csv(pd.DataFrame(flattened(facts), columns=["key", "value"], dtype=object), folder / "summary.csv")


def earlier_files(folder: Path) -> list[Path]:
    """What an export of another result left, and would be taken for this one's."""
    summary = folder / "summary.csv"
    said = summary.read_bytes() if summary.is_file() else b""
    if not said.startswith(b"key,value\r\nstatus,"):
        return []
    tables = [name.decode() for name in re.findall(rb"\nexported\.\d+,(\w+\.csv)\r", said)]
    series = ["beam.pvd", "bond.pvd", *(f"{FRAME_FOLDER}/{part}_[0-9]*.vtu" for part in ("beam", "bond"))]
    return [path for pattern in {*tables, *series} for path in folder.glob(pattern)]


def export(result: Result, folder: Path, replace: bool) -> None:
    if folder.exists() and not folder.is_dir():
        raise LamellaError(f"{folder} is a file; -o names a folder, and --csv a file for the main table")
    check_target(folder / "summary.csv", result.path, replace)
    folder.mkdir(parents=True, exist_ok=True)
    with staging(folder) as scratch:
        write_files(result, scratch)
        moves = {path: folder / path.relative_to(scratch) for path in scratch.rglob("*") if path.is_file()}
        for target in moves.values():
            check_target(target, result.path, replace)
        for path in earlier_files(folder):
            path.unlink()
        for path, target in moves.items():
            target.parent.mkdir(exist_ok=True)
            path.replace(target)


def export_table(result: Result, target: Path, replace: bool) -> None:
    with publishing(target, result.path, replace) as draft:
        write_csv(result.table(), draft)
