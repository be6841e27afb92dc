//! One worker's share of the horizon, and the rules that say who may advance.

use std::ops::Range;

use parkmc_core::base::RunError;
use parkmc_core::base::random::{Bits, Stream, derive, derive_named, indexed, split, threshold};
use parkmc_core::comm::{Faces, Transport};
use parkmc_core::lattice::End;

use crate::shortcuts::Shortcuts;
use crate::{Horizon, step};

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
    let layout = engine.decomposition;
    let last = engine.decomposition.block(domains.end - 1);
    layout.lattice().index(layout.block(domains.start).origin())..layout.lattice().index(last.origin()) + last.sites()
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
        let times: Vec<f64> = [vec![0.0; layer], elements.clone().map(initial).collect(), vec![0.0; layer]].concat();
        let plain_ring =
            lattice.dimensions() == 1 && engine.element_side == 1 && engine.window.is_none() && engine.shortcuts == 0.0;
        Self {
            engine: *engine,
            seed,
            next: times.clone(),
            limits: vec![0.0; if plain_ring { 0 } else { elements.len() }],
            shortcuts: (engine.shortcuts > 0.0)
                .then(|| Shortcuts::new(&shares, link.worker(), derive_named(seed, "partners"))),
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
    pub fn beside(&self) -> [&[f64]; 2] {
        [&self.times[..self.elements.len()], &self.times[2 * self.layer..]]
    }

    /// Brings the neighbouring layers up to date, and works out who may advance in this step.
    pub fn prepare(&mut self, link: &mut dyn Transport, step: u64) -> Result<(), RunError> {
        let layer = self.layer;
        let length = self.elements.len();
        self.faces.send(link, |end, words| {
            words.extend(
                self.times[if end == End::Low { layer } else { length }..][..layer].iter().map(|time| time.to_bits()),
            );
        })?;
        self.faces.receive(link, |end, words| {
            let beyond = &mut self.times[if end == End::Low { 0 } else { length + layer }..];
            beyond.iter_mut().zip(words).for_each(|(time, &bits)| *time = f64::from_bits(bits));
        })?;
        if self.limits.is_empty() { Ok(()) } else { self.find_limits(link, step) }
    }

    fn find_limits(&mut self, link: &mut dyn Transport, step: u64) -> Result<(), RunError> {
        let owned = &self.times[self.layer..][..self.elements.len()];
        let first = u64::from(self.elements.start);
        let mut ceiling = f64::INFINITY;
        if let Some(window) = self.engine.window {
            // Times are not negative, so the least has the greatest inverted bits.
            let mut least = [owned.iter().map(|time| !time.to_bits()).max().unwrap_or(0)];
            link.all_reduce(&mut [], &mut least, &mut self.scratch)?;
            ceiling = f64::from_bits(!least[0]) + window;
        }
        self.limits.fill(ceiling);
        let lattice = self.engine.decomposition.lattice();
        let side = self.engine.element_side;
        let mut span = owned.len();
        for axis in 0..lattice.dimensions() {
            let stride = lattice.sides()[axis + 1..].iter().product::<u32>() as usize;
            let key = derive(self.seed, axis as u64);
            // `edge` is where an attempt must lie in its element to meet these neighbours. Its place is keyed by its
            // time, so an attempt that has to wait stays where it is.
            let mut meet = |start: usize, neighbors: &[f64], edge: u32| {
                let limits = self.limits[start..].iter_mut().zip(neighbors);
                if side == 1 {
                    return limits.for_each(|(limit, &time)| lower(limit, time));
                }
                for ((limit, &time), own) in limits.zip(&owned[start..]) {
                    lower(limit, if split(indexed(key, own.to_bits()), side).0 == edge { time } else { f64::INFINITY });
                }
            };
            if axis == 0 {
                meet(0, &self.times[..span], 0);
                meet(0, &self.times[2 * stride..], side - 1);
            }
            for (start, block) in (0..).step_by(span).zip(owned.chunks(span)).filter(|_| axis > 0) {
                meet(start, &block[span - stride..], 0);
                meet(start + stride, &block[..span - stride], 0);
                meet(start, &block[stride..], side - 1);
                meet(start + span - stride, &block[..stride], side - 1);
            }
            span = stride;
        }
        if let Some(shortcuts) = &mut self.shortcuts {
            shortcuts.exchange(link, owned)?;
            let key = derive(derive_named(self.seed, "shortcuts"), step);
            let chance = threshold(self.engine.shortcuts);
            for ((limit, &time), element) in self.limits.iter_mut().zip(&shortcuts.times).zip(first..) {
                lower(limit, if indexed(key, element) < chance { time } else { f64::INFINITY });
            }
        }
        Ok(())
    }

    fn limits(&self) -> [&[f64]; 2] {
        if self.limits.is_empty() { self.beside() } else { [&self.limits; 2] }
    }

    /// How many elements may advance, once prepared.
    pub fn free(&self) -> u64 {
        let [left, right] = self.limits();
        self.owned()
            .iter()
            .zip(left)
            .zip(right)
            .filter(|((time, left), right)| (time <= left) & (time <= right))
            .count() as u64
    }

    /// Takes a step, once prepared; returns how many elements advanced.
    pub fn advance(&mut self, key: u64) -> u64 {
        if self.engine.single_step {
            return self.deposit(Stream::new(key));
        }
        let mut next = std::mem::take(&mut self.next);
        let advanced = step::advance(
            &mut next[self.layer..][..self.elements.len()],
            self.owned(),
            self.limits(),
            key,
            self.elements.start.into(),
        );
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
            let free = (heights[at] < heights[if at == 0 { last } else { at - 1 }])
                & (heights[at] < heights[if at == last { 0 } else { at + 1 }]);
            heights[at] += f64::from(2 * u8::from(free));
            advanced += u64::from(free);
        }
        advanced
    }
}
