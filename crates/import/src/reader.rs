//! One file's samples, and the doubts that they raise.

use parkmc_results::CaseInfo;

use crate::replicas::{TimedRow, replicas};
use crate::series::Series;
use crate::sheet::Sheet;
use crate::sources::{Source, Sources};
use crate::times::{Place, places};
use crate::{ImportError, Samples, meaning};

pub struct Reader<'a> {
    pub sheet: &'a Sheet,
    pub like: &'a CaseInfo,
    pub tolerance: f64,
    pub may_interpolate: bool,
}

/// Why values may not mean what their observable does.
struct Doubt {
    cause: String,
    /// A formula that might be meant.
    guess: String,
}

impl Reader<'_> {
    /// Adds the file's replicas.
    pub fn add_to(&self, samples: &mut Samples, sources: &Sources) -> Result<(), ImportError> {
        let replicas = replicas(self.sheet, sources, self.like.sites as f64)?;
        for (rows, number) in replicas.iter().zip(1..) {
            let mut by_observable = Vec::new();
            for source in &sources.observables {
                by_observable.push(self.values(source, rows, number, samples)?);
            }
            let mut by_sample = Vec::new();
            for sample in 0..self.like.sample_times.len() {
                by_sample.extend(by_observable.iter().map(|values| values[sample]));
            }
            samples.replicas.push(by_sample);
        }
        Ok(())
    }

    /// One observable of one replica at each sample time. Any interpolation or doubt is noted in `samples`.
    fn values(
        &self,
        source: &Source,
        rows: &[TimedRow<'_>],
        replica: usize,
        samples: &mut Samples,
    ) -> Result<Vec<f64>, ImportError> {
        let series = Series::new(self.sheet, source, rows, self.like.sites as f64);
        let times = series.times();
        let places = places(&self.like.sample_times, &times, self.tolerance);
        if let Err(missing) = self.require_all(&places, &times, source, replica) {
            // A cell that cannot be read is the more telling fault.
            let unreadable = places.iter().find_map(|&place| series.fault_at(place));
            return Err(unreadable.unwrap_or(missing));
        }
        samples.interpolated |= places.iter().any(|place| matches!(place, Place::Between { .. }));
        let values = series.values(&places)?;
        if let Some(doubt) = self.doubt(source, &values, &places, &times) {
            self.raise(doubt, source, &mut samples.warnings)?;
        }
        Ok(values)
    }

    fn require_all(&self, places: &[Place], times: &[f64], source: &Source, replica: usize) -> Result<(), ImportError> {
        let is_missing = |place: &Place| match place {
            Place::At(_) => false,
            Place::Between { .. } => !self.may_interpolate,
            Place::Outside => true,
        };
        let Some(sample) = places.iter().position(is_missing) else { return Ok(()) };
        let time = self.like.sample_times[sample];
        let missing = format!("its replica number {replica} has no `{}` at time {time}", source.name);
        if let Place::Between { row, .. } = places[sample] {
            let cause = format!("{missing}; the nearest times are {} and {}", times[row], times[row + 1]);
            let cure = "pass --interpolate to take values between the rows, or sample at the workflow's times. A row \
                        serves one sample, if it is within --time-tolerance";
            return Err(self.sheet.error(None, cause, cure));
        }
        if times.is_empty() {
            let cure = format!("fill its cells, or leave it out with --map {}=", source.name);
            return Err(self.sheet.error(None, missing, cure));
        }
        let cause = format!("{missing}; its times run from {} to {}", times[0], times[times.len() - 1]);
        let cure = "sample at the workflow's times, convert with --map 'time=…', or widen --time-tolerance";
        Err(self.sheet.error(None, cause, cure))
    }

    fn doubt(&self, source: &Source, values: &[f64], places: &[Place], times: &[f64]) -> Option<Doubt> {
        let name = &source.name;
        let formula = if source.is_mapped {
            source.description.clone()
        } else {
            format!("'{}'", source.bound.columns.keys().next()?)
        };
        let is_rate = meaning::is_frequency(name) && !source.bound.spans_rows();
        if is_rate && self.look_like_running_totals(source, values) {
            let cause = format!("`{formula}` looks like a running total, where `{name}` is per site and time");
            let per_site = if source.bound.uses_the_number_of_sites() { "" } else { " / sites" };
            return Some(Doubt { cause, guess: format!("rate({formula}){per_site}") });
        }
        let is_impossible =
            |&sample: &usize| !meaning::possible_values(name, sample, self.like).contains(&values[sample]);
        if let Some(sample) = (0..values.len()).find(is_impossible) {
            let time = self.like.sample_times[sample];
            let cause = format!("`{name}` would be {} at time {time}, which no value per site can be", values[sample]);
            return Some(Doubt { cause, guess: format!("({formula}) / sites") });
        }
        if is_rate && self.has_rows_between_samples(places, times) {
            let cause = format!("the file has rows between the samples, and `{name}` is a mean since the last sample");
            return Some(Doubt { cause, guess: format!("mean({formula})") });
        }
        None
    }

    fn look_like_running_totals(&self, source: &Source, values: &[f64]) -> bool {
        let has_risen_all_along = values.len() > 1 && values.is_sorted_by(|a, b| a < b);
        let totals: Vec<f64> = values.iter().map(|value| value * self.like.sites as f64).collect();
        let are_totals_per_site = source.is_mapped && values.len() > 2 && meaning::look_like_counts(&totals);
        has_risen_all_along && (meaning::look_like_counts(values) || are_totals_per_site)
    }

    fn has_rows_between_samples(&self, places: &[Place], times: &[f64]) -> bool {
        let last_row = places.iter().rev().find_map(|place| match place {
            Place::At(row) | Place::Between { row, .. } => Some(*row),
            Place::Outside => None,
        });
        let Some(last_row) = last_row else { return false };
        let count_after_zero = |times: &[f64]| times.iter().filter(|&&time| time > 0.0).count();
        count_after_zero(&times[..=last_row]) > count_after_zero(&self.like.sample_times)
    }

    /// What is mapped, or says itself that it is per site, stands with a warning. What is only named alike is refused.
    fn raise(&self, doubt: Doubt, source: &Source, warnings: &mut Vec<String>) -> Result<(), ImportError> {
        let Doubt { cause, guess } = doubt;
        let name = &source.name;
        let example = format!("--map \"{name}={guess}\"");
        if !source.is_mapped && name != meaning::EVENTS_PER_SITE {
            let cure = format!("say what the column means, as in {example}; or leave it out with --map {name}=");
            return Err(self.sheet.error(None, cause, cure));
        }
        if !warnings.iter().any(|warning| warning.ends_with(&example)) {
            warnings.push(format!("{cause}\n  help: perhaps you mean {example}"));
        }
        Ok(())
    }
}
