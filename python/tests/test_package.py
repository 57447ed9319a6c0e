import inspect
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import gwio

PACKAGE = Path(gwio.__file__).parent


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_run_and_print_what_they_say(page, root, tmp_path, monkeypatch, capsys):
    shutil.copytree(root / "samples", tmp_path / "samples")
    monkeypatch.chdir(tmp_path)
    pattern = r"```python\n(.*?)```(?:\n\n```text\n(.*?)```)?"
    examples = re.findall(pattern, (root / page).read_text(), re.DOTALL)
    assert examples
    names = {}
    for code, output in examples:
        exec(compile(code, page, "exec"), names)
        printed = capsys.readouterr().out
        assert not output or printed.split() == output.split()


def test_the_version_is_the_library_s(root):
    assert f'\nversion = "{gwio.__version__}"' in (root / "pyproject.toml").read_text()


def test_all_that_is_public_has_a_docstring_and_a_stub():
    stubs = (PACKAGE / "_core.pyi").read_text()
    assert (PACKAGE / "py.typed").exists()
    for name in gwio.__all__:
        public = getattr(gwio, name)
        assert public.__doc__, name
        if not inspect.isclass(public) or public.__module__ != "gwio._core":
            continue
        for member in (member for member in vars(public) if not member.startswith("_")):
            assert re.search(rf'def {member}\(self.*:\n +r?"""', stubs), f"{name}.{member}"


@pytest.mark.skipif(sys.platform != "linux", reason="needs ldd")
@pytest.mark.parametrize("pattern", ["_core.*.so", "bin/femconv"])
def test_only_the_system_s_c_and_cpp_libraries_are_needed(pattern):
    listed = subprocess.check_output(["ldd", next(PACKAGE.glob(pattern))], text=True)
    for name, path in re.findall(r"(\S+) => (\S+)", listed):
        is_system = re.match(r"lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+)\.so", name)
        assert is_system or Path(path).resolve().is_relative_to(PACKAGE.resolve()), name


def test_each_library_inside_has_its_licence_notice():
    notices = {path.stem: path.read_text("utf-8") for path in (PACKAGE / "licences").iterdir()}
    libraries = "CLI11 Eigen fast_float fmt muparser nanobind nlohmann-json pugixml robin-map"
    assert sorted(notices) == [*libraries.split(), "yaml-cpp", "zlib"]
    for name, notice in notices.items():
        assert "copyright" in notice.lower(), name
