//! `simulation_input.dat`: the conditions, the species, and how a run is sampled and ended.

use std::collections::HashSet;

use parkmc_settings::{Place, Remark, suggest};

use crate::block::{Block, Syntax};
use crate::names::observable_name;
use crate::pattern::MOST_SITES;
use crate::text::{Line, Parsed, Text, quoted};
use crate::times::{self, Times};

const MOST_SPECIES: usize = 999;
pub const EMPTY: &str = "*";

const OF_THE_MODEL: [&str; 11] = [
    "random_seed",
    "temperature",
    "pressure",
    "n_gas_species",
    "gas_specs_names",
    "gas_energies",
    "gas_molec_weights",
    "gas_molar_fracs",
    "n_surf_species",
    "surf_specs_names",
    "surf_specs_dent",
];
pub const HOW_TO_RESCALE: &str = "to slow the fast steps, add `rescale: true` to the workflow";
/// They slow the fast steps. Without them the model is exact.
const OF_STIFFNESS: [&str; 15] = [
    "enable_stiffness_scaling",
    "stiffness_scale_all",
    "check_every",
    "min_separation",
    "max_separation",
    "tol_part_equil_ratio",
    "upscaling_factor",
    "upscaling_limit",
    "downscaling_limit",
    "min_noccur",
    "max_qequil_separation",
    "stiffn_coeff_threshold",
    "scaling_factor",
    "timescale_sep_min",
    "timescale_sep_max",
];
/// They choose Zacros's own files, checks, solvers and data structures.
const OF_THE_PROGRAM: [&str; 20] = [
    "event_report",
    "no_restart",
    "on_sites_seeding_report",
    "override_array_bounds",
    "kmc_propagation_method",
    "energetics_lists",
    "process_lists",
    "debug_report_processes",
    "debug_report_global_energetics",
    "debug_check_processes",
    "debug_check_lattice",
    "debug_check_caching",
    "debug_newtons_method",
    "debug_check_energetics",
    "debug_newton_method",
    "n_gauss_pts",
    "max_newton_iter",
    "tol_dx_newton",
    "tol_rhs_newton",
    "cache_product_clusters",
];

#[derive(Clone, Copy, Debug)]
pub struct Temperature {
    pub start: f64,
    /// In K/s.
    pub rate: f64,
}

pub struct Gas<'a> {
    pub name: &'a str,
    pub energy: f64,
    pub fraction: f64,
}

pub struct Species<'a> {
    pub name: &'a str,
    pub dentates: usize,
}

pub struct Simulation<'a> {
    pub seed: Option<u64>,
    pub temperature: Temperature,
    pub temperature_place: Place,
    pub pressure: f64,
    pub gases: Vec<Gas<'a>>,
    /// The empty site comes first.
    pub species: Vec<Species<'a>>,
    pub times: Times,
    /// Given if it asks for stiffness scaling: the warning for a run that is exact.
    pub stiffness_warning: Option<Remark>,
    /// Whether every step may be slowed, marked or not.
    pub scales_all_steps: bool,
}

impl Simulation<'_> {
    pub fn species_named(&self, name: &str, line: &Line<'_>) -> Parsed<usize> {
        self.species.iter().position(|species| species.name == name).ok_or_else(|| {
            let cure = suggest(name, self.species.iter().map(|species| species.name));
            line.error(format!("{} is not among `surf_specs_names`", quoted(name)), cure)
        })
    }
}

pub fn read<'a>(text: &'a Text, warnings: &mut Vec<Remark>) -> Parsed<Simulation<'a>> {
    let keywords = [&OF_THE_MODEL[..], &times::KEYWORDS, &OF_STIFFNESS, &OF_THE_PROGRAM].concat();
    let mut lines = text.lines();
    let block = Block::read(None, &mut lines, Syntax { end: "finish", keywords: &keywords, with_rows: &[] })?;
    lines.finish("finish", warnings);
    let cause = "these concern Zacros's own output and workings, and are ignored";
    warnings.extend(remark_on(&block, &OF_THE_PROGRAM, cause, "the model is the same without them"));
    let gases = gases(&block)?;
    let pressure = if gases.is_empty() { block.line("pressure") } else { Some(block.required("pressure")?) };
    Ok(Simulation {
        seed: block.line("random_seed").map(seed).transpose()?,
        temperature: temperature(block.required("temperature")?)?,
        temperature_place: block.required("temperature")?.place(),
        pressure: pressure.map_or(Ok(0.0), |line| line.only_number(0.0..=1e30))?,
        gases,
        species: species(&block)?,
        times: times::read(&block, warnings)?,
        stiffness_warning: remark_on(&block, &OF_STIFFNESS, "the run is exact, so these are ignored", HOW_TO_RESCALE),
        scales_all_steps: block.has("stiffness_scale_all"),
    })
}

/// One for all of these keywords that are given, at the first.
fn remark_on(block: &Block<'_>, keywords: &[&str], cause: &str, cure: &str) -> Option<Remark> {
    let asks_for_nothing =
        |line: &Line<'_>| line.is("no_restart") || (line.is("event_report") && line.values() == ["off"]);

    let given: Vec<&Line<'_>> =
        keywords.iter().filter_map(|keyword| block.line(keyword)).filter(|line| !asks_for_nothing(line)).collect();
    let names: Vec<String> = given.iter().map(|line| format!("`{}`", line.keyword())).collect();
    given.first().map(|line| line.error(format!("{cause}: {}", names.join(", ")), cure))
}

/// A negative seed stands for its size.
fn seed(line: &Line<'_>) -> Parsed<u64> {
    let seed = line.only_value("one whole number")?.parse().map(i64::unsigned_abs);
    seed.map_err(|_| line.error("this is no seed", "give one whole number"))
}

fn temperature(line: &Line<'_>) -> Parsed<Temperature> {
    let kelvins = |word| line.number_within(word, 1e-30..=1e30);
    match line.values() {
        [start] => Ok(Temperature { start: kelvins(start)?, rate: 0.0 }),
        [ramp, start, rate] if ramp.eq_ignore_ascii_case("ramp") => {
            Ok(Temperature { start: kelvins(start)?, rate: line.number_within(rate, -1e30..=1e30)? })
        }
        _ => Err(line.error("this is no temperature", "write `temperature 500` or `temperature ramp 100 2.5`")),
    }
}

/// The names under `keyword`, of which `count_keyword` gives the number.
fn names<'a>(block: &Block<'a>, count_keyword: &str, keyword: &str) -> Parsed<Vec<&'a str>> {
    let count = block.line(count_keyword).map_or(Ok(0), |line| line.only_whole(0..=MOST_SPECIES))?;
    if count == 0 && !block.has(keyword) {
        return Ok(Vec::new());
    }
    let line = block.required(keyword)?;
    let names = line.exactly(count, &format!("as many as `{count_keyword}` says"))?;
    let mut seen = HashSet::from([EMPTY.to_owned(), "_".to_owned()]);
    if let Some(name) = names.iter().find(|name| !seen.insert(observable_name(name))) {
        return Err(line.error(
            format!("the name {} is taken; observables would call it `{}`", quoted(name), observable_name(name)),
            "give each species its own; `*` and `&` are reserved",
        ));
    }
    Ok(names.to_vec())
}

/// A value for each of some species.
fn each<T>(
    block: &Block<'_>,
    keyword: &str,
    count: usize,
    read: impl Fn(&Line<'_>, &str) -> Parsed<T>,
) -> Parsed<Vec<T>> {
    if count == 0 && !block.has(keyword) {
        return Ok(Vec::new());
    }
    let line = block.required(keyword)?;
    line.exactly(count, "one for each species")?.iter().map(|word| read(line, word)).collect()
}

fn gases<'a>(block: &Block<'a>) -> Parsed<Vec<Gas<'a>>> {
    let names = names(block, "n_gas_species", "gas_specs_names")?;
    let energies = each(block, "gas_energies", names.len(), |line, word| line.number_within(word, -1e20..=1e20))?;
    let fractions = each(block, "gas_molar_fracs", names.len(), |line, word| line.number_within(word, 0.0..=1e30))?;
    // The weights enter no rate, in Zacros either.
    if block.has("gas_molec_weights") {
        each(block, "gas_molec_weights", names.len(), |line, word| line.number_from(word))?;
    }
    Ok((0..names.len()).map(|nth| Gas { name: names[nth], energy: energies[nth], fraction: fractions[nth] }).collect())
}

fn species<'a>(block: &Block<'a>) -> Parsed<Vec<Species<'a>>> {
    block.required("n_surf_species")?.only_whole(1..=MOST_SPECIES)?;
    let names = names(block, "n_surf_species", "surf_specs_names")?;
    let dentates = each(block, "surf_specs_dent", names.len(), |line, word| line.whole_within(word, 1..=MOST_SITES))?;
    let adsorbates = names.into_iter().zip(dentates).map(|(name, dentates)| Species { name, dentates });
    Ok([Species { name: EMPTY, dentates: 1 }].into_iter().chain(adsorbates).collect())
}
