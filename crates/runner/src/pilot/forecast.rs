//! How many events a run will have. Rates change as it goes on, so the whole time is followed, on a smaller lattice, and
//! with the fast steps slowed if there is no other way.

use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use parkmc_core::base::random::derive;
use parkmc_core::domain::{Continuation, System};
use parkmc_core::engine::Limits;
use parkmc_core::lattice::Lattice;
use parkmc_core::model::{Process, Reverse, Step};
use parkmc_steady::{BALANCE, Factors, Lesson};

use super::{Goal, Pilot, cut_down};
use crate::PlannedCase;
use crate::stretches::can_be_rescaled;

/// A small lattice, and how many events whose rates come from a table are spent on it.
struct Attempt {
    log2_sites: usize,
    events: f64,
}

/// They are tried in turn.
const ATTEMPTS: [Attempt; 2] = [Attempt { log2_sites: 12, events: 4e5 }, Attempt { log2_sites: 10, events: 1.6e6 }];
/// A stiff run that needs this many times the events of an attempt is not tried exactly again.
const HOPELESS: f64 = 20.0;
/// With its fast steps slowed, a model is followed for at most so many stretches.
const MOST_STRETCHES: u64 = 60;
const SEPARATION: f64 = 10.0;
const MEMORY: f64 = 0.5;
const EVENTS_PER_SITE_AND_STRETCH: u64 = 4;
const LEAST_EVENTS_PER_STRETCH: u64 = 5000;
/// A slowed step still happens `SEPARATION` times on each site in this share of the run.
const RESOLUTION: f64 = 0.25;
/// Steps that go back and forth are to blame if they have this share of the events.
const STIFF_SHARE: f64 = 0.9;
const MOST_STIFF_STEPS: usize = 4;
/// If their rates come from a table.
const EVENTS_OF_A_START: f64 = 1e6;

/// A whole serial run on the case's own lattice.
#[derive(Clone, Debug)]
pub(crate) struct Forecast {
    pub events: f64,
    pub seconds_per_event: f64,
    /// The time of the last event, if no other can follow.
    pub frozen_at: Option<f64>,
    /// If nearly all events go back and forth: the steps that have most of them.
    pub stiff_steps: Vec<String>,
}

/// Those of a plan's problems, so that cases which differ only in their engines share one.
#[derive(Default)]
pub(crate) struct Forecasts(Mutex<HashMap<String, Option<Forecast>>>);

/// What was seen on the small lattice, as it would have been without any factor.
#[derive(Default)]
struct Seen {
    time: f64,
    /// By process.
    counts: Vec<f64>,
    events: f64,
    /// The steps that have been slowed. Their counts are too few to show their balance.
    slowed: BTreeSet<usize>,
    /// Events per unit time, towards the end.
    late_rate: f64,
    is_frozen: bool,
    simulated_events: u64,
    spent: Duration,
}

impl Seen {
    fn events_by(&self, end: f64) -> f64 {
        if self.is_frozen || self.time == end { self.events } else { self.events + self.late_rate * (end - self.time) }
    }
}

fn counts_of(pilot: &Pilot, system: &dyn System) -> Vec<u64> {
    let properties = system.properties();
    properties.counts_in(&pilot.trajectory.tally())[..properties.processes.len()].to_vec()
}

fn follow_exactly(system: &dyn System, lattice: Lattice, seed: u64, end: f64, events: u64) -> Seen {
    let mut pilot = Pilot::new(system, lattice, seed);
    pilot.go(Goal { events: events / 2, ..Goal::time(end) });
    let halfway = pilot.time;
    if !pilot.is_frozen() {
        pilot.go(Goal { events, ..Goal::time(end) });
    }
    let in_second_half = (events / 2) as f64 / (pilot.time - halfway);
    // A burst can lie within one rounding of the time, and would then seem infinitely fast.
    let credible_rate = 2.0 * pilot.trajectory.firing_rate().max(events as f64 / pilot.time);
    Seen {
        time: if pilot.events() == 0 && pilot.is_frozen() { 0.0 } else { pilot.time },
        counts: counts_of(&pilot, system).into_iter().map(|count| count as f64).collect(),
        events: pilot.events() as f64,
        slowed: BTreeSet::new(),
        late_rate: in_second_half.min(credible_rate),
        is_frozen: pilot.is_frozen(),
        simulated_events: pilot.events(),
        spent: pilot.spent,
    }
}

/// `None` if the model takes no factors.
fn follow_rescaled(system: &dyn System, lattice: Lattice, seed: u64, end: f64) -> Option<Seen> {
    let mechanism = system.properties().mechanism();
    let sites = f64::from(lattice.sites());
    let events = (EVENTS_PER_SITE_AND_STRETCH * u64::from(lattice.sites())).max(LEAST_EVENTS_PER_STRETCH);
    let mut factors = Factors::new(system.properties(), lattice.sites());
    let mut continuation = Continuation::default();
    let mut seen = Seen { counts: vec![0.0; system.properties().processes.len()], ..Seen::default() };
    for stretch in 0..MOST_STRETCHES {
        continuation.step_factors = factors.by_step().to_vec();
        let mut pilot = Pilot::new(system.continued(&continuation)?.as_ref(), lattice, derive(seed, stretch));
        let time_left = end - seen.time;
        pilot.go(Goal { events, ..Goal::time(time_left) });
        let counts = counts_of(&pilot, system);
        let mut full_events = 0.0;
        for ((full, &count), process) in seen.counts.iter_mut().zip(&counts).zip(0..) {
            let unslowed = count as f64 / factors.by_step()[mechanism.direction_of(process).step];
            *full += unslowed;
            full_events += unslowed;
        }
        seen.slowed.extend((0..mechanism.steps().len()).filter(|&step| factors.by_step()[step] < 1.0));
        seen.events += full_events;
        seen.late_rate = full_events / pilot.time;
        seen.time = if pilot.time == time_left { end } else { seen.time + pilot.time };
        seen.is_frozen = pilot.is_frozen();
        seen.simulated_events += pilot.events();
        seen.spent += pilot.spent;
        if seen.time >= end || seen.is_frozen {
            break;
        }
        let least_slow_events = sites * pilot.time / (RESOLUTION * end);
        factors.adjust(&Lesson { counts: &counts, least_slow_events, memory: MEMORY }, SEPARATION);
        continuation.values = Some(Arc::from(pilot.trajectory.values()));
        continuation.time = seen.time;
    }
    Some(seen)
}

fn stiff_steps(system: &dyn System, seen: &Seen) -> Vec<String> {
    if seen.counts.is_empty() {
        return Vec::new();
    }
    let mechanism = system.properties().mechanism();
    let count_of = |process: &Process| seen.counts.get(usize::from(process.number)).copied().unwrap_or(0.0);
    let reverse_count = |step: &Step| step.reverse_process().map_or(0.0, count_of);
    let events_of = |step: &Step| count_of(&step.forward) + reverse_count(step);
    let is_balanced = |step: &&Step| {
        step.reverse == Reverse::Itself
            || seen.slowed.contains(&mechanism.direction_of(step.forward.number).step)
            || (count_of(&step.forward) - reverse_count(step)).abs() <= BALANCE * events_of(step)
    };
    let mut balanced: Vec<&Step> = mechanism.steps().iter().filter(is_balanced).collect();
    balanced.sort_by(|a, b| events_of(b).total_cmp(&events_of(a)));
    let mut events = 0.0;
    let last = balanced.iter().position(|step| {
        events += events_of(step);
        events > STIFF_SHARE * seen.events
    });
    let named = last.map_or(0, |last| MOST_STIFF_STEPS.min(last + 1));
    balanced[..named].iter().map(|step| step.name().to_owned()).collect()
}

/// A run on a small lattice.
struct Followed {
    lattice: Lattice,
    system: Box<dyn System>,
    seen: Seen,
}

impl PlannedCase {
    /// `None` if the case has no model, or no end in time.
    pub(crate) fn forecast(&self) -> Option<Forecast> {
        let case = &self.case;
        let end = self.job(0).end_time();
        if !case.has_model() || end == Limits::NO_END {
            return None;
        }

        let mut known = self.forecasts.0.lock().expect("a forecast does not panic");
        known.entry(self.problem()).or_insert_with(|| self.make_forecast(end)).clone()
    }

    /// See [`Forecast::stiff_steps`]. It takes little time, so without a forecast at hand it judges by a short start.
    pub(crate) fn stiff_steps(&self) -> Vec<String> {
        if !self.case.has_model() || !can_be_rescaled(self.system()) {
            return Vec::new();
        }
        let known = self.forecasts.0.lock().expect("a forecast does not panic").get(&self.problem()).cloned();
        known.flatten().map(|forecast| forecast.stiff_steps).or_else(|| self.stiff_steps_at_first()).unwrap_or_default()
    }

    fn stiff_steps_at_first(&self) -> Option<Vec<String>> {
        let lattice = cut_down(self.case.lattice, ATTEMPTS[1].log2_sites);
        let system = self.system_on(lattice, &self.catalog.first_selector(&self.case, false)?).ok()?;
        let events = (EVENTS_OF_A_START / system.properties().relative_event_cost) as u64;
        let job = self.job(0);
        Some(stiff_steps(system.as_ref(), &follow_exactly(system.as_ref(), lattice, job.seed, job.end_time(), events)))
    }

    /// All that a forecast depends on.
    fn problem(&self) -> String {
        let start = self.start.as_ref().map(|start| start.fingerprint);
        let end = self.job(0).end_time();
        format!("{} {} {end} {start:?}", self.case.simulated_model().identity(), self.case.lattice)
    }

    fn make_forecast(&self, end: f64) -> Option<Forecast> {
        let seed = self.job(0).seed;
        let selector = self.catalog.first_selector(&self.case, false)?;
        let mut latest = None;
        for Attempt { log2_sites, events } in ATTEMPTS {
            let lattice = cut_down(self.case.lattice, log2_sites);
            let Ok(system) = self.system_on(lattice, &selector) else { continue };
            let events = (events / system.properties().relative_event_cost.sqrt()) as u64;
            let seen = follow_exactly(system.as_ref(), lattice, seed, end, events);
            let has_ended = seen.is_frozen || seen.time == end;
            let is_stiff = !stiff_steps(system.as_ref(), &seen).is_empty();
            let is_hopeless = is_stiff && seen.events_by(end) > HOPELESS * seen.events;
            latest = Some(Followed { lattice, system, seen });
            if has_ended || is_hopeless {
                break;
            }
        }
        let Followed { mut lattice, mut system, mut seen } = latest?;
        if !seen.is_frozen && seen.time < end && !seen.counts.is_empty() {
            let smallest = cut_down(lattice, ATTEMPTS[1].log2_sites);
            if let Ok(smaller) = self.system_on(smallest, &selector) {
                (lattice, system) = (smallest, smaller);
            }
            let rescaled = follow_rescaled(system.as_ref(), lattice, seed, end);
            seen =
                rescaled.unwrap_or_else(|| follow_exactly(system.as_ref(), lattice, seed, end, seen.simulated_events));
        }
        Some(Forecast {
            events: seen.events_by(end) * f64::from(self.case.lattice.sites()) / f64::from(lattice.sites()),
            seconds_per_event: seen.spent.as_secs_f64() / seen.simulated_events.max(1) as f64,
            frozen_at: seen.is_frozen.then_some(seen.time),
            stiff_steps: stiff_steps(system.as_ref(), &seen),
        })
    }
}
