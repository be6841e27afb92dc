//! The table of samples. It has a row for each value, so it is written and read a batch of rows at a time.

use std::collections::HashMap;
use std::path::Path;

use crate::parquet::{self, Column, Table};
use crate::tables::run_of_each_row;
use crate::{CaseInfo, OwnSamples, Results, ResultsError, Run};

const ROWS_PER_BATCH: usize = 1 << 17;

struct Row<'a> {
    run: &'a Run,
    time: f64,
    observable: &'a str,
    value: f64,
}

fn rows_of<'a>(run: &'a Run, case: &'a CaseInfo) -> impl Iterator<Item = Row<'a>> {
    let times = run.own_samples.as_ref().map_or(&case.sample_times, |own| &own.times);
    let values = run.own_samples.as_ref().map_or(&run.samples, |own| &own.values);
    let observables = case.observables.len();
    values.iter().enumerate().map(move |(nth, &value)| Row {
        run,
        time: times[nth / observables],
        observable: &case.observables[nth % observables],
        value,
    })
}

fn columns_of<'a>(rows: &[Row<'a>]) -> Vec<(&'a str, Column<'a>)> {
    vec![
        ("case", Column::whole(rows.iter().map(|row| row.run.case as u64))),
        ("replica", Column::whole(rows.iter().map(|row| row.run.replica.into()))),
        ("time", Column::real(rows.iter().map(|row| row.time))),
        ("observable", Column::text(rows.iter().map(|row| row.observable))),
        ("value", Column::real(rows.iter().map(|row| row.value))),
    ]
}

pub fn write(path: &Path, results: &Results) -> Result<(), ResultsError> {
    let mut rows = results.runs().iter().flat_map(|run| rows_of(run, &results.manifest().cases[run.case]));
    let mut next_batch = || rows.by_ref().take(ROWS_PER_BATCH).collect::<Vec<_>>();
    let first = columns_of(&next_batch());
    let further = std::iter::repeat_with(next_batch).take_while(|batch| !batch.is_empty());
    parquet::write_batches(path, first, further.map(|batch| columns_of(&batch)))
}

/// The samples of each run so far. A value that has not come yet is NaN.
struct Reader<'a> {
    cases: &'a [CaseInfo],
    /// By case, the place of each observable in a sample.
    columns: Vec<HashMap<&'a str, usize>>,
    samples: Vec<OwnSamples>,
}

impl<'a> Reader<'a> {
    fn new(cases: &'a [CaseInfo], runs: &[Run]) -> Self {
        let columns_of = |case: &'a CaseInfo| case.observables.iter().map(String::as_str).zip(0..).collect();
        let unfilled = |run: &Run| {
            let case = &cases[run.case];
            let times = if case.has_own_times { Vec::new() } else { case.sample_times.clone() };
            OwnSamples { values: vec![f64::NAN; times.len() * case.observables.len()], times }
        };
        Self { cases, columns: cases.iter().map(columns_of).collect(), samples: runs.iter().map(unfilled).collect() }
    }

    /// Where a value of the run at this position belongs; `None` if its case has no such sample.
    fn slot(&mut self, position: usize, case: usize, time: f64, observable: &str) -> Option<&mut f64> {
        let columns = &self.columns[case];
        let OwnSamples { times, values } = &mut self.samples[position];
        let sample = match times.binary_search_by(|known| known.total_cmp(&time)) {
            Ok(sample) => sample,
            Err(sample) if self.cases[case].has_own_times => {
                times.insert(sample, time);
                let start = sample * columns.len();
                values.splice(start..start, std::iter::repeat_n(f64::NAN, columns.len()));
                sample
            }
            Err(_) => return None,
        };
        Some(&mut values[sample * columns.len() + columns.get(observable)?])
    }

    fn add(&mut self, batch: &Table<'_>, first_row: usize, runs: &[Run]) -> Result<(), ResultsError> {
        let times = batch.real("time")?;
        let observables = batch.text("observable")?;
        let values = batch.real("value")?;
        for (row, position) in run_of_each_row(batch, runs)?.into_iter().enumerate() {
            let slot = self.slot(position, runs[position].case, times[row], observables[row]);
            *slot.ok_or_else(|| batch.damaged(format!("row {} is no sample of its case", first_row + row)))? =
                values[row];
        }
        Ok(())
    }
}

pub fn read(path: &Path, cases: &[CaseInfo], runs: &mut [Run]) -> Result<(), ResultsError> {
    let mut reader = Reader::new(cases, runs);
    for first_row in (0..).step_by(ROWS_PER_BATCH) {
        let batch = Table::read_rows(path, first_row..first_row + ROWS_PER_BATCH)?;
        reader.add(&batch, first_row, runs)?;
        if batch.rows() < ROWS_PER_BATCH {
            break;
        }
    }
    for (run, samples) in runs.iter_mut().zip(reader.samples) {
        if samples.times.is_empty() || samples.values.iter().any(|value| value.is_nan()) {
            return Err(ResultsError::damaged(path)(format!(
                "case {}, replica {} lacks samples",
                run.case, run.replica
            )));
        }
        if cases[run.case].has_own_times {
            run.own_samples = Some(samples);
        } else {
            run.samples = samples.values;
        }
    }
    Ok(())
}
