"""An #include against the order of the layers fails the build."""

import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def cmake(*arguments):
    return subprocess.run(["cmake", *map(str, arguments)], capture_output=True, text=True, check=False)


@pytest.fixture(scope="module")
def copy(tmp_path_factory):
    """A configured copy of the sources."""
    root = tmp_path_factory.mktemp("layers")
    for folder in ["materials", "elements", "src", "cases"]:
        shutil.copytree(ROOT / folder, root / folder)
    shutil.copy(ROOT / "CMakeLists.txt", root)
    configured = cmake("-S", root, "-B", root / "build", "-G", "Ninja", "-DBUILD_TESTING=OFF")
    assert configured.returncode == 0, configured.stderr
    return root


def check(root, folder):
    target = "lamella_" + folder.removeprefix("src/").replace("/", "_")
    return cmake("--build", root / "build", "--target", f"{target}_includes")


@pytest.mark.parametrize(
    ("folder", "header"),
    [
        ("src/base", '"schema/key.h"'),
        ("src/schema", '"case/case.h"'),
        ("src/schema", "<case/case.h>"),
        ("src/schema", '"schema/../case/case.h"'),
        ("src/case", '"commands/pi/keys.h"'),
        ("src/solve", '"case/case.h"'),
        ("src/batch", '"analysis/analysis.h"'),
        ("src/commands/study", '"commands/pi/keys.h"'),
        ("materials", "<stdio.h>"),
        ("elements", "<petscksp.h>"),
        ("src/model", "<hdf5.h>"),
    ],
)
def test_a_wrong_include_is_refused(copy, folder, header):
    assert check(copy, folder).returncode == 0
    source = min((copy / folder).glob("*.c"))
    original = source.read_text()
    source.write_text(f"#include {header}\n{original}")
    refused = check(copy, folder)
    source.write_text(original)
    assert refused.returncode != 0
    assert f"{source.relative_to(copy)} may not include {header[1:-1]}" in refused.stdout


def test_a_layer_cannot_name_a_later_one(copy, tmp_path):
    lists = copy / "CMakeLists.txt"
    original = lists.read_text()
    lists.write_text(original.replace("layer(src/table USES", "layer(src/table USES load"))
    refused = cmake("-S", copy, "-B", tmp_path, "-G", "Ninja", "-DBUILD_TESTING=OFF")
    lists.write_text(original)
    assert "table uses load, which does not come before it" in refused.stderr
