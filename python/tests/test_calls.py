import pickle
import signal
import subprocess
import sys
import threading
import time

import pytest

import gwio

MESH = b"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n1\n1 0 0 0\n$EndNodes\n"
MESH += b"$Elements\n1\n1 15 2 0 1 1\n$EndElements\n"


def test_an_error_has_its_place():
    with pytest.raises(gwio.ParseError) as caught:
        gwio.read("a.msh", files={"a.msh": MESH.replace(b"1 0 0 0", b"1 0 x 0")})
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert (error.file, error.line, error.column) == ("a.msh", 6, 5)
        assert str(error).startswith("a.msh:6:5: expected")


def test_errors_have_classes_and_speak_of_python(tmp_path, strip):
    with pytest.raises(OSError, match="gone") as caught:
        gwio.read(tmp_path / "gone.fem")
    assert isinstance(pickle.loads(pickle.dumps(caught.value)), gwio.FileError)
    with pytest.raises(gwio.LimitError, match=r"limits\['entities'\]"):
        gwio.read("a", files={"a": MESH}, limits={"entities": 0})
    with pytest.raises(gwio.UnsupportedError, match="the argument 'format'"):
        gwio.read("a", files={"a": b"what is this"})
    with pytest.raises(ValueError, match="did you mean 'msh41'"):
        gwio.write(strip, tmp_path / "a", format="msh4")


def test_a_warning_has_its_place_and_points_at_the_caller():
    with pytest.warns(gwio.InputWarning, match="NodeData") as caught:
        gwio.read("a.msh", files={"a.msh": MESH + b"$NodeDta\n$EndNodeDta\n"})
    assert (caught[0].message.line, caught[0].filename) == (12, __file__)


def test_a_loss_is_warned_of_or_refused(valley, tmp_path):
    with pytest.warns(gwio.LossWarning, match="flow well") as caught:
        report = gwio.write(valley, tmp_path / "a.msh")
    assert caught[0].message.report == report
    with pytest.raises(gwio.LossError) as refused:
        gwio.write(valley, tmp_path / "b.msh", strict=True)
    assert not refused.value.report.lossless
    assert [path.name for path in tmp_path.iterdir()] == ["a.msh"]


def test_progress_is_told_and_can_stop_a_write(pumping, tmp_path):
    told = []
    gwio.write(pumping, "a.pvd", files={}, warn=False, progress=lambda *now: told.append(now))
    assert ("writing steps", 0.5) in told
    with pytest.raises(gwio.Cancelled):
        gwio.write(pumping, tmp_path / "a.pvd", progress=lambda task, share: share < 0.5)
    with pytest.raises(ZeroDivisionError):
        gwio.write(pumping, tmp_path / "a.pvd", progress=lambda task, share: 1 / 0)
    assert not list(tmp_path.iterdir())


def test_a_long_call_lets_threads_run_and_stops_on_ctrl_c(valley):
    # These steps would take minutes.
    valley.physics.transient_flow = True
    valley.time.adaptive = False
    valley.time.end, valley.time.step, valley.time.save_step = 100, 1e-4, 100
    # The timer's thread needs the GIL to send the signal.
    timer = threading.Timer(0.3, signal.raise_signal, [signal.SIGINT])
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    start = time.process_time()
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            gwio.solve(valley, native=True)
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, before)
    assert time.process_time() - start < 5


def test_steps_are_read_when_they_are_asked_for(pumping, tmp_path):
    gwio.write(pumping, tmp_path / "a.pvd", warn=False)
    results = gwio.read(tmp_path / "a.pvd").results
    (tmp_path / "a_0005.vtu").unlink()
    assert results[4].time == pumping.results[4].time
    with pytest.raises(gwio.FileError):
        results[5]


def test_the_package_carries_femconv(root):
    command = [sys.executable, "-m", "gwio", "info", root / "samples/valley.fem"]
    assert "1413 nodes" in subprocess.run(command, capture_output=True, text=True).stdout
    assert subprocess.run([*command[:3], "info", "gone.fem"], capture_output=True).returncode == 2
