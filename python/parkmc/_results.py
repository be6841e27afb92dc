"""A results folder, with its verdicts and its report."""

from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from . import _atoms, _notebook
from ._errors import BadInputError
from ._program import call
from ._workflow import Command, flags

if TYPE_CHECKING:
    from ase import Atoms

AVERAGE_COLUMNS = ["case", "observable", "mean", "standard_error", "bias", "status"]
VERDICT_COLUMNS = ["verdict", "statement", "found", "against", "note", "cases"]


class Results:
    """What `run` and `load` return. The tables are read when they are first used."""

    name: str
    folder: Path
    headline: str
    """The finding in a sentence."""
    failed: bool
    """Whether a validation check has failed. A difference from a published figure is no failure."""
    verdicts: pd.DataFrame
    """A row for each check's verdict, with its grounds."""

    def __init__(self, message: dict[str, Any]) -> None:
        self.name = message["name"]
        # Absolute, so that it stays right if the working folder changes.
        self.folder = Path(message["folder"]).absolute()
        self.headline = message["headline"]
        self.failed = message["failed"]
        self.verdicts = pd.DataFrame(message["verdicts"], columns=VERDICT_COLUMNS)
        self._report_folder = Path(message["report"] or Path("reports", self.name)).absolute()
        self._drawn: list[str] | None = None if message["report"] is None else message["figures"]

    @cached_property
    def runs(self) -> pd.DataFrame:
        """A row for each case and replica: its settings, counters and efficiencies."""
        return pd.read_parquet(self.folder / "runs.parquet")

    @cached_property
    def samples(self) -> pd.DataFrame:
        """The columns `case`, `replica`, `time`, `observable` and `value`."""
        return pd.read_parquet(self.folder / "samples.parquet")

    @cached_property
    def arrays(self) -> pd.DataFrame:
        """Pictures of final lattices, and the distributions of `horizon`."""
        return pd.read_parquet(self.folder / "arrays.parquet")

    @cached_property
    def averages(self) -> pd.DataFrame:
        """The steady means of the cases with `steady_state`: a row for each case and observable."""
        path = self.folder / "averages.parquet"
        return pd.read_parquet(path) if path.exists() else pd.DataFrame(columns=AVERAGE_COLUMNS)

    @property
    def report(self) -> Path:
        """The report's page. It is drawn now, if it has not been."""
        self._figure_names()
        return self._report_folder / "index.html"

    @property
    def figures(self) -> dict[str, Path]:
        """Each figure's SVG file, by name. Its PDF, PNG and CSV files lie beside it."""
        return {name: self._report_folder / "figures" / f"{name}.svg" for name in self._figure_names()}

    def snapshot(self, case: int = 0, replica: int = 0, sample: int = -1) -> "Atoms":
        """The lattice at a sample time, by default the last. The workflow must have had `snapshots`."""
        folder = self.folder / "snapshots" / f"case-{case}"
        # Sample 1000 has more digits than sample 999.
        files = sorted(folder.glob(f"replica-{replica}-sample-*.xyz"), key=lambda file: (len(file.name), file.name))
        if not files:
            raise BadInputError(
                f"{self.folder} has no snapshot of case {case}, replica {replica}\n"
                '  help: run with "snapshots": True, or "all" for every replica, and with fresh=True'
            )
        if not -len(files) <= sample < len(files):
            raise BadInputError(f"there is no sample {sample}; they are numbered from 0 to {len(files) - 1}")
        return _atoms.read_snapshot(files[sample])

    def _figure_names(self) -> list[str]:
        if self._drawn is None:
            output = call(Command(["report", *flags(report=self._report_folder), "--", str(self.folder)]))
            self._drawn = list(output.of_kind("results")[0]["figures"])
        return self._drawn

    def __repr__(self) -> str:
        return f"<parkmc.Results in {self.folder}: {self.headline}>"

    def _repr_html_(self) -> str:
        verdicts = self.verdicts.drop(columns="cases")
        return _notebook.html(self.headline, verdicts, list(self.figures.values()), self.report)
