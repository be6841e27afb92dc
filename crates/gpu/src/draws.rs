//! Clocks and their draws, in whole numbers. A GPU's `log` differs between makers, and so would its trajectories.
//!
//! A draw is Philox of the site, the tick and the cycle, under the run's whole seed. An exponential variate is
//! −ln(1 − u). Each leading 1 of u halves 1 − u and adds ln 2. For the rest, which is under ½, it is u times a tabulated
//! ratio, so that the shortest waits keep their relative precision of 10⁻⁷.

use bytemuck::{Pod, Zeroable};
use parkmc_core::base::RunError;

use crate::buffer::{Buffer, Element};
use crate::device::Gpu;
use crate::kernel::{Access, Shader};

const BINS: u32 = 1024;
/// With 58 binary places.
const LN_2: u64 = (std::f64::consts::LN_2 * (1u64 << 58) as f64) as u64;

/// What one run is to do in a cycle.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Plan {
    pub seed: u64,
    pub cycle: u64,
    /// The last tick; 0 if the run stands still. Events have ticks from 1.
    pub end: u32,
    /// A tick lasts 2 to this power.
    pub tick_exponent: i32,
    /// Where its model starts among the batch's tables.
    pub table: u32,
    /// That of the sublattice whose turn it is.
    pub color: u32,
}

impl Element for Plan {
    const WGSL: &'static str = "Plan";
}

impl Plan {
    /// The plan, for a cycle of this length in ticks of so many bits.
    pub fn lasting(self, length: f64, bits: i32) -> Self {
        let (fraction, exponent) = libm::frexp(length);
        Self { end: libm::scalbn(fraction, bits).round() as u32, tick_exponent: exponent - bits, ..self }
    }

    pub fn length(self) -> f64 {
        libm::scalbn(self.end.into(), self.tick_exponent)
    }
}

/// One over a rate, as a mantissa of 32 bits and an exponent.
pub fn mean_wait(rate: f64) -> [u32; 2] {
    let (fraction, exponent) = libm::frexp(1.0 / rate);
    [libm::scalbn(fraction, 32) as u32, (exponent - 32) as u32]
}

/// −ln(1 − u)/u from u = 0 to ½, with 31 binary places.
fn ratios() -> Vec<u32> {
    let ratio = |u: f64| if u == 0.0 { 1.0 } else { -libm::log1p(-u) / u };
    (0..=BINS).map(|bin| libm::scalbn(ratio(f64::from(bin) / f64::from(2 * BINS)), 31).round() as u32).collect()
}

/// The runs' plans on the device, with all else that draws need.
pub struct Draws {
    ratios: Buffer<u32>,
    pub plans: Buffer<Plan>,
}

impl Draws {
    pub fn new(gpu: &'static Gpu, runs: usize) -> Result<Self, RunError> {
        Ok(Self { ratios: Buffer::holding(gpu, &ratios())?, plans: Buffer::new(gpu, runs as u64)? })
    }

    pub fn add_to(&self, shader: Shader) -> Shader {
        shader
            .constant("LN_2", [LN_2 as u32, (LN_2 >> 32) as u32])
            .array("ratios", &self.ratios, Access::Read)
            .array("plans", &self.plans, Access::Read)
            .code(include_str!("draws.wgsl"))
    }
}

/// The same draws on the host, for the serial twins.
#[cfg(test)]
pub mod host {
    use std::sync::LazyLock;

    use super::*;

    pub struct Draw {
        pub for_a_wait: u64,
        pub for_a_move: u64,
    }

    fn philox(mut counter: [u32; 4], mut key: [u32; 2]) -> [u32; 4] {
        for _ in 0..10 {
            let low = 0xd251_1f53 * u64::from(counter[0]);
            let high = 0xcd9e_8d57 * u64::from(counter[2]);
            counter = [
                (high >> 32) as u32 ^ counter[1] ^ key[0],
                high as u32,
                (low >> 32) as u32 ^ counter[3] ^ key[1],
                low as u32,
            ];
            key = [key[0].wrapping_add(0x9e37_79b9), key[1].wrapping_add(0xbb67_ae85)];
        }
        counter
    }

    fn scaled(value: u64, factor: u32) -> u64 {
        ((u128::from(value) * u128::from(factor)) >> 32) as u64
    }

    fn exponential(bits: u64) -> u64 {
        static RATIOS: LazyLock<Vec<u32>> = LazyLock::new(ratios);
        let halvings = bits.leading_ones().min(32);
        let rest = bits << halvings << 1 >> 1;
        let bin = (rest >> 53) as usize;
        let ratio = RATIOS[bin] + scaled((RATIOS[bin + 1] - RATIOS[bin]).into(), (rest >> 21) as u32) as u32;
        u64::from(halvings) * LN_2 + (scaled(rest, ratio) >> 5)
    }

    impl Plan {
        pub fn draw(self, site: u32, now: u32) -> Draw {
            let [low, high]: [u32; 2] = bytemuck::cast(self.cycle);
            let [for_a_wait, for_a_move] = bytemuck::cast(philox([site, now, low, high], bytemuck::cast(self.seed)));
            Draw { for_a_wait, for_a_move }
        }

        pub fn due_after(self, now: u32, bits: u64, rate: f64) -> u32 {
            let [mantissa, exponent] = mean_wait(rate);
            let shift = 25 + self.tick_exponent - exponent as i32;
            let product = scaled(exponential(bits), mantissa);
            let half_ticks = (product >> shift.clamp(0, 63)).min(1 << 33) << (-shift).clamp(0, 30);
            (u64::from(now) + half_ticks.div_ceil(2).max(1)).min(u32::MAX.into()) as u32
        }
    }

    #[test]
    fn philox_gives_the_published_answers() {
        assert_eq!(philox([0; 4], [0; 2]), [0x6627_e8d5, 0xe169_c58d, 0xbc57_ac4c, 0x9b00_dbd8]);
        let counter = [0x243f_6a88, 0x85a3_08d3, 0x1319_8a2e, 0x0370_7344];
        assert_eq!(philox(counter, [0xa409_3822, 0x299f_31d0]), [0xd16c_fe09, 0x94fd_cceb, 0x5001_e420, 0x2412_6ea1]);
    }

    #[test]
    fn a_wait_is_right_to_a_tick_or_to_seven_digits_however_slow_the_process() {
        let plan = Plan::default().lasting(0.7, 31);
        for rate in [1e-12, 1e-8, 1e-3, 1.0, 30.0, 1e4] {
            for time in [1e-6, 1e-4, 0.013, 0.31, 0.69] {
                let chance = -libm::expm1(-rate * time);
                if (1e-13..0.99999).contains(&chance) {
                    let due = plan.due_after(0, libm::scalbn(chance, 64) as u64, rate);
                    let right = libm::scalbn(time, -plan.tick_exponent);
                    let tolerance = 1.0 + right * (2e-7 + libm::exp2(-56.0) / chance);
                    assert!((f64::from(due) - right).abs() < tolerance, "{due} for {right} at a rate of {rate}");
                }
            }
        }
    }
}
