//! Timing each engine's best setting afresh, in turns with the serial engine. The pilots that chose it are not used,
//! since the best of many noisy timings is too good.
//!
//! A projection for many processors can take a hundred times the serial run. So the entrants are compared on the longest
//! start of the run that the time allows. Those that are far behind and slow to run get a shorter one.

use std::time::Duration;

use parkmc_analysis::Verdict;
use parkmc_analysis::standings::MOST_TIMED_RUNS;
use parkmc_analysis::stats::median;
use parkmc_results::leaderboard::Processors;

use crate::Error;
use crate::clock::Deadline;
use crate::pilots::{Candidate, Pilots, project, projected_seconds};
use crate::serial::{Start, measure};

/// Each start takes the serial engine half as long as the next, down to the whole over 2 to this power.
const HALVINGS: i32 = 7;
/// The first start is the longest on which all entrants are expected to take no more than this share of the time.
const FIRST_SHARE: f64 = 0.25;
/// A run is stopped at this many times what it was expected to take, and a moment more.
const PATIENCE: f64 = 4.0;
const MOMENT_SECONDS: f64 = 0.5;
/// An entrant this many times slower than the best goes further only if that takes less than its even share of the time.
const FAR_BEHIND: f64 = 3.0;
/// Entrants within this factor of the best safe one get a run in every round that has time for them.
const CLOSE: f64 = 1.5;

pub struct Entrant<'a> {
    pub candidate: &'a Candidate,
    /// What its runs cover.
    pub start: Start,
    pub speed_ups: Vec<f64>,
    /// What a run and its serial partner take, over the serial time.
    cost: f64,
}

impl<'a> Entrant<'a> {
    fn new(candidate: &'a Candidate, processors: Processors) -> Self {
        let cost = if processors.is_projected { candidate.cost } else { candidate.projected_speed_up().recip() };
        Self { candidate, start: candidate.start, speed_ups: Vec::new(), cost: 1.0 + cost }
    }

    fn seconds_on(&self, start: Start) -> f64 {
        self.cost * start.serial_seconds
    }

    /// By its pilots until it has had a run.
    fn merit(&self) -> f64 {
        if self.speed_ups.is_empty() {
            return self.candidate.merit();
        }
        median(&self.speed_ups) / self.candidate.spread.unwrap_or(1.0)
    }
}

pub struct Rounds<'a> {
    pilots: &'a Pilots<'a>,
    processors: Processors,
    deadline: Deadline<'a>,
    /// How long after that a run that has started may go on.
    grace: Duration,
    pub entrants: Vec<Entrant<'a>>,
    /// The longest start that could be run, timed anew.
    pub longest: Start,
}

impl<'a> Rounds<'a> {
    pub fn run(
        pilots: &'a Pilots<'a>,
        candidates: &[&'a Candidate],
        processors: Processors,
        allowed: Duration,
    ) -> Result<Self, Error> {
        let entrants = candidates.iter().map(|candidate| Entrant::new(candidate, processors)).collect();
        let deadline = Deadline::after(pilots.problem.clock, allowed);
        let mut rounds = Self { pilots, processors, deadline, grace: allowed / 3, entrants, longest: pilots.start };
        rounds.time_the_serial_run()?;
        rounds.lengthen()?;
        rounds.repeat()?;
        Ok(rounds)
    }

    fn time_the_serial_run(&mut self) -> Result<(), Error> {
        let serial = self.pilots.pilot(&self.pilots.serial);
        let mut seconds = vec![self.longest.serial_seconds];
        for replica in 0..2 {
            seconds.extend(measure(&serial, replica, self.deadline)?.map(|run| run.seconds));
        }
        self.longest.serial_seconds = median(&seconds);
        Ok(())
    }

    /// From the shortest on.
    fn starts(&self) -> Result<Vec<Start>, Error> {
        let mut starts = Vec::new();
        for halvings in (1..=HALVINGS).rev() {
            let limit = Duration::from_secs_f64(self.longest.serial_seconds / 2f64.powi(halvings));
            starts.push(Start::taking(limit, self.pilots.problem, &self.pilots.serial)?);
        }
        starts.retain(|start| start.share < self.longest.share);
        starts.push(self.longest);
        Ok(starts)
    }

    fn best_safe_merit(&self) -> f64 {
        let safe = self.entrants.iter().filter(|entrant| entrant.candidate.is_safe());
        safe.map(Entrant::merit).fold(1.0, f64::max)
    }

    /// Whether an entrant goes on to a start.
    fn goes_on(&self, index: usize, start: Start) -> bool {
        let entrant = &self.entrants[index];
        let even_seconds = FIRST_SHARE * self.deadline.seconds_left() / self.entrants.len() as f64;
        FAR_BEHIND * entrant.merit() >= self.best_safe_merit() || entrant.seconds_on(start) <= even_seconds
    }

    /// The longest of these starts that some entrants can run within a share of the time that is left.
    fn affordable(&self, starts: &[Start], indices: &[usize], share: f64) -> Option<usize> {
        starts.iter().rposition(|&start| {
            let going_on = indices.iter().filter(|&&index| self.goes_on(index, start));
            let seconds: f64 = going_on.map(|&index| self.entrants[index].seconds_on(start)).sum();
            seconds <= share * self.deadline.seconds_left()
        })
    }

    /// A first run for everyone, and then a second on a longer start if the first shows that there is time.
    fn lengthen(&mut self) -> Result<(), Error> {
        let starts = self.starts()?;
        let everyone: Vec<usize> = (0..self.entrants.len()).collect();
        let first = self.affordable(&starts, &everyone, FIRST_SHARE).unwrap_or(0);
        for &index in &everyone {
            let own = starts[..=first].iter().rposition(|&start| self.goes_on(index, start)).unwrap_or(0);
            // A pilot can mislead about the cost, and no engine should lose its figure to that.
            for &start in starts[..=own].iter().rev().step_by(2) {
                if self.time(index, start, 0)? {
                    break;
                }
            }
        }
        let longer = &starts[first + 1..];
        let mut timed = everyone;
        timed.retain(|&index| !self.entrants[index].speed_ups.is_empty());
        if let Some(second) = self.affordable(longer, &timed, 1.0) {
            timed.retain(|&index| self.goes_on(index, longer[second]));
            for index in timed {
                self.time(index, longer[second], 0)?;
            }
        }
        Ok(())
    }

    /// Further rounds, for possible winners and for what is quick to run.
    fn repeat(&mut self) -> Result<(), Error> {
        for replica in 1..MOST_TIMED_RUNS {
            let best = self.best_safe_merit();
            for index in 0..self.entrants.len() {
                let entrant = &self.entrants[index];
                let may_win = entrant.candidate.verdict() != Verdict::Biased && CLOSE * entrant.merit() >= best;
                let claimants = if may_win { 1.0 } else { self.entrants.len() as f64 * f64::from(replica) };
                let has_time = claimants * entrant.seconds_on(entrant.start) <= self.deadline.seconds_left();
                if has_time && !entrant.speed_ups.is_empty() {
                    self.time(index, entrant.start, replica)?;
                }
            }
        }
        Ok(())
    }

    /// A serial run and then the entrant's. Returns whether both ended in time.
    fn time(&mut self, index: usize, start: Start, replica: u32) -> Result<bool, Error> {
        let pilots = self.pilots;
        let entrant = &mut self.entrants[index];
        let pilot = pilots.pilot_on(&entrant.candidate.setting, start.share);
        let expected_seconds = entrant.seconds_on(start) + pilot.setup_seconds();
        let clock = pilots.problem.clock;
        let started = clock.now();
        let limit = self.deadline.later_by(self.grace).or_within(PATIENCE * expected_seconds + MOMENT_SECONDS);
        let Some(serial) = measure(&pilots.pilot_on(&pilots.serial, start.share), replica, limit)? else {
            return Ok(false);
        };
        let seconds = if self.processors.is_projected {
            let run = project(&pilot, replica, pilots.prices, limit)?;
            run.filter(|run| start.is_done_by(&pilot, run.events)).map(|run| projected_seconds(&run))
        } else {
            let run = measure(&pilot, replica, limit)?;
            run.filter(|run| start.is_done_by(&pilot, run.events)).map(|run| run.seconds)
        };
        entrant.cost = (clock.now() - started).as_secs_f64() / start.serial_seconds;
        let Some(seconds) = seconds else { return Ok(false) };
        if start.share != entrant.start.share {
            entrant.speed_ups.clear();
        }
        entrant.start = start;
        entrant.speed_ups.push(serial.seconds / seconds);
        Ok(true)
    }
}
