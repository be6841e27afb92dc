use parkmc_core::comm::{NeighborExchange, Neighbors};
use parkmc_core::domain::{Domain, Event, Work};
use parkmc_core::engine::Job;
use parkmc_core::lattice::Patch;
use parkmc_core::select::{Seeds, Stamp};

use crate::{Relaxation, Rollback};

/// A domain with what it knows of its neighbours.
pub struct Region {
    pub domain: Box<dyn Domain>,
    audience: Neighbors,
    /// The neighbours' events in this cycle, as of the last exchange.
    received: Vec<Event>,
}

impl Region {
    pub fn new(engine: &Relaxation, job: &Job<'_>, number: usize) -> Self {
        let layout = engine.decomposition;
        let ghosts = engine.ghost_width;
        let owned = layout.block(number);
        let seeds = Seeds { run: job.seed, domain: number };

        Self {
            domain: job.system.domain(Patch::with_ghost_layer(owned, ghosts), &owned.shrunk(ghosts), seeds),
            audience: Neighbors::new(&layout, number, ghosts, job.system.properties().writes),
            received: Vec::new(),
        }
    }

    pub fn simulate(&mut self, until: f64) -> Work {
        self.domain.advance(until, &self.received)
    }

    /// Posts each boundary event to the neighbours that store a site of it; returns the bytes posted.
    pub fn send(&self, post: &mut NeighborExchange<Event>) -> u64 {
        self.audience.route(self.domain.reports(), |neighbor, event| post.send(neighbor, *event))
    }

    /// Takes the neighbours' latest events. If they differ from the last ones, goes back and returns the work undone.
    pub fn reconcile(&mut self, inbox: &mut Vec<Event>, rollback: Rollback) -> Option<Work> {
        inbox.sort_unstable();
        let first_difference = Event::first_difference(inbox, &self.received);
        std::mem::swap(inbox, &mut self.received);
        inbox.clear();
        first_difference.map(|stamp| {
            self.domain.rewind(match rollback {
                Rollback::ToFirstDifference => stamp,
                Rollback::ToCycleStart => Stamp::FIRST,
            })
        })
    }

    /// Returns the events committed.
    pub fn commit(&mut self) -> u64 {
        let events = self.domain.pending().events;
        self.domain.commit();
        self.received.clear();
        events
    }
}
