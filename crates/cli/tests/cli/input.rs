//! Workflows as people write them, and as they should not.

use parkmc_report::Layout;
use parkmc_runner::{Catalog, Plan};
use parkmc_workflow::{Overrides, Source};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use crate::support::{GROWTH, PARKMC, WorkFolder, assert_has, printed, repository};

#[test]
fn any_spelling_gives_the_clean_result() {
    let clean = format!("# Café\nname: étude à 2\n{GROWTH}cases:\n  - {{engine: {{kind: relaxation, domains: 2}}}}\n");
    let utf16 = |order: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{clean}").encode_utf16().flat_map(order).collect::<Vec<u8>>()
    };
    let mut spellings = vec![
        format!("\u{feff}{clean}").into_bytes(),
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_be_bytes, "\u{feff}"),
        utf16(u16::to_le_bytes, ""),
        clean.chars().map(|c| c as u8).collect(),
    ];
    let changes = [
        ("\n", "\r\n"),
        ("1e3", "1.0E+03"),
        ("1e3", "1_000"),
        ("1e3", "'1000'"),
        ("fractal", "Fractal"),
        ("{kind: relaxation, domains: 2}", "{<<: &base {<<: {kind: relaxation}}, domains: '2'}"),
    ];
    spellings.extend(changes.map(|(from, to)| clean.replace(from, to).into_bytes()));
    let work = WorkFolder::with(&clean);
    work.parkmc("run w.yaml --no-report --results clean", 0);
    for spelling in spellings {
        work.write("mes études/é.yaml", &spelling);
        printed(&work.command(PARKMC, "run --no-report --fresh").arg("mes études/é.yaml").output().unwrap(), 0);
        assert_eq!(work.runs("results/étude à 2"), work.runs("clean"), "{}", String::from_utf8_lossy(&spelling));
    }
}

#[test]
fn a_wrong_workflow_gets_its_line_its_cause_and_its_cure() {
    let rules = |process: &str| {
        format!(
            "lattice: [8]\nsample_times: 1\nmodel:\n  kind: rules\n  species: [empty, A]\n  parameters: {{k: 2}}\n  processes:\n    - {{name: p, {process}}}\n"
        )
    };
    let wrong = [
        (format!("{GROWTH}replica: 3"), ":4:", "did you mean `replicas`?"),
        (format!("{GROWTH}engine: relaxation\nsweep:\n  engine.domains:\n    - 4\n    - 32"), ":8:", "use at most 16"),
        (GROWTH.replace("0.3", "1e6"), ":3:", "overflow"),
        (format!("{GROWTH}replicas: 1e7\nsweep: {{seed: [1, 2]}}"), ":4:", "more than 10000000 runs"),
        (GROWTH.replace("[32, 32]", "[64000, 64000]") + "engine: {kind: null-event, subcell: 2}", ":2:", "GiB"),
        (format!("{GROWTH}report:\n  figures:\n    - {{x: time, y: widht}}"), ":6:", "did you mean `width`?"),
        ("#".repeat(2 << 20), "", "larger than 1 MiB"),
        (rules("from: [B], to: [A], rate: 1"), ":8:", "no species `B`"),
        (rules("from: [empty], to: [A], rate: 1 - k"), ":8:", "comes to -1"),
        (rules("from: [empty], to: [A, A], rate: 1"), ":8:", "as many sites"),
    ];
    for (workflow, line, message) in wrong {
        let work = WorkFolder::with(&workflow);
        assert_has(&work.parkmc("run w.yaml", 2), &[&format!("w.yaml{line}"), message, "help:"]);
        assert!(!work.path("results").exists());
    }
}

#[test]
fn a_file_of_prices_on_the_command_line_is_found_from_the_working_folder() {
    let work = WorkFolder::new();
    work.write("studies/w.yaml", GROWTH);
    work.write("prices.yaml", "exchange: 3");
    work.parkmc("run studies/w.yaml --no-report --set cost_profile=prices.yaml", 0);
    assert_has(&work.read("results/w/manifest.json"), &["cost_profile.exchange"]);
}

#[cfg(not(feature = "mpi"))]
#[test]
fn without_mpi_a_launcher_is_refused() {
    let output =
        WorkFolder::with(GROWTH).command(PARKMC, "run w.yaml").env("OMPI_COMM_WORLD_SIZE", "4").output().unwrap();
    assert_has(&printed(&output, 2), &["built without MPI"]);
    for (rank, status) in [("0", 0), ("1", 2)] {
        let output =
            WorkFolder::with(GROWTH).command(PARKMC, "run w.yaml --no-report").env("PMIX_RANK", rank).output().unwrap();
        assert_has(&printed(&output, status), &["built without MPI"]);
    }
}

#[test]
fn a_shell_within_a_job_is_no_launcher() {
    let work = WorkFolder::with(GROWTH);
    for arguments in ["list", "check w.yaml", "run w.yaml --no-report"] {
        assert!(
            !printed(&work.command(PARKMC, arguments).env("SLURM_STEP_NUM_TASKS", "4").output().unwrap(), 0).is_empty()
        );
    }
}

const SAMPLES: [&str; 5] = [
    "quickstart",
    "examples/co-oxidation",
    "papers/korniss-width",
    "papers/nilmeier-marian",
    "validation/bias-verdicts",
];
const WORDS: [&str; 24] = [
    "",
    "0",
    "1",
    "-1",
    "3",
    "1e30",
    "1e-30",
    "4294967295",
    "99999999999999999999",
    ".nan",
    "null",
    "[]",
    "{}",
    "[[",
    "*a",
    "&a",
    "!x",
    "é",
    "\t",
    "\n",
    ": ",
    "'",
    "$",
    "[2, 2, 2]",
];

proptest! {
    // PROPTEST_CASES makes a long fuzzing run of it.
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn no_mangling_makes_the_reader_panic(sample in select(&SAMPLES[..]), edits in prop::collection::vec((any::<Index>(), any::<Index>(), prop::option::of(select(&WORDS[..]))), 1..4)) {
        let text = std::fs::read_to_string(repository().join(format!("workflows/{sample}.yaml"))).unwrap();
        let mut pieces: Vec<String> = text.split_inclusive([' ', '\n', ',', '[', ']', '{', '}']).map(str::to_owned).collect();
        for (place, other, word) in edits {
let place = place.index(pieces.len());
let other = other.get(&pieces).clone();
            let end = pieces[place].pop().unwrap_or(' ');
            pieces[place] = word.map_or(other, |word| format!("{word}{end}"));
        }
        match Plan::new(Source { path: "w.yaml".into(), text: pieces.concat() }, &Overrides::default(), &Catalog::default()) {
            Ok(plan) => drop(Layout::read(&plan.manifest(Default::default())).map_err(|error| plan.workflow().blame(error))),
            Err(error) => prop_assert!(!error.cause.is_empty() && !error.cure.is_empty()),
        }
    }
}
