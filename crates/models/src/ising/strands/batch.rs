//! Attempts on [strands](super), a batch at a time.
//!
//! Where an attempt reads does not depend on the spins, and on a large lattice two attempts of a batch are seldom
//! neighbours. So all are judged at once, on the spins as the batch finds them. If a flip then turns out to lie near a
//! later attempt, the rest are judged again one by one, which keeps the result that of the plain order.

use multiversion::multiversion;
use parkmc_core::random::{Counted, indexed};

use super::below::below;
use super::{Shape, bit};
use crate::ising::Thresholds;

pub const LANES: usize = 64;
/// With a shorter side, so many batches would be judged twice that it does not pay to judge them at once.
const SHORTEST_SIDE: u32 = 24;

/// For each lane, 0 in the lanes after it and 255 in the others.
const UNLESS_LATER: [[u8; LANES]; LANES] = {
    let (mut table, mut at) = ([[0; LANES]; LANES], 0);
    while at < LANES * LANES {
        table[at / LANES][at % LANES] = if at % LANES > at / LANES { 0 } else { u8::MAX };
        at += 1;
    }
    table
};

#[repr(align(64))]
struct Batch {
    sites: [[u32; LANES]; 3],
    /// What is left of the draw once the site is chosen.
    bits: [u64; LANES],
    /// The site's byte, and those of its neighbours in y and z that can lie in other strands.
    bytes: [[u32; LANES]; 3],
    /// The site's bit in its byte.
    bit: [u32; LANES],
    /// Each coordinate in 256ths of its side, so that differences wrap as the lattice does.
    coarse: [[u8; LANES]; 3],
}

/// As `random::split`, in halves that vector instructions can multiply.
#[inline(always)]
fn split(bits: u64, count: u32) -> (u32, u64) {
    let (high, low) = ((bits >> 32) * u64::from(count), (bits & 0xffff_ffff) * u64::from(count));
    ((high.wrapping_add(low >> 32) >> 32) as u32, (high << 32).wrapping_add(low))
}

/// The index in [`Thresholds`] of a site, from the four bytes that start one before each of its three.
#[inline(always)]
fn class(bit: u32, [own, y, z]: [u32; 3]) -> u32 {
    let (along_x, beside) = (own >> bit, |bytes: u32, mirror: u32| bytes >> (bit ^ mirror) & 0x100);
    let across = beside(own, 4).wrapping_add(beside(y, 4)).wrapping_add(beside(own, 1)).wrapping_add(beside(z, 3));
    (across >> 8).wrapping_add(along_x & 1).wrapping_add(along_x >> 16 & 1) | along_x >> 5 & 8
}

impl Batch {
    const EMPTY: Self = Self {
        sites: [[0; LANES]; 3],
        bits: [0; LANES],
        bytes: [[0; LANES]; 3],
        bit: [0; LANES],
        coarse: [[0; LANES]; 3],
    };

    /// Chooses the sites of the attempts from the `first` on.
    #[inline(always)]
    fn draw(&mut self, Shape { sides }: Shape, key: u64, first: u64) {
        let (draw, [xs, ys, zs]) = (|lane: usize| indexed(key, first.wrapping_add(lane as u64)), &mut self.sites);
        if sides.iter().all(|side| side.is_power_of_two()) {
            let [x, y, z] = sides.map(u32::trailing_zeros);
            for (lane, (high, rest)) in zs.iter_mut().zip(&mut self.bits).enumerate() {
                (*high, *rest) = ((draw(lane) >> 32) as u32, draw(lane).wrapping_shl(x + y + z));
            }
            for lane in 0..LANES {
                let digits = |before: u32, count: u32| zs[lane].wrapping_shl(before).wrapping_shr(32 - count);
                (xs[lane], ys[lane], zs[lane]) = (digits(0, x), digits(x, y), digits(x + y, z));
            }
        } else {
            for lane in 0..LANES {
                let (x, bits) = split(draw(lane), sides[0]);
                let (y, bits) = split(bits, sides[1]);
                (xs[lane], ys[lane], (zs[lane], self.bits[lane])) = (x, y, split(bits, sides[2]));
            }
        }
    }

    #[inline(always)]
    fn locate(&mut self, shape: Shape) {
        let ([along_y, along_z], [xs, ys, zs]) = (shape.strides(), &self.sites);
        // An offset that has gone one step past either end of its span, brought back.
        let wrap = |offset: u32, span: u32| offset.min(offset.wrapping_add(span)).min(offset.wrapping_sub(span));
        for lane in 0..LANES {
            let (x, y, z) = (xs[lane].wrapping_add(Shape::PADDING), ys[lane], zs[lane]);
            let (row, column) = ((y >> 1).wrapping_mul(along_y), (z >> 2).wrapping_mul(along_z));
            let next_row = if y & 1 == 1 { row.wrapping_add(along_y) } else { row.wrapping_sub(along_y) };
            let next_column = if z & 3 == 3 {
                column.wrapping_add(along_z)
            } else if z & 3 == 0 {
                column.wrapping_sub(along_z)
            } else {
                column
            };
            self.bytes[0][lane] = x.wrapping_add(row).wrapping_add(column);
            self.bytes[1][lane] = x.wrapping_add(wrap(next_row, along_y * (shape.sides[1] / 2))).wrapping_add(column);
            self.bytes[2][lane] = x.wrapping_add(row).wrapping_add(wrap(next_column, along_y));
            self.bit[lane] = bit(y, z);
        }
    }

    #[inline(always)]
    fn coarsen(&mut self, shape: Shape) {
        for axis in 0..3 {
            let scale = u32::MAX / shape.sides[axis];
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
        let (at, x, length) = (self.bytes[0][lane] as usize, self.sites[0][lane], shape.sides[0]);
        bytes[at] ^= u8::from(flips).wrapping_shl(self.bit[lane]);
        if x.wrapping_sub(1) >= length - 2 {
            bytes[if x == 0 { at + length as usize } else { at - length as usize }] = bytes[at];
        }
    }

    /// Whether a later lane's site may be this lane's or lie beside it, if neighbours' coarse coordinates differ by `most`.
    #[inline(always)]
    fn is_near_a_later(&self, lane: usize, most: u8) -> bool {
        let ([xs, ys, zs], mut near) = (&self.coarse, false);
        let (x, y, z) = (xs[lane].wrapping_sub(most), ys[lane].wrapping_sub(most), zs[lane].wrapping_sub(most));
        for other in 0..LANES {
            let apart = xs[other].wrapping_sub(x).max(ys[other].wrapping_sub(y)).max(zs[other].wrapping_sub(z));
            near |= apart | UNLESS_LATER[lane][other] <= 2 * most;
        }
        near
    }
}

/// Makes `count` attempts on uniformly chosen sites, and returns the flips.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl+bmi1+bmi2", "x86_64+avx2+bmi1+bmi2"))]
pub fn attempt(shape: Shape, bytes: &mut [u8], thresholds: &Thresholds, count: u64, stream: &mut Counted) -> u64 {
    assert_eq!(bytes.len(), shape.bytes());
    let (key, end) = (stream.key, stream.next + count);
    let shortest = shape.sides.into_iter().min().expect("there are three sides");
    let most = (256 / shortest + 1) as u8;
    let ([mut first, mut second], mut found, mut flips) = ([Batch::EMPTY; 2], Batch::EMPTY.bytes, 0);
    let (mut due, mut coming) = (&mut first, &mut second);
    due.draw(shape, key, stream.next);
    due.locate(shape);
    due.coarsen(shape);
    while stream.next < end {
        let (lanes, mut judged) = ((end - stream.next).min(LANES as u64) as usize, 0);
        stream.next += lanes as u64;
        let at_once = shortest >= SHORTEST_SIDE && lanes == LANES;
        // The work on the coming batch fills the waits for these loads.
        let mut fetch = |which: usize| {
            if at_once {
                // SAFETY: `due` is located in this shape.
                unsafe { due.load_all(bytes, which, &mut found[which]) }
            }
        };
        fetch(0);
        coming.draw(shape, key, stream.next);
        fetch(1);
        coming.locate(shape);
        fetch(2);
        coming.coarsen(shape);
        if at_once {
            let mut accepted = judge(due, &found, thresholds);
            judged = LANES;
            while accepted != 0 {
                let lane = accepted.trailing_zeros() as usize;
                due.flip(lane, shape, bytes, true);
                (flips, accepted) = (flips + 1, accepted & (accepted - 1));
                if due.is_near_a_later(lane, most) {
                    judged = lane + 1;
                    break;
                }
            }
        }
        for lane in judged..lanes {
            // SAFETY: `due` is located in this shape.
            let found = unsafe { [due.load(bytes, 0, lane), due.load(bytes, 1, lane), due.load(bytes, 2, lane)] };
            let accepted = due.bits[lane] < thresholds[class(due.bit[lane], found) as usize % 16];
            due.flip(lane, shape, bytes, accepted);
            flips += u64::from(accepted);
        }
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
