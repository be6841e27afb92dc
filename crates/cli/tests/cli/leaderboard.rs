use parkmc::{Catalog, Workflow};
use parkmc_results::leaderboard::Leaderboard;

use crate::support::{WorkFolder, assert_has, repository};

const PROBLEM: &str =
    "model: {kind: ising, beta: 0.3}\nlattice: [64, 64]\nsample_times: [1, 2]\nbias_observables: energy\n";
const QUICK: &str = "leaderboard w.yaml --workers 1 --projected 4 --budget 2";

fn stored(work: &WorkFolder) -> Leaderboard {
    Leaderboard::read(&work.path("results/leaderboard")).unwrap()
}

#[test]
fn every_engine_has_its_place_and_a_second_run_resumes() {
    let work = WorkFolder::with(PROBLEM);
    assert_has(&work.parkmc(QUICK, 0), &["w on 4 processors (projected):", "On 4 processors (projected)"]);
    let first = stored(&work);
    let contest = &first.contests[0];
    assert_eq!(first.conditions.engines.len(), 8);
    for engine in &first.conditions.engines {
        let timed = contest.trials.iter().filter(|trial| trial.engine == *engine && trial.timing.is_some()).count();
        assert_eq!(timed + usize::from(contest.too_slow.contains(engine)), 1, "{engine}");
    }
    let page = work.read("reports/leaderboard/README.md");
    assert_has(&page, &["Which engine to use", first.conditions.machine.system.split('_').next().unwrap()]);
    assert!(work.path("reports/leaderboard/figures/speed-up-4-projected.pdf").exists());

    assert!(!work.parkmc(QUICK, 0).contains("w on 4 processors (projected):"));
    assert_has(&work.parkmc(&format!("{QUICK} --max-bias 0.1"), 2), &["--max-bias 0.02", "--fresh"]);
    work.write("w.yaml", PROBLEM.replace("0.3", "0.4"));
    assert_has(&work.parkmc(QUICK, 2), &["`w` that has since changed"]);
    assert_eq!(stored(&work), first);
    work.parkmc("report results/leaderboard --report again", 0);
    assert_eq!(work.read("again/README.md"), page);
}

#[test]
fn where_messages_are_dear_no_engine_wins() {
    let prices = "cost_profile: {send_seconds: 0, latency_seconds: 1, receive_seconds: 0, byte_seconds: 0}";
    let printed = WorkFolder::with(&format!("{PROBLEM}{prices}")).parkmc(QUICK, 0);
    assert_has(&printed, &["stay serial for w"]);
}

#[test]
fn with_no_budget_it_still_reports() {
    assert_has(&WorkFolder::with(PROBLEM).parkmc(&QUICK.replace('2', "0"), 0), &["too slow"]);
}

#[test]
fn bad_input_is_refused_before_any_contest() {
    let work = WorkFolder::with(PROBLEM);
    assert_has(&work.parkmc("leaderboard w.yaml --projected 4,100000", 2), &["w.yaml", "100000 domains"]);
    assert_has(&work.parkmc("leaderboard w.yaml --workers 100000", 2), &["--workers", "--projected"]);
    work.write("w.yaml", PROBLEM.replace("energy", "enrgy"));
    assert_has(&work.parkmc(QUICK, 2), &["bias_observables", "no `enrgy`", "`energy`"]);
    assert!(!work.path("results").exists());
}

#[test]
fn a_version_1_leaderboard_opens_and_is_ranked_as_before() {
    let fixture = repository().join("crates/cli/tests/fixtures/leaderboard-1/leaderboard.json");
    let text = std::fs::read_to_string(fixture).unwrap();
    let work = WorkFolder::new();
    work.write("board/leaderboard.json", &text);
    assert_has(
        &work.parkmc("report board", 0),
        &["use null-event for critical Ising (2.3×)", "use conservative for critical Ising (5.9×)"],
    );
    assert_has(
        &work.read("reports/board/tables/speed-ups.csv"),
        &["null-event,0.073‡,0.12‡,0.014‡,0.064‡,0.91,1.3,2.3†,0.51"],
    );
    work.write("board/leaderboard.json", text.replace("\"format_version\":1", "\"format_version\":99"));
    assert_has(&work.parkmc("report board", 2), &["format version 99", "update parkmc"]);
}

/// Leaderboards of one set are compared across machines and years. A changed problem belongs in a new set.
#[test]
fn the_first_set_of_standard_problems_never_changes() {
    let keys = [
        ("critical-ising", "731622166160fb23"),
        ("fractal-growth", "1c73dd9c535b228f"),
        ("grain-growth", "7c60c0a495f0f77b"),
        ("reversible-growth", "9286194611cdf95a"),
        ("stiff-surface", "6c93cf16c0fa63bb"),
        ("zgb", "29f90da94720affb"),
    ];
    let folder = repository().join("workflows/standard-1");
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), keys.len());
    for (name, key) in keys {
        let workflow = Workflow::open(folder.join(name).with_extension("yaml")).unwrap();
        assert_eq!(workflow.prepare(&Catalog::default()).unwrap().plan().cases()[0].info().key, key, "{name}");
    }
}

#[test]
fn the_readme_shows_the_stored_leaderboard() {
    let leaderboard = Leaderboard::read(&repository().join("results/benchmarks/leaderboard")).unwrap();
    let table = parkmc_report::markdown(&parkmc_report::LeaderboardReport::new(&leaderboard).table());
    assert_has(&std::fs::read_to_string(repository().join("README.md")).unwrap(), &[&table]);
}
