//! Runs that share the device. Each has its own seed, model and cycles, so its bits do not depend on the others.

use std::collections::HashMap;
use std::time::Instant;

use bytemuck::{Pod, Zeroable};
use parkmc_core::base::RunError;
use parkmc_core::select::later;

use crate::draws::Plan;
use crate::engine::GpuEngine;
use crate::lattices::{Lattices, OnDevice};
use crate::spins::Spins;
use crate::tiles::{Relaxation, Sublattice, Tiles};

/// How far a run has come. It is part of the checkpoint format.
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Course {
    pub time: f64,
    /// That of the next cycle, where it is steered.
    pub cycle_length: f64,
    pub cycles: u64,
    pub events: u64,
    pub attempts: u64,
    pub rounds: u64,
    pub passes: u64,
}

pub struct Run<'a> {
    pub engine: &'a GpuEngine,
    pub seed: u64,
    /// Where its model starts among the batch's tables.
    table: u32,
    pub course: Course,
    pub by_process: Vec<u64>,
    /// The time that it is to reach, and whether it is to stop after one step all the same.
    pub until: f64,
    pub takes_one_step: bool,
    /// Its share of the time that the device has taken for steps and samples.
    pub seconds: f64,
    pub last_plan: Plan,
}

impl Run<'_> {
    pub fn is_under_way(&self) -> bool {
        self.course.time < self.until
    }

    pub fn time_after(&self, length: f64) -> f64 {
        later(self.course.time, length).min(self.until)
    }

    /// Where a step of this length would end; `None` if the run stands still.
    pub fn next_time(&self, length: f64) -> Option<f64> {
        // The slack keeps rounding from leaving a sliver of a step.
        let reaches_the_end = self.course.time + length * (1.0 + 1e-6) >= self.until;
        self.is_under_way().then(|| if reaches_the_end { self.until } else { self.time_after(length) })
    }

    /// That of its next cycle, without a length.
    pub fn plan(&self) -> Plan {
        Plan { seed: self.seed, cycle: self.course.cycles, table: self.table, ..Plan::default() }
    }

    pub fn close_cycle(&mut self, plan: Plan) {
        self.last_plan = plan;
        self.course.cycles += 1;
    }

    pub fn count(&mut self, events: u64, by_process: &[u32]) {
        self.course.events += events;
        self.by_process.iter_mut().zip(by_process).for_each(|(total, &count)| *total += u64::from(count));
    }
}

/// A way to carry lattices through time.
pub trait Method: Send {
    /// Takes each run that is under way on, but not past its `until`.
    fn step(&mut self, lattices: &OnDevice, runs: &mut [Run<'_>]) -> Result<(), RunError>;
}

pub struct Batch<'a> {
    pub lattices: Lattices,
    method: Box<dyn Method>,
    pub runs: Vec<Run<'a>>,
}

/// Takes the device's memory for so many runs of one shape.
pub fn allocate(engine: &GpuEngine, runs: u32, tables: &[u32]) -> Result<(OnDevice, Box<dyn Method>), RunError> {
    let shape = &engine.shape;
    let lattices = OnDevice::new(engine.gpu, shape.lattice, runs)?;
    let method: Box<dyn Method> = match shape.layout {
        None => Box::new(Spins::new(&lattices, engine)?),
        Some(layout) if layout.tiles == Tiles::Domains => Box::new(Relaxation::new(&lattices, shape, layout, tables)?),
        Some(layout) => Box::new(Sublattice::new(&lattices, shape, layout, tables)?),
    };
    Ok((lattices, method))
}

impl<'a> Batch<'a> {
    /// A run for each of these, which have one shape.
    pub fn new(engines: &[&'a GpuEngine]) -> Result<Self, RunError> {
        let mut tables = Vec::new();
        let mut starts = HashMap::new();
        let run_of = |&engine: &&'a GpuEngine| Run {
            engine,
            seed: 0,
            table: *starts.entry(std::ptr::from_ref(engine)).or_insert_with(|| {
                tables.extend_from_slice(&engine.table.words);
                (tables.len() - engine.table.words.len()) as u32
            }),
            course: Course::default(),
            by_process: vec![0; engine.shape.processes],
            until: 0.0,
            takes_one_step: false,
            seconds: 0.0,
            last_plan: Plan::default(),
        };
        let runs: Vec<Run<'a>> = engines.iter().map(run_of).collect();
        let (on_device, method) = allocate(engines[0], runs.len() as u32, &tables)?;
        Ok(Self { lattices: Lattices::new(on_device, engines[0].shape.values)?, method, runs })
    }

    /// One step of each run that is under way.
    pub fn step(&mut self) -> Result<(), RunError> {
        let on_device = self.lattices.for_a_step()?;
        let started = Instant::now();
        let under_way: Vec<usize> = (0..self.runs.len()).filter(|&run| self.runs[run].is_under_way()).collect();
        self.method.step(on_device, &mut self.runs)?;
        self.share_out(started, &under_way);
        for run in self.runs.iter_mut().filter(|run| run.takes_one_step) {
            run.until = run.course.time;
        }
        Ok(())
    }

    /// For the samples of these runs.
    pub fn take_census(&mut self, runs: &[usize]) -> Result<(), RunError> {
        self.lattices.upload()?;
        let started = Instant::now();
        self.lattices.take_census()?;
        self.share_out(started, runs);
        Ok(())
    }

    fn share_out(&mut self, started: Instant, runs: &[usize]) {
        let share = started.elapsed().as_secs_f64() / runs.len() as f64;
        runs.iter().for_each(|&run| self.runs[run].seconds += share);
    }
}
