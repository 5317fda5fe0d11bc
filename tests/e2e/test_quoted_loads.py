"""Each load in a summary, in words and in a report is named for what it is."""

import json
import re

import lamella as package
import pytest
from harness import ROOT, case_path, lamella, load_case
from lamella.page import run_page
from lamella.page.markup import Markup
from lamella.plots.histories import static_axes
from lamella.run_view import RunView
from plain_beams import DEPTH, ELASTIC, LENGTH, TIMBER, WIDTH, beam, force, static
from pytest import approx
from surface import heading

RUPTURE_LOAD = 4 * 40 * WIDTH * DEPTH**2 / 6 / LENGTH
PUSH = static([{"at": f"{LENGTH} mm", "axial": "-20 kN"}], "push")


@pytest.fixture
def tell(tmp_path):
    """A case's summary in words, the verdict of its report, and its view."""

    def tell(case):
        said = lamella("run", case_path(case, tmp_path), "-o", tmp_path / "told.h5", "--force").stdout
        view = RunView(package.open(tmp_path / "told.h5"))
        verdict = re.sub("<.*?>", " ", run_page.verdict(view, Markup())).replace("\N{NO-BREAK SPACE}", " ")
        return said, verdict.strip(), view

    return tell


def plated(**until):
    case = load_case("plate-length")
    case["stages"][0]["until"] = until
    return case


def kilonewtons(pattern, text):
    return float(re.search(pattern.replace("#", r"([\d.]+) kN"), text)[1])


def test_a_peak_with_the_timber_unbroken_is_no_capacity(tell):
    said, verdict, view = tell(plated(load_drop=0.1))
    assert "capacity" not in (said + verdict).lower()
    assert view.stages[0].summary["can_carry_more"] is True
    for text in (said, verdict):
        assert "can carry more" in text
        assert "until" in text


def test_the_first_failure_and_a_later_peak_each_have_their_own_load(run, tell):
    debonding = run(plated(load_drop=0.1)).stage["peak_load_N"] / 1e3
    bare = 2 * 36 * 100 * 240**2 / 6 / 1400 / 1e3
    said, verdict, _ = tell(plated(load_drop=0.6))
    assert kilonewtons(r"First failure: debonding .* under #", said) == approx(debonding, rel=0.002)
    assert kilonewtons("first failure under #: debonding", verdict) == approx(debonding, rel=0.002)
    assert kilonewtons("Peak load #", said) == approx(bare, rel=1e-3)
    assert kilonewtons("Capacity: peak load #", verdict) == approx(bare, rel=1e-3)


def test_a_load_still_rising_at_the_target_is_no_peak(tell):
    said, verdict, _ = tell(plated(load_factor=47, load_drop=0.6))
    assert "Largest load 47 kN" in said
    assert "may carry more" in said
    assert verdict.startswith("Largest load 47 kN")
    assert "not the capacity" in verdict


def test_a_long_term_stage_is_under_the_loads_that_are_still_on(tell):
    loads = static([force(1000, 5e3)], "dead"), static([force(2000, 3e3)], "live")
    wait = {"name": "years", "type": "long-term"}
    said, verdict, view = tell(beam(ELASTIC | {"creep_factor": 0.8}, *loads, {"unload": "live"}, PUSH, wait))
    assert [stage.summary["earlier_load_N"] for stage in view.stages] == approx([None, 5e3, 8e3, 5e3, 5e3])
    assert "under 3 kN in this stage (8 kN in all)" in said
    assert "under -3 kN in this stage (5 kN in all)" in said
    assert "under 5 kN and an axial load of -20 kN from earlier stages" in said.partition("Stage years")[2]
    assert "under 5 kN and an axial load of −20 kN from earlier stages" in verdict
    assert "under 0 kN" not in said + verdict


def test_neither_a_load_taken_off_nor_a_pulse_stays_on(tell):
    shot = {
        "type": "dynamic",
        "loads": [{"at": "1500 mm", "area": "1 m2"}],
        "pulse": {"shape": "triangular", "peak": "1 kPa", "duration": "50 ms"},
        "duration": "20 ms",
    }
    stages = static([force(1000)]), {"unload": "load"}, shot, {"type": "long-term"}
    said, _, view = tell(beam(ELASTIC | {"creep_factor": 0.8}, *stages))
    assert view.stages[-1].summary["earlier_load_N"] is None
    assert "with no load on" in said


def test_a_failure_on_top_of_earlier_loads_gives_the_total(tell):
    more = static([force(LENGTH / 2)], "more", until={"load_drop": 0.2})
    said, _, view = tell(beam(TIMBER, static([force(LENGTH / 2, 20e3)]), more))
    assert view.stages[1].summary["failure_load_N"] == approx(RUPTURE_LOAD - 20e3, rel=1e-4)
    assert kilonewtons(r"Failure: timber rupture .*\(# in all", said) == approx(RUPTURE_LOAD / 1e3, rel=0.002)


def test_an_axial_load_is_called_so(tell):
    said, verdict, view = tell(beam(ELASTIC, PUSH))
    assert view.stages[0].summary["load_is_axial"] is True
    assert "Largest axial load 20 kN" in said
    assert "largest axial load −20 kN" in verdict
    assert static_axes(view) == ("load_displacement_mm", "axial_load_N")


def test_the_largest_opening_is_that_of_the_fields(run):
    result = run(plated(load_factor=10))
    with result.open() as file:
        opening = file["fields"]["reinforcement.plate.opening_mm"][-1]
    assert result.stage["reinforcement"]["plate"]["max_opening_mm"] == approx(
        opening[opening > 0].max(), rel=1e-5
    )


def test_a_study_keeps_the_released_columns_in_their_places(run):
    release = ROOT / "tests" / "fixtures" / "release-1"
    study = run(release / "study.yaml", command="study")
    released = set(json.loads((release / "surface.json").read_bytes())["cases"]["study"]["csv"])
    columns = heading(study.csv_path)
    assert set(columns[: len(released)]) == released
    assert columns[len(released) - 1] == "message"
    completed = study.history["status"] == "completed"
    assert set(study.history["can_carry_more"][completed]) <= {0, 1}
