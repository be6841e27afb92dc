//! Runs to a steady state, without rescaling.

use parkmc::results::{Average, Results, Status};

use crate::support::{WorkFolder, assert_has};

/// Each site adsorbs at the rate 1 and reacts at 3, so it is covered a quarter of the time and turns over at 3/4.
pub const LANGMUIR: &str = "{name: adsorption, from: empty, to: A, rate: 1}, \
    {name: reaction, from: A, to: empty, gas: {P: 1}, rate: 3}";

pub fn rules(processes: &str, rest: &str) -> WorkFolder {
    let lattice = if rest.contains("lattice") { "" } else { "lattice: [8, 8]\n" };
    WorkFolder::with(&format!(
        "model: {{kind: rules, species: [empty, A, B, C], gases: [P, Q], processes: [{processes}]}}\n{lattice}{rest}"
    ))
}

pub fn results(work: &WorkFolder) -> Results {
    Results::read(&work.path("results/w")).unwrap()
}

pub fn average(results: &Results, case: usize, observable: &str) -> Average {
    results.averages(case).into_iter().find(|average| average.observable == observable).unwrap()
}

#[track_caller]
pub fn assert_converged_to(found: &Average, right: f64) {
    let deviation = found.mean - found.bias.unwrap_or(0.0) - right;
    assert!(found.status == Status::Converged && deviation.abs() < 4.0 * found.standard_error, "{right}: {found:?}");
}

fn status_of(work: &WorkFolder) -> Status {
    work.parkmc("run w.yaml --no-report", 0);
    results(work).status(0).unwrap()
}

#[test]
fn the_answer_is_printed_and_serves_checks_on_any_time_scale() {
    for scale in [1e-9, 1e9] {
        let processes = format!(
            "{{name: adsorption, from: empty, to: A, rate: {scale}}}, {{name: p, from: A, to: empty, gas: {{P: 1}}, \
             rate: 2 * {scale}}}, {{name: q, from: A, to: empty, gas: {{Q: 1}}, rate: {scale}}}"
        );
        let work = rules(
            &processes,
            "steady_state: {of: production.P, precision: 0.002}\n\
             checks: [{kind: exact, expected: {coverage.A: 0.25, production.P / production.Q: 2}}]",
        );
        assert_has(&work.parkmc("run w.yaml", 0), &["  pass  ", "selectivity to P  0.66", "coverage.A", "converged"]);
        let found = average(&results(&work), 0, "production.P");
        assert_converged_to(&found, 0.5 * scale);
        assert!(found.standard_error <= 0.002 * found.mean && found.bias.is_none());
        assert!((work.estimate(0, "production.P").error() / found.standard_error - 1.0).abs() < 1e-9);
        assert_has(&work.read("reports/w/tables/steps.csv"), &["forward", "adsorption"]);
        assert!(work.path("results/w/averages.parquet").exists());
    }
}

#[test]
fn a_coverage_is_weighted_by_time() {
    let work = rules(&LANGMUIR.replace("rate: 3", "rate: 1e6"), "steady_state: {of: coverage.A, precision: 0.01}");
    work.parkmc("run w.yaml --no-report", 0);
    assert_converged_to(&average(&results(&work), 0, "coverage.A"), 1e-6);
}

#[test]
fn two_errors_hold_the_exact_value_nine_times_in_ten_beside_a_slow_mode() {
    // Sites are blocked for thousands of turnovers, and half of the time.
    let processes = format!("{LANGMUIR}, {{name: blocking, from: empty, to: B, rate: 1e-3, reverse: 0.75e-3}}");
    let seeds: Vec<u32> = (1..=200).collect();
    let work =
        rules(&processes, &format!("lattice: [4, 4]\nsteady_state: {{of: production.P}}\nsweep: {{seed: {seeds:?}}}"));
    work.parkmc("run w.yaml --no-report", 0);
    let results = results(&work);
    let all: Vec<Average> = (0..200).map(|case| average(&results, case, "production.P")).collect();
    assert!(all.iter().all(|found| found.status == Status::Converged));
    let within =
        |errors: f64| all.iter().filter(|found| (found.mean - 0.375).abs() <= errors * found.standard_error).count();
    assert!((180..200).contains(&within(2.0)), "{} of 200", within(2.0));
    // Runs that stop while the slow mode lies quiet are the ones that miss by far.
    assert!(within(3.0) >= 196, "{} of 200", within(3.0));
}

#[test]
fn what_is_not_a_steady_state_is_never_called_converged() {
    let goal = "steady_state: {of: production.P, until_seconds: 1}";
    let with_poison = |rate: &str| format!("{LANGMUIR}, {{name: poisoning, from: empty, to: B, rate: {rate}}}");
    assert_eq!(status_of(&rules(&with_poison("0.1"), goal)), Status::Poisoned);
    let restless = format!("{}, {{name: flip, from: B, to: C, rate: 1, reverse: 1}}", with_poison("0.1"));
    assert_eq!(status_of(&rules(&restless, goal)), Status::Poisoned);
    let slowly = rules(&with_poison("3e-5"), &format!("lattice: [32, 32]\n{goal}"));
    assert_eq!(status_of(&slowly), Status::Drifting);
    assert_eq!(status_of(&rules("{name: never, from: B, to: A, gas: {P: 1}, rate: 1}", goal)), Status::NoEvents);

    let rare =
        rules(&format!("{LANGMUIR}, {{name: q, from: A, to: B, gas: {{Q: 1}}, rate: 1e-20}}"), &goal.replace('P', "Q"));
    assert_eq!(status_of(&rare), Status::NoEvents);
    assert!(average(&results(&rare), 0, "production.Q").standard_error > 0.0);
    assert!(average(&results(&rare), 0, "production.P").status < Status::NoEvents);

    let ordered = "model: {kind: ising, beta: 0.7, initial: random}\nlattice: [8, 8]\nreplicas: 12\n\
        steady_state: {of: magnetization}";
    assert_eq!(status_of(&WorkFolder::with(ordered)), Status::ReplicasDisagree);
}

#[test]
fn a_run_keeps_what_it_has_at_its_limit_and_a_tighter_precision_goes_on() {
    let work = rules(LANGMUIR, "steady_state: {of: production.P, precision: 0.002}");
    let events_with = |flags: &str, new: usize| {
        assert_has(&work.parkmc(&format!("run w.yaml --no-report {flags}"), 0), &[&format!("({new} new")]);
        results(&work).runs()[0].events
    };
    let loose = events_with("", 1);
    assert_eq!(events_with("--set steady_state.precision=0.01", 0), loose);
    // With no time left, all that it has comes from the first run.
    assert_eq!(events_with("--set steady_state.precision=1e-6 --set steady_state.until_seconds=1e-3", 1), loose);
    let found = average(&results(&work), 0, "production.P");
    assert!(found.status == Status::Imprecise && (found.mean - 0.75).abs() < 0.01, "{found:?}");
    assert!(events_with("--set steady_state.precision=5e-4", 1) > 2 * loose);
    assert_converged_to(&average(&results(&work), 0, "production.P"), 0.75);
}

#[test]
fn bad_settings_are_refused_before_anything_runs() {
    for (keys, words) in [
        ("steady_state: true", "names no observable"),
        ("steady_state: {of: production.R}", "no observable `production.R`"),
        ("steady_state: {of: gas.P}", "`production.P`"),
        ("steady_state: {of: production.P, precision: 5}", "steady_state.precision"),
        ("steady_state: {of: production.P, until: 5}", "until_seconds"),
        ("steady_state: {of: production.P}\nsample_times: 1", "`steady_state` is given too"),
        ("steady_state: {of: production.P}\nprojected: true", "makes many"),
        ("sample_times: 1\nrescale: 40", "{separation: 40}"),
        ("sample_times: 1\nrescale: {separation: 0}", "rescale.separation"),
        ("sample_times: 1\nrescale: {except: adsorbtion}", "did you mean `adsorption`"),
    ] {
        let work = rules(LANGMUIR, keys);
        assert_has(&work.parkmc("run w.yaml", 2), &["w.yaml:", words]);
        assert!(!work.path("results").exists());
    }
    let film = WorkFolder::with("model: {kind: fractal, d_over_f: 1e3}\nlattice: [8, 8]\nsteady_state: {of: coverage}");
    assert_has(&film.parkmc("run w.yaml", 2), &["no steady state"]);
    let spins = WorkFolder::with("model: {kind: ising, beta: 0.3}\nlattice: [8, 8]\nsample_times: 1\nrescale: true");
    assert_has(&spins.parkmc("run w.yaml", 2), &["no steps that can be slowed"]);
}
