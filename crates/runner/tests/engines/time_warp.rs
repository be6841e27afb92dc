//! Time Warp commits one trajectory, however its messages are delayed and its workers scheduled.

use std::time::Duration;

use parkmc_core::base::RunError;
use parkmc_core::base::random::{Bits, Stream};
use parkmc_core::comm::Transport;
use parkmc_core::engine::Outcome;
use parkmc_runner::conformance::{PROBLEMS, PROBLEMS_ON_CELLS};
use parkmc_transport::threads;
use proptest::prelude::*;
use proptest::sample::select;

use crate::identity::cut_problem;
use crate::support::{counter, plan, run, seeded};

/// A worker that has sent this many messages has stopped making progress. The rounds of the GVT go on even then.
const MOST_MESSAGES: u64 = 20_000_000;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Hardship {
    None,
    /// A message arrives only when its receiver can do nothing else, and then just one, from any one sender. To hold it
    /// longer would be to lose it.
    LatestDelivery,
    /// Each pair of workers has a delay of its own, from 1 poll to 500, after which all that has piled up arrives.
    UnevenDelays,
    /// The last worker pauses after each batch.
    SlowWorker,
}

const HARDSHIPS: [Hardship; 4] =
    [Hardship::None, Hardship::LatestDelivery, Hardship::UnevenDelays, Hardship::SlowWorker];

struct HardLink<'a> {
    link: &'a mut dyn Transport,
    hardship: Hardship,
    stream: Stream,
    mean_delays: Vec<u32>,
    /// The sender whose next message may arrive.
    allowed: Option<usize>,
    messages: u64,
}

impl<'a> HardLink<'a> {
    fn new(link: &'a mut dyn Transport, hardship: Hardship, seed: u64) -> Self {
        let mut stream = Stream::new(seed ^ link.worker() as u64);
        let mean_delays = (0..link.workers()).map(|_| 1 << stream.below(10)).collect();
        Self { link, hardship, stream, mean_delays, allowed: None, messages: 0 }
    }
}

impl Transport for HardLink<'_> {
    fn worker(&self) -> usize {
        self.link.worker()
    }

    fn workers(&self) -> usize {
        self.link.workers()
    }

    fn send(&mut self, to: usize, message: &[u64]) -> Result<(), RunError> {
        self.messages += 1;
        assert!(self.messages < MOST_MESSAGES, "the run makes no progress");
        self.link.send(to, message)
    }

    fn receive(&mut self, from: usize, message: &mut Vec<u64>) -> Result<(), RunError> {
        self.link.receive(from, message)
    }

    fn poll(&mut self, from: usize, message: &mut Vec<u64>) -> Result<bool, RunError> {
        let is_allowed = self.allowed.take_if(|sender| *sender == from).is_some();
        let may_arrive = match self.hardship {
            Hardship::LatestDelivery => is_allowed,
            Hardship::UnevenDelays => is_allowed || self.stream.below(self.mean_delays[from]) == 0,
            Hardship::None | Hardship::SlowWorker => true,
        };
        let has_arrived = may_arrive && self.link.poll(from, message)?;
        if has_arrived && self.hardship == Hardship::UnevenDelays {
            self.allowed = Some(from);
        }
        Ok(has_arrived)
    }

    fn idle(&mut self, passes: u32) {
        if self.hardship == Hardship::LatestDelivery {
            self.allowed = Some(self.stream.below(self.workers() as u32) as usize);
        }
        match self.hardship {
            Hardship::None | Hardship::SlowWorker => self.link.idle(passes),
            // A message that is only held back would not wake a worker that sleeps.
            _ if passes.is_multiple_of(64) => std::thread::sleep(Duration::from_micros(1)),
            _ => {}
        }
    }

    fn busy(&mut self) {
        if self.hardship == Hardship::SlowWorker && self.worker() == self.workers() - 1 {
            (0..1000).for_each(|_| std::hint::spin_loop());
        }
    }
}

fn committed(outcome: Outcome) -> Outcome {
    let mut trajectory = Outcome::default();
    trajectory.state_hash = outcome.state_hash;
    trajectory.events = outcome.events;
    trajectory.samples = outcome.samples;
    trajectory.arrays = outcome.arrays;
    trajectory
}

/// Holds Time Warp against `relaxation` with the same seed, and on keyed draws against `serial` too.
fn assert_one_trajectory(problem: &str, domains: &str, options: &str, workers: usize, hardship: Hardship) -> Outcome {
    let keys = format!("{problem}, engine: {{kind: time-warp, {domains}, {options}}}");
    let time_warp = plan(&keys);
    let job = time_warp.cases()[0].job(0);
    let engine = time_warp.cases()[0].engine();
    let on_hard_link = |link: &mut dyn Transport| engine.run(&job, &mut HardLink::new(link, hardship, job.seed));
    let found = committed(threads::run(workers.min(engine.domains()), on_hard_link).unwrap());

    let mut references = vec![format!("{{kind: relaxation, {domains}, cycle: {{iterations: 3}}}}")];
    if problem.contains("next-reaction") {
        references.push("serial".to_owned());
    }
    for reference in references {
        let other = plan(&format!("{problem}, engine: {reference}"));
        let expected = threads::run(1, |link| other.cases()[0].engine().run(&job, link)).unwrap();
        assert!(found == committed(expected), "{keys} on {workers} workers with {hardship:?}, against {reference}");
    }
    found
}

fn options() -> impl Strategy<Value = String> {
    let window = select(
        &["window: null", "window: null", "window_events: 1", "window_events: 30", "window: 0.003", "window: 1e9"][..],
    );
    let gvt_interval = select(&[1, 20, 256, 1_000_000][..]);
    let cancellation = select(&["lazy", "aggressive"][..]);
    let replay_share = select(&[0, 0, 1][..]);
    (window, gvt_interval, cancellation, replay_share).prop_map(|(window, interval, cancellation, share)| {
        format!("{window}, gvt_interval: {interval}, cancellation: {cancellation}, replay_share: {share}")
    })
}

fn selectors() -> impl Strategy<Value = &'static str> {
    select(
        &[
            "lists",
            "lists",
            "next-reaction",
            "next-reaction",
            "tree",
            "k-level",
            "composition-rejection",
            "rejection",
            "hybrid",
        ][..],
    )
}

/// A few walkers that stay within some sites of their starts.
const SPARSE: &str = "model: {kind: rules, species: [e, A], initial: {A: 0.005}, \
    processes: [{name: hop, from: [A, e], to: [e, A], rate: 1}]}, lattice: [256, 4], sample_times: [1, 8]";

proptest! {
    #![proptest_config(seeded(240))]

    #[test]
    fn it_commits_the_trajectory_of_relaxation(
        (problem, domains) in cut_problem(),
        selector in selectors(),
        options in options(),
        workers in 1..=5usize,
        hardship in select(&HARDSHIPS[..]),
    ) {
        assert_one_trajectory(&problem.replace("next-reaction", selector), &domains, &options, workers, hardship);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn it_does_so_with_long_moves_on_other_cells(
        problem in select(&PROBLEMS_ON_CELLS[1..]),
        domains in select(&["domains: 2", "domains: 7", "domains: [3, 2]"][..]),
        selector in selectors(),
        options in options(),
        workers in 2..=4usize,
        hardship in select(&HARDSHIPS[..]),
        seed: u32,
    ) {
        let problem = format!("{problem}, seed: {seed}, selector: {selector}");
        assert_one_trajectory(&problem, domains, &options, workers, hardship);
    }

    #[test]
    fn domains_in_which_nothing_happens_hold_no_one_up(
        selector in select(&["lists", "next-reaction"][..]),
        options in options(),
        workers in select(&[1, 2, 3, 16][..]),
        hardship in select(&HARDSHIPS[..]),
        seed: u32,
    ) {
        let problem = format!("{SPARSE}, seed: {seed}, selector: {selector}");
        let outcome = assert_one_trajectory(&problem, "domains: 32", &options, workers, hardship);
        let walkers = outcome.samples[1] * 1024.0;
        prop_assert!(walkers < 16.0, "with {walkers} walkers, no domain need be empty");
    }
}

const FILM: &str = "model: {kind: fractal, d_over_f: 1e4}, lattice: [256, 128], sample_times: 0.3";

fn run_film(selector: &str, options: &str) -> Outcome {
    run(&plan(&format!("{FILM}, selector: {selector}, engine: {{kind: time-warp, {options}}}")), 1)
}

#[test]
fn lazy_cancellation_spares_most_anti_messages_on_keyed_draws() {
    let lazy = run_film("next-reaction", "domains: 8");
    let aggressive = run_film("next-reaction", "domains: 8, cancellation: aggressive");
    assert!(counter(&lazy, "anti_messages") < 0.1 * counter(&aggressive, "anti_messages"));
    // What is not cancelled is the same trajectory's boundary events.
    let standing = |outcome| counter(outcome, "messages") - counter(outcome, "anti_messages");
    assert!((standing(&lazy) / standing(&aggressive) - 1.0).abs() < 0.1);
}

#[test]
fn the_counters_agree_with_each_other_and_a_window_bounds_the_log() {
    let outcome = run_film("lists", "domains: 4, window_events: 50");
    let undone = counter(&outcome, "rollbacks") * counter(&outcome, "rollback_depth");
    let events = outcome.events as f64;
    assert!((counter(&outcome, "committed_share") - events / (events + undone)).abs() < 1e-3);
    assert!(counter(&outcome, "efficiency_ideal") < counter(&outcome, "committed_share"));
    assert_eq!(counter(&outcome, "longest_log"), 50.0);
}

#[test]
fn a_lone_domain_wastes_nothing() {
    let outcome = run_film("lists", "domains: 1");
    assert_eq!(counter(&outcome, "rollbacks"), 0.0);
    assert_eq!(counter(&outcome, "efficiency_modelled"), 1.0);
    assert_eq!(counter(&run_film("lists", "domains: 1, window_events: 1"), "efficiency_modelled"), 1.0);
}

#[test]
fn replays_of_a_part_stand_for_the_whole_run() {
    let whole = run_film("next-reaction", "domains: 2, replay_share: 1");
    let in_part = run_film("next-reaction", "domains: 2");
    assert_ne!(whole.counters, in_part.counters);
    for (name, tolerance) in [("efficiency_modelled", 0.03), ("committed_share", 0.03), ("rollbacks", 0.1)] {
        let ratio = counter(&in_part, name) / counter(&whole, name);
        assert!((ratio - 1.0).abs() < tolerance, "{name}: {ratio}");
    }
    assert!(run_film("lists", "domains: 2, replay_share: 0").counters.is_empty());
}

#[test]
fn a_workflow_gives_it_the_seeds_of_relaxation() {
    let time_warp = run_film("lists", "domains: 6, decomposition: block, cancellation: aggressive, window: 0.01");
    let relaxation = run(&plan(&format!("{FILM}, engine: {{kind: relaxation, domains: 6, decomposition: block}}")), 1);
    assert!(committed(time_warp) == committed(relaxation));
}

#[test]
fn a_round_of_the_gvt_costs_one_exchange() {
    // Each of two busy domains makes one event, and waits for the round.
    let keys = "model: {kind: ising, beta: 0}, lattice: [100000], sample_times: 0.1, \
        engine: {kind: time-warp, domains: 2, window_events: 1}, cost_profile: {exchange: 20}";
    let outcome = run(&plan(keys), 1);
    let time = outcome.events as f64 / 2.0 / counter(&outcome, "efficiency_modelled");
    assert!((time / counter(&outcome, "gvt_rounds") - 21.0).abs() < 0.5, "{outcome:?}");
}

#[test]
fn a_replay_ends_at_any_prices() {
    for prices in ["exchange: 0, reduction: 1e9", "event: 1e-30, exchange: 0", "undo: 0, exchange: 16.3", "byte: 1e3"] {
        let keys = format!("{}, engine: {{kind: time-warp, domains: 6}}, cost_profile: {{{prices}}}", PROBLEMS[0]);
        let outcome = run(&plan(&keys), 1);
        assert!(counter(&outcome, "efficiency_modelled") > 0.0, "{prices}");
        assert_eq!(run(&plan(&keys), 3), outcome, "{prices}");
    }
}

#[test]
fn its_settings_do_not_move_a_sample_that_is_taken_by_events() {
    let run_with = |options: &str| {
        let keys = "model: {kind: fractal, d_over_f: 1e4}, lattice: [64, 64], sample_times: {every_events: 3e4, until_events: 1e5}";
        run(&plan(&format!("{keys}, engine: {{kind: time-warp, {options}}}")), 2)
    };
    let replayed = run_with("cancellation: aggressive");
    let plain = run_with("replay_share: 0, gvt_interval: 10");
    assert_eq!((replayed.own_times, replayed.state_hash), (plain.own_times, plain.state_hash));
}

#[test]
fn a_stretch_that_ends_at_the_gvt_loses_nothing() {
    // The window makes it take 500 rounds or more, and at so long an interval the workers meet after 32.
    let problem = "model: {kind: fractal, d_over_f: 1e4}, lattice: [128, 128], sample_times: 0.5, selector: lists";
    for hardship in [Hardship::None, Hardship::UnevenDelays] {
        assert_one_trajectory(
            problem,
            "domains: [8, 8]",
            "window: 0.001, gvt_interval: 65536, replay_share: 0",
            2,
            hardship,
        );
    }
}
