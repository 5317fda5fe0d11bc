"""study, pi and characterise pass on the warnings that `run` gives for the same beam."""

import json
import re

import lamella as package
from harness import case_path, lamella, load_case
from lamella.page.report import state_notices
from plain_beams import DEPTH, ELASTIC, LENGTH, TIMBER, beam, force, static

ROTATIONS, LAYERS = "rotations pass the 0.1 rad", "layers are exact while"


def lines_with(result, phrase):
    """The summary's warnings with the phrase. Each is on standard error once, and in the report."""
    found = [text for text in result.summary["warnings"] if phrase in text]
    assert all(result.stderr.count(f"warning: {text}\n") == 1 for text in found)
    assert state_notices(package.open(result.path)).count(phrase) == len(found)
    return found


def bent_far():
    """The ends turn by P L^2 / 16 EI, which is 0.1 rad at 136 kN."""
    strong = TIMBER | {"tensile_strength": "300 MPa", "compressive_strength": "300 MPa"}
    loads = {"from": "100 kN", "to": "190 kN", "count": 10}
    vary = {"mesh.layers": [4, 16], "stages.load.loads.0.force": loads}
    return beam(strong, static([force(LENGTH / 2)]), study={"vary": vary})


def test_a_study_groups_every_warning_and_lists_each_in_its_row(run, tmp_path):
    study = run(bent_far(), command="study")
    assert lines_with(study, LAYERS)[0].startswith("10 of 20 cases (0-9), as in case 0: ")
    assert lines_with(study, ROTATIONS)[0].startswith("12 of 20 cases (4-9, 14-19), as in case 4: ")
    path = case_path(bent_far(), tmp_path)
    for index in (0, 7, 10, 19):
        (tmp_path / "one.yaml").write_text(lamella("study", path, "--case", index).stdout)
        alone = run(tmp_path / "one.yaml").summary["warnings"]
        listed = list(filter(None, study.history["warnings"][index].split(" | ")))
        for phrase in (LAYERS, ROTATIONS):
            assert sum(phrase in text for text in listed) == sum(phrase in text for text in alone)


def test_ranks_and_resuming_change_no_warning(tmp_path):
    words = ["study", case_path(bent_far(), tmp_path), "--json"]
    ways = [(["-o", "a.h5"], None), (["-o", "b.h5"], 2), (["-o", "b.h5", "--resume"], None)]
    runs = [lamella(*words, *more, ranks=ranks, cwd=tmp_path) for more, ranks in ways]
    for done in runs:
        assert json.loads(done.stdout)["warnings"] == json.loads(runs[0].stdout)["warnings"]
        assert done.stderr.count(ROTATIONS) == 1


def test_warnings_about_parts_with_numbered_names_stay_apart(run):
    case = bent_far() | {"study": {"vary": {"stages.0.name": ["shot 1", "shot 2"]}}}
    study = run(case, command="study", set={"stages.0.loads.0.force": "150 kN"})
    assert [text[:22] for text in lines_with(study, ROTATIONS)] == [
        "case 0: stage 'shot 1'",
        "case 1: stage 'shot 2'",
    ]


def test_a_case_that_the_solver_gave_up_on_is_no_failure_and_no_statistic(run):
    stage = static([force(LENGTH / 2)], until={"load_drop": 0.2})
    study = run(beam(TIMBER, stage, study={"vary": {"stages.0.max_steps": [2, 1000]}}), command="study")
    assert study.summary["failure_modes"] == {"timber_rupture": 1}
    assert study.summary["statistics"]["peak_load_N"]["count"] == 1
    assert lines_with(study, "1 of 2 cases did not complete")


def shot(limit, peak="10 kPa", model="beam", material=ELASTIC, **keys):
    stage = {
        "name": "shot",
        "type": "dynamic",
        "loads": [{"at": f"{LENGTH / 2} mm", "area": "1 m2"}],
        "pulse": {"shape": "triangular", "peak": peak, "duration": "5 ms"},
        "duration": "40 ms",
        "one_mass": True,
    }
    limits = {"far": {"deflection": f"{limit} mm"}}
    return beam(material, stage, pi={"model": model, "points": 3, "limits": limits}, **keys)


def test_pi_passes_on_the_warnings_of_its_shots_and_curves(run):
    """The ends turn by 3 / L of the deflection, so 0.1 rad is near 100 mm."""
    assert run(shot(DEPTH / 10), command="pi").summary["warnings"] == []
    said = lines_with(run(shot(DEPTH), command="pi"), ROTATIONS)
    assert any(text.startswith("limit 'far', 3 of 3 points (0-2), as in point 0") for text in said)
    assert any("inbound static curve" in text for text in said)


def test_pi_gives_the_warning_of_the_mesh_once_with_either_model(run):
    for model in ("beam", "one-mass"):
        diagram = run(shot(10, model=model, material=TIMBER, mesh={"layers": 4}), command="pi")
        assert len(lines_with(diagram, LAYERS)) == 1


def test_the_sdof_system_warns_only_of_the_part_of_its_curve_that_it_reaches(run):
    assert run(shot(10)).summary["warnings"] == []
    assert any("static curve" in text for text in lines_with(run(shot(10, "600 kPa")), ROTATIONS))


def population(**changes):
    case = load_case("characterise-d7199")
    block = case["characterise"] | {"method": "beam-model", "samples": 3}
    return (
        case
        | changes
        | {"characterise": {k: v for k, v in block.items() if k not in ("cells", "beam_tests")}}
    )


def test_characterise_passes_on_the_warnings_of_its_beams(run):
    (said,) = lines_with(run(population(mesh={"layers": 4}), command="characterise"), LAYERS)
    assert said.startswith("cell 'beam', 3 of 3 beams (0-2), as in beam 0")


def test_beams_that_the_solver_gave_up_on_pass_no_criterion(run, tmp_path):
    (tmp_path / "tests.csv").write_text(
        "cell,MOR (MPa),MOE (MPa)\nbeam,60,13000\nbeam,64,13400\nbeam,66,13100\n"
    )
    changes = {"stages.0.max_steps": 2, "characterise.beam_tests.file": tmp_path / "tests.csv"}
    result = run(population(), command="characterise", set=changes | {"characterise.samples": 20})
    assert list(result.summary["cells"][0]["failure_modes"]) == ["unfinished"]
    assert lines_with(result, "20 beams ended early")
    assert re.match(r"cell 'beam', 20 of 20 beams", lines_with(result, "used up its 2 steps")[0])
    acceptance = result.summary["acceptance"]
    assert acceptance["exclusion_limit"]["met"] is acceptance["cells"][0]["exclusion_limit"]["met"] is None
