use parkmc_core::{Block, Domain, Event, Job, Patch, Post, Seeds, Stamp, Work};

use crate::{Relaxation, Rollback};

/// A domain with what it knows of its neighbours.
pub struct Region {
    pub domain: Box<dyn Domain>,
    /// Each neighbour with the sites that it stores.
    neighbors: Vec<(usize, Block)>,
    /// The neighbours' events in this cycle, as of the last exchange.
    received: Vec<Event>,
}

impl Region {
    pub fn new(engine: &Relaxation, job: &Job<'_>, number: usize) -> Self {
        let (layout, ghosts) = (engine.decomposition, engine.ghost_width);
        let owned = layout.block(number);
        let seeds = Seeds { run: job.seed, domain: number };
        let neighbors = layout.neighbors(number, ghosts + job.system.facts().writes);
        Self {
            domain: job.system.domain(Patch::with_rim(owned, ghosts), &owned.shrunk(ghosts), seeds),
            neighbors: neighbors.into_iter().map(|neighbor| (neighbor, layout.block(neighbor).grown(ghosts))).collect(),
            received: Vec::new(),
        }
    }

    pub fn simulate(&mut self, until: f64) -> Work {
        self.domain.advance(until, &self.received)
    }

    /// Posts each boundary event to the neighbours that store a site of it; returns the bytes posted.
    pub fn send(&self, post: &mut Post<Event>) -> u64 {
        let mut letters = 0;
        for event in self.domain.reports() {
            let lattice = self.domain.patch().lattice();
            let mut points = event.writes().map(|(site, _)| lattice.point(site));
            let (origin, other) = (points.next(), points.next());
            for (neighbor, stored) in &self.neighbors {
                if origin.into_iter().chain(other).any(|point| stored.contains(point)) {
                    post.send(*neighbor, *event);
                    letters += 1;
                }
            }
        }
        letters * size_of::<Event>() as u64
    }

    /// Takes the neighbours' latest events. If they differ from the last ones, goes back and returns the work undone.
    pub fn reconcile(&mut self, inbox: &mut Vec<Event>, rollback: Rollback) -> Option<Work> {
        inbox.sort_unstable();
        let same = inbox.iter().zip(&self.received).take_while(|(new, old)| new == old).count();
        let first_difference = inbox.get(same).into_iter().chain(self.received.get(same)).map(Event::stamp).min();
        std::mem::swap(inbox, &mut self.received);
        inbox.clear();
        first_difference.map(|stamp| {
            self.domain.rewind(match rollback {
                Rollback::ToFirstDifference => stamp,
                Rollback::ToCycleStart => Stamp::FIRST,
            })
        })
    }

    pub fn commit(&mut self) {
        self.domain.commit();
        self.received.clear();
    }
}
