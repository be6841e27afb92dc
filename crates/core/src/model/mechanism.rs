//! A model as data: its steps, and their rates.

use std::sync::Arc;

use super::{ModelProperties, RateTable};

/// One way in which a lattice can change.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Process {
    /// Its name.
    pub name: String,
    /// What its moves [call it](super::Move::process).
    pub number: u16,
    /// Its greatest rate in one place at time 0, without any effect of its neighbours.
    pub rate: f64,
}

/// What undoes a step's forward process.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Reverse {
    /// Nothing does.
    None,
    /// The same process, as for a hop.
    Itself,
    /// Another.
    Process(Process),
}

/// A process with its reverse. Multiplying both rates by one factor keeps every equilibrium.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// The process after which it is named.
    pub forward: Process,
    /// What undoes that.
    pub reverse: Reverse,
}

/// Where a process is among the steps.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Direction {
    pub step: usize,
    pub is_reverse: bool,
}

/// All that can happen in a model.
#[derive(Clone, Debug)]
pub struct Mechanism {
    steps: Vec<Step>,
    /// By process.
    directions: Vec<Direction>,
    arrival: Option<usize>,
    table: Option<Arc<RateTable>>,
}

impl Process {
    /// A process with the number that its moves have.
    pub fn new(name: &str, number: u16, rate: f64) -> Self {
        Self { name: name.to_owned(), number, rate }
    }
}

impl Step {
    /// A process with what undoes it.
    pub fn new(forward: Process, reverse: Reverse) -> Self {
        Self { forward, reverse }
    }

    /// That of its forward process.
    pub fn name(&self) -> &str {
        &self.forward.name
    }

    /// Its reverse, if that is another process.
    pub fn reverse_process(&self) -> Option<&Process> {
        if let Reverse::Process(process) = &self.reverse { Some(process) } else { None }
    }
}

impl Mechanism {
    /// These steps, whose processes are numbered from 0 without a gap. A model that counts no processes has one, for all
    /// its moves.
    pub fn new(steps: Vec<Step>) -> Self {
        let processes = steps.len() + steps.iter().filter_map(Step::reverse_process).count();
        let mut directions = vec![Direction::default(); processes];
        for (number, step) in steps.iter().enumerate() {
            directions[usize::from(step.forward.number)] = Direction { step: number, is_reverse: false };
            if let Some(reverse) = step.reverse_process() {
                directions[usize::from(reverse.number)] = Direction { step: number, is_reverse: true };
            }
        }
        Self { steps, directions, arrival: None, table: None }
    }

    /// The mechanism with a last step for the model's [arrivals](super::Model::arrive).
    #[must_use]
    pub fn with_arrivals(mut self, name: &str, rate: f64) -> Self {
        self.arrival = Some(self.steps.len());
        self.steps.push(Step::new(Process::new(name, self.directions.len() as u16, rate), Reverse::None));
        self
    }

    #[doc(hidden)]
    #[must_use]
    pub fn with_table(self, table: Arc<RateTable>) -> Self {
        Self { table: Some(table), ..self }
    }

    /// Its steps.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// Given if a site's rates follow from its species and from how many of each are beside it.
    pub fn table(&self) -> Option<&RateTable> {
        self.table.as_deref()
    }

    pub(crate) fn arrival(&self) -> Option<usize> {
        self.arrival
    }

    /// How many there are, without the arrivals.
    pub(crate) fn processes(&self) -> usize {
        self.directions.len()
    }

    #[doc(hidden)]
    #[inline]
    pub fn direction_of(&self, process: u16) -> Direction {
        self.directions[usize::from(process)]
    }

    /// Each process's factor, and then that of the arrivals, given those of the first so many steps.
    pub(crate) fn by_process(&self, step_factors: &[f64]) -> Vec<f64> {
        let steps = self.directions.iter().map(|direction| direction.step).chain(self.arrival);
        steps.map(|step| step_factors.get(step).copied().unwrap_or(1.0)).collect()
    }

    /// The mechanism with a factor on the rate of each process.
    #[doc(hidden)]
    #[must_use]
    pub fn rescaled(&self, factors: &[f64]) -> Self {
        let mut rescaled = self.clone();
        for step in &mut rescaled.steps {
            step.forward.rate *= factors[usize::from(step.forward.number)];
            if let Reverse::Process(reverse) = &mut step.reverse {
                reverse.rate *= factors[usize::from(reverse.number)];
            }
        }
        rescaled
    }
}

impl ModelProperties {
    /// Tells others the model's steps.
    pub fn declare_mechanism(&mut self, mechanism: Mechanism) {
        self.mechanism = Some(Arc::new(mechanism));
    }

    /// Its steps. If it has declared none, each process is one, at the bound on the rates.
    pub fn mechanism(&self) -> Arc<Mechanism> {
        self.mechanism.clone().unwrap_or_else(|| {
            let uniform = self.rates.uniform();
            let all_moves = ["move".to_owned()];
            let names = if self.processes.is_empty() { &all_moves[..] } else { &self.processes };
            let step = |(name, number): (&String, u16)| {
                Step::new(Process::new(name, number, self.rates.bound() - uniform), Reverse::None)
            };
            let mechanism = Mechanism::new(names.iter().zip(0..).map(step).collect());
            Arc::new(if uniform > 0.0 { mechanism.with_arrivals("arrival", uniform) } else { mechanism })
        })
    }
}
