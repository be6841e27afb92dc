//! Remembering the class of a site by what lies round it.
//!
//! With lateral energies a site's rate is a sum of many exponentials. But most events only go back and forth, so the same
//! surroundings come again and again. They are told apart by a random linear hash, under which two collide with a chance of
//! at most 2⁻⁶⁴.

use std::cell::RefCell;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use parkmc_core::base::random::derive;
use parkmc_core::lattice::Around;
use parkmc_core::model::Class;

use super::forest::{Slot, part};
use crate::general::View;

/// They fit in a core's own cache.
const ENTRIES: usize = 1 << 14;
/// If fewer than this share of a trial's classes were known, the memo rests for a while.
const TRIAL: u32 = 1 << 13;
const LEAST_HITS: u32 = TRIAL / 4;
const REST: u32 = 8 * TRIAL;

#[derive(Clone, Copy)]
#[repr(C, packed(8))]
struct Entry {
    hash: u128,
    class: Class,
}

/// A thread's classes, for all its models. A new one takes the place of any other in its entry.
pub struct Memo {
    entries: Vec<Entry>,
    lookups: u32,
    misses: u32,
    rest_left: u32,
}

thread_local! {
    static MEMO: RefCell<Memo> = const { RefCell::new(Memo { entries: Vec::new(), lookups: 0, misses: 0, rest_left: 0 }) };
}

impl Memo {
    #[inline(always)]
    pub fn with<T>(use_it: impl FnOnce(&mut Self) -> T) -> T {
        MEMO.with_borrow_mut(use_it)
    }

    #[inline(always)]
    pub fn class(&mut self, hash: impl FnOnce() -> u128, work_out: impl FnOnce() -> Class) -> Class {
        if self.rest_left > 0 {
            self.rest_left -= 1;
            return work_out();
        }
        if self.lookups == 0 {
            self.begin_trial();
        }
        self.lookups -= 1;
        let hash = hash();
        // The middle bits of a product are the well mixed ones.
        let entry = &mut self.entries[(hash as u64 >> (u64::BITS - ENTRIES.ilog2())) as usize];
        if { entry.hash } != hash {
            self.misses += 1;
            *entry = Entry { hash, class: work_out() };
        }
        entry.class
    }

    #[cold]
    fn begin_trial(&mut self) {
        self.entries.resize(ENTRIES, Entry { hash: 0, class: Class::IDLE });
        if TRIAL - self.misses < LEAST_HITS {
            self.rest_left = REST;
        }
        self.lookups = TRIAL;
        self.misses = 0;
    }
}

/// Four sites on which some rates depend. Their species make one word.
#[derive(Clone, Copy, Debug)]
struct Word {
    slots: [Slot; 4],
    multiplier: u64,
}

/// What the sites of one kind and species read.
#[derive(Clone, Debug)]
pub struct Reading {
    words: Range<u32>,
    offset: u128,
}

/// The readings of all trees.
#[derive(Clone, Debug, Default)]
pub struct Readings {
    words: Vec<Word>,
    /// As the trees are. It is `None` where working a class out is as quick as looking it up.
    pub by_tree: Vec<Option<Reading>>,
}

fn random_offset(label: u64) -> u128 {
    u128::from(derive(label, 0)) << 64 | u128::from(derive(label, 1))
}

/// What tells one set of rates from all others in this process. No result depends on it.
#[derive(Clone, Copy, Debug)]
pub struct Edition(u128);

impl Edition {
    pub fn new() -> Self {
        static EDITIONS: AtomicU64 = AtomicU64::new(0);
        Self(random_offset(!EDITIONS.fetch_add(1, Ordering::Relaxed)))
    }
}

impl Readings {
    /// For rates that depend on these slots, of which there is at least one.
    pub fn add(&mut self, slots: &[Slot]) -> Reading {
        let start = self.words.len() as u32;
        for (four, nth) in slots.chunks(4).zip(0..) {
            let slots = std::array::from_fn(|place| four[place % four.len()]);
            self.words.push(Word { slots, multiplier: derive(nth, 2) });
        }
        Reading { words: start..self.words.len() as u32, offset: random_offset(start.into()) }
    }

    #[inline(always)]
    pub fn hash(&self, reading: &Reading, edition: Edition, view: View<'_>, around: Around<'_>) -> u128 {
        let mut hash = reading.offset.wrapping_add(edition.0);
        for word in part(&self.words, &reading.words) {
            let species =
                word.slots.iter().fold(0, |bits, &slot| bits << 16 | u64::from(view.at(around.nth(slot as usize))));
            hash = hash.wrapping_add(u128::from(species) * u128::from(word.multiplier));
        }
        hash
    }
}
