import numpy as np
import pytest
from ase.build import bulk, fcc111, graphene

import parkmc


def spins_on(lattice, **keys):
    """They stay up, so the energy per site is minus half the neighbours."""
    return {"model": {"kind": "ising", "beta": 10}, "lattice": lattice, "sample_times": [0.1, 0.2], **keys}


def neighbors(lattice):
    samples = parkmc.run(spins_on(lattice), report=False).samples
    return -2 * samples.query("observable == 'energy'")["value"].iloc[-1]


def upright_surface():
    surface = fcc111("Pt", size=(1, 1, 1), vacuum=5)
    surface.rotate(70, "x", rotate_cell=True)
    return surface


@pytest.mark.parametrize(
    ("atoms", "cells", "keys", "expected"),
    [
        (bulk("Cu"), [4, 4, 4], {}, 12),
        (bulk("Cu", cubic=True), [4, 4, 4], {"shells": 2}, 18),
        (bulk("Fe"), [4, 4, 4], {}, 8),
        (bulk("NaCl", "rocksalt", a=5.64), [4, 4, 4], {}, 6),
        (graphene(), [6, 6], {}, 3),
        (fcc111("Pt", size=(2, 2, 1), vacuum=5), [4, 4], {}, 6),
        (upright_surface(), [6, 6], {}, 6),
    ],
)
def test_a_lattice_has_the_neighbors_of_its_atoms(atoms, cells, keys, expected):
    assert neighbors(parkmc.lattice_from_atoms(atoms, cells, **keys)) == expected


@pytest.mark.parametrize(("vacuum", "height"), [(0, 0), (0.5, 0), (5, -7), (5, 0)])
def test_an_open_axis_is_not_wrapped(vacuum, height):
    slab = fcc111("Pt", (1, 1, 3), vacuum=vacuum)
    slab.translate([0, 0, height])
    assert neighbors(parkmc.lattice_from_atoms(slab, [4, 4, 1])) == pytest.approx(10)


def test_a_second_shell_that_is_hardly_further_gets_a_warning():
    with pytest.warns(parkmc.ParkmcWarning, match="only 0.4% further"):
        neighbors(parkmc.lattice_from_atoms(bulk("Mg"), [4, 4, 4]))
    assert neighbors(parkmc.lattice_from_atoms(bulk("Mg"), [4, 4, 4], within=3.3)) == 12


def test_a_species_that_another_format_has_lost_is_not_guessed(decay):
    workflow = {**decay, "replicas": 1, "checks": [], "snapshots": True}
    parkmc.run(workflow, report=False).snapshot().write("plain.xyz", format="xyz")
    with pytest.raises(parkmc.BadInputError, match="`X` could stand for"):
        parkmc.run({**workflow, "start": "plain.xyz"})


def test_a_snapshot_has_the_positions_of_the_repeated_atoms():
    atoms = bulk("Si")
    results = parkmc.run(spins_on(parkmc.lattice_from_atoms(atoms, [2, 3, 4]), snapshots=True), report=False)
    snapshot = results.snapshot()
    repeated = atoms.repeat([2, 3, 4])
    assert np.allclose(snapshot.cell, repeated.cell)
    assert sorted(snapshot.positions.round(5).tolist()) == sorted(repeated.positions.round(5).tolist())
    with pytest.raises(parkmc.BadInputError, match="from 0 to 1"):
        results.snapshot(sample=2)
    with pytest.raises(parkmc.BadInputError, match="snapshots"):
        results.snapshot(replica=1)


def test_a_snapshot_can_be_the_start_of_a_run(decay):
    lattice = parkmc.lattice_from_atoms(graphene(), [8, 8], types=["top", "hollow"])
    workflow = {**decay, "lattice": lattice, "replicas": 1, "checks": [], "snapshots": True}
    end = parkmc.run(workflow, report=False).snapshot()
    assert set(end.arrays["occupant"]) == {"A", "empty"}
    end.write("start.xyz")
    start = parkmc.run({**workflow, "start": "start.xyz", "sample_times": [0, 1]}, report=False).snapshot(sample=0)
    assert start.arrays["occupant"].tolist() == end.arrays["occupant"].tolist()


def test_a_cell_that_is_no_lattice_is_refused():
    with pytest.raises(parkmc.BadInputError, match="does not span 3"):
        parkmc.lattice_from_atoms(graphene(), [4, 4, 4])
    with pytest.raises(parkmc.BadInputError, match="1 names for 2 atoms"):
        parkmc.lattice_from_atoms(graphene(), [4, 4], types=["top"])
