"""Holds the aims that the 17 test beams meet. All are about the peak, so each run stops soon after it."""

import pytest
from tested_beams import BLAST, MEASURED, PEAK, STATIC, mean_and_cov, predict


def past_the_peak(specimen):
    stop = {"stages.shot.duration": "13 ms"} if BLAST[specimen] else {"stages.bending.until.load_drop": 0.05}
    return stop | {"mesh.elements": 5}


@pytest.fixture(scope="module")
def predicted():
    return predict(past_the_peak)[0]


def test_static_peak(predicted):
    mean, cov = mean_and_cov(predicted, PEAK, STATIC)
    assert mean == pytest.approx(1, abs=0.05)
    assert cov <= 0.08


def test_blast_resistance(predicted):
    assert predicted["time_at_peak_ms"].max() < 12.9
    assert mean_and_cov(predicted, PEAK, BLAST)[0] == pytest.approx(1, abs=0.08)


def test_plain_beam_returns_the_strength_that_was_calibrated_on_it(predicted):
    assert predicted[PEAK]["Unreinforced"] == pytest.approx(MEASURED[PEAK]["Unreinforced"], rel=0.005)


def test_energy_balances(predicted):
    assert predicted["energy_error"].max() < 0.02
