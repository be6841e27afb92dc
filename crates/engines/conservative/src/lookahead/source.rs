//! The attempts on one zone of a boundary. Every domain that the zone faces draws the same.

use std::ops::Range;

use parkmc_core::base::Archive;
use parkmc_core::base::random::{Bits, Counted, TabulatedPoisson, derive, derive_named, indexed, split, unit};
use parkmc_core::domain::BoundaryAttempt;
use parkmc_core::lattice::Point;
use parkmc_core::model::ModelProperties;
use parkmc_core::select::{Stamp, later};

use super::boundary::Zone;
use super::contact::Side;

pub struct Source {
    /// That of its zone.
    pub number: u64,
    pub side: Side,
    /// The places in the domain's list of the contacts that it lies on.
    pub contacts: Vec<usize>,
    /// Those of the present round. They are independent, and in no order of time.
    pub attempts: Vec<BoundaryAttempt>,
    origin: Point,
    size: [u32; 3],
    rate: f64,
    stream: Counted,
    /// The key of the present round's times.
    time_key: u64,
}

impl Source {
    pub fn new(zone: &Zone, side: Side, properties: &ModelProperties, run_seed: u64) -> Self {
        let sites: u32 = zone.size().iter().product();
        Self {
            number: zone.number,
            side,
            contacts: Vec::new(),
            attempts: Vec::new(),
            origin: zone.origin(),
            size: zone.size(),
            rate: properties.rates.bound() * f64::from(sites),
            stream: Counted { key: derive(derive_named(run_seed, "zones"), zone.number), next: 0 },
            time_key: 0,
        }
    }

    /// Draws the attempts of a round that lasts so long.
    pub fn draw(&mut self, duration: f64) {
        let Self { origin, size, mut stream, .. } = *self;
        self.time_key = stream.bits();
        let count = TabulatedPoisson::default().sample(self.rate * duration, &mut stream);
        // No zone wraps round the lattice, so this hot loop does without the wrapping of `Block::random_point`.
        let attempt = |_| {
            let (x, bits) = split(stream.bits(), size[0]);
            let (y, bits) = split(bits, size[1]);
            let (z, bits) = split(bits, size[2]);
            BoundaryAttempt { point: [origin[0] + x, origin[1] + y, origin[2] + z], bits }
        };
        self.attempts.clear();
        self.attempts.extend((0..count).map(attempt));
        self.stream = stream;
    }

    /// When the nth attempt of the round is made.
    pub fn stamp(&self, nth: usize, round: &Range<f64>) -> Stamp {
        let wait = unit(indexed(self.time_key, nth as u64)) * (round.end - round.start);
        Stamp::new(later(round.start, wait).min(round.end), self.number)
    }

    /// Saves or loads its state, between rounds.
    pub fn persist(&mut self, archive: &mut Archive) {
        archive.value(&mut self.stream.next);
    }
}
