use std::ops::Range;

use parkmc_core::base::{Archive, RunError};
use parkmc_core::comm::{NeighborExchange, Transport};
use parkmc_core::domain::Event;
use parkmc_core::engine::cost::CostProfile;
use parkmc_core::engine::cycle::CycleControl;
use parkmc_core::engine::{Cut, Job, LogBound, Outcome, Progress, Stepper};
use parkmc_core::model::Observe;
use parkmc_core::select::{Stamp, later};

use crate::counters::{Counters, IterationSummary};
use crate::region::Region;
use crate::{Relaxation, Rollback};

/// A cycle whose iterations have executed this much in each domain, and in all together, is given up like a burst.
const MOST_EXECUTED_EACH: u64 = 1 << 17;
const MOST_EXECUTED_IN_ALL: u64 = 1 << 24;
/// It is, as is one with a full log, once its iterations have executed this many times what stands.
const MOST_REPEATS: u64 = 4;
/// So is one with this many iterations more than `MOST_REPEATS` for each event that stands. Two domains can go on answering
/// each other's withdrawn events, one fast wait later each time, and never settle any.
const MOST_FRUITLESS_ITERATIONS: u64 = 256;

/// What the iterations of a cycle have cost, since it began or was last shortened.
#[derive(Clone, Copy, Default)]
struct Effort {
    iterations: u64,
    /// Along the critical path.
    executed: u64,
}

/// How far a cycle goes.
#[derive(Clone, Copy)]
struct Extent {
    /// The first stamp beyond it.
    limit: Stamp,
    /// Whether that lies just after an event, and not at the end of a time.
    is_cut: bool,
}

impl Extent {
    fn through(time: f64) -> Self {
        Self { limit: Stamp::new(time, u64::MAX), is_cut: false }
    }

    fn cut_at(limit: Stamp) -> Self {
        Self { limit, is_cut: true }
    }
}

pub struct Worker {
    domains: u64,
    costs: CostProfile,
    rollback: Rollback,
    regions: Vec<Region>,
    boundary_events: NeighborExchange<Event>,
    control: CycleControl,
    counters: Counters,
    log_bound: LogBound,
    /// The one that the domains have.
    most_firings: u64,
    /// About those of all domains in the last cycle, repeats included.
    last_firings: u64,
    /// The sum over all domains at the end of the last cycle.
    rate_shares: u64,
    scratch: Vec<u64>,
}

impl Worker {
    pub fn new(engine: &Relaxation, job: &Job<'_>, link: &dyn Transport) -> Self {
        let properties = job.system.properties();
        let domains = engine.decomposition.domains();
        let boundary_events = NeighborExchange::new(engine.decomposition, engine.ghost_width + properties.writes, link);
        Self {
            domains: domains as u64,
            costs: job.costs,
            rollback: engine.rollback,
            regions: boundary_events.carried().map(|number| Region::new(engine, job, number)).collect(),
            boundary_events,
            control: CycleControl::new(engine.cycle, properties, job.lattice, domains),
            counters: Counters::new(domains, job.costs, engine.rollback),
            log_bound: LogBound::new(domains),
            most_firings: 0,
            last_firings: 0,
            rate_shares: 0,
            scratch: Vec::new(),
        }
    }

    /// One iteration of the cycle that ends before `limit`: steps 1 to 3, and the all-reduce of step 4.
    fn iterate(&mut self, link: &mut dyn Transport, limit: Stamp) -> Result<IterationSummary, RunError> {
        self.control.scale_shares_to(limit.time());
        let mut summary = IterationSummary { clock: self.control.clock(), ..IterationSummary::default() };
        for region in &mut self.regions {
            let executed = region.simulate(limit);
            let bytes = region.send(&mut self.boundary_events);
            summary.note_simulation(executed, bytes, &self.costs);
            let rate_share = self.control.rate_share(region.domain.firing_rate());
            summary.note_state(region.domain.pending(), rate_share);
        }
        self.boundary_events.exchange(link)?;
        for (region, inbox) in self.regions.iter_mut().zip(self.boundary_events.inboxes()) {
            if let Some(undone) = region.reconcile(inbox, self.rollback) {
                summary.note_rollback(undone);
            }
            if let Some(halt) = region.domain.halt() {
                summary.note_halt(halt);
            }
        }
        summary.over_all_workers(link, &mut self.scratch)
    }

    /// Iterates until no domain's received events change; returns the last iteration's summary. It may bring the end
    /// forward.
    fn relax(&mut self, link: &mut dyn Transport, extent: &mut Extent) -> Result<IterationSummary, RunError> {
        let mut effort = Effort::default();
        self.last_firings = 0;
        loop {
            let mut summary = self.iterate(link, extent.limit)?;
            effort.iterations += 1;
            effort.executed += summary.most_executed;
            self.last_firings += summary.most_executed * self.domains;
            let shorter = self.shorter_extent(link, *extent, &summary, effort)?;
            if let Some(shorter) = shorter {
                *extent = shorter;
                self.undo_from(link, shorter.limit, &mut summary)?;
                effort = Effort::default();
            }
            self.counters.count_iteration(&summary);
            if summary.unsettled == 0 && shorter.is_none() {
                return Ok(summary);
            }
        }
    }

    /// Where the cycle should end instead: at the first halt, or at the first difference if its iterations cost too much.
    /// Each may settle only one event of a burst at a boundary and repeat all the rest, so its cost would go with the square
    /// of its length.
    fn shorter_extent(
        &self,
        link: &mut dyn Transport,
        extent: Extent,
        summary: &IterationSummary,
        Effort { iterations, executed }: Effort,
    ) -> Result<Option<Extent>, RunError> {
        if summary.halted > 0 {
            let own_first = self.regions.iter().filter_map(|region| region.domain.halt()).map(|halt| halt.at).min();
            let first_halt = own_first.unwrap_or(Stamp::NEVER).earliest_of_all_workers(link)?;
            if first_halt < extent.limit {
                return Ok(Some(Extent::cut_at(first_halt)));
            }
        }
        if summary.unsettled == 0 {
            return Ok(None);
        }
        let is_in_a_burst = !extent.is_cut && self.control.is_caught_in_a_burst(summary.most_events, executed);
        let is_endless = executed > MOST_EXECUTED_EACH.max(MOST_EXECUTED_IN_ALL / self.domains);
        let repeats_too_much = (extent.is_cut || is_endless) && executed > MOST_REPEATS * summary.most_firings;
        let is_fruitless = iterations > MOST_FRUITLESS_ITERATIONS + MOST_REPEATS * summary.events;
        if !is_in_a_burst && !repeats_too_much && !is_fruitless {
            return Ok(None);
        }
        let own_first = self.regions.iter().filter_map(|region| region.first_difference).min();
        let first_difference = own_first.unwrap_or(Stamp::NEVER).earliest_of_all_workers(link)?;
        // A whole burst can lie within one rounding of the time.
        let is_at_a_whole_time = first_difference.fine_time().fraction == 0;
        let shorter = if is_in_a_burst && is_at_a_whole_time {
            Extent::through(first_difference.time())
        } else {
            Extent::cut_at(first_difference.successor())
        };
        Ok((shorter.limit <= extent.limit).then_some(shorter))
    }

    fn undo_from(
        &mut self,
        link: &mut dyn Transport,
        from: Stamp,
        summary: &mut IterationSummary,
    ) -> Result<(), RunError> {
        let undone = self.regions.iter_mut().map(|region| region.domain.rewind(from).firings());
        let mut most_undone = undone.max().unwrap_or(0);
        link.all_reduce(&mut [], std::slice::from_mut(&mut most_undone), &mut self.scratch)?;
        summary.most_undone = summary.most_undone.max(most_undone);
        Ok(())
    }

    fn bound_the_logs(&mut self) {
        let most_firings = self.log_bound.firings(self.control.expected_firings());
        if std::mem::replace(&mut self.most_firings, most_firings) != most_firings {
            self.regions.iter_mut().for_each(|region| region.domain.halt_after(most_firings));
        }
    }

    /// Follows the commit of a cycle that was cut short.
    fn go_on_from(&mut self, cut: Cut, summary: &IterationSummary) {
        self.log_bound.note_halt(summary.most_firings);
        match cut.resumption() {
            // The rate at this moment is that of one fast step, which says nothing of the next cycle.
            Some(time) => self.regions.iter_mut().for_each(|region| region.domain.resume_at(time)),
            None => self.rate_shares = summary.rate_shares,
        }
    }
}

impl Stepper for Worker {
    /// One cycle.
    fn advance(&mut self, link: &mut dyn Transport, now: f64, until: f64) -> Result<Progress, RunError> {
        self.control.scale_shares_to(now);
        self.bound_the_logs();
        if now == 0.0 {
            // An empty iteration tells every worker the initial rate.
            self.rate_shares = self.iterate(link, Extent::through(0.0).limit)?.rate_shares;
        }
        let planned_end = later(now, self.control.length(self.rate_shares));
        let mut extent = Extent::through(planned_end.min(until));
        let summary = self.relax(link, &mut extent)?;
        let events = self.regions.iter_mut().map(Region::commit).sum();
        let report = self.counters.count_cycle(&summary);
        if extent.is_cut {
            let cut = Cut { at: extent.limit, is_unresolved: summary.unresolved > 0 };
            self.go_on_from(cut, &summary);
            return Ok(Progress { time: cut.time_reached(now, until), events });
        }
        let time = extent.limit.time();
        // A cycle that a sample time or a burst has shortened says little about T.
        if time == planned_end {
            self.control.learn(report);
        }
        self.log_bound.note_no_halt();
        self.rate_shares = summary.rate_shares;
        Ok(Progress { time, events })
    }

    fn firings_of_last_step(&self) -> u64 {
        self.last_firings
    }

    fn follow_ramp(&mut self, now: f64) -> Result<(), RunError> {
        self.regions.iter_mut().for_each(|region| region.domain.follow_ramp(now));
        Ok(())
    }

    fn parts(&self) -> Vec<&dyn Observe> {
        self.regions.iter().map(|region| region.domain.as_ref() as &dyn Observe).collect()
    }

    fn finish(&mut self, _: &mut dyn Transport, outcome: &mut Outcome) -> Result<(), RunError> {
        self.counters.count_into(outcome);
        Ok(())
    }

    fn carried(&self) -> Range<usize> {
        self.boundary_events.carried()
    }

    fn persist_shared(&mut self, archive: &mut Archive) {
        archive.value(&mut self.rate_shares);
        self.control.persist(archive);
        self.counters.persist(archive);
        self.log_bound.persist(archive);
    }

    fn persist_domain(&mut self, nth: usize, archive: &mut Archive) {
        self.regions[nth].domain.persist(archive);
    }
}
