"""`lamella export`, read back as a spreadsheet and as ParaView would."""

import csv
import shutil
from xml.etree import ElementTree

import h5py
import numpy as np
import pytest
from harness import lamella, load_case, read_csv
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader


def series(path):
    """Times and grids, with each cell's length and area."""
    frames = {}
    for entry in ElementTree.parse(path).iter("DataSet"):
        reader, sizes = vtkXMLUnstructuredGridReader(), vtkCellSizeFilter()
        reader.SetFileName(str(path.parent / entry.get("file")))
        sizes.SetInputConnection(reader.GetOutputPort())
        sizes.Update()
        frames[float(entry.get("timestep"))] = sizes.GetOutput()
    return list(frames), list(frames.values())


def values(data, name):
    return vtk_to_numpy(data.GetArray(name))


def exported(result, *options):
    lamella("export", result.path, *options)
    return result.path.with_name("result-export")


@pytest.fixture(scope="module")
def plate(run):
    return run("plate-end-stresses")


@pytest.fixture(scope="module")
def folder(plate):
    return exported(plate)


def test_csv_files_match_the_run(plate, folder):
    np.testing.assert_equal(read_csv(folder / "history.csv"), plate.history)
    points = read_csv(folder / "points.csv")
    assert np.nanmax(points["reinforcement.plate.peel_MPa"]) == pytest.approx(6.116, rel=0.01)  # collocation
    assert points["moment_Nmm"].max() == pytest.approx(15e6, rel=1e-5)
    summary = dict(zip(*read_csv(folder / "summary.csv").values(), strict=True))
    assert float(summary["stages.0.peak_load_N"]) == plate.stage["peak_load_N"]
    assert summary["strength_basis"] == "mean"


def test_the_side_tiles_the_beam_with_its_stresses(plate, folder):
    times, grids = series(folder / "beam.pvd")
    assert times == sorted(times)
    cells = grids[-1].GetCellData()
    area, stress, owner = (values(cells, name) for name in ("Area", "stress_MPa", "reinforcement"))
    assert area[owner < 0].sum() == pytest.approx(3000 * 200)
    assert area[owner == 0].sum() == pytest.approx(2200 * 1.4)
    # With no axial load, the plate's tension balances the timber's compression all along.
    timber, cfrp = 100 * (area * stress)[owner < 0].sum(), 80 * (area * stress)[owner == 0].sum()
    assert cfrp > 0
    assert timber == pytest.approx(-cfrp, rel=1e-3)
    assert grids[-1].GetCell(int(np.argmin(stress))).GetBounds()[3] == pytest.approx(200)
    sag = -values(grids[-1].GetPointData(), "displacement_mm")[:, 1].min()
    assert sag == pytest.approx(plate.stage["final_deflection_mm"], rel=1e-4)
    assert values(grids[-1].GetFieldData(), "load_N") == pytest.approx([30e3])


def test_the_bond_line_has_its_tractions(folder):
    grid = series(folder / "bond.pvd")[1][-1]
    assert grid.GetBounds()[:2] == pytest.approx((400, 2600))
    assert values(grid.GetCellData(), "Length").sum() == pytest.approx(2200)
    shear, slip = (values(grid.GetPointData(), name) for name in ("shear_MPa", "slip_mm"))
    assert np.abs(shear[[0, -1]]) == pytest.approx([6.944] * 2, rel=0.01)  # collocation
    assert np.abs(shear) == pytest.approx(500 * np.abs(slip), abs=1e-4)


def test_a_blast_runs_in_seconds_and_needs_no_fibres(run):
    shot = run("bench-blast", set={"output": "{fields: 500, fibres: false}"})
    times, grids = series(exported(shot) / "beam.pvd")
    assert times[-4:] == pytest.approx([0.01, 0.02, 0.03, 0.04])
    assert values(grids[-1].GetCellData(), "Area").sum() == pytest.approx(2235 * 189.5)


def test_text_never_becomes_a_formula(run):
    case = load_case("bench-static") | {"title": "=1+1;@A1", "output": {"fields": "none"}}
    case["stages"][0]["name"] = "-2+3"
    folder = exported(run(case))
    assert sorted(path.name for path in folder.iterdir()) == ["events.csv", "history.csv", "summary.csv"]
    assert set(read_csv(folder / "history.csv")["stage"]) == {"'-2+3"}
    with open(folder / "summary.csv", newline="", encoding="utf-8") as stream:
        assert dict(csv.reader(stream))["title"] == "'=1+1;'@A1"


def test_an_export_replaces_only_its_own_files_and_only_when_forced(run, folder, tmp_path):
    target = shutil.copytree(folder, tmp_path / "out")
    (target / "frames/mine.vtu").write_text("mine")
    (target / "curves.csv").write_text("mine")
    plain = run("bench-static", command="section")
    assert "--force" in lamella("export", plain.path, "-o", target, status=2).stderr
    lamella("export", plain.path, "-o", target, "--force")
    assert [path.name for path in target.rglob("*.[pv][vt][du]")] == ["mine.vtu"]
    assert {path.stem for path in target.glob("*.csv")} == {"curves", "curve", "profile", "summary"}
    assert "result itself" in lamella("export", plain.path, "--csv", plain.path, "--force", status=2).stderr


@pytest.mark.parametrize("command", ["report", "export"])
def test_other_files_are_refused(plate, command, tmp_path):
    with h5py.File(shutil.copy(plate.path, tmp_path / "newer.h5"), "r+") as file:
        file.attrs["lamella"] = 2
    (tmp_path / "cut.h5").write_bytes(plate.path.read_bytes()[:3000])
    for name, cause in {"newer.h5": "format 2", "cut.h5": "damaged"}.items():
        assert cause in lamella(command, tmp_path / name, status=2).stderr
    assert len(list(tmp_path.iterdir())) == 2
