import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import parkmc


def test_an_error_has_the_programs_cause_and_cure(decay):
    with pytest.raises(parkmc.BadInputError, match=r"(?s)replicsa.*help: .*`replicas`"):
        parkmc.run({**decay, "replicsa": 2})
    with pytest.raises(parkmc.BadInputError, match="did you mean `quickstart`"):
        parkmc.check("quickstar")
    with pytest.raises(parkmc.BadInputError, match="--workers"):
        parkmc.run(decay, workers=0)
    with pytest.raises(parkmc.BadInputError, match="nowhere"):
        parkmc.load("nowhere")


@pytest.mark.parametrize("value", [float("nan"), {1, 2}, object()])
def test_a_value_that_yaml_cannot_hold_is_refused(decay, value):
    with pytest.raises(parkmc.BadInputError, match="use finite numbers"):
        parkmc.run({**decay, "sample_times": value})


def test_a_report_that_cannot_be_written_leaves_the_results(decay):
    Path("file").touch()
    with pytest.raises(parkmc.RunFailedError, match="the results are safe"):
        parkmc.run(decay, results="kept", report="file/report")
    assert len(parkmc.load("kept").runs) == 20


def test_the_programs_warnings_are_pythons(decay):
    parkmc.run(decay, report=False)
    with pytest.warns(parkmc.ParkmcWarning, match="more replicas than are asked for"):
        parkmc.run({**decay, "replicas": 2}, report=False)


def test_a_missing_program_is_named(decay, monkeypatch):
    monkeypatch.setenv("PARKMC_PROGRAM", "./gone")
    with pytest.raises(parkmc.ParkmcError, match="gone cannot be started"):
        parkmc.run(decay)


@pytest.mark.parametrize(("send", "is_windows"), [(os.kill, False), (os.killpg, False), (os.kill, True)])
def test_ctrl_c_saves_a_run_that_then_resumes_to_the_same_lattice(send, is_windows):
    film = {
        "model": {"kind": "fractal", "d_over_f": 1e5},
        "lattice": [512, 512],
        "sample_times": [10],
        "picture": False,
    }
    # A shell's background job starts with Ctrl-C ignored.
    script = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
    script += f"import parkmc; parkmc._program.IS_WINDOWS = {is_windows}\n"
    script += f"parkmc.run({film!r}, results='stopped', report=False, progress=True)"
    with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE, start_new_session=True) as python:
        shown = b""
        # The bar is drawn twice at the start, and a third time once the run has advanced.
        while shown.count(b"\r") < 3:
            byte = python.stderr.read(1)
            assert byte, shown
            shown += byte
        send(python.pid, signal.SIGINT)
        assert b"KeyboardInterrupt" in python.stderr.read()
    assert any(Path("stopped/checkpoints").iterdir())

    resumed = parkmc.run(film, results="stopped", report=False)
    whole = parkmc.run(film, results="whole", report=False)
    assert resumed.runs["state_hash"].tolist() == whole.runs["state_hash"].tolist()


@pytest.mark.parametrize("is_windows", [False, True])
def test_the_module_has_the_programs_exit_status(is_windows):
    script = f"import parkmc._program as p; p.IS_WINDOWS = {is_windows}; p.become_program(['run', 'no-such-workflow'])"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 2
