import json
import math
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import parkmc


def test_a_dict_gives_tables_verdicts_and_a_report(decay):
    results = parkmc.run(decay)
    assert len(results.runs) == 20
    last = results.samples.query("observable == 'coverage.A' and time == 1")["value"]
    assert last.mean() == pytest.approx(math.exp(-1), abs=0.015)
    assert results.verdicts["verdict"].tolist() == ["pass"]
    assert not results.failed
    assert results.report.is_file()
    assert results._repr_html_().count("<img") == len(results.figures) > 0


def test_a_dict_a_file_and_the_command_line_give_the_same_runs(decay):
    Path("decay.yaml").write_text(json.dumps(decay))
    subprocess.run([sys.executable, "-m", "parkmc", "run", "decay.yaml", "--no-report", "--results=cli"], check=True)
    expected = parkmc.load("cli").samples
    pd.testing.assert_frame_equal(parkmc.run(decay, report=False).samples, expected)
    pd.testing.assert_frame_equal(parkmc.run(Path("decay.yaml"), report=False).samples, expected)


def test_a_bundled_workflow_takes_changes():
    results = parkmc.run("langmuir", set={"replicas": np.int64(3), "lattice": np.array([8, 6])}, report=False)
    assert set(results.runs["sites"]) == {48}
    assert set(results.runs["replica"]) == {0, 1, 2}


def test_nameless_dicts_share_a_folder_only_if_they_differ_in_replicas(decay):
    first = parkmc.run(decay, report=False)
    assert parkmc.run({**decay, "replicas": 21}, report=False).folder == first.folder
    assert parkmc.run(decay, set={"replicas": 22}, report=False).folder == first.folder
    assert parkmc.run({**decay, "lattice": [16, 16]}, report=False).folder != first.folder
    assert parkmc.run(decay, set={"seed": 2}, report=False).folder != first.folder


def test_stored_results_draw_their_report_when_it_is_asked_for(decay, tmp_path, monkeypatch):
    ran = parkmc.run({**decay, "name": "Zerfall ü"}, report=False)
    loaded = parkmc.load("results/Zerfall ü")
    pd.testing.assert_frame_equal(loaded.verdicts, ran.verdicts)
    assert not Path("reports").exists()
    monkeypatch.chdir("results")
    assert loaded.report == tmp_path / "reports/Zerfall ü/index.html"
    assert all(figure.is_file() for figure in loaded.figures.values())


def test_a_failed_check_is_a_result(decay):
    decay["checks"][0]["expected"]["coverage.A"] = "exp(-2 * time)"
    assert parkmc.run(decay, report=False).failed


def test_a_folder_of_workflows_needs_run_all(decay):
    Path("both").mkdir()
    for name in "ab":
        Path(f"both/{name}.yaml").write_text(json.dumps(decay))
    with pytest.raises(parkmc.BadInputError, match="folder of workflows"):
        parkmc.run("both")
    assert not Path("results").exists()
    assert list(parkmc.run_all("both", report=False)) == ["a", "b"]


def test_progress_is_shown_on_request(decay, capsys):
    parkmc.run(decay, report=False)
    assert capsys.readouterr().err == ""
    parkmc.run(decay, report=False, fresh=True, progress=True)
    assert "20/20 runs" in capsys.readouterr().err


def test_check_lists_the_cases_and_runs_nothing(decay):
    cases = parkmc.check({**decay, "sweep": {"seed": range(1, 4)}})
    assert cases["case"].tolist() == [0, 1, 2]
    assert (cases["seconds_per_run"] > 0).all()
    assert not Path("results").exists()


def test_advice_can_be_run(decay):
    advice = parkmc.advise(decay, domains=2, max_bias=0.05, budget=4, observables=["coverage.A"])
    assert advice.ranking["speed_up_projected"].is_monotonic_decreasing
    assert "serial" in advice.ranking["engine"].tolist()
    assert f"selector: {advice.choice['selector']}" in repr(advice)
    assert advice.report.is_file()
    runs = parkmc.run({**decay, **advice.choice}, report=False).runs
    assert set(runs["selector.kind"]) == {advice.choice["selector"]}


def test_generators_numpy_flags_and_pyyamls_on_are_taken(decay):
    decay["model"]["processes"][0][True] = ["a"]
    workflow = {**decay, "sweep": {"seed": (seed for seed in (1, 2))}, "replicas": 2, "checks": []}
    results = parkmc.run(workflow, fresh=np.True_, full=np.False_, report=np.False_)
    assert len(results.runs) == 4


def test_a_steady_state_gives_a_table_of_averages(decay):
    assert parkmc.run(decay, report=False).averages.empty
    flip = {"name": "flip", "from": "A", "to": "B", "rate": 1, "reverse": 3}
    model = {"kind": "rules", "species": ["A", "B"], "processes": [flip]}
    results = parkmc.run({"model": model, "lattice": [8, 8], "steady_state": {"of": ["coverage.B"]}}, report=False)
    assert list(results.averages) == ["case", "observable", "mean", "standard_error", "bias", "status"]
    found = results.averages.set_index("observable").loc["coverage.B"]
    assert found["mean"] == pytest.approx(0.25, abs=4 * found["standard_error"])
    assert found["status"] == "converged"
    assert math.isnan(found["bias"])


def test_the_package_runs_on_a_gpu(decay):
    results = parkmc.run({**decay, "device": "gpu"}, report=False)
    assert set(results.runs["transport"]) == {"gpu"}
    assert results.verdicts["verdict"].tolist() == ["pass"]
