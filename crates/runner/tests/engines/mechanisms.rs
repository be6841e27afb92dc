//! A model as data: its steps, factors on them, and what an observer is told.

use std::sync::Arc;

use parkmc_core::domain::{Continuation, ObservedEvent, Observer, StepRates};
use parkmc_core::model::Reverse;
use parkmc_runner::conformance::{PROBLEMS, PROBLEMS_ON_CELLS};

use crate::support::plan;

const LANGMUIR: &str = "model: {kind: rules, species: [e, A], processes: [{name: land, from: e, to: A, rate: 2*F, reverse: 6*F}, \
    {name: hop, from: [A, e], to: [e, A], rate: H}], parameters: {F: 1, H: 5}EXTRA}, lattice: [16, 16], sample_times: 1";

/// It keeps its own copy of the lattice, and sets each step's events against its rate over time.
struct Ledger {
    values: Vec<u16>,
    counts: Vec<f64>,
    expected: Vec<f64>,
    rates: Vec<StepRates>,
    since: f64,
}

impl Observer for Ledger {
    fn event(&mut self, event: &ObservedEvent<'_>) {
        for change in event.changes {
            assert_eq!(std::mem::replace(&mut self.values[change.site as usize], change.after), change.before);
        }
        self.counts[2 * event.step + usize::from(event.is_reverse)] += 1.0;
    }

    fn wants_rates(&self) -> bool {
        true
    }

    fn rates(&mut self, since: f64, by_step: &[StepRates]) {
        let rates = self.rates.iter().flat_map(|rates| [rates.forward, rates.reverse]);
        for (expected, rate) in self.expected.iter_mut().zip(rates) {
            *expected += rate * (since - self.since);
        }
        self.rates = by_step.to_vec();
        self.since = since;
    }
}

#[test]
fn an_observer_is_told_all_that_happens_and_changes_nothing() {
    for problem in PROBLEMS.iter().chain(&PROBLEMS_ON_CELLS) {
        for selector in ["lists", "next-reaction"] {
            let plan = plan(&format!("{problem}, selector: {selector}"));
            let job = plan.cases()[0].job(0);
            let [mut watched, mut alone] = [0; 2].map(|_| job.system.trajectory(job.lattice, job.seed));
            let directions = 2 * job.system.properties().mechanism().steps().len();
            let zeros = vec![0.0; directions];
            let mut ledger = Ledger {
                values: watched.values(),
                counts: zeros.clone(),
                expected: zeros,
                rates: Vec::new(),
                since: 0.0,
            };
            watched.advance_observed(job.end_time(), u64::MAX, &mut ledger).unwrap();
            let events = alone.advance(job.end_time()).events - alone.null_moves();
            assert!(watched.values() == alone.values() && ledger.values == alone.values(), "{problem}");
            assert_eq!(ledger.counts.iter().sum::<f64>(), events as f64, "{problem}");
            for (count, expected) in ledger.counts.iter().zip(&ledger.expected) {
                assert!((count - expected).abs() <= 4.5 * expected.sqrt() + 1.0, "{count} for {expected} in {problem}");
            }
        }
    }
}

fn langmuir(extra: &str) -> String {
    LANGMUIR.replace("EXTRA", extra)
}

/// Both from a table, and as patterns.
const VARIANTS: [&str; 2] = ["", ", kt: 1, clusters: [{name: row, species: [A, A, A], energy: 1e-9}]"];

#[test]
fn a_process_knows_its_reverse_and_a_hop_is_its_own() {
    for extra in VARIANTS {
        let mechanism = plan(&langmuir(extra)).cases()[0].system().properties().mechanism();
        let [land, hop] = mechanism.steps() else { panic!("{mechanism:?}") };
        assert_eq!((land.name(), land.forward.rate, land.reverse_process().unwrap().rate), ("land", 2.0, 6.0));
        assert_eq!(hop.reverse, Reverse::Itself);
        assert_eq!(mechanism.table().is_some(), extra.is_empty());
    }
}

#[test]
fn factors_give_the_model_with_those_rates_from_where_it_stood() {
    for extra in VARIANTS {
        let original = plan(&langmuir(extra));
        let job = original.cases()[0].job(0);
        let mut first = job.system.trajectory(job.lattice, 1);
        first.advance(1.0);
        let mut continuation = Continuation::default();
        continuation.values = Some(Arc::from(first.values()));
        continuation.step_factors = vec![0.25, 0.5];
        let rescaled = job.system.continued(&continuation).unwrap();

        let slower = plan(&langmuir(extra).replace("F: 1, H: 5", "F: 0.25, H: 2.5"));
        continuation.step_factors.clear();
        let rebuilt = slower.cases()[0].system().continued(&continuation).unwrap();
        let [mut ours, mut theirs] = [rescaled, rebuilt].map(|system| system.trajectory(job.lattice, 2));
        assert_eq!(ours.values(), first.values());
        assert!((ours.firing_rate() / theirs.firing_rate() - 1.0).abs() < 1e-6, "{extra}");
        let [our_events, their_events] =
            [&mut ours, &mut theirs].map(|run| (run.advance(100.0).events - run.null_moves()) as f64);
        assert!((our_events / their_events - 1.0).abs() < 0.03, "{our_events} and {their_events}");
    }
}
