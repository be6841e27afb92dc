//! Importing what Zacros has left in a folder, after a change, a restart or an interruption.

use parkmc_results::Results;

use crate::support::{WorkFolder, assert_has};
use crate::zacros::{change, with_example};

const HEADER: &str = "Entry Nevents Time Temperature Energy CO* O* CO O2 CO2\n";

fn with_output(output: &str) -> WorkFolder {
    let work = with_example("zgb");
    change(&work, "zgb/lattice_input.dat", "64 64", "8 8");
    work.write("zgb/specnum_output.txt", output);
    work
}

fn rows(kelvins: u32, initial_oxygen: u32) -> String {
    format!("1 0 0.0 {kelvins} 0 0 {initial_oxygen} 0 0 0\n2 40 1.0 {kelvins} 0 3 20 -13 -15 10\n")
}

#[test]
fn output_of_other_input_is_refused() {
    for (rows, message) in
        [(rows(450, 0), "is at 450 K, and the input at 300 K"), (rows(300, 7), "has 7 of `O*`, and the input's 0")]
    {
        let work = with_output(&format!("{HEADER}{rows}"));
        assert_has(&work.parkmc("import zgb --into new", 2), &[message]);
        assert!(!work.path("new").exists());
        work.parkmc("run zgb --no-report --results old --set sample_times=[0,1]", 0);
        assert_has(&work.parkmc("import zgb --into old", 2), &[message]);
    }
}

#[test]
fn the_part_after_a_restart_is_to_be_joined() {
    assert_has(&with_output(&rows(300, 0)).parkmc("import zgb --into new", 2), &["resumed run", "join the parts"]);
}

#[test]
fn an_interrupted_import_finishes_its_own_replicas() {
    let work = with_output(&format!("{HEADER}{}", rows(300, 0)));
    work.parkmc("import zgb --into whole", 0);
    let (mut manifest, mut runs) = Results::read(&work.path("whole")).unwrap().into_parts();
    manifest.cases.truncate(1);
    runs.truncate(21);
    Results::new(manifest, runs).write(&work.path("interrupted")).unwrap();
    assert_has(&work.parkmc("import zgb --into interrupted", 0), &["the 39 serial replicas"]);
    assert!(work.runs("interrupted") == work.runs("whole"));
}
