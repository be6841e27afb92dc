//! One worker's share of the horizon, and the rules that say who may advance.

use std::ops::Range;

use parkmc_core::base::RunError;
use parkmc_core::base::random::{Bits, Stream, derive, derive_named, indexed, split, threshold};
use parkmc_core::comm::{Faces, Transport};
use parkmc_core::lattice::End;

use crate::Horizon;
use crate::shortcuts::Shortcuts;
use crate::step::{self, Beside};

pub struct Slab {
    engine: Horizon,
    seed: u64,
    /// The global numbers of its elements.
    pub elements: Range<u32>,
    /// The elements in one layer across the first axis.
    layer: usize,
    /// Its elements' times, between a layer of each neighbouring slab's.
    times: Vec<f64>,
    next: Vec<f64>,
    /// For each element, the latest time from which it may advance. A plain ring does without.
    limits: Vec<f64>,
    shortcuts: Option<Shortcuts>,
    faces: Faces,
    scratch: Vec<u64>,
}

/// The elements of some domains.
pub fn elements_of(engine: &Horizon, domains: Range<usize>) -> Range<u32> {
    let lattice = engine.decomposition.lattice();
    let first = engine.decomposition.block(domains.start);
    let last = engine.decomposition.block(domains.end - 1);
    lattice.index(first.origin())..lattice.index(last.origin()) + last.sites()
}

fn lower(limit: &mut f64, time: f64) {
    *limit = if time < *limit { time } else { *limit };
}

impl Slab {
    pub fn new(engine: &Horizon, seed: u64, link: &dyn Transport) -> Self {
        let layout = engine.decomposition;
        let lattice = engine.decomposition.lattice();
        let shares: Vec<Range<u32>> =
            (0..link.workers()).map(|worker| elements_of(engine, layout.carried_by(worker, link.workers()))).collect();
        let elements = shares[link.worker()].clone();
        let layer = (lattice.sites() / lattice.sides()[0]) as usize;
        let key = derive_named(seed, "initial");
        let initial = |element: u32| {
            if engine.single_step { f64::from(element % 2) } else { step::variate(indexed(key, element.into())) }
        };
        let mut times = vec![0.0; layer + elements.len() + layer];
        for (time, element) in times[layer..].iter_mut().zip(elements.clone()) {
            *time = initial(element);
        }
        let partner_key = derive_named(seed, "partners");
        Self {
            engine: *engine,
            seed,
            next: times.clone(),
            limits: if engine.is_plain_ring() { Vec::new() } else { vec![0.0; elements.len()] },
            shortcuts: (engine.shortcuts > 0.0).then(|| Shortcuts::new(&shares, link.worker(), partner_key)),
            faces: Faces::default(),
            scratch: Vec::new(),
            elements,
            layer,
            times,
        }
    }

    pub fn owned(&self) -> &[f64] {
        &self.times[self.layer..self.times.len() - self.layer]
    }

    pub fn owned_mut(&mut self) -> &mut [f64] {
        &mut self.times[self.layer..][..self.elements.len()]
    }

    /// For each element, the times of its neighbours below and above it on the first axis.
    pub fn beside(&self) -> Beside<'_> {
        Beside { below: &self.times[..self.elements.len()], above: &self.times[2 * self.layer..] }
    }

    /// Brings the neighbouring layers up to date, and works out who may advance in this step.
    pub fn prepare(&mut self, link: &mut dyn Transport, step: u64) -> Result<(), RunError> {
        self.exchange_faces(link)?;
        if self.limits.is_empty() {
            return Ok(());
        }
        let window_top = self.window_top(link)?;
        self.limits.fill(window_top);
        self.limit_by_neighbors();
        self.limit_by_shortcuts(link, step)
    }

    fn exchange_faces(&mut self, link: &mut dyn Transport) -> Result<(), RunError> {
        let layer = self.layer;
        let length = self.elements.len();
        self.faces.send(link, |end, words| {
            let start = if end == End::Low { layer } else { length };
            let face = &self.times[start..start + layer];
            words.extend(face.iter().map(|time| time.to_bits()));
        })?;
        self.faces.receive(link, |end, words| {
            let start = if end == End::Low { 0 } else { length + layer };
            for (time, &bits) in self.times[start..].iter_mut().zip(words) {
                *time = f64::from_bits(bits);
            }
        })
    }

    /// The latest time from which the window lets an element advance.
    fn window_top(&mut self, link: &mut dyn Transport) -> Result<f64, RunError> {
        let Some(window) = self.engine.window else { return Ok(f64::INFINITY) };
        // Times are not negative, so the least has the greatest inverted bits.
        let mut inverted_least = self.owned().iter().map(|time| !time.to_bits()).max().unwrap_or(0);
        link.all_reduce(&mut [], std::slice::from_mut(&mut inverted_least), &mut self.scratch)?;
        Ok(f64::from_bits(!inverted_least) + window)
    }

    fn limit_by_neighbors(&mut self) {
        let owned = &self.times[self.layer..][..self.elements.len()];
        let lattice = self.engine.decomposition.lattice();
        let side = self.engine.element_side;
        let low_edge = 0;
        let high_edge = side - 1;
        // Along an axis, neighbours are `stride` apart within blocks of `span` elements.
        let mut span = owned.len();
        for axis in 0..lattice.dimensions() {
            let stride = lattice.sides()[axis + 1..].iter().product::<u32>() as usize;
            let key = derive(self.seed, axis as u64);
            // `edge` is where an attempt must lie in its element to meet these neighbours. Its place is keyed by its
            // time, so an attempt that has to wait stays where it is.
            let mut meet = |start: usize, neighbors: &[f64], edge: u32| {
                let limits = self.limits[start..].iter_mut().zip(neighbors);
                if side == 1 {
                    limits.for_each(|(limit, &time)| lower(limit, time));
                    return;
                }
                for ((limit, &time), own) in limits.zip(&owned[start..]) {
                    let (place, _) = split(indexed(key, own.to_bits()), side);
                    lower(limit, if place == edge { time } else { f64::INFINITY });
                }
            };
            if axis == 0 {
                meet(0, &self.times[..span], low_edge);
                meet(0, &self.times[2 * stride..], high_edge);
            } else {
                // A block closes on itself, so each side takes one call for the wrap and one for the rest.
                for (start, block) in (0..).step_by(span).zip(owned.chunks(span)) {
                    meet(start, &block[span - stride..], low_edge);
                    meet(start + stride, &block[..span - stride], low_edge);
                    meet(start, &block[stride..], high_edge);
                    meet(start + span - stride, &block[..stride], high_edge);
                }
            }
            span = stride;
        }
    }

    fn limit_by_shortcuts(&mut self, link: &mut dyn Transport, step: u64) -> Result<(), RunError> {
        let Some(shortcuts) = &mut self.shortcuts else { return Ok(()) };
        let owned = &self.times[self.layer..][..self.elements.len()];
        shortcuts.exchange(link, owned)?;
        let key = derive(derive_named(self.seed, "shortcuts"), step);
        let chance = threshold(self.engine.shortcuts);
        let first = u64::from(self.elements.start);
        for ((limit, &time), element) in self.limits.iter_mut().zip(&shortcuts.times).zip(first..) {
            lower(limit, if indexed(key, element) < chance { time } else { f64::INFINITY });
        }
        Ok(())
    }

    fn limits(&self) -> Beside<'_> {
        if self.limits.is_empty() { self.beside() } else { Beside { below: &self.limits, above: &self.limits } }
    }

    /// How many elements may advance, once prepared.
    pub fn free(&self) -> u64 {
        let limits = self.limits();
        let mut free = 0;
        for ((time, below), above) in self.owned().iter().zip(limits.below).zip(limits.above) {
            free += u64::from((time <= below) & (time <= above));
        }
        free
    }

    /// Takes a step, once prepared; returns how many elements advanced.
    pub fn advance(&mut self, key: u64) -> u64 {
        if self.engine.single_step {
            return self.deposit(Stream::new(key));
        }
        let mut next = std::mem::take(&mut self.next);
        let next_owned = &mut next[self.layer..][..self.elements.len()];
        let advanced = step::advance(next_owned, self.owned(), self.limits(), key, self.elements.start.into());
        self.next = std::mem::replace(&mut self.times, next);
        advanced
    }

    /// The single-step rule: as many random picks as there are sites, each of which turns a valley into a peak.
    fn deposit(&mut self, mut stream: Stream) -> u64 {
        let heights = self.owned_mut();
        let mut advanced = 0;
        let last = heights.len() - 1;
        for _ in 0..=last {
            let at = stream.below(last as u32 + 1) as usize;
            let below = if at == 0 { last } else { at - 1 };
            let above = if at == last { 0 } else { at + 1 };
            let free = (heights[at] < heights[below]) & (heights[at] < heights[above]);
            heights[at] += f64::from(2 * u8::from(free));
            advanced += u64::from(free);
        }
        advanced
    }
}
