"""Stores the results and the surface of a release beside its cases. LAMELLA names the release's command."""

import argparse
import gzip
import json
import shutil
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import surface
from harness import lamella


def store(source, folder, scratch):
    sys.path.insert(0, str(source / "post"))
    sys.dont_write_bytecode = True
    package, catalogue = import_module("lamella"), import_module("lamella.plots.catalogue")
    shutil.copytree(folder, scratch, dirs_exist_ok=True)
    cases = {case.stem: surface.of_case(case, package) for case in sorted(scratch.glob("*.yaml"))}
    results, packed = {}, {}
    for kind in surface.KINDS:
        path = scratch / f"{kind}.h5"
        if bytes(scratch) in path.read_bytes():
            sys.exit(
                f"{kind}.yaml names a file, whose path its result would hold; move that to {kind}-NAME.yaml"
            )
        packed[f"{kind}.h5.gz"] = gzip.compress(path.read_bytes(), mtime=0)
        lamella("export", path, "-o", scratch / kind)
        results[kind] = {
            "export": set(surface.exported_files(scratch / kind)),
            "charts": set(catalogue.charts_of(package.open(path), None)),
        }
    build = surface.of_build(source, package, package.open(scratch / "run.h5"))
    listed = json.dumps({"build": build, "cases": cases, "results": results}, indent=1, default=sorted)
    for name, content in (packed | {"surface.json": f"{listed}\n".encode()}).items():
        (folder / name).write_bytes(content)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path, help="the release's source tree")
    parser.add_argument("folder", type=Path, help="a new tests/fixtures/release-N, with the cases in it")
    options = parser.parse_args()
    if (options.folder / "surface.json").exists():
        parser.error(f"{options.folder} already holds a release; give the next one a folder of its own")
    if missing := [kind for kind in surface.KINDS if not (options.folder / f"{kind}.yaml").is_file()]:
        parser.error(f"{options.folder} lacks {missing[0]}.yaml; copy the cases of the last release")
    with tempfile.TemporaryDirectory() as scratch:
        store(options.source.resolve(), options.folder, Path(scratch).resolve())


if __name__ == "__main__":
    main()
