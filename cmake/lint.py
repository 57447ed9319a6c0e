"""Runs clang-tidy, with warnings as errors, and checks that includes follow the design.

usage: lint.py BUILD_DIR [FOLDER...]
"""
import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# What each layer may include, besides its own files and the public headers.
ALLOWED = {
    "text": [],
    "model": ["text/"],
    "ops": ["text/", "model/"],
    "formats": ["text/", "model/", "ops/"],
    # A shared library does not export its internals, so these are the ones that need no linking.
    "solver": ["model/traits.hpp", "model/values.hpp", "model/vectors.hpp", "ops/partition.hpp"],
    "femconv": [],
}
FORMAT_USES = {"flow123d": ["gmsh"]}


def include_faults(path):
    parts = path.relative_to(ROOT).parts
    formats = {folder.name for folder in (ROOT / "src/formats").iterdir() if folder.is_dir()}
    for quote, name in re.findall(r'^#include ([<"])([^>"]+)', path.read_text(), re.M):
        if parts[0] == "include":
            fits = quote == "<" and (name.startswith("gwio/") or not re.search(r"[./]", name))
        else:
            own = parts[2] if parts[1] == "formats" else None
            usable = [own, *FORMAT_USES.get(own, [])]
            other = re.match(r"(?:formats|gwio)/([a-z0-9]+)", name)
            foreign = other and other[1] in formats and other[1] not in usable
            layers = (parts[1] + "/", *ALLOWED[parts[1]])
            fits = (quote == "<" or name.startswith(layers)) and not foreign
        if not fits:
            yield f"{path.relative_to(ROOT)}: may not include {name}"


def sources_in(unit):
    if "Unity" not in unit.parts:
        return [unit]
    return [Path(name) for name in re.findall(r'#include "([^"]+)"', unit.read_text())]


def tidy(build, unit):
    command = ["clang-tidy-14", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", "-p", build, unit]
    done = subprocess.run(command, capture_output=True, text=True)
    return [done.stdout + done.stderr] if done.returncode else []


def main(build, *folders):
    wanted = [ROOT / folder for folder in folders] or [ROOT]
    code = [path for top in ("include", "src") for path in sorted((ROOT / top).rglob("*.?pp"))]
    faults = [fault for path in code for fault in include_faults(path)]

    commands = json.loads(Path(build, "compile_commands.json").read_text())
    units = {unit: sources_in(unit) for unit in (Path(command["file"]) for command in commands)}
    chosen = [unit for unit, sources in units.items()
              if any(source.is_relative_to(top) for source in sources for top in wanted)]
    chosen.sort(key=lambda unit: -sum(source.stat().st_size for source in units[unit]))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        faults += [fault for found in pool.map(lambda unit: tidy(build, unit), chosen) for fault in found]
    print(*faults, f"lint: {len(chosen)} translation units, {len(faults)} with faults", sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
