"""Lattices from ASE, and snapshots back to it."""

from collections import Counter
from collections.abc import Sequence
from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._errors import BadInputError, ParkmcError

if TYPE_CHECKING:
    from ase import Atoms

# Positions that were made by turning and repeating a cell are off in their last digits.
DIGITS = 10


def _in_own_axes(vectors: NDArray[np.float64]) -> NDArray[np.float64]:
    """One or two vectors in space, with as many coordinates. Those in the xy plane keep their x and y."""
    dimensions = len(vectors)
    if np.allclose(vectors[:, dimensions:], 0):
        return vectors[:, :dimensions]
    # The Cholesky factor of the metric has the same lengths and angles.
    return np.asarray(np.linalg.cholesky(vectors @ vectors.T), dtype=np.float64)


def _site_names(types: Sequence[str]) -> list[str]:
    """A type with one site gives it its own name; several are numbered from 1."""
    totals = Counter(types)
    seen: Counter[str] = Counter()
    names = []
    for site_type in types:
        seen[site_type] += 1
        names.append(site_type if totals[site_type] == 1 else f"{site_type}_{seen[site_type]}")
    return names


def _nearest_distance(positions: NDArray[np.float64], shifts: NDArray[np.float64]) -> float:
    """From a site to any other, or to an image of one under a shift."""
    nearest = np.inf
    for shift in shifts:
        distances = np.linalg.norm(positions[:, None] - positions[None] + shift, axis=-1)
        if not shift.any():
            np.fill_diagonal(distances, np.inf)
        nearest = min(nearest, float(distances.min()))
    return nearest


def _room_for_one_cell(vectors: NDArray[np.float64], fractions: NDArray[np.float64], axis: int, shells: int) -> float:
    """The factor that lengthens an open axis of one cell, until no site's image along it could count as a shell."""
    offsets = np.array(list(product((-1, 0, 1), repeat=len(vectors))))
    positions = fractions @ vectors
    to_a_site = _nearest_distance(positions, offsets[offsets[:, axis] == 0] @ vectors)
    to_an_image = _nearest_distance(positions, offsets[offsets[:, axis] != 0] @ vectors)
    span = float(np.ptp(fractions[:, axis]))
    if span < 1 and (to_an_image > 0.999 * shells * to_a_site or np.isinf(to_a_site)):
        return 1.0
    thickness = 1 / float(np.linalg.norm(np.linalg.pinv(vectors)[:, axis]))
    return span + 2 * shells * to_a_site / thickness


def _fit_into_cell(
    vectors: NDArray[np.float64], fractions: NDArray[np.float64], cells: Sequence[int], keys: dict[str, Any]
) -> None:
    """Brings the fractions into [0, 1). Along an open axis the sites move together, since wrapping would part them."""
    for axis, is_periodic in enumerate(np.broadcast_to(keys["periodic"], len(cells))):
        along = fractions[:, axis]
        if is_periodic:
            along %= 1.0
            continue
        if along.min() < 0 or along.max() >= 1:
            along -= along.min()
        if cells[axis] == 1:
            factor = _room_for_one_cell(vectors, fractions, axis, keys.get("shells", 1))
            vectors[axis] *= factor
            along /= factor
        elif along.max() >= 1:
            cause = f"the atoms span more than their cell along the open axis {axis}, so its repeats would overlap"
            raise BadInputError(f"{cause}\n  help: lengthen the cell, or give 1 in `cells` for that axis")


def lattice_from_atoms(
    atoms: "Atoms", cells: Sequence[int], *, types: Sequence[str] | None = None, **keys: Any
) -> dict[str, Any]:
    """A workflow's `lattice`, with a site on each atom of a unit cell.

    Args:
        atoms: the unit cell. For a surface, give only the sites that take part; their heights are dropped.
        cells: how often to repeat it along each of its first vectors. Two counts make a surface, and three a crystal.
        types: each site's type; by default its chemical symbol.
        keys: further keys of the lattice, such as `shells` or `within`. `periodic` is by default that of the atoms.
    """
    dimensions = len(cells)
    if not 1 <= dimensions <= 3:
        raise BadInputError(f"`cells` has {dimensions} counts\n  help: give one for each axis, up to three")
    vectors = np.array(atoms.cell, dtype=np.float64)[:dimensions]
    if np.linalg.matrix_rank(vectors) < dimensions:
        raise BadInputError(f"the atoms' cell does not span {dimensions} dimensions\n  help: set `atoms.cell`")
    site_types = list(atoms.get_chemical_symbols() if types is None else types)
    if len(site_types) != len(atoms):
        raise BadInputError(f"`types` has {len(site_types)} names for {len(atoms)} atoms")

    # The pseudo-inverse projects each position onto the vectors' plane or line.
    fractions = np.round(atoms.positions @ np.linalg.pinv(vectors), DIGITS)
    keys = {"periodic": atoms.pbc[:dimensions].tolist(), **keys}
    if np.size(keys["periodic"]) not in (1, dimensions):
        raise BadInputError(f"`periodic` has {np.size(keys['periodic'])} values for {dimensions} axes")
    _fit_into_cell(vectors, fractions, cells, keys)
    names = _site_names(site_types)
    sites_by_type: dict[str, list[str]] = {}
    for name, site_type in zip(names, site_types, strict=True):
        sites_by_type.setdefault(site_type, []).append(name)
    return {
        "cells": [int(count) for count in cells],
        "vectors": np.round(_in_own_axes(vectors), DIGITS).tolist(),
        "sites": dict(zip(names, fractions.tolist(), strict=True)),
        "types": sites_by_type,
        **keys,
    }


def read_snapshot(file: Path) -> "Atoms":
    try:
        from ase.io import read
    except ImportError:
        raise ParkmcError("a snapshot is returned as ASE's Atoms\n  help: pip install ase") from None
    # Without that flag, ASE takes what follows an @ in the path for a frame's number.
    frames = read(file, index=":", format="extxyz", do_not_split_by_at_sign=True)
    assert isinstance(frames, list)
    return frames[-1]
