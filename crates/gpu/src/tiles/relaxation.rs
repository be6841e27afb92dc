//! Synchronous relaxation on tiles: exact.
//!
//! A cycle goes in *rounds*. In each, some unsettled tiles that are not neighbours make a pass, so later ones see the logs of
//! earlier ones. A tile is unsettled again only if a log that it reads has changed. The fixed point is the trajectory of the
//! serial next-reaction method on the same draws.
//!
//! A tile halts where a log or its count of events is full. The cycle is then repeated up to the earliest halt, with the
//! same draws. That moment follows from the trajectory before it alone, so ending there causes no bias. Simply trying a
//! shorter cycle would: it would draw afresh just where a burst was to come.

use parkmc_core::base::RunError;

use super::{Layout, Report, TICK_BITS, Teams, control};
use crate::batch::{Method, Run};
use crate::buffer::Buffer;
use crate::draws::Plan;
use crate::engine::Shape;
use crate::kernel::{Access, Kernel, dispatch};
use crate::lattices::OnDevice;

const SIDES: u64 = 8;
/// `round.wgsl` names them.
const ROUND_WORDS: u64 = 5;
const SCHEDULE_THREADS: u32 = 128;

pub struct Relaxation {
    teams: Teams,
    /// By run, domain and side.
    log_lengths: Buffer<u32>,
    /// They take turns, so that each can be cleared while the other is filled.
    rounds: [Round; 2],
    /// Those that the last cycle took. About so many are submitted before the host first looks.
    usual_rounds: usize,
}

/// The device itself lists the tiles of a round, and sizes its dispatch.
struct Round {
    words: Buffer<u32>,
    schedule: Kernel,
    passes: Kernel,
}

/// The entries of one log. Together they take 6 bytes for each site of a full tile.
fn log_capacity(layout: Layout) -> u32 {
    (layout.sites_per_tile() * 3 / 32).max(16)
}

impl Relaxation {
    /// The entries of all logs of one run.
    pub fn log_entries(layout: Layout) -> u64 {
        if layout.is_a_lone_domain() { 0 } else { layout.tile_count() * SIDES * u64::from(log_capacity(layout)) }
    }

    pub fn new(lattices: &OnDevice, shape: &Shape, layout: Layout, tables: &[u32]) -> Result<Self, RunError> {
        let OnDevice { gpu, runs, .. } = *lattices;
        let teams = Teams::new(lattices, shape, layout, tables)?;
        let logs = Buffer::<[u32; 2]>::new(gpu, u64::from(runs) * Self::log_entries(layout))?;
        let log_lengths = Buffer::new(gpu, u64::from(runs) * layout.tile_count() * SIDES)?;
        let shader = teams
            .shader
            .clone()
            .constant("LOG", log_capacity(layout))
            .array("values", &lattices.values, Access::Read)
            .array("end_values", &lattices.spare, Access::Write)
            .array("logs", &logs, Access::Write)
            .array("lengths", &log_lengths, Access::Write)
            .code(include_str!("neighbors.wgsl"))
            .code(include_str!("round.wgsl"))
            .code(include_str!("relaxation.wgsl"));
        let domains = runs * layout.domains();
        let list = Buffer::<u32>::new(gpu, domains.into())?;
        let scheduling = teams
            .with_plans
            .clone()
            .constant("THREADS", SCHEDULE_THREADS)
            .array("list", &list, Access::Write)
            .code(include_str!("neighbors.wgsl"))
            .code(include_str!("round.wgsl"))
            .code(include_str!("schedule.wgsl"));
        let round = |words: &Buffer<u32>, of_the_last: &Buffer<u32>| -> Result<Round, RunError> {
            let schedule = scheduling
                .clone()
                .array("round", words, Access::Atomic)
                .array("last_round", of_the_last, Access::Write)
                .kernel(domains.div_ceil(SCHEDULE_THREADS))?;
            let passes = shader
                .clone()
                .array("list", &list, Access::Read)
                .array("round", words, Access::Read)
                .kernel_sized_by(words)?;
            Ok(Round { words: words.clone(), schedule, passes })
        };
        let [even, odd] = [Buffer::new(gpu, ROUND_WORDS)?, Buffer::new(gpu, ROUND_WORDS)?];
        let rounds = [round(&even, &odd)?, round(&odd, &even)?];
        Ok(Self { teams, log_lengths, rounds, usual_rounds: 1 })
    }

    /// Takes rounds until all runs have settled, and returns the words of their reports.
    fn relax(&mut self, lattices: &OnDevice, plans: &[Plan]) -> Result<Vec<u32>, RunError> {
        let mut commands = self.teams.begin(lattices, plans);
        self.log_lengths.clear(&mut commands);
        self.rounds.iter().for_each(|round| round.words.clear(&mut commands));
        let mut rounds = self.rounds.iter().cycle();
        // A round with nothing to do costs far less than a look.
        let spare_rounds = self.usual_rounds.div_ceil(4);
        let mut count = self.usual_rounds + spare_rounds;
        loop {
            dispatch(&mut commands, rounds.by_ref().take(count).flat_map(|round| [&round.schedule, &round.passes]));
            let words = self.teams.survey_after(commands)?;
            if self.teams.are_all_settled(plans, &words) {
                let by_run = self.teams.reports_in(&words).map(|report| report.summary.round as usize);
                self.usual_rounds = by_run.fold(1, usize::max);
                return Ok(words);
            }
            commands = lattices.gpu.encoder();
            count = 4 + spare_rounds;
        }
    }
}

fn end_of_whole_cycle(run: &Run<'_>) -> Option<f64> {
    run.next_time(control::next_length(run))
}

fn whole_cycle(run: &Run<'_>) -> Plan {
    end_of_whole_cycle(run).map_or_else(Plan::default, |end| run.plan().lasting(end - run.course.time, TICK_BITS))
}

/// Takes the report of a plan that has settled. Returns what the run must still do in this cycle.
fn close_or_shorten(run: &mut Run<'_>, plan: Plan, report: &Report<'_>, domains: u32) -> Plan {
    let summary = report.summary;
    run.course.passes += u64::from(summary.passes);
    run.course.rounds += u64::from(summary.round);
    let reached = Plan { end: !summary.inverted_end, ..plan };
    if reached.end < plan.end && domains > 1 {
        return reached;
    }
    let whole_end = end_of_whole_cycle(run).filter(|_| reached.end == whole_cycle(run).end);
    run.course.cycle_length = control::length_after(run, reached.length(), summary, domains);
    run.course.time = whole_end.unwrap_or_else(|| run.time_after(reached.length()));
    run.count(summary.events.into(), report.by_process);
    run.close_cycle(reached);
    Plan::default()
}

impl Method for Relaxation {
    /// One cycle.
    fn step(&mut self, lattices: &OnDevice, runs: &mut [Run<'_>]) -> Result<(), RunError> {
        let mut plans: Vec<Plan> = runs.iter().map(whole_cycle).collect();
        if plans.iter().any(|plan| plan.end == 0) {
            // The values of the runs that stand still must outlast the copy back.
            let mut commands = lattices.gpu.encoder();
            lattices.values.copy_to(&lattices.spare, &mut commands);
            lattices.gpu.submit(commands);
        }
        let domains = self.teams.layout.domains();
        while plans.iter().any(|plan| plan.end > 0) {
            let words = self.relax(lattices, &plans)?;
            for ((run, plan), report) in runs.iter_mut().zip(&mut plans).zip(self.teams.reports_in(&words)) {
                if plan.end > 0 {
                    *plan = close_or_shorten(run, *plan, &report, domains);
                }
            }
        }
        let mut commands = lattices.gpu.encoder();
        lattices.spare.copy_to(&lattices.values, &mut commands);
        lattices.gpu.submit(commands);
        Ok(())
    }
}
