"""The solid's default mesh, against the values that solid_against_calculix.py has stored."""

import json

import pytest
from solid_against_calculix import CASES, KEYS, STORED, lamella_ends


@pytest.mark.parametrize("plate", CASES, ids=str)
def test_the_mean_stresses_at_an_end_are_those_of_calculix(plate, tmp_path):
    ends = lamella_ends(plate, tmp_path)
    assert {key: ends[key] for key in KEYS} == pytest.approx(
        json.loads(STORED.read_text())[str(plate)], rel=0.01
    )
