"""Runs a case through the `lamella` command."""

import json
import os
import re
import shutil
import subprocess
import tempfile
import warnings
import weakref
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, Literal

import numpy as np

from .errors import FAILURE, SOLVER_GAVE_UP, LamellaError
from .result import FilePath, Result


def find_command() -> str:
    wanted = os.environ.get("LAMELLA_COMMAND") or "lamella"
    if found := shutil.which(wanted):
        return found
    raise LamellaError(
        f"cannot find the command {wanted!r}; install it, or set LAMELLA_COMMAND to its path", FAILURE
    )


def plain(value: Any) -> Any:
    """What JSON lacks, and a script is likely to put in a case."""
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    raise LamellaError(f"a case cannot hold {value!r}; write a quantity as text, such as '300 mm'")


def as_yaml(value: Any) -> str:
    return json.dumps(value, default=plain, ensure_ascii=False, indent=1)


@contextmanager
def case_file(case: Mapping[str, Any] | FilePath) -> Iterator[str]:
    """A dict is saved in the current folder, as the command looks beside a case for the files it names."""
    if not isinstance(case, Mapping):
        yield os.path.abspath(case)
        return
    folder = os.getcwd() if os.access(".", os.W_OK) else None
    with tempfile.NamedTemporaryFile(
        "w", encoding="utf-8", prefix=".lamella-", suffix=".json", dir=folder
    ) as file:
        file.write(as_yaml(case))
        file.flush()
        yield file.name


def run(
    case: Mapping[str, Any] | FilePath,
    output: FilePath | None = None,
    *,
    command: Literal["run", "solid", "study", "section", "pi", "characterise"] = "run",
    set: Mapping[str, Any] | None = None,
    force: bool = False,
    verify: bool = False,
) -> Result:
    """Runs a case, given as a dict or a file, and opens its result.

    Without `output`, the result is a temporary file that lasts as long as the object returned. Files that a
    dict names are relative to the current folder. The command's warnings become Python warnings. `verify` is
    the command's `--verify`.
    """
    options = ["--quiet", *(["--force"] if force else []), *(["--verify"] if verify else [])]
    for path, value in (set or {}).items():
        options += ["--set", f"{path}={value if isinstance(value, str) else as_yaml(value)}"]
    with ExitStack() as scratch, case_file(case) as source:
        if output is None:
            target = Path(scratch.enter_context(tempfile.TemporaryDirectory(prefix="lamella-")), "result.h5")
        else:
            target = Path(output).absolute()
        words = [find_command(), command, source, "-o", str(target), *options]
        done = subprocess.run(words, capture_output=True, encoding="utf-8", errors="replace")
        said = done.stderr.strip()
        if isinstance(case, Mapping):  # the lines of a file that the user never saw would only mislead
            said = re.sub(rf"{re.escape(source)}(:\d+)*", "case", said)
        if done.returncode == SOLVER_GAVE_UP and output is None:
            said += "\nGive `output` to keep what did converge."
        if done.returncode:
            status = done.returncode if done.returncode > 0 else FAILURE
            raise LamellaError(said or f"the command ended with status {done.returncode}", status)
        for line in said.splitlines():
            warnings.warn(line, stacklevel=2)
        result = Result(target)
        weakref.finalize(result, scratch.pop_all().close)
    return result
