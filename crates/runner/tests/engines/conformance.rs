//! Every engine in the catalogue is tried here with its defaults, and the known ones with their options too.

use std::time::Instant;

use parkmc_core::base::RunError;
use parkmc_models::{growth, ising, potts, rules};
use parkmc_results::CaseInfo;
use parkmc_runner::Catalog;
use parkmc_runner::conformance::{PROBLEMS_ON_CELLS, check_case};
use parkmc_testkit::check_model;

use crate::support::{PROBLEMS, plan, run, try_plan};

const OPTIONS: [&str; 23] = [
    "{kind: relaxation, domains: 6, decomposition: block, rollback: cycle, cycle: {feedback: modelled}}",
    "{kind: relaxation, domains: 5, ghost_width: 2, cycle: {iterations: 2}}",
    "{kind: overlap, domains: 6, decomposition: block, repair: local}",
    "{kind: overlap, domains: 5, halo: 2, cycle: {phi: 3}}",
    "{kind: seam, domains: 6, decomposition: block}",
    "{kind: seam, domains: 3, halo: 2, cycle: {phi: 1e4}}",
    "{kind: seam, domains: 11, cycle: {events: 20}}",
    "{kind: conservative, lookahead: true, domains: 2}",
    "{kind: conservative, lookahead: true, domains: 8, decomposition: block}",
    "{kind: conservative, lookahead: true, domains: 11}",
    "{kind: conservative, domains: 6, decomposition: block}",
    "{kind: conservative, domains: 11}",
    "{kind: sublattice, domains: 4, decomposition: block, order: strang, cycle: {events: 3}}",
    "{kind: sublattice, domains: 5, order: cyclic}",
    "{kind: null-event, domains: 3, subcell: 4}",
    "{kind: null-event, domains: 4, decomposition: block, subcell: 2, rate_cap: bound, order: shuffled}",
    "{kind: null-event, domains: 3, subcell: 4, rate_cap: {tolerance: 0.1}}",
    "{kind: null-event, domains: 3, subcell: 4, rate_cap: learned}",
    "{kind: sequential, domains: 6, decomposition: block, clock: gamma, statistics: turn}",
    "{kind: sequential, domains: 3, steps: 500}",
    "{kind: time-warp, domains: 6, decomposition: block, cancellation: aggressive, gvt_interval: 10}",
    "{kind: time-warp, domains: 5, window: 0.05, window_events: 20}",
    "{kind: serial}",
];
const SELECTORS: [&str; 9] = [
    "lists",
    "linear",
    "k-level",
    "{kind: k-level, levels: 3}",
    "tree",
    "composition-rejection",
    "rejection",
    "next-reaction",
    "hybrid",
];
const HORIZONS: [&str; 4] = [
    "engine: {kind: horizon, domains: 5}, lattice: [101], sample_times: [0, 10, 30, 40]",
    "engine: {kind: horizon, domains: 3, window: 3, shortcuts: 0.3}, lattice: [9, 7], sample_times: [10, 40]",
    "engine: {kind: horizon, domains: 4, sites_per_element: 8}, lattice: [4, 5, 6], sample_times: [10, 40]",
    "engine: {kind: horizon, rule: single-step}, lattice: [20], sample_times: [10, 40]",
];

fn engines() -> Vec<String> {
    let catalog = Catalog::default();
    let with_a_model = catalog.vocabulary().engines.iter().filter(|engine| engine.takes_model);
    // The lattices here are too small for the default subcell.
    let defaults = with_a_model.map(|engine| engine.kind.name.replace("null-event", "{kind: null-event, subcell: 2}"));
    defaults.chain(OPTIONS.map(str::to_owned)).collect()
}

/// The engines that can run on packed spins.
const PACKED: [&str; 6] = [
    "{kind: conservative, lookahead: true, domains: 3}",
    "{kind: conservative, lookahead: true, domains: [2, 3, 2]}",
    "{kind: sublattice, domains: 3}",
    "{kind: sublattice, domains: [2, 2, 2], cycle: {events: 40}}",
    "{kind: sequential, domains: 12}",
    "{kind: sequential, domains: [3, 2, 2], steps: 100}",
];

/// Every engine on every problem, with the selectors in turn.
fn workflows() -> Vec<String> {
    let mut all = HORIZONS.map(str::to_owned).to_vec();
    all.extend(PACKED.map(|engine| format!("{}, engine: {engine}, selector: rejection", PROBLEMS[6])));
    for (row, engine) in engines().iter().enumerate() {
        let selector = |column: usize| SELECTORS[(row + column) % SELECTORS.len()];
        all.extend(
            PROBLEMS
                .iter()
                .enumerate()
                .map(|(column, problem)| format!("{problem}, engine: {engine}, selector: {}", selector(column))),
        );
    }
    all
}

/// Half of the workflows, so that two cores can share them.
fn assert_half_conforms(half: usize) {
    for keys in workflows().iter().skip(half).step_by(2) {
        check_case(&plan(keys).cases()[0]).unwrap_or_else(|fault| panic!("{fault}: {keys}"));
    }
}

#[test]
fn the_cases_on_other_cells_conform() {
    for (row, engine) in engines().iter().enumerate() {
        for (column, problem) in PROBLEMS_ON_CELLS.iter().enumerate() {
            let keys = |engine: &str| {
                format!("{problem}, engine: {engine}, selector: {}", SELECTORS[(row + column) % SELECTORS.len()])
            };
            // Some options are too narrow for a reach of 3.
            let widened = engine
                .replace("subcell: 4", "subcell: 6")
                .replace("subcell: 2", "subcell: 3")
                .replace("halo: 2", "halo: 3");
            let narrowed = engine.replace("subcell: 4", "subcell: 2");
            let fitting = [engine, &widened, &narrowed].into_iter().find_map(|engine| try_plan(&keys(engine)).ok());
            let plan = fitting.unwrap_or_else(|| plan(&keys(engine)));
            check_case(&plan.cases()[0]).unwrap_or_else(|fault| panic!("{fault}: {}", keys(engine)));
        }
    }
}

#[test]
fn the_even_cases_conform() {
    assert_half_conforms(0);
}

#[test]
fn the_odd_cases_conform() {
    assert_half_conforms(1);
}

#[test]
fn every_model_keeps_the_contract_of_a_model() {
    let problems = [&PROBLEMS[..], &PROBLEMS_ON_CELLS].concat();
    for keys in &problems {
        let plan = plan(keys);
        let case = plan.cases()[0].case();
        let contract = match case.model.kind() {
            "fractal" => check_model::<growth::FractalEntry>,
            "edge-corner" => check_model::<growth::EdgeCornerEntry>,
            "reversible" => check_model::<growth::ReversibleEntry>,
            "bond-counting" => check_model::<growth::BondCountingEntry>,
            "ising" if case.lattice.is_hypercubic() => check_model::<ising::Ising>,
            "ising" => check_model::<ising::AnyLatticeEntry>,
            "potts" => check_model::<potts::PottsEntry>,
            "rules" if case.lattice.is_hypercubic() => check_model::<rules::Rules>,
            "rules" => check_model::<rules::AnyLatticeEntry>,
            other => panic!("add `{other}` here"),
        };
        contract(&case.model, case.lattice).unwrap_or_else(|fault| panic!("{fault}: {keys}"));
    }
    for model in Catalog::default().vocabulary().models.iter().filter(|model| model.translator.is_none()) {
        assert!(problems.iter().any(|keys| keys.contains(&format!("kind: {},", model.name))), "{}", model.name);
    }
}

/// Results that were stored without declarations are read as if they had them.
#[test]
fn an_undeclared_case_reads_as_a_declared_one() {
    for keys in workflows() {
        let declared = plan(&keys).cases()[0].info();
        let mut stored = serde_json::to_value(&declared).unwrap();
        stored.as_object_mut().unwrap().remove("declarations").unwrap();
        let undeclared: CaseInfo = serde_json::from_value(stored).unwrap();
        assert_eq!(undeclared.role(), declared.role(), "{keys}");
        let has_default_steps = keys.contains("sequential") && !keys.contains("steps");
        if declared.has_model() && !has_default_steps {
            // Such results have no names for their species, and say nothing of the neighbours.
            let mut expected = declared.declarations().into_owned();
            expected.neighbors = None;
            if !std::mem::take(&mut expected.picture_names).is_empty() {
                expected.picture_values += ", in the order written";
            }
            assert_eq!(*undeclared.declarations(), expected, "{keys}");
        }
    }
}

#[test]
fn a_run_stops_at_its_deadline() {
    let plan = plan(&format!("{}, engine: {{kind: seam, domains: 2}}", PROBLEMS[0]));
    assert_eq!(plan.cases()[0].measure(0, Instant::now()), Err(RunError::Interrupted));
}

#[test]
fn a_frozen_lattice_goes_on_to_its_last_sample() {
    for (engine, selector) in engines().iter().flat_map(|engine| SELECTORS.map(|selector| (engine, selector))) {
        let keys = format!(
            "model: {{kind: ising, beta: 1000}}, lattice: [24, 24], sample_times: [1, 3], engine: {engine}, selector: {selector}"
        );
        let outcome = run(&plan(&keys), 1);
        assert_eq!(
            (outcome.events, &outcome.samples[outcome.samples.len() / 2..][..3]),
            (0, &[1.0, -2.0, 0.0][..]),
            "{keys}"
        );
    }
}

#[test]
fn communication_has_a_price() {
    for keys in workflows().iter().filter(|keys| !keys.contains("horizon") && !keys.contains("serial")).step_by(3) {
        let outcome = run(&plan(keys), 1);
        let [ideal, modelled] =
            ["efficiency_ideal", "efficiency_modelled"].map(|name| crate::support::counter(&outcome, name));
        assert!(modelled < ideal, "{modelled}, {ideal}: {keys}");
    }
}
