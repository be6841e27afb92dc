//! Each part inherits its test from parkmc.

use own_parts::{bins, catalog, checkerboard, contact, hops, survives};
use parkmc::analysis::Verdict;

use parkmc::{Workflow, conformance, json};

fn infection(rate: f64, end: f64) -> Workflow {
    Workflow::from_data(&json!({
        "model": {"kind": "contact", "infection": rate},
        "lattice": [24, 24],
        "sample_times": [1, end],
        "checks": [{"kind": "survives", "at_least": 1}],
    }))
}

#[test]
fn the_model_conforms() {
    conformance::model::<contact::Contact>(&infection(3.0, 2.0).set("checks", json!([])));
}

conformance::selector_conformance!(the_selector, own_parts::bins::selector);

#[test]
fn the_selectors_entry_conforms() {
    conformance::selector::<bins::Bins>();
}

#[test]
fn the_engine_conforms() {
    conformance::engine(checkerboard::ENGINE, &[json!({"domains": 3, "step": 0.05})]);
}

#[test]
fn the_check_conforms() {
    conformance::check(survives::CHECK, &catalog(), &infection(3.0, 20.0), &infection(0.5, 50.0));
}

#[test]
fn a_workflow_names_all_four() {
    let workflow = Workflow::open(concat!(env!("CARGO_MANIFEST_DIR"), "/infection.yaml")).unwrap();
    let finished = workflow.prepare(&catalog()).unwrap().run().unwrap();
    let verdicts: Vec<Verdict> = finished.findings().iter().map(|finding| finding.verdict).collect();
    assert_eq!(verdicts, [Verdict::Pass, Verdict::Pass, Verdict::Pass, Verdict::Equivalent, Verdict::Biased]);
    assert!(finished.estimate(1, "boundary_bytes").unwrap().value() > 0.0);
}

#[test]
fn an_own_model_and_an_own_selector_must_be_paired() {
    let unpaired = parkmc::Catalog::default().with_model::<contact::Contact>().with_selector::<bins::Bins>();
    let refusal = infection(3.0, 2.0).set("selector", "bins").prepare(&unpaired).err().unwrap();
    assert!(refusal.to_string().contains("with_pair"));
}

#[test]
fn the_engine_joins_the_leaderboard() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("own-leaderboard");
    let mut program = std::process::Command::new(env!("CARGO_BIN_EXE_own-parts"));
    program.arg("leaderboard").arg(concat!(env!("CARGO_MANIFEST_DIR"), "/infection.yaml"));
    program.args(["--workers", "1", "--projected", "4", "--budget", "0", "--fresh"]);
    program.arg("--results").arg(&folder).arg("--report").arg(&folder).env("XDG_CACHE_HOME", &folder);
    assert!(program.status().unwrap().success());
    // With no time, every engine that has a setting to try is too slow.
    let leaderboard = parkmc::results::leaderboard::Leaderboard::read(&folder).unwrap();
    assert!(leaderboard.contests[0].too_slow.contains(&"checkerboard".to_owned()));
}

#[test]
fn the_observer_counts_the_hops_of_one_species() {
    let workflow = Workflow::from_data(&json!({
        "model": {"kind": "rules", "species": ["empty", "A", "B"], "initial": {"A": 0.2, "B": 0.2}, "processes": [
            {"name": "a-hop", "from": ["A", "empty"], "to": ["empty", "A"], "rate": 1},
            {"name": "b-hop", "from": ["B", "empty"], "to": ["empty", "B"], "rate": 3},
            {"name": "a-leaves", "from": ["A"], "to": ["empty"], "rate": 0.1},
        ]},
        "lattice": [32, 32],
        "sample_times": 2,
    }));
    let study = workflow.prepare(&catalog()).unwrap();
    let job = study.plan().cases()[0].job(0);
    let mut hops = hops::Hops { species: 1, count: 0 };
    job.system.trajectory(job.lattice, job.seed).advance_observed(2.0, u64::MAX, &mut hops).unwrap();

    let frequency = study.run().unwrap().results().samples(0, "frequency.a-hop", 0).unwrap()[0];
    assert!(hops.count > 500);
    assert_eq!(hops.count as f64, frequency * 2.0 * 1024.0);
}
