use std::ops::Range;

use bytemuck::Pod;

use crate::{Decomposition, RunError, Transport};

/// Mail between neighbouring domains, whether or not they share a worker.
///
/// All that one worker has for another travels as one message. The order within an inbox depends on the workers, so
/// an engine must sort it or not care.
#[derive(Debug)]
pub struct Post<T> {
    decomposition: Decomposition,
    carried: Range<usize>,
    workers: usize,
    /// The workers that carry a neighbour of one of our domains.
    partners: Vec<usize>,
    outboxes: Vec<Vec<u64>>,
    inboxes: Vec<Vec<T>>,
    received: Vec<u64>,
}

impl<T: Pod> Post<T> {
    const WORDS: usize = {
        assert!(size_of::<T>().is_multiple_of(8) && align_of::<T>() == 8, "letters are made of 64-bit words");
        size_of::<T>() / 8
    };

    /// The post of `link`'s worker, for domains that write to those within `distance`.
    pub fn new(decomposition: Decomposition, distance: u32, link: &dyn Transport) -> Self {
        let (worker, workers) = (link.worker(), link.workers());
        let carried = decomposition.carried_by(worker, workers);
        let mut partners: Vec<usize> = (carried.clone())
            .flat_map(|domain| decomposition.neighbors(domain, distance))
            .map(|neighbor| decomposition.carrier(neighbor, workers))
            .filter(|&partner| partner != worker)
            .collect();
        partners.sort_unstable();
        partners.dedup();
        let (outboxes, inboxes) = (vec![Vec::new(); workers], vec![Vec::new(); carried.len()]);
        Self { decomposition, carried, workers, partners, outboxes, inboxes, received: Vec::new() }
    }

    /// The domains that this worker carries.
    pub fn carried(&self) -> Range<usize> {
        self.carried.clone()
    }

    /// Posts a letter to a neighbouring domain.
    #[inline]
    pub fn send(&mut self, to: usize, letter: T) {
        if self.carried.contains(&to) {
            self.inboxes[to - self.carried.start].push(letter);
        } else {
            let outbox = &mut self.outboxes[self.decomposition.carrier(to, self.workers)];
            outbox.push(to as u64);
            outbox.extend_from_slice(bytemuck::cast_slice(&[letter]));
        }
    }

    /// Delivers all that is posted: one message to and from each neighbouring worker.
    pub fn exchange(&mut self, link: &mut dyn Transport) -> Result<(), RunError> {
        for &partner in &self.partners {
            link.send(partner, &self.outboxes[partner])?;
            self.outboxes[partner].clear();
        }
        for &partner in &self.partners {
            link.receive(partner, &mut self.received)?;
            for letter in self.received.chunks_exact(1 + Self::WORDS) {
                self.inboxes[letter[0] as usize - self.carried.start]
                    .extend(bytemuck::cast_slice::<u64, T>(&letter[1..]));
            }
        }
        Ok(())
    }

    /// The letters for each carried domain, in order. The reader empties them.
    #[inline]
    pub fn inboxes(&mut self) -> &mut [Vec<T>] {
        &mut self.inboxes
    }
}
