use bytemuck::{Pod, Zeroable};
use parkmc_core::base::{Archive, RunError};
use parkmc_core::comm::{Transport, as_words};
use parkmc_core::domain::{Halt, Work};
use parkmc_core::engine::cost::{CostProfile, CriticalPath, IDEAL_UNDO};
use parkmc_core::engine::cycle::CycleReport;
use parkmc_core::engine::{Better, Counter, Outcome};
use parkmc_core::settings::Label;

use crate::Rollback;

pub const ITERATIONS_PER_CYCLE: Counter = Counter::new("iterations_per_cycle", Label::new("iterations per cycle", "I"))
    .in_table("$I$")
    .watched(Better::Lower);
/// By what share the busiest domain's events in a cycle exceed the mean.
pub const RELATIVE_FLUCTUATION: Counter =
    Counter::new("relative_fluctuation", Label::words("relative fluctuation")).in_table("fluctuation");

/// All that one iteration's all-reduce carries: sums over the domains, then maxima.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct IterationSummary {
    /// Domains that must repeat.
    pub unsettled: u64,
    /// Events that stand since the cycle began.
    pub events: u64,
    pub rate_shares: u64,
    /// Domains that have halted, and those of them at an unresolved wait.
    pub halted: u64,
    pub unresolved: u64,

    pub most_events: u64,
    /// With the rejected attempts.
    pub most_firings: u64,
    pub most_executed: u64,
    /// The bits of an `f64`. A cost is not negative, so they sort as it does.
    pub highest_work_cost: u64,
    pub most_undone: u64,
    pub most_bytes: u64,
    pub clock: u64,
}

impl IterationSummary {
    const SUMS: usize = std::mem::offset_of!(Self, most_events) / size_of::<u64>();

    pub fn note_simulation(&mut self, executed: Work, bytes: u64, costs: &CostProfile) {
        self.most_executed = self.most_executed.max(executed.firings());
        self.highest_work_cost = self.highest_work_cost.max(costs.of_work(executed).to_bits());
        self.most_bytes = self.most_bytes.max(bytes);
    }

    pub fn note_state(&mut self, standing: Work, rate_share: u64) {
        self.events += standing.events;
        self.most_events = self.most_events.max(standing.events);
        self.most_firings = self.most_firings.max(standing.firings());
        self.rate_shares += rate_share;
    }

    pub fn note_halt(&mut self, halt: Halt) {
        self.halted += 1;
        self.unresolved += u64::from(halt.is_unresolved);
    }

    pub fn note_rollback(&mut self, undone: Work) {
        self.unsettled += 1;
        self.most_undone = self.most_undone.max(undone.firings());
    }

    pub fn over_all_workers(mut self, link: &mut dyn Transport, scratch: &mut Vec<u64>) -> Result<Self, RunError> {
        let (sums, maxima) = as_words(&mut self).split_at_mut(Self::SUMS);
        link.all_reduce(sums, maxima, scratch)?;
        Ok(self)
    }
}

/// Sums over all cycles. They are made of global values, so every worker has the same.
#[derive(Debug)]
pub struct Counters {
    domains: usize,
    costs: CostProfile,
    reduction_cost: f64,
    rollback: Rollback,
    cycles: u64,
    iterations: u64,
    events: u64,
    most_events: u64,
    path: CriticalPath,
    iterations_before_cycle: u64,
    modelled_cost_before_cycle: f64,
}

impl Counters {
    pub fn new(domains: usize, costs: CostProfile, rollback: Rollback) -> Self {
        Self {
            domains,
            costs,
            reduction_cost: costs.of_reduction(domains),
            rollback,
            cycles: 0,
            iterations: 0,
            events: 0,
            most_events: 0,
            path: CriticalPath::default(),
            iterations_before_cycle: 0,
            modelled_cost_before_cycle: 0.0,
        }
    }

    pub fn count_iteration(&mut self, summary: &IterationSummary) {
        let undone = match self.rollback {
            _ if summary.unsettled == 0 => 0,
            // The published cost takes the busiest domain to be one of those that start again.
            Rollback::ToCycleStart => summary.most_executed,
            Rollback::ToFirstDifference => summary.most_undone,
        } as f64;
        self.iterations += 1;
        self.path.ideal += summary.most_executed as f64 + IDEAL_UNDO * undone;
        self.path.modelled += f64::from_bits(summary.highest_work_cost)
            + self.costs.undo * undone
            + self.costs.of_exchange(self.domains, summary.most_bytes)
            + self.reduction_cost;
    }

    /// Closes the cycle whose last iteration gave `summary`.
    pub fn count_cycle(&mut self, summary: &IterationSummary) -> CycleReport {
        self.cycles += 1;
        self.events += summary.events;
        self.most_events += summary.most_events;
        let report = CycleReport {
            events: summary.events as f64 / self.domains as f64,
            iterations: self.iterations - self.iterations_before_cycle,
            cost: self.path.modelled - self.modelled_cost_before_cycle,
            clock: summary.clock,
        };
        self.start_cycle();
        report
    }

    fn start_cycle(&mut self) {
        self.iterations_before_cycle = self.iterations;
        self.modelled_cost_before_cycle = self.path.modelled;
    }

    pub fn persist(&mut self, archive: &mut Archive) {
        archive.value(&mut self.cycles);
        archive.value(&mut self.iterations);
        archive.value(&mut self.events);
        archive.value(&mut self.most_events);
        archive.value(&mut self.path);
        self.start_cycle();
    }

    pub fn count_into(&self, outcome: &mut Outcome) {
        let cycles = self.cycles as f64;
        let mean_events = self.events as f64 / self.domains as f64;
        outcome.count(Counter::CYCLES, cycles);
        outcome.count(Counter::EVENTS_PER_CYCLE, mean_events / cycles);
        outcome.count(ITERATIONS_PER_CYCLE, self.iterations as f64 / cycles);
        outcome.count(RELATIVE_FLUCTUATION, (self.most_events as f64 - mean_events) / mean_events);
        outcome.counters.extend(self.path.efficiencies(self.events, self.domains));
    }
}
