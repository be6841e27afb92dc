//! A domain with what it knows of its neighbours.

use parkmc_core::comm::{NeighborExchange, Neighbors};
use parkmc_core::domain::{Event, HaloDomain, SiteState};
use parkmc_core::engine::Job;
use parkmc_core::lattice::Decomposition;
use parkmc_core::select::Stamp;

use crate::Overlap;

pub struct Region {
    pub domain: Box<dyn HaloDomain>,
    /// Its first disagreement with its neighbours in this cycle.
    pub disagreement: Option<Stamp>,
    decomposition: Decomposition,
    number: usize,
    /// The frozen layers beyond the halo, which its rates read.
    frozen_layers: u32,
    /// The neighbours by what their own rates read.
    readers: Neighbors,
    /// The neighbours by what they store at the present halo.
    holders: Neighbors,
    states: Vec<SiteState>,
}

impl Region {
    pub fn new(engine: &Overlap, job: &Job<'_>, number: usize, halo: u32) -> Self {
        let decomposition = engine.decomposition;
        let properties = job.system.properties();
        let domain = job.system.halo_domain(decomposition.block(number), halo, engine.halo.widest, job.seed);
        Self {
            domain: domain.expect("`overlap` runs on keyed draws"),
            disagreement: None,
            decomposition,
            number,
            frozen_layers: properties.ghost_width(),
            readers: Neighbors::new(&decomposition, number, properties.ghost_width(), properties.writes),
            holders: Neighbors::new(&decomposition, number, halo + properties.ghost_width(), 0),
            states: Vec::new(),
        }
    }

    /// Sends its own events at the seams; returns the bytes.
    pub fn send_seam_events(&self, exchange: &mut NeighborExchange<Event>) -> u64 {
        let (own_events, _) = self.domain.seam();
        self.readers.route(own_events, |neighbor, event| exchange.send(neighbor, *event))
    }

    /// Notes the first of the neighbours' events that its halo did not predict, or the first that it made up.
    pub fn find_disagreement(&mut self, inbox: &mut Vec<Event>) {
        let (_, predicted_events) = self.domain.seam();
        inbox.sort_unstable();
        self.disagreement = Event::first_difference(inbox, predicted_events);
        inbox.clear();
    }

    /// Asks the owners of its halo for their state just before a stamp.
    pub fn request_halo(&self, stamp: Stamp, exchange: &mut NeighborExchange<Request>) {
        let request = Request { stamp, from: self.number as u64 };
        for neighbor in self.holders.all() {
            exchange.send(neighbor, request);
        }
    }

    /// Sends the changes in its band to the neighbours that store them and that `wanted` accepts; returns the bytes.
    pub fn send_changes(&mut self, exchange: &mut NeighborExchange<SiteState>, wanted: impl Fn(usize) -> bool) -> u64 {
        self.domain.changes(&mut self.states);
        self.send_states(exchange, wanted)
    }

    /// Sets the halo's width, and sends all of its band; returns the bytes.
    pub fn send_band(&mut self, halo: u32, exchange: &mut NeighborExchange<SiteState>) -> u64 {
        self.holders = Neighbors::new(&self.decomposition, self.number, halo + self.frozen_layers, 0);
        self.domain.reset(halo, &mut self.states);
        self.send_states(exchange, |_| true)
    }

    fn send_states(&mut self, exchange: &mut NeighborExchange<SiteState>, wanted: impl Fn(usize) -> bool) -> u64 {
        let mut bytes = 0;
        for state in self.states.drain(..) {
            for neighbor in self.holders.of_sites([state.site; 2]).filter(|&neighbor| wanted(neighbor)) {
                exchange.send(neighbor, state);
                bytes += size_of::<SiteState>() as u64;
            }
        }
        bytes
    }
}

/// A domain's request for the state of its halo.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Request {
    pub stamp: Stamp,
    pub from: u64,
}
