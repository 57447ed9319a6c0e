"""Times femconv beside Gmsh, meshio and a floor, on inputs that it makes itself.

Each time is the best of several runs, with the files in the page cache.
"""
import argparse
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

MB = 1e6
PROBE = ("--at", "25,25")
SCRIPTS = Path(__file__).resolve().parent
TOOLS = SCRIPTS.parent.parent / "build-python"


def fresh_output():
    shutil.rmtree("out", ignore_errors=True)
    os.mkdir("out")


def timed(*command, runs=3):
    """The best wall time of a process, and its peak memory in bytes."""
    times = []
    for _ in range(runs):
        fresh_output()
        start = time.perf_counter()
        process = subprocess.Popen([str(word) for word in command], stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        times.append(time.perf_counter() - start)
        process.returncode = status
        if status:
            sys.exit(f"failed: {command}")
    return min(times), usage.ru_maxrss * 1024


def femconv(*words, runs=5):
    return timed(BUILD / "femconv", *words, "--quiet", runs=runs)


def in_library(*words, runs=3, program=None):
    """The least of each figure that gwio_bench, or another program, prints."""
    figures = {}
    for _ in range(runs):
        fresh_output()
        output = subprocess.run([program or BUILD / "gwio_bench", *map(str, words)], check=True, stdout=subprocess.PIPE, text=True)
        for name, value in map(str.split, filter(None, output.stdout.splitlines())):
            figures[name] = min(float(value), figures.get(name, float("inf")))
    return argparse.Namespace(**figures)


def made(kind, size, form, suffix):
    path = Path(f"{kind}-{size}-{form}", "model" + suffix)
    if not path.exists():
        path.parent.mkdir(exist_ok=True)
        in_library("make", kind, size, form, path, runs=1)
    return path


def binary_fem(size):
    text = made("layers", size, "fem", ".fem")
    path = text.with_name("binary.fem")
    if not path.exists():
        in_library("twin", text, path, runs=1)
    return path


def gzipped(size):
    plain = made("tetrahedra", size, "msh41", ".msh")
    if not plain.with_suffix(".msh.gz").exists():
        subprocess.run(["gzip", "--fast", "--keep", plain], check=True)
    return plain.with_suffix(".msh.gz")


def row(work, figure, ratio, target, at_least=False):
    met = ratio >= target if at_least else ratio <= target
    print(f"| {work} | {figure} | {ratio:.2f} | {'≥' if at_least else '≤'} {target:g} | {'met' if met else 'MISSED'} |", flush=True)


def memory_row(work, peak, arrays):
    row(f"memory, {work}", f"{peak / MB:.0f} MB; arrays {arrays / MB:.0f} MB", (peak - 64 * MB) / arrays, 1.5)


def make_gmsh_meshes():
    if Path("binary.msh").exists():
        return
    Path("box.geo").write_text('SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1200, 800, 300};\n'
                               'Mesh.MeshSizeMax = 35; Mesh.MeshSizeMin = 35; Physical Volume("rock") = {1};\n')
    for words in ("-3 box.geo -o coarse.msh", "coarse.msh -refine -o coarse.msh", "coarse.msh -refine -o 41.msh",
                  "41.msh -save -format msh22 -o 22.msh", "41.msh -save -bin -o binary.msh"):
        subprocess.run(["gmsh", "-v", "0", *words.split()], check=True)


def peers():
    make_gmsh_meshes()
    python = [sys.executable, "-c"]
    for work, ours, peer, target in (
        ("read ASCII 4.1; meshio", "info 41.msh", [*python, "import meshio; meshio.read('41.msh')"], 8),
        ("read ASCII 2.2; Gmsh", "info 22.msh", "gmsh 22.msh -parse_and_exit -v 0".split(), 20),
        ("read binary 4.1; meshio", "info binary.msh", [*python, "import meshio; meshio.read('binary.msh')"], 4),
        ("convert 4.1 to 2.2; Gmsh", "convert 41.msh out/a.msh --to msh22",
         "gmsh 41.msh -save -format msh22 -o out/a.msh -v 0".split(), 10),
        ("convert .msh to .vtu; meshio", "convert 41.msh out/a.vtu",
         [*python, "import meshio; m = meshio.read('41.msh'); m.cell_sets = {}; m.write('out/a.vtu', compression=None)"], 8),
    ):
        own, other = femconv(*ours.split())[0], timed(*peer, runs=2)[0]
        row(work, f"{own:.3f} s; {other:.2f} s", other / own, target, at_least=True)
    mesh = in_library("topology", "41.msh")
    floor = in_library("floor", "41.msh").read_floor
    row("read ASCII 4.1; the floor", f"{mesh.read:.3f} s; {floor:.3f} s", mesh.read / floor, 1)
    own, copy = in_library("read", "binary.msh", runs=9).read, in_library("copy", "binary.msh", runs=9).copy
    row("read binary 4.1; a copy into new memory", f"{own:.3f} s; {copy:.3f} s", own / copy, 1.5)
    for name in ("a.msh", "a.vtu"):
        memory_row(f".msh to {name[1:]}", femconv("convert", "41.msh", f"out/{name}", runs=1)[1], mesh.arrays)
    neighbours = femconv("convert", "41.msh", "out/a.ngh", runs=3)[0] - femconv("info", "41.msh")[0]
    row("derive and write .ngh; reading the mesh", f"{neighbours:.2f} s; {mesh.read:.3f} s", neighbours / mesh.read, 5)
    prisms = in_library("topology", made("layers", 1_000_000, "msh41", ".msh"))
    row("split prisms; reading them", f"{prisms.split:.2f} s; {prisms.read:.3f} s", prisms.split / prisms.read, 5)


MODELS = (("layers", "fem", ".fem"), ("tetrahedra", "flow123d", ".ini"), ("triangles", "ftrans", ".ini"),
          ("tetrahedra", "con", ".con"), ("tetrahedra", "yaml", ".yaml"))


def models():
    for kind, form, suffix in MODELS:
        path = made(kind, 1_000_000, form, suffix)
        got = in_library("time", path, "out/copy" + suffix, runs=5)
        row(f"read {form}; the floor", f"{got.read:.2f} s; {got.read_floor:.2f} s", got.read / got.read_floor,
            1.5 if suffix == ".ini" else 2)
        row(f"write {form}; the floor", f"{got.write:.2f} s; {got.write_floor:.2f} s", got.write / got.write_floor, 3)
        memory_row(f"{form} to {form}", femconv("convert", path, "out/copy" + suffix, runs=1)[1], got.arrays)
    path = made("zones", 1_000_000, "flow123d", ".ini")
    got = in_library("time", path, "out/copy.ini", runs=5)
    row("read flow123d with 1000 materials; the floor", f"{got.read:.2f} s; {got.read_floor:.2f} s", got.read / got.read_floor, 1.5)
    memory_row("that to flow123d", femconv("convert", path, "out/copy.ini", runs=1)[1], got.arrays)
    own, floor = in_library("read", binary_fem(1_000_000)).read, in_library("floor", made("layers", 1_000_000, "fem", ".fem")).read_floor
    row("read a binary .fem; the floor of the text", f"{own:.3f} s; {floor:.2f} s", own / floor, 2)
    path = made("layers", 500_000, "fem", ".fem")
    forms = in_library("cells", path, runs=1)
    for form, suffix in (("flow123d", ".ini"), ("con", ".con"), ("yaml", ".yaml")):
        peak = femconv("convert", path, "out/deck" + suffix, "--to", form, runs=1)[1]
        memory_row(f"500000 prisms from fem to {form}", peak, max(forms.arrays, forms.cell_arrays))


def results():
    path = made("run", 150, "dac", ".dac")
    floor, size = in_library("floor", path, runs=2).read_floor, path.stat().st_size
    own, peak = femconv("convert", path, "out/run.vtkhdf", runs=2)
    written = Path("out/run.vtkhdf").stat().st_size
    row(f"{size / 1e9:.1f} GB .dac to .vtkhdf; the floor", f"{own:.1f} s; {floor:.1f} s", own / floor, 1.2)
    row("the bytes written; those read", f"{written / 1e9:.2f} GB; {size / 1e9:.2f} GB", written / size, 1)
    row("memory of that, in 100 MB", f"{peak / MB:.0f} MB", peak / MB / 100, 3)
    own, peak = femconv("table", path, "observations", *PROBE, "--fields", "hydraulic_head", runs=2)
    row("a hydrograph from it; the floor", f"{own:.2f} s, {peak / MB:.0f} MB; {floor:.1f} s", own / floor, 1)


def vtk():
    Path("vtu").mkdir(exist_ok=True)
    for name, flags in (("text", ["--ascii"]), ("binary", []), ("compressed", ["--compress"])):
        femconv("convert", made("tetrahedra", 1_000_000, "msh41", ".msh"), f"vtu/{name}.vtu", *flags, runs=1)
    floor = in_library("floor", "vtu/text.vtu").read_floor
    for name in ("text", "binary", "compressed"):
        own = in_library("read", f"vtu/{name}.vtu").read
        row(f"read a {name} .vtu; the floor of the text", f"{own:.3f} s; {floor:.3f} s", own / floor, 2)


def numbers():
    figures = vars(in_library("numbers", runs=5))
    for routine, own in figures.items():
        if library := figures.get(routine + "_library"):
            row(f"{routine}; the library's call", f"{own:.1f} ns; {library:.1f} ns", library / own, 1.2, at_least=True)


def python():
    os.environ["PYTHONPATH"] = str(BUILD / "python")
    make_gmsh_meshes()
    interpreter, script = TOOLS / "bin/python", SCRIPTS / "python_read.py"
    for path in ("41.msh", made("layers", 1_000_000, "fem", ".fem")):
        own, direct = in_library(script, path, runs=9, program=interpreter).read, in_library("read", path, runs=9).read
        row(f"gwio.read of a {Path(path).suffix}; the C++ call", f"{own:.3f} s; {direct:.3f} s", own / direct, 1.1)
    both = in_library(script, "41.msh", "--meshio", program=interpreter)
    row("gwio.read; meshio.read in the same process", f"{both.read:.3f} s; {both.meshio:.2f} s", both.meshio / both.read, 8, at_least=True)


def growth():
    shapes = [(kind, 200_000, form, suffix, suffix, form) for kind, form, suffix in MODELS]
    shapes += [("tetrahedra", 200_000, "msh41", ".msh", ".msh", "msh22"), ("tetrahedra", 200_000, "msh41", ".msh", ".ngh", "ngh"),
               ("layers", 50_000, "fem", ".fem", ".con", "con"), ("sparse", 200_000, "msh22", ".msh", ".vtu", "vtu"),
               ("steps", 500, "dac", ".dac", ".pvd", "pvd"), ("steps", 500, "dac", ".dac", ".msh", "msh41")]
    shapes += [("sets", 1000, "msh41", ".msh", suffix, form) for suffix, form in
               ((".msh", "msh41"), (".vtu", "vtu"), (".fem", "fem"), (".con", "con"))]
    shapes += [("layers", 100_000, "fem", ".fem", suffix, suffix[1:]) for suffix in (".gpkg", ".svg")]
    shapes += [("layers", 50_000, "fem", ".fem", ".yaml", "yaml"), ("steps", 500, "dac", ".dac", ".vtkhdf", "vtkhdf"),
               ("tetrahedra", 200_000, "vtu", ".vtu", ".msh", "msh41"), ("steps", 500, "pvd", ".pvd", ".msh", "msh41"),
               ("series", 200_000, "pow", ".pow", ".pow", "pow")]
    cases = [(kind, size, form, suffix, f"to {target}", ["convert", "out/a" + out, "--to", target])
             for kind, size, form, suffix, out, target in shapes]
    cases += [("aquifer", 50_000, "fem", ".fem", f"to a table of {what}", ["table", what, "-o", "out/a.csv"])
              for what in ("nodes", "elements", "conditions")]
    cases += [("steps", 500, "dac", ".dac", "to a table of nodes", ["table", "nodes", "--steps", "1-", "-o", "out/a.csv"]),
              ("steps", 500, "dac", ".dac", "to hydrographs", ["table", "observations", *PROBE]),
              ("aquifer", 50_000, "fem", ".fem", "edited", ["edit", "out/a.fem", "--scale", "conductivity=1 + x/1e6", "--scale", "flow dirichlet=2"])]
    cases += [("heads", 20_000, "dac", ".dac", "to a budget", ["table", "budget"]),
              ("series", 200_000, "pow", ".pow", "to a table of series", ["table", "series", "-o", "out/a.csv"])]
    for kind, size, form, suffix, work, (command, *words) in cases:
        growth_row(f"{kind}, {form} {work}", size, lambda n: (command, made(kind, n, form, suffix), *words))
    growth_row("layers, binary fem to vtu", 100_000, lambda n: ("convert", binary_fem(n), "out/a.vtu"))
    growth_row("tetrahedra, gzipped msh41 to vtu", 200_000, lambda n: ("convert", gzipped(n), "out/a.vtu"))
    growth_row("aquifer, moved onto another mesh", 10_000, lambda n: (
        "edit", made("aquifer", n // 2, "msh41", ".msh"), "out/a.fem", "--from-model", made("aquifer", n, "fem", ".fem")))


def growth_row(work, size, words_for):
    small, large = (femconv(*words_for(n), runs=3) for n in (size, 10 * size))
    row(f"{size} and ten times that: {work}", f"{small[0]:.2f} s, {small[1] / MB:.0f} MB; {large[0]:.2f} s, {large[1] / MB:.0f} MB",
        max(large[0] / small[0], large[1] / small[1]), 12)


def solver():
    for flags, size in (((), 10_000), (("--native",), 100_000)):
        small, large = (femconv("solve", made("aquifer", n, "fem", ".fem"), "out/a.vtu", *flags, runs=2)
                        for n in (size, 10 * size))
        row(f"{' '.join(('solve', *flags))}, {size} prisms and ten times that",
            f"{small[0]:.2f} s; {large[0]:.2f} s, {large[1] / MB:.0f} MB", large[0] / small[0], 25)
    row("solve --native, a million prisms, in minutes", f"{large[0]:.1f} s", large[0] / 60, 1)
    seconds = femconv("verify", made("aquifer", 100_000, "fem", ".fem"), "--via", "con", runs=1)[0]
    row("verify 100000 prisms through .con, in seconds", f"{seconds:.1f} s", seconds, 30)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (peers, models, results, vtk, numbers, python, growth, solver)}
    parser = argparse.ArgumentParser(prog="./run bench", description=__doc__)
    parser.add_argument("build", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--only", choices=parts, action="append", help="run only this part")
    parser.add_argument("--folder", type=Path, help="for about 12 GB of files; by default build/bench")
    arguments = parser.parse_args()
    BUILD = arguments.build.resolve()
    folder = arguments.folder or BUILD / "bench"
    folder.mkdir(parents=True, exist_ok=True)
    os.chdir(folder)
    print("| work; compared with | figures | ratio | target | |\n|---|---|---|---|---|")
    for part in arguments.only or parts:
        parts[part]()
    shutil.rmtree("out")
