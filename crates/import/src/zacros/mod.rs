//! The output of one run of Zacros, under the names that a `zacros` model samples.

mod tables;

use std::path::Path;

use parkmc_results::CaseInfo;
use tables::Table;

use crate::times::{Place, places};
use crate::{ImportError, Origin, Samples};

const SPECIES_NUMBERS: &str = "specnum_output.txt";
const PROCESS_STATISTICS: &str = "procstat_output.txt";
const EVENTS_COLUMN: usize = 1;
const TEMPERATURE_COLUMN: usize = 3;
const ENERGY_COLUMN: usize = 4;
/// The share by which a temperature that was typed again may differ.
const TEMPERATURE_TOLERANCE: f64 = 1e-4;

/// What a run of Zacros has left in its folder.
pub struct ZacrosOutput {
    species: Table,
    steps: Option<Table>,
}

/// Where an observable comes from.
struct Source<'a> {
    table: &'a Table,
    /// They are added up, since steps may share a name.
    columns: Vec<usize>,
    /// Whether it is the rise of a total since the last sample, per unit time.
    is_a_rate: bool,
}

/// How near rows must be to the sample times.
#[derive(Clone, Copy, Debug)]
pub struct RowMatching {
    /// As a share of the time.
    pub tolerance: f64,
    /// Whether a sample may lie between two rows.
    pub may_interpolate: bool,
}

impl ZacrosOutput {
    /// Reads the species numbers, and the process statistics if they are there.
    pub fn read(folder: &Path) -> Result<Self, ImportError> {
        let steps = folder.join(PROCESS_STATISTICS);
        Ok(Self {
            species: Table::species_numbers(&folder.join(SPECIES_NUMBERS))?,
            steps: steps.exists().then(|| Table::process_statistics(&steps)).transpose()?,
        })
    }

    /// When the species were counted.
    pub fn times(&self) -> &[f64] {
        &self.species.times
    }

    /// The events by the last row.
    pub fn events(&self) -> u64 {
        self.species.rows[self.species.rows.len() - 1][EVENTS_COLUMN] as u64
    }

    /// The events from row to row, if the run was sampled by its events. The last row may come early.
    pub fn events_between_rows(&self) -> Option<u64> {
        let events: Vec<f64> = self.species.rows.iter().map(|row| row[EVENTS_COLUMN]).collect();
        let spacing = *events.get(1).filter(|&&spacing| spacing > 0.0 && events.len() > 3)?;
        let is_even = events[..events.len() - 1].iter().zip(0..).all(|(&count, nth)| count == spacing * f64::from(nth));
        is_even.then_some(spacing as u64)
    }

    fn source(&self, observable: &str) -> Option<Source<'_>> {
        let species = &self.species;
        let of_species =
            |column: Option<usize>, is_a_rate| Some(Source { table: species, columns: vec![column?], is_a_rate });
        // Adsorbates come before gases, and one of each may have the same name.
        match observable.split_once('.') {
            None if observable == "energy" => of_species(Some(ENERGY_COLUMN), false),
            None if observable == "events_per_site" => of_species(Some(EVENTS_COLUMN), false),
            Some(("coverage", name)) => of_species(species.species_columns(name).next(), false),
            Some(("gas", name)) => of_species(species.species_columns(name).next_back(), false),
            Some(("production", name)) => of_species(species.species_columns(name).next_back(), true),
            Some(("frequency", name)) => {
                let table = self.steps.as_ref()?;
                let columns: Vec<usize> =
                    (1..table.names.len()).filter(|&column| table.names[column] == name).collect();
                (!columns.is_empty()).then_some(Source { table, columns, is_a_rate: true })
            }
            _ => None,
        }
    }

    /// Refuses the output of another model.
    fn require_known_species(&self, like: &CaseInfo) -> Result<(), ImportError> {
        let is_known = |name: &&String| {
            ["coverage", "gas"].iter().any(|kind| like.observables.contains(&format!("{kind}.{name}")))
        };
        let Some(name) = self.species.names[ENERGY_COLUMN + 1..].iter().find(|name| !is_known(name)) else {
            return Ok(());
        };
        let cause = format!("it has the species `{name}`, which the serial case lacks");
        Err(ImportError::new(&self.species.path, Some(1), cause, "import it into the results of its own model"))
    }

    /// Refuses output that is left from other input. `initial` has the case's observables at time 0, if they are known.
    #[doc(hidden)]
    pub fn require_conditions_of(&self, like: &CaseInfo, initial: Option<&[f64]>) -> Result<(), ImportError> {
        let other_initial_state = || self.other_initial_state(like, initial?);
        let Some(cause) = self.other_temperature(like).or_else(other_initial_state) else { return Ok(()) };
        let cure = "the input has changed since Zacros ran; run it again, or restore the input";
        Err(ImportError::new(&self.species.path, None, cause, cure))
    }

    fn other_temperature(&self, like: &CaseInfo) -> Option<String> {
        let temperature = like.declarations().temperature?;
        self.species.times.iter().zip(&self.species.rows).find_map(|(&time, row)| {
            let theirs = row[TEMPERATURE_COLUMN];
            let ours = temperature.start + temperature.rate * time;
            let differs = (theirs / ours - 1.0).abs() > TEMPERATURE_TOLERANCE;
            differs.then(|| format!("at time {time} the output is at {theirs} K, and the input at {ours} K"))
        })
    }

    fn other_initial_state(&self, like: &CaseInfo, initial: &[f64]) -> Option<String> {
        // Of several rows at time 0, the last is kept.
        let row = self.species.rows.first().filter(|row| self.species.times[0] == 0.0 && row[EVENTS_COLUMN] == 0.0)?;
        like.observables.iter().zip(initial).find_map(|(observable, per_site)| {
            let name = observable.strip_prefix("coverage.")?;
            let theirs = row[self.species.species_columns(name).next()?];
            let ours = (per_site * like.sites as f64).round();
            (theirs != ours)
                .then(|| format!("the output's initial state has {theirs} of `{name}`, and the input's {ours}"))
        })
    }

    /// The run as one replica of a case, at these times.
    pub fn samples(&self, like: &CaseInfo, times: &[f64], matching: RowMatching) -> Result<Samples, ImportError> {
        self.require_known_species(like)?;
        let mut samples = Samples::default();
        let mut by_observable = Vec::new();
        for observable in &like.observables {
            let Some(source) = self.source(observable) else { continue };
            let places = match source.places(times, matching) {
                Ok(places) => places,
                Err(error) if std::ptr::eq(source.table, &self.species) => return Err(error),
                Err(error) => {
                    samples.warnings = vec![format!("the steps' frequencies are left out: {error}")];
                    continue;
                }
            };
            samples.interpolated |= places.iter().any(|place| matches!(place, Place::Between { .. }));
            by_observable.push(source.values(times, &places, like.sites as f64));
            samples.observables.push(observable.clone());
            let kind = observable.split_once('.').map_or(observable.clone(), |(kind, _)| format!("{kind}.…"));
            let origin = Origin { name: kind, source: source.table.path.display().to_string() };
            samples.origins.extend((!samples.origins.contains(&origin)).then_some(origin));
        }
        let at = |sample: usize| by_observable.iter().map(move |values| values[sample]);
        samples.replicas.push((0..times.len()).flat_map(at).collect());
        Ok(samples)
    }
}

impl Source<'_> {
    fn places(&self, times: &[f64], matching: RowMatching) -> Result<Vec<Place>, ImportError> {
        let rows = &self.table.times;
        let places = places(times, rows, matching.tolerance);
        for (place, time) in places.iter().zip(times) {
            let cure = match place {
                Place::Outside => format!("end the workflow's `sample_times` by {}", rows[rows.len() - 1]),
                Place::Between { .. } if !matching.may_interpolate => "pass --interpolate".to_owned(),
                _ => continue,
            };
            let cure = format!("{cure}; or name a new folder after --into, to be run at the file's own times");
            return Err(ImportError::new(&self.table.path, None, format!("it has no row at time {time}"), cure));
        }
        Ok(places)
    }

    /// Per site.
    fn values(&self, times: &[f64], places: &[Place], sites: f64) -> Vec<f64> {
        let totals: Vec<f64> = places.iter().map(|&place| self.table.sum_at(&self.columns, place) / sites).collect();
        if !self.is_a_rate {
            return totals;
        }
        let rate = |nth: usize| {
            let before = |values: &[f64]| nth.checked_sub(1).map_or(0.0, |earlier| values[earlier]);
            if times[nth] > 0.0 { (totals[nth] - before(&totals)) / (times[nth] - before(times)) } else { 0.0 }
        };
        (0..times.len()).map(rate).collect()
    }
}
