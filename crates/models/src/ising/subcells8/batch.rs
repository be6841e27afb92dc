//! Attempts on [bricks](super), a batch at a time. Where each attempt reads does not depend on the spins, so
//! vector instructions work that out for the whole batch; a short scalar loop then makes the attempts in order.

use multiversion::multiversion;
use parkmc_core::base::memory::prefetch;
use parkmc_core::base::random::indexed;

use crate::ising::Thresholds;

const LANES: usize = 64;

/// How a site's coordinates give its word. The words of the bricks must be exactly these.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// In sites, each a multiple of 8.
    pub sides: [u32; 3],
}

impl Shape {
    pub fn words(self) -> usize {
        self.sides.iter().map(|&side| side as usize).product::<usize>() / 64
    }

    #[inline(always)]
    pub fn word(self, x: u32, y: u32, z: u32) -> u32 {
        let [_, ny, nz] = self.sides;
        (x >> 3)
            .wrapping_mul(ny / 8 * nz)
            .wrapping_add((y >> 3).wrapping_mul(nz))
            .wrapping_add(z & !7)
            .wrapping_add(x & 7)
    }
}

#[inline(always)]
pub fn bit(y: u32, z: u32) -> u64 {
    1 << ((y & 7) << 3 | z & 7)
}

/// For each lane: the site, what is left of its random bits, and then where its neighbours are.
#[repr(align(64))]
struct Batch {
    sites: [[u32; LANES]; 3],
    bits: [u64; LANES],
    /// The site's word; those on either side in x; those of the neighbours in y and in z that may be in other bricks.
    words: [[u32; LANES]; 5],
    /// The site's bit; those of its two neighbours that are surely in its word; those of the other two.
    masks: [[u64; LANES]; 4],
}

impl Batch {
    const EMPTY: Self =
        Self { sites: [[0; LANES]; 3], bits: [0; LANES], words: [[0; LANES]; 5], masks: [[0; LANES]; 4] };

    #[inline(always)]
    fn locate(&mut self, shape: Shape) {
        let beside = |at: u32, side: u32| {
            [
                if at.wrapping_add(1) == side { 0 } else { at.wrapping_add(1) },
                if at == 0 { side } else { at }.wrapping_sub(1),
            ]
        };
        let outer = |at: u32, [up, down]: [u32; 2]| if at & 7 == 0 { down } else { up };
        let [nx, ny, nz] = shape.sides;
        for lane in 0..LANES {
            // No coordinate is out of range; the bound is what lets `make` index unchecked.
            let x = self.sites[0][lane].min(nx - 1);
            let y = self.sites[1][lane].min(ny - 1);
            let z = self.sites[2][lane].min(nz - 1);
            let [east, west] = beside(x, nx);
            let y_out = outer(y, beside(y, ny));
            let z_out = outer(z, beside(z, nz));
            self.words[0][lane] = shape.word(x, y, z);
            self.words[1][lane] = shape.word(east, y, z);
            self.words[2][lane] = shape.word(west, y, z);
            self.words[3][lane] = shape.word(x, y_out, z);
            self.words[4][lane] = shape.word(x, y, z_out);
        }
        // Apart from the words, these fill whole vectors, and need no periodic edge: that is a multiple of 8.
        for lane in 0..LANES {
            let y = u64::from(self.sites[1][lane] & 7);
            let z = u64::from(self.sites[2][lane] & 7);
            let here = 1u64 << (y << 3 | z);
            let (y_out, y_in) = if y == 0 { (here << 56, here << 8) } else { (here.rotate_left(8), here >> 8) };
            let (z_out, z_in) =
                if z == 0 { (here << 7, here << 1) } else { (if z == 7 { here >> 7 } else { here << 1 }, here >> 1) };
            (self.masks[0][lane], self.masks[1][lane], self.masks[2][lane], self.masks[3][lane]) =
                (here, y_in | z_in, y_out, z_out);
        }
    }

    /// Once they are located in this shape, makes the attempts of the first `lanes`, and returns the flips. No branch depends on the spins.
    #[inline(always)]
    fn make(
        &self,
        lanes: usize,
        shape: Shape,
        words: &mut [u64],
        thresholds: &Thresholds,
        coming: Option<&Self>,
    ) -> u64 {
        assert_eq!(words.len(), shape.words());
        let mut flips = 0;
        for lane in 0..lanes.min(LANES) {
            // Meanwhile the next batch's words come from memory. A site's own lie with one of these.
            if let Some(coming) = coming {
                prefetch(words, coming.words[1][lane]);
                prefetch(words, coming.words[2][lane]);
                prefetch(words, coming.words[3][lane]);
            }
            // SAFETY: `locate` made each index from coordinates within the shape, whose words these are.
            let word = |which: usize| unsafe { *words.get_unchecked(self.words[which][lane] as usize) };
            let own = word(0);
            let here = self.masks[0][lane];
            let five = own & self.masks[1][lane]
                | word(3) & self.masks[2][lane]
                | word(4) & self.masks[3][lane]
                | word(1) & here;
            let class = five.count_ones() + (word(2) & here).count_ones() + 8 * (own & here).count_ones();
            let flipped = u64::from(self.bits[lane] < thresholds[class as usize % 16]);
            // SAFETY: as above.
            unsafe { *words.get_unchecked_mut(self.words[0][lane] as usize) = own ^ (here & flipped.wrapping_neg()) };
            flips += flipped;
        }
        flips
    }
}

/// A plane of bricks.
#[derive(Clone, Copy, Debug)]
pub struct Plane {
    /// The x of its lowest stored sites.
    pub x: u32,
    /// The number on the lattice of its first brick.
    pub first_brick: u32,
}

/// For each key, one attempt in each of some of a plane's bricks, given by their positions in y, in the upper 16 bits, and in z.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl+bmi2+popcnt", "x86_64+avx2+bmi2+popcnt"))]
pub fn in_each_brick(
    shape: Shape,
    words: &mut [u64],
    thresholds: &Thresholds,
    plane: Plane,
    bricks: &[u32],
    keys: &[u64],
) -> u64 {
    let [mut first, mut second] = [Batch::EMPTY; 2];
    let mut waiting = 0;
    let mut flips = 0;
    let mut coming = &mut first;
    let mut due = &mut second;
    for bricks in bricks.chunks(LANES) {
        let mut padded = [bricks[0]; LANES];
        padded[..bricks.len()].copy_from_slice(bricks);
        // Subcells8 of one colour do not interact, so a batch of them takes all its attempts while it is in the cache.
        for &key in keys {
            for (lane, brick) in padded.into_iter().enumerate() {
                let y = brick >> 16;
                let z = brick & 0xffff;
                let bits = indexed(
                    key,
                    u64::from(plane.first_brick.wrapping_add(y.wrapping_mul(shape.sides[2] / 8)).wrapping_add(z)),
                );
                coming.sites[0][lane] = plane.x | (bits >> 61) as u32;
                coming.sites[1][lane] = y << 3 | (bits >> 58) as u32 & 7;
                coming.sites[2][lane] = z << 3 | (bits >> 55) as u32 & 7;
                coming.bits[lane] = bits << 9;
            }
            coming.locate(shape);
            flips += due.make(std::mem::replace(&mut waiting, bricks.len()), shape, words, thresholds, Some(coming));
            std::mem::swap(&mut coming, &mut due);
        }
    }
    flips + due.make(waiting, shape, words, thresholds, None)
}
