//! The pilot runs: one of each candidate, then more of those whose bias decides the advice.

use std::time::Instant;

use parkmc_analysis::stats::mean;
use parkmc_analysis::{Finding, Verdict};
use parkmc_report::{Layout, Report};
use parkmc_results::{Results, Run};
use parkmc_runner::{Plan, Resources, Task, cores, run_on_threads};

use crate::prepared::program;
use crate::stop::Stop;

/// Fewer replicas than this say too little of their own spread.
const FEWEST_REPLICAS: usize = 8;
/// The candidates whose bias is pursued at one time.
const CONTENDERS: usize = 3;

/// A candidate with what the pilots say of it.
pub struct Standing {
    pub case: usize,
    pub efficiency: f64,
    /// None for an exact engine.
    pub bias: Option<Finding>,
    pub replicas: usize,
}

impl Standing {
    pub fn verdict(&self) -> Verdict {
        match &self.bias {
            None => Verdict::Equivalent,
            Some(_) if self.replicas < FEWEST_REPLICAS => Verdict::Undecided,
            Some(finding) => finding.verdict,
        }
    }
}

/// The plan's case 0 is the serial one.
pub struct Pilots<'a> {
    pub plan: &'a Plan,
    pub layout: &'a Layout,
    pub results: Results,
}

impl<'a> Pilots<'a> {
    pub fn new(plan: &'a Plan, layout: &'a Layout) -> Self {
        Self { plan, layout, results: Results::new(plan.manifest(program()), Vec::new()) }
    }

    /// Brings each of the cases up to so many replicas.
    pub fn run(&mut self, wanted: &[(usize, usize)]) -> Result<(), Stop> {
        let missing = |&(case, replicas): &(usize, usize)| {
            (self.results.runs_of(case).len()..replicas).map(move |replica| Task { case, replica: replica as u32 })
        };
        let tasks: Vec<Task> = wanted.iter().flat_map(missing).collect();
        let (manifest, mut runs) = std::mem::take(&mut self.results).into_parts();
        let keep = |run| {
            runs.push(run);
            Ok(())
        };
        let failures =
            run_on_threads(self.plan, &tasks, Resources { workers: Some(1), ..Resources::default() }, &(), keep)
                .map_err(Stop::run_failed)?;
        self.results = Results::new(manifest, runs);
        failures.first().map_or(Ok(()), |failure| Err(Stop::run_failed(failure)))
    }

    pub fn mean_of(&self, case: usize, value: impl Fn(&Run) -> f64) -> f64 {
        mean(&self.results.runs_of(case).iter().map(value).collect::<Vec<_>>())
    }

    /// The candidates that have run, fastest first.
    pub fn ranking(&self) -> Vec<Standing> {
        let report = Report::new(self.layout, &self.results);
        let standing = |case: usize| Standing {
            case,
            efficiency: self.mean_of(case, |run| run.figures.get("efficiency_modelled").copied().unwrap_or(f64::NAN)),
            bias: report.findings().iter().find(|finding| finding.is_bias() && finding.cases == [case]).cloned(),
            replicas: self.results.runs_of(case).len(),
        };
        let mut ranking: Vec<Standing> =
            (1..self.plan.cases().len()).map(standing).filter(|standing| standing.efficiency.is_finite()).collect();
        ranking.sort_by(|a, b| b.efficiency.total_cmp(&a.efficiency));
        ranking
    }

    /// Doubles the replicas of the undecided candidates that would beat the best safe one, while time allows. Those with
    /// the fewest go first, so that one which lies at the very margin cannot take all the time.
    pub fn decide(&mut self, deadline: Instant) -> Result<(), Stop> {
        loop {
            let ranking = self.ranking();
            let faster = ranking.iter().take_while(|standing| standing.verdict() != Verdict::Equivalent);
            let mut open: Vec<&Standing> = faster.filter(|standing| standing.verdict() == Verdict::Undecided).collect();
            open.sort_by_key(|standing| standing.replicas);
            let mut wanted: Vec<(usize, usize)> = open
                .iter()
                .take(CONTENDERS)
                .map(|standing| (standing.case, (2 * standing.replicas).max(FEWEST_REPLICAS)))
                .collect();
            let Some(most) = wanted.iter().map(|&(_, replicas)| replicas).max() else { return Ok(()) };
            wanted.push((0, 2 * most));
            let seconds = |&(case, replicas): &(usize, usize)| {
                replicas.saturating_sub(self.results.runs_of(case).len()) as f64
                    * self.mean_of(case, |run| 1e-4 + run.wall_seconds + run.setup_seconds)
            };
            if 1.3 * wanted.iter().map(seconds).sum::<f64>() / cores() as f64
                > deadline.saturating_duration_since(Instant::now()).as_secs_f64()
            {
                return Ok(());
            }
            self.run(&wanted)?;
        }
    }
}
