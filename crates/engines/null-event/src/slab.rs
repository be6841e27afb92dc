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

    fn send_faces(&mut self, link: &mut dyn Transport) -> Result<(), RunError> {
        self.faces.send(link, |end, words| self.kernel.face(end, words))
    }

    fn receive_faces(&mut self, link: &mut dyn Transport) -> Result<(), RunError> {
        self.faces.receive(link, |end, words| self.kernel.set_beyond(end, words))
    }
}

impl Subcells for Slab {
    fn execute(&mut self, link: &mut dyn Transport, cycles: &[Cycle], _: f64) -> Result<u64, RunError> {
        let planes = self.planes.len();
        let mut events = 0;
        let keys_of = |cycles: &[Cycle]| (cycles[0].color as u32, cycles.iter().map(|cycle| cycle.key).collect());
        let turns: Vec<(u32, Vec<u64>)> = cycles.chunk_by(|a, b| a.color == b.color).map(keys_of).collect();
        for wave in turns.chunks(WAVE) {
            // What the nth turn can do before any exchange: all but n planes at each end.
            let inner = |nth: usize| nth..planes.saturating_sub(nth);
            for front in 0..planes + wave.len() {
                for (nth, (color, keys)) in
                    wave.iter().enumerate().take(front + 1).filter(|&(nth, _)| inner(nth).contains(&(front - nth)))
                {
                    events += self.kernel.attempt(front - nth, *color, keys);
                }
            }
            for (nth, (color, keys)) in wave.iter().enumerate() {
                // The outermost planes go first, so that their faces travel while the others are done.
                let left = (0..planes).filter(|plane| !inner(nth).contains(plane));
                let is_outermost = |plane: &usize| [0, planes - 1].contains(plane);
                left.clone().filter(is_outermost).for_each(|plane| events += self.kernel.attempt(plane, *color, keys));
                self.send_faces(link)?;
                left.filter(|plane| !is_outermost(plane))
                    .for_each(|plane| events += self.kernel.attempt(plane, *color, keys));
                self.receive_faces(link)?;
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
        planes_of(&self.layout, self.carried.start + nth)
            .for_each(|plane| self.kernel.persist((plane - self.planes.start) as usize, archive));
    }

    fn can_load(&mut self, nth: usize, archive: &Archive) -> bool {
        archive.words_left() == Some(Archive::saved(|archive| self.persist(nth, archive)).len())
    }

    fn resume(&mut self, link: &mut dyn Transport) -> Result<(), RunError> {
        self.send_faces(link)?;
        self.receive_faces(link)
    }
}
