//! Measuring this machine's costs for the modelled efficiency.
//!
//! Each cost is timed alone, by the calls that engines make. No engine is run, so how well the costs predict a
//! measured efficiency is a fair test of the cost model.

use std::hint::black_box;
use std::time::{Duration, Instant};

use parkmc_core::base::RunError;
use parkmc_core::comm::{NeighborExchange, Transport};
use parkmc_core::domain::{Event, SerialProblem, System};
use parkmc_core::lattice::{Decomposition, Lattice, Patch};
use parkmc_core::select::{Seeds, Stamp};
use parkmc_core::settings::{SettingError, Settings};

use crate::pilot::{Goal, Pilot, cut_down};
use crate::{MessagePrices, PlannedCase};

/// Measured times, in seconds.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Calibration {
    /// An event in the serial engine with its fastest selector: the unit of all costs.
    pub serial_event: f64,
    /// An event in a domain, while every worker is busy.
    pub domain_event: f64,
    /// A rejected attempt.
    pub rejected: f64,
    /// Undoing an event.
    pub undo: f64,
    /// An exchange of empty messages with the neighbouring workers.
    pub exchange: f64,
    /// One more byte in such an exchange.
    pub byte: f64,
    /// An all-reduce, per log₂ of the workers.
    pub reduction: f64,
    /// The parts of a message's time, for projections.
    pub messages: MessagePrices,
}

impl Calibration {
    /// The keys of a `cost_profile`, in event times.
    pub fn prices(&self) -> [(&'static str, f64); 6] {
        [
            ("event", self.domain_event),
            ("rejected", self.rejected),
            ("undo", self.undo),
            ("exchange", self.exchange),
            ("byte", self.byte),
            ("reduction", self.reduction),
        ]
        .map(|(key, seconds)| (key, seconds / self.serial_event))
    }
}

/// Each time is the median of this many trials, which take turns so that a slow spell falls on all alike.
const TRIALS: usize = 9;
const MESSAGES: usize = 20_000;
const LONG_MESSAGE_EVENTS: usize = 32;
/// Each trial of the event costs follows the case until this many events, or to its end.
const EVENTS: u64 = 8_000_000;
/// Another selector may need far longer for them.
const LONGEST_TRIAL: Duration = Duration::from_secs(5);
/// The length of a cycle while events are timed. Long enough that reading the clock does not count.
const FIRINGS_PER_CYCLE: f64 = 500.0;

const MOST_CYCLES: u64 = 40_000;
/// A cycle is at most this many of the shortest mean waits of a site, in case a slow event sets off fast ones.
const MOST_WAITS_PER_CYCLE: f64 = 1e6;
/// The time of fewer events than this is mostly that of reading the clock.
const LEAST_EVENTS: u64 = 100;
const MOST_FIRINGS_PER_EVENT: u64 = 10_000;

impl PlannedCase {
    /// Refuses a case that has too few events for [`calibrate`] to time.
    pub fn require_events_to_time(&self) -> Result<(), SettingError> {
        if !self.case.has_model() {
            let cause = format!("`{}` simulates no model, so it has no events to time", self.case.engine.kind());
            return Err(SettingError::new("engine", cause, "calibrate with a workflow whose last case has a model"));
        }
        let DomainTimes { events, firings, .. } = time_domain(self, 0);
        if events >= LEAST_EVENTS.max(firings / MOST_FIRINGS_PER_EVENT) {
            return Ok(());
        }
        let cause = format!("a trial has {events} events in {firings} attempts, which are too few to time one");
        let cure =
            "use a larger lattice, `selector: lists`, or rates that differ less, and end while events still happen";
        Err(SettingError::new("model", cause, cure))
    }
}

/// Measures the costs of a case's model and selector on one domain's size, and of `link`. Every worker calls it; there
/// must be at least two. Worker 0's result counts.
pub fn calibrate(case: &PlannedCase, link: &mut dyn Transport) -> Result<Calibration, RunError> {
    if link.workers() < 2 {
        return Err(RunError::Failed("messages cannot be timed with one worker".into()));
    }
    case.require_events_to_time().map_err(|error| RunError::Failed(error.to_string()))?;
    let mut trials = Vec::new();
    for seed in 0..TRIALS as u64 {
        trials.push(run_trial(case, seed, link)?);
    }
    let messages = MessagePrices::measure(link)?;
    link.barrier()?;
    let median_of = |time: fn(&Trial) -> f64| {
        let mut times: Vec<f64> = trials.iter().map(time).collect();
        times.sort_by(f64::total_cmp);
        times[TRIALS / 2]
    };
    Ok(Calibration {
        serial_event: median_of(|trial| trial.serial.event),
        domain_event: median_of(|trial| trial.domain.event),
        rejected: median_of(|trial| trial.serial.rejected),
        undo: median_of(|trial| trial.domain.undo),
        exchange: median_of(|trial| trial.exchange),
        byte: median_of(|trial| trial.byte),
        reduction: median_of(|trial| trial.reduction),
        messages,
    })
}

/// One measurement of each time in a [`Calibration`].
struct Trial {
    serial: SerialTimes,
    domain: DomainTimes,
    exchange: f64,
    byte: f64,
    reduction: f64,
}

fn run_trial(case: &PlannedCase, seed: u64, link: &mut dyn Transport) -> Result<Trial, RunError> {
    // All workers time a domain at once, as in a parallel run. Then one alone times the serial engine.
    link.barrier()?;
    let domain = time_domain(case, seed);
    link.barrier()?;
    let serial = if link.worker() == 0 { time_serial(case, seed, &domain)? } else { SerialTimes::default() };

    let exchange = time_exchange(link, 0)?;
    let long_exchange = time_exchange(link, LONG_MESSAGE_EVENTS)?;
    let byte = (long_exchange - exchange).max(0.0) / (LONG_MESSAGE_EVENTS * size_of::<Event>()) as f64;
    let reduction = time_all_reduce(link)? / (link.workers() as f64).log2();
    Ok(Trial { serial, domain, exchange, byte, reduction })
}

/// [`calibrate`] on so many threads.
pub fn calibrate_threads(case: &PlannedCase, threads: usize) -> Result<Calibration, RunError> {
    parkmc_transport::threads::run(threads, |link| calibrate(case, link))
}

fn domain_lattice(case: &PlannedCase) -> Lattice {
    // Every worker holds one. This size is beyond any cache already.
    const LOG2_MOST_SITES: usize = 24;
    let lattice = case.case.domain_size.unwrap_or(case.case.lattice);
    if lattice.sites() > 1 << LOG2_MOST_SITES { cut_down(lattice, LOG2_MOST_SITES) } else { lattice }
}

struct DomainTimes {
    events: u64,
    firings: u64,
    /// The seconds for one event, and for undoing one firing.
    event: f64,
    undo: f64,
    /// How far the trial went, and its attempts at the bound for each event.
    until: f64,
    attempts_per_event: f64,
}

/// Runs one domain in short cycles. Every tenth is undone and repeated, to time the undo.
fn time_domain(case: &PlannedCase, seed: u64) -> DomainTimes {
    let patch = Patch::whole(domain_lattice(case));
    let end = case.job(0).end_time();
    let unwatched = *patch.owned();
    let sites = f64::from(patch.owned().sites());
    let mut domain = case.system.reversible_domain(patch, &unwatched, Seeds { run: seed, domain: 0 });
    let mut now = 0.0;
    let mut events = 0;
    let mut undone = 0;
    let mut cycles = 0u64;
    let mut undo_seconds = 0.0;
    let mut undo_and_repeat_seconds = 0.0;
    let mut firings = 0;
    let longest_cycle = MOST_WAITS_PER_CYCLE / case.system.properties().rates.bound();
    let start = Instant::now();
    while now < end && events < EVENTS && cycles < MOST_CYCLES && domain.firing_rate() > 0.0 {
        let cycle = longest_cycle.min(FIRINGS_PER_CYCLE / domain.firing_rate());
        now = end.min(now + cycle);
        let work = domain.advance_before(Stamp::new(now, u64::MAX), &[]);
        events += work.events;
        firings += work.firings();
        if cycles.is_multiple_of(10) {
            let start = Instant::now();
            undone += domain.rewind(Stamp::FIRST).firings();
            undo_seconds += start.elapsed().as_secs_f64();
            domain.advance_before(Stamp::new(now, u64::MAX), &[]);
            undo_and_repeat_seconds += start.elapsed().as_secs_f64();
        }
        domain.commit();
        cycles += 1;
    }
    DomainTimes {
        events,
        firings,
        event: (start.elapsed().as_secs_f64() - undo_and_repeat_seconds) / events.max(1) as f64,
        undo: undo_seconds / undone.max(1) as f64,
        until: now,
        attempts_per_event: case.system.properties().rates.bound() * sites * now / events.max(1) as f64,
    }
}

#[derive(Default)]
struct SerialTimes {
    /// An event with the fastest selector.
    event: f64,
    /// A rejected attempt.
    rejected: f64,
}

/// Times the serial engine over the same span of simulated time as a domain's trial.
fn time_serial(case: &PlannedCase, seed: u64, span: &DomainTimes) -> Result<SerialTimes, RunError> {
    let event = time_fastest_event(case, seed, span)?;
    let rejected = time_attempt(case, seed)?;
    Ok(SerialTimes { event, rejected })
}

fn system_on(case: &PlannedCase, lattice: Lattice, selector: &Settings) -> Result<Box<dyn System>, RunError> {
    case.system_on(lattice, selector).map_err(|error| RunError::Failed(error.to_string()))
}

fn time_fastest_event(case: &PlannedCase, seed: u64, span: &DomainTimes) -> Result<f64, RunError> {
    let lattice = domain_lattice(case);
    let problem = SerialProblem { lattice, attempts_per_event: span.attempts_per_event };
    let mut fastest = f64::INFINITY;
    for selector in &case.catalog.fastest_selectors(&case.case, problem, case.system.properties()) {
        let mut pilot = Pilot::new(system_on(case, lattice, selector)?.as_ref(), lattice, seed);
        pilot.go(Goal { events: EVENTS, effort: LONGEST_TRIAL, time: span.until });
        fastest = fastest.min(pilot.spent.as_secs_f64() / pilot.firings.max(1) as f64);
    }
    Ok(fastest)
}

fn time_attempt(case: &PlannedCase, seed: u64) -> Result<f64, RunError> {
    let lattice = domain_lattice(case);
    let patch = Patch::whole(lattice);
    let selector = case
        .catalog
        .first_selector(&case.case, true)
        .ok_or_else(|| RunError::Failed("no selector makes attempts on this model, so none can be timed".to_owned()))?;
    let mut domain = system_on(case, lattice, &selector)?.reversible_domain(
        patch.clone(),
        patch.owned(),
        Seeds { run: seed, domain: 0 },
    );
    let start = Instant::now();
    let step = FIRINGS_PER_CYCLE / domain.firing_rate();
    let mut firings = 0;
    for cycle in 1..=1000 {
        firings += domain.advance_before(Stamp::new(f64::from(cycle) * step, u64::MAX), &[]).firings();
        domain.commit();
    }
    Ok(start.elapsed().as_secs_f64() / firings.max(1) as f64)
}

/// An exchange on a ring of one domain for each worker, in which each sends this many events.
fn time_exchange(link: &mut dyn Transport, events: usize) -> Result<f64, RunError> {
    let workers = link.workers();
    let ring = Lattice::new(&[2 * workers as u64]).expect("two sites for each worker are a lattice");
    let decomposition = Decomposition::new(ring, [workers as u32, 1, 1]);
    let mut exchange = NeighborExchange::<[u64; size_of::<Event>() / 8]>::new(decomposition, 1, link);
    let next = (link.worker() + 1) % workers;
    time_each(link, |link| {
        for _ in 0..events {
            exchange.send(next, Default::default());
        }
        exchange.exchange(link)?;
        black_box(&mut exchange.inboxes()[0]).clear();
        Ok(())
    })
}

fn time_all_reduce(link: &mut dyn Transport) -> Result<f64, RunError> {
    let mut sums = [0; 3];
    let mut maxima = [0; 6];
    let mut scratch = Vec::new();
    time_each(link, |link| link.all_reduce(&mut sums, &mut maxima, &mut scratch))
}

/// The mean seconds of a step in which all workers take part.
fn time_each(
    link: &mut dyn Transport,
    mut step: impl FnMut(&mut dyn Transport) -> Result<(), RunError>,
) -> Result<f64, RunError> {
    link.barrier()?;
    let start = Instant::now();
    for _ in 0..MESSAGES {
        step(link)?;
    }
    Ok(start.elapsed().as_secs_f64() / MESSAGES as f64)
}
