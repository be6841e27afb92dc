//! Samples that another code made, as a case that can be judged against a serial one.

mod sheet;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use parkmc_core::formula::Formula;
use parkmc_core::settings::suggest;
use parkmc_results::CaseInfo;

use sheet::Sheet;

/// What is wrong with a file or a mapping, and how to mend it.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{place}: {cause}\n  help: {cure}")]
pub struct ImportError {
    place: String,
    cause: String,
    cure: String,
}

impl ImportError {
    fn new(path: &Path, line: Option<u64>, cause: String, cure: &str) -> Self {
        Self {
            place: path.display().to_string() + &line.map(|line| format!(":{line}")).unwrap_or_default(),
            cause,
            cure: cure.to_owned(),
        }
    }
}

/// How a file's columns give times and observables.
#[derive(Clone, Debug)]
pub struct Mapping {
    /// `NAME=FORMULA`, where the name is `time`, `replica` or an observable, and the formula is in the file's columns
    /// and `sites`. A column that already has such a name needs none.
    pub formulas: Vec<String>,
    /// How far a row's time may lie from a sample time, as a share of it.
    pub time_tolerance: f64,
    /// Whether `1,250` is one and a quarter, where nothing else in the file says so.
    pub decimal_comma: bool,
}

/// The imported values.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Samples {
    /// Those of the serial case's observables that the files have.
    pub observables: Vec<String>,
    /// For each replica: for each sample time in turn, each observable.
    pub replicas: Vec<Vec<f64>>,
}

/// By sample and observable: the value, and how far its time was from the sample's.
type Replica = BTreeMap<(usize, usize), (f64, f64)>;

struct Reader<'a> {
    like: &'a CaseInfo,
    tolerance: f64,
    formulas: Vec<(String, Formula)>,
}

impl Mapping {
    fn parsed(&self, like: &CaseInfo) -> Result<Vec<(String, Formula)>, ImportError> {
        let known = || like.observables.iter().map(String::as_str).chain(["time", "replica"]);
        let parse = |text: &String| {
            let refuse =
                |cause: String, cure: &str| ImportError::new(Path::new(&format!("--map {text}")), None, cause, cure);
            let (name, formula) = text
                .split_once('=')
                .ok_or_else(|| refuse("there is no `=`".into(), "write it as --map 'energy=Energy / sites - 3'"))?;
            if !known().any(|known| known == name.trim()) {
                return Err(refuse(
                    format!("the serial case has no observable `{}`", name.trim()),
                    &suggest(name.trim(), known()),
                ));
            }
            Ok((
                name.trim().to_owned(),
                Formula::parse(formula, &[])
                    .map_err(|cause| refuse(cause, "put a column's name in single quotes if it has spaces"))?,
            ))
        };
        self.formulas.iter().map(parse).collect()
    }

    /// Reads files for the model, lattice and sample times of a case. A new replica starts with each file, with each
    /// value of a `replica` column, or else wherever the time goes back.
    pub fn read(&self, files: &[PathBuf], like: &CaseInfo) -> Result<Samples, ImportError> {
        let (reader, mut found) =
            (Reader { like, tolerance: self.time_tolerance, formulas: self.parsed(like)? }, Vec::new());
        for file in files {
            found.extend(
                reader
                    .replicas(&Sheet::read(file, self.decimal_comma)?)?
                    .into_iter()
                    .zip(1..)
                    .map(|(replica, nth)| (file, nth, replica)),
            );
        }
        let observables: Vec<usize> = (0..like.observables.len())
            .filter(|&wanted| found.iter().any(|(.., replica)| replica.keys().any(|key| key.1 == wanted)))
            .collect();
        if observables.is_empty() {
            let cure = format!(
                "map one with --map NAME=COLUMN, from: {}; and sample at the times {:?}",
                like.observables.join(", "),
                like.sample_times
            );
            return Err(ImportError::new(
                &files[0],
                None,
                "no column is an observable of the serial case at one of its sample times".into(),
                &cure,
            ));
        }
        let complete = |(file, nth, replica): &(&PathBuf, usize, Replica)| {
            let value = |(sample, observable): (usize, usize)| {
                replica.get(&(sample, observable)).map(|found| found.0).ok_or_else(|| {
                    let cause = format!(
                        "its replica number {nth} has no `{}` at time {}",
                        like.observables[observable], like.sample_times[sample]
                    );
                    ImportError::new(
                        file,
                        None,
                        cause,
                        "sample at the workflow's times, convert with --map 'time=…', or widen --time-tolerance",
                    )
                })
            };
            (0..like.sample_times.len())
                .flat_map(|sample| observables.iter().map(move |&observable| (sample, observable)))
                .map(value)
                .collect()
        };
        Ok(Samples {
            replicas: found.iter().map(complete).collect::<Result<_, _>>()?,
            observables: observables.iter().map(|&at| like.observables[at].clone()).collect(),
        })
    }
}

impl Reader<'_> {
    fn formula(&self, name: &str, sheet: &Sheet) -> Option<Formula> {
        let mapped = self.formulas.iter().rev().find(|(known, _)| known == name).map(|(_, formula)| formula.clone());
        mapped.or_else(|| sheet.column(name).map(|_| Formula::Name(name.to_owned())))
    }

    fn value(&self, formula: &Formula, sheet: &Sheet, row: usize, long: Option<f64>) -> Result<f64, ImportError> {
        let (line, mut values) = (sheet.rows[row].0, BTreeMap::new());
        for name in formula.names() {
            let value = match (sheet.column(&name), long) {
                (Some(column), _) => sheet.number(&sheet.rows[row], column)?,
                (None, _) if name == "sites" => self.like.sites as f64,
                (None, Some(value)) => value,
                (None, None) => {
                    return Err(ImportError::new(
                        &sheet.path,
                        None,
                        format!("there is no column `{name}`"),
                        &suggest(&name, sheet.header.iter().map(String::as_str)),
                    ));
                }
            };
            values.insert(name, value);
        }
        Some(formula.with(|name| values[name]))
            .filter(|value| value.is_finite())
            .ok_or_else(|| sheet.error(line, "a mapping gives no finite number here".into(), "mend --map"))
    }

    fn replicas(&self, sheet: &Sheet) -> Result<Vec<Replica>, ImportError> {
        let no_time = || {
            ImportError::new(
                &sheet.path,
                None,
                "there is no column `time`".into(),
                &format!("name it with --map time=COLUMN, from: {}", sheet.header.join(", ")),
            )
        };
        let (time, label) = (self.formula("time", sheet).ok_or_else(no_time)?, self.formula("replica", sheet));
        // A long table has a row for each observable, as samples.parquet does.
        let long = sheet.column("observable").zip(sheet.column("value"));
        let by_name = |name: &String| self.formula(name, sheet).or_else(|| long.map(|_| Formula::Name(name.clone())));
        let formulas: Vec<Option<Formula>> = self.like.observables.iter().map(by_name).collect();
        let (mut replicas, mut restarts, mut last_time) = (BTreeMap::<u64, Replica>::new(), 0, 0.0);
        for (row, (line, cells)) in sheet.rows.iter().enumerate() {
            let now = self.value(&time, sheet, row, None)?;
            restarts += u64::from(now < std::mem::replace(&mut last_time, now));
            let replica = replicas
                .entry(
                    label
                        .as_ref()
                        .map_or(Ok(restarts), |label| self.value(label, sheet, row, None).map(f64::to_bits))?,
                )
                .or_default();
            let Some(sample) =
                self.like.sample_times.iter().position(|time| (now - time).abs() <= self.tolerance * time)
            else {
                continue;
            };
            for (observable, formula) in
                formulas.iter().enumerate().filter_map(|(at, formula)| Some((at, formula.as_ref()?)))
            {
                let given = match long {
                    Some((name, _)) if !cells.get(name).is_some_and(|name| formula.names().contains(name)) => continue,
                    Some((_, value)) => Some(sheet.number(&sheet.rows[row], value)?),
                    None => None,
                };
                let found = (self.value(formula, sheet, row, given)?, (now - self.like.sample_times[sample]).abs());
                let kept = replica.entry((sample, observable)).or_insert(found);
                if kept.1 == found.1 && kept.0 != found.0 {
                    return Err(sheet.error(
                        *line,
                        format!("time {now} comes twice in one replica"),
                        "tell the replicas apart with --map replica=COLUMN",
                    ));
                }
                *kept = if found.1 < kept.1 { found } else { *kept };
            }
        }
        Ok(replicas.into_values().collect())
    }
}
