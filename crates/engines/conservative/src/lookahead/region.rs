//! One domain on its way through the rounds.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use parkmc_core::base::Archive;
use parkmc_core::base::random::{Bits, Stream, binomial, derive_named};
use parkmc_core::comm::NeighborExchange;
use parkmc_core::domain::{Event, ForwardDomain, Ghosted, Work};
use parkmc_core::engine::Job;
use parkmc_core::engine::cost::{CostProfile, CriticalPath};
use parkmc_core::lattice::Decomposition;
use parkmc_core::select::{Seeds, later};

use super::messages::{Messages, Record};
use super::schedule::{Conflict, Round, Schedule};
use crate::interior_patch;
use crate::latest::LatestWrites;
use crate::neighbor_set::NeighborSet;

/// Sums over the run.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Totals {
    pub events: u64,
    pub firings: u64,
    pub rounds: u64,
    /// It follows from the attempts alone, not from how the workers were scheduled.
    pub path: CriticalPath,
}

/// What a domain does next.
#[derive(Clone, Copy)]
enum Step {
    /// Draw a stretch's first round, unless the stretch is over.
    Plan,
    /// Run to the next conflict, or to the round's end.
    Run,
    /// Make this attempt, once the messages that it needs have come.
    Resolve(Conflict),
    /// Draw the next round, unless the stretch is over. That needs no messages, so it fills the wait for them.
    PlanAhead,
    /// Take in the rest of the last round's messages, once they have come.
    Finish { is_next_planned: bool },
}

/// What came of trying to take a step, best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stepped {
    Advanced,
    Waiting,
    AtTheEnd,
}

pub struct Region {
    pub domain: ForwardDomain,
    pub totals: Totals,
    pub messages: Messages,
    domains: usize,
    costs: CostProfile,
    schedule: Schedule,
    round_length: f64,
    /// It orders the independent attempts, and places them in time.
    stream: Stream,
    latest_writes: LatestWrites,
    next: Step,
    round: Round,
    /// From the domain's present to the end of the round.
    times_left: Range<f64>,
    reports: Vec<Event>,
}

impl Region {
    pub fn new(layout: &Decomposition, job: &Job<'_>, number: usize, round_length: f64) -> Self {
        let properties = job.system.properties();
        let owned = layout.block(number);
        let seeds = Seeds { run: job.seed, domain: number };
        let schedule = Schedule::new(layout, properties, job.seed, number);
        let patch = interior_patch(owned, properties);
        Self {
            domain: ForwardDomain::new(job.system, patch, &owned.shrunk(properties.ghost_width()), seeds),
            totals: Totals::default(),
            messages: Messages::new(layout, properties, number, schedule.neighbors()),
            domains: layout.domains(),
            costs: job.costs,
            schedule,
            round_length,
            stream: Seeds { run: derive_named(job.seed, "independent"), ..seeds }.stream(),
            latest_writes: LatestWrites::new(properties),
            next: Step::Plan,
            round: Round::default(),
            times_left: 0.0..0.0,
            reports: Vec::new(),
        }
    }

    /// Takes its next step towards time `until`, if it can. The exchange should be polled before the next.
    pub fn step(&mut self, until: f64, exchange: &mut NeighborExchange<Record>) -> Stepped {
        let step = self.next;
        self.next = match step {
            Step::Plan if self.times_left.end >= until => return Stepped::AtTheEnd,
            Step::Plan => {
                self.plan(until);
                Step::Run
            }
            Step::Run => match self.round.conflicts.pop_front() {
                Some(conflict) => {
                    self.run(conflict.stamp.time());
                    Step::Resolve(conflict)
                }
                None => {
                    self.run(self.times_left.end);
                    self.send(NeighborSet::ALL, exchange);
                    Step::PlanAhead
                }
            },
            Step::PlanAhead if self.times_left.end >= until => Step::Finish { is_next_planned: false },
            Step::PlanAhead => {
                self.plan(until);
                Step::Finish { is_next_planned: true }
            }
            Step::Resolve(conflict) if self.catch_up(conflict.receive_from) => {
                let work = self.domain.attempt(conflict.attempt, conflict.stamp);
                self.count(work);
                self.send(conflict.send_to, exchange);
                Step::Run
            }
            Step::Finish { is_next_planned } if self.catch_up(NeighborSet::ALL) => {
                self.latest_writes.clear();
                if is_next_planned { Step::Run } else { Step::Plan }
            }
            Step::Resolve(_) | Step::Finish { .. } => return Stepped::Waiting,
        };
        Stepped::Advanced
    }

    fn plan(&mut self, until: f64) {
        let start = self.times_left.end;
        self.times_left = start..later(start, self.round_length).min(until);
        self.schedule.plan(self.times_left.clone(), &mut self.round);
        self.stream.shuffle(&mut self.round.independent);
        self.totals.rounds += 1;
    }

    /// Runs the interior up to a time, with the independent attempts that fall before it.
    fn run(&mut self, time: f64) {
        let Range { start, end } = self.times_left;
        let independent = &mut self.round.independent;
        let count = if time == end {
            independent.len()
        } else {
            // Their times are uniform over what is left of the round.
            let share = (time - start) / (end - start);
            binomial(independent.len() as u64, share, &mut self.stream) as usize
        };
        let left = independent.len() - count;
        let work = self.domain.run_with(start..time, &independent[left..], &mut self.stream);
        independent.truncate(left);
        self.times_left.start = time;
        self.count(work);
    }

    fn count(&mut self, work: Work) {
        self.totals.events += work.events;
        self.totals.firings += work.firings();
        self.totals.path.add(work, 0, &self.costs);
    }

    fn send(&mut self, to: NeighborSet, exchange: &mut NeighborExchange<Record>) {
        self.reports.clear();
        self.domain.take_reports(&mut self.reports);
        self.messages.queue(&self.reports);
        self.messages.send(to, exchange, |bytes| {
            self.totals.path.modelled += self.costs.of_exchange(self.domains, bytes);
            self.totals.path
        });
    }

    /// Takes in the next message of each of some neighbours, if all have come; returns whether they have.
    fn catch_up(&mut self, from: NeighborSet) -> bool {
        let take = |event| self.domain.take_event(self.latest_writes.filter(event));
        let Some(longest) = self.messages.read(from, take) else { return false };
        self.totals.path = self.totals.path.max(longest);
        true
    }

    /// Saves or loads its state, between rounds.
    pub fn persist(&mut self, archive: &mut Archive) {
        self.domain.persist_state(archive);
        self.schedule.persist(archive);
        self.stream.persist(archive);
        archive.value(&mut self.times_left.end);
        archive.value(&mut self.totals);
    }
}
