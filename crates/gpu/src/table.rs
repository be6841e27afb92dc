//! A model as one array of words, which a kernel walks with what a site sees.
//!
//! The walk starts at a node for the site's place in the cell and its own value, and takes a step for each neighbour. A
//! node stands for how many neighbours so far are in each of the model's groups, so 16 species need far fewer than 16⁴.
//! The last step finds the class of the site's total rate, and its choices.

use std::collections::HashMap;

use parkmc_core::base::random::threshold;
use parkmc_core::model::local::{Center, LocalModel, LocalMove, SEEN_OUTSIDE, Values};

use crate::draws::mean_wait;
use crate::stencil::Stencil;

const MOST_WORDS: usize = 1 << 23;
/// A class shares a word with a site's value.
const MOST_CLASSES: usize = 1 << 16;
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

impl Choices {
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
    fn words(self) -> [u32; 4] {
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
}

impl Symbols {
    pub fn of(values: Values) -> Self {
        match values {
            Values::Species(species) => Self { of_itself: species, of_a_neighbor: species + 1 },
            Values::Heights => Self { of_itself: 2, of_a_neighbor: 4 },
        }
    }

    pub fn outside(self) -> u16 {
        self.of_a_neighbor - 1
    }
}

/// The table would be too large.
#[derive(Debug)]
pub struct TooManySurroundings;

/// Its words are: where the mean waits of the classes start; the first node of each centre; and then the rest.
#[derive(Debug)]
pub struct Table {
    pub words: Vec<u32>,
    /// The greatest total rate of a site.
    pub bound: f64,
}

/// The neighbours so far, as the model tells them apart.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Surroundings {
    steps_taken: usize,
    /// In order.
    groups: Vec<u16>,
}

struct Builder<'a> {
    model: &'a dyn LocalModel,
    stencil: &'a Stencil,
    has_edges: bool,
    symbols: Symbols,
    words: Vec<u32>,
    /// By class.
    rates: Vec<f64>,
    classes: HashMap<u64, u32>,
    choices: HashMap<Vec<u32>, u32>,
    /// Those of the present centre.
    nodes: HashMap<Surroundings, u32>,
    leaves: HashMap<Vec<u16>, [u32; 2]>,
}

impl Table {
    pub fn new(model: &dyn LocalModel, stencil: &Stencil, has_edges: bool) -> Result<Self, TooManySurroundings> {
        let symbols = Symbols::of(model.values());
        let sites = stencil.offsets.len() as u16;
        let centers =
            (0..sites).flat_map(|site_in_cell| (0..symbols.of_itself).map(move |own| Center { site_in_cell, own }));
        let mut builder = Builder {
            model,
            stencil,
            has_edges,
            symbols,
            words: vec![0; 1 + centers.clone().count()],
            rates: vec![0.0],
            classes: HashMap::from([(0f64.to_bits(), 0)]),
            choices: HashMap::new(),
            nodes: HashMap::new(),
            leaves: HashMap::new(),
        };
        for (center, place) in centers.zip(1..) {
            builder.nodes.clear();
            builder.leaves.clear();
            builder.words[place] = builder.node(center, &mut Vec::new(), &[])?;
        }
        let Builder { mut words, rates, .. } = builder;
        words[0] = words.len() as u32;
        words.extend(rates.iter().flat_map(|&rate| if rate > 0.0 { mean_wait(rate) } else { [0; 2] }));
        Ok(Self { words, bound: rates.into_iter().fold(0.0, f64::max) })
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

    /// Where the node starts that follows what has been seen so far.
    fn node(&mut self, center: Center, seen: &mut Vec<u16>, groups: &[u16]) -> Result<u32, TooManySurroundings> {
        let nth = seen.len();
        let surroundings = Surroundings { steps_taken: nth, groups: groups.to_vec() };
        if let Some(&known) = self.nodes.get(&surroundings) {
            return Ok(known);
        }
        let is_there = nth < self.stencil.offsets[usize::from(center.site_in_cell)].len();
        // What cannot occur must not add classes, or raise the bound.
        let symbols = if is_there && !self.has_edges { self.symbols.outside() } else { self.symbols.of_a_neighbor };
        let mut node = Vec::new();
        for symbol in 0..symbols {
            let is_seen = is_there && symbol != self.symbols.outside();
            let mut groups = groups.to_vec();
            groups.extend(is_seen.then(|| self.model.group(center, nth, symbol)).flatten());
            groups.sort_unstable();
            seen.push(if is_seen { symbol } else { SEEN_OUTSIDE });
            if seen.len() < self.stencil.neighbors() {
                node.push(self.node(center, seen, &groups)?);
            } else {
                node.extend(self.leaf(center, seen, groups)?);
            }
            seen.pop();
        }
        let start = self.append(&node)?;
        self.nodes.insert(surroundings, start);
        Ok(start)
    }

    /// The class, and where the choices start.
    fn leaf(&mut self, center: Center, seen: &[u16], groups: Vec<u16>) -> Result<[u32; 2], TooManySurroundings> {
        if let Some(&known) = self.leaves.get(&groups) {
            return Ok(known);
        }
        let seen = &seen[..self.stencil.offsets[usize::from(center.site_in_cell)].len()];
        let choices = Choices::of(self.model.moves(center, seen));
        let class = *self.classes.entry(choices.total_rate.to_bits()).or_insert_with(|| {
            self.rates.push(choices.total_rate);
            self.rates.len() as u32 - 1
        });
        if self.rates.len() > MOST_CLASSES {
            return Err(TooManySurroundings);
        }
        let words: Vec<u32> = choices.all.into_iter().flat_map(Choice::words).collect();
        let start = match self.choices.get(&words) {
            Some(&known) => known,
            None => self.append(&words)?,
        };
        self.choices.insert(words, start);
        self.leaves.insert(groups, [class, start]);
        Ok([class, start])
    }
}
