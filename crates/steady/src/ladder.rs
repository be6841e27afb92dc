//! A run's rungs, and which of them goes on.

use parkmc_results::Status;

use crate::Rescaling;
use crate::bias::{Comparison, RATIO, Verdict, differ_grossly};
use crate::rung::Rung;
use crate::survey::{FEWEST_BATCHES, Subject, Survey};

/// A search starts here. A step is slowed only while it has ten times its net count, so a rung below this one is the
/// lowest that differs from it by the whole ratio.
const FIRST_SEPARATION: f64 = 40.0;
/// A rung that is only compared with gets at most this many times the stretches of the one that is reported.
const MOST_FOR_A_PARTNER: u64 = 16;
/// The same, for the lowest of a search.
const MOST_FOR_THE_LOWEST: u64 = 2;

/// A rung that gains less than this is followed by an exact one, which costs little more than the next and needs no other.
const LEAST_GAIN: f64 = 2.0 * RATIO;
/// After so many stretches a rung may be left though it is not steady: if it has died, or is far from the one below.
const STRETCHES_TO_GIVE_UP: u64 = 3 * FEWEST_BATCHES as u64;

/// An exact run cannot hurry on to see whether its chemistry returns, so it waits longer.
const EXACT_STRETCHES_TO_GIVE_UP: u64 = 4096;

/// Rungs are named by their separations.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Decision {
    GoOn(f64),
    /// A new rung, from the state of another or else from the model's initial one.
    Add {
        separation: f64,
        from: Option<f64>,
    },
    Done,
}

pub struct Surveyed<'a> {
    pub rung: &'a Rung,
    pub survey: Survey<'a>,
}

impl Surveyed<'_> {
    /// Whether more of it would show nothing new.
    pub fn is_dead(&self) -> bool {
        let chain = &self.rung.chain;
        let has_had_its_chance = match self.survey.is_exact() {
            true => chain.stretches() >= EXACT_STRETCHES_TO_GIVE_UP,
            false => chain.stretches() >= STRETCHES_TO_GIVE_UP && chain.can_be_slowed_no_further(),
        };
        chain.is_frozen() || (self.survey.status == Status::Poisoned && has_had_its_chance)
    }

    fn go_on(&self) -> Decision {
        Decision::GoOn(self.rung.separation())
    }

    fn followed_at(&self, separation: f64) -> Decision {
        // Too small a separation can poison a surface that a greater one keeps alive.
        Decision::Add { separation, from: (!self.is_dead()).then_some(self.rung.separation()) }
    }

    fn climb(&self) -> Decision {
        let gains = self.is_dead() || self.survey.total.gain() >= LEAST_GAIN;
        self.followed_at(if gains { RATIO * self.rung.separation() } else { f64::INFINITY })
    }

    fn until_precise(&self, precision: f64) -> Decision {
        if self.is_dead() || self.survey.is_precise(precision) { Decision::Done } else { self.go_on() }
    }

    /// Whether it has had all that a rung gets which is only compared with another.
    fn has_had_enough_beside(&self, other: &Self) -> bool {
        self.is_dead() || self.rung.chain.stretches() > MOST_FOR_A_PARTNER * other.rung.chain.stretches()
    }

    /// How much one more event would lessen the variance of its named means.
    fn gain_from_an_event(&self) -> f64 {
        let relative_variances = self.survey.named.iter().map(|found| (found.error / found.mean).powi(2));
        relative_variances.fold(0.0, f64::max) / self.rung.events()
    }
}

pub struct Ladder<'a> {
    subject: &'a Subject<'a>,
    pub rescaling: Option<&'a Rescaling>,
    /// By rising separation.
    pub rungs: Vec<Surveyed<'a>>,
}

pub fn first_separation(rescaling: Option<&Rescaling>) -> f64 {
    rescaling.map_or(f64::INFINITY, |rescaling| rescaling.separation.unwrap_or(FIRST_SEPARATION))
}

fn least_known<'a>(lower: &'a Surveyed<'a>, upper: &'a Surveyed<'a>) -> &'a Surveyed<'a> {
    if lower.gain_from_an_event() > upper.gain_from_an_event() { lower } else { upper }
}

impl<'a> Ladder<'a> {
    pub fn new(subject: &'a Subject<'a>, rescaling: Option<&'a Rescaling>, rungs: &'a [Rung]) -> Self {
        let mut rungs: Vec<_> = rungs.iter().map(|rung| Surveyed { rung, survey: rung.survey(subject) }).collect();
        rungs.sort_by(|a, b| a.rung.separation().total_cmp(&b.rung.separation()));
        Self { subject, rescaling, rungs }
    }

    fn at(&self, separation: f64) -> Option<&Surveyed<'a>> {
        self.rungs.iter().find(|surveyed| surveyed.rung.separation() == separation)
    }

    fn steady_at(&self, separation: f64) -> Option<&Survey<'a>> {
        self.at(separation).map(|surveyed| &surveyed.survey).filter(|survey| survey.is_steady())
    }

    fn is_a_search(&self) -> bool {
        self.rescaling.is_some_and(|rescaling| rescaling.separation.is_none())
    }

    /// The separation that a rung's bias is measured against.
    fn partner_of(&self, separation: f64) -> f64 {
        if separation < FIRST_SEPARATION { separation * RATIO } else { separation / RATIO }
    }

    /// `None` unless the rung and its partner are both steady.
    pub fn comparison(&self, separation: f64) -> Option<Comparison<'_>> {
        let partner = self.partner_of(separation);
        let lower = separation.min(partner);
        Some(Comparison {
            below: self.at(lower / RATIO).map(|below| &below.survey),
            lower: self.steady_at(lower)?,
            upper: self.steady_at(separation.max(partner))?,
            is_of_the_lower: separation < partner,
        })
    }

    /// The rung whose means are given. Of a search, that is the highest which has come to an end or to a steady state.
    pub fn reported(&self) -> &Surveyed<'a> {
        let first = first_separation(self.rescaling);
        let higher =
            self.rungs.iter().rev().filter(|surveyed| self.is_a_search() && surveyed.rung.separation() > first);
        let mut settled =
            higher.filter(|surveyed| surveyed.survey.status == Status::Poisoned || surveyed.survey.is_steady());
        settled.next().or(self.at(first)).expect("the first rung is always there")
    }

    /// What holds for all the reported means.
    pub fn status(&self) -> Status {
        let Surveyed { rung, survey } = self.reported();
        if survey.status == Status::Poisoned && self.steady_at(RATIO * rung.separation()).is_some() {
            return Status::Biased;
        }
        if survey.status_of_the_rest == Status::Converged && !survey.is_long_enough {
            return Status::TooShort;
        }
        if survey.status_of_the_rest != Status::Converged || survey.is_exact() {
            return survey.status_of_the_rest;
        }
        let has_three_rungs = !self.is_a_search() || rung.separation() > FIRST_SEPARATION;
        let verdict = self.comparison(rung.separation()).map(|comparison| comparison.verdict(self.subject));
        if has_three_rungs && verdict == Some(Verdict::Within) { Status::Converged } else { Status::BiasUndecided }
    }

    pub fn decide(&self) -> Decision {
        let precision = self.subject.goal.precision;
        let leading = if self.is_a_search() { &self.rungs[self.rungs.len() - 1] } else { self.reported() };
        if leading.survey.is_exact() {
            leading.until_precise(precision)
        } else if !leading.is_dead() && !leading.survey.is_steady() {
            if self.is_a_search() && self.is_hopeless(leading) { leading.climb() } else { leading.go_on() }
        } else if self.is_a_search() {
            self.search_from(leading)
        } else {
            self.measure_bias_of(leading)
        }
    }

    /// Far too small a separation can keep the factors from ever settling.
    fn is_hopeless(&self, top: &Surveyed<'a>) -> bool {
        let lower = self.at(top.rung.separation() / RATIO).filter(|lower| !lower.is_dead());
        let is_far = lower.is_some_and(|lower| differ_grossly(&lower.survey, &top.survey));
        top.rung.chain.stretches() >= STRETCHES_TO_GIVE_UP && (is_far || top.survey.total.gain() < LEAST_GAIN)
    }

    fn measure_bias_of(&self, reported: &Surveyed<'a>) -> Decision {
        let until_precise = reported.until_precise(self.subject.goal.precision);
        if until_precise != Decision::Done {
            return until_precise;
        }
        let separation = reported.rung.separation();
        // Only a greater separation can tell whether a death is the model's own.
        let of_partner = if reported.is_dead() { RATIO * separation } else { self.partner_of(separation) };
        let Some(partner) = self.at(of_partner) else { return reported.followed_at(of_partner) };
        let has_had_enough = partner.has_had_enough_beside(reported);
        match self.comparison(separation).map(|comparison| comparison.verdict(self.subject)) {
            None if !partner.survey.is_steady() && !has_had_enough => partner.go_on(),
            Some(Verdict::Open) => least_known(partner, reported).go_on(),
            // The bias is stated, so it must be known as well as the mean.
            Some(Verdict::TooLarge) if !has_had_enough => partner.until_precise(self.subject.goal.precision),
            _ => Decision::Done,
        }
    }

    /// The top rung is dead or steady.
    fn search_from(&self, top: &Surveyed<'a>) -> Decision {
        let separation = top.rung.separation();
        let climb = top.climb();
        let lower = self.at(separation / RATIO);
        if top.is_dead() {
            return if lower.is_some_and(Surveyed::is_dead) { Decision::Done } else { climb };
        }
        if separation == FIRST_SEPARATION && top.survey.total.gain() < LEAST_GAIN {
            return climb;
        }
        let Some(lower) = lower else { return top.followed_at(separation / RATIO) };
        let is_unsettled = !lower.survey.is_steady() && !lower.has_had_enough_beside(top);
        if separation == FIRST_SEPARATION {
            let may_go_on = lower.rung.chain.stretches() < MOST_FOR_THE_LOWEST * top.rung.chain.stretches();
            return if is_unsettled && may_go_on { lower.go_on() } else { climb };
        }
        match self.comparison(separation).map(|comparison| comparison.verdict(self.subject)) {
            None if is_unsettled && !differ_grossly(&lower.survey, &top.survey) => lower.go_on(),
            Some(Verdict::Within) => top.until_precise(self.subject.goal.precision),
            Some(Verdict::Open) => {
                let below = self.at(separation / (RATIO * RATIO)).filter(|below| !below.has_had_enough_beside(top));
                below.into_iter().fold(least_known(lower, top), least_known).go_on()
            }
            None | Some(Verdict::TooLarge) => climb,
        }
    }
}
