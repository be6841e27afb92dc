//! Slowing the fast steps, against closed forms and master equations.

use parkmc::results::Status;

use crate::steady::{assert_converged_to, average, results, rules};
use crate::support::{WorkFolder, assert_has, repository};
use crate::zacros::{change, with_example};

const REACTION: &str = "{name: reaction, from: A, to: empty, gas: {P: 1}, rate: 1}";
const SEARCH: &str = "steady_state: {of: production.P, precision: 0.01}\nrescale: true";

/// A site is covered a quarter of the time, and so turns over at 1/4.
fn adsorption_at(rate: f64) -> String {
    format!("{{name: adsorption, from: empty, to: A, rate: {rate}, reverse: 3 * {rate}}}, {REACTION}")
}

#[track_caller]
fn assert_turns_over_at(work: &WorkFolder, right: f64) {
    work.parkmc("run w.yaml --no-report", 0);
    assert_converged_to(&average(&results(work), 0, "production.P"), right);
}

#[test]
fn rates_twelve_decades_apart_give_the_turnover_and_the_true_frequencies() {
    let work = rules(&adsorption_at(1e12), SEARCH);
    assert_turns_over_at(&work, 0.25);
    assert_converged_to(&average(&results(&work), 0, "frequency.adsorption"), 0.75e12);
    work.parkmc("report results/w", 0);
    assert_has(&work.read("reports/w/tables/steps.md"), &["slowed"]);
    assert_has(&work.read("reports/w/figures/cost-against-bias.csv"), &["160"]);
}

#[test]
fn a_step_that_is_fast_only_once_another_is_slowed_is_slowed_too() {
    let processes = "{name: adsorption, from: empty, to: B, rate: 1e12, reverse: 1e12}, \
        {name: activation, from: B, to: A, rate: 1e6, reverse: 2e6}";
    assert_turns_over_at(&rules(&format!("{processes}, {REACTION}"), SEARCH), 0.2);
}

#[test]
fn a_fast_cycle_that_is_balanced_in_no_step_is_slowed_as_one() {
    let cycle = "{name: ab, from: A, to: B, rate: 1e9}, {name: bc, from: B, to: C, rate: 2e9}, \
        {name: ca, from: C, to: A, rate: 2e9}, {name: adsorption, from: empty, to: B, rate: 1}";
    // Half of the covered sites hold A, so two thirds are covered.
    assert_turns_over_at(&rules(&format!("{cycle}, {REACTION}"), SEARCH), 1.0 / 3.0);
}

/// With endlessly fast hops the atoms lie at random, and only their number has a master equation.
fn meetings_per_site(sites: usize, arrival: f64, loss: f64, reaction: f64) -> f64 {
    const MOST_ATOMS: usize = 20;
    let meeting = |atoms: usize| reaction * (4 * atoms * atoms.saturating_sub(1)) as f64 / (sites - 1) as f64;
    // The flow up from each number equals that down across it.
    let mut weights = [0.0; MOST_ATOMS + 2];
    weights[MOST_ATOMS] = 1.0;
    for atoms in (0..MOST_ATOMS).rev() {
        let from_one_more = weights[atoms + 1] * (loss * (atoms + 1) as f64 + meeting(atoms + 1));
        weights[atoms] = (from_one_more + weights[atoms + 2] * meeting(atoms + 2)) / (arrival * (sites - atoms) as f64);
    }
    let meetings: f64 = weights.iter().enumerate().map(|(atoms, weight)| weight * meeting(atoms)).sum();
    meetings / weights.iter().sum::<f64>() / sites as f64
}

#[test]
fn rare_atoms_that_must_meet_get_the_separation_that_they_need() {
    let processes = "{name: arrival, from: empty, to: A, rate: 0.002}, {name: loss, from: A, to: empty, gas: {Q: 1}, rate: 1}, \
        {name: hop, from: [A, empty], to: [empty, A], rate: 1e12}, \
        {name: meeting, from: [A, A], to: [empty, empty], gas: {P: 1}, rate: 30}";
    let right = meetings_per_site(256, 0.002, 1.0, 30.0);
    let work = rules(
        processes,
        "lattice: [16, 16]\nsteady_state: {of: production.P}\ncases: [rescale: true, rescale.separation: 40]",
    );
    assert_turns_over_at(&work, right);
    let results = results(&work);
    assert!(results.runs()[0].figures["separation"] > 1000.0);
    let too_slow = average(&results, 1, "production.P");
    assert!(too_slow.status == Status::Biased && too_slow.mean < 0.7 * right, "{too_slow:?}");
}

#[test]
fn a_swept_separation_states_the_bias_that_it_has() {
    let work = rules(
        &adsorption_at(1e9),
        "steady_state: {of: production.P, precision: 0.002}\nsweep: {rescale.separation: [20, 40]}",
    );
    work.parkmc("run w.yaml --no-report", 0);
    for case in 0..2 {
        let found = average(&results(&work), case, "production.P");
        let true_bias = found.mean - 0.25;
        assert!(found.status == Status::Biased && (found.bias.unwrap() / true_bias - 1.0).abs() < 0.35, "{found:?}");
    }
}

#[test]
fn on_a_poisoned_surface_the_factors_stop_falling() {
    let poison = "{name: poisoning, from: A, to: B, rate: 0.1}, {name: flip, from: B, to: C, rate: 1e9, reverse: 1e9}";
    let work = rules(&format!("{}, {poison}", adsorption_at(1e9)), SEARCH);
    work.parkmc("run w.yaml --no-report", 0);
    let results = results(&work);
    assert_eq!(results.status(0), Some(Status::Poisoned));
    assert!(results.runs()[0].events < 10_000_000);
}

#[test]
fn a_model_that_is_not_stiff_runs_exactly() {
    let work = rules(&adsorption_at(2.0), SEARCH);
    assert_turns_over_at(&work, 2.0 / 9.0);
    assert_eq!(average(&results(&work), 0, "production.P").bias, Some(0.0));
}

/// Half of the sites that have not reacted hold A.
fn decay(flips: f64, rest: &str) -> WorkFolder {
    let work = rules(&format!("{REACTION}, {{name: flip, from: B, to: A, rate: {flips}, reverse: {flips}}}"), rest);
    change(&work, "w.yaml", "[empty, A, B, C]", "[B, A, empty]");
    work
}

#[test]
fn a_transient_is_judged_against_the_exact_case() {
    let work = decay(
        2e3,
        "replicas: 40\nlattice: [24, 24]\nsample_times: [0.5, 1]\ncases: [{}, rescale.separation: 100]\nchecks: \
         [{kind: bias, observables: [coverage.A, gas.P, frequency.flip], relative_margin: 0.1, expect: equivalent}]",
    );
    assert_has(&work.parkmc("run w.yaml --no-report", 0), &["  pass  "]);
    assert!(work.estimate(1, "events").value() < work.estimate(0, "events").value() / 10.0);
}

#[test]
fn under_a_ramp_the_slowed_step_keeps_up_with_the_reaction() {
    let work = decay(1e9, "replicas: 20\nlattice: [32, 32]\nsample_times: [1, 2, 3]\nrescale: true");
    change(&work, "w.yaml", "gases:", "temperature: {start: 200, rate: 50}, gases:");
    change(&work, "w.yaml", "rate: 1}", "rate: 2e7, barrier: 0.46}");
    // The reaction's rate grows by five decades.
    let rate_at = |time: f64| 2e7 * (-0.46 / (8.617_333e-5 * (200.0 + 50.0 * time))).exp();
    let exposure: f64 = (0..3000).map(|step| 1e-3 * rate_at(1e-3 * (f64::from(step) + 0.5))).sum();
    work.assert_gives("gas.P", 1.0 - (-exposure / 2.0).exp());
}

#[test]
fn every_engine_gives_the_turnover_with_the_same_bits_on_any_workers() {
    let workflow = std::fs::read_to_string(repository().join("crates/cli/tests/fixtures/stretches.yaml")).unwrap();
    let work = WorkFolder::with(&workflow);
    work.parkmc("run w.yaml --no-report --workers 1", 0);
    work.parkmc("run w.yaml --no-report --workers 2 --results two", 0);
    assert!(work.runs("results/w") == work.runs("two"));
    let results = results(&work);
    for case in (0..results.manifest().cases.len()).filter(|&case| results.manifest().cases[case].is_steady()) {
        assert_converged_to(&average(&results, case, "production.P"), 0.25);
    }
}

#[test]
fn a_folder_runs_exactly_unless_asked_and_its_marks_are_respected() {
    let work = with_example("oxidation");
    change(&work, "oxidation/mechanism_input.dat", "pre_expon 1e5", "pre_expon 1e9\n  stiffness_scalable");
    change(&work, "oxidation/mechanism_input.dat", "pre_expon 5\n", "pre_expon 5e3\n");
    work.write("w.yaml", "model: {kind: zacros, folder: oxidation}\nsample_times: 0.02\nlattice: [8, 8]");
    assert_has(&work.parkmc("check w.yaml", 0), &["the run is exact", "`rescale: true`"]);
    assert!(!work.parkmc("run w.yaml --set rescale=true --set sample_times=2", 0).contains("the run is exact"));
    let steps = work.read("reports/w/tables/steps.csv");
    let slowed: Vec<&str> = steps.lines().filter(|row| row.ends_with("slowed")).collect();
    assert!(slowed.len() == 1 && slowed[0].starts_with("CO_hop"), "{steps}");
}

#[test]
fn partial_pressures_stand_for_a_pressure_and_fractions() {
    let work = with_example("oxidation");
    let cases =
        "[model.partial_pressures: {CO: 3, O2: 1}, {model.pressure: 4, model.gas_fractions: {CO: 0.75, O2: 0.25}}]";
    work.write("w.yaml", format!("model: {{kind: zacros, folder: oxidation}}\nsample_times: 0.1\ncases: {cases}"));
    work.parkmc("run w.yaml --no-report", 0);
    let runs = work.runs("results/w");
    assert_eq!(runs[0].state_hash, runs[1].state_hash);
    assert_has(&work.parkmc("check w.yaml --set model.gas_fractions.CO=0.1", 2), &["`CO` is in `gas_fractions` too"]);
}
