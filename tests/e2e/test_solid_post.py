"""A solid's result in Python, in its report, and in its export as ParaView reads it."""

import re
import shutil

import h5py
import numpy as np
import pytest
from harness import load_case, read_csv
from lamella import Result
from lamella.__main__ import main
from lamella.plots.catalogue import charts_of
from matplotlib import pyplot
from plated_beam import DEPTH, PLATE_END, SPAN, THICKNESS, WIDTH
from test_export import series, values
from vtkmodules.vtkCommonDataModel import VTK_BIQUADRATIC_QUAD

FORCE = 15e3  # at each third point
MODULUS = WIDTH * DEPTH**2 / 6
STRENGTHS = {"law": "timber", "compressive_strength": "30 MPa", "tensile_strength": "30 MPa"}


def solid(run, reinforcement=None, **changes):
    case = load_case("plate-end-stresses") | {"mesh": {"refinement": 0.5}} | changes
    case["materials"]["glulam"] |= STRENGTHS
    case["bonds"]["glue"] = {
        "law": "elastic",
        "adhesive": {"E": "3 GPa", "G": "1.1 GPa", "thickness": "1 mm"},
    }
    if reinforcement is not None:
        case["reinforcement"] = reinforcement
    return run(case, command="solid")


@pytest.fixture(scope="module")
def plate(run):
    return solid(run)


@pytest.fixture(scope="module")
def layers(run):
    """A bar, and side sheets that are bonded in a second stage."""
    pieces = {
        "bar": {"bar": {"diameter": "12 mm"}, "height": "20 mm", "bond": "perfect"},
        "sheets": {"plate": {"width": "100 mm", "thickness": "1 mm"}, "face": "sides", "height": "90 mm"},
    }
    pieces["sheets"] |= {"count": 2, "bond": "glue", "bonded_at": "live", "from": "1 m", "to": "2 m"}
    stage = {"loads": [{"at": "1.5 m", "force": "5 kN"}], "until": {"load_factor": 1}}
    stages = [{"name": name, **stage} for name in ("dead", "live")]
    return solid(run, {name: {"material": "cfrp", **each} for name, each in pieces.items()}, stages=stages)


def page_of(path):
    assert main(["report", "--quiet", str(path)]) == 0
    page = path.with_suffix(".html").read_text(encoding="utf-8")
    text = re.sub("<[^>]+>", " ", page[page.index("<main>") : page.index('id="inputs"')])
    assert not re.search(r"\b(nan|NaN|None)\b", text)
    return text, re.findall('data-chart="(.*?)"', page)


def export_of(path):
    assert main(["export", "--quiet", str(path)]) == 0
    return path.with_name(f"{path.stem}-export")


def colour_at(figure, axes, x, y):
    figure.canvas.draw()
    image = np.asarray(figure.canvas.buffer_rgba())
    column, row = axes.transData.transform((x, y)).astype(int)
    return image[len(image) - 1 - row, column, :3].astype(int)


def colour_on_key(figure, label):
    """Just above the first tick with that label."""
    text = next(text for text in figure.texts if text.get_text() == label)
    image = np.asarray(figure.canvas.buffer_rgba())
    column, row = (text.get_transform().transform(text.get_position()) + np.array([-10, 3])).astype(int)
    return image[len(image) - 1 - row, column, :3].astype(int)


@pytest.fixture(autouse=True)
def close_figures():
    pyplot.switch_backend("agg")
    yield
    pyplot.close("all")


def test_python_opens_every_dataset(plate):
    result = Result(plate.path)
    assert result.table()["load_N"].iloc[-1] == 2 * FORCE
    with plate.open() as file:
        np.testing.assert_equal(result.array("solid/stress_shear", -1), file["solid/stress_shear"][-1])
        for column in file["beam/fields"].dtype.names:
            np.testing.assert_equal(result.array(f"beam/fields/{column}"), file["beam/fields"][column])
    assert result.units("beam/fields/reinforcement.plate.shear_MPa") == "MPa"
    assert result.tables == ["events", "history"]


def test_the_page_has_the_whole_and_each_end(plate):
    text, charts = page_of(plate.path)
    assert charts == [
        "contours",
        "left-end:plate",
        "right-end:plate",
        "bond:plate",
        "contours:plate",
        "forces",
    ]
    assert "has no limit" in text
    assert "shear_strength" in text  # which the failure index lacks
    assert "No failure" not in text  # the solid cannot tell
    assert f"{plate.stage['reinforcement']['plate']['left_end']['stress_concentration_factor']:.4g}" in text
    assert plate.path.with_suffix(".html").stat().st_size < 3e6


def test_a_bare_beam_has_the_colours_of_beam_theory(run):
    bare = solid(run, {})
    figure = Result(bare.path).plot()
    height = DEPTH / 2 * (1 - 11 / (FORCE * SPAN / 3 / MODULUS))  # where the stress is 11 MPa
    red, _, blue = tension = colour_at(figure, figure.axes[0], SPAN / 2, height)
    assert red > blue
    assert tension == pytest.approx(colour_on_key(figure, "10"), abs=3)
    assert list(charts_of(Result(bare.path), None))[:2] == ["contours", "forces"]


@pytest.mark.parametrize(("side", "tip", "inward"), [("left", PLATE_END, 1), ("right", SPAN - PLATE_END, -1)])
def test_an_end_is_to_scale_and_its_corner_sets_no_range(plate, side, tip, inward):
    result = Result(plate.path)
    figure = result.plot(f"{side}-end")
    along, *_, shear, _ = figure.axes
    pixels = np.diff(along.transData.transform([(0, 0), (THICKNESS, THICKNESS)]), axis=0)[0]
    assert pixels[0] == pytest.approx(pixels[1])
    assert pixels[1] > 5
    red, green, _ = colour_at(figure, along, tip + 40 * inward, -1 - THICKNESS / 2)
    assert green > red + 30  # the plate, in its own colours

    curves = {line.get_label(): line.get_ydata() for line in shear.lines}
    column = "fields/reinforcement.plate.shear_MPa"
    np.testing.assert_equal(curves["Solid"], result.array(column, -1))
    np.testing.assert_equal(curves["Beam model"], result.array(f"beam/{column}", -1))
    assert np.nanmax(curves["Beam model"]) < np.abs(shear.get_ylim()).max() < np.nanmax(curves["Solid"])
    in_timber = result.array("solid/element_region") == 0
    ticks = [text for text in figure.texts if re.fullmatch(r"[\d.]+", text.get_text())]
    first_key = [
        float(text.get_text()) for text in ticks if text.get_position()[0] == ticks[0].get_position()[0]
    ]
    corner = result.array("solid/stress_along", -1)[in_timber].max()
    assert FORCE * PLATE_END / MODULUS < max(first_key) < corner / 2


def test_paraview_gets_the_mesh_with_its_fields(plate):
    folder = export_of(plate.path)
    grid = series(folder / "beam.pvd")[1][-1]
    assert {grid.GetCellType(cell) for cell in range(grid.GetNumberOfCells())} == {VTK_BIQUADRATIC_QUAD}
    area, kind = (values(grid.GetCellData(), name) for name in ("Area", "region_kind"))
    bonded = SPAN - 2 * PLATE_END
    assert np.bincount(kind, area) == pytest.approx([SPAN * DEPTH, bonded * 1, bonded * THICKNESS], rel=1e-4)
    points = grid.GetPointData()
    sag = -values(points, "displacement_mm")[:, 1].min()
    assert sag == pytest.approx(plate.stage["final_deflection_mm"], rel=0.01)
    node = grid.FindPoint(PLATE_END / 2, 0, 0)
    stress = FORCE * grid.GetPoint(node)[0] / MODULUS
    assert values(points, "stress_along_MPa")[node] == pytest.approx(stress, rel=0.05)
    assert values(points, "failure_index")[node] == pytest.approx(stress / 30, rel=0.05)
    node = grid.FindPoint(PLATE_END / 2, DEPTH / 2, 0)
    shear = 1.5 * FORCE / (WIDTH * DEPTH) * (1 - (2 * grid.GetPoint(node)[1] / DEPTH - 1) ** 2)
    assert values(points, "stress_shear_MPa")[node] == pytest.approx(-shear, rel=0.1)
    assert series(folder / "bond.pvd")[1][-1].GetBounds()[:2] == pytest.approx((PLATE_END, SPAN - PLATE_END))

    table = read_csv(folder / "solid.csv")
    assert table["stress_across_MPa"] == pytest.approx(values(points, "stress_across_MPa"), rel=1e-6)
    assert table["deflection_mm"].max() == pytest.approx(sag)
    beam = read_csv(folder / "beam_points.csv")["reinforcement.plate.force_N"]
    with plate.open() as file:
        np.testing.assert_equal(beam, file["beam/fields"]["reinforcement.plate.force_N"].ravel())


def test_layers_lie_in_front_once_they_are_bonded(layers):
    grids = series(export_of(layers.path) / "beam.pvd")[1]
    first, last = (values(grid.GetCellData(), "reinforcement") for grid in (grids[0], grids[-1]))
    assert (set(first), set(last)) == ({-1, 0}, {-1, 0, 1})
    fronts = [grids[-1].GetCell(int(np.argmax(last == owner))).GetBounds()[4] for owner in (-1, 0, 1)]
    assert 0 == fronts[0] < fronts[1] < fronts[2]


def test_a_layer_has_contours_of_its_own(layers):
    result = Result(layers.path)
    assert {"left-end:bar", "contours:bar", "bond:bar"} < set(charts_of(result, None))
    figure = result.plot("contours:sheets")
    (red, _, blue), top = (colour_at(figure, figure.axes[0], 1400, height) for height in (45, 135))
    assert red > blue
    assert top[2] > top[0]
    low, high = result.plot("right-end:sheets").axes[0].get_ylim()
    assert low < 40 < 140 < high


@pytest.mark.parametrize(("output", "charts"), [({"fields": "none"}, []), ({"fibres": False}, ["forces"])])
def test_a_page_says_why_it_has_no_contours(run, output, charts):
    result = solid(run, {}, output=output)
    text, found = page_of(result.path)
    assert found == charts
    assert f"output.{next(iter(output))}" in text
    assert (export_of(result.path) / "beam.pvd").exists() == bool(charts)


def test_a_killed_solid_shows_only_its_committed_frames(plate, tmp_path):
    path = tmp_path / "killed.h5"
    shutil.copy(plate.path, path)
    with h5py.File(path, "r+") as file:
        file.attrs["status"] = np.bytes_("running")
        file["committed"][:] = [1, 1, 0]
    result = Result(path)
    for name in ("solid/displacement", "solid/stress_along", "solid/failure_index", "beam/fields/step"):
        assert len(result.array(name)) == 1
    assert len(result.array("solid/nodes")) > 1
    assert "left-end:plate" in charts_of(result, None)
    assert len(series(export_of(path) / "beam.pvd")[0]) == 1


def test_an_end_is_shown_near_its_worst_as_it_debonds(run):
    debonding = run("plate-length", command="solid", set={"mesh": "{refinement: 0.3}"})
    worst = debonding.stage["reinforcement"]["plate"]["left_end"]["load_N"]
    result = Result(debonding.path)
    heading = result.plot("left-end").texts[0].get_text()
    assert 1e3 * float(re.search(r"([\d.]+)\skN", heading)[1]) == pytest.approx(worst, rel=0.06)
    assert "load-deflection" in charts_of(result, None)
