//! Measuring the owned spins of packed rows.

use multiversion::multiversion;
use parkmc_core::lattice::{Patch, Point};
use parkmc_core::model::{Observe, Tally};

use super::{PackedRows, site_of_bit};
use crate::ising::Counts;

/// Three rows from the same x on, each with at least eight bytes beyond those that count.
struct Adjacent<'a> {
    own: &'a [u8],
    above_in_y: &'a [u8],
    above_in_z: &'a [u8],
}

/// Counts over the bits `mask` of so many bytes of a row.
#[multiversion(targets("x86_64+avx2+popcnt"))]
fn count(rows: Adjacent, length: usize, mask: u8) -> Counts {
    const LOWEST_Y: u64 = 0x0f0f_0f0f_0f0f_0f0f;
    const LOWEST_Z: u64 = 0x1111_1111_1111_1111;
    let mut counts = Counts::default();
    for at in (0..length).step_by(8) {
        let eight = |bytes: &[u8]| u64::from_le_bytes(*bytes[at..].first_chunk().expect("the rows are padded"));
        let counted = u64::from_le_bytes([mask; 8]) >> (8 * (at + 8).saturating_sub(length));
        let ones = |bits: u64| u64::from((bits & counted).count_ones());
        let own = eight(rows.own);
        let along_y = (own & !LOWEST_Y) >> 4 | (eight(rows.above_in_y) & LOWEST_Y) << 4;
        let along_z = (own & !LOWEST_Z) >> 1 | (eight(rows.above_in_z) & LOWEST_Z) << 3;
        counts.ups += ones(own);
        counts.unlike += ones(own ^ eight(&rows.own[1..])) + ones(own ^ along_y) + ones(own ^ along_z);
    }
    counts
}

/// The part of a row that the patch owns.
struct OwnedRow {
    /// The first site of its first byte.
    first: Point,
    /// The owned bits of each byte.
    mask: u8,
}

impl PackedRows {
    fn owned_rows(&self) -> impl Iterator<Item = OwnedRow> {
        let owned = self.patch.owned();
        let start = self.patch.stored().offset_of(owned.origin());
        self.shape.rows().map(move |[_, y, z]| {
            let first = [start[0], y, z];
            let is_owned = |site: Point| (1..3).all(|axis| site[axis].wrapping_sub(start[axis]) < owned.size()[axis]);
            let mask = (0..8).map(|bit| u8::from(is_owned(site_of_bit(first, bit))) << bit).sum();
            OwnedRow { first, mask }
        })
    }
}

impl Observe for PackedRows {
    fn patch(&self) -> &Patch {
        &self.patch
    }

    fn tally(&self) -> Tally {
        let [_, ny, nz] = self.shape.sides;
        let from = |site: Point| &self.bytes[self.shape.byte(site)..];
        let mut total = Counts::default();
        for OwnedRow { first, mask } in self.owned_rows() {
            let [x, y, z] = first;
            let rows = Adjacent {
                own: from(first),
                above_in_y: from([x, (y + 2) % ny, z]),
                above_in_z: from([x, y, (z + 4) % nz]),
            };
            total += count(rows, self.patch.owned().size()[0] as usize, mask);
        }
        total.into_tally()
    }

    fn for_each_owned(&self, visit: &mut dyn FnMut(u32, u16)) {
        let lattice = self.patch.lattice();
        let along_x = lattice.index([1, 0, 0]);
        for OwnedRow { first, mask } in self.owned_rows() {
            let row = &self.bytes[self.shape.byte(first)..][..self.patch.owned().size()[0] as usize];
            for bit in (0..8).filter(|bit| mask >> bit & 1 == 1) {
                let first_global = lattice.index(self.patch.stored().point_at(site_of_bit(first, bit)));
                for (&byte, step) in row.iter().zip(0..) {
                    visit(first_global + step * along_x, u16::from(byte >> bit & 1));
                }
            }
        }
    }

    fn value_at(&self, point: Point) -> u16 {
        self.spin(self.patch.stored().offset_of(point)).into()
    }
}
