"""From Python's values to the program's arguments."""

import hashlib
import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from ._errors import BadInputError

PathLike: TypeAlias = str | os.PathLike[str]
Workflow: TypeAlias = Mapping[str, Any] | PathLike
"""A workflow's keys, the path of a YAML file or of a Zacros folder, or the name of a bundled workflow."""

PLAIN_VALUES = "use finite numbers, text, lists and dicts"


@dataclass(frozen=True)
class Command:
    """What the program is called with."""

    arguments: list[str]
    standard_input: str = ""


def _plain_key(key: Any) -> Any:
    """PyYAML reads the key `on` as True."""
    return "on" if key is True else _plain(key)


def _plain(value: Any) -> Any:
    """A copy in the types that `json` knows. A generator can be read only once."""
    if hasattr(value, "tolist"):
        return _plain(value.tolist())
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return {_plain_key(key): _plain(entry) for key, entry in value.items()}
    # A set has no order, and the order of a sweep numbers its cases.
    if isinstance(value, Iterable) and not isinstance(value, set | frozenset | bytes):
        return [_plain(item) for item in value]
    raise BadInputError(f"a workflow cannot hold the {type(value).__name__} {value!r}\n  help: {PLAIN_VALUES}")


def _as_yaml(value: Any, indent: int | None = None) -> str:
    """JSON is YAML too."""
    try:
        return json.dumps(value, ensure_ascii=False, allow_nan=False, indent=indent)
    except (TypeError, ValueError) as error:
        raise BadInputError(f"{error}\n  help: {PLAIN_VALUES}") from None


def _without_replicas(keys: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in keys.items() if key != "replicas"}


def _named(keys: Mapping[str, Any], changes: Mapping[str, Any]) -> Mapping[str, Any]:
    """A name that follows from the contents lets the same call resume, and keeps different ones apart."""
    if "name" in keys:
        return keys
    # More replicas add to the same results.
    contents = _as_yaml([_without_replicas(keys), _without_replicas(changes)])
    digest = hashlib.sha256(contents.encode()).hexdigest()
    return {**keys, "name": f"workflow-{digest[:8]}"}


def flags(**options: object) -> list[str]:
    """`max_bias=0.1` becomes `--max-bias=0.1`, and `fresh=True` becomes `--fresh`. None and False are left out."""
    arguments = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if isinstance(value, bool | np.bool_):
            arguments += [flag] if value else []
        elif value is not None:
            arguments.append(f"{flag}={value}")
    return arguments


def command_on(name: str, workflow: Workflow, changes: Mapping[str, Any] | None, options: list[str]) -> Command:
    """The command of this name on a workflow, with changes to its dotted keys."""
    try:
        plain_changes = _plain(changes or {})
        keys = _plain(workflow) if isinstance(workflow, Mapping) else None
    except RecursionError:
        raise BadInputError(f"the workflow holds itself\n  help: {PLAIN_VALUES}") from None
    set_flags = [f"--set={key}={_as_yaml(value)}" for key, value in plain_changes.items()]
    arguments = [name, *options, *set_flags, "--"]
    if keys is not None:
        return Command([*arguments, "-"], _as_yaml(_named(keys, plain_changes), indent=2))
    if not isinstance(workflow, str | os.PathLike):
        raise BadInputError(f"a workflow is a dict, a path or a bundled name, and not a {type(workflow).__name__}")
    return Command([*arguments, os.fspath(workflow)])
