"""Adds a release's public names to ci/released/src/names.rs. Usage: python3 ci/released/lister/main.py COMMIT"""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from syntax import Json, Writer, variant
from uses import Uses

REPOSITORY = Path(__file__).resolve().parents[3]
NAMES = REPOSITORY / "ci/released/src/names.rs"
TARGET = REPOSITORY / "target/released"
UNPUBLISHED = ("parkmc_released", "parkmc_bench")


@dataclass(frozen=True)
class Exported:
    path: str
    item_id: int


def document(commit: str, features: str) -> list[Json]:
    """What rustdoc says of each of the commit's crates."""
    for earlier in TARGET.glob("doc/*.json"):
        earlier.unlink()
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.run(["git", "archive", commit], cwd=REPOSITORY, check=True, stdout=subprocess.PIPE)
        subprocess.run(["tar", "-xmC", folder], input=archive.stdout, check=True)
        # Rustdoc's JSON is not stable yet.
        settings = {"RUSTC_BOOTSTRAP": "1", "RUSTDOCFLAGS": "-Z unstable-options --output-format json"}
        command = [
            "cargo",
            "doc",
            "--workspace",
            "--no-deps",
            "--lib",
            "--target-dir",
            str(TARGET),
            "--features",
            features,
        ]
        subprocess.run(command, cwd=folder, env=os.environ | settings, check=True)
    files = sorted(file for file in TARGET.glob("doc/parkmc*.json") if file.stem not in UNPUBLISHED)
    return [json.loads(file.read_text()) for file in files]


def exports(crate: Json, module: Json, prefix: str) -> Iterator[Exported]:
    for item_id in module["inner"]["module"]["items"]:
        item = crate["index"][str(item_id)]
        kind, inner = variant(item["inner"])
        name, target_id = (inner["name"], inner["id"]) if kind == "use" else (item["name"], item_id)
        is_glob = kind == "use" and inner["is_glob"]
        if not is_glob:
            yield Exported(f"{prefix}::{name}", target_id)
        target = crate["index"].get(str(target_id))
        if target and "module" in target["inner"]:
            yield from exports(crate, target, prefix if is_glob else f"{prefix}::{name}")


def all_exports(crate: Json) -> list[Exported]:
    root = crate["index"][str(crate["root"])]
    return list(exports(crate, root, root["name"]))


def public_paths(crates: list[Json]) -> dict[str, str]:
    paths: dict[str, str] = {}
    for crate in crates:
        for exported in all_exports(crate):
            if str(exported.item_id) in crate["index"]:
                paths.setdefault("::".join(crate["paths"][str(exported.item_id)]["path"]), exported.path)
    return paths


def lines(crates: list[Json]) -> Iterator[str]:
    paths = public_paths(crates)
    for crate in crates:
        uses = Uses(crate["index"], Writer(crate["paths"], paths))
        for exported in all_exports(crate):
            yield f"use {exported.path} as _;"
            if item := crate["index"].get(str(exported.item_id)):
                yield from (f"const _: () = {{ {use} }};" for use in uses.of(exported.path, item))


def main() -> None:
    (commit,) = sys.argv[1:]
    known = NAMES.read_text().splitlines()
    always = list(lines(document(commit, "")))
    on_ranks = [
        f'#[cfg(feature = "mpi")] {line}' for line in lines(document(commit, "parkmc/mpi")) if line not in always
    ]
    # A dictionary keeps the order, and each line once.
    NAMES.write_text("\n".join(dict.fromkeys([*known, f"// {commit}", *always, *on_ranks])) + "\n")


if __name__ == "__main__":
    main()
