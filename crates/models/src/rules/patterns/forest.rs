//! Decision trees that find which of many sets of conditions hold round a site.
//!
//! Sets that begin alike share their tests, and a test reads one site whatever it is asked. So sets that do not hold
//! cost next to nothing.

use std::ops::Range;

/// A site's place in the stencil round the site that is asked about.
pub type Slot = u32;

/// Species, modulo 64. So a set may seem to hold more than it does.
pub type SpeciesSet = u64;

#[inline(always)]
pub fn set_of(species: u16) -> SpeciesSet {
    1 << (species % 64)
}

/// That the site in a slot holds a species.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Condition {
    pub slot: Slot,
    pub species: u16,
}

pub type Conditions = smallvec::SmallVec<[Condition; 4]>;

/// An item with all that must hold for it. The conditions are tested in their order.
pub struct Entry<T> {
    pub conditions: Conditions,
    pub item: T,
}

/// A tree of a forest.
#[derive(Clone, Debug, Default)]
pub struct Tree {
    /// Those whose conditions all hold here.
    items: Range<u32>,
    tests: Range<u32>,
}

#[derive(Clone, Debug, Default)]
struct Test {
    slot: Slot,
    /// Those of its branches. Most tests end here.
    species: SpeciesSet,
    branches: Range<u32>,
}

#[derive(Clone, Debug, Default)]
struct Branch {
    species: u16,
    tree: Tree,
}

#[derive(Clone, Debug)]
pub struct Forest<T> {
    items: Vec<T>,
    tests: Vec<Test>,
    branches: Vec<Branch>,
}

impl<T> Default for Forest<T> {
    fn default() -> Self {
        Self { items: Vec::new(), tests: Vec::new(), branches: Vec::new() }
    }
}

#[inline(always)]
pub fn part<'a, T>(all: &'a [T], range: &Range<u32>) -> &'a [T] {
    &all[range.start as usize..range.end as usize]
}

/// Appends so many default values; returns where they are.
fn reserve<T: Clone + Default>(all: &mut Vec<T>, count: usize) -> Range<u32> {
    let start = all.len();
    all.resize(start + count, T::default());
    start as u32..all.len() as u32
}

impl Tree {
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.items.is_empty() && self.tests.is_empty()
    }
}

impl<T: Copy> Forest<T> {
    /// Adds the tree of these entries.
    pub fn add(&mut self, mut entries: Vec<Entry<T>>) -> Tree {
        entries.sort_by(|a, b| a.conditions.cmp(&b.conditions));
        self.add_from_depth(&entries, 0)
    }

    /// The entries are sorted, and agree in their first `depth` conditions.
    fn add_from_depth(&mut self, entries: &[Entry<T>], depth: usize) -> Tree {
        let (complete, rest) = entries.split_at(entries.partition_point(|entry| entry.conditions.len() == depth));
        let first_item = self.items.len() as u32;
        self.items.extend(complete.iter().map(|entry| entry.item));
        let items = first_item..self.items.len() as u32;
        let by_slot = || rest.chunk_by(|a, b| a.conditions[depth].slot == b.conditions[depth].slot);
        let tests = reserve(&mut self.tests, by_slot().count());
        for (test, entries) in tests.clone().zip(by_slot()) {
            let by_species = || entries.chunk_by(|a, b| a.conditions[depth] == b.conditions[depth]);
            let branches = reserve(&mut self.branches, by_species().count());
            for (branch, entries) in branches.clone().zip(by_species()) {
                let tree = self.add_from_depth(entries, depth + 1);
                self.branches[branch as usize] = Branch { species: entries[0].conditions[depth].species, tree };
            }
            let species = entries.iter().fold(0, |set, entry| set | set_of(entry.conditions[depth].species));
            self.tests[test as usize] = Test { slot: entries[0].conditions[depth].slot, species, branches };
        }
        Tree { items, tests }
    }

    /// Calls `found` with each item whose conditions hold, where `species_at` tells what a slot holds.
    #[inline(always)]
    pub fn for_each_match(&self, tree: &Tree, species_at: &impl Fn(Slot) -> u16, found: &mut impl FnMut(T)) {
        part(&self.items, &tree.items).iter().for_each(|&item| found(item));
        if !tree.tests.is_empty() {
            self.run_tests(tree, species_at, found);
        }
    }

    fn run_tests(&self, tree: &Tree, species_at: &impl Fn(Slot) -> u16, found: &mut impl FnMut(T)) {
        for test in part(&self.tests, &tree.tests) {
            let species = species_at(test.slot);
            if test.species & set_of(species) != 0
                && let Some(branch) =
                    part(&self.branches, &test.branches).iter().find(|branch| branch.species == species)
            {
                self.for_each_match(&branch.tree, species_at, found);
            }
        }
    }

    /// A bound on the sum of `value` over the items that can match together.
    pub fn greatest_sum(&self, tree: &Tree, value: &impl Fn(T) -> f64) -> f64 {
        let best_branch = |test: &Test| {
            let sums = part(&self.branches, &test.branches).iter().map(|branch| self.greatest_sum(&branch.tree, value));
            sums.fold(0.0, f64::max)
        };
        let certain: f64 = part(&self.items, &tree.items).iter().map(|&item| value(item)).sum();
        certain + part(&self.tests, &tree.tests).iter().map(best_branch).sum::<f64>()
    }
}
