//! Synchronous sublattices on the same tiles: approximate. Like sublattices never touch, so they need no logs.

use parkmc_core::base::RunError;
use parkmc_core::base::random::{derive, derive_named, split};
use parkmc_core::engine::GpuMethod;

use super::{Layout, TICK_BITS, Teams};
use crate::batch::{Method, Run};
use crate::draws::Plan;
use crate::engine::Shape;
use crate::kernel::{Access, Kernel, dispatch};
use crate::lattices::OnDevice;

pub struct Sublattice {
    teams: Teams,
    turn: Kernel,
    colors: usize,
}

impl Sublattice {
    pub fn new(lattices: &OnDevice, shape: &Shape, layout: Layout, tables: &[u32]) -> Result<Self, RunError> {
        let teams = Teams::new(lattices, shape, layout, tables)?;
        let shader = teams.shader.clone().array("values", &lattices.values, Access::Write);
        let turn = shader.code(include_str!("sublattice.wgsl")).kernel(lattices.runs * layout.domains())?;
        let cut_axes = layout.counts.iter().filter(|&&count| count > 1).count();
        Ok(Self { teams, turn, colors: 1 << cut_axes })
    }

    /// The nth turn of a run's sweep. A sweep lands on a sample time by scaling all its turns alike.
    fn plan(&self, run: &Run<'_>, nth: usize) -> Option<Plan> {
        let GpuMethod::Sublattice { order, .. } = run.engine.method else { unreachable!("a batch has one method") };
        let end = end_of_sweep(run).filter(|_| nth < order.turns(self.colors))?;
        let random_color = || {
            let bits = derive(derive_named(run.seed, "order"), run.course.cycles);
            let (color, _) = split(bits, self.colors as u32);
            color
        };
        let turn = order.nth_turn(nth, self.colors, random_color);
        let plan = run.plan().lasting(turn.share * (end - run.course.time), TICK_BITS);
        Some(Plan { color: turn.color as u32, ..plan })
    }

    fn take_turns(&self, lattices: &OnDevice, plans: &[Plan], runs: &mut [Run<'_>]) -> Result<(), RunError> {
        let mut commands = self.teams.begin(lattices, plans);
        loop {
            dispatch(&mut commands, [&self.turn]);
            let words = self.teams.survey_after(commands)?;
            for (run, report) in runs.iter_mut().zip(self.teams.reports_in(&words)) {
                run.count(report.summary.events.into(), report.by_process);
            }
            if self.teams.are_all_settled(plans, &words) {
                return Ok(());
            }
            commands = lattices.gpu.encoder();
        }
    }
}

fn end_of_sweep(run: &Run<'_>) -> Option<f64> {
    run.next_time(run.engine.fixed_cycle().expect("sublattices have a fixed cycle"))
}

impl Method for Sublattice {
    /// One sweep.
    fn step(&mut self, lattices: &OnDevice, runs: &mut [Run<'_>]) -> Result<(), RunError> {
        for nth in 0.. {
            let plans: Vec<Plan> = runs.iter().map(|run| self.plan(run, nth).unwrap_or_default()).collect();
            if plans.iter().all(|plan| plan.end == 0) {
                break;
            }
            self.take_turns(lattices, &plans, runs)?;
            for (run, plan) in runs.iter_mut().zip(plans).filter(|(_, plan)| plan.end > 0) {
                run.close_cycle(plan);
            }
        }
        for run in runs {
            run.course.time = end_of_sweep(run).unwrap_or(run.course.time);
        }
        Ok(())
    }
}
