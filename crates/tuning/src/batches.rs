//! Which settings get more replicas before the next look at their biases.

use std::collections::BTreeSet;

use parkmc_analysis::Verdict;
use parkmc_analysis::standings::{REPLICAS_FOR_A_SPREAD, REPLICAS_OF_A_LEADER, SUSPECT_VARIANCE_RATIO};
use parkmc_analysis::stats::mean;
use parkmc_results::Run;
use parkmc_runner::Task;

use crate::pilots::{Candidate, FEWEST_REPLICAS, Pilots};
use crate::problem::Setting;

pub const SERIAL_CASE: usize = 0;
/// The candidates whose bias is pursued at one time, if only the fastest matters.
const CONTENDERS: usize = 3;
/// A batch is started only if there is time for this many times its estimate.
const CAUTION: f64 = 1.5;
/// Keeping and judging a run.
const BOOKKEEPING_SECONDS: f64 = 1e-4;
/// Enough to tell how widely serial runs spread.
const FEWEST_SERIAL_REPLICAS: usize = 16;
/// The chance that runs which spread as serial ones do are said to spread more, in any observable.
pub const SPREAD_FALSE_ALARM: f64 = 0.002;
/// The same where an alarm brings more replicas, which then correct a false one.
pub const PURSUED_SPREAD_FALSE_ALARM: f64 = 0.02;

/// How replicas are shared out.
#[derive(Clone, Copy)]
pub struct BatchRule {
    /// The next batch that fits in so many seconds; empty if there is none.
    pub next: fn(&Pilots<'_>, &Cases, f64) -> Vec<Wanted>,
    /// The chance of a false alarm about the spread of a setting with so many replicas.
    pub spread_false_alarm: fn(usize) -> f64,
}

impl BatchRule {
    pub const FOR_THE_FASTEST: Self = Self { next: for_the_fastest, spread_false_alarm: |_| SPREAD_FALSE_ALARM };
    pub const FOR_EACH_ENGINE: Self = Self {
        next: for_each_engine,
        spread_false_alarm: |replicas| {
            if replicas >= REPLICAS_OF_A_LEADER { PURSUED_SPREAD_FALSE_ALARM } else { SPREAD_FALSE_ALARM }
        },
    };
}

/// A case, and the replicas that it shall have in all.
#[derive(Clone, Copy)]
pub struct Wanted {
    case: usize,
    replicas: usize,
}

struct Case {
    setting: Setting,
    /// What a run takes on one core.
    seconds: f64,
    /// The replicas that have ended. A deadline can leave gaps among them.
    done: BTreeSet<u32>,
}

/// The cases of the pilots' workflow. The first is the serial one.
pub struct Cases {
    all: Vec<Case>,
    cores: usize,
}

impl Cases {
    pub fn on(cores: usize) -> Self {
        Self { all: Vec::new(), cores }
    }
    /// Adds a case with the runs that it has already.
    pub fn add(&mut self, setting: &Setting, seconds: f64, runs: &[Run]) {
        self.all.push(Case { setting: setting.clone(), seconds, done: runs.iter().map(|run| run.replica).collect() });
    }

    pub fn case_of(&self, candidate: &Candidate) -> Option<usize> {
        self.all.iter().position(|case| case.setting == candidate.setting)
    }

    /// Takes note of new runs, and of what they took.
    pub fn count(&mut self, runs: &[Run]) {
        for (number, case) in self.all.iter_mut().enumerate() {
            let of_case = runs.iter().filter(|run| run.case == number);
            let seconds: Vec<f64> = of_case.clone().map(|run| run.wall_seconds + run.setup_seconds).collect();
            if !seconds.is_empty() {
                case.seconds = mean(&seconds);
                case.done.extend(of_case.map(|run| run.replica));
            }
        }
    }

    pub fn tasks(&self, wanted: &[Wanted]) -> Vec<Task> {
        let mut tasks = Vec::new();
        for &Wanted { case, replicas } in wanted {
            let missing = (0..replicas as u32).filter(|replica| !self.all[case].done.contains(replica));
            tasks.extend(missing.map(|replica| Task { case, replica }));
        }
        tasks
    }

    fn fit(&self, wanted: &[Wanted], seconds: f64) -> bool {
        let of_task = |task: &Task| self.all[task.case].seconds + BOOKKEEPING_SECONDS;
        let on_one_core: f64 = self.tasks(wanted).iter().map(of_task).sum();
        CAUTION * on_one_core / self.cores as f64 <= seconds
    }

    fn doubled(&self, candidate: &Candidate) -> Option<Wanted> {
        Some(Wanted { case: self.case_of(candidate)?, replicas: (2 * candidate.replicas).max(FEWEST_REPLICAS) })
    }
}

fn most_replicas(wanted: &[Wanted]) -> Option<usize> {
    wanted.iter().map(|wanted| wanted.replicas).max()
}

/// The undecided candidates that would beat the best safe one. Those with the fewest replicas go first, so that one
/// which lies at the very margin cannot take all the time.
fn for_the_fastest(pilots: &Pilots<'_>, cases: &Cases, seconds: f64) -> Vec<Wanted> {
    let faster = pilots.candidates.iter().take_while(|candidate| !candidate.is_safe() && candidate.merit() > 1.0);
    let mut open: Vec<&Candidate> = faster.filter(|candidate| candidate.verdict() == Verdict::Undecided).collect();
    open.sort_by_key(|candidate| candidate.replicas);
    let mut wanted: Vec<Wanted> =
        open.into_iter().filter_map(|candidate| cases.doubled(candidate)).take(CONTENDERS).collect();
    if let Some(most) = most_replicas(&wanted) {
        // All are compared with the serial case, so it gets more, and goes first.
        wanted.insert(0, Wanted { case: SERIAL_CASE, replicas: 2 * most });
    }
    if cases.fit(&wanted, seconds) { wanted } else { Vec::new() }
}

/// Each approximate setting, on the selector and the shape of domains that make it fastest.
pub fn distinct_approximations<'a>(pilots: &'a Pilots<'_>) -> Vec<&'a Candidate> {
    let mut distinct: Vec<&Candidate> = Vec::new();
    for candidate in pilots.candidates.iter().filter(|candidate| !candidate.is_exact) {
        if !distinct.iter().any(|faster| faster.setting.is_a_variant_of(&candidate.setting)) {
            distinct.push(candidate);
        }
    }
    distinct
}

/// Why a candidate should have more replicas, from the most pressing reason on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Need {
    /// It may be its engine's best, and it beats the serial setting.
    MayWin,
    /// It is its engine's best so far, and it beats the serial setting.
    Leads,
    /// It may be its engine's best.
    MayLead,
    /// It has no place yet in the plane of time and bias.
    Unplaced,
}

/// Whether the bias found so far is well within the margin, so that more replicas are likely to show it safe.
fn is_promising(candidate: &Candidate) -> bool {
    let mut biases = candidate.bias.iter().flat_map(|finding| finding.biases());
    biases.all(|judged| 2.0 * judged.bias.difference.value.abs() <= judged.margin)
}

/// Replicas spread over all of an engine's undecided settings would decide none. So they go to the fastest, and to the
/// fastest that is promising.
fn is_pursued(candidate: &Candidate, pilots: &Pilots<'_>) -> bool {
    let is_open = |rival: &&Candidate| rival.verdict() == Verdict::Undecided && rival.replicas >= FEWEST_REPLICAS;
    let open = || pilots.of_engine(candidate.setting.engine_name()).filter(is_open);
    let pursued = [open().next(), open().find(|rival| is_promising(rival))];
    pursued.into_iter().flatten().any(|rival| rival.setting == candidate.setting)
}

fn need_of(candidate: &Candidate, pilots: &Pilots<'_>) -> Option<Need> {
    let best_safe = pilots.of_engine(candidate.setting.engine_name()).find(|rival| rival.is_safe());
    let may_lead = best_safe.is_none_or(|best| candidate.merit() >= best.merit());
    let beats_serial = candidate.merit() > 1.0;
    let is_unplaced = candidate.replicas < FEWEST_REPLICAS;
    let seems_to_spread = candidate.variance_ratio.is_some_and(|ratio| ratio >= SUSPECT_VARIANCE_RATIO);
    let replicas_to_lead = if seems_to_spread { REPLICAS_FOR_A_SPREAD } else { REPLICAS_OF_A_LEADER };
    match candidate.verdict() {
        Verdict::Undecided if !is_unplaced && !is_pursued(candidate, pilots) => None,
        Verdict::Undecided if may_lead && beats_serial => Some(Need::MayWin),
        Verdict::Undecided if may_lead && candidate.replicas < REPLICAS_OF_A_LEADER => Some(Need::MayLead),
        Verdict::Equivalent if may_lead && beats_serial && candidate.replicas < replicas_to_lead => Some(Need::Leads),
        _ => is_unplaced.then_some(Need::Unplaced),
    }
}

/// As many of the most pressing candidates as fit in the time. Every look costs confidence, so the batches are few and
/// large. The less pressing wait while they would take the time that a possible winner may need next.
fn for_each_engine(pilots: &Pilots<'_>, cases: &Cases, seconds: f64) -> Vec<Wanted> {
    let with_serial = |parallel: &[Wanted]| {
        let replicas = most_replicas(parallel).unwrap_or(0).max(FEWEST_SERIAL_REPLICAS);
        [&[Wanted { case: SERIAL_CASE, replicas }], parallel].concat()
    };
    let mut needy: Vec<&Candidate> = pilots.candidates.iter().collect();
    needy.retain(|candidate| cases.case_of(candidate).is_some() && need_of(candidate, pilots).is_some());
    // A pilot that had to be shortened tells least about the speed, and its runs are the likeliest to take long.
    let longest = pilots.candidates.iter().map(|candidate| candidate.start.share).fold(0.0, f64::max);
    needy.sort_by_key(|candidate| (need_of(candidate, pilots), candidate.start.share < longest, candidate.replicas));

    let mut parallel: Vec<Wanted> = Vec::new();
    let mut has_possible_winner = false;
    for candidate in needy {
        let is_pressing = need_of(candidate, pilots) <= Some(Need::Leads);
        let allowed_seconds = if is_pressing || !has_possible_winner { seconds } else { seconds / 4.0 };
        parallel.extend(cases.doubled(candidate));
        if cases.fit(&with_serial(&parallel), allowed_seconds) {
            has_possible_winner |= is_pressing;
        } else {
            parallel.pop();
        }
    }
    let wanted = with_serial(&parallel);
    if cases.tasks(&wanted).is_empty() || !cases.fit(&wanted, seconds) { Vec::new() } else { wanted }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_replica_that_a_deadline_cut_short_is_run_again_and_no_other() {
        let setting = Setting { selector: "lists", engine: "serial".into() };
        let cases = Cases { all: vec![Case { setting, seconds: 1.0, done: BTreeSet::from([0, 2]) }], cores: 1 };
        let tasks = cases.tasks(&[Wanted { case: SERIAL_CASE, replicas: 4 }]);
        let replicas: Vec<u32> = tasks.iter().map(|task| task.replica).collect();
        assert_eq!(replicas, [1, 3]);
    }
}
