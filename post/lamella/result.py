"""A result file of any kind, as tables and arrays."""

import json
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import h5py
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .errors import LamellaError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMAT = 1
MAIN_TABLES = {
    "run": "history",
    "solid": "history",
    "study": "cases",
    "characterise": "beams",
    "pi": "points",
    "section": "curve",
}
STEPPED = ("run", "solid")  # the kinds that are written step by step
FRAME_TABLES = ("fields", "beam/fields")  # their columns are arrays
# What each count of /committed applies to, by the start of its name.
COMMITTED = (
    ("history",),
    (*FRAME_TABLES, "fibres/", "solid/displacement", "solid/stress_", "solid/failure_index"),
    ("events",),
)
UNLISTED = ("summary", "resume", "committed")
NAMED_BY = {"stage": "names/stages", "reinforcement": "names/reinforcement", "material": "names/materials"}
GROUP_TABLES = {"section": ("curve", "profile")}  # stored as a dataset for each column
POINT_COLUMNS = {
    "limit": "",
    "pressure_kPa": "kPa",
    "impulse_kPa_ms": "kPa ms",
    "duration_ms": "ms",
    "cause": "",
}

FilePath = str | os.PathLike[str]


def text_of(value: Any) -> str:
    return value.decode("utf-8", "replace") if isinstance(value, bytes) else str(value)


def decoded(values: NDArray[Any]) -> NDArray[Any]:
    if values.dtype.kind not in "SO":
        return values
    return np.array([text_of(value) for value in values.flat], dtype=object).reshape(values.shape)


def read_text(file: h5py.File, name: str) -> str:
    return text_of(file[name][()]) if name in file else ""


class Result:
    """What one command wrote. Get it from `open` or `run`; it holds no file open."""

    path: Path
    kind: str
    status: str
    title: str
    strength_basis: str
    version: str
    summary: dict[str, Any]
    inputs: dict[str, str]
    case: dict[str, Any]
    tables: list[str]
    arrays: list[str]

    def __init__(self, path: FilePath) -> None:
        self.path = Path(path).absolute()
        self._identity: tuple[int, int] | None = None
        with self._file() as file:
            self._check_format(file)
            self.kind, self.status, self.title, self.strength_basis, self.version = (
                text_of(file.attrs[name]) for name in ("kind", "status", "title", "strength_basis", "version")
            )
            # A kill while the summary is being written can leave it unreadable.
            self.summary = {} if self.status == "running" else json.loads(read_text(file, "summary") or "{}")
            self.case = json.loads(read_text(file, "input/json") or "{}")
            self.inputs = {name: read_text(file, f"input/{name}") for name in ("given", "resolved")}
            self._committed = file["committed"][()] if self.kind in STEPPED and "committed" in file else None
            self.tables, self.arrays = [], []
            self._units: dict[str, str] = {}
            self._list(file)
            self.tables += [name for name in GROUP_TABLES.get(self.kind, ()) if name in file]
            if self.kind == "pi":
                self.tables.append("points")
                self._units |= {f"points/{column}": unit for column, unit in POINT_COLUMNS.items()}
            self._identity = self._identify(os.stat(self.path))

    def __repr__(self) -> str:
        return f"<lamella.Result {self.kind} {str(self.path)!r}, {self.status}>"

    def table(self, name: str | None = None) -> pd.DataFrame:
        """One of `tables`; by default the one that `--csv` writes. Units are in its `attrs["units"]`."""
        name = name or MAIN_TABLES[self.kind]
        self._require(name, self.tables, "table")
        rows = self._columns(name)
        table = pd.DataFrame({column: decoded(values) for column, values in rows.items()})
        units = {column: self._units[f"{name}/{column}"] for column in table}
        for column, names in NAMED_BY.items():
            if column in table and names in self.arrays and rows[column].dtype.kind in "iu":
                table[column], units[column] = np.append(self.array(names), "")[rows[column]], ""
        if name == "curves" and "curve_offsets" in self.arrays:
            counts = np.diff(self.array("curve_offsets"))
            table.insert(0, "case", np.repeat(np.arange(len(counts)), counts))
            units["case"] = "1"
        table.attrs["units"] = units
        return table

    def array(self, name: str, index: int | slice = slice(None)) -> NDArray[Any]:
        """One of `arrays`. `index` reads only that part of its first axis, such as one frame."""
        self._require(name, self.arrays, "array")
        return decoded(self._read(name, index))

    def units(self, name: str) -> str:
        """Of an array, or of a column named as "TABLE/COLUMN": "1" for a pure number, "" for text."""
        self._require(name, list(self._units), "array or column")
        return self._units[name]

    def plot(
        self,
        name: str | None = None,
        *,
        measured: FilePath | None = None,
        columns: Sequence[str] | None = None,
    ) -> "Figure":
        """A chart of the report as a pyplot figure; by default the first. See docs/python.md for names."""
        from .plots.catalogue import pyplot_figure

        return pyplot_figure(self, name, measured, columns)

    def _require(self, name: str, names: list[str], what: str) -> None:
        if name not in names:
            raise LamellaError(f"{self.path} has no {what} {name!r}; it has: {', '.join(names) or 'none'}")

    def _identify(self, facts: os.stat_result) -> tuple[int, int]:
        """A run that goes on changes its file, and is still the same result."""
        return facts.st_ino, 0 if self.status == "running" else facts.st_mtime_ns

    @contextmanager
    def _file(self) -> Iterator[h5py.File]:
        # Through a Python stream HDF5 takes no lock, so a file can be read while the solver writes it.
        try:
            stream = self.path.open("rb")
        except OSError as error:
            unfinished = os.path.exists(f"{self.path}.work")
            advice = "; the command that writes it has not finished: if it was killed, go on with --resume"
            raise LamellaError(f"{self.path}: {error.strerror}{advice if unfinished else ''}") from error
        with stream:
            if self._identity and self._identity != self._identify(os.fstat(stream.fileno())):
                raise LamellaError(f"{self.path} has been replaced since it was opened; open it again")
            try:
                with h5py.File(stream, "r") as file:
                    yield file
            except (OSError, KeyError, RuntimeError, json.JSONDecodeError) as error:
                raise LamellaError(
                    f"{self.path} is not a lamella result, or is damaged ({error}); "
                    "give the .h5 file that a command such as `lamella run` wrote"
                ) from error

    def _check_format(self, file: h5py.File) -> None:
        number, kind = int(file.attrs["lamella"]), text_of(file.attrs.get("kind"))
        if number != FORMAT:
            raise LamellaError(
                f"{self.path} has result format {number}, and this version reads format {FORMAT}; "
                "use the newer lamella that wrote it"
            )
        if kind not in MAIN_TABLES:
            raise LamellaError(f"{self.path} is of the kind {kind!r}, which needs a newer lamella")

    def _list(self, group: h5py.Group) -> None:
        for item in (group[key] for key in group if key not in UNLISTED):
            if isinstance(item, h5py.Group):
                self._list(item)
            elif item.shape:
                self._list_dataset(item.name.removeprefix("/"), item)

    def _list_dataset(self, name: str, item: h5py.Dataset) -> None:
        units = decoded(np.atleast_1d(item.attrs.get("units", ""))).tolist()
        if item.dtype.names is None:
            self.arrays.append(name)
            self._units[name] = units[0]
            return
        columns = [f"{name}/{column}" for column in item.dtype.names]
        self._units.update(zip(columns, units, strict=True))
        if name in FRAME_TABLES:
            self.arrays += columns
        else:
            self.tables.append(name)

    def _columns(self, name: str) -> dict[str, NDArray[Any]]:
        if name == "points":
            curves = self.summary.get("curves", [])
            points = [{"limit": curve["limit"], **point} for curve in curves for point in curve["points"]]
            return {
                column: np.array([point[column] for point in points], float if unit else object)
                for column, unit in POINT_COLUMNS.items()
            }
        if name in GROUP_TABLES.get(self.kind, ()):
            members = (array for array in self.arrays if array.startswith(f"{name}/"))
            return {array.removeprefix(f"{name}/"): self._read(array) for array in members}
        rows = self._read(name)
        return {column: rows[column] for column in rows.dtype.names or ()}

    def _read(self, name: str, index: int | slice = slice(None)) -> NDArray[Any]:
        table = next((each for each in FRAME_TABLES if name.startswith(f"{each}/")), None)
        with self._file() as file:
            dataset = file[table or name]
            count = len(dataset)
            for place, names in enumerate(COMMITTED):
                if self._committed is not None and name.startswith(names):
                    count = min(count, self._committed[place])
            rows = range(count)[index]
            source = dataset.fields(name.removeprefix(f"{table}/")) if table else dataset
            if isinstance(rows, int):
                return np.asarray(source[rows])
            forward = rows if rows.step > 0 else rows[::-1]
            values = source[forward.start : forward.stop : forward.step] if rows else source[0:0]
            return values if rows.step > 0 else values[::-1]


def open(path: FilePath) -> Result:
    """Opens a result of any kind. Of a run that was killed or still goes on, it gives the steps saved."""
    return Result(path)
