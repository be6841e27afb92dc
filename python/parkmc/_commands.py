"""Running, checking and loading workflows."""

import os
from collections.abc import Mapping
from typing import Any

import pandas as pd

from ._errors import BadInputError
from ._program import call
from ._progress import is_watched
from ._results import Results
from ._workflow import Command, PathLike, Workflow, command_on, flags


def _report_flags(report: PathLike | bool) -> list[str]:
    return flags(report=os.fspath(report)) if isinstance(report, str | os.PathLike) else flags(no_report=not report)


def _run(workflow: Workflow, set: Mapping[str, Any] | None, options: list[str], progress: bool | None) -> list[Results]:
    output = call(command_on("run", workflow, set, options), is_watched() if progress is None else progress)
    return [Results(message) for message in output.of_kind("results")]


def run(
    workflow: Workflow,
    *,
    set: Mapping[str, Any] | None = None,
    results: PathLike | None = None,
    report: PathLike | bool = True,
    workers: int | None = None,
    jobs: int | None = None,
    full: bool = False,
    fresh: bool = False,
    progress: bool | None = None,
) -> Results:
    """Runs a workflow, stores its results and draws its report. Calling it again resumes, also after Ctrl-C.

    A check that fails raises nothing: see `Results.failed`.

    Args:
        workflow: a dict of its keys, the path of a YAML file or of a Zacros folder, or a bundled name.
        set: values for dotted keys, such as `{"model.d_over_f": 1e4}`. They win over cases and sweeps.
        results: the folder for the results; by default `results/NAME`.
        report: the folder for the report; True for `reports/NAME`; False to draw it only when it is asked for.
        workers: threads within one run.
        jobs: runs side by side.
        full: whether the workflow's `full` section applies.
        fresh: whether to discard the stored runs and start over.
        progress: whether to show a bar; by default, in a terminal or a notebook.
    """
    options = flags(results=results, workers=workers, jobs=jobs, full=bool(full), fresh=bool(fresh), single=True)
    return _run(workflow, set, options + _report_flags(report), progress)[0]


def run_all(
    folder: PathLike,
    *,
    set: Mapping[str, Any] | None = None,
    results: PathLike | None = None,
    report: PathLike | bool = True,
    workers: int | None = None,
    jobs: int | None = None,
    full: bool = False,
    fresh: bool = False,
    progress: bool | None = None,
) -> dict[str, Results]:
    """As `run`, for each workflow of a folder, on disk or bundled. Returns their results by name."""
    options = flags(results=results, workers=workers, jobs=jobs, full=bool(full), fresh=bool(fresh))
    return {each.name: each for each in _run(folder, set, options + _report_flags(report), progress)}


def load(folder: PathLike, *, report: PathLike | bool = False) -> Results:
    """Opens stored results and judges them, simulating nothing. `report` is as for `run`."""
    output = call(Command(["report", *_report_flags(report), "--", os.fspath(folder)]))
    found = output.of_kind("results")
    if not found:
        raise BadInputError(f"{folder} holds a leaderboard, which has no runs\n  help: `parkmc report` draws it")
    return Results(found[0])


def check(workflow: Workflow, *, set: Mapping[str, Any] | None = None, full: bool = False) -> pd.DataFrame:
    """Validates a workflow, and returns its cases with estimates of their time and memory."""
    output = call(command_on("check", workflow, set, flags(full=full)))
    rows = [{"workflow": each["name"], **case} for each in output.of_kind("cases") for case in each["cases"]]
    return pd.DataFrame(rows)
