"""Checks that includes follow the design, that each file compiles alone, and runs clang-tidy.

usage: lint.py BUILD_DIR [--only includes|alone|tidy] [FOLDER...]
"""
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# Each of these layers may include its own files, the public headers and the layers before it.
LAYERS = ["text", "model", "ops", "forms", "io", "formats", "registry"]
# Any other folder of src/ is a caller of the library, and has only the public headers.
FORMAT_USES = {"flow123d": ["gmsh", "vtk"], "vtk": ["svg"]}


def include_faults(path):
    parts = path.relative_to(ROOT).parts
    formats = {folder.name for folder in (ROOT / "src/formats").iterdir() if folder.is_dir()}
    for quote, name in re.findall(r'^#include ([<"])([^>"]+)', path.read_text(), re.M):
        if parts[0] == "include":
            fits = quote == "<" and (name.startswith("gwio/") or not re.search(r"[./]", name))
        else:
            own = parts[2] if parts[1] == "formats" else None
            usable = [own, *FORMAT_USES.get(own, [])] if parts[1] != "registry" else formats
            other = re.match(r"(?:formats|gwio)/([a-z0-9]+)", name)
            foreign = other and other[1] in formats and other[1] not in usable
            layers = LAYERS[:LAYERS.index(parts[1]) + 1] if parts[1] in LAYERS else [parts[1]]
            fits = (quote == "<" or name.split("/")[0] in layers) and not foreign
        if not fits:
            yield f"{path.relative_to(ROOT)}: may not include {name}"


def sources_in(unit):
    if "Unity" not in unit.parts:
        return [unit]
    return [Path(name) for name in re.findall(r'#include "([^"]+)"', unit.read_text())]


def faults_of(command):
    done = subprocess.run(command, capture_output=True, text=True)
    return [done.stdout + done.stderr] if done.returncode else []


def tidy_command(build, unit):
    return ["clang-tidy-14", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", "-p", build, unit]


def alone_commands(commands):
    """A unity build hides a missing include, so each file is also compiled on its own."""
    flags = {}
    for command in commands:
        words = shlex.split(command["command"])
        for source in sources_in(Path(command["file"])):
            flags[source] = words[:words.index("-o")]
    by_folder = {source.parent: words for source, words in flags.items()}
    for top in ("include", "src", "tests", "fuzz", "python"):
        for header in sorted((ROOT / top).rglob("*.hpp")):
            words = by_folder.get(header.parent, ["clang++-14", "-std=c++20", f"-I{ROOT / 'include'}"])
            # A source that includes it before all else has shown that it compiles alone.
            twin = header.with_suffix(".cpp")
            first = re.search(r'^#include "([^"]+)"', twin.read_text(), re.M) if twin in flags else None
            if not (first and header.match(first[1]) and "#include" not in first.string[:first.start()]):
                flags[header] = [*words, "-Wno-unused", "-Wno-pragma-once-outside-header", "-xc++"]
    return {path: [*words, "-fsyntax-only", path] for path, words in flags.items()}


def main(build, *folders):
    only = folders[1] if folders[:1] == ("--only",) else None
    wanted = [ROOT / folder for folder in folders[2 if only else 0:]] or [ROOT]

    def is_wanted(paths):
        return any(path.is_relative_to(top) for path in paths for top in wanted)

    code = [path for top in ("include", "src") for path in sorted((ROOT / top).rglob("*.?pp"))]
    faults = [fault for path in code for fault in include_faults(path)]

    commands = json.loads(Path(build, "compile_commands.json").read_text())
    units = {unit: sources_in(unit) for unit in (Path(command["file"]) for command in commands)}
    chosen = [unit for unit, sources in units.items() if is_wanted(sources)]
    chosen.sort(key=lambda unit: -sum(source.stat().st_size for source in units[unit]))
    jobs = [tidy_command(build, unit) for unit in chosen if only in (None, "tidy")]
    if only in (None, "alone"):
        jobs += [words for path, words in alone_commands(commands).items() if is_wanted([path])]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        faults += [fault for found in pool.map(faults_of, jobs) for fault in found]
    print(*faults, f"lint: {len(jobs)} runs, {len(faults)} with faults", sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
