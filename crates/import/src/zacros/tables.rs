//! `specnum_output.txt` and `procstat_output.txt`, as columns over time.

use std::fs;
use std::path::{Path, PathBuf};

use parkmc_workflow::decode;
use parkmc_zacros::observable_name;

use crate::ImportError;
use crate::times::Place;

const LEADING_HEADINGS: [&str; 5] = ["Entry", "Nevents", "Time", "Temperature", "Energy"];

pub struct Table {
    pub path: PathBuf,
    /// As observables have them.
    pub names: Vec<String>,
    /// They rise.
    pub times: Vec<f64>,
    /// By time.
    pub rows: Vec<Vec<f64>>,
}

struct Line<'a> {
    number: u64,
    words: Vec<&'a str>,
}

fn text_of(path: &Path) -> Result<String, ImportError> {
    let unreadable = |cause: String| ImportError::new(path, None, cause, "name a folder in which Zacros has run");
    // A device or a pipe might never end.
    if !path.is_file() {
        return Err(unreadable("there is no such file".to_owned()));
    }
    let mut text = decode(&fs::read(path).map_err(|error| unreadable(format!("cannot be read: {error}")))?);
    // A run that was killed can leave half a number.
    let last_line = text.rsplit('\n').next().unwrap_or_default().len();
    let line_before = text.rsplit('\n').nth(1).unwrap_or_default().len();
    if last_line < line_before {
        text.truncate(text.len() - last_line);
    }
    Ok(text)
}

fn lines_of(text: &str) -> impl Iterator<Item = Line<'_>> {
    let lines = text.lines().zip(1..).map(|(line, number)| Line { number, words: line.split_whitespace().collect() });
    lines.filter(|line| !line.words.is_empty())
}

impl Table {
    fn under(path: &Path, header: Option<Line<'_>>, leading: &[&str]) -> Result<Self, ImportError> {
        let is_resumed = header
            .as_ref()
            .is_some_and(|line| line.words[0] == "configuration" || line.words[0].parse::<u64>().is_ok());
        let Some(header) = header.filter(|header| header.words.starts_with(leading)) else {
            let cause = format!("it does not start with `{}`", leading.join(" "));
            let cure = match is_resumed {
                true => {
                    "a resumed run's file has no header; join the parts of the run in order, as with `cat first second`"
                }
                false => "give the file as Zacros wrote it",
            };
            return Err(ImportError::new(path, Some(1), cause, cure));
        };
        let names = header.words.iter().map(|name| observable_name(name)).collect();
        Ok(Self { path: path.to_owned(), names, times: Vec::new(), rows: Vec::new() })
    }

    fn error(&self, line: &Line<'_>, cause: String) -> ImportError {
        ImportError::new(&self.path, Some(line.number), cause, "give the file of one run, as Zacros wrote it")
    }

    fn numbers(&self, line: &Line<'_>, words: &[&str], count: usize) -> Result<Vec<f64>, ImportError> {
        if words.len() != count {
            return Err(self.error(line, format!("the line has {} numbers, and needs {count}", words.len())));
        }
        let number = |word: &&str| {
            let number = word.parse().ok().filter(|number: &f64| number.is_finite());
            number.ok_or_else(|| self.error(line, format!("`{word}` is not a number")))
        };
        words.iter().map(number).collect()
    }

    /// Of rows at one time the last counts.
    fn add(&mut self, line: &Line<'_>, time: f64, row: Vec<f64>) -> Result<(), ImportError> {
        match self.times.last() {
            last if time < last.copied().unwrap_or(0.0) => {
                return Err(self.error(line, "the time goes back".to_owned()));
            }
            Some(&last) if last == time => drop(self.rows.pop()),
            _ => self.times.push(time),
        }
        self.rows.push(row);
        Ok(())
    }

    fn require_a_run(self) -> Result<Self, ImportError> {
        if self.times.last().is_none_or(|&time| time == 0.0) {
            return Err(ImportError::new(&self.path, None, "it has no row after time 0", "let Zacros run for longer"));
        }
        Ok(self)
    }

    pub fn species_numbers(path: &Path) -> Result<Self, ImportError> {
        let text = text_of(path)?;
        let mut lines = lines_of(&text);
        let mut table = Self::under(path, lines.next(), &LEADING_HEADINGS)?;
        for line in lines {
            let row = table.numbers(&line, &line.words, table.names.len())?;
            table.add(&line, row[2], row)?;
        }
        table.require_a_run()
    }

    /// The events of each step since time 0.
    pub fn process_statistics(path: &Path) -> Result<Self, ImportError> {
        let text = text_of(path)?;
        let mut lines = lines_of(&text);
        let mut table = Self::under(path, lines.next(), &["Overall"])?;
        while let (Some(heading), Some(_mean_waits), Some(counts)) = (lines.next(), lines.next(), lines.next()) {
            let ["configuration", rest @ ..] = &heading.words[..] else {
                return Err(table.error(&heading, "the line does not start with `configuration`".to_owned()));
            };
            let time = table.numbers(&heading, rest, 3)?[2];
            let row = table.numbers(&counts, &counts.words, table.names.len())?;
            table.add(&heading, time, row)?;
        }
        table.require_a_run()
    }

    /// The columns after the leading ones that have this name.
    pub fn species_columns(&self, name: &str) -> impl DoubleEndedIterator<Item = usize> {
        (LEADING_HEADINGS.len()..self.names.len()).filter(move |&column| self.names[column] == name)
    }

    /// The sum of some columns at a place that is not outside its times.
    pub fn sum_at(&self, columns: &[usize], place: Place) -> f64 {
        let sum = |row: usize| columns.iter().map(|&column| self.rows[row][column]).sum::<f64>();
        match place {
            Place::At(row) => sum(row),
            Place::Between { row, share } => (1.0 - share) * sum(row) + share * sum(row + 1),
            Place::Outside => unreachable!("a sample with no place is refused"),
        }
    }
}
