//! Attempts on [packed rows](super), a batch at a time.
//!
//! Where an attempt reads does not depend on the spins, and on a large lattice two attempts of a batch are seldom
//! neighbours. So all are judged at once, on the spins as the batch finds them. If a flip then turns out to lie near a
//! later attempt, the rest are judged again one by one, which keeps the result that of the plain order.

use multiversion::multiversion;
use parkmc_core::base::random::{Counted, mix, offset};
use parkmc_core::lattice::Point;

use super::below::below;
use super::{Shape, Strides, bit};
use crate::ising::Thresholds;

pub const LANES: usize = 64;
/// If two lanes seem near each other more often, as on under 24³ sites, so many batches would be judged twice that
/// it does not pay to judge them at once.
const MOST_CHANCE_OF_NEAR: f64 = 7.5e-4;

/// Where a series of attempts falls.
pub trait Series {
    /// Fills a batch with the attempts from the `first` on. It is called for each batch in turn, and one more.
    fn draw(&mut self, batch: &mut Batch, first: u64);

    /// Is told which lanes of a batch have flipped.
    #[inline(always)]
    fn note_flips(&mut self, _batch: &Batch, _flipped: u64) {}
}

/// How coordinates are reduced to a byte each.
#[derive(Clone, Copy)]
struct Coarsening {
    scales: [u32; 3],
    /// The most by which two neighbours' coarse coordinates differ.
    most: u8,
    are_lanes_seldom_near: bool,
}

impl Coarsening {
    #[inline(always)]
    fn new(shape: Shape) -> Self {
        // An axis that ends in ghost layers does not wrap, so a thin domain need not fill the byte.
        let shortest = shape.shortest_period.unwrap_or(256);
        let spans = shape.sides.map(|side| side.max(shortest));
        let most = 256 / shortest + 1;
        let near_along =
            |axis: usize| f64::from(2 * most + 1) / 256.0 * f64::from(spans[axis]) / f64::from(shape.sides[axis]);
        Self {
            scales: spans.map(|span| u32::MAX / span),
            most: most as u8,
            are_lanes_seldom_near: (0..3).map(near_along).product::<f64>() < MOST_CHANCE_OF_NEAR,
        }
    }
}

/// For each lane, 0 in the lanes after it and 255 in the others.
const UNLESS_LATER: [[u8; LANES]; LANES] = {
    let mut table = [[0; LANES]; LANES];
    let mut at = 0;
    while at < LANES * LANES {
        table[at / LANES][at % LANES] = if at % LANES > at / LANES { 0 } else { u8::MAX };
        at += 1;
    }
    table
};

/// The [`offset`] of each lane's draw from that of the first.
const LANE_OFFSETS: [u64; LANES] = {
    let mut offsets = [0; LANES];
    let mut lane = 0;
    while lane < LANES {
        offsets[lane] = offset(lane as u64);
        lane += 1;
    }
    offsets
};

// The three bytes that hold a site's neighbourhood, as indices into arrays of them.
/// The site's own byte.
const OWN: usize = 0;
/// The byte of that neighbour along y which lies in another row.
const OUTER_Y: usize = 1;
/// The byte of that neighbour along z which may lie in another row.
const OUTER_Z: usize = 2;

#[repr(align(64))]
pub struct Batch {
    sites: [[u32; LANES]; 3],
    /// What is left of the draw once the site is chosen.
    bits: [u64; LANES],
    /// The positions of the bytes [`OWN`], [`OUTER_Y`] and [`OUTER_Z`].
    bytes: [[u32; LANES]; 3],
    /// The site's bit in its byte.
    bit: [u32; LANES],
    /// Each coordinate in 256ths of its side, so that differences wrap as the lattice does.
    coarse: [[u8; LANES]; 3],
    /// A bit for each lane whose site may be watched. It is the series' to set.
    pub may_be_watched: u64,
}

/// As `random::split`, in halves that vector instructions can multiply.
#[inline(always)]
fn split(bits: u64, count: u32) -> (u32, u64) {
    let high = (bits >> 32) * u64::from(count);
    let low = (bits & 0xffff_ffff) * u64::from(count);
    ((high.wrapping_add(low >> 32) >> 32) as u32, (high << 32).wrapping_add(low))
}

/// The `count` binary digits that follow the `skipped` highest.
#[inline(always)]
fn digits(bits: u32, skipped: u32, count: u32) -> u32 {
    bits.wrapping_shl(skipped).wrapping_shr(32 - count)
}

/// The index in [`Thresholds`] of a site, from the four bytes that start one before each of its three.
#[inline(always)]
fn class(bit: u32, [own, y, z]: [u32; 3]) -> u32 {
    // Bits 0, 8 and 16 are now the spins at x − 1, x and x + 1.
    let along_x = own >> bit;
    // In its byte, a neighbour along y or z has the site's bit number with some digits inverted.
    let beside = |bytes: u32, inverted: u32| bytes >> (bit ^ inverted) & 0x100;
    let across = beside(own, 4).wrapping_add(beside(y, 4)).wrapping_add(beside(own, 1)).wrapping_add(beside(z, 3));
    let ups = (across >> 8).wrapping_add(along_x & 1).wrapping_add(along_x >> 16 & 1);
    let eight_if_up = along_x >> 5 & 8;
    ups | eight_if_up
}

impl Batch {
    const EMPTY: Self = Self {
        sites: [[0; LANES]; 3],
        bits: [0; LANES],
        bytes: [[0; LANES]; 3],
        bit: [0; LANES],
        coarse: [[0; LANES]; 3],
        may_be_watched: 0,
    };

    /// Spends each lane's `draw` on a site within these sides.
    #[inline(always)]
    pub fn draw(&mut self, sides: [u32; 3], draw: impl Fn(usize) -> u64) {
        // Along a side that is a power of two, a coordinate is some binary digits of the draw, and needs no product.
        let is_digits = |side: u32| side.is_power_of_two() && side > 1;
        if sides.into_iter().all(is_digits) {
            self.draw_by_digits(sides, draw);
        } else if is_digits(sides[1]) && is_digits(sides[2]) {
            self.draw_in_strip(sides, draw);
        } else {
            self.draw_by_products(sides, draw);
        }
    }

    /// For sides that are all powers of two.
    #[inline(always)]
    fn draw_by_digits(&mut self, sides: [u32; 3], draw: impl Fn(usize) -> u64) {
        let [xs, ys, zs] = &mut self.sites;
        let [x_digits, y_digits, z_digits] = sides.map(u32::trailing_zeros);
        // `zs` holds the draws' high halves until the second loop.
        for (lane, (high, rest)) in zs.iter_mut().zip(&mut self.bits).enumerate() {
            *high = (draw(lane) >> 32) as u32;
            *rest = draw(lane).wrapping_shl(x_digits + y_digits + z_digits);
        }
        for lane in 0..LANES {
            let high = zs[lane];
            xs[lane] = digits(high, 0, x_digits);
            ys[lane] = digits(high, x_digits, y_digits);
            zs[lane] = digits(high, x_digits + y_digits, z_digits);
        }
    }

    /// For sides that are powers of two along y and z only, as in the interior of a strip.
    #[inline(always)]
    fn draw_in_strip(&mut self, sides: [u32; 3], draw: impl Fn(usize) -> u64) {
        let [xs, ys, zs] = &mut self.sites;
        let [_, y_digits, z_digits] = sides.map(u32::trailing_zeros);
        for lane in 0..LANES {
            let (x, bits) = split(draw(lane), sides[0]);
            xs[lane] = x;
            zs[lane] = (bits >> 32) as u32;
            self.bits[lane] = bits.wrapping_shl(y_digits + z_digits);
        }
        for lane in 0..LANES {
            let high = zs[lane];
            ys[lane] = digits(high, 0, y_digits);
            zs[lane] = digits(high, y_digits, z_digits);
        }
    }

    /// For any sides.
    #[inline(always)]
    fn draw_by_products(&mut self, sides: [u32; 3], draw: impl Fn(usize) -> u64) {
        let [xs, ys, zs] = &mut self.sites;
        for lane in 0..LANES {
            let (x, bits) = split(draw(lane), sides[0]);
            let (y, bits) = split(bits, sides[1]);
            let (z, bits) = split(bits, sides[2]);
            xs[lane] = x;
            ys[lane] = y;
            zs[lane] = z;
            self.bits[lane] = bits;
        }
    }

    /// As [`Self::draw`], with a stream's draws from `skipped` beyond its next.
    #[inline(always)]
    pub fn draw_counted(&mut self, sides: [u32; 3], stream: Counted, skipped: u64) {
        let key = stream.key.wrapping_add(offset(stream.next.wrapping_add(skipped)));
        self.draw(sides, move |lane| mix(key.wrapping_add(LANE_OFFSETS[lane])));
    }

    /// Moves every lane's site by `start`.
    #[inline(always)]
    pub fn shift(&mut self, start: Point) {
        for (coordinates, start) in self.sites.iter_mut().zip(start).filter(|&(_, start)| start > 0) {
            coordinates.iter_mut().for_each(|coordinate| *coordinate = coordinate.wrapping_add(start));
        }
    }

    /// Gives a lane another attempt than the one drawn.
    #[inline(always)]
    pub fn place(&mut self, lane: usize, site: Point, bits: u64) {
        for (coordinates, coordinate) in self.sites.iter_mut().zip(site) {
            coordinates[lane] = coordinate;
        }
        self.bits[lane] = bits;
        self.may_be_watched |= 1 << lane;
    }

    #[inline(always)]
    pub fn site(&self, lane: usize) -> Point {
        [self.sites[0][lane % LANES], self.sites[1][lane % LANES], self.sites[2][lane % LANES]]
    }

    #[inline(always)]
    fn locate(&mut self, shape: Shape) {
        let Strides { along_y, along_z } = shape.strides();
        let [xs, ys, zs] = &self.sites;
        // An offset that has gone one step past either end of its span, brought back.
        let wrap = |offset: u32, span: u32| offset.min(offset.wrapping_add(span)).min(offset.wrapping_sub(span));
        for lane in 0..LANES {
            let x = xs[lane].wrapping_add(Shape::PADDING);
            let y = ys[lane];
            let z = zs[lane];
            let row = (y >> 1).wrapping_mul(along_y);
            let column = (z >> 2).wrapping_mul(along_z);
            let next_row = if y & 1 == 1 { row.wrapping_add(along_y) } else { row.wrapping_sub(along_y) };
            let next_column = if z & 3 == 3 {
                column.wrapping_add(along_z)
            } else if z & 3 == 0 {
                column.wrapping_sub(along_z)
            } else {
                column
            };
            self.bytes[OWN][lane] = x.wrapping_add(row).wrapping_add(column);
            self.bytes[OUTER_Y][lane] =
                x.wrapping_add(wrap(next_row, along_y * (shape.sides[1] / 2))).wrapping_add(column);
            self.bytes[OUTER_Z][lane] = x.wrapping_add(row).wrapping_add(wrap(next_column, along_y));
            self.bit[lane] = bit(y, z);
        }
    }

    #[inline(always)]
    fn coarsen(&mut self, coarsening: Coarsening) {
        for (axis, scale) in coarsening.scales.into_iter().enumerate() {
            for lane in 0..LANES {
                self.coarse[axis][lane] = (self.sites[axis][lane].wrapping_mul(scale) >> 24) as u8;
            }
        }
    }

    /// The four bytes that start one before one of a lane's three.
    ///
    /// # Safety
    /// The batch must be drawn and located in the shape whose bytes these are.
    #[inline(always)]
    unsafe fn load(&self, bytes: &[u8], which: usize, lane: usize) -> u32 {
        // SAFETY: the index is that of a site of the shape, which has padding at both ends.
        u32::from_le(unsafe {
            bytes.as_ptr().add(self.bytes[which][lane] as usize).sub(1).cast::<u32>().read_unaligned()
        })
    }

    /// # Safety
    /// As for [`Self::load`].
    #[inline(always)]
    unsafe fn load_all(&self, bytes: &[u8], which: usize, found: &mut [u32; LANES]) {
        for (lane, found) in found.iter_mut().enumerate() {
            // SAFETY: the caller vouches for the load, and the write is through a reference. Were it not volatile, the
            // loop would be compiled to gather instructions, which are slower.
            unsafe { std::ptr::write_volatile(found, self.load(bytes, which, lane)) };
        }
    }

    #[inline(always)]
    fn flip(&self, lane: usize, shape: Shape, bytes: &mut [u8], flips: bool) {
        let at = self.bytes[OWN][lane] as usize;
        bytes[at] ^= u8::from(flips).wrapping_shl(self.bit[lane]);
        shape.copy_end(bytes, at, self.sites[0][lane]);
    }

    /// Whether a later lane's site may be this lane's or lie beside it, if neighbours' coarse coordinates differ by `most`.
    #[inline(always)]
    fn is_near_a_later(&self, lane: usize, most: u8) -> bool {
        let [xs, ys, zs] = &self.coarse;
        let x = xs[lane].wrapping_sub(most);
        let y = ys[lane].wrapping_sub(most);
        let z = zs[lane].wrapping_sub(most);
        let mut near = false;
        for other in 0..LANES {
            let apart = xs[other].wrapping_sub(x).max(ys[other].wrapping_sub(y)).max(zs[other].wrapping_sub(z));
            near |= apart | UNLESS_LATER[lane][other] <= 2 * most;
        }
        near
    }
}

/// Makes the first `count` attempts of a series, and returns the flips.
///
/// # Safety
/// Every site that the series draws, beyond the first `count` too, must be within the shape's sides.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl+bmi1+bmi2", "x86_64+avx2+bmi1+bmi2"))]
pub unsafe fn attempt<S: Series>(
    shape: Shape,
    bytes: &mut [u8],
    thresholds: &Thresholds,
    count: u64,
    series: &mut S,
) -> u64 {
    assert_eq!(bytes.len(), shape.bytes());
    let coarsening = Coarsening::new(shape);
    let mut first = Batch::EMPTY;
    let mut second = Batch::EMPTY;
    let mut due = &mut first;
    let mut coming = &mut second;
    let mut found = Batch::EMPTY.bytes;
    let mut flips = 0;
    series.draw(due, 0);
    due.locate(shape);
    due.coarsen(coarsening);
    for start in (0..count).step_by(LANES) {
        let lanes = (count - start).min(LANES as u64) as usize;
        let at_once = coarsening.are_lanes_seldom_near && lanes == LANES;
        // The work on the coming batch fills the waits for these loads.
        let mut fetch = |which: usize| {
            if at_once {
                // SAFETY: `due` is located in this shape.
                unsafe { due.load_all(bytes, which, &mut found[which]) }
            }
        };
        fetch(OWN);
        series.draw(coming, start + LANES as u64);
        fetch(OUTER_Y);
        coming.locate(shape);
        fetch(OUTER_Z);
        coming.coarsen(coarsening);
        let mut judged = 0;
        let mut flipped = 0;
        if at_once {
            let mut accepted = judge(due, &found, thresholds);
            judged = LANES;
            while accepted != 0 {
                let lane = accepted.trailing_zeros() as usize;
                due.flip(lane, shape, bytes, true);
                flips += 1;
                flipped |= 1 << lane;
                accepted &= accepted - 1;
                if due.is_near_a_later(lane, coarsening.most) {
                    judged = lane + 1;
                    break;
                }
            }
        }
        for lane in judged..lanes {
            // SAFETY: `due` is located in this shape.
            let found =
                unsafe { [due.load(bytes, OWN, lane), due.load(bytes, OUTER_Y, lane), due.load(bytes, OUTER_Z, lane)] };
            let accepted = due.bits[lane] < thresholds[class(due.bit[lane], found) as usize % 16];
            due.flip(lane, shape, bytes, accepted);
            flips += u64::from(accepted);
            flipped |= u64::from(accepted) << lane;
        }
        series.note_flips(due, flipped);
        std::mem::swap(&mut due, &mut coming);
    }
    flips
}

/// A bit for each lane whose attempt succeeds on what was found.
#[inline(always)]
fn judge(batch: &Batch, [own, y, z]: &[[u32; LANES]; 3], thresholds: &Thresholds) -> u64 {
    let mut classes = [0; LANES];
    for lane in 0..LANES {
        classes[lane] = class(batch.bit[lane], [own[lane], y[lane], z[lane]]);
    }
    below(&batch.bits, &classes, thresholds)
}
