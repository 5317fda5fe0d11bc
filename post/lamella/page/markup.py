"""HTML and SVG in which every plain string is escaped, and the page's building blocks."""

import html
import io
import re
import zlib
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure

from ..plots.style import WIDTH, Chart, styled
from ..quantities import figure, known, quantity

NUMBER = re.compile(r"[−+<]?\d[\d.e+−]*%?")


class Markup(str):
    """Text that is HTML already."""


def joined(content: Any) -> Markup:
    if isinstance(content, Markup):
        return content
    if isinstance(content, str):
        return Markup(html.escape(content))
    return Markup("".join(map(joined, content or ())))


def tag(name: str, /, *content: Any, **attributes: Any) -> Markup:
    """`class_` stands for class, and `text_anchor` for text-anchor."""
    pairs = (
        (key.rstrip("_").replace("_", "-"), f"{value:.1f}" if isinstance(value, float) else str(value))
        for key, value in attributes.items()
        if value is not None
    )
    opening = name + "".join(f' {key}="{html.escape(value)}"' for key, value in pairs)
    return Markup(f"<{opening}>" if name in ("meta", "input") else f"<{opening}>{joined(content)}</{name}>")


def prose(text: str) -> Markup:
    """Our own words, with commands between backquotes."""
    return joined(tag("code", piece) if index % 2 else piece for index, piece in enumerate(text.split("`")))


def section(title: str, *content: Any) -> Markup:
    """Nothing, if there is nothing to put in it."""
    body = joined(content)
    return tag("section", tag("h2", title), body, id=anchor(title)) if body else Markup()


def anchor(title: str) -> str:
    return re.sub(r"\W+", "-", title.lower())


def note(text: str) -> Markup:
    return tag("p", prose(text), class_="note")


def notice(heading: str, *content: Any, grave: bool = False) -> Markup:
    return tag("div", tag("strong", heading), " ", content, class_="notice grave" if grave else "notice")


def folded(title: str, *content: Any) -> Markup:
    return tag("details", tag("summary", title), content)


def tiles(entries: Iterable[tuple[str, str, Any]]) -> Markup:
    """Key figures, each a label, the key that gives its unit, and a value."""
    cards = [
        tag("div", tag("dt", label), tag("dd", figure(key, value), " ", tag("small", quantity(key).unit)))
        for label, key, value in entries
        if known(value)
    ]
    return tag("dl", cards, class_="tiles") if cards else Markup()


def cell(kind: str, text: str, numeric: bool) -> Markup:
    if kind == "th":  # a path may break after its dots
        text = Markup(joined(text).replace(".", ".<wbr>"))
    return tag(
        kind, text, class_="number" if numeric else "long" if len(text) > 50 and kind == "td" else None
    )


def table(headings: Sequence[str], rows: Iterable[Sequence[Any]]) -> Markup:
    """Columns of numbers are set to the right."""
    rows = list(rows)
    if not rows:
        return Markup()
    numeric = [
        any(map(NUMBER.fullmatch, column)) or set(column) == {"–"} for column in zip(*rows, strict=True)
    ]

    def line(kind: str, cells: Sequence[Any]) -> Markup:
        return tag("tr", (cell(kind, *pair) for pair in zip(cells, numeric, strict=True)))

    parts = (
        any(headings) and tag("thead", line("th", headings)),
        tag("tbody", (line("td", row) for row in rows)),
    )
    return tag("div", tag("table", parts), class_="scroll")


def comparison(columns: Mapping[str, Mapping[str, Any]], skip: Sequence[str] = ()) -> Markup:
    """A row for each key that any column knows."""
    keys = dict.fromkeys(
        key
        for values in columns.values()
        for key, value in values.items()
        if known(value) and not isinstance(value, dict | list) and key not in skip
    )
    rows = ([quantity(key).label, *(figure(key, each.get(key)) for each in columns.values())] for key in keys)
    return table(["", *columns], rows)


def row_table(rows: Sequence[Mapping[str, Any]], keys: Sequence[str]) -> Markup:
    """A row for each mapping, without the columns that none of them knows."""
    keys = [key for key in keys if any(known(row.get(key)) for row in rows)]
    cells = ([figure(key, row.get(key)) for key in keys] for row in rows)
    return table([quantity(key).label for key in keys], cells)


def picture(name: str, chart: Chart | None) -> Markup:
    if chart is None:
        return Markup()
    stream = io.StringIO()
    with styled():
        canvas = Figure(figsize=(WIDTH, chart.height), dpi=170)
        chart.draw(canvas)
        # savefig would draw it twice.
        FigureCanvasSVG(canvas).print_svg(
            stream, metadata=dict.fromkeys(("Creator", "Date", "Format", "Type"))
        )
    svg = stream.getvalue()
    svg = re.sub(r"<style.*?</style>", "", svg[svg.index("<svg") :], flags=re.DOTALL)
    # A hundredth of a point is finer than print, and makes the page a third smaller.
    svg = re.sub(r'<path d="[^"]*"', lambda found: re.sub(r"(?<=\.\d\d)\d+| \n", "", found[0]), svg)
    # All charts share one document, so their ids must differ.
    prefix = f"c{zlib.crc32(name.encode()):x}-"
    svg = re.sub(r"<[^>]+>", lambda found: re.sub(r'( id="|url\(#|href="#)', rf"\1{prefix}", found[0]), svg)
    remarks = [chart.measured.source, *chart.measured.notes] if chart.measured else []
    caption = [prose(chart.caption), *(f" {remark}" for remark in remarks)]
    return tag("figure", Markup(svg), tag("figcaption", caption), class_="chart", data_chart=name)


def pictures(charts: Mapping[str, Chart], kind: str) -> Markup:
    return joined(picture(name, chart) for name, chart in charts.items() if name.partition(":")[0] == kind)
