"""What a release wrote still opens, and what it offered is still there. See tests/fixtures/release-1."""

import csv
import gzip
import json
import re
import shutil

import h5py
import lamella
import numpy as np
import pandas as pd
import pytest
import surface
from harness import ROOT
from harness import lamella as command
from lamella.__main__ import main as show  # in this process, which saves importing the libraries each time
from numpy.testing import assert_array_equal

RELEASES = sorted((ROOT / "tests" / "fixtures").glob("release-*"))
NAMED_BY = {"stage": "names/stages", "reinforcement": "names/reinforcement", "material": "names/materials"}


def each(pattern, kinds=surface.KINDS):
    """Parametrises a test by `release` and the `name` of each of its files that matches."""
    found = [(folder, path.name.partition(".")[0]) for folder in RELEASES for path in folder.glob(pattern)]
    pairs = sorted(pair for pair in found if pair[1].partition("-")[0] in kinds)
    return pytest.mark.parametrize(
        ("release", "name"), pairs, ids=lambda value: getattr(value, "name", value)
    )


def listed(release):
    return json.loads((release / "surface.json").read_bytes())


def unpack(release, name, folder):
    path = folder / f"{name}.h5"
    path.write_bytes(gzip.decompress((release / f"{name}.h5.gz").read_bytes()))
    return path


def assert_nothing_gone(released, present):
    gone = [
        f"{part}: {line}" for part, lines in released.items() for line in lines if line not in present[part]
    ]
    assert not gone, "\n".join(["released, and now gone:", *gone])


def plain(values):
    return np.reshape(surface.texts(values), values.shape) if values.dtype.kind in "SO" else values


def raw_column(file, name, values):
    """As a table gives it: with names in place of indices."""
    if name in NAMED_BY and NAMED_BY[name] in file and values.dtype.kind in "iu":
        return [surface.texts(file[NAMED_BY[name]])[index] if index >= 0 else "" for index in values]
    return plain(values)


def raw_tables(file):
    """Every table that the documentation promises, as columns by name, read with h5py alone."""
    tables = {}
    for name, item in surface.public_items(file).items():
        if name in ("curve", "profile"):
            tables[name] = {column: item[column][()] for column in item}
        elif isinstance(item, h5py.Dataset) and item.dtype.names and name != "fields":
            tables[name] = {column: item[column] for column in item.dtype.names}
    if "curves" in tables:
        counts = np.diff(file["curve_offsets"])
        tables["curves"]["case"] = np.repeat(np.arange(len(counts)), counts)
    if "pi" in file:
        columns = {"pressure_kPa": "pressure", "impulse_kPa_ms": "impulse", "duration_ms": "duration"}
        tables["points"] = {column: file["pi"][name][()].ravel() for column, name in columns.items()} | {
            "cause": file["pi/cause"][()].ravel(),
            "limit": np.repeat(file["pi/limit"][()], file["pi/cause"].shape[1]),
        }
    return {
        name: {column: raw_column(file, column, values) for column, values in columns.items()}
        for name, columns in tables.items()
    }


def leaves(value, key=""):
    if not isinstance(value, dict | list):
        return {key[1:]: "" if value is None else str(value)}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return {path: leaf for name, item in items for path, leaf in leaves(item, f"{key}.{name}").items()}


def test_every_release_has_a_case_and_a_result_of_each_kind():
    assert RELEASES
    for release in RELEASES:
        assert {path.stem for path in release.glob("*.yaml")} == set(listed(release)["cases"])
        assert {path.name for path in release.glob("*.gz")} == {
            f"{k}.h5.gz" for k in listed(release)["results"]
        }


@each("*.h5.gz")
def test_a_stored_result_opens_whole(release, name, tmp_path):
    result = lamella.open(path := unpack(release, name, tmp_path))
    assert_nothing_gone(
        {"python": listed(release)["cases"][name]["python"]}, {"python": set(surface.python_contents(result))}
    )
    with h5py.File(path, "r") as file:
        for attribute in ("kind", "status", "title", "strength_basis", "version"):
            assert [getattr(result, attribute)] == surface.texts(file.attrs[attribute])
        assert result.summary == json.loads(file["summary"][()])
        assert result.case == json.loads(file["input/json"][()])
        for form in ("given", "resolved"):
            assert result.inputs[form] == file["input"][form][()].decode()
        for table, columns in raw_tables(file).items():
            opened = result.table(table)
            for column, values in columns.items():
                assert_array_equal(opened[column].to_numpy(), values, f"{table}/{column}")
        for key, item in surface.public_items(file).items():
            if isinstance(item, h5py.Group) or not item.shape or key == "committed":
                continue
            names = [f"{key}/{column}" for column in item.dtype.names] if item.dtype.names else [key]
            assert [result.units(each) for each in names] == surface.texts(item.attrs["units"])
            if key == "fields":
                for column in item.dtype.names:
                    assert_array_equal(result.array(f"fields/{column}"), item[column], column)
            elif not item.dtype.names:
                assert_array_equal(result.array(key), plain(item[()]), key)


@each("*.h5.gz")
def test_a_stored_result_reports_with_every_chart(release, name, tmp_path):
    path = unpack(release, name, tmp_path)
    assert show(["report", str(path)]) == 0
    page = path.with_suffix(".html").read_text(encoding="utf-8")
    assert lamella.open(path).title in page
    drawn = set(re.findall(r'data-chart="(.*?)"', page))
    assert_nothing_gone({"charts": listed(release)["results"][name]["charts"]}, {"charts": drawn})


@each("*.h5.gz")
def test_a_stored_result_exports(release, name, tmp_path):
    path, folder = unpack(release, name, tmp_path), tmp_path / f"{name}-export"
    assert show(["export", str(path)]) == 0
    assert_nothing_gone(
        {"export": listed(release)["results"][name]["export"]},
        {"export": set(surface.exported_files(folder))},
    )
    with h5py.File(path, "r") as file:
        tables, summary = raw_tables(file), json.loads(file["summary"][()])
    for table, columns in tables.items():
        written = pd.read_csv(folder / f"{table.replace('/', '_')}.csv", dtype=str, keep_default_na=False)
        for column, values in columns.items():
            cells = written[column].tolist()
            if np.asarray(values).dtype.kind in "fiu":
                cells = [float(cell or "nan") for cell in cells]
            assert_array_equal(cells, values, f"{table}/{column}")
    with (folder / "summary.csv").open(newline="", encoding="utf-8") as stream:
        assert leaves(summary).items() <= dict(csv.reader(stream)).items()


@each("*.yaml")
def test_a_stored_case_runs_and_gives_every_released_key_column_and_dataset(release, name, tmp_path):
    shutil.copytree(release, tmp_path, dirs_exist_ok=True)
    assert_nothing_gone(listed(release)["cases"][name], surface.of_case(tmp_path / f"{name}.yaml", lamella))


@each("*.h5.gz")
def test_the_case_inside_a_stored_result_is_accepted(release, name, tmp_path):
    with h5py.File(unpack(release, name, tmp_path), "r") as file:
        for form in ("resolved", "json"):
            (tmp_path / "case.yaml").write_bytes(file["input"][form][()])
            command("check", tmp_path / "case.yaml")


@each("*.h5.gz", kinds=("study", "pi", "characterise"))
def test_a_stored_result_resumes_in_its_own_version_and_is_kept_by_another(release, name, tmp_path):
    path = unpack(release, name, tmp_path)
    stored, content = lamella.open(path), path.read_bytes()
    table = stored.table()
    shutil.copy(release / f"{name}.yaml", tmp_path)
    words = [name, f"{name}.yaml", "--resume", "--csv", "again.csv"]
    if stored.version not in command("--version").stdout.split():
        assert "--force" in command(*words, cwd=tmp_path, status=2).stderr
        assert path.read_bytes() == content
        command(*words, "--force", cwd=tmp_path)
        assert len(lamella.open(path).table()) == len(table)
        return
    said = command(*words, cwd=tmp_path).stderr
    assert f"{len(table)} of {len(table)} " in said
    pd.testing.assert_frame_equal(lamella.open(path).table()[table.columns], table, check_exact=True)
    assert len(pd.read_csv(tmp_path / "again.csv")) == len(table)


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_no_command_flag_case_key_or_function_has_gone(release, tmp_path):
    result = lamella.open(unpack(release, "run", tmp_path))
    assert_nothing_gone(listed(release)["build"], surface.of_build(ROOT, lamella, result))
