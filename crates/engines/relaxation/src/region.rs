use parkmc_core::comm::{NeighborExchange, Neighbors};
use parkmc_core::domain::{Event, Halting, Work};
use parkmc_core::engine::Job;
use parkmc_core::lattice::Patch;
use parkmc_core::select::{Seeds, Stamp};

use crate::{Relaxation, Rollback};

/// A domain with what it knows of its neighbours.
pub struct Region {
    pub domain: Box<dyn Halting>,
    neighbors: Neighbors,
    /// The neighbours' events in this cycle, as of the last exchange.
    received: Vec<Event>,
    /// Where those first differed from the ones before.
    pub first_difference: Option<Stamp>,
}

impl Region {
    pub fn new(engine: &Relaxation, job: &Job<'_>, number: usize) -> Self {
        let decomposition = engine.decomposition;
        let ghost_width = engine.ghost_width;
        let owned = decomposition.block(number);
        let seeds = Seeds { run: job.seed, domain: number };
        let patch = Patch::with_ghost_layer(owned, ghost_width);
        Self {
            domain: job.system.reversible_domain(patch, &owned.shrunk(ghost_width), seeds),
            neighbors: Neighbors::new(&decomposition, number, ghost_width, job.system.properties().writes),
            received: Vec::new(),
            first_difference: None,
        }
    }

    pub fn simulate(&mut self, limit: Stamp) -> Work {
        self.domain.advance_before(limit, &self.received)
    }

    /// Sends each boundary event to the neighbours that store a site of it; returns the bytes sent.
    pub fn send(&self, exchange: &mut NeighborExchange<Event>) -> u64 {
        self.neighbors.route(self.domain.reports(), |neighbor, event| exchange.send(neighbor, *event))
    }

    /// Takes the neighbours' latest events. If they differ from the last ones, goes back and returns the work undone.
    pub fn reconcile(&mut self, inbox: &mut Vec<Event>, rollback: Rollback) -> Option<Work> {
        inbox.sort_unstable();
        self.first_difference = Event::first_difference(inbox, &self.received);
        std::mem::swap(inbox, &mut self.received);
        inbox.clear();
        let difference = self.first_difference?;
        let undo_from = match rollback {
            Rollback::ToFirstDifference => difference,
            Rollback::ToCycleStart => Stamp::FIRST,
        };
        Some(self.domain.rewind(undo_from))
    }

    /// Returns the events committed.
    pub fn commit(&mut self) -> u64 {
        let events = self.domain.pending().events;
        self.domain.commit();
        self.received.clear();
        events
    }
}
