"""Measured curves, as people save them."""

import numpy as np
import pytest
from lamella import LamellaError
from lamella.measured import read_measured

CURVE = ("deflection", "load")
SAVED = {
    "plain": b"Deflection (mm),Load (kN)\n0,0\n2.5,1.25\n10,60.5\n",
    "our own": b"stage,load_N,deflection_mm,load_displacement_mm\na,0,0,0\na,1250,2.5,2\na,60500,10,9\n",
    "German": "Prüfung 3\r\n\r\nWeg;Kraft\r\nmm;kN\r\n0;0\r\n2,5;1,25\r\n10;60,5\r\n".encode("cp1252"),
    "Unicode text": "Load [N]\tSag [m]\n0\t0\n1250\t2.5e-3\n60500\t0.01\n".encode("utf-16"),
    "grouped": b'\xef\xbb\xbfu in mm,P in N\n0,0\n2.5,"1,250"\n10,"60,500"\n,\n',
    "spaces": b"# rig 2, 12 3\n# u (cm)  P (kN)\n 0  0\n 0,25  1,25\n 1  60,5\n",
    "with a rate": b"v / mm/s,u / mm,P / kN\n1,0,0\n1,2.5,1.25\n1,10,60.5\n",
    "two lines": b'"Deflection\n(mm)",Load (kN)\n0,0\n2.5,1.25\n10,60.5\n',
}


@pytest.fixture
def read(tmp_path):
    def read(data, choices=None):
        (tmp_path / "test.csv").write_bytes(data)
        return read_measured(tmp_path / "test.csv", CURVE, choices)

    return read


@pytest.mark.parametrize("form", SAVED)
def test_every_form_gives_the_same_curve(read, form):
    curve = read(SAVED[form])
    assert curve.x == pytest.approx([0, 2.5, 10])
    assert curve.y == pytest.approx([0, 1250, 60500])
    assert not curve.notes


def test_columns_and_units_can_be_chosen(read):
    curve = read(b"0,0,9\n2,1,9\n", ["2 (in)", "1 (kip)"])
    assert (curve.x[1], curve.y[1]) == pytest.approx((25.4, 8896.443))
    assert read(b"a (mm),b (mm),P (N)\n0,0,0\n1,2,3\n", ["B", "3"]).x[1] == 2


@pytest.mark.parametrize(
    ("data", "choices", "cause"),
    [
        (b"u,P\n0,0\n1,2\n", None, "has a unit of deflection"),
        (b"a (mm),b (mm),P (N)\n0,0,0\n1,2,3\n", None, "1 'a', 2 'b' could each be"),
        (b"u (mm);P (N)\n0;0\n1;1,500\n", None, "test.csv:3: cannot tell whether the mark in 1,500"),
        (b"u (mm);P (N)\n0,5;0\n1.5;2\n", None, "test.csv:3: cannot read 1.5"),
        (b"u (mm),P (N)\nmm,kN\n0,0\n1,2\n", None, "two units"),
        (b"u (mm),P (N)\n0,0\n1,2\n", ["u", "P (kN)"], "another unit"),
        (b"u (mm),P (N)\n0,0\n1,2\n", ["u", "force"], "not just one of the columns"),
        (b"u (mm),P (N)\n0,0\n1,5,2,5\n", None, "test.csv:3: more cells than the header"),
        (b"PK\x03\x04", None, "workbook"),
        (b"", None, "no two columns"),
    ],
)
def test_what_is_ambiguous_is_refused(read, data, choices, cause):
    with pytest.raises(LamellaError, match=cause):
        read(data, choices)


def test_a_first_row_that_lacks_a_number_is_not_taken_for_the_header(read):
    curve = read(b"u (mm),P (N)\n0\n0.5,\n1,2\n3,4\n")
    assert curve.x.tolist() == [1, 3]
    assert "2, from line 2" in curve.notes[-1]


def test_what_is_left_out_or_reversed_is_said(read):
    curve = read(b"u (mm),P (N)\n0,0\n1,-2\n#N/A,-3\n3,-4\nP (N),u (mm)\n7,8\n")
    curve = curve.signed_like(np.array([0.0, 1]), np.array([0.0, 1]))
    assert (curve.x.tolist(), curve.y.tolist()) == ([0, 1, 3], [0, 2, 4])
    said = " ".join(curve.notes)
    assert "starts at line 6" in said
    assert "1, from line 4" in said
    assert "sign of its load was reversed" in said
