"""What the pages of all kinds share: the head, the state of the result, and the inputs."""

import base64
import hashlib
import re
from importlib import resources
from pathlib import Path

from ..measured import Measured
from ..output import publishing
from ..plots.catalogue import charts_of
from ..result import Result
from .capacity_pages import pressure_impulse_page, section_page
from .markup import Markup, anchor, folded, joined, notice, prose, section, tag
from .population_page import population_page
from .run_page import run_page
from .solid_page import solid_page
from .study_page import study_page

OPENING = (
    '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8"><meta name="generator" content="lamella">'
)
PAGES = {
    "run": ("Beam analysis", run_page),
    "solid": ("Plane-stress solid", solid_page),
    "study": ("Parametric study", study_page),
    "characterise": ("Characteristic values", population_page),
    "pi": ("Pressure-impulse diagram", pressure_impulse_page),
    "section": ("Section analysis", section_page),
}
BASES = {
    "mean": "Based on mean strengths, with no partial factors: not design values.",
    "characteristic": "Based on characteristic strengths, with no partial factors: not design values.",
    "mixed": "Based on a mix of mean, characteristic and design strengths: check each material.",
    "design": "Based on design strengths. Loads carry only the factors that the case gives them.",
}
UNFINISHED = {
    "interrupted": "This analysis was interrupted.",
    "solver_failed": "The solver gave up.",
    "failed": "This analysis failed.",
    "running": "This analysis was killed, or is still running.",
}


def asset(name: str) -> str:
    return resources.files("lamella.page").joinpath(name).read_text(encoding="utf-8")


def state_notices(result: Result) -> Markup:
    notices = []
    if result.status != "completed":
        heading = UNFINISHED.get(result.status, f"This analysis has the status {result.status}.")
        advice = "The page shows only what was saved, which is not the whole answer."
        notices.append(notice(heading, advice, tag("p", result.summary.get("message")), grave=True))
    return joined([*notices, *(notice("Warning.", text) for text in result.summary.get("warnings") or [])])


def inputs(result: Result) -> Markup:
    settings = result.array("input/settings").tolist() if "input/settings" in result.arrays else []
    return section(
        "Inputs",
        tag("h3", "As given"),
        tag("pre", result.inputs["given"]),
        settings and [tag("h3", prose("Changed by `--set`")), tag("pre", "\n".join(settings))],
        folded("As understood, with every default", tag("pre", result.inputs["resolved"])),
    )


def render(result: Result, measured: Measured | None) -> str:
    kind, build = PAGES[result.kind]
    verdict, sections = build(result, charts_of(result, measured), state_notices(result))
    sections = joined([sections, inputs(result)])
    title, script = result.title or result.path.name, asset("page.js")
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    head = [
        tag("meta", http_equiv="Content-Security-Policy", content=policy),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("title", title),
        tag("style", Markup(asset("page.css"))),
    ]
    links = (tag("a", name, href=f"#{anchor(name)}") for name in re.findall("<h2>(.*?)</h2>", sections))
    basis = tag("p", BASES.get(result.strength_basis, result.strength_basis), class_="basis")
    body = [
        tag("header", tag("p", tag("b", "lamella"), kind, class_="kind"), tag("h1", title)),
        tag("main", tag("section", verdict, basis, id="verdict"), tag("nav", links), sections),
        tag("footer", f"From {result.path.name}, written by lamella {result.version}."),
        tag("script", Markup(script)),
    ]
    return f"{OPENING}{joined(head)}</head>\n{tag('body', body)}</html>\n"


def is_report(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as stream:
        return stream.read(len(OPENING)) == OPENING.encode()


def write_page(result: Result, path: Path, measured: Measured | None, replace: bool) -> None:
    """An earlier report can always be made again, so it is replaced unasked."""
    with publishing(path, result.path, replace or is_report(path)) as draft:
        draft.write_text(render(result, measured), encoding="utf-8", errors="replace")
