//! Random bits and variates that are the same on every machine.
//!
//! The variates are written here because those of `rand_distr` call the platform's `ln` and `exp`, whose last bit
//! differs between systems.

mod tabulated;
mod variates;

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

pub use tabulated::TabulatedPoisson;
pub use variates::{Exponential, binomial, gamma, poisson};

/// A source of uniform random bits.
pub trait Bits {
    /// The next 64 bits.
    fn bits(&mut self) -> u64;

    /// Uniform in [0, 1).
    #[inline(always)]
    fn uniform(&mut self) -> f64 {
        unit(self.bits())
    }

    /// Uniform in `0..count`.
    #[inline(always)]
    fn below(&mut self, count: u32) -> u32 {
        let (choice, _) = split(self.bits(), count);
        choice
    }

    /// `value` rounded up or down at random, so that its mean is kept.
    fn rounded(&mut self, value: f64) -> u64 {
        value as u64 + u64::from(self.uniform() < value.fract())
    }

    /// Puts `items` in a uniformly random order.
    fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last as u32 + 1) as usize);
        }
    }
}

/// The top 53 bits as a number in [0, 1).
#[inline(always)]
pub fn unit(bits: u64) -> f64 {
    (bits >> 11) as i64 as f64 * (1.0 / (1u64 << 53) as f64)
}

/// Spends random bits on a choice among `count`, and returns it with the bits that are left: still uniform, on a
/// grid `count` times as coarse.
#[inline(always)]
pub fn split(bits: u64, count: u32) -> (u32, u64) {
    let product = u128::from(bits) * u128::from(count);
    ((product >> 64) as u32, product as u64)
}

/// The bound that random bits fall below with this probability; certainty is short by 2⁻⁶⁴.
#[inline(always)]
pub fn threshold(probability: f64) -> u64 {
    (probability * (1u128 << 64) as f64) as u64
}

const GOLDEN_GAMMA: u64 = 0x9e37_79b9_7f4a_7c15;

/// SplitMix64's finaliser: a bijection in which each input bit affects each output bit.
#[inline(always)]
pub fn mix(mut bits: u64) -> u64 {
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

/// The seed of the `label`th independent stream under `seed`.
#[inline]
pub fn derive(seed: u64, label: u64) -> u64 {
    mix(mix(seed.wrapping_add(GOLDEN_GAMMA)).wrapping_add(label.wrapping_mul(GOLDEN_GAMMA)))
}

/// The bits of the `index`th of many places that draw at once under a random `key`. With no state to carry, a vector
/// of places draws as fast as one.
#[inline(always)]
pub fn indexed(key: u64, index: u64) -> u64 {
    mix(key.wrapping_add(offset(index)))
}

/// What [`indexed`] adds to the key before it mixes. The offset of a sum is the sum of the offsets, so a kernel can
/// keep them in a table.
#[inline(always)]
pub const fn offset(index: u64) -> u64 {
    index.wrapping_mul(GOLDEN_GAMMA)
}

/// A stream whose draws are [`indexed`] in turn, which is SplitMix64. A kernel can take many of them at once.
#[derive(Clone, Copy, Debug)]
pub struct Counted {
    /// The key.
    pub key: u64,
    /// The index of the next draw.
    pub next: u64,
}

impl Bits for Counted {
    #[inline(always)]
    fn bits(&mut self) -> u64 {
        let index = self.next;
        self.next += 1;
        indexed(self.key, index)
    }
}

/// The seed of the stream with this name under `seed`. Stored results depend on it never changing.
pub fn derive_named(seed: u64, name: &str) -> u64 {
    name.bytes().fold(seed, |hash, byte| derive(hash, u64::from(byte)))
}

/// A sequential stream: xoshiro256++.
#[derive(Clone, Debug)]
pub struct Stream(Xoshiro256PlusPlus);

impl Stream {
    /// The stream of this seed.
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// Saves or loads its position.
    pub fn persist(&mut self, archive: &mut crate::base::Archive) {
        let mut state = self.0.state();
        archive.slice(&mut state);
        self.0 = Xoshiro256PlusPlus::from_seed(state);
    }
}

impl Bits for Stream {
    #[inline(always)]
    fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }
}

/// The few draws that belong to one place at one time, the same for whoever asks.
#[derive(Clone, Copy, Debug)]
pub struct Keyed(u64);

impl Keyed {
    /// The draws of `place` at `time` under `seed`.
    #[inline(always)]
    pub fn new(seed: u64, place: u32, time: f64) -> Self {
        Self(seed ^ u64::from(place).wrapping_mul(GOLDEN_GAMMA) ^ time.to_bits().wrapping_mul(0xd1b5_4a32_d192_ed03))
    }
}

impl Bits for Keyed {
    #[inline(always)]
    fn bits(&mut self) -> u64 {
        let bits = mix(self.0);
        self.0 = self.0.wrapping_add(0x8cb9_2ba7_2f3d_8dd7);
        bits
    }
}
