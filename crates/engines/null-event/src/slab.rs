//! A worker's subcells as one slab in the model's tuned kernel, for a cap at the bound.
//!
//! Such cycles are known beforehand. Those that follow each other on one colour make a *turn*, and a plane needs only
//! its two neighbours to be one turn behind. So several turns cross the slab together as a wave, and a billion spins pass
//! through main memory once for all of them. The wave leaves out what depends on other slabs; those planes are done
//! afterwards, a turn and an exchange at a time.

use std::ops::Range;

use parkmc_core::base::{Archive, RunError};
use parkmc_core::comm::{Faces, Transport};
use parkmc_core::engine::Job;
use parkmc_core::model::{Observe, SubcellKernel};

use crate::layout::Layout;
use crate::worker::{Cycle, Subcells};

/// The most turns in one wave. Its planes should stay in the processor's last cache.
const WAVE: usize = 6;

/// Cycles that follow each other on one colour.
struct Turn {
    color: u32,
    keys: Vec<u64>,
}

impl Turn {
    fn of(cycles: &[Cycle]) -> Self {
        Self { color: cycles[0].color as u32, keys: cycles.iter().map(|cycle| cycle.key).collect() }
    }
}

pub struct Slab {
    layout: Layout,
    kernel: Box<dyn SubcellKernel>,
    carried: Range<usize>,
    planes: Range<u32>,
    faces: Faces,
}

fn planes_of(layout: &Layout, domain: usize) -> Range<u32> {
    let block = layout.tiling.domains.block(domain);
    block.origin()[0]..block.origin()[0] + block.size()[0]
}

impl Slab {
    /// `None` if the model has no kernel for these subcells.
    pub fn new(layout: Layout, job: &Job<'_>, link: &dyn Transport) -> Option<Self> {
        let carried = layout.tiling.domains.carried_by(link.worker(), link.workers());
        let planes = planes_of(&layout, carried.start).start..planes_of(&layout, carried.end - 1).end;
        let kernel = job.system.subcell_kernel(layout.slab(planes.clone()), layout.subcell(), job.seed)?;
        Some(Self { layout, kernel, carried, planes, faces: Faces::default() })
    }

    /// What the nth turn of a wave can do before any exchange: all but n planes at each end.
    fn inner_planes(&self, nth: usize) -> Range<usize> {
        nth..self.planes.len().saturating_sub(nth)
    }

    /// Runs the turns on their inner planes, each one plane behind the turn before; returns the events.
    fn run_wave(&mut self, wave: &[Turn]) -> u64 {
        let mut events = 0;
        for front in 0..self.planes.len() + wave.len() {
            for (nth, turn) in wave.iter().enumerate().take(front + 1) {
                let plane = front - nth;
                if self.inner_planes(nth).contains(&plane) {
                    events += self.kernel.attempt(plane, turn.color, &turn.keys);
                }
            }
        }
        events
    }

    /// Runs the nth turn of a wave on the planes that the wave left out, and exchanges the faces; returns the events.
    fn finish_turn(&mut self, link: &mut dyn Transport, nth: usize, turn: &Turn) -> Result<u64, RunError> {
        let last = self.planes.len() - 1;
        let inner = self.inner_planes(nth);
        let left_out = (0..self.planes.len()).filter(|plane| !inner.contains(plane));
        let is_outermost = |plane: usize| plane == 0 || plane == last;
        let mut events = 0;
        // The outermost planes go first, so that their faces travel while the others are done.
        for plane in left_out.clone().filter(|&plane| is_outermost(plane)) {
            events += self.kernel.attempt(plane, turn.color, &turn.keys);
        }
        self.send_faces(link)?;
        for plane in left_out.filter(|&plane| !is_outermost(plane)) {
            events += self.kernel.attempt(plane, turn.color, &turn.keys);
        }
        self.receive_faces(link)?;
        Ok(events)
    }

    fn send_faces(&mut self, link: &mut dyn Transport) -> Result<(), RunError> {
        self.faces.send(link, |end, words| self.kernel.face(end, words))
    }

    fn receive_faces(&mut self, link: &mut dyn Transport) -> Result<(), RunError> {
        self.faces.receive(link, |end, words| self.kernel.set_beyond(end, words))
    }
}

impl Subcells for Slab {
    fn execute(&mut self, link: &mut dyn Transport, cycles: &[Cycle], _: f64) -> Result<u64, RunError> {
        let turns: Vec<Turn> = cycles.chunk_by(|a, b| a.color == b.color).map(Turn::of).collect();
        let mut events = 0;
        for wave in turns.chunks(WAVE) {
            events += self.run_wave(wave);
            for (nth, turn) in wave.iter().enumerate() {
                events += self.finish_turn(link, nth, turn)?;
            }
        }
        Ok(events)
    }

    fn parts(&self) -> Vec<&dyn Observe> {
        vec![self.kernel.as_ref()]
    }

    fn carried(&self) -> Range<usize> {
        self.carried.clone()
    }

    fn persist(&mut self, nth: usize, archive: &mut Archive) {
        for plane in planes_of(&self.layout, self.carried.start + nth) {
            self.kernel.persist((plane - self.planes.start) as usize, archive);
        }
    }

    fn can_load(&mut self, nth: usize, archive: &Archive) -> bool {
        let own_record = Archive::saved(|archive| self.persist(nth, archive));
        archive.words_left() == Some(own_record.len())
    }

    fn resume(&mut self, link: &mut dyn Transport) -> Result<(), RunError> {
        self.send_faces(link)?;
        self.receive_faces(link)
    }
}
