"""Figures of a shot that must not hide behind the place of the monitor, a tilt or the mesh."""

import math

import pytest
from harness import case_path, lamella
from pytest import approx

TIMBER = {"law": "timber", "E": "13000 MPa", "G": "800 MPa", "density": "500 kg/m3"}
TIMBER |= {"compressive_strength": "40 MPa", "tensile_strength": "50 MPa"}


def wall(peak, *supports, length=3600, **keys):
    pulse = {"shape": "triangular", "peak": f"{peak} kPa", "duration": "10 ms"}
    stage = {"name": "shot", "type": "dynamic", "pulse": pulse, "loads": [{"width": "1 m"}]}
    section = {"width": "140 mm", "depth": "240 mm", "material": "timber"}
    return {
        "lamella": 1,
        "materials": {"timber": TIMBER},
        "beam": {"length": f"{length} mm", "section": section},
        "masses": [{"mass_per_length": "45 kg/m"}],
        "supports": list(supports),
        "stages": [stage | {"damping": {"ratio": 0.02}} | keys],
        "output": {"fields": "none"},
    }


def held(at, kind="roller", **keys):
    return {"at": f"{at} mm", "type": kind} | keys


def says(result, words):
    return any(words in text for text in result.summary["warnings"])


def test_support_rotation_includes_the_tilt_on_a_yielding_connection(run):
    case = wall(100, held(0, "pin", stiffness="10 kN/mm", capacity="20 kN"), held(3600))
    stage = run(case | {"monitor": "0 mm"}).stage
    assert stage["max_support_rotation_rad"] == approx(math.atan(stage["max_deflection_mm"] / 3600), rel=0.03)


@pytest.mark.parametrize("preload", [0, 7200])
def test_connections_that_yield_before_the_span_bends_fail_at_the_load_that_they_can_take(run, preload):
    connection = {"stiffness": "10 kN/mm", "capacity": "20 kN"}
    case = wall(40, held(0, "pin", **connection), held(3600, **connection), duration="6 ms")
    if preload:
        weight = [{"force_per_length": f"{preload / 3600} N/mm"}]
        case["stages"].insert(0, {"name": "weight", "loads": weight, "until": {"load_factor": 1}})
    stage = run(case).summary["stages"][-1]
    assert stage["failure_mode"] == "support_yield"
    assert stage["failure_load_N"] == approx(2 * 20e3 - preload, rel=0.02)
    assert [event["load_N"] for event in stage["events"]] == approx([stage["failure_load_N"]] * 2)


@pytest.mark.parametrize(("peak", "warns"), [(30, False), (100, True)])
def test_an_sdof_system_that_parts_from_its_beam_says_so(run, peak, warns):
    """The stronger shot leaves next to no resistance, so a little more energy is far more deflection."""
    case = wall(peak, held(0), held(3600, "fixed"), duration="140 ms", time_step="0.1 ms", one_mass=True)
    result = run(case | {"monitor": "1600 mm"})
    ratio = result.stage["one_mass"]["max_deflection_mm"] / result.stage["max_deflection_mm"]
    assert (abs(ratio - 1) > 0.2) == says(result, "one mass does not stand for this shot") == warns


def test_a_cantilever_names_its_tip_and_has_one_resistance(run):
    limits = [{"name": "heavy", "deflection": "25 mm"}]
    case = wall(20, held(0, "fixed"), length=2000, damage_limits=limits, one_mass=True)
    middle, tip = run(case), run(case | {"monitor": "2000 mm"})
    assert says(middle, "at x = 2000 mm, so the deflection")
    assert says(middle, "at x = 2000 mm, and the SDOF system")
    assert not says(tip, "monitor")
    root_moment = abs(middle.history["support.0.moment_Nmm"]).max()
    for result in (middle, tip):
        assert result.stage["peak_resistance_N"] == approx(root_moment / 1000, rel=0.01)


def test_one_mass_is_refused_at_a_monitor_that_goes_backwards(run, tmp_path):
    case = wall(20, held(0, "pin"), held(2400), held(7200), length=7200, one_mass=True)
    case |= {"monitor": "1200 mm", "pi": {"model": "one-mass"}}
    result = run(case)
    assert result.stage["one_mass"] is None
    assert says(result, "moves against the loads")
    done = lamella("pi", case_path(case, tmp_path), "-o", tmp_path / "pi.h5", status=2)
    assert "moves against the loads" in done.stderr


@pytest.mark.parametrize(("peak", "stands"), [(20, True), (100, False)])
def test_one_mass_stands_for_two_spans_until_the_other_gives_way(run, peak, stands):
    case = wall(peak, held(0, "pin"), held(3600), held(7200), length=7200, one_mass=True, duration="60 ms")
    results = [run(case | {"monitor": f"{x} mm"}) for x in (1600, 5600)]
    assert all(result.stage["one_mass"] for result in results) == stands
    assert any(says(result, "leaves it behind") for result in results) != stands


def test_axial_waves_after_a_rupture_are_no_axial_load(run):
    result = run(wall(75, held(0, "pin"), held(3600)))
    assert result.stage["failure_mode"] == "timber_rupture"
    assert not says(result, "Euler")


def test_the_strain_rate_after_crushing_converges_with_the_mesh(run):
    case = wall(75, held(0, "pin"), held(3600), duration="25 ms")
    case["materials"] = {
        "timber": TIMBER | {"compressive_strength": "24 MPa", "tensile_strength": "90 MPa", "softening": 0.1}
    }
    coarse, fine = (run(case | {"mesh": {"refinement": n}}).stage for n in (2, 8))
    assert coarse["ductility"] > 2
    assert coarse["max_strain_rate_per_s"] == approx(fine["max_strain_rate_per_s"], rel=0.05)


def test_an_elastic_beam_has_no_ductility_at_a_monitor_that_goes_backwards(run):
    case = wall(25, held(0, "pin"), held(2400), held(7200), length=7200)
    short, long = (run(case | {"monitor": f"{x} mm"}) for x in (1200, 4800))
    assert short.stage["events"] == []
    assert short.stage["ductility"] < 1
    assert short.stage["ductility"] == approx(long.stage["ductility"], rel=0.01)


def test_stubs_beyond_the_supports_add_no_support_rotation(run):
    stage = run(wall(20, held(50, "pin"), held(3650), length=3700)).stage
    assert stage["max_support_rotation_rad"] == approx(stage["max_deflection_mm"] / 1800, rel=0.02)


def test_a_beam_that_fails_within_its_damage_limits_is_warned_of(run):
    case = wall(150, held(0, "pin"), held(3600), damage_limits=[{"name": "heavy", "deflection": "800 mm"}])
    case["stages"][0]["duration"] = "15 ms"
    result = run(case)
    assert (result.stage["failure_mode"], result.stage["damage_level"]) == ("timber_rupture", "none")
    assert says(result, "no damage limit is passed")


def test_an_sdof_system_on_a_yielded_beam_is_warned_of(run):
    ends = {"rotational_stiffness": "5000 kN*m/rad", "moment_capacity": "5 kN*m"}
    case = wall(5, held(0, "pin", **ends), held(3600, **ends), one_mass=True)
    preload = {"name": "dead", "loads": [{"force_per_length": "15 kN/m"}], "until": {"load_factor": 1}}
    case["stages"].insert(0, preload)
    assert says(run(case), "do not trust its period or rebound")


def test_a_broken_overhang_has_the_ductility_of_its_tip(run):
    stage = run(wall(100, held(0, "pin"), held(4000), length=5500) | {"monitor": "5500 mm"}).stage
    assert stage["failure_mode"] == "timber_rupture"
    assert stage["ductility"] >= 0.99 * abs(stage["max_deflection_mm"]) / stage["yield_deflection_mm"]
