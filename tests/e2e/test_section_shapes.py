"""Layups and Gmsh sections, against rectangles and closed forms."""

import subprocess

import numpy as np
import pytest
from harness import lamella, load_case
from pytest import approx

OCC = 'SetFactory("OpenCASCADE");\n'
RECTANGLE = OCC + 'Rectangle(1) = {-68, 40, 0, 136, 189.5};\nPhysical Surface("épicéa") = {1};\n'
LOG = OCC + 'Disk(1) = {0, 0, 0, 0.1};\nPhysical Surface("log") = {1};\n'
TEE = OCC + (
    "Rectangle(1) = {-30, 0, 0, 60, 200};\nRectangle(2) = {-150, 200, 0, 300, 40};\n"
    'Physical Surface("web") = {1};\nPhysical Surface("flange") = {2};\n'
)


def drawn(folder, script, *gmsh_options, encoding="utf-8"):
    """The script's file or, with options, the mesh that Gmsh makes of it."""
    path = folder / "a section.geo"
    path.write_text(script, encoding=encoding)
    if gmsh_options:
        subprocess.run(["gmsh", "-2", *gmsh_options, path], check=True, capture_output=True)
    return str(path.with_suffix(".msh") if gmsh_options else path)


def plain_beam(section):
    def timber(modulus, strength):
        strengths = {"tensile_strength": f"{strength} MPa", "compressive_strength": "90 MPa"}
        return {"law": "timber", "E": f"{modulus} MPa", "G": f"{modulus / 16} MPa", **strengths}

    return {
        "lamella": 1,
        "materials": {"strong": timber(14000, 50), "weak": timber(9000, 18)},
        "beam": {"length": "4 m", "section": section},
        "supports": [{"at": "0 m", "type": "pin"}, {"at": "4 m", "type": "roller"}],
        "stages": [{"loads": [{"at": "2 m", "force": "1 kN"}], "until": {"load_drop": 0.1}}],
    }


def assert_beam(stage, bending, shear, moment, tolerance):
    assert stage["stiffness_N_per_mm"] == approx(1 / (4000**3 / (48 * bending) + 1000 / shear), rel=tolerance)
    first_rupture = next(event for event in stage["events"] if event["kind"] == "timber_rupture")
    assert first_rupture["load_N"] == approx(moment / 1000, rel=2e-3)


def stacked(*rectangles):
    """The neutral axis, EI and 5/6 GA of (E, width, bottom, top) rectangles."""
    modulus, width, bottom, top = np.array(rectangles, float).T
    axial, first, second = ((modulus * width) @ (top**n - bottom**n) / n for n in (1, 2, 3))
    return first / axial, second - first**2 / axial, 5 / 6 * axial / 16


@pytest.fixture(scope="module")
def bench(run):
    return run("bench-static").history["load_N"]


@pytest.mark.parametrize(
    "options", [(), ("-format", "msh2"), ("-bin", "-order", "2", "-string", "Mesh.RecombineAll = 1;")]
)
def test_a_drawn_rectangle_is_the_rectangle(run, bench, tmp_path, options):
    case = load_case("bench-static")
    file = drawn(tmp_path, RECTANGLE, *options)
    case["beam"]["section"] = {"file": file, "unit": "mm", "regions": {"épicéa": "spruce"}}
    assert run(case).history["load_N"] == approx(bench, rel=1e-6)


def test_a_layup_of_one_material_is_the_rectangle(run, bench):
    case = load_case("bench-static")
    laminations = [{"thickness": "37.9 mm", "material": "spruce", "count": 5}]
    case["beam"]["section"] = {"width": "136 mm", "laminations": laminations}
    assert run(case).history["load_N"] == approx(bench, rel=1e-4)  # each lamination has its own layers


def test_a_combined_layup_breaks_first_in_its_weak_core(run):
    layers = [("30 mm", "strong"), ("180 mm", "weak"), ("30 mm", "strong")]
    laminations = [{"thickness": thickness, "material": material} for thickness, material in layers]
    stage = run(plain_beam({"width": "90 mm", "laminations": laminations})).stage
    _, bending, shear = stacked((14000, 90, 0, 30), (9000, 90, 30, 210), (14000, 90, 210, 240))
    assert_beam(stage, bending, shear, 18 / 9000 * bending / 90, 1e-5)


def test_a_tee_of_two_timbers(run, tmp_path):
    regions = {"web": "strong", "flange": "weak"}
    stage = run(plain_beam({"file": drawn(tmp_path, TEE), "unit": "mm", "regions": regions})).stage
    axis, bending, shear = stacked((14000, 60, 0, 200), (9000, 300, 200, 240))
    assert_beam(stage, bending, shear, 50 / 14000 * bending / axis, 1e-5)


@pytest.mark.parametrize("options", [(), ("-order", "2", "-clmax", "0.04")])
def test_a_round_log(run, tmp_path, options):
    stage = run(plain_beam({"file": drawn(tmp_path, LOG, *options), "unit": "m", "material": "strong"})).stage
    area = np.pi * 100**2
    assert_beam(stage, 14000 * area * 100**2 / 4, 5 / 6 * 875 * area, 50 * area * 100 / 4, 1e-3)


def test_a_script_cannot_coarsen_its_outline(run, tmp_path):
    file = drawn(tmp_path, LOG + "Transfinite Curve{1} = 5;\n")
    summary = run(plain_beam({"file": file, "unit": "m", "material": "strong"}), command="section").summary
    assert summary["bending_stiffness_Nmm2"] == approx(14000 * np.pi * 100**4 / 4, rel=1e-3)


@pytest.mark.parametrize("encoding", ["utf-16", "cp1252", "utf-8-sig"])
def test_a_script_as_editors_save_it(run, tmp_path, encoding):
    file = drawn(tmp_path, RECTANGLE.replace("\n", "\r\n").replace(" = ", "\xa0= "), encoding=encoding)
    case = plain_beam({"file": file, "unit": "mm", "regions": {"épicéa": "strong"}})
    assert run(case, command="section").summary["area_mm2"] == approx(136 * 189.5)


def test_an_endless_script_is_stopped(run, tmp_path):
    file = drawn(tmp_path, "a() = {1};\nFor i In {1:99}\na() += a();\nEndFor\n" + RECTANGLE)
    result = run(plain_beam({"file": file, "unit": "mm", "material": "strong"}), command="section", status=2)
    assert "a section.geo" in result.stderr


def test_the_report_draws_a_section_from_a_file(run, tmp_path):
    section = {"file": drawn(tmp_path, TEE), "unit": "mm", "regions": {"web": "strong", "flange": "weak"}}
    result = run(plain_beam(section))
    with result.open() as file:
        (x, y), material = file["input/section_corners"][:].swapaxes(0, 1), file["input/section_material"][:]
    areas = abs((x[:, 1] - x[:, 0]) * (y[:, 2] - y[:, 0]) - (x[:, 2] - x[:, 0]) * (y[:, 1] - y[:, 0])) / 2
    assert np.bincount(material, areas) == approx([60 * 200, 300 * 40])
    lamella("report", result.path, "-o", tmp_path / "tee.html")
    assert (tmp_path / "tee.html").read_text(encoding="utf-8").count('class="region"') == 2
