"""Runs the femconv.exe of a .zip under Wine beside Linux's femconv, and compares all bytes.

usage: windows.py FEMCONV ZIP [MODEL...]

The models are by default the samples in the .zip. The two C libraries round cbrt, hypot and log10
differently, so a number in a text may differ in its 16th digit. Such commands are counted apart.
"""

import math
import os
import re
import shutil
import sqlite3
import subprocess
import sys
import tempfile
import zipfile
from contextlib import closing
from pathlib import Path

MODEL_SUFFIXES = {".con", ".dac", ".fem", ".ini", ".smh", ".yaml"}
OUTPUT_SUFFIXES = ["con", "fem", "gpkg", "msh", "pvd", "svg", "vtkhdf", "yaml"]
COMMANDS = [
    "info IN --json",
    "check IN",
    "table IN nodes",
    *(f"convert IN out.{suffix}" for suffix in OUTPUT_SUFFIXES),
    "convert IN - --to msh41 --binary",
    "convert IN out.ini --to flow123d",
    "convert IN out.ini --to ftrans",
    "solve IN out.pvd",
    "solve IN out.pvd --native",
    "verify IN --via yaml",
]


def content(path: Path) -> bytes:
    """Builds of SQLite differ in what they leave in a page's unused bytes, so its rows count."""
    if path.suffix != ".gpkg":
        return path.read_bytes()
    with closing(sqlite3.connect(path)) as database:
        return "\n".join(database.iterdump()).encode()


def outcome(program: list[str], command: str, model: Path, folder: Path) -> dict[str, bytes]:
    """The exit status, both streams and each file that the command leaves."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    # Both systems have the same relative name for the model.
    words = [os.path.relpath(model, folder) if word == "IN" else word for word in command.split()]
    done = subprocess.run([*program, *words], cwd=folder, capture_output=True, check=False)
    files = [path for path in folder.rglob("*") if path.is_file()]
    return {
        "exit status": bytes([done.returncode % 256]),
        "standard output": done.stdout,
        "standard error": done.stderr,
        **{str(path.relative_to(folder)): content(path) for path in files},
    }


def differs_only_by_rounding(one: bytes, other: bytes) -> bool:
    number = re.compile(rb"(\d+\.\d+(?:e[-+]?\d+)?)")
    ours, theirs = number.split(one), number.split(other)
    return ours[::2] == theirs[::2] and all(
        math.isclose(float(a), float(b), rel_tol=1e-15)
        for a, b in zip(ours[1::2], theirs[1::2], strict=True)
    )


def main(femconv: str, archive: str, *names: str) -> int:
    with tempfile.TemporaryDirectory() as scratch, zipfile.ZipFile(archive) as zipped:
        zipped.extractall(scratch)
        program = next(Path(scratch).glob("*/femconv.exe"))
        samples = sorted((program.parent / "samples").rglob("*"))
        models = [Path(name).resolve() for name in names] or [
            path for path in samples if path.suffix in MODEL_SUFFIXES
        ]
        folder = Path(scratch, "run")
        successes = rounded = differing = 0
        for model in models:
            for command in COMMANDS:
                linux = outcome([str(Path(femconv).resolve())], command, model, folder)
                wine = outcome(["wine", str(program)], command, model, folder)
                successes += linux["exit status"] == b"\0"
                parts = sorted(part for part in linux | wine if linux.get(part) != wine.get(part))
                if not parts:
                    continue
                if linux.keys() == wine.keys() and all(
                    differs_only_by_rounding(linux[part], wine[part]) for part in parts
                ):
                    rounded += 1
                else:
                    differing += 1
                    print(command.replace("IN", str(model)), "differs in", parts[:5], flush=True)
    print(
        f"{len(models) * len(COMMANDS)} commands, {successes} succeed, "
        f"{rounded} differ by rounding, {differing} differ otherwise"
    )
    return 1 if differing or not successes else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
