//! Attempts on [subcells](super), a batch at a time. Where each attempt reads does not depend on the spins, so
//! vector instructions work that out for the whole batch; a short scalar loop then makes the attempts in order.

use multiversion::multiversion;
use parkmc_core::base::memory::prefetch;
use parkmc_core::base::random::indexed;

use crate::ising::Thresholds;

const LANES: usize = 64;

/// How a site's coordinates give its word. The words of the subcells must be exactly these.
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
///
/// Along y and along z, one neighbour is surely in the site's word. The other, the *outer* one, may be in another
/// subcell.
#[repr(C, align(64))]
struct Batch {
    sites: [[u32; LANES]; 3],
    bits: [u64; LANES],
    words: Words,
    masks: Masks,
}

/// The positions of the words that each lane reads.
#[repr(C)]
struct Words {
    own: [u32; LANES],
    above_x: [u32; LANES],
    below_x: [u32; LANES],
    outer_y: [u32; LANES],
    outer_z: [u32; LANES],
}

/// The bits that each lane reads in them.
#[repr(C)]
struct Masks {
    /// The site's, which is also that of its neighbours along x.
    own: [u64; LANES],
    /// Those of the two neighbours that are surely in its word.
    inner: [u64; LANES],
    outer_y: [u64; LANES],
    outer_z: [u64; LANES],
}

/// The next coordinate up a periodic side.
#[inline(always)]
fn above(at: u32, side: u32) -> u32 {
    if at.wrapping_add(1) == side { 0 } else { at.wrapping_add(1) }
}

/// The next coordinate down a periodic side.
#[inline(always)]
fn below(at: u32, side: u32) -> u32 {
    let unwrapped = if at == 0 { side } else { at };
    unwrapped.wrapping_sub(1)
}

/// The coordinate of the outer neighbour.
#[inline(always)]
fn outer(at: u32, side: u32) -> u32 {
    let up = above(at, side);
    let down = below(at, side);
    if at & 7 == 0 { down } else { up }
}

/// The bits of a site's two neighbours along one axis. With a test of its own for each, the loop is not vectorised.
struct NeighborMasks {
    inner: u64,
    outer: u64,
}

impl NeighborMasks {
    #[inline(always)]
    fn along_y(own: u64, y: u64) -> Self {
        if y == 0 {
            Self { inner: own << 8, outer: own << 56 }
        } else {
            Self { inner: own >> 8, outer: own.rotate_left(8) }
        }
    }

    #[inline(always)]
    fn along_z(own: u64, z: u64) -> Self {
        if z == 0 {
            Self { inner: own << 1, outer: own << 7 }
        } else {
            Self { inner: own >> 1, outer: if z == 7 { own >> 7 } else { own << 1 } }
        }
    }
}

impl Batch {
    const EMPTY: Self = Self {
        sites: [[0; LANES]; 3],
        bits: [0; LANES],
        words: Words {
            own: [0; LANES],
            above_x: [0; LANES],
            below_x: [0; LANES],
            outer_y: [0; LANES],
            outer_z: [0; LANES],
        },
        masks: Masks { own: [0; LANES], inner: [0; LANES], outer_y: [0; LANES], outer_z: [0; LANES] },
    };

    #[inline(always)]
    fn locate(&mut self, shape: Shape) {
        let [nx, ny, nz] = shape.sides;
        for lane in 0..LANES {
            // No coordinate is out of range; the bound is what lets `make` index unchecked.
            let x = self.sites[0][lane].min(nx - 1);
            let y = self.sites[1][lane].min(ny - 1);
            let z = self.sites[2][lane].min(nz - 1);
            self.words.own[lane] = shape.word(x, y, z);
            self.words.above_x[lane] = shape.word(above(x, nx), y, z);
            self.words.below_x[lane] = shape.word(below(x, nx), y, z);
            self.words.outer_y[lane] = shape.word(x, outer(y, ny), z);
            self.words.outer_z[lane] = shape.word(x, y, outer(z, nz));
        }
        // In a loop of their own the masks fill whole vectors. They need no periodic edge: that is a multiple of 8.
        for lane in 0..LANES {
            let y = u64::from(self.sites[1][lane] & 7);
            let z = u64::from(self.sites[2][lane] & 7);
            let own = 1u64 << (y << 3 | z);
            let along_y = NeighborMasks::along_y(own, y);
            let along_z = NeighborMasks::along_z(own, z);
            self.masks.own[lane] = own;
            self.masks.inner[lane] = along_y.inner | along_z.inner;
            self.masks.outer_y[lane] = along_y.outer;
            self.masks.outer_z[lane] = along_z.outer;
        }
    }

    /// Once they are located in this shape, makes the attempts of the first `lanes`, and returns the flips.
    /// No branch depends on the spins.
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
                prefetch(words, coming.words.above_x[lane]);
                prefetch(words, coming.words.below_x[lane]);
                prefetch(words, coming.words.outer_y[lane]);
            }
            // SAFETY: `locate` made each index from coordinates within the shape, whose words these are.
            let word = |positions: &[u32; LANES]| unsafe { *words.get_unchecked(positions[lane] as usize) };
            let own = word(&self.words.own);
            let here = self.masks.own[lane];
            // Five of the neighbours have different bits, so one count serves for them.
            let five = own & self.masks.inner[lane]
                | word(&self.words.outer_y) & self.masks.outer_y[lane]
                | word(&self.words.outer_z) & self.masks.outer_z[lane]
                | word(&self.words.above_x) & here;
            let ups = five.count_ones() + (word(&self.words.below_x) & here).count_ones();
            let class = ups + 8 * (own & here).count_ones();
            let flipped = u64::from(self.bits[lane] < thresholds[class as usize % 16]);
            // SAFETY: as above.
            unsafe { *words.get_unchecked_mut(self.words.own[lane] as usize) = own ^ (here & flipped.wrapping_neg()) };
            flips += flipped;
        }
        flips
    }
}

/// A plane of subcells.
#[derive(Clone, Copy, Debug)]
pub struct Plane {
    /// The x of its lowest stored sites.
    pub x: u32,
    /// The number on the lattice of its first subcell.
    pub first_subcell: u32,
}

/// For each key, one attempt in each of some of a plane's subcells. Each is given by its position: y in the upper
/// 16 bits, and z in the lower.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl+bmi2+popcnt", "x86_64+avx2+bmi2+popcnt"))]
pub fn in_each_subcell(
    shape: Shape,
    words: &mut [u64],
    thresholds: &Thresholds,
    plane: Plane,
    subcells: &[u32],
    keys: &[u64],
) -> u64 {
    let mut first = Batch::EMPTY;
    let mut second = Batch::EMPTY;
    let mut coming = &mut first;
    let mut due = &mut second;
    let mut due_lanes = 0;
    let mut flips = 0;
    for subcells in subcells.chunks(LANES) {
        let mut padded = [subcells[0]; LANES];
        padded[..subcells.len()].copy_from_slice(subcells);
        // Subcells of one colour do not interact, so a batch of them takes all its attempts while it is in the cache.
        for &key in keys {
            for (lane, subcell) in padded.into_iter().enumerate() {
                let y = subcell >> 16;
                let z = subcell & 0xffff;
                let number = plane.first_subcell.wrapping_add(y.wrapping_mul(shape.sides[2] / 8)).wrapping_add(z);
                let bits = indexed(key, u64::from(number));
                // The first nine bits choose the site, three for each axis.
                coming.sites[0][lane] = plane.x | (bits >> 61) as u32;
                coming.sites[1][lane] = y << 3 | (bits >> 58) as u32 & 7;
                coming.sites[2][lane] = z << 3 | (bits >> 55) as u32 & 7;
                coming.bits[lane] = bits << 9;
            }
            coming.locate(shape);
            flips += due.make(due_lanes, shape, words, thresholds, Some(coming));
            due_lanes = subcells.len();
            std::mem::swap(&mut coming, &mut due);
        }
    }
    flips + due.make(due_lanes, shape, words, thresholds, None)
}
