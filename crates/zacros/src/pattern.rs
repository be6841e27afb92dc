//! What clusters and steps share: a graph of sites with types, angles and states.

use std::collections::{BTreeMap, BTreeSet};

use parkmc_settings::{Map, Value, json};

use crate::block::{Block, VARIANT};
use crate::guesses::{Guess, Guesses};
use crate::lattice::SiteTypes;
use crate::names::observable_name;
use crate::simulation::Simulation;
use crate::text::{Line, Parsed, quoted};

pub const MOST_SITES: usize = 16;
const MOST_ANGLES: usize = 64;
pub const KEYWORDS: [&str; 7] =
    ["sites", "neighboring", "site_types", "angles", "no_mirror_images", "absl_orientation", VARIANT];

/// What reading a pattern needs of the other files.
pub struct Context<'a> {
    pub simulation: &'a Simulation<'a>,
    pub types: &'a SiteTypes,
    pub guesses: &'a mut Guesses,
}

/// What a pattern's sites hold.
#[derive(PartialEq, Eq)]
pub struct States {
    /// By site; `None` for any state.
    pub species: Vec<Option<usize>>,
    /// For each adsorbate of several sites: those, by dentate.
    adsorbates: BTreeSet<Vec<usize>>,
}

struct Entity<'a> {
    species: usize,
    first_line: &'a Line<'a>,
    /// By dentate.
    sites: Vec<Option<usize>>,
}

pub fn site_count(block: &Block<'_>) -> Parsed<usize> {
    let line = block.required("sites")?;
    let sites = line.only_whole(1..=u32::MAX as usize)?;
    if sites > MOST_SITES {
        return Err(line.error(format!("a pattern has at most {MOST_SITES} sites"), "leave it out, or make it smaller"));
    }
    Ok(sites)
}

/// Whether some sites are joined by the links among them.
pub fn is_connected(sites: usize, are_linked: impl Fn(usize, usize) -> bool) -> bool {
    let mut reached = vec![0];
    while let Some(next) =
        (0..sites).find(|site| !reached.contains(site) && reached.iter().any(|&old| are_linked(old, *site)))
    {
        reached.push(next);
    }
    reached.len() == sites
}

fn bonds(block: &Block<'_>, sites: usize) -> Parsed<BTreeSet<[usize; 2]>> {
    let mut bonds = BTreeSet::new();
    let line = block.line("neighboring");
    if let Some(line) = line.filter(|line| line.values().len() > MOST_SITES * MOST_SITES) {
        return Err(line.error("these are more links than a pattern can have", "list each once"));
    }
    for (line, word) in line.iter().flat_map(|line| line.values().iter().map(move |word| (line, word))) {
        let [a, b] = line.joined(word, sites)?;
        if a == b {
            return Err(line.error(format!("{} links a site to itself", quoted(word)), "give two different sites"));
        }
        bonds.insert([a.min(b), a.max(b)]);
    }
    if !is_connected(sites, |a, b| bonds.contains(&[a.min(b), a.max(b)])) {
        let cure = "join all its sites in `neighboring`, as in `neighboring 1-2 2-3`";
        return Err(line.unwrap_or(&block.heading).error("the pattern is not connected", cure));
    }
    Ok(bonds)
}

/// `1-2-3:120` as `[0, 1, 2, 120]`.
fn angle<const N: usize>(line: &Line<'_>, word: &str, sites: usize) -> Parsed<Value> {
    let example = if N == 3 { "write it as `1-2-3:120`, with no blanks" } else { "write it as `1-2:60`" };
    let malformed = || line.error(format!("{} is not an angle among different sites", quoted(word)), example);
    let (ends, degrees) = word.split_once(':').filter(|(_, degrees)| !degrees.is_empty()).ok_or_else(malformed)?;
    let ends: [usize; N] = line.joined(ends, sites)?;
    if BTreeSet::from(ends).len() < N {
        return Err(malformed());
    }
    let degrees = line.number_within(degrees, -360.0..=360.0)?;
    Ok(ends.into_iter().map(Value::from).chain([degrees.into()]).collect())
}

impl Context<'_> {
    /// Adds the keys of `rules` that say where the sites lie.
    pub fn add_graph(&mut self, block: &Block<'_>, keys: &mut Map<String, Value>) -> Parsed<()> {
        let sites = site_count(block)?;
        let bonds = bonds(block, sites)?;
        if sites > 2 {
            keys.insert("bonds".to_owned(), json!(bonds));
        }
        if bonds.len() < sites * (sites - 1) / 2 && !block.has("angles") {
            self.guesses.note(Guess::FurtherLinks, block.required("neighboring")?);
        }
        if let Some(line) = block.line("site_types") {
            let name = |word: &&str| Ok(self.types.names[self.types.find(word, line)?].as_str());
            let names: Vec<&str> = line.exactly(sites, "one for each site")?.iter().map(name).collect::<Parsed<_>>()?;
            keys.extend(self.types.matter().then(|| ("on".to_owned(), json!(names))));
        }
        if let Some(line) = block.line("angles") {
            if line.values().len() > MOST_ANGLES {
                return Err(
                    line.error(format!("a pattern has at most {MOST_ANGLES} angles"), "leave out those that follow")
                );
            }
            let angles: Parsed<Value> = line.values().iter().map(|word| angle::<3>(line, word, sites)).collect();
            keys.insert("angles".to_owned(), angles?);
            self.guesses.note(Guess::Angles, line);
        }
        if let Some(line) = block.line("no_mirror_images") {
            line.require_alone()?;
            keys.insert("mirror".to_owned(), false.into());
        }
        if let Some(line) = block.line("absl_orientation") {
            keys.insert("direction".to_owned(), angle::<2>(line, line.only_value("one, as `1-2:60`")?, sites)?);
            self.guesses.note(Guess::Angles, line);
        }
        Ok(())
    }

    /// The lines below `keyword`.
    pub fn states(&mut self, block: &Block<'_>, keyword: &str, allows_any: bool) -> Parsed<States> {
        let rows =
            block.required_entry(keyword)?.table(site_count(block)?, 3, "an entity number, a species and a dentate")?;
        let mut species = Vec::new();
        let mut entities: BTreeMap<usize, Entity<'_>> = BTreeMap::new();
        for (site, row) in rows.iter().enumerate() {
            if row.words == ["&"; 3] {
                if !allows_any {
                    return Err(row.error("a step's sites cannot be in any state", "give this site's state"));
                }

                species.push(None);
                continue;
            }
            species.push(Some(self.add_to_its_entity(row, site, &mut entities)?));
        }

        let mut adsorbates = BTreeSet::new();
        for (number, entity) in entities {
            let Some(sites) = entity.sites.iter().copied().collect::<Option<Vec<usize>>>() else {
                let cause = format!("entity {number} lacks some of its {} dentates", entity.sites.len());
                return Err(entity.first_line.error(cause, "give a site for each dentate of an adsorbate"));
            };
            adsorbates.extend((sites.len() > 1).then_some(sites));
        }
        Ok(States { species, adsorbates })
    }

    /// Returns the site's species.
    fn add_to_its_entity<'a>(
        &self,
        row: &'a Line<'a>,
        site: usize,
        entities: &mut BTreeMap<usize, Entity<'a>>,
    ) -> Parsed<usize> {
        let number = row.whole_within(row.words[0], 0..=1_000_000)?;
        let species = self.simulation.species_named(row.words[1], row)?;
        let dentates = self.simulation.species[species].dentates;
        let dentate = row.whole_within(row.words[2], 1..=dentates).map_err(|_| {
            let cause = format!("{} has no dentate {}", quoted(row.words[1]), quoted(row.words[2]));
            row.error(cause, format!("`surf_specs_dent` gives it {dentates}; number them from 1"))
        })?;
        let entity =
            entities.entry(number).or_insert_with(|| Entity { species, first_line: row, sites: vec![None; dentates] });
        if entity.species != species || entity.sites[dentate - 1].replace(site).is_some() {
            let cause = format!("entity {number} is already on line {}", entity.first_line.number);
            return Err(row.error(cause, "give each adsorbate and each empty site a number of its own"));
        }
        Ok(species)
    }

    /// Adds the species under one key, and the adsorbates of several sites under another.
    pub fn add_states(&self, states: &States, [species_key, adsorbates_key]: [&str; 2], keys: &mut Map<String, Value>) {
        let name = |species: &Option<usize>| {
            species.map_or("any".to_owned(), |nth| observable_name(self.simulation.species[nth].name))
        };
        keys.insert(species_key.to_owned(), states.species.iter().map(name).collect());
        if !states.adsorbates.is_empty() {
            keys.insert(adsorbates_key.to_owned(), json!(states.adsorbates));
        }
    }
}

/// An item of a list in `rules`, with the line that it comes from.
pub struct Translated {
    pub keys: Value,
    pub place: parkmc_settings::Place,
}
