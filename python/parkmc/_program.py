"""Calling the `parkmc` program, and reading what it prints under `--json`."""

import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import threading
import uuid
import warnings
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, field
from importlib.metadata import files
from pathlib import Path
from queue import SimpleQueue
from typing import IO, Any, NoReturn

from ._errors import BadInputError, ParkmcError, ParkmcWarning, RunFailedError
from ._progress import Progress
from ._workflow import Command

# The program's exit statuses.
DONE = 0
CHECK_FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 130

IS_WINDOWS = sys.platform == "win32"

# A warning or an error goes on in the indented lines below it.
DIAGNOSTIC_START = re.compile(r"^(?=warning: |error: )", re.MULTILINE)


@dataclass
class Output:
    """The program's messages, in order."""

    messages: list[dict[str, Any]] = field(default_factory=list)

    def of_kind(self, kind: str) -> list[dict[str, Any]]:
        return [message for message in self.messages if message["kind"] == kind]

    def text(self) -> str:
        """The summary that the command line prints."""
        return "\n".join(message["text"] for message in self.of_kind("text"))


def find_program() -> str:
    """The one that `PARKMC_PROGRAM` names, or else the one that was installed with this package."""
    if named := os.environ.get("PARKMC_PROGRAM"):
        return named
    for file in files("parkmc") or []:
        if file.name in ("parkmc", "parkmc.exe"):
            return str(Path(file.locate()).resolve())
    raise ParkmcError("the parkmc program is missing\n  help: install the wheel again, or set PARKMC_PROGRAM")


def become_program(arguments: list[str]) -> NoReturn:
    """Hands over to the program, whose exit status is then ours."""
    program = find_program()
    if not IS_WINDOWS:
        os.execv(program, [program, *arguments])
    # There `execv` returns 0 at once. Ctrl-C reaches the program too, and it must be left time to save.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call([program, *arguments]))


def _lines_of(stream: IO[str]) -> Iterator[str]:
    """Reads on a thread, so that the program never waits on a full pipe, even once we have stopped listening."""
    lines: SimpleQueue[str | None] = SimpleQueue()

    def read() -> None:
        with stream:
            for line in stream:
                lines.put(line)
        lines.put(None)

    threading.Thread(target=read, daemon=True).start()
    return iter(lines.get, None)


def _stop(process: subprocess.Popen[str], stop_file: Path) -> None:
    """Lets the program save its unfinished runs. A second Ctrl-C ends it at once."""
    try:
        # On Windows, `terminate` would leave it no time.
        if IS_WINDOWS:
            stop_file.touch()
        else:
            process.terminate()
        process.wait()
    finally:
        process.kill()
        process.wait()
        stop_file.unlink(missing_ok=True)


def _start(command: Command, stop_file: Path) -> subprocess.Popen[str]:
    program = find_program()
    # A file, unlike a pipe, takes a workflow of any size whether or not the program reads it.
    with tempfile.TemporaryFile() as standard_input:
        standard_input.write(command.standard_input.encode())
        standard_input.seek(0)
        try:
            return subprocess.Popen(
                [program, "--json", *command.arguments],
                env={**os.environ, "PARKMC_STOP_FILE": str(stop_file)} if IS_WINDOWS else None,
                stdin=standard_input,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                encoding="utf-8",
                errors="replace",
            )
        except OSError as error:
            raise ParkmcError(f"{program} cannot be started: {error.strerror}") from None


def _parse(line: str) -> dict[str, Any] | None:
    """None for a line of standard error."""
    try:
        message = json.loads(line)
    except ValueError:
        return None
    return message if isinstance(message, dict) and "kind" in message else None


class Diagnostics:
    """Gathers standard error. Warnings are passed on while the program runs, since some say that it never will end."""

    def __init__(self) -> None:
        self._pending = ""
        self.errors: list[str] = []

    def add(self, line: str) -> None:
        self._pending += line

    def flush(self) -> None:
        for diagnostic in DIAGNOSTIC_START.split(self._pending):
            text = diagnostic.strip()
            if text.startswith("error: "):
                self.errors.append(text.removeprefix("error: "))
            elif text:
                warnings.warn(text.removeprefix("warning: "), ParkmcWarning, stacklevel=4)
        self._pending = ""


def call(command: Command, show_progress: bool = False) -> Output:
    """Runs the program to its end. A failed check is a result, and raises nothing."""
    output = Output()
    diagnostics = Diagnostics()
    stop_file = Path(tempfile.gettempdir()) / f"parkmc-stop-{uuid.uuid4()}"
    process = _start(command, stop_file)
    assert process.stdout is not None
    try:
        with closing(Progress(show_progress)) as progress:
            for line in _lines_of(process.stdout):
                message = _parse(line)
                if message is None:
                    diagnostics.add(line)
                    continue
                diagnostics.flush()
                if message["kind"] == "progress":
                    progress.update(message)
                else:
                    output.messages.append(message)
        status = process.wait()
    except BaseException:
        _stop(process, stop_file)
        raise
    diagnostics.flush()

    if status in (DONE, CHECK_FAILED):
        return output
    cause = "\n".join(diagnostics.errors) or f"the parkmc program ended with status {status}"
    if status in (INTERRUPTED, -signal.SIGINT):
        raise KeyboardInterrupt(cause)
    raise BadInputError(cause) if status == BAD_INPUT else RunFailedError(cause)
