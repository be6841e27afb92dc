//! Lattices of other cells, and lattices in files.

use crate::support::{WorkFolder, assert_has};

const GAS: &str = "model:\n  kind: rules\n  species: [empty, CO, O]\n  processes:\n    \
    - {name: land, from: [empty], to: [CO], rate: 1, reverse: 1}\n    \
    - {name: split, from: [empty, empty], to: [O, O], rate: 0.1}\n";

fn with_process(lattice: &str, process: &str) -> String {
    format!(
        "lattice: {lattice}\nsample_times: 1\nmodel:\n  kind: rules\n  species: [e, A]\n  processes:\n    - {{name: p, rate: 1, {process}}}\n"
    )
}

const PAIR: &str = "from: [e, e], to: [A, A]";
const TRIPLE: &str = "from: [e, e, e], to: [A, A, A]";
const OCTET: &str = "from: [e, e, e, e, e, e, e, e], to: [A, A, A, A, A, A, A, A]";

#[test]
fn check_says_how_each_pattern_lies_in_a_cell() {
    let ring = format!("{TRIPLE}, bonds: [[0, 1], [1, 2], [2, 0]]");
    let two_sites =
        "{cells: [8, 8], vectors: [[6.43, 0], [0, 3.12]], sites: {bridge: [0, 0.5], cus: [0.5, 0.5]}, shells: 2}";
    let known = [
        ("[8, 8]", PAIR, 4),
        ("[8, 8]", TRIPLE, 12),
        ("{kind: square, cells: [8, 8], shells: 2}", PAIR, 8),
        ("{kind: cubic, cells: [8, 8, 8], shells: 3}", PAIR, 26),
        ("{kind: triangular, cells: [8, 8]}", &ring, 12),
        ("{kind: honeycomb, cells: [8, 8]}", PAIR, 6),
        ("{kind: honeycomb, cells: [8, 8]}", &format!("{PAIR}, shell: 2, on: [a, any]"), 6),
        ("{kind: bcc, cells: [4, 4, 4]}", PAIR, 16),
        ("{kind: fcc, cells: [4, 4, 4]}", &ring, 192),
        ("{kind: diamond, cells: [4, 4, 4]}", PAIR, 32),
        (two_sites, &format!("{PAIR}, on: [cus, bridge]"), 2),
        (two_sites, &format!("{PAIR}, at: [[cus, 0, 0], [bridge, 1, 0]]"), 1),
        ("[8, 8]", &ring, 0),
    ];
    for (lattice, process, ways) in known {
        let printed = WorkFolder::with(&with_process(lattice, process)).parkmc("check w.yaml", 0);
        assert_has(&printed, &[&format!("  p  {ways}  each at the full rate")]);
        assert_eq!(printed.contains("w.yaml:7: model.processes.0: `p` fits nowhere"), ways == 0, "{printed}");
    }
}

#[test]
fn a_wrong_lattice_or_pattern_gets_its_line() {
    let own = |keys: &str| format!("{{cells: [8, 8], {keys}}}");
    let square = "vectors: [[1, 0], [0, 1]]";
    let faults = [
        (
            own(&format!("{square}, sites: {{a: [0, 0], b: [1, 0]}}")),
            PAIR.to_owned(),
            ":1: lattice.sites.b: `b` overlaps `a`",
        ),
        (
            own("vectors: [[1, 2], [2, 4]], sites: {a: [0, 0]}"),
            PAIR.to_owned(),
            ":1: lattice.vectors: the cell is flat",
        ),
        (own("kind: triangle"), PAIR.to_owned(), "did you mean `triangular`?"),
        (own("kind: fcc"), PAIR.to_owned(), ":1: lattice.cells:"),
        (own("shells: 2, within: 3"), PAIR.to_owned(), "both say which sites are neighbours"),
        (own("within: 100"), PAIR.to_owned(), "at most 200 neighbours"),
        ("{kind: triangular, cells: [1, 8]}".to_owned(), PAIR.to_owned(), "its own neighbour"),
        (
            "[4, 4]".to_owned(),
            format!("{PAIR}, at: [[0, 0], [4, 0]]"),
            ":7: model.processes.0.at: the pattern is wider",
        ),
        ("[6]".to_owned(), OCTET.to_owned(), ":7: model.processes.0: the pattern is wider"),
        (
            "[8, 8]".to_owned(),
            format!("{TRIPLE}, bonds: [[0, 1]]"),
            ":7: model.processes.0.bonds: the pattern is not connected",
        ),
        ("[8, 8]".to_owned(), format!("{PAIR}, bonds: [[1, 2]]"), "the pattern has no site 2"),
        ("[8, 8]".to_owned(), format!("{PAIR}, on: [top, top]"), "no site or type of site `top`"),
        (
            "[8, 8]".to_owned(),
            format!("{PAIR}, barrier: 0.3"),
            ":7: model.processes.0.barrier: an energy needs a temperature",
        ),
        (
            "{kind: fcc, cells: [9, 9, 9]}".to_owned(),
            OCTET.to_owned(),
            ":7: model.processes.0: the model is too large to compile",
        ),
    ];
    for (lattice, process, message) in faults {
        assert_has(&WorkFolder::with(&with_process(&lattice, &process)).parkmc("run w.yaml", 2), &[message]);
    }
    for part in ["model: {kind: fractal, d_over_f: 10}", "engine: horizon"] {
        let work = WorkFolder::with(&format!("lattice: {{kind: honeycomb, cells: [8, 8]}}\nsample_times: 1\n{part}\n"));
        assert_has(&work.parkmc("run w.yaml", 2), &["w.yaml:1: lattice:", "runs only on a periodic"]);
    }
}

#[test]
fn a_doubtful_energy_is_not_passed_over() {
    let alloy = |periodic: bool, on: &str| {
        WorkFolder::with(&format!(
            "lattice: {{kind: bcc, cells: [4, 4, 4], periodic: {periodic}}}\nsample_times: 1\nmodel:\n  kind: rules\n  \
             species: [A, V]\n  kt: 1\n  clusters: [{{name: bond, species: [A, A], on: {on}, energy: -0.1}}]\n  \
             processes: [{{name: hop, from: [A, V], to: [V, A], rate: 1}}]\n"
        ))
    };
    let closed = alloy(true, "[any, any]").parkmc("check w.yaml", 0);
    assert!(closed.contains("each with 1/2 of the energy") && !closed.contains("warning"), "{closed}");
    assert_has(&alloy(false, "[any, any]").parkmc("check w.yaml", 0), &["w.yaml:8:", "breaks detailed balance"]);
    assert_has(&alloy(true, "[a, any]").parkmc("check w.yaml", 2), &["w.yaml:7:", "give its `multiplicity`"]);
}

#[test]
fn a_lattice_has_one_meaning_however_it_is_written() {
    let runs = |lattice: &str, flags: &str| {
        let work = WorkFolder::with(&format!("{GAS}sample_times: 1\nengine: {{kind: seam, domains: 2}}\n{lattice}\n"));
        work.parkmc(&format!("run w.yaml --no-report --results r {flags}"), 0);
        work.runs("r")
    };
    assert_eq!(
        runs("lattice: [8, 6]", ""),
        runs("lattice: {kind: square, cells: [8, 6], shells: 1, periodic: true}", "")
    );
    let honeycomb = runs("lattice: {kind: honeycomb, cells: [8, 6]}", "");
    assert_eq!(honeycomb, runs("lattice: [8, 6]", "--set lattice.kind=honeycomb"));
    assert_eq!(honeycomb, runs("lattice: honeycomb\ndomain_size: [4, 6]", ""));
    assert_eq!(honeycomb, runs("lattice: {kind: honeycomb, cells: [2, 2]}", "--set domain_size=[4,6]"));
}

/// A snapshot without its header.
fn atoms(work: &WorkFolder, path: &str) -> Vec<String> {
    work.read(path).lines().skip(2).map(str::to_owned).collect()
}

#[test]
fn a_snapshot_starts_another_run() {
    let problems = [
        format!("{GAS}lattice: {{kind: honeycomb, cells: [8, 5], periodic: [true, false]}}\n"),
        "model: {kind: potts, states: 60000, temperature: 0}\nlattice: {kind: fcc, cells: [4, 3, 2]}\n".to_owned(),
        "model: {kind: ising, beta: 0.2}\nlattice: [16, 8, 8]\nselector: rejection\n".to_owned(),
        "model: {kind: fractal, d_over_f: 10}\nlattice: [8, 8]\n".to_owned(),
    ];
    for problem in problems {
        let work = WorkFolder::with(&format!(
            "{problem}sample_times: [0, 2]\nsnapshots: true\nengine: {{kind: seam, domains: 2}}\n"
        ));
        work.parkmc("run w.yaml --no-report --results first --workers 2", 0);
        let last = "first/snapshots/case-0/replica-0-sample-001.xyz";
        assert_ne!(atoms(&work, last), atoms(&work, "first/snapshots/case-0/replica-0-sample-000.xyz"));
        // Under `rejection` all but `relaxation` have packed spins of their own.
        for engine in ["engine=serial", "engine.kind=relaxation", "engine.kind=sequential"] {
            work.parkmc(
                &format!("run w.yaml --fresh --no-report --results second --set start={last} --set {engine}"),
                0,
            );
            assert_eq!(atoms(&work, last), atoms(&work, "second/snapshots/case-0/replica-0-sample-000.xyz"));
        }
        assert_has(
            &work.parkmc(&format!("run w.yaml --fresh --results first --set start={last}"), 2),
            &["could overwrite it"],
        );
    }
}

#[test]
fn packed_subcells_start_from_a_file_too() {
    let spins = "model: {kind: ising, beta: 0.2}\nlattice: [32, 32, 32]\nsample_times: [0, 1]\nsnapshots: true\n";
    let work = WorkFolder::with(spins);
    work.parkmc("run w.yaml --no-report --results first", 0);
    let last = "first/snapshots/case-0/replica-0-sample-001.xyz";
    for subcell in [4, 8] {
        work.write(
            "w.yaml",
            format!("{spins}start: {last}\nengine: {{kind: null-event, rate_cap: bound, subcell: {subcell}}}"),
        );
        work.parkmc("run w.yaml --no-report --fresh --results second", 0);
        assert!(atoms(&work, last) == atoms(&work, "second/snapshots/case-0/replica-0-sample-000.xyz"));
    }
}

#[test]
fn snapshots_that_are_asked_for_later_are_made() {
    let work = WorkFolder::with(&format!("{GAS}lattice: [6, 6]\nsample_times: 1\nreplicas: 3\n"));
    work.parkmc("run w.yaml --no-report", 0);
    assert_has(&work.parkmc("run w.yaml --no-report --set snapshots=true", 0), &["(1 new"]);
    assert_has(&work.parkmc("run w.yaml --no-report --set snapshots=all", 0), &["(2 new"]);
    assert_eq!(atoms(&work, "results/w/snapshots/case-0/replica-2-sample-000.xyz").len(), 36);
}

#[test]
fn a_file_of_atoms_is_read_or_refused_with_its_line() {
    let work =
        WorkFolder::with(&format!("{GAS}lattice: [4, 4]\nsample_times: [0, 1]\nstart: in.xyz\nsnapshots: true\n"));
    let header = "Lattice=\"4 0 0 0 4 0 0 0 20\" Properties=species:S:1:pos:R:3";
    let good = [
        "2\nadsorbates\nO 1 2 0\nCO 3 0 0\n".to_owned(),
        "\u{feff}2\r\n\r\nO\t1.0D0\t2.05\t7.5\r\nCO 3 0 0 extra\r\n\r\n".to_owned(),
        format!("1\n{header}\nO 0 0 0\n2\n{header}\nCO -1 4 0\nO 1 2 0"),
    ];
    for text in good {
        work.write("in.xyz", &text);
        work.parkmc("run w.yaml --no-report --fresh", 0);
        let mut occupied = atoms(&work, "results/w/snapshots/case-0/replica-0-sample-000.xyz");
        occupied.retain(|line| !line.ends_with("empty"));
        assert_eq!(occupied, ["O 1 2 0 2 a O", "X 3 0 0 1 a CO"], "{text}");
    }
    let bad = [
        ("", "in.xyz:1: the file is empty"),
        ("2\n\nO 1 2 0\n", "in.xyz:1: the frame has 2 atoms"),
        ("1\n\nO 1 2 0\nO 1 3 0\n", "in.xyz:4: this is not the number of atoms"),
        ("1\n\nO 1.5 2 0\n", "in.xyz:3: the atom lies on no site"),
        ("1\n\nO 1,0 2 0\n", "in.xyz:3: `1,0` is not a coordinate"),
        ("1\n\nO 4 2 0\n", "in.xyz:3: the atom lies outside"),
        ("1\n\nN 1 2 0\n", "in.xyz:3: the model has no species `N`"),
        ("2\n\nO 1 2 0\nO 1 2 1\n", "in.xyz:4: an earlier atom lies on this site"),
        ("1\nLattice=\"2 0 0 0 2 0 0 0 1\"\nO 1 1 0\n", "in.xyz:2: the file's box"),
        ("1\nProperties=species:S:1:pos:R:3:occupant:S:1\nO 1 1 0 empty\n", "in.xyz:3: `species` is `O`"),
    ];
    for (text, message) in bad {
        work.write("in.xyz", text);
        assert_has(&work.parkmc("run w.yaml --no-report", 2), &["w.yaml:9: start:", message]);
    }
    // Other contents make another case.
    work.write("in.xyz", "1\n\nO 0 0 0\n");
    assert_has(&work.parkmc("run w.yaml --no-report", 2), &["--fresh"]);
}
