//! Remembering the rates of a site by what lies round it.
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

const ENTRIES: usize = 1 << 15;
/// When the entries have so many matches in all, the memo starts afresh.
const MOST_MATCHES: usize = 8 * ENTRIES;
/// If fewer than this share of a trial's surroundings were known, the memo rests for a while.
const TRIAL: u32 = 1 << 13;
const LEAST_HITS: u32 = TRIAL / 4;
const REST: u32 = 8 * TRIAL;

/// A placement that matches, with its rate before its weight. Rescaling changes only the weight.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
pub struct Found {
    pub placement: u32,
    pub unweighted: f64,
}

#[derive(Clone, Copy)]
struct Entry {
    hash: u128,
    /// That of the weights which gave the class.
    edition: Edition,
    first_match: u32,
    matches: u16,
    class: Class,
}

/// What a thread has worked out, for all its models. New surroundings take the place of any others in their entry.
pub struct Memo {
    entries: Vec<Entry>,
    matches: Vec<Found>,
    lookups: u32,
    misses: u32,
    rest_left: u32,
}

thread_local! {
    static MEMO: RefCell<Memo> = const {
        RefCell::new(Memo { entries: Vec::new(), matches: Vec::new(), lookups: 0, misses: 0, rest_left: 0 })
    };
}

impl Entry {
    const UNUSED: Self = Self { hash: 0, edition: Edition::NONE, first_match: 0, matches: 0, class: Class::IDLE };

    #[inline(always)]
    fn matches_in<'a>(&self, all: &'a [Found]) -> &'a [Found] {
        &all[self.first_match as usize..][..self.matches.into()]
    }
}

#[inline(always)]
fn place_of(hash: u128) -> usize {
    // The middle bits of a product are the well mixed ones.
    (hash as u64 >> (u64::BITS - ENTRIES.ilog2())) as usize
}

impl Memo {
    #[inline(always)]
    pub fn with<T>(use_it: impl FnOnce(&mut Self) -> T) -> T {
        MEMO.with_borrow_mut(use_it)
    }

    /// Whether the next lookup is worth making.
    #[inline(always)]
    pub fn is_awake(&mut self) -> bool {
        self.rest_left = self.rest_left.saturating_sub(1);
        self.rest_left == 0
    }

    /// The class of some surroundings. `find` appends their matches, and `classify` weighs those.
    #[inline(always)]
    pub fn class(
        &mut self,
        hash: u128,
        edition: Edition,
        find: impl FnOnce(&mut Vec<Found>),
        classify: impl FnOnce(&[Found]) -> Class,
    ) -> Class {
        if self.lookups == 0 {
            self.begin_trial();
        }
        self.lookups -= 1;
        let entry = &mut self.entries[place_of(hash)];
        if entry.hash != hash {
            self.misses += 1;
            let first_match = self.matches.len();
            find(&mut self.matches);
            let matches = (self.matches.len() - first_match) as u16;
            *entry = Entry { hash, first_match: first_match as u32, matches, ..Entry::UNUSED };
        }
        if entry.edition != edition {
            entry.edition = edition;
            entry.class = classify(entry.matches_in(&self.matches));
        }
        entry.class
    }

    /// The matches of some surroundings, if they are known.
    #[inline(always)]
    pub fn matches(&self, hash: u128) -> Option<&[Found]> {
        let entry = self.entries.get(place_of(hash)).filter(|entry| entry.hash == hash)?;
        Some(entry.matches_in(&self.matches))
    }

    #[cold]
    fn begin_trial(&mut self) {
        if self.matches.len() > MOST_MATCHES {
            self.matches.clear();
            self.entries.clear();
        }
        self.entries.resize(ENTRIES, Entry::UNUSED);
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

/// No two readings in this process have the same, whichever models they belong to.
fn unique_offset() -> u128 {
    let label = Edition::new().0;
    u128::from(derive(label, 0)) << 64 | u128::from(derive(label, 1))
}

/// What tells one set of weights from all others in this process. No result depends on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edition(u64);

impl Edition {
    const NONE: Self = Self(0);

    pub fn new() -> Self {
        static EDITIONS: AtomicU64 = AtomicU64::new(1);
        Self(EDITIONS.fetch_add(1, Ordering::Relaxed))
    }
}

impl Readings {
    /// For the rates of so many placements, which depend on these slots. It is `None` if there are no slots, or more
    /// placements than an entry can count.
    pub fn add(&mut self, slots: &[Slot], placements: usize) -> Option<Reading> {
        if slots.is_empty() || placements > usize::from(u16::MAX) {
            return None;
        }
        let start = self.words.len() as u32;
        for (four, nth) in slots.chunks(4).zip(0..) {
            let slots = std::array::from_fn(|place| four[place % four.len()]);
            self.words.push(Word { slots, multiplier: derive(nth, 2) });
        }
        Some(Reading { words: start..self.words.len() as u32, offset: unique_offset() })
    }

    #[inline(always)]
    pub fn hash(&self, reading: &Reading, view: View<'_>, around: Around<'_>) -> u128 {
        let mut hash = reading.offset;
        for word in part(&self.words, &reading.words) {
            let species =
                word.slots.iter().fold(0, |bits, &slot| bits << 16 | u64::from(view.at(around.nth(slot as usize))));
            hash = hash.wrapping_add(u128::from(species) * u128::from(word.multiplier));
        }
        hash
    }
}
