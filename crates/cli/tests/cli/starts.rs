//! What a start file's atoms stand for, and where they lie.

use crate::support::{WorkFolder, assert_has};

fn starting(species: &str, lattice: &str, file: &str) -> WorkFolder {
    let [first, second] = [0, 1].map(|nth| species.split(", ").nth(nth).unwrap());
    let work = WorkFolder::with(&format!(
        "model: {{kind: rules, species: [{species}], kt: 1, clusters: [{{name: bond, species: [{second}, {second}], energy: -1}}], \
         processes: [{{name: hop, from: [{second}, {first}], to: [{first}, {second}], rate: 1e-12}}]}}\n\
         lattice: {lattice}\nstart: in\nsample_times: 1"
    ));
    work.write("in", file);
    work
}

#[test]
fn atomic_numbers_name_their_elements() {
    for header in ["Properties=Z:I:1:pos:R:3", "a plain file"] {
        let work = starting("e, O", "[4, 2]", &format!("2\n{header}\n8 0 0 1\n8 1 0 1\n"));
        work.assert_gives("coverage.O", 0.25);
        assert_has(&work.parkmc("check w.yaml", 0), &["in lists 2 of the 8 sites, and gives 6 e, 2 O"]);
        work.parkmc("report results/w", 0);
        assert_has(&work.read("reports/w/README.md"), &["gives 6 e, 2 O"]);
    }
}

#[test]
fn an_atom_of_no_element_is_taken_only_if_one_species_can_be_meant() {
    let file = "2\n\nNi 0 0 0\nX 1 0 0\n";
    starting("Ni, vacancy", "[4, 2]", file).assert_gives("coverage.vacancy", 0.125);
    starting("e, X, Ni", "[4, 2]", file).assert_gives("coverage.X", 0.125);
    assert_has(&starting("e, CO, Ni", "[4, 2]", file).parkmc("run w.yaml", 2), &["in:4: `X` could stand for", "e, CO"]);
    for (file, message) in [
        ("1\nProperties=pos:R:3\n0 0 0\n", "does not say what the atom is"),
        ("1\nProperties=species:S:1:pos:R:3:occupant:S:1\nX 0 0 0 O\n", "`species` is `X`, and `occupant` is `O`"),
    ] {
        assert_has(&starting("e, O", "[4, 2]", file).parkmc("run w.yaml", 2), &[message]);
    }
}

#[test]
fn another_lattice_constant_is_named_and_can_be_given() {
    let tetrahedron = "Pd 4 4 4\nPd 4 6 6\nPd 6 4 6\nPd 6 6 4\n";
    for header in ["", "Lattice=\"16 0 0 0 16 0 0 0 16\""] {
        let work = starting("e, Pd", "{kind: fcc, cells: [4, 4, 4]}", &format!("4\n{header}\n{tetrahedron}"));
        assert_has(&work.parkmc("run w.yaml", 2), &["lattice_constant: 4"]);
        work.write("w.yaml", work.read("w.yaml").replace("start: in", "start: {file: in, lattice_constant: 4}"));
        work.assert_gives("energy", -6.0 / 256.0);
    }
    let roomy = starting("e, Pd", "{kind: fcc, cells: [8, 8, 8]}", &format!("4\n\n{tetrahedron}"));
    assert_has(&roomy.parkmc("check w.yaml", 0), &["warning", "no two atoms are neighbours", "lattice_constant: 4"]);
    assert!(!roomy.parkmc("check w.yaml --set start.lattice_constant=1", 0).contains("warning"));
}

const GRAINS: &str =
    "model: {kind: potts, states: 3, temperature: 0}\nlattice: [4, 2]\nstart: in\nsample_times: 1e-9\n";

/// A line for each site of two grains, in an order of its own.
fn sites(line: impl Fn(u32, u32, u32, u32) -> String) -> String {
    [3, 0, 7, 1, 2, 6, 5, 4].map(|site| line(site + 1, 1 + site % 4 / 2 * 2, site % 4, site / 4) + "\n").concat()
}

fn dump(columns: &str, rows: &str) -> String {
    format!(
        "ITEM: TIMESTEP\n0 0\nITEM: NUMBER OF ATOMS\n8\nITEM: BOX BOUNDS\n0 4\n0 2\n-0.5 0.5\nITEM: ATOMS {columns}\n{rows}"
    )
}

#[test]
fn the_files_of_spparks_are_starts() {
    let with_positions = dump("id type x y z", &sites(|id, spin, x, y| format!("{id} {spin} {x} {y} 0")));
    let values = sites(|id, spin, _, _| format!("{id} {spin}"));
    let header = "Site file\n\n2 dimension\n8 sites\nid site values\n0 4 xlo xhi\n0 2 ylo yhi\n";
    let positions = sites(|id, _, x, y| format!("{id} {x} {y} 0 # a remark"));
    let work = WorkFolder::with(GRAINS);
    for file in [
        dump("id i1", &sites(|id, _, _, _| format!("{id} 2"))) + &with_positions,
        dump("id i1", &values),
        format!("{header}\nValues\n\n{values}"),
        format!("{header}\nSites\n\n{positions}\nValues\n\n{values}").replace('\n', "\r\n"),
    ] {
        work.write("in", file);
        work.assert_gives("mean_grain_size", 4.0);
    }
    assert_has(&work.parkmc("check w.yaml", 0), &["2 different states from 0 to 2"]);
    for (file, message) in [
        (with_positions.replace("4 3 3 0 0", "4 4 3 0 0"), "in:10: `4` is no state"),
        (with_positions.replace("5 1 0 1 0\n", ""), "in:4: the file states 8 sites, and lists 7"),
        (with_positions.replace("0 2\n-", "0 3\n-"), "in:5: the file's box"),
        (dump("id energy", &values), "no column `site`"),
    ] {
        work.write("in", file);
        assert_has(&work.parkmc("run w.yaml", 2), &[message]);
    }
}
