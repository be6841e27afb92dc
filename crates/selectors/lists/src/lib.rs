//! The n-fold way of Bortz, Kalos and Lebowitz (J. Comput. Phys. 17, 10, 1975): a list of items for each rate class.
//!
//! A pick chooses a class by its rate times its length, then a member uniformly. Picks and changes cost the same for
//! any number of items. Idle items are in no list, so a film with few mobile atoms keeps tiny ones.
//!
//! ```
//! use parkmc_core::base::random::Stream;
//! use parkmc_core::model::Rates;
//! use parkmc_core::select::Picker;
//! use parkmc_selector_lists::Lists;
//!
//! let mut rates = Rates::default();
//! let slow = rates.class_of(1.0);
//! let fast = rates.class_of(3.0);
//! let mut lists = Lists::new(3, &rates);
//! let mut stream = Stream::new(1);
//! lists.set(0, slow);
//! lists.set(2, fast);
//! let twos = (0..1000).filter(|_| lists.pick(&mut stream) == Some(2)).count();
//! assert!((700..800).contains(&twos));
//! ```

mod entry;
mod slots;

pub use entry::Entry;
use parkmc_core::base::random::Bits;
use parkmc_core::lattice::Patch;
use parkmc_core::model::{Class, Rates};
use parkmc_core::select::sums::scan;
use parkmc_core::select::{Direct, Picker, Seeds};
use parkmc_core::settings::Kind;
pub use slots::{Dense, Sparse};
use slots::{Slot, Slots};

/// The selector's name; it has no keys.
pub const KIND: Kind = Kind::new("lists", "one list per rate class (the n-fold way); O(1)", &[]);

/// The selector for a patch.
pub fn selector(patch: &Patch, rates: &Rates, seeds: Seeds) -> Direct<Lists> {
    Direct::new(Lists::new(patch.sites(), rates), patch, rates, seeds)
}

/// Up to this many classes are scanned as they are. More are put in branches, so that a change resums only its own.
const FLAT_CLASSES: usize = 16;

/// Items in lists by rate class.
#[derive(Clone, Debug)]
pub struct Lists<S = Dense> {
    /// By class; the idle class's list stays empty.
    lists: Vec<List>,
    slots: S,
    /// Empty if the classes are few.
    branches: Vec<Branch>,
    /// A branch has 2 to this power classes.
    branch_bits: u32,
}

#[derive(Clone, Debug)]
struct List {
    rate: f64,
    inverse_rate: f64,
    members: Vec<u32>,
}

impl List {
    #[inline(always)]
    fn weight(&self) -> f64 {
        self.rate * f64::from(self.members.len() as u32)
    }

    #[inline(always)]
    fn locate(&self, target: f64) -> Location<'_> {
        Location { list: self, position: (target * self.inverse_rate) as u32 as usize }
    }
}

/// The list that a target falls in, and where.
struct Location<'a> {
    list: &'a List,
    /// Rounding can put it past the end.
    position: usize,
}

#[derive(Clone, Copy, Debug, Default)]
struct Branch {
    weight: f64,
    stale: bool,
}

/// An item and where it was.
#[derive(Clone, Copy, Debug)]
pub struct Undo {
    item: u32,
    slot: Slot,
}

impl Lists {
    /// `items` idle items, which may take the classes of `rates`.
    pub fn new(items: usize, rates: &Rates) -> Self {
        Self::with_slots(Dense::new(items), rates)
    }
}

impl Lists<Sparse> {
    /// Any number of idle items, which take no memory. Changes cost more, so this is for items that are mostly idle.
    pub fn sparse(rates: &Rates) -> Self {
        Self::with_slots(Sparse::default(), rates)
    }
}

impl<S> Lists<S> {
    fn with_slots(slots: S, rates: &Rates) -> Self {
        let lists: Vec<List> =
            rates.by_class().iter().map(|&rate| List { rate, inverse_rate: 1.0 / rate, members: Vec::new() }).collect();
        let branch_bits = lists.len().ilog2().div_ceil(2);
        let branches = if lists.len() > FLAT_CLASSES { lists.len().div_ceil(1 << branch_bits) } else { 0 };
        Self { lists, slots, branches: vec![Branch::default(); branches], branch_bits }
    }

    #[inline(always)]
    fn members_mut(&mut self, class: Class) -> &mut Vec<u32> {
        if !self.branches.is_empty() {
            self.branches[class.index() >> self.branch_bits].stale = true;
        }
        &mut self.lists[class.index()].members
    }

    fn branch(&self, branch: usize) -> &[List] {
        let start = branch << self.branch_bits;
        let end = self.lists.len().min((branch + 1) << self.branch_bits);
        &self.lists[start..end]
    }

    #[inline(always)]
    fn locate(&self, mut target: f64) -> Location<'_> {
        let mut lists = &self.lists[..];
        if let [_idle, only] = lists {
            return only.locate(target);
        }
        if !self.branches.is_empty() {
            let (branch, rest) = scan(self.branches.iter().map(|branch| branch.weight), target);
            lists = self.branch(branch);
            target = rest;
        }
        let (class, rest) = scan(lists.iter().map(List::weight), target);
        lists[class].locate(rest)
    }

    #[inline(never)]
    fn total_of_branches(&mut self) -> f64 {
        for branch in 0..self.branches.len() {
            if self.branches[branch].stale {
                let weight = self.branch(branch).iter().map(List::weight).sum();
                self.branches[branch] = Branch { weight, stale: false };
            }
        }
        self.branches.iter().map(|branch| branch.weight).sum()
    }
}

impl<S: Slots> Picker for Lists<S> {
    type Rate = Class;
    type Undo = Undo;

    #[inline(always)]
    fn set(&mut self, item: u32, class: Class) -> Option<Undo> {
        let slot = self.slots.get(item);
        // The braces copy the field, since a packed one cannot be borrowed.
        if { slot.class } == class {
            return None;
        }
        if { slot.class } != Class::IDLE {
            let members = self.members_mut(slot.class);
            let last = members[members.len() - 1];
            members.swap_remove(slot.position as usize);
            self.slots.set_position(last, slot.position);
        }
        let mut position = 0;
        if class != Class::IDLE {
            let members = self.members_mut(class);
            position = members.len() as u32;
            members.push(item);
        }
        self.slots.set(item, Slot { position, class });
        Some(Undo { item, slot })
    }

    /// The list keeps its length, so no sum changes.
    #[inline(always)]
    fn slide(&mut self, [from, to]: [u32; 2], [_, class]: [Class; 2]) -> [Option<Undo>; 2] {
        let members = &mut self.lists[class.index()].members[..];
        let slot = self.slots.get(from);
        let end = members.len() - 1;
        let last = members[end];
        members[slot.position as usize] = last;
        members[end] = to;
        self.slots.set_position(last, slot.position);
        self.slots.set(from, Slot::default());
        self.slots.set(to, Slot { position: end as u32, class });
        [Some(Undo { item: from, slot }), Some(Undo { item: to, slot: Slot::default() })]
    }

    #[inline(always)]
    fn undo(&mut self, Undo { item, slot }: Undo) {
        let class = self.slots.get(item).class;
        if class != Class::IDLE {
            self.members_mut(class).pop();
        }
        if { slot.class } != Class::IDLE {
            let members = self.members_mut(slot.class);
            let end = members.len();
            members.push(item);
            members.swap(slot.position as usize, end);
            let displaced = members[end];
            self.slots.set_position(displaced, end as u32);
        }
        self.slots.set(item, slot);
    }

    fn order(&self) -> Vec<u32> {
        self.lists.iter().flat_map(|list| &list.members).copied().collect()
    }

    #[inline(always)]
    fn total(&mut self) -> f64 {
        match &self.lists[..] {
            [_, only] => only.weight(),
            [_, lists @ ..] if self.branches.is_empty() => lists.iter().fold(0.0, |sum, list| sum + list.weight()),
            _ => self.total_of_branches(),
        }
    }

    #[inline(always)]
    fn find(&self, target: f64, _: &mut impl Bits) -> u32 {
        let Location { list, position } = self.locate(target);
        list.members[position.min(list.members.len() - 1)]
    }

    #[inline(always)]
    fn anticipate(&self, target: f64, patch: &Patch) -> Option<u32> {
        let Location { list, position } = self.locate(target.max(0.0));
        let item = *list.members.get(position)?;
        self.prefetch_near(item, patch);
        Some(item)
    }

    #[inline(always)]
    fn prefetch_near(&self, site: u32, patch: &Patch) {
        self.slots.prefetch_near(site, patch);
    }
}
