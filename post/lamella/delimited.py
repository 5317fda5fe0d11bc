"""Tables of numbers as spreadsheets and test machines save them."""

import codecs
import csv
import re
import unicodedata
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from .errors import LamellaError

MAX_BYTES = 256 << 20
ROWS_TO_JUDGE_BY = 500
NUMBER = re.compile(r"[+-]?(\d+([ '’.,]\d{3})*([.,]\d*)?|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)
SPREADSHEET_ERROR = re.compile(r"#(N/A|NV|[A-Z/0]+[!?])")
BROKEN_CELL = re.compile(r'(?:^|(?<=[,;\t]))"[^",;\t\n]*(?:\n[^",;\t\n]*)+"', re.MULTILINE)
GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")  # 1,500: a thousand and a half, or one and a half


@dataclass(frozen=True)
class Row:
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def number_count(self) -> int:
        return sum(map(is_number, self.cells))


@dataclass(frozen=True)
class Table:
    path: Path
    delimiter: str
    preamble: list[Row]  # all above the numbers, the header last
    rows: list[Row]


def is_number(cell: str) -> bool:
    return NUMBER.fullmatch(cell) is not None


def decode(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return data.decode("utf-32", "replace")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    if 0 in data[:2]:
        return data.decode("utf-16-le" if data[0] else "utf-16-be", "replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


def read_lines(path: Path) -> list[str]:
    try:
        with path.open("rb") as stream:
            data = stream.read(MAX_BYTES + 1)
    except OSError as error:
        raise LamellaError(f"{path}: {error.strerror}") from error
    if len(data) > MAX_BYTES:
        raise LamellaError(f"{path}: larger than {MAX_BYTES >> 20} MB; keep fewer rows or columns")
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise LamellaError(f"{path}: this is a workbook; save the sheet as CSV")
    text = unicodedata.normalize("NFKC", decode(data)).replace("\N{MINUS SIGN}", "-")
    text = re.sub("[\0\x1a\u200b-\u200f\ufeff]", "", re.sub(r"\r\n?", "\n", text))
    return BROKEN_CELL.sub(lambda cell: cell[0].replace("\n", " "), text).split("\n")


def split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":  # a unit in brackets stays with its name
        cells = re.findall(r'"[^"]*"|\S+(?: +[(\[][^)\]]*[)\]])?', line)
        return [cell.strip('"') for cell in cells] if line.lstrip()[:1] not in "([" else line.split()
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]
    except csv.Error:
        return [line]


def rows_of(lines: list[str], delimiter: str) -> list[Row]:
    """Blank rows are left out, and a header may be written as a comment."""
    rows = []
    for number, line in enumerate(lines, 1):
        comment = line.startswith("#") and not SPREADSHEET_ERROR.match(line)
        row = Row(number, split(line[1:] if comment else line, delimiter))
        if any(row.cells) and not (comment and row.number_count):
            rows.append(row)
    return rows


def fitness(lines: list[str], delimiter: str) -> tuple[int, int]:
    numeric = [row for row in rows_of(lines, delimiter) if row.number_count >= 2]
    return len(numeric), sum(row.number_count - sum(map(bool, row.cells)) for row in numeric)


def read_table(path: Path) -> Table:
    lines = read_lines(path)
    delimiter = max("\t;,| ", key=lambda candidate: fitness(lines[:ROWS_TO_JUDGE_BY], candidate))
    rows = rows_of(lines, delimiter)
    for index, (row, following) in enumerate(pairwise(rows)):
        if row.number_count >= 2 and following.number_count >= 2:
            start = index
            while start and all(map(is_number, filter(None, rows[start - 1].cells))):
                start -= 1  # the first readings may lack a channel
            return Table(path, delimiter, rows[:start], rows[start:])
    raise LamellaError(f"{path}: found no two columns of numbers; a curve needs two rows or more")


def decimal_mark(table: Table) -> str:
    """The first number that can be read in only one way settles it for the file."""
    doubtful = None
    for row in table.rows:
        for cell in filter(is_number, row.cells):
            marks = re.findall("[.,]", cell)
            if GROUPED.fullmatch(cell):
                doubtful = doubtful or (row.line, cell)
            elif marks:
                return marks[-1] if marks.count(marks[-1]) == 1 else ",."[marks[-1] == ","]
    if doubtful and ("," in doubtful[1] or table.delimiter == ";"):
        raise LamellaError(
            f"{table.path}:{doubtful[0]}: cannot tell whether the mark in {doubtful[1]} is a decimal one or "
            "groups thousands; save the numbers without grouping, or with another count of decimals"
        )
    return "."


def to_number(table: Table, row: Row, column: int, mark: str) -> float:
    cell, group = row.cell(column), ",."[mark == ","]
    pattern = rf"[+-]?([1-9]\d{{0,2}}([ '’{group}]\d{{3}})+|\d*)([{mark}]\d*)?([eE][+-]?\d+)?"
    if not re.fullmatch(pattern, cell):
        raise LamellaError(
            f"{table.path}:{row.line}: cannot read {cell}, as the file's other numbers have the decimal mark "
            f"'{mark}'; use one mark throughout"
        )
    return float(re.sub(f"[ '’{group}]", "", cell).replace(mark, "."))
