//! The news that a domain owes its neighbours, and the news that they have sent.

use std::collections::VecDeque;

use bytemuck::{Pod, Zeroable};
use parkmc_core::comm::{NeighborExchange, Neighbors};
use parkmc_core::domain::Event;
use parkmc_core::engine::cost::CriticalPath;
use parkmc_core::lattice::Decomposition;
use parkmc_core::model::ModelProperties;
use parkmc_core::select::Stamp;

/// Some of a domain's neighbours, of which it has at most 26, by their places in its list.
#[derive(Clone, Copy, Debug, Default)]
pub struct NeighborSet(u32);

impl NeighborSet {
    pub const ALL: Self = Self(u32::MAX);

    pub fn insert(&mut self, nth: usize) {
        self.0 |= 1 << nth;
    }

    pub fn contains(self, nth: usize) -> bool {
        self.0 >> nth & 1 == 1
    }
}

/// One event of a message, or the message's end.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Letter {
    sender: u32,
    /// 1 for the end, which has no event.
    is_end: u32,
    event: Event,
    /// The sender's.
    path: CriticalPath,
}

#[derive(Default)]
struct Neighbor {
    number: usize,
    /// Own events that it has yet to be told of.
    unsent: Vec<Event>,
    /// Its letters that are not read yet, and the whole messages among them.
    letters: VecDeque<Letter>,
    messages: usize,
}

pub struct Mail {
    number: usize,
    /// In the order of their numbers.
    neighbors: Vec<Neighbor>,
    audience: Neighbors,
}

impl Mail {
    pub fn new(layout: &Decomposition, properties: &ModelProperties, number: usize, neighbors: &[usize]) -> Self {
        Self {
            number,
            neighbors: neighbors.iter().map(|&number| Neighbor { number, ..Neighbor::default() }).collect(),
            audience: Neighbors::new(layout, number, properties.ghost_width(), properties.writes),
        }
    }

    fn neighbor(neighbors: &mut [Neighbor], number: usize) -> Option<&mut Neighbor> {
        neighbors.iter_mut().find(|neighbor| neighbor.number == number)
    }

    fn among(&mut self, set: NeighborSet) -> impl Iterator<Item = &mut Neighbor> {
        self.neighbors.iter_mut().enumerate().filter_map(move |(nth, neighbor)| set.contains(nth).then_some(neighbor))
    }

    /// Keeps own events for the neighbours that store their sites.
    pub fn file(&mut self, events: &[Event]) {
        self.audience.route(events, |number, event| {
            // One that only touches a corner, in a model that never reads across corners, is not in the list.
            if let Some(neighbor) = Self::neighbor(&mut self.neighbors, number) {
                neighbor.unsent.push(*event);
            }
        });
    }

    /// Posts a message to each of some neighbours. `charge` is told its bytes, and returns the sender's path after it.
    pub fn send(
        &mut self,
        to: NeighborSet,
        post: &mut NeighborExchange<Letter>,
        mut charge: impl FnMut(u64) -> CriticalPath,
    ) {
        let sender = self.number as u32;
        for neighbor in self.among(to) {
            let path = charge(size_of_val(&neighbor.unsent[..]) as u64);
            for event in neighbor.unsent.drain(..) {
                post.send(neighbor.number, Letter { sender, is_end: 0, event, path });
            }
            post.send(neighbor.number, Letter { sender, is_end: 1, event: Event::nothing(Stamp::NEVER), path });
        }
    }

    /// Keeps a letter until it is needed. Until then it may tell of the domain's future.
    pub fn receive(&mut self, letter: Letter) {
        let neighbor = Self::neighbor(&mut self.neighbors, letter.sender as usize).expect("only neighbours write");
        neighbor.letters.push_back(letter);
        neighbor.messages += letter.is_end as usize;
    }

    /// Gives `take` the events of the next message from each of some neighbours, and returns the longest of their
    /// paths. It returns `None`, and reads nothing, if one has yet to come.
    pub fn read(&mut self, from: NeighborSet, mut take: impl FnMut(Event)) -> Option<CriticalPath> {
        if self.among(from).any(|neighbor| neighbor.messages == 0) {
            return None;
        }
        let mut longest = CriticalPath::default();
        for neighbor in self.among(from) {
            while let Some(letter) = neighbor.letters.pop_front_if(|letter| letter.is_end == 0) {
                take(letter.event);
            }
            let end = neighbor.letters.pop_front().expect("a whole message has come");
            longest = longest.max(end.path);
            neighbor.messages -= 1;
        }
        Some(longest)
    }
}
