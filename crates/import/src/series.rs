//! One observable of one replica: from its rows to its value at each sample time.

use parkmc_settings::formula::Formula;

use crate::ImportError;
use crate::maps::{MEAN, RATE};
use crate::replicas::TimedRow;
use crate::sheet::Sheet;
use crate::sources::Source;
use crate::times::Place;

pub struct Series<'a> {
    sheet: &'a Sheet,
    source: &'a Source,
    sites: f64,
    /// The rows of each time at which all of the source's columns have a value. A long table has several.
    moments: Vec<&'a [TimedRow<'a>]>,
}

/// From the last sample to this one. The first starts at time 0.
#[derive(Clone, Copy)]
struct Interval {
    from: Option<Place>,
    to: Place,
}

impl<'a> Series<'a> {
    pub fn new(sheet: &'a Sheet, source: &'a Source, rows: &'a [TimedRow<'a>], sites: f64) -> Self {
        let is_complete = |moment: &&[TimedRow<'_>]| {
            source.bound.columns.values().all(|&column| moment.iter().any(|timed| !timed.row.cell(column).is_empty()))
        };
        Self { sheet, source, sites, moments: rows.chunk_by(|a, b| a.time == b.time).filter(is_complete).collect() }
    }

    pub fn times(&self) -> Vec<f64> {
        self.moments.iter().map(|moment| moment[0].time).collect()
    }

    fn cell(&self, moment: usize, column: usize) -> Result<f64, ImportError> {
        let mut found = None;
        for timed in self.moments[moment].iter().filter(|timed| !timed.row.cell(column).is_empty()) {
            let value = self.sheet.number(timed.row, column)?;
            if found.is_some_and(|earlier| earlier != value) {
                let cause = format!("time {} comes twice in one replica", timed.time);
                let cure = "tell the replicas apart with --map replica=COLUMN, and import one case at a time";
                return Err(self.sheet.error(Some(timed.row.line), cause, cure));
            }
            found = Some(value);
        }
        Ok(found.expect("a moment has every column"))
    }

    fn at(&self, place: Place, value: impl Fn(usize) -> Result<f64, ImportError>) -> Result<f64, ImportError> {
        match place {
            Place::At(moment) => value(moment),
            Place::Between { row, share } => Ok((1.0 - share) * value(row)? + share * value(row + 1)?),
            Place::Outside => unreachable!("a sample with no place is refused"),
        }
    }

    fn time_of(&self, moment: usize) -> f64 {
        self.moments[moment][0].time
    }

    fn time_at(&self, place: Place) -> Result<f64, ImportError> {
        self.at(place, |moment| Ok(self.time_of(moment)))
    }

    fn evaluate(&self, formula: &Formula, interval: Interval) -> Result<f64, ImportError> {
        // `Formula::evaluate` cannot fail, so the first error is kept aside.
        let mut first_error = None;
        let value = formula.evaluate(&mut |part| {
            let found = match part {
                Formula::Name(name) => match self.source.bound.columns.get(name) {
                    Some(&column) => self.at(interval.to, |moment| self.cell(moment, column)),
                    None => Ok(self.sites),
                },
                Formula::Call(function, total) if function == RATE => self.rate(total, interval),
                Formula::Call(function, value) if function == MEAN => self.mean(value, interval),
                _ => return None,
            };
            match found {
                Ok(value) => Some(value),
                Err(error) => {
                    first_error.get_or_insert(error);
                    Some(f64::NAN)
                }
            }
        });
        first_error.map_or(Ok(value), Err)
    }

    fn value_at(&self, formula: &Formula, place: Place) -> Result<f64, ImportError> {
        self.evaluate(formula, Interval { from: None, to: place })
    }

    /// With no row at time 0, a total starts from 0 there.
    fn rate(&self, total: &Formula, interval: Interval) -> Result<f64, ImportError> {
        let has_row_at_zero = self.time_of(0) == 0.0;
        let from = interval.from.or(has_row_at_zero.then_some(Place::At(0)));
        let start = from.map_or(Ok(0.0), |place| self.time_at(place))?;
        let before = from.map_or(Ok(0.0), |place| self.value_at(total, place))?;
        let duration = self.time_at(interval.to)? - start;
        Ok(if duration > 0.0 { (self.value_at(total, interval.to)? - before) / duration } else { 0.0 })
    }

    fn mean(&self, value: &Formula, interval: Interval) -> Result<f64, ImportError> {
        let start = interval.from.map_or(Ok(0.0), |place| self.time_at(place))?;
        let end = self.time_at(interval.to)?;
        let first = self.moments.partition_point(|moment| moment[0].time <= start);
        let mut integral = 0.0;
        let mut reached = start;
        for moment in first..self.moments.len() {
            if reached >= end {
                break;
            }
            let next = self.time_of(moment).min(end);
            integral += self.value_at(value, Place::At(moment))? * (next - reached);
            reached = next;
        }
        Ok(if end > start { integral / (end - start) } else { 0.0 })
    }

    /// What is wrong with a cell of the row at this place, if it is one.
    pub fn fault_at(&self, place: Place) -> Option<ImportError> {
        let Place::At(moment) = place else { return None };
        self.source.bound.columns.values().find_map(|&column| self.cell(moment, column).err())
    }

    pub fn values(&self, places: &[Place]) -> Result<Vec<f64>, ImportError> {
        let mut values = Vec::new();
        let mut from = None;
        for &to in places {
            let value = self.evaluate(&self.source.bound.formula, Interval { from, to })?;
            if !value.is_finite() {
                let cause =
                    format!("`{}` gives no finite number at time {}", self.source.description, self.time_at(to)?);
                return Err(self.sheet.error(None, cause, "mend --map"));
            }
            values.push(value);
            from = Some(to);
        }
        Ok(values)
    }
}
