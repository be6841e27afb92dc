//! Composition and rejection (Slepoy, Thompson and Plimpton, J. Chem. Phys. 128, 205101, 2008).
//!
//! Rates are grouped by their power of two. A pick scans the groups, then tries uniformly chosen members until one is
//! accepted, each time with probability at least ½. The cost depends on the spread of the rates, not on their number.
//!
//! ```
//! use parkmc_core::base::random::Stream;
//! use parkmc_core::select::Picker;
//! use parkmc_selector_composition_rejection::CompositionRejection;
//!
//! let mut rates = CompositionRejection::new(3);
//! let mut stream = Stream::new(1);
//! rates.set(0, 1.0);
//! rates.set(2, 3.0);
//! let twos = (0..1000).filter(|_| rates.pick(&mut stream) == Some(2)).count();
//! assert!((700..800).contains(&twos));
//! ```

mod entry;

use std::cell::Cell;

pub use entry::Entry;
use parkmc_core::base::memory::{Table, prefetch, table};
use parkmc_core::base::random::Bits;
use parkmc_core::lattice::Patch;
use parkmc_core::model::{Rates, assert_valid_rate};
use parkmc_core::select::sums::scan;
use parkmc_core::select::{Direct, Picker, Seeds};
use parkmc_core::settings::Kind;

/// The selector's name; it has no keys.
pub const KIND: Kind =
    Kind::new("composition-rejection", "groups of rates within a factor of 2, rejection inside a group; O(1)", &[]);

/// The selector for a patch.
pub fn selector(patch: &Patch, rates: &Rates, seeds: Seeds) -> Direct<CompositionRejection> {
    Direct::new(CompositionRejection::new(patch.sites()), patch, rates, seeds)
}

const FRACTION_BITS: u32 = 52;
/// One for each power of two that a float can hold, subnormal ones included, after 0 for a rate of zero.
const POWERS: usize = 1 + 2046 + FRACTION_BITS as usize;

/// A rate as its power of two and its 53 significant bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C, packed(2))]
struct Binary {
    digits: u64,
    power: u16,
}

impl Binary {
    #[inline(always)]
    fn of(rate: f64) -> Self {
        let exponent = rate.abs().to_bits() >> FRACTION_BITS;
        let fraction = rate.to_bits() % (1 << FRACTION_BITS);
        if exponent > 0 {
            Self { digits: fraction | 1 << FRACTION_BITS, power: exponent as u16 + FRACTION_BITS as u16 }
        } else if fraction > 0 {
            Self { digits: fraction << (FRACTION_BITS - fraction.ilog2()), power: fraction.ilog2() as u16 + 1 }
        } else {
            Self::default()
        }
    }
}

/// Items grouped by the power of two of their rates.
#[derive(Clone, Debug)]
pub struct CompositionRejection {
    /// Every group that has had a member, largest rates first.
    groups: Vec<Group>,
    /// The total rate of each group.
    weights: Vec<f64>,
    /// Each power's place in `groups`.
    places: Vec<Option<u16>>,
    slots: Table<Slot>,
    /// The item last found and its slot, until anything changes. Its own change comes next, and need not wait for memory.
    found: Cell<Option<Found>>,
}

#[derive(Clone, Copy, Debug)]
struct Found {
    item: u32,
    slot: Slot,
}

#[derive(Clone, Debug)]
struct Group {
    power: u16,
    /// The least rate that belongs here.
    floor: f64,
    /// The upper and lower halves of the members' digits, summed apart. Whole numbers cannot drift.
    upper_sum: i64,
    lower_sum: i64,
    members: Vec<Member>,
}

#[derive(Clone, Copy, Debug)]
#[repr(C, packed(4))]
struct Member {
    digits: u64,
    item: u32,
}

#[derive(Clone, Copy, Debug, Default)]
#[repr(C, packed(2))]
struct Slot {
    position: u32,
    power: u16,
}

/// An item, its rate and where it was.
#[derive(Clone, Copy, Debug)]
pub struct Undo {
    item: u32,
    rate: Binary,
    position: u32,
}

impl CompositionRejection {
    /// `items` items of rate zero.
    pub fn new(items: usize) -> Self {
        Self {
            groups: Vec::new(),
            weights: Vec::new(),
            places: vec![None; POWERS],
            slots: table(Slot::default(), items),
            found: Cell::new(None),
        }
    }

    #[inline(always)]
    fn place_of(&mut self, power: u16) -> usize {
        self.places[usize::from(power)].map_or_else(|| self.add_group(power), usize::from)
    }

    #[cold]
    fn add_group(&mut self, power: u16) -> usize {
        let place = self.groups.partition_point(|group| group.power > power);
        let floor = match u64::from(power).checked_sub(u64::from(FRACTION_BITS)) {
            Some(exponent @ 1..) => f64::from_bits(exponent << FRACTION_BITS),
            _ => f64::from_bits(1 << (power - 1)),
        };
        self.groups.insert(place, Group { power, floor, upper_sum: 0, lower_sum: 0, members: Vec::new() });
        self.weights.insert(place, 0.0);
        for (place, group) in self.groups.iter().enumerate() {
            self.places[usize::from(group.power)] = Some(place as u16);
        }
        place
    }

    /// Adds a member's digits to its group's weight, or with `sign` −1 takes them away.
    #[inline(always)]
    fn weigh(&mut self, place: usize, digits: u64, sign: i64) {
        const HALF: i64 = 1 << (FRACTION_BITS / 2);
        let Group { upper_sum, lower_sum, floor, .. } = &mut self.groups[place];
        *upper_sum += sign * (digits as i64 / HALF);
        *lower_sum += sign * (digits as i64 % HALF);
        self.weights[place] = (*upper_sum as f64 + *lower_sum as f64 / HALF as f64) / HALF as f64 * *floor;
    }

    #[inline(always)]
    fn rate_of(&mut self, slot: Slot) -> Binary {
        if slot.power == 0 {
            return Binary::default();
        }
        let place = self.place_of(slot.power);
        Binary { digits: self.groups[place].members[slot.position as usize].digits, power: slot.power }
    }

    /// Takes an item out of its group, and the group's last member into its position.
    #[inline(always)]
    fn remove(&mut self, slot: Slot) {
        if slot.power != 0 {
            let place = self.place_of(slot.power);
            let members = &mut self.groups[place].members;
            let last = members[members.len() - 1].item;
            self.slots[last as usize].position = slot.position;
            let removed = members.swap_remove(slot.position as usize);
            self.weigh(place, removed.digits, -1);
        }
    }

    /// Puts an item last in its group.
    #[inline(always)]
    fn push(&mut self, item: u32, rate: Binary) {
        let mut position = 0;
        if rate.power != 0 {
            let place = self.place_of(rate.power);
            position = self.groups[place].members.len() as u32;
            self.groups[place].members.push(Member { digits: rate.digits, item });
            self.weigh(place, rate.digits, 1);
        }
        self.slots[item as usize] = Slot { position, power: rate.power };
    }
}

impl Picker for CompositionRejection {
    type Rate = f64;
    type Undo = Undo;

    #[inline]
    fn set(&mut self, item: u32, rate: f64) -> Option<Undo> {
        assert_valid_rate(rate);
        let found = self.found.take().filter(|found| found.item == item);
        let slot = found.map_or_else(|| self.slots[item as usize], |found| found.slot);
        let rate = Binary::of(rate);
        let before = self.rate_of(slot);
        if before == rate {
            return None;
        }
        self.remove(slot);
        self.push(item, rate);
        Some(Undo { item, rate: before, position: slot.position })
    }

    fn undo(&mut self, Undo { item, rate, position }: Undo) {
        self.found.set(None);
        self.remove(self.slots[item as usize]);
        self.push(item, rate);
        if rate.power != 0 {
            let place = self.place_of(rate.power);
            let last = self.slots[item as usize].position;
            let members = &mut self.groups[place].members;
            members.swap(position as usize, last as usize);
            let displaced = members[last as usize].item;
            self.slots[displaced as usize].position = last;
            self.slots[item as usize].position = position;
        }
    }

    fn order(&self) -> Vec<u32> {
        self.groups.iter().flat_map(|group| &group.members).map(|member| member.item).collect()
    }

    #[inline]
    fn total(&mut self) -> f64 {
        // In sequence, so that a group which an undone change has left empty alters no bit.
        self.weights.iter().fold(0.0, |total, weight| total + weight)
    }

    #[inline]
    fn find(&self, target: f64, source: &mut impl Bits) -> u32 {
        let (place, _) = scan(self.weights.iter().copied(), target);
        let Group { members, power, .. } = &self.groups[place];
        loop {
            // Three candidates at a time, so that their waits for memory overlap.
            let positions = [(); 3].map(|()| source.below(members.len() as u32));
            positions.iter().for_each(|&position| prefetch(members, position));
            for position in positions {
                let member = members[position as usize];
                // The digits over 2⁵³ are the rate over the bound of its group.
                if source.bits() >> (63 - FRACTION_BITS) < member.digits {
                    let slot = Slot { position, power: *power };
                    self.found.set(Some(Found { item: member.item, slot }));
                    return member.item;
                }
            }
        }
    }
}
