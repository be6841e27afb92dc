//! Packed rows as one domain of a lattice.

use parkmc_core::base::Archive;
use parkmc_core::base::random::indexed;
use parkmc_core::lattice::{Block, Patch, Point};
use parkmc_core::model::{AttemptDraws, BlockAttempts, BlockKernel, Observe, PlacedAttempt, Tally};

use super::batch::{self, Batch, LANES, Series};
use super::{PackedRows, Shape, bit};
use crate::ising::Ising;

/// Fewer attempts than this do not repay the drawing of a whole batch.
const FEWEST_IN_BATCHES: u64 = 48;

/// A box of sites, in the coordinates of the packed rows.
#[derive(Clone, Copy)]
struct Extent {
    start: Point,
    size: [u32; 3],
}

impl Extent {
    fn of(block: &Block, stored: &Block) -> Self {
        Self { start: stored.offset_of(block.origin()), size: block.size() }
    }

    #[inline(always)]
    fn contains(&self, site: Point) -> bool {
        let within = |axis: usize| site[axis].wrapping_sub(self.start[axis]) < self.size[axis];
        within(0) & within(1) & within(2)
    }
}

pub struct PackedDomain {
    packed_rows: PackedRows,
    unwatched: Extent,
}

impl PackedDomain {
    /// `None` unless the lattice is cubic, and whole bytes fit the axes along which the patch closes on itself.
    pub fn new(model: &Ising, patch: &Patch, unwatched: &Block, initial: &dyn Fn(u32) -> u8) -> Option<Self> {
        let stored = patch.stored();
        let owned = Extent::of(patch.owned(), stored);
        let shape = Shape::holding(stored);
        let fits = |axis: usize| {
            let keeps_its_period = !stored.spans(axis) || shape.sides[axis] == stored.size()[axis];
            keeps_its_period && owned.start[axis] + owned.size[axis] <= stored.size()[axis]
        };
        (patch.lattice().dimensions() == 3 && (0..3).all(fits)).then(|| Self {
            packed_rows: PackedRows::of(model, patch.clone(), shape, initial),
            unwatched: Extent::of(unwatched, stored),
        })
    }

    /// Makes one attempt; returns whether the spin flipped.
    fn attempt_at(&mut self, site: Point, bits: u64) -> bool {
        let mut ups = 0;
        for (axis, side) in self.packed_rows.shape.sides.into_iter().enumerate() {
            let above = if site[axis] + 1 == side { 0 } else { site[axis] + 1 };
            let below = site[axis].checked_sub(1).unwrap_or(side - 1);
            for coordinate in [above, below] {
                let mut neighbor = site;
                neighbor[axis] = coordinate;
                ups += self.packed_rows.spin(neighbor);
            }
        }
        let spin = self.packed_rows.spin(site);
        let flips = bits < self.packed_rows.thresholds[usize::from(8 * spin + ups)];
        if flips {
            self.set_spin(site, spin ^ 1);
        }
        flips
    }

    fn attempt_one_by_one(&mut self, attempts: BlockAttempts<'_>, changed: &mut Vec<Point>) -> u64 {
        let stored = *self.packed_rows.patch.stored();
        let mut placed = attempts.placed.iter().peekable();
        let mut flips = 0;
        for place in 0..attempts.count {
            let (point, bits) = match (placed.next_if(|attempt| attempt.place == place), attempts.draws) {
                (Some(attempt), _) => (attempt.point, attempt.bits),
                (None, AttemptDraws::Counted(stream)) => {
                    attempts.block.random_point(indexed(stream.key, stream.next + place))
                }
                (None, AttemptDraws::Given(draws)) => attempts.block.random_point(draws[place as usize]),
            };
            let site = stored.offset_of(point);
            if self.attempt_at(site, bits) {
                flips += 1;
                if !self.unwatched.contains(site) {
                    changed.push(point);
                }
            }
        }
        flips
    }

    fn set_spin(&mut self, site @ [x, y, z]: Point, spin: u8) {
        let PackedRows { shape, bytes, .. } = &mut self.packed_rows;
        let at = shape.byte(site);
        bytes[at] = bytes[at] & !(1 << bit(y, z)) | spin << bit(y, z);
        shape.copy_end(bytes, at, x);
    }
}

/// A domain's attempts as the batches take them.
struct DomainSeries<'a> {
    stored: Block,
    drawn_among: Extent,
    unwatched: Extent,
    draws_watched_sites: bool,
    draws: AttemptDraws<'a>,
    /// Those that are in no batch yet.
    placed: &'a [PlacedAttempt],
    changed: &'a mut Vec<Point>,
}

impl Series for DomainSeries<'_> {
    #[inline(always)]
    fn draw(&mut self, batch: &mut Batch, first: u64) {
        let Extent { start, size } = self.drawn_among;
        match self.draws {
            AttemptDraws::Counted(stream) => batch.draw_counted(size, stream, first),
            AttemptDraws::Given(draws) => {
                let rest = draws.get(first as usize..).unwrap_or_default();
                let mut last_draws = [0; LANES];
                let draws = rest.first_chunk::<LANES>().unwrap_or_else(|| {
                    last_draws[..rest.len()].copy_from_slice(rest);
                    &last_draws
                });
                batch.draw(size, |lane| draws[lane]);
            }
        }
        batch.shift(start);
        batch.may_be_watched = if self.draws_watched_sites { u64::MAX } else { 0 };
        while let Some(attempt) = self.placed.first().filter(|attempt| attempt.place < first + LANES as u64) {
            let site = self.stored.offset_of(attempt.point);
            assert!((0..3).all(|axis| site[axis] < self.stored.size()[axis]), "a placed attempt is outside the domain");
            batch.place((attempt.place - first) as usize, site, attempt.bits);
            self.placed = &self.placed[1..];
        }
    }

    #[inline(always)]
    fn note_flips(&mut self, batch: &Batch, flipped: u64) {
        // A mask first, since a branch at each flip would often be mispredicted.
        let mut watched = 0;
        for lane in lanes_of(flipped & batch.may_be_watched) {
            let is_watched = !self.unwatched.contains(batch.site(lane));
            watched |= u64::from(is_watched) << lane;
        }
        for lane in lanes_of(watched) {
            self.changed.push(self.stored.point_at(batch.site(lane)));
        }
    }
}

/// The lanes whose bits are set, in order.
#[inline(always)]
fn lanes_of(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        lane
    })
}

impl BlockKernel for PackedDomain {
    fn attempt(&mut self, attempts: BlockAttempts<'_>, changed: &mut Vec<Point>) -> u64 {
        if attempts.count < FEWEST_IN_BATCHES || attempts.block.sites() == 0 {
            return self.attempt_one_by_one(attempts, changed);
        }
        let PackedRows { patch, shape, bytes, thresholds } = &mut self.packed_rows;
        let stored = *patch.stored();
        let drawn_among = Extent::of(&attempts.block, &stored);
        let is_stored = |axis: usize| drawn_among.start[axis] + drawn_among.size[axis] <= stored.size()[axis];
        assert!((0..3).all(is_stored), "attempts are drawn outside the domain");
        let BlockAttempts { draws, placed, count, .. } = attempts;
        let unwatched = self.unwatched;
        let last = std::array::from_fn(|axis| drawn_among.start[axis] + drawn_among.size[axis] - 1);
        let draws_watched_sites = !(unwatched.contains(drawn_among.start) && unwatched.contains(last));
        let mut series = DomainSeries { stored, drawn_among, unwatched, draws_watched_sites, draws, placed, changed };
        // SAFETY: the drawn and the placed sites are asserted to be stored, and the shape holds all that are.
        unsafe { batch::attempt(*shape, bytes, thresholds, count, &mut series) }
    }

    fn set(&mut self, global: u32, value: u16) {
        let stored = self.packed_rows.patch.stored();
        let point = stored.lattice().point(global);
        if stored.contains(point) {
            self.set_spin(stored.offset_of(point), value as u8);
        }
    }

    fn persist(&mut self, archive: &mut Archive) {
        archive.slice(&mut self.packed_rows.bytes);
    }
}

impl Observe for PackedDomain {
    fn patch(&self) -> &Patch {
        self.packed_rows.patch()
    }

    fn tally(&self) -> Tally {
        self.packed_rows.tally()
    }

    fn for_each_owned(&self, visit: &mut dyn FnMut(u32, u16)) {
        self.packed_rows.for_each_owned(visit);
    }

    fn value_at(&self, point: Point) -> u16 {
        self.packed_rows.value_at(point)
    }
}
