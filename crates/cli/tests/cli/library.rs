//! The library's pages, as they are printed, and its errors.

use std::sync::atomic::AtomicBool;

use parkmc::analysis::Verdict;
use parkmc::{Catalog, ErrorKind, RunOptions, Workflow, json};

use crate::docs::blocks;
use crate::support::repository;

fn decay() -> Workflow {
    let processes = json!([{"name": "decay", "from": ["A"], "to": ["empty"], "rate": 1}]);
    let model = json!({"kind": "rules", "species": ["A", "empty"], "processes": processes});
    Workflow::from_data(&json!({"model": model, "lattice": [32, 32], "sample_times": [1], "replicas": 20}))
}

#[test]
fn the_pages_quote_the_example_crate() {
    let read = |file: &str| std::fs::read_to_string(repository().join("docs/own-parts").join(file)).unwrap();
    assert!(read("src/lib.rs").contains(&blocks("library.md", "rust")[1]));
    assert!(read("tests/parts.rs").contains(&blocks("tutorial-engine.md", "rust")[0]));
}

#[test]
fn the_tutorials_engine_is_run_and_judged() {
    let workflow = Workflow::from_yaml(blocks("tutorial-engine.md", "yaml").remove(0));
    let finished = workflow.prepare(&own_parts::catalog()).unwrap().run().unwrap();
    let verdicts: Vec<Verdict> = finished.findings().iter().map(|finding| finding.verdict).collect();
    assert_eq!(verdicts, [Verdict::Equivalent, Verdict::Biased]);
}

#[test]
fn memory_and_a_folder_give_the_same_runs() {
    let folder = tempfile::tempdir().unwrap();
    let study = decay().prepare(&Catalog::default()).unwrap();
    let in_memory = study.run().unwrap();
    let stored = study.run_with(&RunOptions::in_folder(folder.path())).unwrap();
    assert_eq!(in_memory.results().samples(0, "coverage.A", 0), stored.results().samples(0, "coverage.A", 0));
    let left = in_memory.estimate(0, "coverage.A").unwrap();
    assert!((left.value() - (-1f64).exp()).abs() < 5.0 * left.error());
}

#[test]
fn errors_have_a_kind_and_a_cure() {
    let misspelt = decay().set("replica", 2).run().err().unwrap();
    assert_eq!(misspelt.kind(), ErrorKind::BadInput);
    assert!(misspelt.to_string().contains("did you mean `replicas`"), "{misspelt}");
    assert_eq!(Workflow::open("papers").unwrap_err().kind(), ErrorKind::BadInput);
    assert_eq!(decay().set("instructions", true).run().err().unwrap().kind(), ErrorKind::BadInput);

    let finished = decay().run().unwrap();
    assert!(finished.estimate(0, "coverage.B").unwrap_err().to_string().contains("coverage.A"));
    assert!(finished.estimate(1, "coverage.A").is_err());

    let stop = AtomicBool::new(true);
    let mut options = RunOptions::default();
    options.stop = &stop;
    let stopped = decay().prepare(&Catalog::default()).unwrap().run_with(&options);
    assert_eq!(stopped.err().unwrap().kind(), ErrorKind::Interrupted);
}

#[test]
fn the_stock_program_redraws_an_outside_engines_counters() {
    let folder = tempfile::tempdir().unwrap();
    let workflow = decay().set("engine", "checkerboard").prepare(&own_parts::catalog()).unwrap();
    workflow.run_with(&RunOptions::in_folder(folder.path().join("results"))).unwrap();
    let stored = parkmc::Finished::open(folder.path().join("results"), &Catalog::default()).unwrap();
    let page = stored.write_report(folder.path().join("report")).unwrap();
    assert!(std::fs::read_to_string(page).unwrap().contains("bytes per event"));
}
