//! The observables that follow from the time and from the events of each process, whatever the lattice holds.

use super::{ModelProperties, Tally};

/// A gas that processes make or use.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Gas {
    /// Its name.
    pub name: String,
    /// By process: the molecules that one event makes, or less than zero if it uses them.
    pub made_by_process: Vec<i64>,
}

impl Gas {
    /// The net molecules from these events of each process.
    #[doc(hidden)]
    pub fn made(&self, counts: &[u64]) -> f64 {
        let made = self.made_by_process.iter().zip(counts).map(|(&made, &count)| i128::from(made) * i128::from(count));
        made.sum::<i128>() as f64
    }
}

#[doc(hidden)]
pub struct CountedNames {
    pub frequencies: Vec<String>,
    pub gases: Vec<String>,
    pub productions: Vec<String>,
    pub conditions: Vec<String>,
}

/// The events of each process by some time.
#[derive(Clone, Copy)]
pub(crate) struct CountsAt<'a> {
    pub time: f64,
    pub counts: &'a [u64],
}

impl ModelProperties {
    /// The processes' names, each once, and for each process the place of its name among them.
    fn distinct_processes(&self) -> (Vec<&str>, Vec<usize>) {
        let mut names = Vec::new();
        let mut places = std::collections::HashMap::new();
        let by_process = self.processes.iter().map(|name| {
            *places.entry(name).or_insert_with(|| {
                names.push(name.as_str());
                names.len() - 1
            })
        });
        let by_process = by_process.collect();
        (names, by_process)
    }

    /// For each process, the place among the frequencies of the one that counts it.
    #[doc(hidden)]
    pub fn frequency_of_each_process(&self) -> Vec<usize> {
        let (_, places) = self.distinct_processes();
        places
    }

    /// The names of the samples that follow the model's own [observables](Self::observables).
    pub fn counted_observables(&self) -> Vec<String> {
        let CountedNames { frequencies, gases, productions, conditions } = self.counted_names();
        [frequencies, gases, productions, conditions].concat()
    }

    /// The same, by kind.
    #[doc(hidden)]
    pub fn counted_names(&self) -> CountedNames {
        let (processes, _) = self.distinct_processes();
        CountedNames {
            frequencies: processes.iter().map(|name| format!("frequency.{name}")).collect(),
            gases: self.gases.iter().map(|gas| format!("gas.{}", gas.name)).collect(),
            productions: self.gases.iter().map(|gas| format!("production.{}", gas.name)).collect(),
            conditions: self.ramp.iter().map(|_| "temperature".to_owned()).collect(),
        }
    }

    /// The events of each process so far, and then the null moves if there are any. They end the sums of a tally.
    #[doc(hidden)]
    pub fn counts_in<'a>(&self, tally: &'a Tally) -> &'a [u64] {
        &tally.sums[tally.sums.len() - self.process_counts()..]
    }

    /// Their values at a sample, given the one before it.
    pub(crate) fn counted_values(&self, last: CountsAt<'_>, now: CountsAt<'_>, sites: f64) -> Vec<f64> {
        let exposure = sites * (now.time - last.time);
        // A sample at time 0 would otherwise give 0/0.
        let per_site_and_time = |count: f64| if count == 0.0 { 0.0 } else { count / exposure };
        let recent: Vec<u64> = now.counts.iter().zip(last.counts).map(|(count, last)| count - last).collect();
        let (names, places) = self.distinct_processes();
        let mut by_name = vec![0; names.len()];
        for (&place, count) in places.iter().zip(&recent) {
            by_name[place] += count;
        }
        let mut values: Vec<f64> = by_name.iter().map(|&count| per_site_and_time(count as f64)).collect();
        values.extend(self.gases.iter().map(|gas| gas.made(now.counts) / sites));
        values.extend(self.gases.iter().map(|gas| per_site_and_time(gas.made(&recent))));
        values.extend(self.ramp.iter().map(|ramp| ramp.temperature(now.time)));
        values
    }
}
