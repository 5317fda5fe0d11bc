"""Case files as people write and save them, through the command and through the editor schema."""

import json
import re
import resource

import jsonschema
import pytest
import yaml
from harness import CASES, ROOT, lamella, load_case

SCHEMA = json.loads((ROOT / "docs" / "case.schema.json").read_text(encoding="utf-8"))
VALIDATOR = jsonschema.Draft7Validator(SCHEMA)
BLAST = (CASES / "nsm-15m-blast.yaml").read_text(encoding="utf-8")
TEE = """SetFactory("OpenCASCADE");
Rectangle(1) = {-3, 0, 0, 6, 15};
Rectangle(2) = {-10, 15, 0, 20, 5};
Physical Surface("web") = {1};
Physical Surface("flange") = {2};
"""


def understood(path, *arguments):
    return json.loads(lamella("check", path, "--json", *arguments).stdout)["case"]


def test_shipped_cases_meet_the_schema():
    VALIDATOR.check_schema(SCHEMA)
    for path in [*CASES.rglob("*.yaml"), *(ROOT / "tests" / "fuzz" / "seeds").glob("*.yaml")]:
        faults = VALIDATOR.iter_errors(yaml.safe_load(path.read_text(encoding="utf-8")))
        assert [fault.message for fault in faults] == [], path
    VALIDATOR.validate(understood(CASES / "nsm-15m-blast.yaml"))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("softening", "softning"),
        ("819 MPa", "819"),
        ("819 MPa", "'819'"),
        ("2235 mm\n", "2,235 mm\n"),
        ("softening: 0.1", "softening: -1"),
        ("law: timber", "law: steel"),
        ("count: 2", "count: 0"),
        ("    type: dynamic\n", ""),
    ],
)
def test_schema_and_command_refuse_alike(tmp_path, old, new):
    path = tmp_path / "wrong.yaml"
    path.write_text(BLAST.replace(old, new), encoding="utf-8")
    assert not VALIDATOR.is_valid(yaml.safe_load(BLAST.replace(old, new)))
    assert re.search(r"wrong\.yaml:\d+: \S+: ", lamella("check", path, status=2).stderr)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_case_typed_on_windows_is_the_same_case(tmp_path, encoding):
    typed = BLAST.replace(" MPa/mm", " N/mm³").replace(" MPa", "\u00a0N/mm²").replace("kPa*ms", "KPa-ms")
    path = tmp_path / "poutre à l'essai.yaml"
    path.write_bytes(typed.replace("2235 mm\n", "2.235m\n").replace("\n", "\r\n").encode(encoding))
    assert understood(path) == understood(CASES / "nsm-15m-blast.yaml")


def test_the_checked_case_runs_to_the_same_result(run, tmp_path):
    path = tmp_path / "checked.yaml"
    path.write_text(lamella("check", CASES / "plate-end-stresses.yaml").stdout, encoding="utf-8")
    again, original = run(path).stage, run("plate-end-stresses").stage
    assert {**again, "solve_seconds": 0} == {**original, "solve_seconds": 0}


def test_regions_of_a_section_file_get_their_materials(run, tmp_path):
    (tmp_path / "tee.geo").write_text(TEE, encoding="utf-8")
    case = load_case("plate-end-stresses")
    case["beam"]["section"] = {
        "file": "tee.geo",
        "unit": "cm",
        "regions": {"flange": "glulam", "web": "glulam"},
    }
    case["materials"]["soft"] = {"law": "elastic", "E": "5750 MPa", "G": "650 MPa"}
    path = tmp_path / "tee.json"
    path.write_text(json.dumps(case), encoding="utf-8")
    assert "80 mm of the section's width of 60 mm" in lamella("check", path, status=2).stderr
    mistyped = lamella("check", path, "--set", "beam.section.regions.flage=soft", status=2)
    assert "did you mean 'flange'?" in mistyped.stderr

    stage = run(path, set={"reinforcement": "null", "beam.section.regions.flange": "soft"}).stage
    web, flange = 11500 * 60 * 150, 5750 * 200 * 50
    bending = web * 150**2 / 12 + flange * 50**2 / 12 + web * flange / (web + flange) * 100**2
    shear = 5 / 6 * 650 * (60 * 150 + 200 * 50)
    deflection = 15e3 * (23 * 3000**3 / 648 / bending + 1000 / shear)
    assert stage["final_deflection_mm"] == pytest.approx(deflection, rel=1e-3)


@pytest.mark.parametrize(
    "text",
    ["a: [" + "1," * 1_900_000, "a: " + "{a: " * 900_000, "".join(f"k{i}: 1\n" for i in range(300_000))],
    ids=["values", "nesting", "keys"],
)
def test_a_runaway_file_is_refused_under_a_memory_cap(tmp_path, text):
    path = tmp_path / "huge.yaml"
    path.write_text(text, encoding="utf-8")
    cap = 256 << 20
    refusal = lamella(
        "check", path, status=2, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (cap, cap))
    )
    assert "the limit of" in refusal.stderr


def test_a_mixture_of_strength_bases_is_reported_as_one():
    done = lamella("check", CASES / "bench-static.yaml", "--json", "--set", "materials.spruce={preset: C24}")
    assert json.loads(done.stdout)["strength_basis"] == "mixed"
    assert "rest on a mixture" in done.stderr
