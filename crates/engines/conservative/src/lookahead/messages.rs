//! The messages that a domain has yet to send its neighbours, and those that they have sent.

use std::collections::VecDeque;

use bytemuck::{Pod, Zeroable};
use parkmc_core::comm::{NeighborExchange, Neighbors};
use parkmc_core::domain::Event;
use parkmc_core::engine::cost::CriticalPath;
use parkmc_core::lattice::Decomposition;
use parkmc_core::model::ModelProperties;
use parkmc_core::select::Stamp;

use crate::neighbor_set::NeighborSet;

/// One event of a message, or the message's end.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Record {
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
    /// Its records that are not read yet.
    records: VecDeque<Record>,
    /// The whole messages among them.
    messages: usize,
}

pub struct Messages {
    number: usize,
    /// In the order of their numbers.
    neighbors: Vec<Neighbor>,
    /// The neighbours by the sites that they store.
    readers: Neighbors,
}

impl Messages {
    pub fn new(layout: &Decomposition, properties: &ModelProperties, number: usize, neighbors: &[usize]) -> Self {
        Self {
            number,
            neighbors: neighbors.iter().map(|&number| Neighbor { number, ..Neighbor::default() }).collect(),
            readers: Neighbors::new(layout, number, properties.ghost_width(), properties.writes),
        }
    }

    fn neighbor(neighbors: &mut [Neighbor], number: usize) -> Option<&mut Neighbor> {
        neighbors.iter_mut().find(|neighbor| neighbor.number == number)
    }

    fn among(&mut self, set: NeighborSet) -> impl Iterator<Item = &mut Neighbor> {
        self.neighbors.iter_mut().enumerate().filter_map(move |(nth, neighbor)| set.contains(nth).then_some(neighbor))
    }

    /// Keeps own events for the neighbours that store their sites.
    pub fn queue(&mut self, events: &[Event]) {
        self.readers.route(events, |number, event| {
            // One that only touches a corner, in a model that never reads across corners, is not in the list.
            if let Some(neighbor) = Self::neighbor(&mut self.neighbors, number) {
                neighbor.unsent.push(*event);
            }
        });
    }

    /// Sends a message to each of some neighbours. `charge` is told its bytes, and returns the sender's path after it.
    pub fn send(
        &mut self,
        to: NeighborSet,
        exchange: &mut NeighborExchange<Record>,
        mut charge: impl FnMut(u64) -> CriticalPath,
    ) {
        let sender = self.number as u32;
        for neighbor in self.among(to) {
            let path = charge(size_of_val(&neighbor.unsent[..]) as u64);
            for event in neighbor.unsent.drain(..) {
                exchange.send(neighbor.number, Record { sender, is_end: 0, event, path });
            }
            exchange.send(neighbor.number, Record { sender, is_end: 1, event: Event::nothing(Stamp::NEVER), path });
        }
    }

    /// Keeps a record until it is needed. Until then it may tell of the domain's future.
    pub fn receive(&mut self, record: Record) {
        let neighbor = Self::neighbor(&mut self.neighbors, record.sender as usize).expect("only neighbours write");
        neighbor.records.push_back(record);
        neighbor.messages += record.is_end as usize;
    }

    /// Gives `take` the events of the next message from each of some neighbours, and returns the longest of their
    /// paths. It returns `None`, and reads nothing, if one has yet to come.
    pub fn read(&mut self, from: NeighborSet, mut take: impl FnMut(Event)) -> Option<CriticalPath> {
        if self.among(from).any(|neighbor| neighbor.messages == 0) {
            return None;
        }
        let mut longest = CriticalPath::default();
        for neighbor in self.among(from) {
            while let Some(record) = neighbor.records.pop_front_if(|record| record.is_end == 0) {
                take(record.event);
            }
            let end = neighbor.records.pop_front().expect("a whole message has come");
            longest = longest.max(end.path);
            neighbor.messages -= 1;
        }
        Some(longest)
    }
}
