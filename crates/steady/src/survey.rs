//! Whether a run's batches show a steady state, and which of them count.

use parkmc_core::model::ModelProperties;
use parkmc_results::Status;

use crate::Goal;
use crate::averaged::Averaged;
use crate::series::{Series, Summary};
use crate::stretches::Chain;
use crate::sums::Sums;

/// A run is not judged on fewer stretches.
pub const FEWEST_BATCHES: usize = 48;
/// The independent values that a named observable needs, and that any other does.
const INDEPENDENT_IF_NAMED: f64 = 20.0;
pub const INDEPENDENT: f64 = 10.0;
/// Each needs so many before the means are given as converged. A slow mode can lie quiet for a few correlation times, which
/// then look like ten or twenty, and a run that is looked at again and again would stop just there.
const INDEPENDENT_TO_CONVERGE: f64 = 30.0;
/// A state observable of at least this size must be steady too, since the named ones may follow it later.
const MAIN_SIZE: f64 = 0.02;
/// So must any that has gained or lost this many sites, and never gone back.
const ACCUMULATED_SITES: f64 = 2.5;
/// A rate has died if it has no more than so many events, and they are under this share of what it once was.
const STRAY_EVENTS: f64 = 10.0;
const FADED_SHARE: f64 = 1e-6;
/// The factors are still falling in this share of a short run, and a transient too small to see is lessened.
const ALWAYS_DROPPED: usize = 8;

/// What all rungs are judged by.
pub struct Subject<'a> {
    pub properties: &'a ModelProperties,
    pub sites: f64,
    pub goal: &'a Goal,
    /// See [`Averaged::of_a_sample`].
    pub sample: Vec<Option<Averaged>>,
}

pub struct Survey<'a> {
    /// The batches after the transient.
    pub kept: &'a [Sums],
    pub dropped: &'a [Sums],
    /// The sum of the kept ones.
    pub total: Sums,
    /// The observables that must be steady, by their places in a sample.
    pub watched: Vec<usize>,
    /// The named ones, in their order.
    pub named: Vec<Summary>,
    /// `Converged` if it is steady, whatever its errors.
    pub status: Status,
    /// The same, apart from any named observable that has had no events.
    pub status_of_the_rest: Status,
    pub has_a_fast_cycle: bool,
    /// Whether its errors can be relied on. A search can be steered by a shorter run.
    pub is_long_enough: bool,
}

/// What holds for one watched observable.
struct Judged {
    status: Status,
    is_long_enough: bool,
}

impl Subject<'_> {
    pub fn quantity(&self, observable: usize) -> &Averaged {
        self.sample[observable].as_ref().expect("only an observable with a mean is named or watched")
    }

    fn watched(&self, batches: &[Sums]) -> Vec<usize> {
        let late = Sums::total(self.properties, &batches[batches.len() / 2..]);
        let is_main = |&state: &usize| self.quantity(state).mean(&late).abs() >= MAIN_SIZE;
        let main = (0..self.properties.observables.len()).filter(is_main);
        self.goal.named.iter().copied().chain(main.filter(|state| !self.goal.named.contains(state))).collect()
    }

    fn accumulates(&self, kept: &[Sums]) -> bool {
        let change = |state| Series::of(&Averaged::State(state), kept).one_way_change(kept.len());
        (0..self.properties.observables.len()).any(|state| change(state) * self.sites >= ACCUMULATED_SITES)
    }

    fn judge(&self, observable: usize, kept: &[Sums]) -> Judged {
        let series = Series::of(self.quantity(observable), kept);
        let Summary { error, independent, .. } = series.summary();
        let is_named = self.goal.named.contains(&observable);
        let is_decorrelated = independent >= if is_named { INDEPENDENT_IF_NAMED } else { INDEPENDENT };
        let status = if is_named && error == 0.0 {
            Status::NoEvents
        } else if series.halves_differ() || (!is_decorrelated && series.one_way_change(4) > error) {
            Status::Drifting
        } else if is_decorrelated {
            Status::Converged
        } else {
            Status::TooShort
        };
        Judged { status, is_long_enough: independent >= INDEPENDENT_TO_CONVERGE }
    }

    /// Whether a named observable changed during the transient, and no longer does.
    fn has_died(&self, survey: &Survey<'_>) -> bool {
        let has_died = |(&observable, found): (&usize, &Summary)| {
            let quantity = self.quantity(observable);
            let earlier = Series::of(quantity, survey.dropped).summary();
            // A rare event may simply not have come again.
            let was_due = quantity.is_state() || earlier.mean.abs() * survey.total.exposure > STRAY_EVENTS;
            let has_stopped = found.error == 0.0 && earlier.error > 0.0 && was_due;
            let greatest_rate = survey.dropped.iter().map(|batch| quantity.mean(batch).abs()).fold(0.0, f64::max);
            let has_faded = quantity.numerator(&survey.total).abs() <= STRAY_EVENTS
                && STRAY_EVENTS / survey.total.exposure < FADED_SHARE * greatest_rate;
            has_stopped || (has_faded && !quantity.is_state())
        };
        self.goal.named.iter().zip(&survey.named).any(has_died)
    }

    pub fn survey<'b>(&self, batches: &'b [Sums], chain: &Chain) -> Survey<'b> {
        let watched = self.watched(batches);
        let transients = watched.iter().map(|&observable| Series::of(self.quantity(observable), batches).transient());
        let (dropped, kept) = batches.split_at(transients.fold(batches.len() / ALWAYS_DROPPED, usize::max));
        let named = self.goal.named.iter().map(|&named| Series::of(self.quantity(named), kept).summary()).collect();
        let judged: Vec<Judged> = watched.iter().map(|&observable| self.judge(observable, kept)).collect();
        let statuses = || judged.iter().map(|each| each.status);
        let lacks_events = statuses().any(|status| status == Status::NoEvents);
        let worst = statuses().filter(|&status| status != Status::NoEvents).max().unwrap_or(Status::Converged);
        let total = Sums::total(self.properties, kept);
        let has_a_fast_cycle = chain.has_a_fast_cycle();
        let is_long_enough = judged.iter().all(|each| each.is_long_enough);
        let mut survey = Survey {
            kept,
            dropped,
            total,
            watched,
            named,
            status: worst,
            status_of_the_rest: worst,
            has_a_fast_cycle,
            is_long_enough,
        };
        survey.status_of_the_rest = match worst {
            _ if chain.is_frozen() && batches.iter().all(|batch| batch.events == 0.0) => Status::NoEvents,
            _ if chain.is_frozen() => Status::Poisoned,
            _ if batches.len() < FEWEST_BATCHES => Status::TooShort,
            _ if (lacks_events || worst != Status::Converged) && self.has_died(&survey) => Status::Poisoned,
            _ if self.accumulates(kept) => Status::Drifting,
            _ => worst,
        };
        survey.status = survey.status_of_the_rest.max(if lacks_events { Status::NoEvents } else { Status::Converged });
        survey
    }
}

impl Survey<'_> {
    pub fn is_steady(&self) -> bool {
        self.status == Status::Converged
    }

    pub fn is_precise(&self, precision: f64) -> bool {
        let is_within = |found: &Summary| found.error <= precision * found.mean.abs();
        self.is_steady() && self.is_long_enough && self.named.iter().all(is_within)
    }

    /// Whether no step was slowed in the batches that count.
    pub fn is_exact(&self) -> bool {
        self.total.counts == self.total.full_counts
    }

    pub fn summary(&self, quantity: &Averaged) -> Summary {
        Series::of(quantity, self.kept).summary()
    }
}
