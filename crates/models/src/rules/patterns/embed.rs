//! Every way that a pattern lies on a lattice.

use std::collections::{BTreeMap, HashMap, HashSet};

use parkmc_core::lattice::{Lattice, SiteOffset};
use parkmc_core::settings::SettingError;
use smallvec::SmallVec;

use super::limits;
use crate::rules::description::{Bond, Layout, Pattern};
use crate::rules::geometry::{Images, Placed};

/// Checking a site against an angle takes as long as so many tries.
const TRIES_PER_ANGLE: usize = 4;

pub type Sites = SmallVec<[SiteOffset; 8]>;

/// One way that a pattern lies, to be repeated in each cell.
#[derive(Clone, Debug)]
pub struct Embedding {
    /// One for each site of the pattern.
    pub sites: Sites,
    /// It counts this often. That is more than once only where a short periodic axis bonds two sites twice.
    pub weight: u64,
}

/// For each site of the cell: the sites that one kind of bond joins it to, each with the steps of those bonds.
type Bonded = Vec<BTreeMap<SiteOffset, Vec<SiteOffset>>>;

/// Finds a model's embeddings, within the limits.
#[derive(Clone)]
pub struct Embedder {
    space: Space,
    /// By shell.
    bonded: HashMap<Option<usize>, Bonded>,
    embeddings_left: usize,
    tries_left: usize,
    is_plain_graph: bool,
}

/// Where patterns are laid.
#[derive(Clone, Copy)]
struct Space {
    lattice: Lattice,
    /// Whether the lattice's size is ignored.
    is_endless: bool,
}

impl Space {
    fn reduce(self, offset: SiteOffset) -> SiteOffset {
        if self.is_endless { offset } else { self.lattice.shortest_way_to(offset) }
    }

    /// Whether the sites lie in more cells along the axis than the lattice has.
    fn is_exceeded(self, sites: &[SiteOffset], axis: usize) -> bool {
        let cells = || sites.iter().map(|site| i64::from(site.cells[axis]));
        let span = cells().max().unwrap_or(0) - cells().min().unwrap_or(0);
        !self.is_endless && span >= self.lattice.cells()[axis].into()
    }

    fn bonded(self, neighbors: &[Vec<SiteOffset>]) -> Bonded {
        let count = |offsets: &Vec<SiteOffset>| {
            let mut bonds: BTreeMap<_, Vec<_>> = BTreeMap::new();
            for &offset in offsets {
                bonds.entry(self.reduce(offset)).or_default().push(offset);
            }
            bonds
        };
        neighbors.iter().map(count).collect()
    }
}

fn wider_than_the_lattice(key: &str, lattice: Lattice) -> SettingError {
    SettingError::new(key, format!("the pattern is wider than the lattice ({lattice})"), "use more cells")
}

impl Embedder {
    pub fn new(lattice: Lattice, is_plain_graph: bool) -> Self {
        let space = Space { lattice, is_endless: false };
        Self {
            space,
            bonded: HashMap::new(),
            embeddings_left: limits::EMBEDDINGS.on(lattice),
            tries_left: limits::TRIES.on(lattice),
            is_plain_graph,
        }
    }

    /// The embeddings of the pattern at a key. Unless the lattice is a plain graph, there are none only if no larger
    /// lattice of its kind has one either.
    pub fn embeddings(&mut self, pattern: &Pattern, key: &str) -> Result<Vec<Embedding>, SettingError> {
        let lattice = self.space.lattice;
        let bonds = match &pattern.layout {
            Layout::At(places) => return self.at_places(pattern, places, key),
            Layout::Bonds(bonds) => bonds,
        };
        let mut found = self.search(pattern, bonds, key, usize::MAX)?;
        if self.is_plain_graph {
            let mut seen = HashSet::new();
            found.retain(|embedding| seen.insert(embedding.sites.clone()));
            found.iter_mut().for_each(|embedding| embedding.weight = 1);
        } else if found.is_empty() {
            let space = Space { lattice, is_endless: true };
            let mut endless = Self { space, tries_left: self.tries_left, ..Self::new(lattice, false) };
            if !endless.search(pattern, bonds, key, 1)?.is_empty() {
                return Err(wider_than_the_lattice(key, lattice));
            }
            self.tries_left = endless.tries_left;
        }
        Ok(found)
    }

    fn at_places(&self, pattern: &Pattern, places: &[SiteOffset], key: &str) -> Result<Vec<Embedding>, SettingError> {
        let lattice = self.space.lattice;
        // Round a periodic axis, a pattern may span more cells than there are and still lie on different sites.
        let may_wrap = |axis: usize| lattice.cell().is_periodic(axis) && !self.is_plain_graph;
        let distinct: HashSet<SiteOffset> = places.iter().map(|&place| self.space.reduce(place)).collect();
        if distinct.len() < places.len() || (0..3).any(|axis| self.space.is_exceeded(places, axis) && !may_wrap(axis)) {
            let error = wider_than_the_lattice(&format!("{key}.at"), self.space.lattice);
            return if self.is_plain_graph { Ok(Vec::new()) } else { Err(error) };
        }
        let has_its_types = places.iter().zip(&pattern.may_lie_on).all(|(place, may)| may[usize::from(place.site)]);
        Ok(Vec::from_iter(has_its_types.then(|| Embedding { sites: places.into(), weight: 1 })))
    }

    fn learn_shell(&mut self, shell: Option<usize>, key: &str) -> Result<(), SettingError> {
        if self.bonded.contains_key(&shell) {
            return Ok(());
        }
        let cell = self.space.lattice.cell();
        let neighbors = match shell {
            None => cell.neighbors().to_vec(),
            Some(nth) => cell
                .shell(nth)
                .ok_or_else(|| SettingError::new(key, format!("shell {nth} lies too far out"), "use a nearer one"))?,
        };
        self.bonded.insert(shell, self.space.bonded(&neighbors));
        Ok(())
    }

    /// At most `enough` embeddings.
    fn search(
        &mut self,
        pattern: &Pattern,
        bonds: &[Bond],
        key: &str,
        enough: usize,
    ) -> Result<Vec<Embedding>, SettingError> {
        for bond in bonds {
            self.learn_shell(bond.shell, key)?;
        }
        let lattice = self.space.lattice;
        let most = self.embeddings_left.min(limits::EMBEDDINGS_OF_ONE.on(lattice));
        let mut search = Search {
            space: self.space,
            pattern,
            order: placing_order(bonds, pattern.sites(), &self.bonded),
            sites: Sites::from_elem(SiteOffset::default(), pattern.sites()),
            unwrapped: Sites::from_elem(SiteOffset::default(), pattern.sites()),
            found: Vec::new(),
            enough: enough.min(most + 1),
            tries_left: self.tries_left,
        };
        for site in (0..).zip(&pattern.may_lie_on[0]).filter_map(|(site, &may)| may.then_some(site)) {
            search.sites[0] = SiteOffset::in_cell(site);
            search.unwrapped[0] = SiteOffset::in_cell(site);
            search.place(0, 1, pattern.geometry.all_images());
        }
        if search.found.len() > most || search.tries_left == 0 {
            let excess = "with this pattern it has too many ways to lie in a cell, or they take too long to find";
            let cure = "use fewer sites or more bonds; an energy or a rate for each number of neighbours goes in \
                `coordination` or `by_neighbor_count`";
            return Err(limits::too_large(key, excess, cure));
        }
        self.embeddings_left -= search.found.len();
        self.tries_left = search.tries_left;
        Ok(search.found)
    }
}

/// A site of the pattern, with its bonds to those that are placed before it. It has one at least.
struct NextSite<'a> {
    site: usize,
    bonds: Vec<BondBack<'a>>,
}

struct BondBack<'a> {
    earlier_site: usize,
    bonded: &'a Bonded,
}

/// The sites after the first. That with the most bonds back comes next, which ends a hopeless search soonest.
fn placing_order<'a>(bonds: &[Bond], sites: usize, bonded: &'a HashMap<Option<usize>, Bonded>) -> Vec<NextSite<'a>> {
    let mut placed = vec![0];
    let mut order = Vec::new();
    while placed.len() < sites {
        let with_its_bonds = |site: usize| {
            let bond_back = |bond: &Bond| {
                let earlier_site =
                    *placed.iter().find(|&&earlier| bond.ends == [earlier.min(site), earlier.max(site)])?;
                Some(BondBack { earlier_site, bonded: &bonded[&bond.shell] })
            };
            NextSite { site, bonds: bonds.iter().filter_map(bond_back).collect() }
        };
        let waiting = (0..sites).rev().filter(|site| !placed.contains(site));
        let next = waiting.map(with_its_bonds).max_by_key(|next| next.bonds.len()).expect("a site is not placed");
        placed.push(next.site);
        order.push(next);
    }
    order
}

/// A search in depth.
struct Search<'a> {
    space: Space,
    pattern: &'a Pattern,
    order: Vec<NextSite<'a>>,
    sites: Sites,
    /// The same, as the bonds lead to them. Where two bonds join one pair of sites, they make different angles.
    unwrapped: Sites,
    found: Vec<Embedding>,
    enough: usize,
    tries_left: usize,
}

impl Search<'_> {
    /// Places the nth site of the order, and all after it, in every way.
    fn place(&mut self, nth: usize, weight: u64, images: Images) {
        let Some(next) = self.order.get(nth) else { return self.keep(weight) };
        let site = next.site;
        let BondBack { earlier_site, bonded } = next.bonds[0];
        let from = self.sites[earlier_site];
        for (&step, its_bonds) in &bonded[usize::from(from.site)] {
            if self.tries_left == 0 || self.found.len() == self.enough {
                return;
            }
            self.tries_left -= 1;
            let candidate = self.space.reduce(from.then(step));
            let ways = self.ways_to_bond(nth, candidate);
            if ways == 0 {
                continue;
            }
            self.sites[site] = candidate;
            if self.pattern.geometry.is_free() {
                self.place(nth + 1, weight.saturating_mul(ways), images);
                continue;
            }
            for &bond in its_bonds {
                self.unwrapped[site] = self.unwrapped[earlier_site].then(bond);
                if let Some(images) = self.images_with(nth, images) {
                    self.place(nth + 1, weight.saturating_mul(ways / its_bonds.len() as u64), images);
                }
            }
        }
    }

    /// Those that the angles leave once the nth site of the order has its place.
    fn images_with(&mut self, nth: usize, images: Images) -> Option<Images> {
        let geometry = &self.pattern.geometry;
        self.tries_left = self.tries_left.saturating_sub(TRIES_PER_ANGLE * (1 + geometry.angles.len()));
        let placed = Placed {
            lattice: self.space.lattice,
            wraps: !self.space.is_endless,
            sites: &self.unwrapped,
            known: self.order[..=nth].iter().fold(1, |known, next| known | 1 << next.site),
            latest: self.order[nth].site,
        };
        geometry.narrow(images, &placed)
    }

    /// In how many ways the nth site of the order has its bonds at a place; 0 if it cannot lie there.
    fn ways_to_bond(&self, nth: usize, place: SiteOffset) -> u64 {
        let next = &self.order[nth];
        let is_taken =
            self.sites[0] == place || self.order[..nth].iter().any(|earlier| self.sites[earlier.site] == place);
        if is_taken || !self.pattern.may_lie_on[next.site][usize::from(place.site)] {
            return 0;
        }
        let bonds_to = |bond: &BondBack<'_>| {
            let from = self.sites[bond.earlier_site];
            let step = self.space.reduce(place.seen_from(from));
            bond.bonded[usize::from(from.site)].get(&step).map_or(0, |bonds| bonds.len() as u64)
        };
        next.bonds.iter().map(bonds_to).product()
    }

    fn keep(&mut self, weight: u64) {
        let is_open = |axis: &usize| !self.space.lattice.cell().is_periodic(*axis);
        let fits = !(0..3).filter(is_open).any(|axis| self.space.is_exceeded(&self.sites, axis));
        if fits && self.found.len() < self.enough {
            self.found.push(Embedding { sites: self.sites.clone(), weight });
        }
    }
}
