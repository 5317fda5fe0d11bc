"""`lamella report` and `lamella export`: the solver's command hands these two over to here."""

import argparse
import gc
import sys
from pathlib import Path

from .errors import FAILURE, LamellaError

LIBRARIES = ("h5py", "numpy", "pandas", "matplotlib")


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(prog="lamella", description="Show the results of lamella.")
    commands = top.add_subparsers(dest="command", required=True)
    report, export = (
        commands.add_parser(name, help=job, description=job, allow_abbrev=False)
        for name, job in [
            ("report", "Write a result as one self-contained HTML page."),
            ("export", "Write a result as CSV files and, for a run or a solid, a time series for ParaView."),
        ]
    )
    report.add_argument("-o", dest="output", type=Path, metavar="PAGE.html", help="default: FILE.html")
    report.add_argument("--measured", type=Path, metavar="CSV", help="a measured curve to lay over ours")
    report.add_argument("--columns", metavar="X,Y", help="its columns, by name or number from 1")
    targets = export.add_mutually_exclusive_group()
    targets.add_argument("-o", dest="output", type=Path, metavar="FOLDER", help="default: FILE-export")
    targets.add_argument("--csv", type=Path, metavar="FILE", help="write only the main table, to this file")
    for command in (report, export):
        command.add_argument("file", type=Path, metavar="FILE.h5")
        command.add_argument("--force", action="store_true", help="replace existing files")
        command.add_argument("--quiet", action="store_true", help="do not say what was written")
    return top


def write_report(options: argparse.Namespace) -> Path:
    from .page.report import write_page
    from .plots.catalogue import measured_for
    from .result import Result

    result = Result(options.file)
    measured = measured_for(result, options.measured, options.columns and options.columns.split(","))
    for note in measured.notes if measured else ():
        print(f"warning: {options.measured}: {note}", file=sys.stderr)
    page = options.output or options.file.with_name(f"{options.file.name.removesuffix('.h5')}.html")
    write_page(result, page, measured, options.force)
    return page


def write_export(options: argparse.Namespace) -> Path:
    from .export import export, export_table
    from .result import Result

    result = Result(options.file)
    if result.status != "completed":
        print(f"warning: {options.file} is not complete: its status is {result.status}", file=sys.stderr)
    if options.csv:
        export_table(result, options.csv, options.force)
        return options.csv
    folder = options.output or options.file.with_name(f"{options.file.name.removesuffix('.h5')}-export")
    export(result, folder, options.force)
    return folder


def fail(message: str, status: int) -> int:
    print(f"lamella: {message}", file=sys.stderr)
    return status


def main(words: list[str] | None = None) -> int:
    options = parser().parse_args(words)
    try:
        written = write_report(options) if options.command == "report" else write_export(options)
    except LamellaError as error:
        return fail(str(error), error.status)
    except ModuleNotFoundError as error:
        if error.name not in LIBRARIES:
            raise
        packages = " ".join(f"python3-{name}" for name in LIBRARIES)
        remedy = f"`sudo apt install {packages}`, or `pip install {' '.join(LIBRARIES)}`"
        return fail(f"{sys.executable} lacks {error.name}; run {remedy}", FAILURE)
    except OSError as error:
        return fail(f"cannot write the {options.command}: {error}", FAILURE)
    except KeyboardInterrupt:
        return fail("interrupted", FAILURE)
    if not options.quiet:
        sys.stdout.buffer.write(f"{options.command.capitalize()}: ".encode() + bytes(written) + b"\n")
    return 0


if __name__ == "__main__":
    gc.set_threshold(100_000)  # Matplotlib makes many objects, and collecting often frees few
    sys.exit(main())
