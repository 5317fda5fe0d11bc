"""What other programs can rely on in a build, as sets of lines. A compatible change only adds lines."""

import csv
import inspect
import json
import re
import subprocess
from xml.etree import ElementTree

import h5py
import numpy as np
from harness import COMMAND, lamella

KINDS = ("run", "section", "study", "pi", "characterise")
PRIVATE_GROUP = "resume"


def texts(values):
    return [each.decode() if isinstance(each, bytes) else str(each) for each in np.ravel(values)]


def heading(path):
    with path.open(newline="", encoding="utf-8") as stream:
        return next(csv.reader(stream))


def commands():
    listed = lamella("--help").stdout.partition("Commands:\n")[2].partition("\n\n")[0]
    for command in re.findall(r"^  (\w+)", listed, re.MULTILINE):
        yield command
        for option in re.findall(r"^  (-.*?)(?:  |$)", lamella(command, "--help").stdout, re.MULTILINE):
            for flag, *value in map(str.split, option.split(", ")):
                yield f"{command} {flag}{' VALUE' if value else ''}"
    if lamella("--version", status=None).returncode == 0:
        yield "--version"
    yield from (f"example {line.split()[0]}" for line in lamella("example").stdout.splitlines())


def case_keys(schema, path=""):
    """Each key, with the types and choices that it takes."""
    yield from (f"{path} is {name}" for name in texts(schema.get("type", [])) if path)
    yield from (f"{path} = {choice}" for choice in schema.get("enum", []))
    for form in schema.get("anyOf", []):
        yield from case_keys(form, path)
    inner = {**schema.get("properties", {}), "NAME": schema.get("additionalProperties")}
    for name, child in (inner | {"INDEX": schema.get("items")}).items():
        if isinstance(child, dict):
            yield (key := f"{path}.{name}".lstrip("."))
            yield from case_keys(child, key)


def c_interface(header):
    """The library's exports, and the header's enumerators and declarations without parameters' names."""
    words = ["nm", "--dynamic", "--defined-only", COMMAND.with_name("liblamella.so")]
    symbols = subprocess.run(words, capture_output=True, text=True, check=True).stdout
    yield from (f"exports {name}" for name in re.findall(r" T (lamella_\w+)", symbols))
    code = re.sub(r"#ifdef __cplusplus.*?#endif|/\*.*?\*/|//[^\n]*|#[^\n]*", "", header, flags=re.DOTALL)
    for declaration in filter(None, (" ".join(each.split()) for each in code.split(";"))):
        if members := re.search(r"enum \{(.*)\}", declaration):
            yield from filter(None, map(str.strip, members[1].split(",")))
            declaration = declaration.replace(members[0], "enum")
        if declaration != "enum":
            yield re.sub(r"(?:(?<=\w) |(?<=\*))\w+(?=[,)])", "", declaration)


def parameters(name, function):
    """The ways to call it: by each name, by each place, with each default, and with how few arguments."""
    signature = inspect.signature(function)
    for place, each in enumerate(signature.parameters.values()):
        if each.kind is not each.POSITIONAL_ONLY:
            yield f"{name} takes {each.name} by name"
        if each.kind is not each.KEYWORD_ONLY:
            yield f"{name} takes {each.name} at place {place}"
        if each.default is not each.empty:
            yield f"{name} has the default {each.name}={each.default!r}"
    for count in range(len(signature.parameters) + 1):
        try:
            signature.bind(*range(count))
        except TypeError:
            continue
        yield f"{name} can be called with {count}"


def python_interface(package, result):
    for name in package.__all__:
        yield name
        yield from parameters(name, getattr(package, name))
    yield from (f"LamellaError is {base.__name__}" for base in package.LamellaError.__mro__[1:])
    for instance in (result, package.LamellaError("")):
        for name in set(dir(instance)) - set(dir(Exception)):
            if not name.startswith("_"):
                yield (member := f"{type(instance).__name__}.{name}")
                if inspect.ismethod(method := getattr(instance, name)):
                    yield from parameters(member, method)


def json_keys(value, path=""):
    if isinstance(value, list):
        for item in value:
            yield from json_keys(item, f"{path}.INDEX")
    elif isinstance(value, dict):
        for name, item in value.items():
            yield (key := f"{path}.{name}".lstrip("."))
            yield from json_keys(item, key)


def public_items(file):
    """The groups and datasets of a result by name, its root included."""
    names = []
    file.visit(names.append)
    return {name: file[name] for name in ["/", *names] if name.split("/")[0] != PRIVATE_GROUP}


def describe_values(dtype, units):
    kind = {"f": "real", "i": "integer", "u": "integer"}.get(dtype.base.kind, "text")
    return f"{kind} in '{units}'"


def hdf5_contents(path):
    with h5py.File(path, "r") as file:
        for item in public_items(file).values():
            yield from (f"{item.name} has the attribute {name}" for name in item.attrs)
            if isinstance(item, h5py.Group):
                continue
            yield f"{item.name} has rank {item.ndim}"
            units = texts(item.attrs["units"])
            if item.dtype.names is None:
                yield f"{item.name} is {describe_values(item.dtype, units[0])}"
                continue
            for column, unit in zip(item.dtype.names, units, strict=True):
                yield f"{item.name} column {column} is {describe_values(item.dtype[column], unit)}"


def exported_files(folder):
    for path in filter(lambda path: path.is_file(), folder.rglob("*")):
        yield (name := re.sub(r"\d+(?=\.vtu$)", "N", path.relative_to(folder).as_posix()))
        if path.suffix == ".csv":
            yield from (f"{name} column {column}" for column in heading(path))
        elif path.suffix == ".vtu":
            for group in ElementTree.parse(path).iterfind(".//DataArray/.."):
                yield from (f"{name} {group.tag} {array.get('Name')}" for array in group)


def python_contents(result):
    yield from (f"array {name}" for name in result.arrays)
    yield from (f"main table column {column}" for column in result.table())
    for name in result.tables:
        yield from (f"table {name} column {column}" for column in result.table(name))


def kind_of(case):
    return case.stem.partition("-")[0]


def run_here(case, *arguments):
    """Runs a case in its own folder, so that the result holds no path. Returns the summary."""
    outputs = ["-o", f"{case.stem}.h5", "--csv", f"{case.stem}-table.csv", "--json"]
    return json.loads(lamella(kind_of(case), case.name, *outputs, *arguments, cwd=case.parent).stdout)


def of_case(case, package):
    """Runs a case, and lists what that gives. The result stays beside the case."""
    summary, result = run_here(case), case.with_suffix(".h5")
    assert summary["status"] == "completed"
    return {
        "json": set(json_keys(summary)),
        "check json": set(json_keys(json.loads(lamella("check", case, "--json").stdout))),
        "csv": set(heading(case.with_name(f"{case.stem}-table.csv"))),
        "hdf5": set(hdf5_contents(result)),
        "python": set(python_contents(package.open(result))),
    }


def of_build(source, package, result):
    """What depends on no case. `source` is the build's source tree, and `result` any open result."""
    return {
        "commands": set(commands()),
        "case keys": set(case_keys(json.loads((source / "docs" / "case.schema.json").read_bytes()))),
        "c": set(c_interface((source / "src" / "lamella.h").read_text(encoding="utf-8"))),
        "python": set(python_interface(package, result)),
    }
