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
from .result import Result
from .run_view import RunView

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


def field_table(run: RunView, place: str) -> pd.DataFrame:
    """A row for each frame and each node or point."""
    x, steps = run.result.array(f"layout/{place}_x"), run.frame_steps
    names = [name.removeprefix("fields/") for name in run.result.arrays if name.startswith("fields/")]
    columns = {"step": np.repeat(steps, len(x)), "x_mm": np.tile(x, len(steps))}
    for name in names:
        if name != "step" and (name in NODE_FIELDS) == (place == "node"):
            columns[name] = run.field(name).ravel()
    return pd.DataFrame(columns)


def write_files(result: Result, folder: Path) -> None:
    for name in result.tables:
        write_csv(result.table(name), folder / f"{name.replace('/', '_')}.csv")
    if result.kind == "run" and len((run := RunView(result)).frame_steps):
        for place in ("node", "point"):
            write_csv(field_table(run, place), folder / f"{place}s.csv")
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
