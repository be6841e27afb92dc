//! The conservative scheme with a processing element for each spin (Korniss et al.): exact.
//!
//! Each spin holds the tick of its next attempt, and makes attempts while that is earlier than all its neighbours'. The
//! two colours of the chessboard take turns. The result does not depend on the order.

use parkmc_core::base::RunError;
use parkmc_core::base::random::threshold;
use parkmc_core::model::local::Center;

use crate::batch::{Method, Run};
use crate::buffer::Buffer;
use crate::draws::{Draws, mean_wait};
use crate::engine::GpuEngine;
use crate::kernel::{Access, Kernel, dispatch};
use crate::lattices::OnDevice;

/// A tick shares its word with the spin and the colour, and may lie as far again beyond the cycle.
const TICK_BITS: i32 = 29;
/// The attempts of a spin in a cycle. Its last sweeps have little to do, so it should be long.
const ATTEMPTS_PER_CYCLE: f64 = 32.0;
const THREADS: u32 = 128;
const SWEEPS_BETWEEN_LOOKS: u32 = 3;
/// Counts go to so many pairs of words, so that threads seldom wait for each other and no word overflows.
const STRIPES: u32 = 1024;

pub struct Spins {
    draws: Draws,
    /// The flips and the attempts, in stripes.
    counts: Buffer<u32>,
    /// For each colour.
    draw_clocks: [Kernel; 2],
    sweep: [Kernel; 2],
    /// For both.
    keep_spins: Kernel,
}

/// By spin, then by the neighbours that are up: the random bits below which an attempt flips it.
pub fn thresholds(engine: &GpuEngine) -> Vec<u64> {
    let neighbors = engine.shape.stencil.neighbors();
    let threshold_of = |own: u16, ups: usize| {
        let seen: Vec<u16> = (0..neighbors).map(|nth| u16::from(nth < ups)).collect();
        let moves = engine.model.moves(Center { site_in_cell: 0, own }, &seen);
        threshold(moves.iter().map(|flip| flip.rate).sum::<f64>() / engine.attempt_rate)
    };
    (0..2).flat_map(|own| (0..=neighbors).map(move |ups| threshold_of(own, ups))).collect()
}

impl Spins {
    pub fn new(lattices: &OnDevice, engine: &GpuEngine) -> Result<Self, RunError> {
        let OnDevice { gpu, lattice, .. } = *lattices;
        let draws = Draws::new(gpu, 1)?;
        let counts = Buffer::new(gpu, 2 * u64::from(STRIPES))?;
        let thresholds = Buffer::<[u32; 2]>::holding(gpu, bytemuck::cast_slice(&thresholds(engine)))?;
        let [x, y, z] = lattice.sides();
        let shader = draws
            .add_to(lattices.shader())
            .constant("THREADS", THREADS)
            .constant("STRIPES", STRIPES)
            .constant("SIDES", if lattice.dimensions() == 3 { [x, y, z] } else { [1, x, y] })
            .constant("MEAN_WAIT", mean_wait(engine.attempt_rate))
            .array("thresholds", &thresholds, Access::Read)
            .array("values", &lattices.values, Access::Write)
            .array("words", &lattices.spare.as_fours(), Access::Write)
            .array("counts", &counts, Access::Atomic)
            .code(include_str!("spins.wgsl"));
        let groups = (lattice.sites() / 2).div_ceil(4 * THREADS);
        let kernel = |phase: &str, color: u32| {
            shader.clone().code(&format!("const PHASE = {phase};\n")).constant("COLOR", color).kernel(groups)
        };
        Ok(Self {
            draw_clocks: [kernel("DRAW_CLOCKS", 0)?, kernel("DRAW_CLOCKS", 1)?],
            sweep: [kernel("SWEEP", 0)?, kernel("SWEEP", 1)?],
            keep_spins: kernel("KEEP_SPINS", 0)?,
            draws,
            counts,
        })
    }
}

impl Method for Spins {
    /// One cycle.
    fn step(&mut self, lattices: &OnDevice, runs: &mut [Run<'_>]) -> Result<(), RunError> {
        let [run] = runs else { unreachable!("spins run alone") };
        let Some(time) = run.next_time(ATTEMPTS_PER_CYCLE / run.engine.attempt_rate) else { return Ok(()) };
        let plan = run.plan().lasting(time - run.course.time, TICK_BITS);
        self.draws.plans.write(&[plan]);
        let mut commands = lattices.gpu.encoder();
        dispatch(&mut commands, &self.draw_clocks);
        loop {
            self.counts.clear(&mut commands);
            dispatch(&mut commands, (0..SWEEPS_BETWEEN_LOOKS).flat_map(|_| &self.sweep));
            let counts = self.counts.read_after(commands)?;
            commands = lattices.gpu.encoder();
            let [flips, attempts] =
                [0, 1].map(|word| counts.iter().skip(word).step_by(2).map(|&count| u64::from(count)).sum::<u64>());
            if attempts == 0 {
                break;
            }
            run.count(flips, &[]);
            run.course.attempts += attempts;
        }
        dispatch(&mut commands, [&self.keep_spins]);
        lattices.gpu.submit(commands);
        run.close_cycle(plan);
        run.course.time = time;
        Ok(())
    }
}
