//! A model as one array of words, which a kernel walks with what a site sees.
//!
//! The walk starts at a node for the site's place in the cell and its own value, and each step takes in some neighbours:
//! all four, if there are few species. A node stands for how many neighbours so far are in each of the model's groups, so
//! 16 species need far fewer than 16⁴. The last step finds the site's *class*: its total rate and its choices.

use std::collections::HashMap;

use parkmc_core::base::random::threshold;
use parkmc_core::model::local::{Center, LocalModel, LocalMove, SEEN_OUTSIDE, Values};

use crate::draws::mean_wait;
use crate::stencil::Stencil;

const MOST_WORDS: usize = 1 << 25;
/// A step takes in as many neighbours as a node of this size allows.
const MOST_NODE_WORDS: usize = 256;
/// With more there are so many nodes that each must be small, so a step takes in only one.
const FEW_NEIGHBORS: usize = 8;
/// Classes and choices are *entries*, which a kernel reads at once.
const ENTRY_WORDS: usize = 4;
/// What a choice asks of its partner if any will do.
const ANY: u8 = u8::MAX;
/// A slower site never fires, and its mean wait might not be a number.
const LEAST_RATE: f64 = 1e-300;

/// A move, with the greatest random bits that choose it unless they choose an earlier one.
#[derive(Clone, Copy, Debug)]
pub struct Choice {
    pub threshold: u64,
    pub chosen: LocalMove,
}

/// What can happen at a site.
pub struct Choices {
    pub total_rate: f64,
    /// The likeliest come first.
    pub all: Vec<Choice>,
}

type Entry = [u32; ENTRY_WORDS];

/// All that a kernel knows of what can happen at a site.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Class {
    mean_wait: [u32; 2],
    choices: Vec<Entry>,
}

impl Choices {
    fn class(&self) -> Class {
        if self.all.is_empty() {
            return Class::default();
        }
        Class { mean_wait: mean_wait(self.total_rate), choices: self.all.iter().map(|choice| choice.entry()).collect() }
    }

    pub fn of(mut moves: Vec<LocalMove>) -> Self {
        moves.retain(|open| open.rate > LEAST_RATE);
        moves.sort_by(|a, b| b.rate.total_cmp(&a.rate));
        let total_rate = moves.iter().fold(0.0, |sum, open| sum + open.rate);
        let mut passed = 0.0;
        let choice = |chosen: LocalMove| {
            // The last sum is the total, bit for bit, so the last threshold takes all that is left.
            passed += chosen.rate;
            Choice { threshold: threshold(passed / total_rate), chosen }
        };
        Self { total_rate, all: moves.into_iter().map(choice).collect() }
    }
}

impl Choice {
    fn entry(self) -> Entry {
        let LocalMove { process, after, partner, .. } = self.chosen;
        let before = partner.and_then(|partner| partner.before).unwrap_or(ANY);
        let partner_after = partner.map_or(0, |partner| partner.after);
        let effect = u32::from_le_bytes([process, before, after as u8, partner_after as u8]);
        [self.threshold as u32, (self.threshold >> 32) as u32, effect, partner.map_or(0, |partner| partner.among)]
    }
}

/// How many different things a site can see.
#[derive(Clone, Copy, Debug)]
pub struct Symbols {
    pub of_itself: u16,
    /// The last is for a neighbour that is not there.
    pub of_a_neighbor: u16,
    /// Those of a site's word that hold its value. The rest hold its class.
    pub value_bits: u32,
}

impl Symbols {
    pub fn of(values: Values) -> Self {
        match values {
            Values::Species(species) => Self { of_itself: species, of_a_neighbor: species + 1, value_bits: 8 },
            Values::Heights => Self { of_itself: 2, of_a_neighbor: 4, value_bits: 16 },
        }
    }

    pub fn outside(self) -> u16 {
        self.of_a_neighbor - 1
    }

    pub fn neighbors_per_step(self, neighbors: usize) -> usize {
        if neighbors > FEW_NEIGHBORS {
            return 1;
        }
        MOST_NODE_WORDS.ilog(self.of_a_neighbor.into()).max(1) as usize
    }

    /// The words of a node at the start of a walk through so many neighbours.
    pub fn first_node_words(self, neighbors: usize) -> usize {
        usize::from(self.of_a_neighbor).pow(self.neighbors_per_step(neighbors).min(neighbors) as u32)
    }
}

/// The table would be too large.
#[derive(Debug)]
pub struct TooManySurroundings;

/// Its words are: the entry of the first class; the first node of each centre; and then the rest. A class's entry is its mean
/// wait and the entry of its first choice. In class 0 nothing can happen.
#[derive(Debug)]
pub struct Table {
    pub words: Vec<u32>,
    /// The greatest total rate of a site.
    pub bound: f64,
}

/// The neighbours so far, as the model tells them apart.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Surroundings {
    neighbors_seen: usize,
    /// In order.
    groups: Vec<u16>,
}

struct Builder<'a> {
    model: &'a dyn LocalModel,
    stencil: &'a Stencil,
    has_edges: bool,
    symbols: Symbols,
    words: Vec<u32>,
    bound: f64,
    class_entries: Vec<Entry>,
    classes: HashMap<Class, u32>,
    /// For the present centre: the node that follows, or after the last neighbour the class.
    known: HashMap<Surroundings, u32>,
}

impl Table {
    /// The word at which the first centre's node starts.
    pub const FIRST_NODE: usize = 1;

    pub fn new(model: &dyn LocalModel, stencil: &Stencil, has_edges: bool) -> Result<Self, TooManySurroundings> {
        let symbols = Symbols::of(model.values());
        let sites = stencil.offsets.len() as u16;
        let centers =
            (0..sites).flat_map(|site_in_cell| (0..symbols.of_itself).map(move |own| Center { site_in_cell, own }));
        let node_words = symbols.first_node_words(stencil.neighbors());
        let mut builder = Builder {
            model,
            stencil,
            has_edges,
            symbols,
            words: vec![0; Self::FIRST_NODE + centers.clone().count() * node_words],
            bound: 0.0,
            class_entries: vec![Entry::default()],
            classes: HashMap::from([(Class::default(), 0)]),
            known: HashMap::new(),
        };
        for (nth, center) in centers.enumerate() {
            builder.known.clear();
            let node = builder.node(center, &mut Vec::new(), &[])?;
            builder.words[Self::FIRST_NODE + nth * node_words..][..node_words].copy_from_slice(&node);
        }
        let class_entries = std::mem::take(&mut builder.class_entries);
        builder.words[0] = builder.append_entries(&class_entries)?;
        Ok(Self { words: builder.words, bound: builder.bound })
    }
}

impl Builder<'_> {
    fn append(&mut self, words: &[u32]) -> Result<u32, TooManySurroundings> {
        self.words.extend(words);
        if self.words.len() > MOST_WORDS {
            Err(TooManySurroundings)
        } else {
            Ok((self.words.len() - words.len()) as u32)
        }
    }

    fn append_entries(&mut self, entries: &[Entry]) -> Result<u32, TooManySurroundings> {
        self.words.resize(self.words.len().next_multiple_of(ENTRY_WORDS), 0);
        Ok(self.append(entries.as_flattened())? / ENTRY_WORDS as u32)
    }

    /// A word for each way in which the present step can go on from what has been seen so far.
    fn node(&mut self, center: Center, seen: &mut Vec<u16>, groups: &[u16]) -> Result<Vec<u32>, TooManySurroundings> {
        let nth = seen.len();
        let is_there = nth < self.stencil.offsets[usize::from(center.site_in_cell)].len();
        let neighbors = self.stencil.neighbors();
        let ends_the_step =
            (nth + 1).is_multiple_of(self.symbols.neighbors_per_step(neighbors)) || nth + 1 == neighbors;
        let mut node = Vec::new();
        for symbol in 0..self.symbols.of_a_neighbor {
            // What cannot occur must not add classes, or raise the bound.
            let symbol = if symbol == self.symbols.outside() && !self.has_edges { 0 } else { symbol };
            let is_seen = is_there && symbol != self.symbols.outside();
            let mut groups = groups.to_vec();
            groups.extend(is_seen.then(|| self.model.group(center, nth, symbol)).flatten());
            groups.sort_unstable();
            seen.push(if is_seen { symbol } else { SEEN_OUTSIDE });
            if ends_the_step {
                node.push(self.after_a_step(center, seen, groups)?);
            } else {
                node.extend(self.node(center, seen, &groups)?);
            }
            seen.pop();
        }
        Ok(node)
    }

    /// Where the next node starts, or after the last neighbour the class.
    fn after_a_step(
        &mut self,
        center: Center,
        seen: &mut Vec<u16>,
        groups: Vec<u16>,
    ) -> Result<u32, TooManySurroundings> {
        let surroundings = Surroundings { neighbors_seen: seen.len(), groups };
        if let Some(&known) = self.known.get(&surroundings) {
            return Ok(known);
        }
        let word = if seen.len() < self.stencil.neighbors() {
            let node = self.node(center, seen, &surroundings.groups)?;
            self.append(&node)?
        } else {
            self.class(center, seen)?
        };
        self.known.insert(surroundings, word);
        Ok(word)
    }

    fn class(&mut self, center: Center, seen: &[u16]) -> Result<u32, TooManySurroundings> {
        let seen = &seen[..self.stencil.offsets[usize::from(center.site_in_cell)].len()];
        let choices = Choices::of(self.model.moves(center, seen));
        let class = choices.class();
        if let Some(&known) = self.classes.get(&class) {
            return Ok(known);
        }
        if self.classes.len() == 1 << (u32::BITS - self.symbols.value_bits) {
            return Err(TooManySurroundings);
        }
        self.bound = self.bound.max(choices.total_rate);
        let number = self.classes.len() as u32;
        let [mantissa, exponent] = class.mean_wait;
        let first_choice = self.append_entries(&class.choices)?;
        self.class_entries.push([mantissa, exponent, first_choice, 0]);
        self.classes.insert(class, number);
        Ok(number)
    }
}
