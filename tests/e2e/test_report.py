"""Each kind of report, opened in headless Chromium."""

import io
import re
import shutil
import subprocess
import time

import numpy as np
import pytest
from browser import Browser
from harness import CASES, COMMAND, load_case
from lamella import LamellaError, Result
from lamella.__main__ import main
from lamella.page import run_page
from lamella.page.markup import Markup
from lamella.run_view import RunView
from matplotlib.image import imread
from plain_beams import DEPTH, LENGTH, TIMBER, WIDTH, beam, force, static

HOSTILE = "</script><img src=x onerror=alert(1)> $a_$ & more"


def report(*words):
    """In this process, which saves importing Matplotlib each time."""
    return main(["report", "--quiet", *map(str, words)])


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    chromium = Browser(tmp_path_factory.mktemp("profile"))
    yield chromium
    chromium.close()


@pytest.fixture
def show(browser):
    """Opens a result's report, checks what all pages must meet, and returns its verdict and charts."""

    def show(path, *options):
        page = path.with_suffix(".html")
        assert report(path, *options) == 0
        browser.open(page)
        assert browser.complaints() == []
        assert browser.requests() == [page.as_uri()]
        assert browser.evaluate("document.documentElement.scrollWidth <= innerWidth")
        assert not re.search(r"\b(nan|NaN|None|undefined)\b", browser.text("main > :not(#inputs)"))
        picture = imread(io.BytesIO(browser.screenshot(scale=0.2)))
        assert (picture[..., :3].min(axis=2) < 0.9).mean() > 0.02
        charts = browser.evaluate("[...document.querySelectorAll('.chart')].map(e => e.dataset.chart)")
        return browser.text("#verdict"), charts

    return show


def slide(browser, end):
    """The slider's label, and how many pixels show broken timber."""
    return browser.evaluate(f"""(() => {{
        const slider = document.querySelector("#viewer input"), canvas = document.querySelector("canvas");
        slider.value = slider.{end};
        slider.dispatchEvent(new Event("input"));
        const image = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        const pixels = new Uint32Array(image.data.buffer);
        return [document.querySelector("output").textContent, pixels.filter(p => p === 0xff1428be).length];
    }})()""")


def test_a_static_run(run, show, browser, tmp_path):
    result = run("nsm-15m-static", set={"reinforcement.bars.bond": "perfect"})
    (tmp_path / "test.csv").write_text("Weg (mm);Kraft (kN)\n0;0\n30,5;140\n")
    verdict, charts = show(result.path, "--measured", tmp_path / "test.csv")
    peak = re.match(r"Capacity: peak load ([\d.]+) kN at .* timber rupture at x = \d+", verdict)
    assert float(peak[1]) == pytest.approx(148.5, rel=0.003)  # a layered section
    assert "mean strengths" in verdict
    assert charts == ["load-deflection", "bond:bars", "forces", "energy"]
    assert "Measured: test" in browser.text("#load-and-deflection text")
    assert "Timber rupture" in browser.text("#events")
    (first, legend_alone), (last, broken) = slide(browser, "min"), slide(browser, "max")
    assert "Step 0" in first
    assert "deflection 150" in last
    assert broken > 20 * legend_alone > 0
    assert 3 <= browser.pdf().count(b"/Type /Page\n") <= 12


def verdict_text(result):
    view = RunView(Result(result.path))
    return re.sub("<.*?>", " ", run_page.verdict(view, Markup())).replace("\N{NO-BREAK SPACE}", " ").strip()


def test_the_capacity_counts_the_loads_of_earlier_stages(run):
    down = static([force(LENGTH / 2, 20e3)], "down")
    up = static([force(LENGTH / 2, -1e3)], "up", until={"load_drop": 0.2})
    said = verdict_text(run(beam(TIMBER, down, up)))
    loads = re.match(r"Capacity: peak load −([\d.]+) kN in all \(−([\d.]+) kN in this stage", said).groups()
    capacity = 4 * 40 * WIDTH * DEPTH**2 / 6 / LENGTH / 1e3
    assert list(map(float, loads)) == pytest.approx([capacity, capacity + 20], rel=0.002)
    assert "came first" not in said


def test_unloading_does_not_take_the_verdict(run):
    said = verdict_text(run(beam(TIMBER, static([force(LENGTH / 2, 20e3)]), {"unload": "load"})))
    assert said.startswith("No failure: largest load 20 kN")
    assert "e−" not in said


def test_a_peak_after_the_first_rupture_is_marked(run):
    first = run("characterise-d7199", command="section").summary["hand_method"]["peak_load_N"]
    said = verdict_text(run("characterise-d7199", set={"output.fields": "none"}))
    assert float(re.search(r"rupture came first, at ([\d.]+) kN", said)[1]) == pytest.approx(
        first / 1e3, rel=0.003
    )


def test_a_plate_with_names_that_are_not_markup(run, show, browser):
    case = load_case("plate-end-stresses") | {"title": HOSTILE}
    case["reinforcement"] = {f"_{HOSTILE}": case["reinforcement"]["plate"]}
    case["stages"] = [case["stages"][0] | {"name": name} for name in (HOSTILE, "_more")]
    verdict, _ = show(run(case).path)
    assert verdict.startswith("No failure")
    assert "on top of 30 kN" in verdict
    assert browser.text("h1") == HOSTILE
    assert browser.evaluate("document.images.length") == 0
    assert {HOSTILE, " _more"} <= set(browser.text("#load-and-deflection text").splitlines())
    assert {"Left end", "Right end", "Peel (MPa)"} <= set(browser.text("#reinforcement text").splitlines())


def test_blast_and_other_stages_with_thinned_fields(run, show, browser):
    case = load_case("bench-blast") | {"output": {"fields": 400, "fibres": False}}
    case["materials"]["spruce"]["creep_factor"] = 0.6
    weight = {
        "name": "weight",
        "type": "static",
        "loads": [{"self_weight": True}],
        "until": {"load_factor": 1},
    }
    years = {"name": "years", "type": "long-term", "creep": True}
    case["stages"] = [weight, years, case["stages"][0] | {"one_mass": True}]
    result = run(case)
    verdict, charts = show(result.path)
    assert f"{result.stage['max_deflection_mm']:.4g} mm" in verdict
    assert charts[:2] == ["load-deflection", "blast:shot"]
    assert "SDOF system" in browser.text("#blast text")
    assert "Stresses were not saved" in browser.text("#viewer")


def test_a_run_that_the_solver_gave_up(run, show, browser):
    settings = {"stages.bending.max_steps": 3, "output.fields": "none"}
    verdict, charts = show(run("nsm-15m-static", set=settings, status=3).path)
    assert verdict.startswith("Unfinished")
    assert "The solver gave up" in verdict
    assert charts == ["load-deflection", "energy"]


def saved_steps(path):
    try:
        return len(Result(path).table())
    except LamellaError:
        return 0


@pytest.mark.parametrize(("stop", "said"), [("kill", "killed"), ("terminate", "interrupted")])
def test_a_run_that_was_stopped(show, tmp_path, stop, said):
    path = tmp_path / "stopped.h5"
    slow = ["--set", "stages.shot.duration=30 s", "--set", "mesh.elements=120", "--set", "output.fields=none"]
    with subprocess.Popen(
        [COMMAND, "run", CASES / "bench-blast.yaml", "-o", path, "--quiet", *slow]
    ) as process:
        while not saved_steps(path) and process.poll() is None:
            time.sleep(0.1)
        getattr(process, stop)()
    verdict, charts = show(path)
    assert verdict.startswith("Unfinished")
    assert said in verdict
    assert "blast:shot" in charts


def test_a_study_owns_up_to_its_invalid_cases(run, show, browser):
    vary = {
        "beam.section.depth": ["10 mm", "160 mm", "200 mm"],
        "reinforcement.bars.material": ["steel", "glass"],
    }
    case = load_case("study-grid") | {"study": {"vary": vary, "curves": True}}
    verdict, charts = show(run(case, command="study").path)
    assert verdict.startswith("4 of 6 cases completed")
    assert {"response:peak_load_N", "failure-modes", "curves"} <= set(charts)
    assert "invalid" in browser.text("#cases-to-look-into")


def test_a_study_does_not_call_a_beam_sound_that_broke_in_an_earlier_stage(run, show):
    case = beam(TIMBER, static([force(LENGTH / 2)], "dead"), static([force(LENGTH / 2)], "live"))
    case["study"] = {"vary": {"stages.dead.loads.0.force": ["1 kN", "100 kN"]}}
    verdict, _ = show(run(case, command="study").path)
    assert "No failure: 1" in verdict
    assert "Failed in an earlier stage: 1" in verdict
    assert "Loads of earlier stages are not added" in verdict


def test_a_sample_shows_its_tolerance_limit(run, show, browser):
    result = run("study-random", command="study", set={"study.samples": 30})
    show(result.path)
    weakest = np.min(result.history["peak_load_N"]) / 1e3  # the limit, for 28 to 52 samples
    assert f"Tolerance limit {weakest:.4g}" in browser.text("#distributions text")


def test_characteristic_values(run, show, browser, tmp_path):
    (tmp_path / "tests.csv").write_text(
        "cell,MOR (MPa),MOE (GPa),failure_mode\n" + "glass,9,1,debonding\nglass,8,2,debonding\n"
    )
    result = run(
        "characterise-d7199",
        command="characterise",
        set={
            "characterise.samples": 30,
            "characterise.cells": "{glass: {}}",
            "characterise.beam_tests.file": tmp_path / "tests.csv",
        },
    )
    verdict, charts = show(result.path)
    for key in ("mor_MPa", "first_rupture_mor_MPa"):
        assert f"{result.history[key].min():.4g}" in verdict  # the limit, for 28 to 52 beams
    assert charts == ["distributions", "cells"]
    assert "too few" in browser.text("#model-against-tests")
    assert browser.text(".met") == ""


def test_a_pressure_impulse_diagram(run, show, browser):
    result = run("nsm-15m-blast", command="pi", set={"pi": "{model: one-mass, points: 5}"})
    verdict, charts = show(result.path)
    assert f"{result.summary['curves'][0]['pressure_asymptote_kPa']:.4g}" in verdict
    assert charts == ["pressure-impulse"]


def test_a_section(run, show):
    result = run("nsm-15m-static", command="section")
    verdict, charts = show(result.path)
    assert float(re.match(r"Capacity: moment ([\d.]+)", verdict)[1]) == pytest.approx(
        148.5 * 0.745 / 2, rel=0.003
    )
    assert charts == ["moment-curvature", "profile", "hand-method"]


def test_a_page_replaces_only_a_page(run, tmp_path):
    result = run("bench-static", set={"output.fields": "none"})
    notes = shutil.copy(CASES / "bench-static.yaml", tmp_path / "notes.html")
    assert report(result.path, "-o", notes) == 2
    assert report(result.path, "-o", result.path, "--force") == 2
    assert report(result.path, "-o", notes, "--force") == 0
    assert report(result.path, "-o", notes) == 0
    assert notes.read_text(encoding="utf-8").startswith("<!DOCTYPE html>")
