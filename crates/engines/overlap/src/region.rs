//! A domain with what it knows of its neighbours.

use parkmc_core::comm::{NeighborExchange, Neighbors};
use parkmc_core::domain::{Event, HaloDomain, SiteState};
use parkmc_core::engine::Job;
use parkmc_core::lattice::Decomposition;
use parkmc_core::select::Stamp;

pub struct Region {
    pub domain: Box<dyn HaloDomain>,
    number: usize,
    /// The neighbours by what their own rates read, and by what they store at the present halo.
    readers: Neighbors,
    holders: Neighbors,
    states: Vec<SiteState>,
}

impl Region {
    pub fn new(layout: &Decomposition, job: &Job<'_>, number: usize, [halo, widest]: [u32; 2]) -> Self {
        let properties = job.system.properties();
        Self {
            domain: job
                .system
                .halo_domain(layout.block(number), halo, widest, job.seed)
                .expect("`overlap` runs on keyed draws"),
            number,
            readers: Neighbors::new(layout, number, properties.ghost_width(), properties.writes),
            holders: Neighbors::new(layout, number, halo + properties.ghost_width(), 0),
            states: Vec::new(),
        }
    }

    /// Posts its own events at the seams; returns the bytes.
    pub fn send_seam(&self, post: &mut NeighborExchange<Event>) -> u64 {
        self.readers.route(self.domain.seam().0, |neighbor, event| post.send(neighbor, *event))
    }

    /// The first of the neighbours' events that its halo did not foretell, or the first that it made up.
    pub fn first_disagreement(&self, inbox: &mut Vec<Event>) -> Option<Stamp> {
        inbox.sort_unstable();
        let found = Event::first_difference(inbox, self.domain.seam().1);
        inbox.clear();
        found
    }

    /// Asks the owners of its halo for their state just before a stamp.
    pub fn ask(&self, stamp: Stamp, post: &mut NeighborExchange<Request>) {
        self.holders.all().for_each(|neighbor| post.send(neighbor, Request { stamp, from: self.number as u64 }));
    }

    /// Posts the changes in its band to the neighbours that store them and that `wanted` accepts; returns the bytes.
    pub fn send_changes(&mut self, post: &mut NeighborExchange<SiteState>, wanted: impl Fn(usize) -> bool) -> u64 {
        self.domain.changes(&mut self.states);
        self.send_states(post, wanted)
    }

    /// Sets the halo's width, and posts all of its band; returns the bytes.
    pub fn send_band(
        &mut self,
        layout: &Decomposition,
        halo: u32,
        rim: u32,
        post: &mut NeighborExchange<SiteState>,
    ) -> u64 {
        self.holders = Neighbors::new(layout, self.number, halo + rim, 0);
        self.domain.reset(halo, &mut self.states);
        self.send_states(post, |_| true)
    }

    fn send_states(&mut self, post: &mut NeighborExchange<SiteState>, wanted: impl Fn(usize) -> bool) -> u64 {
        let mut bytes = 0;
        for state in self.states.drain(..) {
            for neighbor in self.holders.of_sites([state.site; 2]).filter(|&neighbor| wanted(neighbor)) {
                post.send(neighbor, state);
                bytes += size_of::<SiteState>() as u64;
            }
        }
        bytes
    }
}

/// A domain's call for the state of its halo.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Request {
    pub stamp: Stamp,
    pub from: u64,
}
