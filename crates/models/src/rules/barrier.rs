//! Barriers that follow the energy of a reaction, by the Brønsted–Evans–Polanyi relation.

use std::cell::Cell;

/// The change of the clusters' energy in one event.
#[derive(Clone, Copy, Debug)]
pub struct EnergyChange {
    /// On the lattice as it is.
    pub actual: f64,
    /// If every site outside the pattern were empty.
    pub lone: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// The process has no reverse.
    OneWay,
    Forward,
    Reverse,
}

/// All but the direction are those of the forward process.
#[derive(Clone, Copy, Debug)]
pub struct Barrier {
    /// Its height on an otherwise empty lattice.
    pub lone_height: f64,
    /// The share of a change in the reaction's energy that it follows, from 0 to 1.
    pub proximity: f64,
    /// The energy of the gases made, less that of the gases used.
    pub gas_energy: f64,
    /// k_B T at time 0.
    pub thermal_energy: f64,
    pub direction: Direction,
}

/// `f64::max` also minds NaN, which takes several instructions more.
#[inline(always)]
fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[derive(Clone, Copy)]
struct Power {
    exponent: f64,
    value: f64,
}

const REMEMBERED_POWERS: usize = 1 << 11;

/// A few sums of lateral energies make up nearly all barriers.
#[inline(always)]
fn remembered_exp(exponent: f64) -> f64 {
    thread_local! {
        static POWERS: [Cell<Power>; REMEMBERED_POWERS] =
            const { [const { Cell::new(Power { exponent: 0.0, value: 1.0 }) }; REMEMBERED_POWERS] };
    }
    let place = exponent.to_bits().wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - REMEMBERED_POWERS.ilog2());
    POWERS.with(|powers| {
        let known = &powers[place as usize];
        if known.get().exponent != exponent {
            known.set(Power { exponent, value: libm::exp(exponent) });
        }
        known.get().value
    })
}

impl Barrier {
    /// The height never falls as `change.actual` rises, and is monotonic in `change.lone`.
    #[inline(always)]
    pub fn height(&self, change: EnergyChange) -> f64 {
        let sign = if self.direction == Direction::Reverse { -1.0 } else { 1.0 };
        let followed = self.lone_height + self.proximity * sign * (change.actual - change.lone);
        let forward_energy = sign * change.actual + self.gas_energy;
        // Both directions cross one summit, which lies below neither end. That gives detailed balance.
        let summit = greater(greater(followed, forward_energy), 0.0);
        match self.direction {
            Direction::OneWay => followed,
            Direction::Forward => summit,
            Direction::Reverse => summit - forward_energy,
        }
    }

    /// What multiplies the prefactor.
    #[inline(always)]
    pub fn factor(&self, change: EnergyChange) -> f64 {
        self.factor_over(self.height(change))
    }

    #[inline(always)]
    pub fn factor_over(&self, height: f64) -> f64 {
        // It stays finite, so that a factor of zero gives zero.
        remembered_exp(-height / self.thermal_energy).min(1e200)
    }
}
