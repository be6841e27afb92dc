use crate::domain::Event;
use crate::lattice::{Block, Decomposition};

/// A domain's neighbours, each with the sites that it stores.
#[derive(Clone, Debug)]
pub struct Neighbors(Vec<(u32, Block)>);

impl Neighbors {
    /// The neighbours that store `rim` layers round their own sites, of a domain that writes `writes` layers beyond its own.
    pub fn new(decomposition: &Decomposition, domain: usize, rim: u32, writes: u32) -> Self {
        let neighbors = decomposition.neighbors(domain, rim + writes).into_iter();
        Self(neighbors.map(|neighbor| (neighbor as u32, decomposition.block(neighbor).grown(rim))).collect())
    }

    /// Every neighbour.
    pub fn all(&self) -> impl Iterator<Item = usize> {
        self.0.iter().map(|&(neighbor, _)| neighbor as usize)
    }

    /// The neighbours that store one of two global sites.
    #[inline]
    pub fn of_sites(&self, sites: [u32; 2]) -> impl Iterator<Item = usize> {
        let points = self.0.first().map(|(_, block)| sites.map(|site| block.lattice().point(site))).unwrap_or_default();
        let storing = self.0.iter().filter(move |(_, stored)| stored.contains(points[0]) | stored.contains(points[1]));
        storing.map(|&(neighbor, _)| neighbor as usize)
    }

    /// Posts each event to the neighbours that store a site of it; returns the bytes posted.
    pub fn route(&self, events: &[Event], mut post: impl FnMut(usize, &Event)) -> u64 {
        let mut letters = 0;
        for event in events {
            self.of_sites(event.ends()).for_each(|neighbor| {
                post(neighbor, event);
                letters += 1;
            });
        }
        letters * size_of::<Event>() as u64
    }
}
