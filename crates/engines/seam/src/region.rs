//! A domain with what it knows of its neighbours.

use parkmc_core::base::Archive;
use parkmc_core::comm::{NeighborExchange, Neighbors};
use parkmc_core::domain::{BandDomain, Event, SiteValue};
use parkmc_core::engine::Job;
use parkmc_core::lattice::Decomposition;
use parkmc_core::select::{Seeds, Stamp};

use crate::Seam;

pub struct Region {
    pub domain: Box<dyn BandDomain>,
    decomposition: Decomposition,
    number: usize,
    /// The frozen layers beyond the halo, which its rates read.
    frozen_layers: u32,
    halo: u32,
    /// The neighbours by what their own rates read.
    readers: Neighbors,
    /// The neighbours by what they store at the present halo.
    holders: Neighbors,
    changes: Vec<SiteValue>,
}

impl Region {
    pub fn new(engine: &Seam, job: &Job<'_>, number: usize, halo: u32) -> Self {
        let decomposition = engine.decomposition;
        let properties = job.system.properties();
        let seeds = Seeds { run: job.seed, domain: number };
        let domain = job.system.band_domain(decomposition.block(number), halo, engine.halo.widest, seeds);
        Self {
            domain: domain.expect("`seam` needs a selector that can draw its waits afresh"),
            decomposition,
            number,
            frozen_layers: properties.ghost_width(),
            halo,
            readers: Neighbors::new(&decomposition, number, properties.ghost_width(), properties.writes),
            holders: Neighbors::new(&decomposition, number, halo + properties.ghost_width(), 0),
            changes: Vec::new(),
        }
    }

    /// Sends its own events at the seams; returns the bytes.
    pub fn send_seam_events(&self, exchange: &mut NeighborExchange<Event>) -> u64 {
        self.readers.route(self.domain.seam_events(), |neighbor, event| exchange.send(neighbor, *event))
    }

    /// The first of the neighbours' events that its halo did not predict, or the first that it made up.
    pub fn first_disagreement(&self, from_neighbors: &mut [Event]) -> Stamp {
        from_neighbors.sort_unstable();
        Event::first_difference(from_neighbors, self.domain.predicted_events()).unwrap_or(Stamp::NEVER)
    }

    /// Sends what the neighbours need to bring their halos up to date, and to widen them to `next_halo`; returns the bytes.
    pub fn send_changes(&mut self, next_halo: u32, exchange: &mut NeighborExchange<SiteValue>) -> u64 {
        let mut bytes = 0;
        let mut send = |neighbor, change| {
            exchange.send(neighbor, change);
            bytes += size_of::<SiteValue>() as u64;
        };
        self.domain.changes(&mut self.changes);
        for change in self.changes.drain(..) {
            for neighbor in self.holders.of_sites([change.site; 2]) {
                send(neighbor, change);
            }
        }
        if next_halo > self.halo {
            self.send_new_layers(next_halo, send);
        }
        bytes
    }

    /// Sends each neighbour the owned sites that it stores at the wider halo, and not at the present one.
    fn send_new_layers(&self, wider_halo: u32, mut send: impl FnMut(usize, SiteValue)) {
        let owned = self.decomposition.block(self.number);
        for neighbor in self.decomposition.neighbors(self.number, wider_halo + self.frozen_layers) {
            let stored_at = |halo: u32| self.decomposition.block(neighbor).grown(halo + self.frozen_layers);
            stored_at(wider_halo).for_each_layer_outside(&stored_at(self.halo), |layer| {
                for point in layer.points().filter(|&point| owned.contains(point)) {
                    let site = owned.lattice().index(point);
                    send(neighbor, SiteValue { site, value: self.domain.value_at(point).into() });
                }
            });
        }
    }

    /// Gives the halo a width from time `now` on.
    pub fn set_halo(&mut self, halo: u32, now: f64) {
        if halo != self.halo {
            self.domain.set_halo(halo, now);
            self.note_halo(halo);
        }
    }

    /// Saves or loads its state, in which the halo has this width.
    pub fn persist(&mut self, archive: &mut Archive, halo: u32) {
        self.domain.persist(archive);
        self.note_halo(halo);
    }

    fn note_halo(&mut self, halo: u32) {
        self.halo = halo;
        self.holders = Neighbors::new(&self.decomposition, self.number, halo + self.frozen_layers, 0);
    }
}
