//! Attempts at a fixed rate, as Poisson counts. Their own times are never needed.

use super::marks::Marks;
use super::{BoundaryAttempt, System};
use crate::base::Archive;
use crate::base::random::{Bits, Counted, Stream, TabulatedPoisson};
use crate::lattice::Patch;
use crate::model::PlacedAttempt;
use crate::select::{Seeds, later};

/// The attempts on a patch's active sites.
pub(super) struct AttemptCounts {
    pub rate: f64,
    /// One draw for each attempt. A placed one passes over its own.
    pub draws: Counted,
    /// Where the boundary attempts were last scattered.
    pub placed: Vec<PlacedAttempt>,
    now: f64,
    count_stream: Stream,
    is_taken: Marks,
}

impl AttemptCounts {
    /// `None` unless the system's selector makes attempts.
    pub fn new(system: &dyn System, patch: &Patch, seeds: Seeds) -> Option<Self> {
        let mut count_stream = seeds.stream();
        system.makes_attempts().then(|| Self {
            rate: system.properties().rates.bound() * f64::from(patch.active().sites()),
            draws: Counted { key: count_stream.bits(), next: 0 },
            placed: Vec::new(),
            now: 0.0,
            count_stream,
            is_taken: Marks::new(0),
        })
    }

    /// When about so many more attempts will have been made.
    pub fn time_after(&self, attempts: u64) -> f64 {
        later(self.now, attempts as f64 / self.rate)
    }

    /// The attempts from the last call's time to this one.
    pub fn count_until(&mut self, time: f64) -> u64 {
        let duration = time - self.now;
        self.now = time;
        TabulatedPoisson::default().sample(self.rate * duration, &mut self.count_stream)
    }

    /// Gives the boundary attempts, in their order, uniformly random places among `count` attempts.
    pub fn scatter(&mut self, boundary: &[BoundaryAttempt], count: u64, stream: &mut Stream) {
        let count = u32::try_from(count).expect("a series with boundary attempts has under 2³² in all");
        self.is_taken.reset(count as usize);
        // Floyd's way to choose a subset.
        for last in count - boundary.len() as u32..count {
            if !self.is_taken.insert(stream.below(last + 1)) {
                self.is_taken.insert(last);
            }
        }
        let place = |(place, attempt): (u32, &BoundaryAttempt)| PlacedAttempt {
            place: place.into(),
            point: attempt.point,
            bits: attempt.bits,
        };
        self.placed.clear();
        self.placed.extend(self.is_taken.members().zip(boundary).map(place));
    }

    pub fn persist(&mut self, archive: &mut Archive) {
        archive.value(&mut self.now);
        self.count_stream.persist(archive);
        archive.value(&mut self.draws.next);
    }
}
