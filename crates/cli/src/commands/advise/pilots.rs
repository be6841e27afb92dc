//! The candidates, with their projected speeds.

use std::time::{Duration, Instant};

use parkmc_analysis::stats::median;
use parkmc_analysis::{Finding, Verdict};
use parkmc_core::base::RunError;
use parkmc_results::Run;
use parkmc_runner::MessagePrices;

use super::budget::seconds_until;
use super::problem::{Pilot, Problem, Setting};
use super::serial::{Race, measure};
use crate::error::Error;

/// Fewer replicas than this say too little of their own spread.
pub const FEWEST_REPLICAS: usize = 8;
/// A projection runs everything twice. One that takes this many times all domains' share of the serial time cannot win.
const HOPELESS_COST: f64 = 4.0;
/// Beside that, every pilot may take this long.
const LEAST_LIMIT_SECONDS: f64 = 0.05;
/// A pilot may take this many times its even share of the time that is left.
const MOST_SHARES: f64 = 3.0;
/// A short start favours some settings and slights others. So the finals take those within this factor of the best safe one.
const FINALIST_FACTOR: f64 = 1.6;
const FINAL_ROUNDS: u32 = 3;

/// A setting that has been projected.
pub struct Candidate {
    pub setting: Setting,
    pub is_exact: bool,
    /// The share of the problem's time that its pilots covered.
    pub share: f64,
    /// Over the fastest serial setting, for each of its projections.
    speed_ups: Vec<f64>,
    /// Its first projection.
    pub run: Run,
    /// What the projection took, over the serial time.
    cost: f64,
    pub measured_speed_up: Option<f64>,
    pub bias: Option<Finding>,
    pub replicas: usize,
    /// How many times the serial replicas it needs for the same error bar, if that is surely more.
    pub spread: Option<f64>,
}

impl Candidate {
    pub fn projected_speed_up(&self) -> f64 {
        median(&self.speed_ups)
    }

    /// The projected speed-up in reaching the same error bar.
    pub fn merit(&self) -> f64 {
        self.projected_speed_up() / self.spread.unwrap_or(1.0)
    }

    pub fn verdict(&self) -> Verdict {
        match &self.bias {
            _ if self.is_exact => Verdict::Equivalent,
            Some(finding) if self.replicas >= FEWEST_REPLICAS => finding.verdict,
            _ => Verdict::Undecided,
        }
    }

    pub fn is_safe(&self) -> bool {
        self.verdict() == Verdict::Equivalent
    }
}

pub struct Pilots<'a> {
    pub problem: &'a Problem<'a>,
    pub prices: MessagePrices,
    pub serial: Setting,
    /// The share of the problem's time that the longest pilots cover, and the serial seconds for it.
    pub share: f64,
    pub serial_seconds: f64,
    /// Best first.
    pub candidates: Vec<Candidate>,
    /// Settings that were stopped because they could no longer win, and those that the budget had no time for.
    pub hopeless: usize,
    pub untried: usize,
}

/// `None` if the projection has not ended by the deadline.
pub fn project(pilot: &Pilot, replica: u32, prices: MessagePrices, deadline: Instant) -> Result<Option<Run>, Error> {
    if 2.0 * pilot.setup_seconds() > seconds_until(deadline) {
        return Ok(None);
    }
    match pilot.case().project(replica, prices, &|| Instant::now() >= deadline) {
        Err(RunError::Interrupted) => Ok(None),
        run => run.map(Some).map_err(Error::run_failed),
    }
}

pub fn projected_seconds(run: &Run) -> f64 {
    run.figures["seconds_projected"]
}

impl<'a> Pilots<'a> {
    /// Projects each setting on the start that the selectors raced on.
    pub fn screen(
        problem: &'a Problem<'a>,
        race: &Race,
        settings: Vec<Setting>,
        prices: MessagePrices,
        deadline: Instant,
    ) -> Result<Self, Error> {
        let mut pilots = Self {
            problem,
            prices,
            serial: problem.serial(race.selectors[0]),
            share: race.share,
            serial_seconds: race.seconds,
            candidates: Vec::new(),
            hopeless: 0,
            untried: 0,
        };
        // Those that ran out of their share of the time get a second chance with what the others have left.
        let postponed = pilots.screen_in_turn(settings, deadline)?;
        let untried = pilots.screen_in_turn(postponed, deadline)?;
        pilots.untried = untried.len();
        pilots.rank();
        Ok(pilots)
    }

    /// Returns the settings that there was no time for.
    fn screen_in_turn(&mut self, settings: Vec<Setting>, deadline: Instant) -> Result<Vec<Setting>, Error> {
        let mut postponed = Vec::new();
        let count = settings.len();
        for (done, setting) in settings.into_iter().enumerate() {
            let left = count - done;
            let pilot = self.pilot(&setting);
            let domains = pilot.case().engine().domains() as f64;
            let hopeless_seconds =
                HOPELESS_COST * (domains * self.serial_seconds + pilot.setup_seconds()) + LEAST_LIMIT_SECONDS;
            let affordable_seconds = seconds_until(deadline) * (MOST_SHARES / left as f64).min(1.0);
            let limit = Duration::from_secs_f64(hopeless_seconds.min(affordable_seconds));
            match project(&pilot, 0, self.prices, Instant::now() + limit)? {
                Some(run) => self.candidates.push(Candidate {
                    setting,
                    is_exact: pilot.case().info().exact,
                    share: self.share,
                    speed_ups: vec![self.serial_seconds / projected_seconds(&run)],
                    cost: run.wall_seconds / self.serial_seconds,
                    run,
                    measured_speed_up: None,
                    bias: None,
                    replicas: 1,
                    spread: None,
                }),
                None if hopeless_seconds <= affordable_seconds => self.hopeless += 1,
                None => postponed.push(setting),
            }
        }
        Ok(postponed)
    }

    /// A setting that is known to fit, on the present share of the time.
    pub fn pilot(&self, setting: &Setting) -> Pilot {
        self.problem.plan(setting, self.share).expect("a setting that fits the problem fits a start of it")
    }

    pub fn rank(&mut self) {
        self.candidates.sort_by(|a, b| b.merit().total_cmp(&a.merit()));
    }

    /// The indices of the candidates that may yet win: the best exact one, then the others by rank.
    fn finalists(&self, is_whole_run: bool) -> Vec<usize> {
        let best_exact = self.candidates.iter().position(|candidate| candidate.is_exact);
        let to_beat = best_exact.map_or(1.0, |best| self.candidates[best].merit().max(1.0));
        let may_win = |&index: &usize| {
            let candidate = &self.candidates[index];
            (candidate.is_exact || is_whole_run) && FINALIST_FACTOR * candidate.merit() >= to_beat
        };
        let mut finalists: Vec<usize> = (0..self.candidates.len()).filter(may_win).collect();
        finalists.sort_by_key(|&index| Some(index) != best_exact);
        finalists
    }

    /// Projects the finalists again, in turns with the serial engine, on as much of the run as that does in `limit`.
    pub fn lengthen(&mut self, limit: Duration, deadline: Instant) -> Result<(), Error> {
        self.extend_share(limit, deadline)?;
        let serial = self.pilot(&self.serial);
        let finalists = self.finalists(self.share == 1.0);
        let mut serial_seconds = Vec::new();
        for round in 0..FINAL_ROUNDS {
            if serial.setup_seconds() + 4.0 * self.serial_seconds > seconds_until(deadline) {
                break;
            }
            serial_seconds.extend(measure(&serial, round, deadline)?);
            let reference = serial_seconds.last().copied().unwrap_or(self.serial_seconds);
            for &index in &finalists {
                self.project_again(index, round, reference, deadline)?;
            }
        }
        if !serial_seconds.is_empty() {
            self.serial_seconds = median(&serial_seconds);
        }
        self.rank();
        Ok(())
    }

    /// Raises the share to what the serial engine covers in `limit`, if there is time to find that out.
    fn extend_share(&mut self, limit: Duration, deadline: Instant) -> Result<(), Error> {
        let whole = self.problem.plan(&self.serial, 1.0).expect("it ran before");
        if self.share < 1.0 && whole.setup_seconds() + limit.as_secs_f64() < seconds_until(deadline) / 4.0 {
            let reached = whole.case().follow_serially(limit).map_err(Error::run_failed)?;
            if reached.time > self.share * self.problem.end_time() {
                self.share = reached.time / self.problem.end_time();
                self.serial_seconds = reached.seconds;
            }
        }
        Ok(())
    }

    fn project_again(
        &mut self,
        index: usize,
        replica: u32,
        serial_seconds: f64,
        deadline: Instant,
    ) -> Result<(), Error> {
        if self.candidates[index].cost * serial_seconds > seconds_until(deadline) {
            return Ok(());
        }
        let pilot = self.pilot(&self.candidates[index].setting);
        let Some(run) = project(&pilot, replica, self.prices, deadline)? else { return Ok(()) };
        let candidate = &mut self.candidates[index];
        let speed_up = serial_seconds / projected_seconds(&run);
        candidate.cost = run.wall_seconds / serial_seconds;
        if candidate.share < self.share && replica == 0 {
            candidate.share = self.share;
            candidate.speed_ups.clear();
            candidate.run = run;
        }
        candidate.speed_ups.push(speed_up);
        Ok(())
    }
}
