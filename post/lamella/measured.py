"""A measured curve to lay over a computed one. Columns are found by their units, and never guessed."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from .delimited import Row, Table, decimal_mark, is_number, read_table, to_number
from .errors import LamellaError

INCH, POUND = 25.4, 4.4482216152605
LENGTHS = {"mm": 1.0, "cm": 10.0, "m": 1e3, "um": 1e-3, "μm": 1e-3, "ft": 12 * INCH}
LENGTHS |= dict.fromkeys(("in", "inch", "inches"), INCH)
FORCES = {"n": 1.0, "newtons": 1.0, "dan": 10.0, "kn": 1e3, "mn": 1e6, "kgf": 9.80665}
FORCES |= dict.fromkeys(("lb", "lbs", "lbf"), POUND) | dict.fromkeys(("kip", "kips"), 1e3 * POUND)
# To N, mm and s, by the unit in lower case without its spaces and signs of multiplication.
FACTORS = {
    "deflection": LENGTHS,
    "load": FORCES,
    "time": {"s": 1.0, "sec": 1.0, "seconds": 1.0, "ms": 1e-3, "msec": 1e-3, "us": 1e-6, "μs": 1e-6},
    "moment": {f + arm: FORCES[f] * LENGTHS[arm] for f in FORCES for arm in LENGTHS},
    "curvature": {per + arm: 1 / LENGTHS[arm] for per in ("1/", "per", "rad/") for arm in LENGTHS},
}
EXAMPLES = {"deflection": "mm", "load": "kN", "time": "ms", "moment": "kN m", "curvature": "1/m"}
KNOWN_UNITS = {unit for factors in FACTORS.values() for unit in factors}


class MissingColumn(LamellaError):
    """The file may hold another kind of curve."""


@dataclass(frozen=True)
class Column:
    index: int
    name: str
    unit: str  # as a key of FACTORS, or whatever stands in its place


@dataclass(frozen=True)
class Measured:
    """In N, mm and s. `source` says what was read, and `notes` whatever was left out or changed."""

    name: str
    quantities: tuple[str, str]
    x: NDArray[np.float64]
    y: NDArray[np.float64]
    source: str
    notes: tuple[str, ...]

    def signed_like(self, x: NDArray[np.float64], y: NDArray[np.float64]) -> "Measured":
        """Test machines often count pushing as negative. Time keeps its sign."""
        curve = self
        for axis, quantity, ours in zip("xy", self.quantities, (x, y), strict=True):
            values = getattr(curve, axis)
            if quantity != "time" and len(ours) and extreme(values) * extreme(ours) < 0:
                note = f"The sign of its {quantity} was reversed to match the analysis."
                curve = replace(curve, **{axis: -values}, notes=(*curve.notes, note))
        return curve


def extreme(values: NDArray[np.float64]) -> float:
    return float(values[np.argmax(np.abs(np.nan_to_num(values)))])


def plain_unit(text: str) -> str:
    return re.sub(r"[\s_*·⋅.()\[\]-]", "", text.lower())


def parse_heading(index: int, heading: str) -> Column:
    """Reads `Load (kN)`, `Load [kN]`, `load_kN`, `Load in kN`, `Load, kN` and `Load / kN`."""
    if bracketed := re.fullmatch(r"(.*?)\s*[(\[]([^(\[]*)[)\]]", heading):
        return Column(index, bracketed[1], plain_unit(bracketed[2]))
    for separator in re.finditer(r"\s+in\s+|[\s_,/]+", heading):
        name, unit = heading[: separator.start()], plain_unit(heading[separator.end() :])
        if unit in KNOWN_UNITS:
            is_quotient = re.search(r"[\s_](mm|m|k?N|per)$", name)
            return Column(index, heading, "") if is_quotient else Column(index, name, unit)
    return Column(index, heading, "")


def columns_of(table: Table) -> list[Column]:
    count = next(len(row.cells) for row in table.rows if row.number_count >= 2)
    *_, above, last = [Row(0, []), Row(0, []), *table.preamble]
    if not any(plain_unit(cell) in KNOWN_UNITS for cell in last.cells):
        return [parse_heading(index, last.cell(index)) for index in range(count)]
    columns = []
    for index in range(count):
        column, unit = parse_heading(index, above.cell(index)), plain_unit(last.cell(index))
        if column.unit in KNOWN_UNITS and unit and unit != column.unit:
            raise LamellaError(f"{table.path}:{last.line}: {above.cell(index)!r} has two units; keep one")
        columns.append(replace(column, unit=unit or column.unit))
    return columns


def listing(columns: list[Column]) -> str:
    return ", ".join(f"{column.index + 1} {column.name!r}" for column in columns)


def find_column(table: Table, quantity: str) -> Column:
    columns = columns_of(table)
    fitting = [column for column in columns if column.unit in FACTORS[quantity]]
    named = [column for column in fitting if column.name.lower() == quantity]
    if len(named or fitting) == 1:
        return (named or fitting)[0]
    if fitting:
        raise LamellaError(
            f"{table.path}: columns {listing(fitting)} could each be the {quantity}; "
            "choose with --columns X,Y"
        )
    raise MissingColumn(
        f"{table.path}: none of the columns {listing(columns)} has a unit of {quantity}; head one "
        f"'{quantity} ({EXAMPLES[quantity]})', or give the units as in --columns \"1 (mm),2 (kN)\""
    )


def chosen_column(table: Table, quantity: str, choice: str) -> Column:
    """`choice` is a column's name or its number from 1, with a unit if the file gives none."""
    columns, wanted = columns_of(table), parse_heading(0, choice.strip())
    names = (choice.strip().lower(), wanted.name.lower())
    matches = [column for column in columns if column.name.lower() in names]
    matches = matches or [column for column in columns if str(column.index + 1) == wanted.name]
    if len(matches) != 1:
        raise LamellaError(f"{table.path}: {choice!r} is not just one of the columns {listing(columns)}")
    column = matches[0]
    if wanted.unit and column.unit in KNOWN_UNITS and wanted.unit != column.unit:
        raise LamellaError(f"{table.path}: the file gives {column.name!r} another unit than {choice!r} does")
    column = replace(column, unit=wanted.unit or column.unit)
    if column.unit not in FACTORS[quantity]:
        raise MissingColumn(
            f"{table.path}: column {choice!r} needs a unit of {quantity}, as in "
            f'"{column.index + 1} ({EXAMPLES[quantity]})"'
        )
    return column


def usable_rows(table: Table, columns: list[Column]) -> tuple[list[Row], list[str]]:
    """Stops at another table, whose columns may mean something else."""
    rows, skipped, notes = [], [], []
    header = [row.cells for row in table.preamble[-2:]]
    width = max(map(len, header), default=0)
    for row in table.rows:
        if table.delimiter in ", " and width > 1 and any(map(is_number, row.cells[width:])):
            raise LamellaError(
                f"{table.path}:{row.line}: more cells than the header has, as when numbers hold the "
                "separator; separate the columns with semicolons or tabs"
            )
        if all(is_number(row.cell(column.index)) for column in columns):
            rows.append(row)
        elif row.cells in header:
            continue
        elif any(parse_heading(0, cell).unit or plain_unit(cell) in KNOWN_UNITS for cell in row.cells):
            notes.append(f"Another table starts at line {row.line}, and was left out.")
            break
        else:
            skipped.append(row.line)
    if skipped:
        notes.append(f"Rows without both numbers were left out: {len(skipped)}, from line {skipped[0]}.")
    return rows, notes


def read_measured(path: Path, quantities: tuple[str, str], choices: list[str] | None = None) -> Measured:
    table = read_table(path)
    if choices is None:
        columns = [find_column(table, quantity) for quantity in quantities]
    elif len(choices) == len(quantities):
        columns = [chosen_column(table, *pair) for pair in zip(quantities, choices, strict=True)]
    else:
        raise LamellaError(f"name two columns, the {quantities[0]} and the {quantities[1]}")
    rows, notes = usable_rows(table, columns)
    if len(rows) < 2:
        raise LamellaError(f"{path}: columns {listing(columns)} have fewer than two rows of numbers")
    mark = decimal_mark(table)
    x, y = (
        FACTORS[quantity][column.unit] * np.array([to_number(table, row, column.index, mark) for row in rows])
        for quantity, column in zip(quantities, columns, strict=True)
    )
    sources = [f"{q} from column {listing([column])}" for q, column in zip(quantities, columns, strict=True)]
    read = f"{path.name}: {len(rows)} points, {' and '.join(sources)}."
    return Measured(path.stem, quantities, x, y, read, tuple(notes))
